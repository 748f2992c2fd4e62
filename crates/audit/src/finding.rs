//! A claim's verdict, and what it rests on.

use std::path::Path;

use truthbound_check::{Exact, Side};
use truthbound_claims::{Enclosure, Inequality, Slip, Subject, Verdict};
use truthbound_prove::Status;
use truthbound_store::Ratio;

use super::derivation::Derivation;
use super::evidence::{Evidence, Kept};
use super::mechanism::{Examined, Instance};
use crate::claims_file::Listed;

#[derive(Clone)]
pub enum Witness {
    Certificate(Kept),
    Instance(Box<Instance>),
}

/// A proved bound that carries to a claim's subject.
#[derive(Clone)]
pub struct Ground {
    pub subject: Subject,
    pub witness: Witness,
}

impl Ground {
    pub fn side(&self) -> Side {
        if let Witness::Certificate(kept) = &self.witness { kept.certificate.claim.side } else { Side::Lower }
    }

    pub fn bound(&self) -> &Exact {
        match &self.witness {
            Witness::Certificate(kept) => &kept.certificate.claim.bound,
            Witness::Instance(instance) => &instance.ratio,
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.witness {
            Witness::Certificate(kept) => kept.path.as_deref(),
            Witness::Instance(instance) => instance.path.as_deref(),
        }
    }

    /// The cheapest to check comes first. The path makes the order the same for every reader.
    fn cost(&self) -> (usize, Option<&Path>) {
        (if let Witness::Certificate(kept) = &self.witness { kept.size } else { 0 }, self.path())
    }
}

pub struct Finding<'a> {
    pub listed: &'a Listed,
    pub verdict: Verdict,
    /// The cheapest grounds that decide it, or for an open claim the ends of its enclosure.
    pub by: Vec<Ground>,
    /// The best lower and upper bound on its subject.
    pub ends: [Option<Ground>; 2],
    /// Each figure that is wrong only in its rounding.
    pub slips: Vec<(Inequality, Slip)>,
    /// Why the search left it open.
    pub stopped: Option<Status>,
    pub derivation: Option<Derivation<'a>>,
}

impl<'a> Finding<'a> {
    pub fn new(listed: &'a Listed, evidence: &Evidence, mechanisms: &[Examined]) -> Self {
        let mut grounds = grounds(listed, evidence, mechanisms);
        grounds.sort_by(|a, b| a.cost().cmp(&b.cost()));
        let from = |side: Side| grounds.iter().filter(move |ground| ground.side() == side);
        // Among equal bounds, each takes the cheapest.
        let ends = [from(Side::Lower).rev().max_by_key(|g| g.bound()), from(Side::Upper).min_by_key(|g| g.bound())];
        let [lower, upper] = ends.map(|end| end.map(|ground| ground.bound().clone()));
        let (enclosure, parts) = (Enclosure { lower, upper }, listed.statement.inequalities());

        let verdict = listed.statement.verdict(&enclosure);
        let decides = |part: &Inequality| grounds.iter().find(|g| part.verdict_by(g.side(), g.bound()) == verdict);
        let by = match verdict {
            Verdict::Open => ends.into_iter().flatten().cloned().collect(),
            _ => parts.iter().filter_map(decides).cloned().collect(),
        };
        let slips = parts.iter().filter_map(|part| Some((part.clone(), part.slip(&enclosure)?))).collect();
        Self { listed, verdict, by, ends: ends.map(Option::<&Ground>::cloned), slips, stopped: None, derivation: None }
    }

    /// The certificates without which its report would not be the same.
    pub fn needs(&self) -> impl Iterator<Item = &Kept> {
        let ends = self.ends.iter().flatten().filter(|_| !self.slips.is_empty());
        self.by.iter().chain(ends).filter_map(|ground| match (&ground.subject, &ground.witness) {
            (Subject::Best(_), Witness::Certificate(kept)) => Some(kept),
            _ => None,
        })
    }
}

fn grounds(listed: &Listed, evidence: &Evidence, mechanisms: &[Examined]) -> Vec<Ground> {
    if let Some(ratio) = listed.ratio() {
        let ground = |kept: &Kept| Ground {
            subject: Subject::Best(Ratio::of(&kept.certificate)),
            witness: Witness::Certificate(kept.clone()),
        };
        return evidence.kept.iter().filter(|kept| kept.bounds(ratio)).map(ground).collect();
    }
    let own = mechanisms.iter().filter(|examined| listed.mechanism().as_ref() == Some(&examined.file));
    let witnesses =
        own.flat_map(|own| [Witness::Instance(own.worst.clone().into()), Witness::Certificate(own.upper.clone())]);
    witnesses.map(|witness| Ground { subject: listed.statement.subject.clone(), witness }).collect()
}
