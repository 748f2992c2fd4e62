//! Reads claims as people write them, and decides them from checked bounds.
//!
//! A [`Statement`] is parsed from typed text, LaTeX or text pasted from a paper. Against an
//! [`Enclosure`] of its subject it has a [`Verdict`]. [`Obstacle`] is the exact proof that no CDF of the
//! paper's family reaches a figure. All arithmetic is exact, and nothing here solves.
//!
//! ```
//! use truthbound_claims::{Enclosure, Statement, Verdict};
//!
//! let statement: Statement = r"$R_{4} \le 1.5198$".parse()?;
//! assert_eq!(statement.to_string(), "R_4 <= 1.5198");
//!
//! let enclosure = Enclosure { lower: Some("1.519824".parse()?), upper: Some("1.519825".parse()?) };
//! assert_eq!(statement.verdict(&enclosure), Verdict::Refuted);
//! let slip = statement.inequalities()[0].slip(&enclosure).unwrap();
//! assert!(slip.is_nearest && slip.right.figure.printed() == "1.5199");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(clippy::float_arithmetic)]

mod carrying;
mod claims_file;
mod class;
mod figure;
mod gap;
mod misread;
mod obstacle;
mod parse;
mod ratio;
mod statement;
mod status;
mod strongest;
mod verdict;

pub use carrying::{Rule, TaskCondition};
pub use claims_file::{Claims, Listed, Method, Unchecked, WRITTEN_BY_AUDIT, is_past_limit};
pub use class::{ByClass, MechanismClass};
pub use figure::Figure;
pub use gap::gap_text;
pub use misread::Misread;
pub use obstacle::{Flaw, Obstacle, WeightedInstance};
pub use parse::MOST_CLAIM_CHARACTERS;
pub use ratio::{Ratio, side_name};
pub use statement::{Inequality, Statement, Subject};
pub use status::Status;
pub use strongest::{best_carried, best_on, implies, is_stronger, strongest};
pub use verdict::{Enclosure, Slip, Verdict};
