//! The best step CDF on a grid, by row and column generation.

use std::collections::BTreeSet;

use truthbound_check::{Component, Exact, Limit, Mixture, Proof, Side, StepCdf, Tasks};

use super::{binding::Binding, claim::Searched, knots::useful_knots};
use crate::game::{Game, Master, Mechanism, Placement, PlacementSpace, TaskRatio};
use crate::lp::{GRID_TOLERANCE, LINEAR_ACCURACY};
use crate::surface::{SAMPLES, Surface};
use crate::tuples::{multisets, sorted_tuples};
use crate::{Error, Grid, Outcome, Prover, rounding::apportion, weighted::weights};

/// Above this many tasks, the simplex method's generation crawls on step CDFs.
const MOST_STEP_TASKS: usize = 20;
/// The table of a step CDF has many entries, so its weights are shorter.
const STEP_WEIGHT_UNITS: u64 = 1_000_000_000_000;

pub(crate) fn require_step_tasks(tasks: usize) -> Result<(), Error> {
    if tasks > MOST_STEP_TASKS {
        let limit = format!("the step family is limited to {MOST_STEP_TASKS} tasks");
        return Err(Error::TooLarge(limit + "; the mixture family has no such limit"));
    }
    Ok(())
}

pub(crate) fn best_step_cdf(tasks: usize, grid: &Grid, prover: Prover) -> Searched {
    require_step_tasks(tasks)?;
    let grid = Grid::new(useful_knots(grid.points()))?;
    // At level i, F is constant from knot i - 1 to knot i. The worst x is at the left end and the
    // worst y at the right. In the two unbounded intervals, that time has no effect.
    let knots = grid.floats();
    let times =
        |level: usize| [level.checked_sub(1).map_or(1.0, |i| knots[i].recip()), *knots.get(level).unwrap_or(&1.0)];
    let ratios = (0..=knots.len()).map(|level| TaskRatio { level, times: times(level) }).collect();
    let space = PlacementSpace { tasks: Tasks::Count(tasks), cells: knots.len(), mirrored: grid.is_mirrored() };
    let watch = prover.watch(space.tasks, Side::Upper, knots.len());
    let mut game = Game::on_ratios(space, ratios, watch)?;
    let solution = game.solve(Master::Simplex, GRID_TOLERANCE, watch)?;

    let boxes = rounded(space.unfold(&solution.mechanism));
    let atoms = as_atoms(&grid, &boxes);
    let supremum = Surface::of_mixture(space.tasks, &atoms).highest_peak(SAMPLES).phi;
    let claim = |proof: Proof| prover.claim_supremum(space.tasks, supremum, proof);
    // The table grows with the tasks, and the checker's work doubles with each.
    let certificate = match tabulate(tasks, &grid, &boxes).map(Proof::StepCdf).map(claim) {
        Some(Err(error)) if error.is_past_limit() => claim(Proof::Mixture(atoms)),
        None => claim(Proof::Mixture(atoms)),
        Some(result) => result,
    }?;
    let status = prover.judge(&certificate, solution.lower, LINEAR_ACCURACY);
    Ok(Outcome { best: (certificate, Binding::of(&solution.adversary)), status })
}

/// A placement of thresholds on the knots, with its weight in whole units.
struct RoundedBox {
    units: u64,
    placement: Placement,
}

fn rounded(mechanism: Mechanism) -> Vec<RoundedBox> {
    let units = apportion(&weights(&mechanism), STEP_WEIGHT_UNITS);
    let boxes = units.into_iter().zip(mechanism).map(|(units, entry)| RoundedBox { units, placement: entry.item });
    boxes.filter(|rounded| rounded.units > 0).collect()
}

fn used_knots(boxes: &[RoundedBox]) -> BTreeSet<usize> {
    boxes.iter().flat_map(|rounded| &rounded.placement).map(|&(knot, _)| knot).collect()
}

/// The same mechanism as a mixture, whose cells with mass lie between equal knots.
fn as_atoms(grid: &Grid, boxes: &[RoundedBox]) -> Mixture {
    let (points, one) = (grid.points(), Exact::ratio(1, 1));
    let mut knots: Vec<_> = used_knots(boxes).into_iter().flat_map(|knot| vec![points[knot].clone(); 2]).collect();
    // No cell may have 1 strictly inside it.
    if let Err(place) = knots.binary_search(&one) {
        knots.insert(place, one);
    }
    let share =
        |&(knot, count): &(usize, usize)| (knots.partition_point(|k| *k < points[knot]), Exact::ratio(count, 1));
    let component = |rounded: &RoundedBox| Component {
        weight: Exact::ratio(rounded.units, STEP_WEIGHT_UNITS),
        shares: rounded.placement.iter().map(share).collect(),
    };
    Mixture { components: boxes.iter().map(component).collect(), knots }
}

/// The joint CDF on the knots that are used, unless it is too large for a file.
fn tabulate(tasks: usize, grid: &Grid, boxes: &[RoundedBox]) -> Option<StepCdf> {
    let used = used_knots(boxes);
    let (entries, rows) = (multisets(used.len(), tasks), multisets(used.len(), tasks - 1));
    if entries > Limit::Commas.most() as f64 / 2.0 || rows > Limit::Brackets.most() as f64 / 2.0 {
        return None;
    }
    let denominator = (1..=tasks as u128).try_fold(STEP_WEIGHT_UNITS.into(), u128::checked_mul)?;

    // For each box, its weight and how many of its thresholds are at most each knot.
    let up_to = |placement: &Placement, knot: usize| placement.iter().filter(|p| p.0 <= knot).map(|p| p.1).sum();
    let counted = |RoundedBox { units, placement }: &RoundedBox| -> (u128, Vec<usize>) {
        (u128::from(*units), used.iter().map(|&knot| up_to(placement, knot)).collect())
    };
    let boxes: Vec<_> = boxes.iter().map(counted).collect();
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
    Some(StepCdf { knots: used.iter().map(|&knot| grid.points()[knot].clone()).collect(), table })
}
