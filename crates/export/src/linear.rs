//! The lower-bound LP of a certificate, in each format.

use num_bigint::BigInt;
use num_traits::Signed;
use truthbound_check::{Certificate, Checked, Limits, Proof, Tasks};

use crate::dual::{Derivation, common_denominator};
use crate::formats::{exact, rounded, write_lp, write_mps, write_vipr};
use crate::program::{Program, Row};
use crate::{Error, Size};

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
    match &certificate.proof {
        Proof::DualMultipliers(_) => of_checked(&Checked::new(certificate.clone(), limits)?, format),
        other => Err(Error::OtherKind(other.kind())),
    }
}

pub(crate) fn of_checked(certificate: &Checked, format: Format) -> Result<Exported, Error> {
    let Certificate { claim, proof } = &**certificate;
    let Proof::DualMultipliers(proof) = proof else { return Err(Error::OtherKind(proof.kind())) };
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
