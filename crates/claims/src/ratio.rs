//! The best ratios that certificates bound, and the order among them.

use std::fmt;

use truthbound_check::{Certificate, Class, Side, Tasks};

/// R_n or U_n: the best ratio of a class of mechanisms, for a number of tasks.
///
/// U_n has the class `TaskIndependent`, and is the best ratio of all universally truthful mechanisms too.
/// A number of tasks alone converts to R, as a claim without a class speaks of R.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Ratio {
    /// The mechanisms among which it is the best.
    pub class: Class,
    /// The number of tasks.
    pub tasks: Tasks,
}

impl Ratio {
    /// The best ratio of this class for so many tasks.
    pub fn new(class: Class, tasks: Tasks) -> Self {
        Self { class, tasks }
    }

    /// The one of which the certificate's claim speaks.
    pub fn of(certificate: &Certificate) -> Self {
        Self::new(certificate.class(), certificate.claim.tasks)
    }

    /// Whether a bound on this ratio, from that side, is a bound on the other.
    ///
    /// Besides what [`carries_by_definition`](Self::carries_by_definition), a lower bound on any R_n is
    /// one on U_any, and a lower bound on R_2 is one on every U_n. These are the theorems
    /// `scale_freeness_is_free` and `scale_freeness_is_free_for_two` in `formal/`.
    pub fn carries_to(self, other: Self, side: Side) -> bool {
        let scale_freeness_is_free = self.tasks == Tasks::Count(2) || other.tasks == Tasks::Any;
        self.carries_by_definition(other, side)
            || (side == Side::Lower && self.tasks <= other.tasks && scale_freeness_is_free)
    }

    /// The part of [`carries_to`](Self::carries_to) that needs no theorem, and so all that a published
    /// bound can be credited with.
    ///
    /// A best ratio grows with the number of tasks, and as the class narrows: U_n <= R_n <= R_(n+1).
    pub fn carries_by_definition(self, other: Self, side: Side) -> bool {
        let (less, more) = if side == Side::Lower { (self, other) } else { (other, self) };
        let narrows = (less.class, more.class) == (Class::TaskIndependent, Class::ScaleFree);
        less.tasks <= more.tasks && (less.class == more.class || narrows)
    }

    /// The U for the fewest tasks to which a lower bound on this ratio carries.
    pub fn least_u_above(self) -> Self {
        let own = Self::new(Class::TaskIndependent, self.tasks);
        if self.carries_to(own, Side::Lower) { own } else { Self { tasks: Tasks::Any, ..own } }
    }

    /// The mechanisms of which a bound on it from that side speaks.
    pub fn scope(self, side: Side) -> &'static str {
        match (self.class, side) {
            (Class::TaskIndependent, Side::Lower) => "for all universally truthful mechanisms",
            _ => side.scope(),
        }
    }

    /// `R` or `U`.
    pub fn letter(self) -> char {
        if self.class == Class::ScaleFree { 'R' } else { 'U' }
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
