//! The one call that writes any export, with what its user should be told.

use truthbound_check::{Checked, Exact, Limits, Proof};
use truthbound_claims::MechanismClass;
use truthbound_input::mechanism_file;

use crate::{Error, Exported, Format, coq, linear, mechanism};

/// What to write of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Its claim as a theorem in Coq, or else the strongest theorem about this class that follows from it.
    Coq(Option<MechanismClass>),
    /// An upper bound's mechanism, as a file for `certify`.
    Toml,
    /// An upper bound's mechanism, as a table for a paper.
    Latex,
    /// The LP of which dual multipliers solve the dual.
    Program(Format),
}

impl Target {
    /// Each target's name after `--format`, and what it is.
    pub const NAMED: &[(&str, Self, &str)] = &[
        ("vipr", Self::Program(Format::Vipr), "The LP with a proof of the bound, for viprchk"),
        ("lp", Self::Program(Format::Lp), "The LP in CPLEX LP format, for exact solvers"),
        ("mps", Self::Program(Format::Mps), "The LP in free MPS format, for exact solvers"),
        (
            "float-lp",
            Self::Program(Format::FloatLp),
            "CPLEX LP for floating-point solvers: the LP in the boxes' masses, rounded to doubles",
        ),
        ("float-mps", Self::Program(Format::FloatMps), "The same in free MPS format"),
        ("coq", Self::Coq(None), "The claim as a theorem in Coq, with its proof"),
        ("toml", Self::Toml, "An upper bound's mechanism, as a file for certify"),
        ("latex", Self::Latex, "An upper bound's mechanism, as a table for a paper"),
    ];

    /// The same target, about this class if one is named.
    pub fn about(self, class: Option<MechanismClass>) -> Result<Self, Error> {
        match (self, class) {
            (_, None) => Ok(self),
            (Self::Coq(_), _) => Ok(Self::Coq(class)),
            _ => Err(Error::ClassWithoutTheorem),
        }
    }
}

/// A file for another tool.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The file's text.
    pub text: String,
    /// What it holds, in words, such as `the theorem R_2 >= 1.5 for ...`.
    pub contents: String,
    /// What the user may not expect of it.
    pub note: Option<String>,
    /// Why the tool that it is meant for will refuse it.
    pub warning: Option<String>,
}

/// Writes a checked certificate out. The limits bind the further work that some targets take.
pub fn write(certificate: &Checked, target: Target, limits: Limits) -> Result<Written, Error> {
    let (class, claim) = (certificate.class(), &certificate.claim);
    let claimed = format!("{} {}", class.statement(claim), class.scope(claim.side));
    let plain = |text, contents| Written { text, contents, note: None, warning: None };
    Ok(match target {
        Target::Coq(None) => plain(coq::of_claim(certificate, limits)?, format!("the theorem {claimed}")),
        Target::Coq(Some(class)) => {
            let theorem = coq::Theorem::about(class, certificate)?;
            Written { note: theorem.note(), ..plain(theorem.file(limits)?, format!("the theorem {theorem}")) }
        }
        Target::Latex => plain(mechanism::as_latex(certificate, limits)?, format!("the mechanism of {claimed}")),
        Target::Toml => {
            let text = mechanism::as_toml(certificate, limits)?;
            // A certificate within the limits can give a file beyond them: a CDF has longer numbers than its shares.
            let refusal = mechanism_file::parse(&text).err();
            let warning = refusal.map(|refusal| format!("the file is whole, but certify will refuse it: {refusal}"));
            Written { warning, ..plain(text, format!("the mechanism of {claimed}")) }
        }
        Target::Program(format) => {
            let Exported { text, size, has_huge_coefficient } = linear::of_checked(certificate, format)?;
            let note = note_on_floats(certificate, format, has_huge_coefficient);
            Written { note, ..plain(text, format!("{size}: {claimed}")) }
        }
    })
}

/// Why a floating-point solver would refuse the LP, or miss its optimum.
fn note_on_floats(certificate: &Checked, format: Format, has_huge_coefficient: bool) -> Option<String> {
    // A solver's tolerance on a mass is multiplied by the longest time.
    let near = Exact::ratio(1, 10_000)..=Exact::ratio(10_000, 1);
    let is_near = |point| near.contains(point);
    let has_far_point = matches!(&certificate.proof, Proof::DualMultipliers(proof) if !proof.grid.iter().all(is_near));
    let refused = |advice| Some(format!("floating-point solvers refuse coefficients from 1e15 up; {advice}"));
    match (format, has_huge_coefficient) {
        (Format::Lp, true) => refused("the format float-lp is made for them"),
        (Format::Mps, true) => refused("the format float-mps is made for them"),
        (Format::FloatLp | Format::FloatMps, true) => refused("a grid point is too far from 1"),
        (Format::FloatLp | Format::FloatMps, false) if has_far_point => {
            Some("a grid point is beyond 1e4 or 1e-4, so a floating-point optimum may be far off".into())
        }
        _ => None,
    }
}
