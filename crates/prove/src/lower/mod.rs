//! Lower bounds: the best weighted instances on a given grid.

mod direct;
mod dual_multipliers;
mod moments;
mod semidefinite;
mod sum_of_squares;

use std::collections::{BTreeMap, BTreeSet};

use truthbound_check::{Exact, Tasks, Weight};

pub use direct::{DirectMethod, direct_lower_bound};
pub(crate) use dual_multipliers::best_dual_multipliers;
pub(crate) use sum_of_squares::best_sum_of_squares;

use crate::game::{Arena, Instance};
use crate::rounding::{WEIGHT_UNITS, apportion};
use crate::{Error, Grid, tuples::multisets, upper::Binding};

/// Above this many tasks, the boxes of a useful grid cannot be enumerated.
pub(crate) const MOST_ENUMERATED_TASKS: usize = 20;
/// More binding points than this gain nothing measurable.
const MOST_BINDING_POINTS: usize = 161;
const FEWEST_BINDING_POINTS: usize = 13;
/// A sum of squares on so many points takes seconds.
const SQUARES_BINDING_POINTS: usize = 81;

/// The work that the checker counts for dual multipliers on so many weighted points.
pub(crate) fn boxes(points: usize, tasks: usize) -> f64 {
    multisets(points + 2, tasks)
}

/// The finest grid of binding points that has at most so many boxes.
pub(crate) fn binding_grid(tasks: Tasks, binding: &Binding, most_boxes: f64) -> Result<Grid, Error> {
    let enumerable = |&points: &usize| matches!(tasks, Tasks::Count(n) if boxes(points, n) <= most_boxes);
    let fewest =
        if tasks <= Tasks::Count(MOST_ENUMERATED_TASKS) { FEWEST_BINDING_POINTS } else { SQUARES_BINDING_POINTS };
    binding.grid((fewest..=MOST_BINDING_POINTS).rfind(enumerable).unwrap_or(fewest))
}

/// Exact weights that sum to 1. Grid point i lies at level i + 1.
fn rounded_weights(arena: &Arena, adversary: &[(f64, Instance)]) -> Vec<Weight> {
    let mut merged = BTreeMap::new();
    for (weight, instance) in arena.unfold_instances(adversary) {
        *merged.entry(instance.levels.map(|level| level as usize - 1)).or_insert(0.0) += weight;
    }
    let units = apportion(&Vec::from_iter(merged.values().copied()), WEIGHT_UNITS);
    let kept = merged.into_keys().zip(units).filter(|(_, units)| *units > 0);
    kept.map(|([x, y], units)| Weight { x, y, weight: Exact::ratio(units, WEIGHT_UNITS) }).collect()
}

/// The same instances, on a grid of only the points that carry weight.
fn without_unused_points(grid: &[Exact], weights: &[Weight]) -> (Vec<Exact>, Vec<Weight>) {
    let used = Vec::from_iter(weights.iter().flat_map(|weight| [weight.x, weight.y]).collect::<BTreeSet<_>>());
    let renumber = |index: usize| used.partition_point(|&other| other < index);
    let weights = weights.iter().map(|w| Weight { x: renumber(w.x), y: renumber(w.y), weight: w.weight.clone() });
    (used.iter().map(|&index| grid[index].clone()).collect(), weights.collect())
}
