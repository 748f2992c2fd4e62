//! Writes a certificate for tools that share no code with truthbound.
//!
//! [`to_coq`] writes any certificate as a theorem in Coq, and [`to_coq_truthful`] as one about all
//! truthful mechanisms. [`to_toml`] and [`to_latex`] write an upper bound's mechanism. [`export`] takes
//! `dual-multipliers` only: each [`Format`] holds Kuryatnikova and Vera's lower-bound LP on the
//! certificate's grid. `docs/proving.md` describes its variables and rows.
//!
//! ```
//! use truthbound_check::{Limits, parse};
//! use truthbound_export::{Format, export};
//!
//! let certificate = parse(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["2"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#)?;
//! let exported = export(&certificate, Format::Lp, Limits::default())?;
//! assert_eq!(exported.size.to_string(), "4 variables and 5 rows");
//! assert!(exported.text.contains("phi_0_0: +2 t -3 g_0_0 +6 g_0_1 -6 g_1_1 >= 0"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coq;
mod dual;
mod error;
mod formats;
mod mechanism;
mod program;
mod size;

use num_bigint::BigInt;
use num_traits::Signed;
use truthbound_check::{Certificate, Limits, Proof, Tasks, verify};

pub use coq::{to_coq, to_coq_truthful, truthful_claim};
use dual::{Derivation, common_denominator};
pub use error::Error;
use formats::{exact, rounded, write_lp, write_mps, write_vipr};
pub use mechanism::{to_latex, to_toml};
use program::{Program, Row};
pub use size::Size;

/// HiGHS's default for its option `large_matrix_value`.
const HUGE_COEFFICIENT: u64 = 1_000_000_000_000_000;

/// What to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The LP with a proof of the bound, for viprchk.
    Vipr,
    /// The LP in CPLEX LP format, with exact integers.
    Lp,
    /// The LP in free MPS format, with exact integers.
    Mps,
    /// For floating-point solvers, in CPLEX LP format: the LP in the boxes' masses, rounded to doubles.
    FloatLp,
    /// The same in free MPS format.
    FloatMps,
}

/// A file for another tool.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// The file's contents.
    pub text: String,
    /// The size of its LP.
    pub size: Size,
    /// Whether a coefficient is written as 1e15 or more, which HiGHS refuses.
    pub has_huge_coefficient: bool,
}

/// Verifies the certificate, and writes it out. The size is judged before anything is built.
pub fn export(certificate: &Certificate, format: Format, limits: Limits) -> Result<Exported, Error> {
    let Certificate { claim, proof } = certificate;
    let Proof::DualMultipliers(proof) = proof else { return Err(Error::OtherKind(proof.kind())) };
    verify(certificate, limits)?;
    let Tasks::Count(tasks) = claim.tasks else {
        unreachable!("dual multipliers prove nothing for any number of tasks")
    };

    let (grid, bound, is_float) = (&proof.grid, &claim.bound, matches!(format, Format::FloatLp | Format::FloatMps));
    let size = if is_float { Size::in_box_masses(grid, tasks) } else { Size::in_joint_cdf(grid, tasks) };
    size.allow(0)?;
    let unit = match format {
        Format::Vipr => common_denominator(proof, bound, |unit| size.allow(unit.bits()))?,
        _ => 1.into(),
    };

    let program = if is_float { Program::in_box_masses(grid, tasks) } else { Program::in_joint_cdf(grid, tasks) };
    let mut text = String::new();
    let written = match format {
        Format::Vipr => write_vipr(&mut text, &program, &Derivation::new(&program, proof, bound, &unit), bound),
        Format::Lp => write_lp(&mut text, &program, exact),
        Format::Mps => write_mps(&mut text, &program, exact),
        Format::FloatLp => write_lp(&mut text, &program, rounded),
        Format::FloatMps => write_mps(&mut text, &program, rounded),
    };
    written.expect("writing to memory cannot fail");
    let is_huge = |row: &Row| {
        let huge = if is_float { &row.scale * HUGE_COEFFICIENT } else { BigInt::from(HUGE_COEFFICIENT) };
        row.terms.iter().any(|(_, coefficient)| coefficient.abs() >= huge)
    };
    Ok(Exported { text, size, has_huge_coefficient: program.rows.iter().any(is_huge) })
}
