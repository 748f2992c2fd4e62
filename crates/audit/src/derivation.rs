//! Whether a source's own method reaches its figure.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use truthbound_check::{Certificate, Side, Tasks};
use truthbound_claims::{Enclosure, Inequality, Slip, Verdict};
use truthbound_prove::Status;
use truthbound_store::{file_name, is_stronger, write_atomically};

use super::evidence::{Evidence, Kept};
use super::obstacle_file::{self, Verified};
use crate::claims_file::{Listed, Method};
use crate::{failure::Failure, progress::Reporter};

/// A claim that names a method, and what that method gives.
#[derive(Clone)]
pub struct Derivation<'a> {
    pub listed: &'a Listed,
    pub method: &'a Method,
    pub tasks: Tasks,
    pub printed: Inequality,
    /// The proof by that method, if there is one.
    pub own: Option<Kept>,
    /// Why there is none, if the method was stopped before it reached the figure.
    pub stopped: Option<Status>,
    /// The proof that no CDF of the method's family reaches the figure, if there is one.
    pub obstacle: Option<Verified>,
    /// Where below a folder of certificates its proofs are kept.
    folder: String,
}

impl<'a> Derivation<'a> {
    /// One for each claim that names a method, as yet without proofs.
    pub fn all(claims: &'a [Listed]) -> Vec<Self> {
        let blank = |listed: &'a Listed| {
            let (method, tasks) = (listed.method.as_ref()?, listed.ratio()?.tasks);
            let (printed, folder) = (listed.statement.inequalities().pop()?, slug(listed.source.as_deref(), "method"));
            Some(Self { listed, method, tasks, printed, own: None, stopped: None, obstacle: None, folder })
        };
        let all = Vec::from_iter(claims.iter().filter_map(blank));
        let apart = |one: &Self| {
            let place = |of: &Self| (of.folder.clone(), of.tasks, of.printed.side);
            let suffix = match one.method {
                _ if all.iter().all(|other| place(other) != place(one) || other.method == one.method) => String::new(),
                Method::CuttingPlanes { k } => format!("-k{k}"),
                other => format!("-{}", slug(Some(&other.in_full()), "")),
            };
            Self { folder: one.folder.clone() + &suffix, ..one.clone() }
        };
        all.iter().map(apart).collect()
    }

    /// Whether the method's proof is at least as strong as the figure. `None` if the method is not the
    /// source's own, or nothing shows either.
    pub fn reached(&self) -> Option<bool> {
        let own = self.own.as_ref().map(|own| self.is_implied_by(&own.certificate));
        own.or(self.obstacle.as_ref().map(|_| false)).filter(|_| self.listed.method_is_stated)
    }

    pub fn is_implied_by(&self, Certificate { claim, .. }: &Certificate) -> bool {
        self.printed.verdict_by(claim.side, &claim.bound) == Verdict::Holds
    }

    /// How the figure was rounded from the family's optimum, if only that is wrong with it.
    pub fn slip(&self) -> Option<Slip> {
        let (lower, upper) = (&self.obstacle.as_ref()?.obstacle.bound, &self.own.as_ref()?.certificate.claim.bound);
        self.printed.slip(&Enclosure { lower: Some(lower.clone()), upper: Some(upper.clone()) })
    }

    fn is_blocked_by(&self, Verified { obstacle, .. }: &Verified) -> bool {
        *self.method == Method::CuttingPlanes { k: obstacle.k }
            && self.printed.verdict_by(Side::Lower, &obstacle.bound) == Verdict::Refuted
    }

    /// Adds its proofs to the evidence, and so to the folder of `--out`.
    pub fn keep(&mut self, evidence: &mut Evidence) -> Result<(), Failure> {
        self.own = self.own.as_ref().map(|own| evidence.keep(&self.folder, &own.certificate)).transpose()?;
        if let (Some(Verified { obstacle, path }), Some(out), Some(_)) = (&mut self.obstacle, evidence.out(), &self.own)
        {
            let file = out.join(&self.folder).join(obstacle_file::NAME);
            write_atomically(&file, obstacle_file::to_toml(obstacle).as_bytes())?;
            *path = Some(file);
        }
        Ok(())
    }

    /// Of the proofs that the method could give: the one in the figure's own file, or else the
    /// strongest. A file's name alone never makes it count.
    fn own_proof(&self, stored: &[Kept]) -> Option<Kept> {
        let fits = |Certificate { claim, proof }: &Certificate| {
            (claim.tasks, claim.side) == (self.tasks, self.printed.side) && self.method.could_give(proof)
        };
        let strongest = |of: &mut dyn Iterator<Item = &Kept>| {
            of.reduce(|a, b| if is_stronger(&b.certificate.claim, &a.certificate.claim) { b } else { a }).cloned()
        };
        let home = Path::new(&self.folder).join(file_name(self.tasks, self.printed.side));
        let mut fitting = stored.iter().filter(|kept| fits(&kept.certificate));
        let mut at_home = fitting.clone().filter(|kept| kept.path.as_ref().is_some_and(|path| path.ends_with(&home)));
        strongest(&mut at_home).or_else(|| strongest(&mut fitting))
    }
}

