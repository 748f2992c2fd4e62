//! The data for `formal/checkers/DualMultipliers.v` and `formal/checkers/SumOfSquares.v`.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Cut, CutPoint, Cuts, DualMultipliers, Exact, Limits, Side, SumOfSquares, Weight};

use super::terms::{Parts, common_denominator, cost_scale, fraction, numerator, sparse};
use crate::Error;

/// The search over boxes adds up costs in words of 63 bits, and needs one bit for signs.
const SUM_BITS: usize = 62;

pub(super) fn dual_multipliers(
    proof: &DualMultipliers,
    tasks: usize,
    bound: &Exact,
    limits: Limits,
    parts: &mut Parts,
) -> Result<String, Error> {
    // Points without weight would only repeat cells.
    let weighted = || proof.weights.iter().filter(|instance| instance.weight.is_positive());
    let points = Vec::from_iter(weighted().flat_map(|instance| [instance.x, instance.y]).collect::<BTreeSet<_>>());
    let renumbered = |point: usize| points.partition_point(|&other| other < point);
    let grid: Vec<_> = points.iter().map(|&point| proof.grid[point].clone()).collect();
    let weights: Vec<_> = weighted()
        .map(|Weight { x, y, weight }| Weight { x: renumbered(*x), y: renumbered(*y), weight: weight.clone() })
        .collect();
    let (instances, scale) = instances(&grid, &weights, parts);

    let largest_term = |instance| terms(&grid, instance).into_iter().fold(BigRational::default(), Ord::max);
    let largest_cost: BigInt = weights.iter().map(|w| (largest_term(w) * &scale).ceil().to_integer()).sum();
    let shrink = ((largest_cost * tasks * (tasks - 1)) >> SUM_BITS) + 1u8;
    if !shrink.is_one() {
        let margin = BigRational::new(shrink.clone(), scale * 2);
        if proof.cheapest_box_below(tasks, &(&**bound + &margin).into(), limits)?.is_some() {
            return Err(Error::TooTightForCoq(Box::new(margin.into())));
        }
    }
    Ok(format!("DualMultipliers {instances} {shrink}"))
}

pub(super) fn sum_of_squares(proof: &SumOfSquares, parts: &mut Parts) -> String {
    let (instances, _) = instances(&proof.grid, &proof.weights, parts);
    let (dimension, vectors, unit) = parts.vectors(&proof.vectors);
    format!("SumOfSquares {instances} {dimension} {vectors} {unit}")
}

pub(super) fn cuts(Cuts { grid, cuts }: &Cuts, parts: &mut Parts) -> String {
    let cut = |Cut { x, y, point, side, value }: &Cut| {
        format!("Cut {x} {y} {} {} ({})", *point == CutPoint::X, *side == Side::Lower, fraction(value))
    };
    format!("Cuts {} {}", parts.fractions(grid.iter().map(|point| &**point)), parts.list(cuts.iter().map(cut)))
}

/// The weighted instances, and the scale of their cost matrix.
fn instances(grid: &[Exact], weights: &[Weight], parts: &mut Parts) -> (String, BigInt) {
    let unit = common_denominator(weights.iter().map(|instance| &instance.weight));
    let mut rows = vec![BTreeMap::new(); grid.len()];
    for Weight { x, y, weight } in weights {
        rows[*x].insert(*y, numerator(weight, &unit));
    }
    let scale = cost_scale(weights.iter().flat_map(|instance| terms(grid, instance)));
    let (grid, rows) = (parts.fractions(grid.iter().map(|point| &**point)), parts.list(rows.iter().map(sparse)));
    (format!("(Instances {grid} {rows} {scale})"), scale)
}

/// An instance's weight times each of its four makespans.
fn terms(grid: &[Exact], instance: &Weight) -> [BigRational; 4] {
    let (u, y, one) = (grid[instance.x].recip(), &*grid[instance.y], BigRational::one());
    [&one + y, u.clone().max(y.clone()), &one + u, one].map(|makespan| makespan * &*instance.weight)
}
