//! From a mechanism to its checked claim.

use truthbound_check::{Checked, Proof, Side, Tasks};
use truthbound_mechanism::certify::claim_supremum;

use super::binding::Binding;
use crate::{Error, Outcome, Prover};

/// The ratio of the mechanism whose thresholds are all 1.
pub(super) const RATIO_AT_ONE: f64 = 2.0;

/// What each family's search gives: a checked certificate, and where its mechanism is at its worst.
pub(crate) type Searched = Result<Outcome<(Checked, Binding)>, Error>;

impl Prover<'_> {
    /// Claims a little more than the floating-point supremum of phi, and has the checker verify it.
    pub(crate) fn claim_supremum(&self, tasks: Tasks, supremum: f64, proof: Proof) -> Result<Checked, Error> {
        Ok(claim_supremum(supremum, |bound| self.checked(tasks, Side::Upper, bound, proof.clone()))?)
    }
}
