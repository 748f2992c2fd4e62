//! The certificate format of truthbound and its exact checker.
//!
//! This crate is all that a reader has to trust. Its modules follow the sections of `SPEC.md`.
//!
//! ```
//! use truthbound_check::{Limits, check};
//!
//! // One instance on which every deterministic mechanism does no better than the optimum.
//! let text = r#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["1"],
//!             "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#;
//! let certificate = check(text.as_bytes(), Limits::default())?;
//! assert_eq!(certificate.claim.to_string(), "R_2 >= 1");
//! # Ok::<(), truthbound_check::Error>(())
//! ```

#![forbid(unsafe_code)]
#![forbid(clippy::float_arithmetic, clippy::disallowed_types, clippy::disallowed_methods)]
#![deny(clippy::as_conversions, clippy::unwrap_used, clippy::panic)]

// Sections 2 to 4: numbers, files, limits.
mod number;

mod certificate;
mod parse;
mod require;

mod limits;

// Sections 5 to 7: lower bounds.
mod cost_matrix;

mod cheapest_box;
mod dual_multipliers;

mod sum_of_squares;

// Sections 8 to 11: upper bounds.
mod bernstein;
mod cell_check;

mod step_cdf;

mod mixture;

mod kkt;
mod piecewise_rational;

// Section 12: lower bounds without scale-freeness.
mod lattice;
mod monomials;

// Section 13: lower bounds for independent thresholds.
mod cuts;

// Section 14: verdicts.
mod checked;
mod error;

/// Files, threads and printing. Nothing above uses them.
mod io {
    pub mod files;
    mod folders;
    pub mod report;
    mod threads;
}

pub use certificate::{Certificate, Claim, Class, Proof, Side, Tasks};
pub use checked::Checked;
pub use cost_matrix::Weight;
pub use cuts::{Cut, CutPoint, Cuts};
pub use dual_multipliers::DualMultipliers;
pub use error::{Condition, Error, Rejection, Witness};
pub use io::files::{Verdict, check_arguments, check_file, check_paths};
pub use io::report;
pub use lattice::{Lattice, LatticeWeight, Product};
pub use limits::{Limit, Limits};
pub use mixture::{Component, Mixture};
pub use number::Exact;
pub use parse::parse;
pub use piecewise_rational::{Node, PiecewiseRational};
pub use step_cdf::StepCdf;
pub use sum_of_squares::SumOfSquares;

/// Parses and verifies the bytes of a certificate file. `Ok` means that its claim is true.
pub fn check(bytes: &[u8], limits: Limits) -> Result<Certificate, Error> {
    Checked::from_bytes(bytes, limits).map(Checked::into_certificate)
}

/// Verifies that the proof proves the claim. `Ok` means that the claim is true.
pub fn verify(certificate: &Certificate, limits: Limits) -> Result<(), Error> {
    let Claim { tasks, side, bound } = &certificate.claim;
    tasks.validate()?;
    match (&certificate.proof, side, *tasks) {
        (Proof::DualMultipliers(proof), Side::Lower, Tasks::Count(n)) => proof.verify(n, bound, limits),
        (Proof::SumOfSquares(proof), Side::Lower, _) => proof.verify(*tasks, bound, limits),
        (Proof::StepCdf(proof), Side::Upper, Tasks::Count(n)) => proof.verify(n, bound, limits),
        (Proof::Mixture(proof), Side::Upper, _) => proof.verify(*tasks, bound, limits),
        (Proof::PiecewiseRational(proof), Side::Upper, Tasks::Count(2)) => proof.verify(bound, limits),
        (Proof::Lattice(proof), Side::Lower, _) if matches!(proof.class, Class::ScaleFree | Class::TaskIndependent) => {
            proof.verify(*tasks, bound, limits)
        }
        (Proof::Cuts(proof), Side::Lower, Tasks::Any) => proof.verify(bound, limits),
        _ => Err(certificate.kind_does_not_fit(certificate.class())),
    }
}