/// Runs each method once, from nothing.
pub fn derive(all: &mut [Derivation], reporter: &Reporter) -> Result<(), Failure> {
    let same = |a: &Derivation, b: &Derivation| (a.tasks, a.method) == (b.tasks, b.method);
    let first_like = Vec::from_iter(all.iter().map(|one| all.iter().take_while(|other| !same(one, other)).count()));
    let derive_once = |(index, one): (usize, &Derivation)| {
        let derived = (first_like[index] == index).then(|| one.method.derive(one.tasks, reporter)).transpose()?;
        derived.iter().for_each(|(new, _)| reporter.note(format_args!("proved {} ({})", new.claim, one.method)));
        Ok(derived.map(|(certificate, status)| (Kept::new(certificate, None), status)))
    };
    let derived = all.par_iter().enumerate().with_max_len(1).map(derive_once).collect::<Result<Vec<_>, Failure>>()?;
    for (one, first) in all.iter_mut().zip(first_like) {
        let (own, status) = derived[first].clone().expect("the first of its like was derived");
        // Kept, an unfinished proof would pass for all that the method can give.
        if matches!(status, Status::OutOfTime | Status::Interrupted) && !one.is_implied_by(&own.certificate) {
            one.stopped = Some(status);
        } else {
            one.own = Some(own);
        }
        if let (&Method::CuttingPlanes { k }, Some(false)) = (one.method, one.reached()) {
            one.obstacle = obstacle_file::find(k, reporter)?.filter(|found| one.is_blocked_by(found));
        }
    }
    Ok(())
}

/// Finds each method's proofs among checked certificates, and in the files beside them.
pub fn look_up(all: &mut [Derivation], stored: &[Kept]) -> Result<(), Failure> {
    let beside = |kept: &Kept| Some(kept.path.as_ref()?.with_file_name(obstacle_file::NAME));
    let files = BTreeSet::from_iter(stored.iter().filter_map(beside));
    let obstacles = files.iter().filter(|file| file.is_file()).map(|file| obstacle_file::check(file));
    let obstacles = obstacles.collect::<Result<Vec<_>, _>>()?;
    for one in all {
        one.own = one.own_proof(stored);
        one.obstacle = obstacles.iter().find(|found| one.is_blocked_by(found)).cloned();
    }
    Ok(())
}

/// A name that is safe for a file: `Table 1` is `table1`, and `Chen, Du` is `chen-du`.
pub fn slug(text: Option<&str>, otherwise: &str) -> String {
    let mut slug = String::new();
    for word in text.unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        let joins = slug.is_empty() || (slug.ends_with(char::is_alphabetic) && word.starts_with(char::is_numeric));
        slug += if joins { "" } else { "-" };
        slug += &word.to_ascii_lowercase();
    }
    slug.truncate(60);
    if slug.is_empty() { otherwise.into() } else { slug }
}
