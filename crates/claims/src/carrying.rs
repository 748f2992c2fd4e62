//! The table of rules by which a bound on one ratio is a bound on another. Nothing else carries.
//!
//! Rules are never chained: each row holds all that its pair of classes allows.

use std::ops::RangeInclusive;

use truthbound_check::Side::{self, Lower, Upper};
use truthbound_check::Tasks;

use crate::MechanismClass::{self, InExpectation as E, IndependentThresholds as I, ScaleFree as R, Truthful as U};
use crate::Ratio;
use TaskCondition::{AnyToAll, AsFewOrFewer, AsManyOrMore, FromAllToAll, ToAny, TwoToAll, TwoToAny};

/// The numbers of tasks between which a [`Rule`] carries a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TaskCondition {
    /// To the same number, or a greater one. `any` is the greatest.
    AsManyOrMore,
    /// To the same number, or a smaller one.
    AsFewOrFewer,
    /// From two tasks to every number.
    TwoToAll,
    /// From two tasks to `any`.
    TwoToAny,
    /// From every number to `any`.
    ToAny,
    /// From `any` to every number.
    AnyToAll,
    /// From every number to every number.
    FromAllToAll,
}

impl TaskCondition {
    /// The numbers of tasks to which it carries a bound from this one, if there are any.
    pub fn reach(self, from: Tasks) -> Option<RangeInclusive<Tasks>> {
        let (two, any) = (Tasks::Count(2), Tasks::Any);
        match self {
            AsManyOrMore => Some(from..=any),
            AsFewOrFewer => Some(two..=from),
            TwoToAll => (from == two).then_some(two..=any),
            TwoToAny => (from == two).then_some(any..=any),
            ToAny => Some(any..=any),
            AnyToAll => (from == any).then_some(two..=any),
            FromAllToAll => Some(two..=any),
        }
    }

    fn admits(self, from: Tasks, to: Tasks) -> bool {
        self.reach(from).is_some_and(|reach| reach.contains(&to))
    }
}

/// A bound from one side on the best ratio of one class is a bound on that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The side of the bound.
    pub side: Side,
    /// The class on which it is given.
    pub from: MechanismClass,
    /// The class to which it carries.
    pub to: MechanismClass,
    /// The numbers of tasks between which it does.
    pub tasks: TaskCondition,
    /// The theorem in `formal/` that proves it, with the rules within each of the two classes.
    pub theorem: &'static str,
    /// What the theorem says, in a report. `None` if the rule is plain from the definitions: one class contains
    /// the other, or a task can be left out.
    pub in_words: Option<&'static str>,
}

const SCALE_FREENESS_IS_FREE: &str = "a lower bound on R_2 is one on every U_n, and one on any R_n is one on U_any";
const TWO_TASKS_FROM_BELOW: &str = "a lower bound on R_2 or U_2 is one on E_any";
const TWO_TASKS_FROM_ABOVE: &str = "an upper bound on any R_n is one on E_any, and so on every E_n";

#[rustfmt::skip]
const RULES: &[Rule] = &[
    rule(Lower, R, R, AsManyOrMore, "lower_bound_more_tasks", None),
    rule(Lower, R, U, TwoToAll,     "scale_freeness_is_free_for_two", Some(SCALE_FREENESS_IS_FREE)),
    rule(Lower, R, U, ToAny,        "scale_freeness_is_free", Some(SCALE_FREENESS_IS_FREE)),
    rule(Lower, R, E, TwoToAny,     "expectation_cannot_beat_two_tasks", Some(TWO_TASKS_FROM_BELOW)),
    rule(Lower, R, I, AsManyOrMore, "scale_free_bounds_independent", None),
    rule(Lower, U, R, AsManyOrMore, "lower_bound_from_U", None),
    rule(Lower, U, U, AsManyOrMore, "lower_bound_more_tasks", None),
    rule(Lower, U, E, TwoToAny,     "expectation_cannot_beat_two_tasks", Some(TWO_TASKS_FROM_BELOW)),
    rule(Lower, U, I, AsManyOrMore, "scale_free_bounds_independent", None),
    rule(Lower, E, E, ToAny,        "lower_bound_any_in_expectation", None),
    rule(Lower, I, I, AsManyOrMore, "lower_bound_more_tasks_independent", None),

    rule(Upper, R, R, AsFewOrFewer, "upper_bound_fewer_tasks", None),
    rule(Upper, R, U, AsFewOrFewer, "upper_bound_on_U", None),
    rule(Upper, R, E, FromAllToAll, "two_tasks_serve_any_number", Some(TWO_TASKS_FROM_ABOVE)),
    rule(Upper, U, U, AsFewOrFewer, "upper_bound_fewer_tasks", None),
    rule(Upper, U, E, AsFewOrFewer, "truthful_bounds_expectation", None),
    rule(Upper, E, E, AnyToAll,     "upper_bound_any_in_expectation", None),
    rule(Upper, I, R, AsFewOrFewer, "independent_bounds_scale_free", None),
    rule(Upper, I, U, AsFewOrFewer, "independent_bounds_scale_free", None),
    rule(Upper, I, E, FromAllToAll, "two_tasks_serve_any_number", Some(TWO_TASKS_FROM_ABOVE)),
    rule(Upper, I, I, AsFewOrFewer, "upper_bound_fewer_tasks_independent", None),
];

const fn rule(
    side: Side,
    from: MechanismClass,
    to: MechanismClass,
    tasks: TaskCondition,
    theorem: &'static str,
    in_words: Option<&'static str>,
) -> Rule {
    Rule { side, from, to, tasks, theorem, in_words }
}

impl Rule {
    /// The whole table.
    pub const ALL: &[Self] = RULES;

    /// The first rule that carries a bound from that side between the two ratios.
    pub fn between(from: Ratio, to: Ratio, side: Side) -> Option<&'static Self> {
        let classes = (from.mechanisms(), to.mechanisms());
        RULES.iter().find(|rule| {
            rule.side == side && (rule.from, rule.to) == classes && rule.tasks.admits(from.tasks, to.tasks)
        })
    }
}
