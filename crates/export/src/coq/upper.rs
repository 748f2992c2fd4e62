//! The data for `formal/checkers/Mixture.v` and `formal/checkers/PiecewiseRational.v`.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Component, Exact, Limits, Mixture, PiecewiseRational, StepCdf, Tasks};

use super::terms::{Parts, common_denominator, numerator, sparse};
use crate::Error;

pub(super) fn mixture(Mixture { knots, components }: &Mixture, tasks: Tasks, parts: &mut Parts) -> String {
    let weight_unit = common_denominator(components.iter().map(|component| &component.weight));
    let share_unit = common_denominator(components.iter().flat_map(|c| &c.shares).map(|(_, share)| share));
    let size = if let Tasks::Count(n) = tasks { n.into() } else { share_unit.clone() };

    // The tails become cells, so the other cells move up by one.
    let two = BigInt::from(2);
    let (below, above) = (&*knots[0] / &two, &*knots[knots.len() - 1] * &two);
    let knots = parts.fractions([&below].into_iter().chain(knots.iter().map(|knot| &**knot)).chain([&above]));
    let component = |Component { weight, shares }: &Component| {
        let shares: BTreeMap<_, _> = shares.iter().map(|(c, share)| (c + 1, numerator(share, &share_unit))).collect();
        format!("Component {} ({})", numerator(weight, &weight_unit), sparse(&shares))
    };
    let components = parts.list(components.iter().filter(|c| c.weight.is_positive()).map(component));
    format!("Mixture {knots} {size} {components}")
}

/// A step CDF is a mixture of its boxes, on cells that are points.
pub(super) fn step_cdf(proof: &StepCdf, tasks: usize, limits: Limits, parts: &mut Parts) -> Result<String, Error> {
    let factorial = |n: usize| (1..=n).map(BigInt::from).product::<BigInt>();
    let component = |(tuple, volume): (Vec<usize>, Exact)| {
        let counts: Vec<_> = tuple.into_iter().dedup_with_count().collect();
        let orders = counts.iter().fold(factorial(tasks), |orders, &(count, _)| orders / factorial(count));
        let shares = counts.into_iter().map(|(count, knot)| (2 * knot, Exact::ratio(count, 1))).collect();
        Component { weight: (&*volume * orders).into(), shares }
    };
    let components = proof.boxes(tasks, limits)?.into_iter().map(component).collect();
    let knots = proof.knots.iter().flat_map(|knot| [knot.clone(), knot.clone()]).collect();
    Ok(mixture(&Mixture { knots, components }, Tasks::Count(tasks), parts))
}

/// Coq gets the whole graph of F, with its tails and its mirror image, and needs no winners.
pub(super) fn piecewise_rational(PiecewiseRational { nodes, .. }: &PiecewiseRational, parts: &mut Parts) -> String {
    let unit = common_denominator(nodes.iter().map(|node| &node.cdf));
    let mut above: Vec<_> = nodes.iter().map(|node| ((*node.knot).clone(), numerator(&node.cdf, &unit))).collect();
    above.push((&*nodes[nodes.len() - 1].knot * BigInt::from(2), unit.clone()));
    let below = above.iter().rev().map(|(knot, cdf)| (BigRational::one() / knot, &unit - cdf));
    let (knots, cdf): (Vec<_>, Vec<_>) = below.chain(above.iter().cloned()).unzip();
    let (knots, cdf) = (parts.fractions(&knots), parts.list(cdf.iter().map(BigInt::to_string)));
    format!("PiecewiseRational {knots} {cdf} {unit}")
}
