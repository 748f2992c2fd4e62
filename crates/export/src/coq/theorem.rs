//! The strongest theorem about a class of mechanisms that follows from a certificate.

use std::fmt;

use truthbound_check::{Certificate, Checked, Claim, Limits, Proof, Side, Tasks};
use truthbound_claims::{ByClass, MechanismClass, Ratio, side_name};

use super::{Words, tasks_term};
use crate::Error;

pub(crate) struct Theorem<'a> {
    certificate: &'a Checked,
    /// The ratio that the certificate's proof bounds.
    proved: Ratio,
    /// The ratio to which that is carried.
    stated: Ratio,
}

/// A lattice bounds U even where it claims only R.
pub(super) fn widest_ratio(certificate: &Certificate) -> Ratio {
    match certificate.proof {
        Proof::Lattice(_) => MechanismClass::Truthful.ratio(certificate.claim.tasks),
        _ => Ratio::of(certificate),
    }
}

impl<'a> Theorem<'a> {
    pub fn about(class: MechanismClass, certificate: &'a Checked) -> Result<Self, Error> {
        let side = certificate.claim.side;
        let carried = |proved: Ratio| Some(Self { certificate, proved, stated: proved.nearest_in(class, side)? });
        carried(widest_ratio(certificate)).or_else(|| carried(Ratio::strongest_of(certificate))).ok_or_else(|| {
            let (side, own, letter) = (side_name(side), Ratio::of(certificate), class.letter());
            let why = match certificate.claim.side {
                Side::Upper => "only a mixture for any number of tasks with one component has independent thresholds",
                Side::Lower if own.mechanisms() == MechanismClass::IndependentThresholds => {
                    "a lower bound on I carries to no other class"
                }
                Side::Lower => "only a lower bound on R_2 or U_2 carries to E, and only to E_any",
            };
            Error::NothingFollows(format!("no bound on {letter} follows from this {side} bound on {own}: {why}"))
        })
    }

    /// Why it is not about the certificate's own number of tasks, where a user may expect that.
    pub fn note(&self) -> Option<String> {
        let (class, own) = (self.stated.mechanisms(), Ratio::of(self.certificate));
        let expected = class.ratio(own.tasks);
        let why = match class {
            MechanismClass::InExpectation => "nothing gives a lower bound on E for a given number of tasks",
            _ => "only a lower bound on R_2 carries to U for a given number of tasks",
        };
        (!self.stated.carries_to(expected, self.certificate.claim.side))
            .then(|| format!("no bound on {expected} follows from {own}: {why}"))
    }

    pub fn file(&self, limits: Limits) -> Result<String, Error> {
        let claim = Claim { tasks: self.stated.tasks, ..self.certificate.claim.clone() };
        let words = Words::of(self.stated.mechanisms());
        super::file(self.certificate, self.proved.mechanisms(), (&claim, words), &self.steps(), limits)
    }

    /// The tactics that lead from the statement back to what the certificate's checker proves.
    fn steps(&self) -> Vec<String> {
        let (from, tasks) = (self.proved.mechanisms(), tasks_term(self.proved.tasks));
        let apply = |theorem: &str| vec![format!("apply {theorem}")];
        if self.certificate.claim.side == Side::Upper {
            return self.stated.mechanisms().pick(ByClass {
                scale_free: apply("threshold_bounds_R"),
                truthful: apply("threshold_bounds_truthful"),
                in_expectation: vec![format!("apply (two_tasks_serve_any_number {tasks})"), "compute_at_qed".into()],
                independent_thresholds: Vec::new(),
            });
        }
        let (on_r, on_u) = (from == MechanismClass::ScaleFree, from == MechanismClass::Truthful);
        let without_scale_freeness = |to: Tasks| match to {
            _ if !on_r => Vec::new(),
            Tasks::Any => apply(&format!("(scale_freeness_is_free {tasks})")),
            Tasks::Count(_) => apply("scale_freeness_is_free_for_two"),
        };
        let with_scale_freeness = if on_u { apply("task_independent_bounds_scale_free") } else { Vec::new() };
        self.stated.mechanisms().pick(ByClass {
            truthful: [apply("task_independence_is_free"), without_scale_freeness(self.stated.tasks)].concat(),
            in_expectation: [apply("expectation_cannot_beat_two_tasks"), without_scale_freeness(Tasks::Count(2))]
                .concat(),
            independent_thresholds: match on_r || on_u {
                true => {
                    [apply("scale_free_bounds_independent"), vec!["compute_at_qed".into()], with_scale_freeness.clone()]
                        .concat()
                }
                false => Vec::new(),
            },
            scale_free: with_scale_freeness,
        })
    }
}

impl fmt::Display for Theorem<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Claim { side, bound, .. } = &self.certificate.claim;
        write!(out, "{} {}", self.stated.bounded(*side, bound), self.stated.scope(*side))
    }
}
