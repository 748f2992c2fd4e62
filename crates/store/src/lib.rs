//! Keeps truthbound certificates in folders, and finds the best bounds that follow from them.
//!
//! A [`Store`] writes a certificate only once the checker has accepted it, and never over a stronger
//! one. [`checked_at`] reads any folders, and [`best_on`] carries their bounds from one [`Ratio`] to another.
//! Every file that another run may share is written by [`write_in_turn`].
//!
//! ```
//! use truthbound_check::{Exact, Limits, Side, Tasks, parse};
//! use truthbound_store::{Store, best_on, checked_at};
//!
//! let mut certificate = parse(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["1"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#)?;
//! let folder = tempfile::tempdir()?;
//! let mut store = Store::open(folder.path(), Tasks::Count(2), Limits::default())?;
//! assert!(store.offer(&certificate)?);
//! certificate.claim.bound = Exact::ratio(1, 2);
//! assert!(!store.offer(&certificate)?);
//!
//! let checked = checked_at(&[folder.path().into()], Limits::default())?;
//! let lower = best_on(&checked, Tasks::Any, Side::Lower).unwrap();
//! assert_eq!(lower.claim.to_string(), "R_2 >= 1");
//! assert!(lower.path().unwrap().ends_with("n2-lower.json"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deprecated;
mod error;
mod lock;
mod observer;
mod reading;
mod store;
mod turn;
mod write;

#[allow(deprecated)]
pub use deprecated::{Proved, Stored, best, check_all, task_counts};
pub use error::Error;
pub use lock::write_in_turn;
pub use observer::Observer;
pub use reading::{checked_at, checked_in, read_certificate, verdicts_at, warn_of_unchecked};
pub use store::{Store, file_name};
pub use truthbound_claims::{Ratio, best_on, gap_text, implies, is_stronger, side_name, strongest};
pub use truthbound_input::to_json;
pub use write::{prepare_folder, write_atomically};
