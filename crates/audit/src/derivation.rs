//! Whether a source's own method reaches its figure.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use truthbound_check::{Certificate, Checked, Side, Tasks};
use truthbound_claims::{Enclosure, Inequality, Slip, Status, Verdict, strongest};
use truthbound_store::file_name;

use crate::obstacle_file::{self, Verified};
use crate::{Error, Listed, Method, companion::Companions, evidence::Evidence, method_file};

/// What the method that a claim names gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The method.
    pub method: Method,
    /// The proof by that method, if there is one.
    pub own: Option<Checked>,
    /// How the method ended, if that was before its optimum. It may then give more than `own` does.
    pub stopped: Option<Status>,
    /// The proof that no CDF of the method's family reaches the figure, if there is one.
    pub obstacle: Option<Verified>,
    pub(crate) tasks: Tasks,
    pub(crate) printed: Inequality,
    pub(crate) is_stated: bool,
    /// Whether `own` was read from a folder, so that nothing shows it to be the method's best.
    pub(crate) is_stored: bool,
    /// Whether that folder shows `own` to come from this very method.
    is_known_as_own: bool,
    /// Where below a folder of certificates its proofs are kept.
    pub(crate) folder: String,
    /// The same, with the method in its name.
    pub(crate) named_folder: String,
}

impl Derivation {
    /// For each claim that names a method, one that has no proofs yet.
    pub(crate) fn all(claims: &[Listed]) -> Vec<Option<Self>> {
        let blank = |listed: &Listed| {
            Some(Self {
                method: listed.method.clone()?,
                own: None,
                stopped: None,
                obstacle: None,
                tasks: listed.ratio()?.tasks,
                printed: listed.statement.inequalities().pop()?,
                is_stated: listed.method_is_stated,
                is_stored: false,
                is_known_as_own: false,
                folder: slug(listed.source.as_deref(), "method"),
                named_folder: String::new(),
            })
        };
        let all = Vec::from_iter(claims.iter().map(blank));
        let place = |of: &Self| (of.folder.clone(), of.tasks, of.printed.side);
        let mut methods_at = HashMap::<_, HashSet<_>>::new();
        all.iter().flatten().for_each(|one| _ = methods_at.entry(place(one)).or_default().insert(one.method.in_full()));
        let apart = |one: &Self| {
            let is_alone = methods_at[&place(one)].len() == 1;
            let named_folder = match &one.method {
                Method::CuttingPlanes { k } => format!("{}-k{k}", one.folder),
                other => format!("{}-{}", one.folder, slug(Some(&other.in_full()), "")),
            };
            Self {
                folder: if is_alone { one.folder.clone() } else { named_folder.clone() },
                named_folder,
                ..one.clone()
            }
        };
        all.iter().map(|one| one.as_ref().map(apart)).collect()
    }

    /// Whether the method's proof is at least as strong as the figure. `None` if the method is not the
    /// source's own, or nothing shows either.
    pub fn reached(&self) -> Option<bool> {
        let misses = self.obstacle.is_some() || (self.own.is_some() && self.stopped.is_none());
        let reaches = self.own.as_ref().is_some_and(|own| self.is_implied_by(own));
        (self.is_stated && (reaches || misses)).then_some(reaches)
    }

    pub(crate) fn is_implied_by(&self, Certificate { claim, .. }: &Certificate) -> bool {
        self.printed.verdict_by(claim.side, &claim.bound) == Verdict::Holds
    }

    /// How the figure was rounded from the family's optimum, if only that is wrong with it.
    pub(crate) fn slip(&self) -> Option<Slip> {
        let (lower, upper) = (&self.obstacle.as_ref()?.obstacle.bound, &self.own.as_ref()?.claim.bound);
        self.printed.slip(&Enclosure { lower: Some(lower.clone()), upper: Some(upper.clone()) })
    }

    pub(crate) fn is_blocked_by(&self, Verified { obstacle, .. }: &Verified) -> bool {
        self.method == Method::CuttingPlanes { k: obstacle.k }
            && self.printed.verdict_by(Side::Lower, &obstacle.bound) == Verdict::Refuted
    }

