//! Tables and pictures of checked certificates.
//!
//! A [`Table`] sets the best bounds beside those of the [`Literature`]. [`plot`] draws the same, or one certificate.
//! [`explain`] says what a certificate's proof says, and [`latex_macros`] gives a paper its digits.
//!
//! ```
//! use truthbound_check::{Checked, Limits};
//! use truthbound_display::{Literature, Table};
//!
//! let checked = [Checked::from_bytes(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["1"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#, Limits::default())?];
//! let table = Table::new(&checked, &Literature::read(None)?)?;
//! assert!(table.markdown().contains("| 2 | 1.000000000000 | - | - | 1.5059953 | 1.5059964 |"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
pub mod explain;
pub mod markup;
// For the other libraries of truthbound, and not for their users.
#[doc(hidden)]
pub mod page;
pub mod plot;
mod published;
mod run;
mod table;

pub use error::Error;
pub use published::{Literature, Published};
pub use run::{Run, optimum_text};
pub use table::{Row, Table, latex_macros};
