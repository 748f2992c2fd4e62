//! Upper bounds: the best mechanism of a family on given knots.

mod binding;
mod halving;
mod mixture;
mod piecewise_rational;
mod step_cdf;

pub(crate) use binding::Binding;
pub(crate) use mixture::MixtureSearch;
pub(crate) use piecewise_rational::RationalSearch;
pub(crate) use step_cdf::best_step_cdf;
use truthbound_check::{Certificate, Condition, Proof, Side, Tasks};

use crate::Error;
use crate::rounding::{checked, decimal, float};

/// Claims a little more than the floating-point supremum of phi, which lets subdivision end.
///
/// The checker has the last word: if it finds a higher point, the claim is raised above that.
pub(crate) fn claim_supremum(tasks: Tasks, mut supremum: f64, proof: Proof) -> Result<Certificate, Error> {
    use truthbound_check::{Error::PastLimit, Error::Rejected, Limit};
    let mut slack = 3e-12 + 1e-15 * supremum;
    loop {
        match checked(tasks, Side::Upper, &decimal(supremum + slack, 15), proof.clone()) {
            Err(Error::Checker(Rejected(why))) if why.condition == Condition::PhiAtMostBound && slack < 1.0 => {
                supremum = why.derived.as_ref().map_or(supremum, float);
            }
            Err(Error::Checker(PastLimit { limit: Limit::Subdivisions, .. })) if slack < 1e-6 => (),
            result => return result,
        }
        slack *= 10.0;
    }
}