    /// Whether its proof is all that the method gives, as far as a run or a folder shows.
    pub(crate) fn is_whole(&self) -> bool {
        self.stopped.is_none() && (!self.is_stored || self.is_known_as_own || self.obstacle.is_some())
    }

    /// Where below a folder of certificates the proof is kept.
    pub(crate) fn subfolder_for(&self, own: &Checked) -> String {
        match self.stopped {
            Some(_) => format!("{}-stopped", self.named_folder),
            None if self.is_whole() => self.home_of(own).into(),
            None => String::new(),
        }
    }

    /// A proof that misses the figure, and could come from a coarser grid, lies in a folder that names the method.
    fn home_of(&self, own: &Certificate) -> &str {
        let is_plain = self.is_implied_by(own) || self.obstacle.is_some() || self.method.is_evident_in(&own.proof);
        if is_plain { &self.folder } else { &self.named_folder }
    }

    /// A folder that a release wrote may have no record of the method. There, only a proof's place shows whose it is.
    fn is_at_home(&self, stored: &Checked) -> bool {
        let file_in = |home| Path::new(home).join(file_name(self.tasks, self.printed.side));
        stored.path().is_some_and(|path| {
            [self.home_of(stored), &self.named_folder].map(file_in).iter().any(|file| path.ends_with(file))
        })
    }

    /// Of the proofs that the method could give, takes the strongest that is known to be its own, or else the
    /// strongest. A record or a file's name alone never makes one count.
    ///
    /// One from elsewhere may come from a coarser grid, so it is no sign that the method misses the figure.
    fn take_own_proof(&mut self, stored: &[(&Checked, Option<Vec<Method>>)]) {
        let side = self.printed.side;
        let fitting = stored.iter().filter(|(proof, _)| {
            (proof.claim.tasks, proof.claim.side) == (self.tasks, side) && self.method.could_give(&proof.proof)
        });
        let is_own = |(proof, record): &&(&Checked, Option<Vec<Method>>)| match record {
            Some(methods) => methods.contains(&self.method),
            None => self.is_at_home(proof),
        };
        // Sources that share a method each have a copy of its proof.
        let (at_home, others): (Vec<_>, Vec<_>) =
            fitting.clone().filter(is_own).partition(|one| self.is_at_home(one.0));
        let own = strongest(side, at_home.into_iter().chain(others), |one| &one.0.claim.bound);
        let elsewhere = strongest(side, fitting, |one| &one.0.claim.bound);
        let taken = own.or(elsewhere.filter(|one| self.is_implied_by(one.0) || self.obstacle.is_some()));
        (self.own, self.is_stored) = (taken.map(|one| one.0.clone()), true);
        self.is_known_as_own = own.is_some();
    }
}

/// Finds each method's proofs among checked certificates, and in the files beside them.
pub(crate) fn look_up(all: &mut [Option<Derivation>], stored: &Evidence, companions: Companions) -> Result<(), Error> {
    let (mut obstacles, mut recorded) = (Vec::new(), Vec::new());
    for file in
        BTreeSet::from_iter(stored.all().filter_map(|one| Some(one.path()?.with_file_name(obstacle_file::NAME))))
    {
        obstacles.extend(companions(&file)?.map(|text| obstacle_file::check(&file, &text)).transpose()?);
    }
    for proof in stored.all() {
        let record = method_file::beside(proof).map(|file| method_file::methods(&file, proof, companions));
        recorded.push((proof, record.transpose()?.flatten()));
    }
    for one in all.iter_mut().flatten() {
        one.obstacle = obstacles.iter().find(|found| one.is_blocked_by(found)).cloned();
        one.take_own_proof(&recorded);
    }
    Ok(())
}

/// A name that is safe for a file: `Table 1` is `table1`, and `Chen, Du` is `chen-du`.
pub(crate) fn slug(text: Option<&str>, otherwise: &str) -> String {
    let mut slug = String::new();
    for word in text.unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        let joins = slug.is_empty() || (slug.ends_with(char::is_alphabetic) && word.starts_with(char::is_numeric));
        slug += if joins { "" } else { "-" };
        slug += &word.to_ascii_lowercase();
    }
    slug.truncate(60);
    if slug.is_empty() { otherwise.into() } else { slug }
}
