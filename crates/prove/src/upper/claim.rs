//! From a mechanism to its checked claim.

use truthbound_check::{Certificate, Condition, Proof, Side, Tasks};

use super::binding::Binding;
use crate::rounding::{decimal, float};
use crate::{Error, Outcome, Prover};

/// The ratio of the mechanism whose thresholds are all 1.
pub(super) const RATIO_AT_ONE: f64 = 2.0;

/// What each family's search gives: a checked certificate, and where its mechanism is at its worst.
pub(crate) type Searched = Result<Outcome<(Certificate, Binding)>, Error>;

impl Prover<'_> {
    /// Claims a little more than the floating-point supremum of phi, which lets subdivision end.
    ///
    /// The checker has the last word: if it finds a higher point, the claim is raised above that.
    pub(crate) fn claim_supremum(&self, tasks: Tasks, mut supremum: f64, proof: Proof) -> Result<Certificate, Error> {
        use truthbound_check::{Error::PastLimit, Error::Rejected, Limit};
        let mut slack = 3e-12 + 1e-15 * supremum;
        let size = supremum.max(1.0);
        loop {
            match self.checked(tasks, Side::Upper, &decimal(supremum + slack, 15), proof.clone()) {
                Err(Error::Checker(Rejected(why))) if why.condition == Condition::PhiAtMostBound && slack < size => {
                    supremum = why.derived.as_ref().map_or(supremum, float);
                }
                Err(Error::Checker(PastLimit { limit: Limit::Subdivisions, .. })) if slack < 1e-6 * size => (),
                result => return result,
            }
            slack *= 10.0;
        }
    }
}
