//! The weighted instances on a grid, which every scale-free lower bound has.

use std::collections::{BTreeMap, BTreeSet};

use truthbound_check::{Checked, Exact, Proof, Side, SumOfSquares, Tasks, Weight};

use crate::game::{Instance, PlacementSpace};
use crate::rounding::{apportion, float};
use crate::{Error, Grid, Prover, grid::LONGEST_TIME, weighted::Weighted};

/// The times u = 1/x and y that a grid point stands for.
///
/// Counting a task as shorter than it is only lowers makespans, so a bound that is found so holds.
pub(super) fn times_at(point: &Exact) -> [f64; 2] {
    [float(point).recip(), float(point)].map(|time| time.min(LONGEST_TIME))
}

/// The certificate, or one of the bound 1 if a search that was cut short did not get that far.
pub(super) fn at_least_one(certificate: Checked, grid: &Grid, prover: Prover) -> Result<Checked, Error> {
    if certificate.claim.bound >= Exact::ratio(1, 1) {
        return Ok(certificate);
    }
    bound_of_one(certificate.claim.tasks, grid, prover)
}

/// Where x = y, no makespan is below 1.
pub(super) fn bound_of_one(tasks: Tasks, grid: &Grid, prover: Prover) -> Result<Checked, Error> {
    let one = Exact::ratio(1, 1);
    let weights = vec![Weight { x: 0, y: 0, weight: one.clone() }];
    let proof = SumOfSquares { grid: grid.points()[..1].to_vec(), weights, vectors: vec![vec![Exact::ratio(0, 1)]; 2] };
    Ok(prover.checked(tasks, Side::Lower, &one, Proof::SumOfSquares(proof))?)
}

/// Multiples of 1 / `unit` that sum to 1. Grid point i lies at level i + 1.
pub(super) fn rounded_weights(space: &PlacementSpace, adversary: &[Weighted<Instance>], unit: u64) -> Vec<Weight> {
    let mut merged = BTreeMap::new();
    for Weighted { weight, item: instance } in space.unfold_instances(adversary) {
        *merged.entry(instance.levels.map(|level| level as usize - 1)).or_insert(0.0) += weight;
    }
    let units = apportion(&Vec::from_iter(merged.values().copied()), unit);
    let kept = merged.into_keys().zip(units).filter(|(_, units)| *units > 0);
    kept.map(|([x, y], units)| Weight { x, y, weight: Exact::ratio(units, unit) }).collect()
}

/// The same instances, on a grid of only the points that carry weight.
pub(super) fn without_unused_points(grid: &[Exact], weights: &[Weight]) -> (Vec<Exact>, Vec<Weight>) {
    let used = Vec::from_iter(weights.iter().flat_map(|weight| [weight.x, weight.y]).collect::<BTreeSet<_>>());
    let renumber = |index: usize| used.partition_point(|&other| other < index);
    let weights = weights.iter().map(|w| Weight { x: renumber(w.x), y: renumber(w.y), weight: w.weight.clone() });
    (used.iter().map(|&index| grid[index].clone()).collect(), weights.collect())
}
