//! A certificate as a theorem in Coq. `docs/formal.md` describes the file.
//!
//! Nothing here is trusted. The checkers in `formal/` are sound for any data, so a mistake gives a
//! file that Coq refuses, or a theorem that visibly says something else.

mod lattice;
mod lower;
mod terms;
mod upper;

use truthbound_check::{Certificate, Claim, Class, Limits, Proof, Side, Tasks, verify};
use truthbound_store::Ratio;

use crate::Error;
use terms::Parts;

/// Verifies the certificate, and writes a Coq file whose last theorem is its claim.
///
/// ```
/// let certificate = truthbound_check::parse(br#"{
///   "format": "truthbound/1",
///   "claim": {"tasks": 2, "side": "lower", "bound": "0.75"},
///   "proof": {"kind": "dual-multipliers", "grid": ["2"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
/// }"#)?;
/// let text = truthbound_export::to_coq(&certificate, Default::default())?;
/// assert!(text.contains("Theorem bound : lower_bound ScaleFree (Count 2) (3 / 4)."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn to_coq(certificate: &Certificate, limits: Limits) -> Result<String, Error> {
    let class = match (certificate.claim.side, certificate.class()) {
        (Side::Upper, _) => "Threshold",
        (Side::Lower, Class::TaskIndependent) => "TaskIndependent",
        (Side::Lower, _) => "ScaleFree",
    };
    file(certificate, certificate.class(), &statement(&certificate.claim, class), &[], limits)
}

/// As [`to_coq`], but the theorem is [`truthful_claim`], about the class `Truthful`.
pub fn to_coq_truthful(certificate: &Certificate, limits: Limits) -> Result<String, Error> {
    let (proved, claim) = (widest_ratio(certificate), truthful_claim(certificate));
    let from_r = match claim.tasks {
        Tasks::Any => format!("(scale_freeness_is_free {})", tasks_term(proved.tasks)),
        Tasks::Count(_) => "scale_freeness_is_free_for_two".into(),
    };
    let steps: &[&str] = match (claim.side, proved.class) {
        (Side::Upper, _) => &["threshold_bounds_truthful"],
        (Side::Lower, Class::TaskIndependent) => &["task_independence_is_free"],
        (Side::Lower, _) => &["task_independence_is_free", &from_r],
    };
    file(certificate, proved.class, &statement(&claim, "Truthful"), steps, limits)
}

/// The strongest claim about U, the best ratio of all universally truthful mechanisms, that follows from
/// a certificate that the checker accepts.
pub fn truthful_claim(certificate: &Certificate) -> Claim {
    let claim = certificate.claim.clone();
    match claim.side {
        Side::Lower => Claim { tasks: widest_ratio(certificate).least_u_above().tasks, ..claim },
        Side::Upper => claim,
    }
}

/// A lattice bounds U even where it claims only R.
fn widest_ratio(Certificate { claim, proof }: &Certificate) -> Ratio {
    Ratio::new(if let Proof::Lattice(_) = proof { Class::TaskIndependent } else { Class::ScaleFree }, claim.tasks)
}

/// The theorems of `steps` lead from the statement back to the certificate's claim about `class`.
fn file(
    certificate: &Certificate,
    class: Class,
    statement: &str,
    steps: &[&str],
    limits: Limits,
) -> Result<String, Error> {
    verify(certificate, limits)?;
    let Certificate { claim, proof } = certificate;
    let mut parts = Parts::default();
    let (soundness, data) = match (proof, claim.tasks) {
        (Proof::DualMultipliers(proof), Tasks::Count(tasks)) => {
            ("dual_multipliers_sound", lower::dual_multipliers(proof, tasks, &claim.bound, limits, &mut parts)?)
        }
        (Proof::SumOfSquares(proof), _) => ("sum_of_squares_sound", lower::sum_of_squares(proof, &mut parts)),
        (Proof::StepCdf(proof), Tasks::Count(tasks)) => {
            ("mixture_sound", upper::step_cdf(proof, tasks, limits, &mut parts)?)
        }
        (Proof::Mixture(proof), tasks) => ("mixture_sound", upper::mixture(proof, tasks, &mut parts)),
        (Proof::PiecewiseRational(proof), _) => {
            ("piecewise_rational_sound", upper::piecewise_rational(proof, &mut parts))
        }
        (Proof::Lattice(proof), tasks) => (
            if class == Class::TaskIndependent { "lattice_sound" } else { "lattice_sound_scale_free" },
            lattice::lattice(proof, tasks, &mut parts),
        ),
        _ => return Err(Error::NoCoqChecker(proof.kind())),
    };

    let (kind, steps) = (proof.kind(), String::from_iter(steps.iter().map(|step| format!("apply {step}. "))));
    Ok(format!(
        "(* A {kind} proof, exported by truthbound. formal/Statement.v says what its theorem means. *)\n\
         From Truthbound Require Import Certificates.\n\
         Open Scope bigZ_scope.\n\
         Open Scope list_scope.\n\n\
         {parts}Definition proof := {data}.\n\n\
         Theorem bound : {statement}.\n\
         Proof. {steps}apply ({soundness} proof). compute_at_qed. Qed.\n"
    ))
}

fn statement(Claim { tasks, side, bound }: &Claim, class: &str) -> String {
    let side = if *side == Side::Lower { "lower_bound" } else { "upper_bound" };
    format!("{side} {class} {} ({} / {})", tasks_term(*tasks), bound.numer(), bound.denom())
}

fn tasks_term(tasks: Tasks) -> String {
    if let Tasks::Count(n) = tasks { format!("(Count {n})") } else { "Any".into() }
}
