//! Numbers, tasks and placements in words.

use std::ops::RangeInclusive;

use num_rational::BigRational;
use truthbound_check::{Exact, Tasks};
use truthbound_claims::MechanismClass;
use truthbound_mechanism::exact_text;

use super::{Group, Placement, Times};

const PLACES: usize = 6;
/// A longer fraction is harder to read than its digits.
const SHORT_FRACTION: &str = "64/27";

/// As it is if that is short, and otherwise its first digits and an ellipsis.
pub fn short(value: &BigRational) -> String {
    let exact = exact_text(value);
    if exact.len() <= if exact.contains('/') { SHORT_FRACTION.len() } else { PLACES + 2 } {
        return exact;
    }
    let (value, tenth) = (Exact::from(value.clone()), Exact::ratio(1, 10));
    let zeros = (2..100).take_while(|&power| *value > *Exact::ratio(0, 1) && *value < tenth.pow(power)).count();
    cut(&value, PLACES + zeros)
}

/// With enough digits to tell it from the bound.
pub fn apart_from(value: &Exact, bound: &Exact) -> String {
    let differs = |places: &usize| value.decimal(*places, false) != bound.decimal(*places, false);
    let shows_side = |places: &usize| {
        value < bound || value.decimal(*places, false).parse().is_ok_and(|shown: Exact| shown > *bound)
    };
    (PLACES..100).filter(differs).find(shows_side).map_or_else(|| value.to_string(), |places| cut(value, places))
}

fn cut(value: &Exact, places: usize) -> String {
    let [down, up] = [false, true].map(|up| value.decimal(places, up));
    if down == up { value.to_string() } else { format!("{}...", if down.starts_with('-') { up } else { down }) }
}

/// Such as `(1, 2), (1.5, 1)`.
pub fn tasks(times: &[Times]) -> String {
    Vec::from_iter(times.iter().map(|[first, second]| format!("({}, {})", short(first), short(second)))).join(", ")
}

/// Such as `between 1 and 1.5`.
pub fn interval(Group { above, at_most, .. }: &Group) -> String {
    match (above, at_most) {
        (Some(above), Some(at_most)) => format!("between {} and {}", short(above), short(at_most)),
        (Some(above), None) => format!("above {}", short(above)),
        (None, Some(at_most)) => format!("below {}", short(at_most)),
        (None, None) => "anywhere".into(),
    }
}

/// The number of a group's thresholds, or for any number of tasks their share.
pub fn size(group: &Group, tasks: Tasks) -> String {
    group.count(tasks).unwrap_or_else(|| (*group.share).clone()).to_string()
}

/// Such as `2 of the thresholds below 1, and 1 above 2`.
pub fn placed(Placement { groups, .. }: &Placement, tasks: Tasks) -> String {
    let part = |(index, group): (usize, &Group)| match (index, groups.len() - index) {
        (0, 1) => format!("all the thresholds {}", interval(group)),
        (0, _) => format!("{} of the thresholds {}", size(group, tasks), interval(group)),
        (_, left) => format!(", {}{} {}", if left == 1 { "and " } else { "" }, size(group, tasks), interval(group)),
    };
    groups.iter().enumerate().map(part).collect()
}

/// Such as `R_n for n from 3 up, and R_any`.
pub fn ratios(class: MechanismClass, tasks: &RangeInclusive<Tasks>) -> String {
    let letter = class.letter();
    match (*tasks.start(), *tasks.end()) {
        (least, most) if least == most => class.ratio(least).to_string(),
        (Tasks::Count(2), Tasks::Any) => format!("every {letter}_n, and {letter}_any"),
        (least, Tasks::Any) => format!("{letter}_n for n from {least} up, and {letter}_any"),
        (least, most) => format!("{letter}_n for n from {least} to {most}"),
    }
}
