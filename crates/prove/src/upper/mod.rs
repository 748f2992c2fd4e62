//! Upper bounds: the best mechanism of a family on given knots.

mod binding;
mod claim;
mod halving;
mod knots;
mod mixture;
mod piecewise_rational;
mod step_cdf;
mod worst_instances;

pub(crate) use binding::{BINDING_PLACES, Binding};
pub(crate) use halving::halved;
pub(crate) use knots::first_knots;
pub(crate) use mixture::MixtureSearch;
pub(crate) use piecewise_rational::RationalSearch;
pub(crate) use step_cdf::{best_step_cdf, require_step_tasks};
