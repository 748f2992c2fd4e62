//! Refinement of mixtures for many tasks, in which the two sides go their own ways.
//!
//! A mixture whose knots move grows, and a sum of squares is solved on a grid that follows its own last weights.

use std::convert::Infallible;

use truthbound_check::{Certificate, Mixture, Proof, Tasks};

use super::rounds::{End, Rounds};
use crate::{Error, Prover, lower::SquaresSearch, moving::Growth, settings::SETTINGS, upper::MixtureSearch};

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
        let polishes = tasks <= SETTINGS.most_polished_tasks && cells >= SETTINGS.fewest_polished_cells;
        let worth = if polishes { SETTINGS.polished_cell_worth } else { 1.0 };
        rounds.attempt(squares.keep_up_with(cells as f64 * worth, tolerance, prover))?;

        let grown = rounds.require(growth.solve(prover))?;
        rounds.offer(grown.as_ref())?;
        if polishes && let Some(rough) = grown.as_ref().and_then(mixture_of) {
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
fn polished(tasks: Tasks, rough: &Mixture, cells: usize, prover: Prover) -> Result<Certificate, Error> {
    let tolerance = SETTINGS.polish_tolerance / cells.pow(2) as f64;
    let (certificate, _) = MixtureSearch::starting_from(tasks, rough)?.solve(tolerance, prover)?.best;
    Ok(certificate)
}
