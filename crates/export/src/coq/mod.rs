//! A certificate as a theorem in Coq. `docs/formal.md` describes the file.
//!
//! Nothing here is trusted. The checkers in `formal/` are sound for any data, so a mistake gives a
//! file that Coq refuses, or a theorem that visibly says something else.

mod lattice;
mod lower;
mod terms;
mod theorem;
mod upper;

use truthbound_check::{Certificate, Checked, Claim, Limits, Proof, Side, Tasks};
use truthbound_claims::{ByClass, MechanismClass, Ratio};

use crate::Error;
use terms::Parts;
pub(crate) use theorem::Theorem;

/// How Coq speaks of a bound on some mechanisms.
#[derive(Clone, Copy)]
struct Words {
    /// What follows `lower_bound` or `upper_bound`.
    about: &'static str,
    /// The file in `formal/` that defines it.
    file: &'static str,
}

impl Words {
    fn of(class: MechanismClass) -> Self {
        class.pick(ByClass {
            scale_free: Self::of_class(" ScaleFree"),
            truthful: Self::of_class(" Truthful"),
            in_expectation: Self { about: "_in_expectation", file: "StatementInExpectation" },
            independent_thresholds: Self { about: "_independent", file: "StatementIndependentThresholds" },
        })
    }

    fn of_class(about: &'static str) -> Self {
        Self { about, file: "Statement" }
    }
}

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
    of_claim(&Checked::new(certificate.clone(), limits)?, limits)
}

/// As [`to_coq`], but the theorem is [`truthful_claim`], about the class `Truthful`.
pub fn to_coq_truthful(certificate: &Certificate, limits: Limits) -> Result<String, Error> {
    Theorem::about(MechanismClass::Truthful, &Checked::new(certificate.clone(), limits)?)?.file(limits)
}

/// The strongest claim about U, the best ratio of all universally truthful mechanisms, that follows from
/// a certificate on R or U that the checker accepts.
pub fn truthful_claim(certificate: &Certificate) -> Claim {
    let ratio = theorem::widest_ratio(certificate).nearest_in(MechanismClass::Truthful, certificate.claim.side);
    Claim { tasks: ratio.map_or(certificate.claim.tasks, |ratio| ratio.tasks), ..certificate.claim.clone() }
}

/// The file whose theorem is the certificate's own claim.
pub(crate) fn of_claim(certificate: &Checked, limits: Limits) -> Result<String, Error> {
    let (claim, class) = (&certificate.claim, Ratio::of(certificate).mechanisms());
    let words = match claim.side {
        Side::Upper => Words::of_class(" Threshold"),
        Side::Lower if class == MechanismClass::Truthful => Words::of_class(" TaskIndependent"),
        Side::Lower => Words::of(class),
    };
    file(certificate, class, (claim, words), &[], limits)
}

/// The tactics of `steps` lead from the stated claim back to what the certificate proves about `class`.
fn file(
    certificate: &Checked,
    class: MechanismClass,
    (stated, words): (&Claim, Words),
    steps: &[String],
    limits: Limits,
) -> Result<String, Error> {
    let Certificate { claim, proof } = &**certificate;
    let mut parts = Parts::default();
    let (soundness, data) = match (proof, claim.tasks) {
        (Proof::DualMultipliers(proof), Tasks::Count(tasks)) => {
            ("dual_multipliers_sound", lower::dual_multipliers(proof, tasks, &claim.bound, limits, &mut parts)?)
        }
        (Proof::SumOfSquares(proof), _) => ("sum_of_squares_sound", lower::sum_of_squares(proof, &mut parts)),
        (Proof::StepCdf(proof), Tasks::Count(tasks)) => {
            ("mixture_sound", upper::step_cdf(proof, tasks, limits, &mut parts)?)
        }
        (Proof::Mixture(proof), tasks) => (
            if class == MechanismClass::IndependentThresholds { "one_component_sound" } else { "mixture_sound" },
            upper::mixture(proof, tasks, &mut parts),
        ),
        (Proof::PiecewiseRational(proof), _) => {
            ("piecewise_rational_sound", upper::piecewise_rational(proof, &mut parts))
        }
        (Proof::Lattice(proof), tasks) => (
            if class == MechanismClass::Truthful { "lattice_sound" } else { "lattice_sound_scale_free" },
            lattice::lattice(proof, tasks, &mut parts),
        ),
        (Proof::Cuts(proof), _) => ("cuts_sound", lower::cuts(proof, &mut parts)),
        _ => return Err(Error::NoCoqChecker(proof.kind())),
    };

    let (meaning, statement) = (words.file, statement(stated, words));
    let (kind, steps) = (proof.kind(), String::from_iter(steps.iter().map(|step| format!("{step}. "))));
    Ok(format!(
        "(* A {kind} proof, exported by truthbound. formal/{meaning}.v says what its theorem means. *)\n\
         From Truthbound Require Import Certificates.\n\
         Open Scope bigZ_scope.\n\
         Open Scope list_scope.\n\n\
         {parts}Definition proof := {data}.\n\n\
         Theorem bound : {statement}.\n\
         Proof. {steps}apply ({soundness} proof). compute_at_qed. Qed.\n"
    ))
}

fn statement(Claim { tasks, side, bound }: &Claim, Words { about, .. }: Words) -> String {
    let side = if *side == Side::Lower { "lower_bound" } else { "upper_bound" };
    format!("{side}{about} {} ({} / {})", tasks_term(*tasks), bound.numer(), bound.denom())
}

fn tasks_term(tasks: Tasks) -> String {
    if let Tasks::Count(n) = tasks { format!("(Count {n})") } else { "Any".into() }
}
