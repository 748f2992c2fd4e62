//! The best ratios that certificates bound.

#![allow(deprecated, reason = "this module keeps the field `class` in step with `mechanisms`")]

use std::fmt;

use truthbound_check::{Certificate, Class, Exact, Proof, Side, Tasks};

use crate::{MechanismClass, Rule};

/// The best ratio of a class of mechanisms for a number of tasks, such as R_3 or U_any.
///
/// A number of tasks alone converts to R, as a claim without a class speaks of R.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Ratio {
    /// The class in a certificate on this ratio. For U it is `TaskIndependent`, and so it is for E, on which there
    /// is no certificate.
    #[deprecated(note = "it cannot tell E from U; use `mechanisms`")]
    pub class: Class,
    /// The number of tasks.
    pub tasks: Tasks,
    /// The mechanisms, if no `Class` names them.
    unclaimable: Option<MechanismClass>,
}

impl Ratio {
    /// The ratio that a certificate of this class, for so many tasks, bounds.
    pub fn new(class: Class, tasks: Tasks) -> Self {
        Self { class, tasks, unclaimable: None }
    }

    pub(crate) fn among(mechanisms: MechanismClass, tasks: Tasks) -> Self {
        match mechanisms.claimed_as() {
            Some(class) => Self::new(class, tasks),
            None => Self { class: Class::TaskIndependent, tasks, unclaimable: Some(mechanisms) },
        }
    }

    /// The one of which the certificate's claim speaks.
    pub fn of(certificate: &Certificate) -> Self {
        Self::new(certificate.class(), certificate.claim.tasks)
    }

    /// The ratio of which the certificate's proof says most. For most kinds, that is the ratio of its claim.
    pub fn strongest_of(certificate: &Certificate) -> Self {
        match (&certificate.proof, certificate.claim.tasks) {
            // For any number of tasks, the thresholds are independent once the component is drawn.
            (Proof::Mixture(mixture), Tasks::Any) if mixture.components.len() == 1 => {
                MechanismClass::IndependentThresholds.ratio(Tasks::Any)
            }
            _ => Self::of(certificate),
        }
    }

    /// The ratio from which the certificate's bound carries to this one, if it does.
    pub fn origin_in(self, certificate: &Certificate) -> Option<Self> {
        let proved = [Self::of(certificate), Self::strongest_of(certificate)];
        proved.into_iter().find(|own| own.carries_to(self, certificate.claim.side))
    }

    /// The mechanisms among which it is the best.
    pub fn mechanisms(self) -> MechanismClass {
        self.unclaimable.unwrap_or_else(|| self.class.into())
    }

    /// Whether a bound on this ratio, from that side, is a bound on the other. The table of each [`Rule`] decides.
    pub fn carries_to(self, other: Self, side: Side) -> bool {
        self == other || Rule::between(self, other, side).is_some()
    }

    /// The part of [`carries_to`](Self::carries_to) that is plain from the definitions, and so all that a
    /// published bound can be credited with.
    pub fn carries_by_definition(self, other: Self, side: Side) -> bool {
        self == other || Rule::between(self, other, side).is_some_and(|rule| rule.in_words.is_none())
    }

    /// For R and U, the U for the fewest tasks to which a lower bound on this ratio carries.
    pub fn least_u_above(self) -> Self {
        self.nearest_in(MechanismClass::Truthful, Side::Lower).unwrap_or(MechanismClass::Truthful.ratio(Tasks::Any))
    }

    /// The ratio of that class on which a bound on this one says most, if it carries to any.
    pub fn nearest_in(self, class: MechanismClass, side: Side) -> Option<Self> {
        let tasks = if side == Side::Lower { [self.tasks, Tasks::Any] } else { [Tasks::Any, self.tasks] };
        tasks.map(|tasks| class.ratio(tasks)).into_iter().find(|&other| self.carries_to(other, side))
    }

    /// Whether it is one of the two ratios on which most claims are made, and of which the main theorem speaks.
    pub fn is_on_r_or_u(self) -> bool {
        matches!(self.mechanisms(), MechanismClass::ScaleFree | MechanismClass::Truthful)
    }

    /// Whether any certificate can bound it from below. If one can, then so can one on R_2.
    pub fn can_be_bounded_below(self) -> bool {
        Self::from(Tasks::Count(2)).carries_to(self, Side::Lower)
    }

    /// A bound on it, such as `E_any >= 1.5`.
    pub fn bounded(self, side: Side, bound: &Exact) -> String {
        format!("{self} {} {bound}", if side == Side::Lower { ">=" } else { "<=" })
    }

    /// The mechanisms of which a bound on it from that side speaks.
    pub fn scope(self, side: Side) -> &'static str {
        self.mechanisms().scope(side)
    }

    /// The letter of its class, such as `R`.
    pub fn letter(self) -> char {
        self.mechanisms().letter()
    }
}

impl From<Tasks> for Ratio {
    fn from(tasks: Tasks) -> Self {
        Self::new(Class::ScaleFree, tasks)
    }
}

/// As in `R_3` or `U_any`.
impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}_{}", self.letter(), self.tasks)
    }
}

/// `lower` or `upper`, as in a certificate and in the name of its file.
pub fn side_name(side: Side) -> &'static str {
    if side == Side::Lower { "lower" } else { "upper" }
}
