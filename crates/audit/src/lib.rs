//! Says whether claimed bounds hold, and names the certificate that decides each.
//!
//! [`decide`] takes claims as text and checked certificates, and returns a [`Report`] with a [`Finding`] for each claim.
//! [`audit`] takes [`Claims`] and [`Options`], and reads the certificates from a folder or searches for them. Searching
//! needs the default feature `search`, which brings in the solvers.
//! [`audit_paper`] does so for the figures of Kuryatnikova and Vera, by their own methods. Nothing here
//! prints: progress and warnings go to an [`Observer`](truthbound_store::Observer).
//!
//! ```
//! use truthbound_audit::{Claims, Options, audit};
//! use truthbound_claims::Verdict;
//!
//! let mut claims = Claims::default();
//! claims.add("U_any >= 1.5")?;
//! claims.add(r"R_{3} > 1.6")?;
//! let report = audit(&claims, &Options::default(), &())?;
//! let verdicts = Vec::from_iter(report.findings.iter().map(|finding| finding.verdict));
//! assert_eq!(verdicts, [Verdict::Holds, Verdict::Refuted]);
//! # Ok::<(), truthbound_audit::Error>(())
//! ```

mod audit;
mod companion;
mod decide;
mod derivation;
mod error;
mod evidence;
mod finding;
mod folder;
mod mechanism;
mod method_file;
mod obstacle_file;
mod report;
#[cfg(feature = "search")]
mod search;

pub use audit::{Options, audit, audit_paper};
pub use decide::{decide, decide_with_files};
pub use derivation::Derivation;
pub use error::Error;
pub use finding::{Finding, Ground, Witness};
pub use obstacle_file::Verified;
pub use report::{Format, Report};
pub use truthbound_claims::{Claims, Listed, Method, Unchecked};
pub use truthbound_display::markup;
