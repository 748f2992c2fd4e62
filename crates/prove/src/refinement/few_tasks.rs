//! Refinement for few tasks, and of step CDFs, in which the upper bound leads.
//!
//! Each round halves the cells in which it is binding, and its binding points are the lower bound's grid.

use std::convert::Infallible;

use truthbound_check::{Certificate, Checked, Proof, Tasks};

use super::rounds::{End, Rounds};
use crate::lower::{SquaresSearch, binding_grid, boxes, on_moved_grid};
use crate::upper::{Binding, MixtureSearch, RationalSearch, best_step_cdf, first_knots, require_step_tasks};
use crate::{Error, Family, Grid, Prover, family::FEW_TASKS};

/// The first uniform grid of a step CDF: a coarser one has no knot near 4/3.
const FIRST_STEP_GRID: usize = 4;
/// The dual multipliers' share of a round's tolerance. Their grid moves by gains that are a small part of the gap.
const BOXES_TOLERANCE_SHARE: f64 = 0.05;
/// Dual multipliers sit out a round if they last gained less than this share of what the upper bound just has.
const WORTHWHILE_GAIN_SHARE: f64 = 0.15;
/// The boxes that the first round may enumerate: a moment's work.
const FIRST_BOXES: f64 = 1e7;
/// Each round may enumerate this many times more, as its upper bound takes that much longer.
const BOXES_PER_ROUND: f64 = 8.0;
/// A resumed run may at once enumerate this many boxes, divided by its gap.
const BOXES_BY_GAP: f64 = 1e5;

/// `known` has the strongest upper bound before the others.
pub(super) fn refine<E: From<Error>>(
    count: usize,
    family: Family,
    known: &[&Certificate],
    rounds: &mut Rounds<E>,
    prover: Prover,
) -> Result<Infallible, End<E>> {
    let tasks = Tasks::Count(count);
    let resumed = known.iter().find_map(|certificate| Knots::resume(tasks, family, &certificate.proof));
    let mut knots = resumed.map_or_else(|| Knots::new(count, family), Ok)?;
    let mut squares = SquaresSearch::new(tasks)?;
    let (mut round_boxes, mut boxes_gain) = (FIRST_BOXES, f64::INFINITY);
    loop {
        let tolerance = rounds.begin()?;
        // Only step CDFs come here with more.
        if tasks > FEW_TASKS {
            rounds.attempt(squares.keep_up_with((knots.count() / 2) as f64, tolerance, prover))?;
        }

        let gap_before = rounds.gap();
        let (upper, binding) = rounds.require(knots.solve(tolerance, prover))?;
        rounds.offer(Some(&upper))?;

        let gap = rounds.gap();
        let sits_out = boxes_gain < WORTHWHILE_GAIN_SHARE * (gap_before - gap);
        if !sits_out {
            // Early rounds, with wide gaps, are not worth a long enumeration or a fine grid.
            let worthwhile = round_boxes.max(BOXES_BY_GAP / gap).min(boxes(knots.count(), count));
            let tolerance = tolerance * BOXES_TOLERANCE_SHARE;
            rounds.attempt(on_binding_points(count, &binding, worthwhile, tolerance, prover).map(Some))?;
            // A smaller gain would not have been seen.
            boxes_gain = (gap - rounds.gap()).max(tolerance);
        }
        rounds.finish()?;
        rounds.require(knots.refine())?;
        round_boxes *= BOXES_PER_ROUND;
    }
}

fn on_binding_points(
    count: usize,
    binding: &Binding,
    most_boxes: f64,
    tolerance: f64,
    prover: Prover,
) -> Result<Checked, Error> {
    let grid = binding_grid(Tasks::Count(count), binding, most_boxes.min(prover.limits.max_work as f64))?;
    on_moved_grid(count, &grid, tolerance, prover)
}

/// The upper bound's search, on its present knots.
enum Knots {
    /// The paper's uniform grid of parameter k, for n tasks.
    Step {
        n: usize,
        k: usize,
    },
    Rational(RationalSearch),
    Mixture(MixtureSearch),
}

impl Knots {
    fn new(n: usize, family: Family) -> Result<Self, Error> {
        let first = Grid::new(first_knots())?;
        match family {
            Family::Step => require_step_tasks(n).map(|()| Self::Step { n, k: FIRST_STEP_GRID }),
            Family::Rational => RationalSearch::new(&first).map(Self::Rational),
            Family::Mixture => MixtureSearch::new(Tasks::Count(n), &first).map(Self::Mixture),
        }
    }

    /// `None` if the family cannot go on from this proof.
    fn resume(tasks: Tasks, family: Family, proof: &Proof) -> Option<Self> {
        match (family, proof) {
            (Family::Mixture, Proof::Mixture(proof)) => MixtureSearch::resume(tasks, proof).map(Self::Mixture),
            (Family::Rational, Proof::PiecewiseRational(proof)) => {
                let knots = proof.nodes.iter().map(|node| node.knot.clone()).chain(first_knots());
                RationalSearch::new(&Grid::new(knots).ok()?).ok().map(Self::Rational)
            }
            _ => None,
        }
    }

    fn count(&self) -> usize {
        match self {
            Self::Step { k, .. } => 2 * k - 1,
            Self::Rational(search) => search.knot_count(),
            Self::Mixture(search) => search.knot_count(),
        }
    }

    fn solve(&mut self, tolerance: f64, prover: Prover) -> Result<(Checked, Binding), Error> {
        let outcome = match self {
            Self::Step { n, k } => best_step_cdf(*n, &Grid::uniform(*k)?, prover),
            Self::Rational(search) => search.solve(prover),
            Self::Mixture(search) => search.solve(tolerance, prover),
        };
        Ok(outcome?.best)
    }

    fn refine(&mut self) -> Result<(), Error> {
        match self {
            Self::Step { k, .. } => *k += *k / 2,
            Self::Rational(search) => search.refine()?,
            Self::Mixture(search) => search.refine()?,
        }
        Ok(())
    }
}
