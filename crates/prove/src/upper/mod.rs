//! Upper bounds: the best mechanism of a family on given knots.

mod binding;
mod halving;
mod mixture;
mod piecewise_rational;
mod step_cdf;
mod worst_instances;

pub(crate) use binding::Binding;
pub(crate) use mixture::MixtureSearch;
pub(crate) use piecewise_rational::RationalSearch;
pub(crate) use step_cdf::{best_step_cdf, require_step_tasks};
use truthbound_check::{Certificate, Condition, Exact, Proof, Side, Tasks};

use crate::rounding::{decimal, float};
use crate::{Error, Outcome, Prover, settings::SETTINGS};

/// The ratio of the mechanism whose thresholds are all 1.
const RATIO_AT_ONE: f64 = 2.0;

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

/// The knots that are near enough to 1 to be of use, or else the nearest.
fn useful_knots(knots: &[Exact]) -> Vec<Exact> {
    let distance = |knot: &Exact| float(&knot.clone().max(knot.recip().into()));
    let nearest = knots.iter().map(distance).fold(f64::INFINITY, f64::min);
    knots.iter().filter(|knot| distance(knot) <= nearest.max(SETTINGS.longest_time)).cloned().collect()
}
