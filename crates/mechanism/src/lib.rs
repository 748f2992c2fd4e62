//! Runs the mechanism in an upper-bound certificate of truthbound.
//!
//! A [`Mechanism`] draws one threshold z for each task, without looking at the times. Machine 1 gets
//! a task when its time over machine 2's is below z. The winner is paid the bid at which it would
//! have lost the task, so the truth is a dominant strategy for every draw. It runs in exact arithmetic.
//! [`Mechanism::in_expectation`] serves any number of tasks with two thresholds, and [`Optimum`] encloses the optimum.
//! [`description`] builds the mixture for a certificate from distributions that a user has written down.
//! [`Surface`] evaluates phi in floating point, for pictures and for finding where a mechanism is at its worst.
//! [`certify`] turns that into a checked bound on its ratio.
//!
//! ```
//! use truthbound_check::{Exact, Limits};
//! use truthbound_mechanism::{Machine, Mechanism, Task};
//!
//! // Nisan and Ronen's mechanism: each threshold is 3/4 or 4/3, by a fair coin.
//! let certificate = truthbound_check::parse(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": "any", "side": "upper", "bound": "7/4"},
//!   "proof": {"kind": "mixture", "knots": ["3/4", "3/4", "1", "4/3", "4/3"],
//!             "components": [{"weight": "1", "shares": [[0, "1/2"], [3, "1/2"]]}]}
//! }"#)?;
//! let mechanism = Mechanism::new(&certificate, Limits::default())?;
//! let task = |first, second| Task::new(&Exact::ratio(first, 1), &Exact::ratio(second, 1));
//! let tasks = [task(1, 1)?, task(1, 1)?, task(1, 12)?];
//!
//! let schedule = mechanism.allocate(&tasks, 2024)?;
//! let last = schedule.assignments().last().unwrap();
//! assert_eq!(last.machine, Machine::First);
//! assert!(["9", "16"].contains(&last.payment.to_string().as_str()));
//!
//! let evaluation = mechanism.evaluate(&tasks)?;
//! assert_eq!(evaluation.expected_makespan.to_string(), "9/4");
//! assert_eq!(evaluation.ratio.to_string(), "9/8");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(clippy::float_arithmetic)]

mod arithmetic;
mod cell;
#[allow(clippy::float_arithmetic)]
pub mod certify;
pub mod description;
mod error;
#[allow(clippy::float_arithmetic)]
mod estimate;
mod evaluation;
#[doc(hidden)]
pub mod floating;
mod law;
mod mechanism;
mod optimum;
mod probabilities;
mod random;
mod rating;
mod schedule;
#[doc(hidden)]
#[allow(clippy::float_arithmetic)]
pub mod surface;
mod task;

pub use error::Error;
pub use estimate::Estimate;
pub use evaluation::{Evaluation, MAX_EVALUATED_TASKS};
pub use mechanism::Mechanism;
pub use optimum::{MAX_OPTIMAL_TASKS, Optimum};
pub use rating::{Instance, Rated, exact_text};
pub use schedule::{Assignment, Schedule};
#[doc(inline)]
pub use surface::Surface;
pub use task::{Machine, Task};
