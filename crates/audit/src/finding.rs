//! A claim's verdict, and what it rests on.

use std::path::{Path, PathBuf};

use truthbound_check::{Checked, Exact, Side};
use truthbound_claims::{Enclosure, Inequality, MechanismClass, Slip, Status, Subject, Verdict, strongest};
use truthbound_mechanism::Instance;

use crate::{Derivation, Listed, evidence::Evidence, mechanism::Examined};

/// What proves a bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Witness {
    /// A certificate.
    Certificate(Checked),
    /// Tasks on which a mechanism does at least so badly, and their file if they have one.
    Instance(Box<Instance>, Option<PathBuf>),
}

/// A proved bound that carries to a claim's subject.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ground {
    /// What it is a bound on, before it is carried.
    pub subject: Subject,
    /// What proves it.
    pub witness: Witness,
}

impl Ground {
    /// Its certificate, unless an instance proves it.
    pub fn certificate(&self) -> Option<&Checked> {
        if let Witness::Certificate(checked) = &self.witness { Some(checked) } else { None }
    }

    /// The side from which it bounds the subject.
    pub fn side(&self) -> Side {
        self.certificate().map_or(Side::Lower, |checked| checked.claim.side)
    }

    /// The bound.
    pub fn bound(&self) -> &Exact {
        match &self.witness {
            Witness::Certificate(checked) => &checked.claim.bound,
            Witness::Instance(instance, _) => &instance.ratio,
        }
    }

    /// The witness's file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        match &self.witness {
            Witness::Certificate(checked) => checked.path(),
            Witness::Instance(_, path) => path.as_deref(),
        }
    }
}

/// What an audit says of one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The claim.
    pub listed: Listed,
    /// Whether it holds.
    pub verdict: Verdict,
    /// The cheapest grounds that decide it, or for an open claim the ends of its enclosure.
    pub by: Vec<Ground>,
    /// The best lower and upper bound on its subject.
    pub ends: [Option<Ground>; 2],
    /// Each figure that misses by less than one in its last place.
    pub slips: Vec<(Inequality, Slip)>,
    /// Why the search left it open, or left open by how much it misses.
    pub stopped: Option<Status>,
    /// What the claim's own method gives, if it names one.
    pub derivation: Option<Derivation>,
    /// If a claim on R or U is refuted, the same claim on each other class for which it is shown to hold.
    pub holds_instead: Vec<Finding>,
}

impl Finding {
    pub(crate) fn new(listed: Listed, evidence: &Evidence, mechanisms: &[Examined]) -> Self {
        let finding = Self::on_its_own(listed, evidence, mechanisms);
        let others = finding.for_other_classes().map(|other| Self::on_its_own(other, evidence, &[]));
        Self { holds_instead: others.filter(|other| other.verdict == Verdict::Holds).collect(), ..finding }
    }

    /// A refuted claim on R or U may have been meant for another class.
    fn for_other_classes(&self) -> impl Iterator<Item = Listed> {
        let own = self.listed.ratio().filter(|ratio| ratio.is_on_r_or_u() && self.verdict == Verdict::Refuted);
        let ratios = MechanismClass::ALL.iter().filter_map(move |class| Some(class.ratio(own?.tasks)));
        ratios.filter(move |&ratio| Some(ratio) != own).map(|ratio| {
            let mut statement = self.listed.statement.clone();
            statement.subject = Subject::Best(ratio);
            statement.into()
        })
    }

    fn on_its_own(listed: Listed, evidence: &Evidence, mechanisms: &[Examined]) -> Self {
        let examined = mechanisms.iter().find(|examined| examined.is_subject_of(&listed));
        let ground = |subject, witness| Ground { subject, witness };
        let on_best =
            |(checked, origin): (&Checked, _)| ground(Subject::Best(origin), Witness::Certificate(checked.clone()));
        let on_mechanism = |witness| ground(listed.statement.subject.clone(), witness);
        let grounds: Vec<Ground> = match listed.ratio() {
            Some(ratio) => evidence.bounding(ratio).into_iter().map(on_best).collect(),
            None => examined.and_then(Examined::witnesses).into_iter().flatten().map(on_mechanism).collect(),
        };
        let end = |side| strongest(side, grounds.iter().filter(|ground| ground.side() == side), Ground::bound).cloned();
        let ends = [end(Side::Lower), end(Side::Upper)];
        let (enclosure, parts) = (enclosure(&ends), listed.statement.inequalities());

        let verdict = listed.statement.verdict(&enclosure);
        let decides = |part: &Inequality| grounds.iter().find(|g| part.verdict_by(g.side(), g.bound()) == verdict);
        let by = match verdict {
            Verdict::Open => ends.iter().flatten().cloned().collect(),
            _ => parts.iter().filter_map(decides).cloned().collect(),
        };
        let slips = parts.iter().filter_map(|part| Some((part.clone(), part.slip(&enclosure)?))).collect();
        let stopped = examined.and_then(|examined| examined.stopped.clone()).filter(|_| verdict == Verdict::Open);
        Self { listed, verdict, by, ends, slips, stopped, derivation: None, holds_instead: Vec::new() }
    }

    #[cfg(feature = "search")]
    pub(crate) fn rounding_is_unsettled(&self) -> bool {
        self.listed.statement.inequalities().iter().any(|part| part.slip_is_unsettled(&enclosure(&self.ends)))
    }

    /// The certificates on best ratios without which its report would not be the same.
    pub(crate) fn needs(&self) -> impl Iterator<Item = &Checked> {
        let ends = self.ends.iter().flatten().filter(|_| !self.slips.is_empty());
        let instead = self.holds_instead.iter().flat_map(|other| &other.by);
        self.by
            .iter()
            .chain(ends)
            .chain(instead)
            .filter(|_| self.listed.ratio().is_some())
            .filter_map(Ground::certificate)
    }
}

fn enclosure(ends: &[Option<Ground>; 2]) -> Enclosure {
    let [lower, upper] = ends.each_ref().map(|end| end.as_ref().map(|ground| ground.bound().clone()));
    Enclosure { lower, upper }
}
