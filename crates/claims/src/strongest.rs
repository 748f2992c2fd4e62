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

/// The strongest certificate that bounds the ratio from that side, by [`Ratio::carries_to`].
///
/// Of equal bounds it takes the one for the nearest number of tasks, and then for the same class.
pub fn best_on<'a>(
    certificates: impl IntoIterator<Item = &'a Checked>,
    ratio: impl Into<Ratio>,
    side: Side,
) -> Option<&'a Checked> {
    best_claim(certificates, ratio.into(), side, |checked| (&checked.claim, Ratio::of(checked)))
}

#[doc(hidden)]
pub fn best_claim<'a, T>(
    candidates: impl IntoIterator<Item = &'a T>,
    ratio: Ratio,
    side: Side,
    claim_of: impl Fn(&T) -> (&Claim, Ratio),
) -> Option<&'a T> {
    let carries = |(claim, own): (&Claim, Ratio)| claim.side == side && own.carries_to(ratio, side);
    let mut bounding = Vec::from_iter(candidates.into_iter().filter(|candidate| carries(claim_of(candidate))));
    let is_lower = side == Side::Lower;
    bounding.sort_by_key(|candidate| {
        let (_, own) = claim_of(candidate);
        (own.tasks, (own.class == ratio.class) == is_lower)
    });
    // Lower bounds come from fewer tasks, so their nearest is the last.
    if is_lower {
        bounding.reverse();
    }
    strongest(side, bounding, |candidate| &claim_of(candidate).0.bound)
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
