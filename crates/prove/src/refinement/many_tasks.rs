//! Refinement of mixtures for many tasks, in which the two sides go their own ways.
//!
//! A mixture whose knots move grows, and a sum of squares is solved on a grid that follows its own last weights.

use std::convert::Infallible;

use truthbound_check::{Certificate, Checked, Mixture, Proof, Tasks};

use super::rounds::{End, Rounds};
use crate::{Error, Prover, lower::SquaresSearch, moving::Growth, upper::MixtureSearch};

/// Up to so many tasks, generation wins back what whole thresholds cost a candidate.
const MOST_POLISHED_TASKS: Tasks = Tasks::Count(100);
/// With fewer cells on each side of 1, the next round gains as much, and sooner.
const FEWEST_POLISHED_CELLS: usize = 42;
/// How closely generation then goes, times those cells squared: under a quarter of what their widths cost.
const POLISH_TOLERANCE: f64 = 0.012;
/// A polished mixture is as good as a grown one with so many times its cells.
const POLISHED_CELL_WORTH: f64 = 2.0;

/// `known` has the strongest upper bound before the others.
pub(super) fn refine<E: From<Error>>(
    tasks: Tasks,
    known: &[&Certificate],
    rounds: &mut Rounds<E>,
    prover: Prover,
) -> Result<Infallible, End<E>> {
    let resumed = known.iter().find_map(|certificate| Growth::resume(tasks, mixture_of(certificate)?));
    let mut growth = resumed.unwrap_or_else(|| Growth::new(tasks));
    let mut squares = SquaresSearch::new(tasks)?;
    loop {
        let (tolerance, cells) = (rounds.begin()?, growth.cells_per_side());
        let polishes = tasks <= MOST_POLISHED_TASKS && cells >= FEWEST_POLISHED_CELLS;
        let worth = if polishes { POLISHED_CELL_WORTH } else { 1.0 };
        rounds.attempt(squares.keep_up_with(cells as f64 * worth, tolerance, prover))?;

        let grown = rounds.require(growth.solve(prover))?;
        rounds.offer(grown.as_ref())?;
        if polishes && let Some(rough) = grown.as_deref().and_then(mixture_of) {
            rounds.attempt(polished(tasks, rough, cells, prover).map(Some))?;
        }
        rounds.finish()?;
        growth.refine();
    }
}

fn mixture_of(certificate: &Certificate) -> Option<&Mixture> {
    if let Proof::Mixture(mixture) = &certificate.proof { Some(mixture) } else { None }
}

/// Generation on the knots that have just moved, with so many cells on each side of 1.
fn polished(tasks: Tasks, rough: &Mixture, cells: usize, prover: Prover) -> Result<Checked, Error> {
    let tolerance = POLISH_TOLERANCE / cells.pow(2) as f64;
    let (certificate, _) = MixtureSearch::starting_from(tasks, rough)?.solve(tolerance, prover)?.best;
    Ok(certificate)
}
