//! The best step CDF on a grid.

use std::collections::BTreeSet;

use truthbound_check::{Certificate, Exact, Limit, Proof, Side, StepCdf, Tasks};

use super::{Binding, claim_supremum};
use crate::game::{Arena, Game, Master, Placement, Rung};
use crate::monitor::{Monitor, Watch};
use crate::rounding::apportion;
use crate::surface::{SAMPLES, Surface};
use crate::tuples::{multisets, sorted_tuples};
use crate::{Error, GRID_TOLERANCE, Grid};

/// The table has many entries, so its weights are shorter than others.
const WEIGHT_UNITS: u64 = 1_000_000_000_000;
/// The checker's work doubles with each task, and n! must leave room for the weights in 128 bits.
const MOST_TASKS: usize = 20;

pub(crate) fn best_step_cdf(tasks: usize, grid: &Grid, monitor: &dyn Monitor) -> Result<(Certificate, Binding), Error> {
    if tasks > MOST_TASKS {
        return Err(too_large(format!("is limited to {MOST_TASKS} tasks")));
    }
    // At level i, F is constant from knot i - 1 to knot i. The worst x is at the left end and the
    // worst y at the right. In the two unbounded intervals, that time has no effect.
    let knots = grid.floats();
    let times =
        |level: usize| [level.checked_sub(1).map_or(1.0, |i| knots[i].recip()), *knots.get(level).unwrap_or(&1.0)];
    let rungs = (0..=knots.len()).map(|level| Rung { level, times: times(level) }).collect();
    let arena = Arena { tasks: Tasks::Count(tasks), cells: knots.len(), mirrored: grid.is_mirrored() };
    let watch = Watch { monitor, tasks: arena.tasks, side: Side::Upper, knots: knots.len() };
    let mut game = Game::on_ladder(arena, rungs, watch)?;
    let solution = game.solve(Master::Simplex, GRID_TOLERANCE, watch)?;

    let proof = tabulate(tasks, grid, &arena.unfold(&solution.mechanism))?;
    let supremum = Surface::of_step_cdf(&proof).highest_peak(SAMPLES).phi;
    Ok((claim_supremum(arena.tasks, supremum, Proof::StepCdf(proof))?, Binding::of(&solution.adversary)))
}

/// The joint CDF of the rounded mechanism, on the knots that it uses.
fn tabulate(tasks: usize, grid: &Grid, mechanism: &[(f64, Placement)]) -> Result<StepCdf, Error> {
    let weights = apportion(&Vec::from_iter(mechanism.iter().map(|(weight, _)| *weight)), WEIGHT_UNITS);
    let boxes: Vec<_> = weights.into_iter().zip(mechanism).filter(|(weight, _)| *weight > 0).collect();
    let used: BTreeSet<_> = boxes.iter().flat_map(|(_, (_, placement))| placement).map(|&(knot, _)| knot).collect();
    let (entries, rows) = (multisets(used.len(), tasks), multisets(used.len(), tasks - 1));
    if entries > Limit::Commas.most() as f64 / 2.0 || rows > Limit::Brackets.most() as f64 / 2.0 {
        return Err(too_large(format!("on {} knots would have {entries:.3e} entries", used.len())));
    }

    // For each box, its weight and how many of its thresholds are at most each knot.
    let up_to = |placement: &Placement, knot: usize| placement.iter().filter(|p| p.0 <= knot).map(|p| p.1).sum();
    let counted = |(weight, (_, placement)): &(u64, &(f64, Placement))| -> (u128, Vec<usize>) {
        (u128::from(*weight), used.iter().map(|&knot| up_to(placement, knot)).collect())
    };
    let boxes: Vec<_> = boxes.iter().map(counted).collect();
    let denominator = u128::from(WEIGHT_UNITS) * (1..=tasks as u128).product::<u128>();
    let row = |rest: Vec<usize>| {
        // Deal the thresholds to the tightest place first: place k finds k of its choices taken.
        let mut sums = vec![0; rest[0] + 1];
        for (weight, counts) in &boxes {
            let choices = rest.iter().zip(1..).map(|(&knot, k)| counts[knot].saturating_sub(k) as u128);
            let ways = weight * choices.product::<u128>();
            if ways > 0 {
                sums.iter_mut().zip(counts).for_each(|(sum, &first)| *sum += ways * first as u128);
            }
        }
        sums.into_iter().map(|sum| Exact::ratio(sum, denominator)).collect()
    };
    let table = sorted_tuples(used.len(), tasks - 1).map(row).collect();
    Ok(StepCdf { knots: used.iter().map(|&knot| grid.points()[knot].clone()).collect(), table })
}

fn too_large(what: String) -> Error {
    Error::TooLarge(format!("the table of a step CDF {what}; the mixture family has no such limit"))
}
