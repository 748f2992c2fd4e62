//! Writes a certificate for tools that share no code with truthbound.
//!
//! [`write()`] takes a checked certificate and a [`Target`]: a theorem in Coq, an upper bound's mechanism, or
//! for `dual-multipliers` Kuryatnikova and Vera's lower-bound LP on the certificate's grid. `docs/proving.md`
//! describes its variables and rows. The other functions each write one target, and verify the certificate first.
//!
//! ```
//! use truthbound_check::{Checked, Limits};
//! use truthbound_export::{Format, Target, write};
//!
//! let certificate = Checked::from_bytes(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["2"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#, Limits::default())?;
//! let written = write(&certificate, Target::Program(Format::Lp), Limits::default())?;
//! assert!(written.contents.starts_with("4 variables and 5 rows"));
//! assert!(written.text.contains("phi_0_0: +2 t -3 g_0_0 +6 g_0_1 -6 g_1_1 >= 0"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coq;
mod dual;
mod error;
mod formats;
mod linear;
mod mechanism;
mod program;
mod size;
mod target;

pub use coq::{to_coq, to_coq_truthful, truthful_claim};
pub use error::Error;
pub use linear::{Exported, Format, export};
pub use mechanism::{to_latex, to_toml};
pub use size::Size;
pub use target::{Target, Written, write};
