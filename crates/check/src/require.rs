//! The conditions that several kinds of proof share (SPEC.md, section 3).

use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::number::{common_denominator, scaled};
use crate::{Condition, Error, Exact, Limit};

pub(crate) fn require_length(list: &str, found: usize, wanted: BigInt) -> Result<(), Error> {
    let wrong = || Condition::Length.fails(list, format!("length {wanted}"), Exact::ratio(found, 1));
    (wanted == found.into()).then_some(()).ok_or_else(wrong)
}

pub(crate) fn require_index(place: fmt::Arguments, index: usize, end: usize) -> Result<(), Error> {
    let claimed = format_args!("an index below {end}");
    let wrong = || Condition::IndexInRange.fails(place, claimed, Exact::ratio(index, 1));
    (index < end).then_some(()).ok_or_else(wrong)
}

/// At least one knot; all positive and in order, strictly so unless `repeats` are allowed.
pub(crate) fn require_knots(list: &str, knots: &[Exact], repeats: bool) -> Result<(), Error> {
    Limit::Knots.allow(knots.len())?;
    let Some(first) = knots.first() else {
        return Err(Condition::Length.fails(list, "length at least 1", Exact::ratio(0, 1)));
    };
    if !first.is_positive() {
        return Err(Condition::KnotsPositive.fails(format!("{list}[0]"), "above 0", first.clone()));
    }
    for (i, (previous, knot)) in (1..).zip(knots.iter().zip(&knots[1..])) {
        if knot < previous || (knot == previous && !repeats) {
            let claimed = format!("{} {previous}", if repeats { "at least" } else { "above" });
            return Err(Condition::KnotsInOrder.fails(format!("{list}[{i}]"), claimed, knot.clone()));
        }
    }
    Ok(())
}

/// Weights that are a probability distribution. Returns their common denominator.
pub(crate) fn require_distribution(list: &str, weights: &[&Exact]) -> Result<BigInt, Error> {
    if let Some(i) = weights.iter().position(|weight| weight.is_negative()) {
        return Err(Condition::WeightsNonNegative.fails(format!("{list}[{i}]"), "at least 0", weights[i].clone()));
    }
    let denominator = common_denominator(weights.iter().copied())?;
    let total: BigInt = weights.iter().map(|weight| scaled(weight, &denominator)).sum();
    if total != denominator {
        return Err(Condition::WeightsSumToOne.fails(list, 1, Exact::ratio(total, denominator)));
    }
    Ok(denominator)
}
