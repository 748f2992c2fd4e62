//! The knots that are worth having.

use truthbound_check::Exact;

use crate::{rounding::float, settings::SETTINGS};

pub(crate) fn first_knots() -> impl Iterator<Item = Exact> {
    let [first, last] = SETTINGS.first_knot_tenths;
    (first..=last).map(|tenths| Exact::ratio(tenths, 10))
}

/// The knots that are near enough to 1 to be of use, or else the nearest.
pub(super) fn useful_knots(knots: &[Exact]) -> Vec<Exact> {
    let distance = |knot: &Exact| float(&knot.clone().max(knot.recip().into()));
    let nearest = knots.iter().map(distance).fold(f64::INFINITY, f64::min);
    knots.iter().filter(|knot| distance(knot) <= nearest.max(SETTINGS.longest_time)).cloned().collect()
}
