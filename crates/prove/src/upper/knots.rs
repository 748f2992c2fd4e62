//! The knots that are worth having.

use truthbound_check::Exact;

use crate::{grid::LONGEST_TIME, rounding::float};

/// The first knots lie a tenth apart, up to so many tenths. No good mechanism has a threshold much above 2.2.
pub(super) const FIRST_REACH_TENTHS: usize = 25;

pub(crate) fn first_knots() -> impl Iterator<Item = Exact> {
    (10..=FIRST_REACH_TENTHS).map(|tenths| Exact::ratio(tenths, 10))
}

/// The knots that are near enough to 1 to be of use, or else the nearest.
pub(super) fn useful_knots(knots: &[Exact]) -> Vec<Exact> {
    let distance = |knot: &Exact| float(&knot.clone().max(knot.recip().into()));
    let nearest = knots.iter().map(distance).fold(f64::INFINITY, f64::min);
    knots.iter().filter(|knot| distance(knot) <= nearest.max(LONGEST_TIME)).cloned().collect()
}
