//! Which of several bounds is the strongest. Nothing else in truthbound selects one.

use std::cmp::Ordering;

use truthbound_check::{Checked, Claim, Exact, Side};

use crate::Ratio;

/// The candidate whose bound from that side is the tightest. Of equal ones, the first.
pub fn strongest<'a, T>(
    side: Side,
    candidates: impl IntoIterator<Item = &'a T>,
    bound: impl Fn(&T) -> &Exact,
) -> Option<&'a T> {
    candidates
        .into_iter()
        .reduce(|best, next| if compare(side, bound(next), bound(best)).is_gt() { next } else { best })
}

/// The strongest certificate that bounds the ratio from that side, by [`Ratio::origin_in`].
///
/// Of equal bounds it takes the one for the nearest number of tasks, and then for the same class.
pub fn best_on<'a>(
    certificates: impl IntoIterator<Item = &'a Checked>,
    ratio: impl Into<Ratio>,
    side: Side,
) -> Option<&'a Checked> {
    let ratio = ratio.into();
    let on_side = certificates.into_iter().filter(|checked| checked.claim.side == side);
    let bounding = on_side.filter_map(|checked| Some((checked, &checked.claim.bound, ratio.origin_in(checked)?)));
    best_carried(bounding, ratio, side)
}

/// The same choice among candidates that each come with their bound, and the ratio from which that carries.
#[doc(hidden)]
pub fn best_carried<'a, T>(
    candidates: impl Iterator<Item = (T, &'a Exact, Ratio)>,
    ratio: Ratio,
    side: Side,
) -> Option<T> {
    let is_lower = side == Side::Lower;
    let mut candidates = Vec::from_iter(candidates);
    candidates.sort_by_key(|(_, _, own)| (own.tasks, (own.mechanisms() == ratio.mechanisms()) == is_lower));
    // Lower bounds come from fewer tasks, so their nearest is the last.
    if is_lower {
        candidates.reverse();
    }
    let best =
        candidates.into_iter().reduce(|best, next| if compare(side, next.1, best.1).is_gt() { next } else { best });
    best.map(|(candidate, ..)| candidate)
}

/// Whether the first of two claims on one side has the tighter bound.
pub fn is_stronger(first: &Claim, second: &Claim) -> bool {
    compare(first.side, &first.bound, &second.bound).is_gt()
}

/// Whether the claim of the second certificate follows from that of the first.
pub fn implies(first: &Checked, second: &Checked) -> bool {
    best_on([first], Ratio::of(second), second.claim.side).is_some() && !is_stronger(&second.claim, &first.claim)
}

/// The greater is the tighter.
fn compare(side: Side, first: &Exact, second: &Exact) -> Ordering {
    if side == Side::Lower { first.cmp(second) } else { second.cmp(first) }
}
