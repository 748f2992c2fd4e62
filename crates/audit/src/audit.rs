//! Sets claims against checked certificates.

mod derivation;
mod evidence;
mod finding;
mod folder;
mod mechanism;
mod obstacle_file;
pub mod report;
mod search;

use std::path::Path;

use truthbound_check::Limits;
use truthbound_claims::Verdict;
use truthbound_store::Proved;

use crate::claims_file::{Claims, Listed};
use crate::{failure::Failure, output::Console, progress::Reporter};
use derivation::Derivation;
use evidence::{Evidence, Kept};
use finding::Finding;
use mechanism::Examined;
use search::Searches;

/// Where an audit's proofs come from.
pub enum Proofs<'a> {
    /// These checked claims, and no solving.
    Stored(Vec<Proved>),
    Sought(&'a Reporter),
}

pub struct Audit<'a> {
    pub claims: &'a Claims,
    findings: Vec<Finding<'a>>,
    /// The folder from which it can be repeated.
    out: Option<&'a Path>,
}

impl<'a> Audit<'a> {
    /// Decides each claim, as far as the proofs allow.
    pub fn of_claims(
        claims: &'a Claims,
        proofs: Proofs,
        out: Option<&'a Path>,
        limits: Limits,
        console: Console,
    ) -> Result<Self, Failure> {
        let mut mechanisms = examine(&claims.listed, limits)?;
        let mut evidence = Evidence::written_to(out, limits)?;
        evidence.resume(console)?;
        let mut derivations = Derivation::all(&claims.listed);
        let (mut stored, reporter) = match proofs {
            Proofs::Stored(proved) => (reread(proved, limits)?, None),
            Proofs::Sought(reporter) => (Evidence::new(Vec::new(), limits), Some(reporter)),
        };
        for examined in &mut mechanisms {
            [&stored, &evidence].into_iter().for_each(|evidence| examined.look_up(evidence));
        }
        match out {
            Some(out) => folder::write(out, claims, &mut mechanisms, &mut evidence, console)?,
            None if reporter.is_some() => {
                evidence.kept.extend(mechanisms.iter().map(|examined| examined.upper.clone()))
            }
            None => (),
        }

        let mut searches = reporter.map(|reporter| Searches::new(&claims.listed, reporter));
        match reporter {
            Some(reporter) => derivation::derive(&mut derivations, reporter)?,
            None => derivation::look_up(&mut derivations, &stored.kept)?,
        }
        if reporter.is_some() || out.is_some() {
            derivations.iter_mut().try_for_each(|one| one.keep(&mut evidence))?;
        }
        if let Some(searches) = &mut searches {
            searches.run(&mut evidence)?;
        } else if out.is_some() {
            copy_needed(&claims.listed, &stored, &mut evidence)?;
        } else {
            evidence.kept.append(&mut stored.kept);
        }

        let mut audit = Self { out, ..Self::new(claims, &evidence, &mechanisms, derivations) };
        for finding in audit.findings.iter_mut().filter(|finding| finding.verdict == Verdict::Open) {
            finding.stopped = searches.as_ref().zip(finding.listed.ratio()).and_then(|(all, ratio)| all.ending(ratio));
        }
        Ok(audit)
    }

    /// Decides each claim from the proofs of the claims' own methods alone, or from stored ones.
    pub fn by_methods(claims: &'a Claims, proofs: Proofs, out: Option<&Path>, limits: Limits) -> Result<Self, Failure> {
        let (mut evidence, mut derivations) = (Evidence::written_to(out, limits)?, Derivation::all(&claims.listed));
        match proofs {
            Proofs::Stored(proved) => {
                evidence = reread(proved, limits)?;
                derivation::look_up(&mut derivations, &evidence.kept)?;
            }
            Proofs::Sought(reporter) => {
                derivation::derive(&mut derivations, reporter)?;
                derivations.iter_mut().try_for_each(|one| one.keep(&mut evidence))?;
            }
        }
        Ok(Self::new(claims, &evidence, &[], derivations))
    }

    fn new(claims: &'a Claims, evidence: &Evidence, mechanisms: &[Examined], derivations: Vec<Derivation<'a>>) -> Self {
        let mut derivations = derivations.into_iter().peekable();
        let finding = |listed: &'a Listed| Finding {
            derivation: derivations.next_if(|one| std::ptr::eq(one.listed, listed)),
            ..Finding::new(listed, evidence, mechanisms)
        };
        Self { claims, findings: claims.listed.iter().map(finding).collect(), out: None }
    }

    /// Refuted outranks open.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(|finding| finding.verdict).fold(Verdict::Holds, Verdict::max)
    }
}

fn reread(proved: Vec<Proved>, limits: Limits) -> Result<Evidence, Failure> {
    let kept = proved.iter().map(|proved| Kept::reread(proved.path.clone(), &proved.to_string()));
    Ok(Evidence::new(kept.collect::<Result<_, _>>()?, limits))
}

/// Each mechanism file that the claims name, once.
fn examine(listed: &[Listed], limits: Limits) -> Result<Vec<Examined>, Failure> {
    let mut examined: Vec<Examined> = Vec::new();
    for file in listed.iter().filter_map(Listed::mechanism) {
        if examined.iter().all(|earlier| earlier.file != file) {
            let about = listed.iter().filter(|listed| listed.mechanism().as_ref() == Some(&file));
            examined.push(Examined::new(&file, &Vec::from_iter(about.map(|listed| &listed.statement)), limits)?);
        }
    }
    Ok(examined)
}

/// Keeps those of the stored certificates that the claims rest on.
fn copy_needed(listed: &[Listed], stored: &Evidence, evidence: &mut Evidence) -> Result<(), Failure> {
    for listed in listed {
        Finding::new(listed, stored, &[])
            .needs()
            .try_for_each(|kept| evidence.keep("", &kept.certificate).map(drop))?;
    }
    Ok(())
}
