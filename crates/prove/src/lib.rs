//! Finds truthbound certificates with floating-point linear and semidefinite programs.
//!
//! Nothing here has to be trusted. Each search rounds its solution to exact numbers, works out the
//! claim from those, and returns a certificate only once [`truthbound_check`] has accepted it.
//! So none of the constants that tune the searches bears on soundness.
//!
//! A [`Prover`] runs the searches, and tells the [`Status`] with which each ended. [`Prover::enclose`]
//! picks grids itself, and [`Prover::lower_bound`] and [`Prover::upper_bound`] work on a given [`Grid`].
//! [`Prover::direct_lower_bound`] takes the slow route of writing the whole LP out.
//! [`Prover::enclose_task_independent`] and [`Prover::lattice_bound`] do without scale-freeness.
//! [`Prover::cuts_bound`] and [`Prover::independent_bound`] are for independent thresholds.
//! [`Prover::take_turns`] shares the time among several searches, each a [`Route`], until a [`Goal`] is met.
//! [`Prover::short_mixture`] finds a mechanism with few components.
//! [`Prover::certify_mixture`] and [`Prover::certify_mirrored`] bound the ratio of a given mechanism.
//!
//! ```
//! use truthbound_check::{Limits, Tasks, check};
//! use truthbound_prove::{Family, Grid, Prover, Status, to_json};
//!
//! let outcome = Prover::new(&()).upper_bound(Tasks::Count(2), Family::Rational, &Grid::uniform(16)?)?;
//! assert_eq!(outcome.status, Status::Solved);
//! let file = to_json(&outcome.best.certificate);
//! assert_eq!(check(file.as_bytes(), Limits::default())?.claim.bound.decimal(4, true), "1.5066");
//! # Ok::<(), truthbound_prove::Error>(())
//! ```

mod affine;
mod best_claims;
mod certify;
mod deadline;
mod dense;
mod error;
mod family;
mod game;
mod grid;
mod independent;
mod lattice;
mod lower;
mod lp;
mod monitor;
mod moving;
mod on_grid;
mod patience;
mod prover;
mod refinement;
mod reporter;
mod request;
mod rounding;
mod routes;
mod semidefinite;
mod status;
mod tuples;
mod turns;
mod upper;
mod watch;
mod weighted;
mod without_status;
mod worker;

use truthbound_mechanism::surface;

pub use certify::{Certified, certify_mirrored, certify_mixture};
pub use error::Error;
pub use family::Family;
pub use grid::Grid;
pub use independent::DEFAULT_INDEPENDENT_GAP;
pub use lattice::Window;
pub use lower::{DirectMethod, direct_lower_bound};
pub use monitor::{Monitor, Progress};
pub use on_grid::UpperBound;
pub use prover::Prover;
pub use refinement::default_gap;
pub use reporter::Reporter;
pub use request::{Coverage, DEFAULT_TIME_LIMIT, Found, Request, RequestError, Solver};
pub use routes::Route;
pub use status::{Outcome, Status};
pub use truthbound_mechanism::{Instance, Rated, Surface};
pub use truthbound_store::to_json;
pub use turns::Goal;
#[allow(deprecated)]
pub use without_status::{enclose, lower_bound, upper_bound};
