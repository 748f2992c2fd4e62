//! The table of classes of mechanisms. Each is written here once.

use truthbound_check::{Class, Side, Tasks};

use crate::Ratio;

/// A class of randomized mechanisms, among which a [`Ratio`] is the best.
///
/// A certificate's claim names a [`Class`] instead. That says what the checker verifies, and this says what
/// follows by the theorems in `formal/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum MechanismClass {
    /// R: monotone, task-independent and scale-free mechanisms, which Kuryatnikova and Vera study.
    ScaleFree,
    /// U: all universally truthful mechanisms. The task-independent ones among them have the same best ratio.
    Truthful,
    /// E: all mechanisms that are truthful in expectation.
    InExpectation,
    /// I: mechanisms that draw the tasks' thresholds independently.
    IndependentThresholds,
}

/// One value for each class, from which [`MechanismClass::pick`] takes one.
///
/// Other crates cannot match on the classes without a wildcard, and a wildcard would give a new class another's
/// treatment in silence. They write this out instead, so a new class fails to compile there. It gains a field
/// with each class, and so is no part of the released API.
#[doc(hidden)]
pub struct ByClass<T> {
    pub scale_free: T,
    pub truthful: T,
    pub in_expectation: T,
    pub independent_thresholds: T,
}

/// A row of the table.
struct Row {
    letter: char,
    name: &'static str,
    /// The mechanisms of which a lower bound speaks.
    lower_scope: &'static str,
    /// The mechanism that reaches an upper bound.
    upper_scope: &'static str,
    /// The class in a certificate that claims a lower bound on this one, if there can be such a certificate.
    claimed_as: Option<Class>,
}

impl MechanismClass {
    /// Every class, in the order in which tables show them.
    pub const ALL: &[Self] = &[Self::ScaleFree, Self::Truthful, Self::InExpectation, Self::IndependentThresholds];

    /// The classes in which an upper bound's mechanism can be run.
    pub const RUNNABLE: &[Self] = &[Self::Truthful, Self::InExpectation];

    fn row(self) -> Row {
        match self {
            Self::ScaleFree => Row {
                letter: 'R',
                name: "scale-free",
                lower_scope: Side::Lower.scope(),
                upper_scope: Side::Upper.scope(),
                claimed_as: Some(Class::ScaleFree),
            },
            Self::Truthful => Row {
                letter: 'U',
                name: "truthful",
                lower_scope: "for all universally truthful mechanisms",
                upper_scope: Side::Upper.scope(),
                claimed_as: Some(Class::TaskIndependent),
            },
            Self::InExpectation => Row {
                letter: 'E',
                name: "in-expectation",
                lower_scope: "for all mechanisms that are truthful in expectation",
                upper_scope: "by an explicit mechanism that is truthful in expectation",
                claimed_as: None,
            },
            Self::IndependentThresholds => Row {
                letter: 'I',
                name: "independent-thresholds",
                lower_scope: Class::IndependentThresholds.scope(Side::Lower),
                upper_scope: Class::IndependentThresholds.scope(Side::Upper),
                claimed_as: Some(Class::IndependentThresholds),
            },
        }
    }

    /// Its best ratio for so many tasks.
    pub fn ratio(self, tasks: Tasks) -> Ratio {
        Ratio::among(self, tasks)
    }

    /// The letter of its best ratio, such as `U`.
    pub fn letter(self) -> char {
        self.row().letter
    }

    /// Its name after `--class`, such as `in-expectation`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The class of this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|class| class.name() == name)
    }

    /// The mechanisms of which a bound from that side speaks, as the end of a sentence.
    pub fn scope(self, side: Side) -> &'static str {
        match side {
            Side::Lower => self.row().lower_scope,
            Side::Upper => self.row().upper_scope,
        }
    }

    /// The class in a certificate that claims a lower bound on this one, if there can be such a certificate.
    pub fn claimed_as(self) -> Option<Class> {
        self.row().claimed_as
    }

    /// This class's value.
    #[doc(hidden)]
    pub fn pick<T>(self, values: ByClass<T>) -> T {
        match self {
            Self::ScaleFree => values.scale_free,
            Self::Truthful => values.truthful,
            Self::InExpectation => values.in_expectation,
            Self::IndependentThresholds => values.independent_thresholds,
        }
    }
}

impl From<Class> for MechanismClass {
    fn from(class: Class) -> Self {
        let claiming = Self::ALL.iter().find(|own| own.claimed_as() == Some(class));
        *claiming.expect("the table has a row for each class that the checker knows")
    }
}
