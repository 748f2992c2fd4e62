//! The conditions that several kinds of proof share (SPEC.md, section 3).

use std::{collections::BTreeSet, fmt};

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::number::{common_denominator, scaled};
use crate::{Condition, Error, Exact, Limit};

pub(crate) fn require_length(list: &str, found: usize, wanted: BigInt) -> Result<(), Error> {
    let claimed = format_args!("length {wanted}");
    Condition::Length.require(wanted == found.into(), list, claimed, Some(&Exact::ratio(found, 1)))
}

pub(crate) fn require_index(place: fmt::Arguments, index: usize, end: usize) -> Result<(), Error> {
    let claimed = format_args!("an index below {end}");
    Condition::IndexInRange.require(index < end, place, claimed, Some(&Exact::ratio(index, 1)))
}

/// At least one knot; all positive and in order, strictly so unless `repeats` are allowed.
pub(crate) fn require_knots(list: &str, knots: &[Exact], repeats: bool) -> Result<(), Error> {
    Limit::Knots.allow(knots.len())?;
    Condition::Length.require(!knots.is_empty(), list, "length at least 1", Some(&Exact::ratio(0, 1)))?;
    Condition::KnotsPositive.require(knots[0].is_positive(), format_args!("{list}[0]"), "above 0", knots.first())?;
    for (i, (previous, knot)) in (1..).zip(knots.iter().zip(&knots[1..])) {
        let (holds, relation) = if repeats { (knot >= previous, "at least") } else { (knot > previous, "above") };
        let claimed = format_args!("{relation} {previous}");
        Condition::KnotsInOrder.require(holds, format_args!("{list}[{i}]"), claimed, Some(knot))?;
    }
    Ok(())
}

pub(crate) fn require_non_negative(place: fmt::Arguments, weight: &Exact) -> Result<(), Error> {
    Condition::WeightsNonNegative.require(!weight.is_negative(), place, "at least 0", Some(weight))
}

/// Weights that are a probability distribution. Returns their common denominator.
pub(crate) fn require_distribution(list: &str, weights: &[&Exact]) -> Result<BigInt, Error> {
    weights.iter().enumerate().try_for_each(|(i, weight)| require_non_negative(format_args!("{list}[{i}]"), weight))?;
    let denominator = common_denominator(weights.iter().copied())?;
    let total: BigInt = weights.iter().map(|weight| scaled(weight, &denominator)).sum();
    let total = Exact::ratio(total, denominator.clone());
    Condition::WeightsSumToOne.require(total.is_one(), list, 1, Some(&total))?;
    Ok(denominator)
}

/// A distribution of distinct instances, whose tasks are indices below `end`.
pub(crate) fn require_instances(instances: Vec<(Vec<usize>, &Exact)>, end: usize) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    for (k, (tasks, _)) in instances.iter().enumerate() {
        let place = format_args!("weights[{k}]");
        tasks.iter().try_for_each(|&index| require_index(place, index, end))?;
        Condition::NoRepeats.require(seen.insert(tasks), place, "a new instance", None)?;
    }
    require_distribution("weights", &Vec::from_iter(instances.iter().map(|(_, weight)| *weight))).map(drop)
}
