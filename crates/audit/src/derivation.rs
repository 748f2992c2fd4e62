//! Whether a source's own method reaches its figure.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use truthbound_check::{Certificate, Checked, Side, Tasks};
use truthbound_claims::{Enclosure, Inequality, Slip, Verdict};
use truthbound_prove::{Reporter, Status};
use truthbound_store::{Observer, file_name, strongest, write_in_turn};

use crate::obstacle_file::{self, Verified};
use crate::{Error, Listed, Method, evidence::Evidence};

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
    /// Where below a folder of certificates its proofs are kept.
    folder: String,
    /// The same, with the method in its name.
    named_folder: String,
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
                folder: slug(listed.source.as_deref(), "method"),
                named_folder: String::new(),
            })
        };
        let all = Vec::from_iter(claims.iter().map(blank));
        let apart = |one: &Self| {
            let place = |of: &Self| (of.folder.clone(), of.tasks, of.printed.side);
            let is_alone = all.iter().flatten().all(|other| place(other) != place(one) || other.method == one.method);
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

    /// Whether the method is yet to be run to its end.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.stopped.as_ref().map_or(self.own.is_none(), Status::is_cut_short)
    }

    pub(crate) fn is_implied_by(&self, Certificate { claim, .. }: &Certificate) -> bool {
        self.printed.verdict_by(claim.side, &claim.bound) == Verdict::Holds
    }

    /// How the figure was rounded from the family's optimum, if only that is wrong with it.
    pub(crate) fn slip(&self) -> Option<Slip> {
        let (lower, upper) = (&self.obstacle.as_ref()?.obstacle.bound, &self.own.as_ref()?.claim.bound);
        self.printed.slip(&Enclosure { lower: Some(lower.clone()), upper: Some(upper.clone()) })
    }

    fn is_blocked_by(&self, Verified { obstacle, .. }: &Verified) -> bool {
        self.method == Method::CuttingPlanes { k: obstacle.k }
            && self.printed.verdict_by(Side::Lower, &obstacle.bound) == Verdict::Refuted
    }

    /// Adds its proofs to the evidence, and so to the folder of `--out`.
    pub(crate) fn keep(&mut self, evidence: &mut Evidence, observer: &dyn Observer) -> Result<(), Error> {
        let Some(own) = &self.own else { return Ok(()) };
        // In the method's own folder, a proof passes for all that the method gives.
        let folder = match self.stopped {
            Some(_) => &format!("{}-stopped", self.named_folder),
            None if self.is_stored && self.obstacle.is_none() && !self.is_at_home(own) => "",
            None => self.home_of(own),
        };
        let mut kept = evidence.keep(folder, own, observer)?;
        if folder == self.folder && kept.path().is_none() && evidence.out().is_some() {
            // Another method has left a stronger proof there.
            kept = evidence.keep(&self.named_folder, own, observer)?;
        }
        self.own = Some(kept);
        if let (Some(Verified { obstacle, path }), Some(out)) = (&mut self.obstacle, evidence.out()) {
            let (file, text) = (out.join(&self.folder).join(obstacle_file::NAME), obstacle_file::to_toml(obstacle));
            *path = write_in_turn(&file, text.as_bytes(), observer, || Ok::<_, Error>(true))?;
        }
        Ok(())
    }

    /// A proof that misses the figure must show whose it is, or lie in a folder whose name does.
    fn home_of(&self, own: &Certificate) -> &str {
        let is_plain = self.is_implied_by(own) || self.obstacle.is_some() || self.method.is_evident_in(&own.proof);
        if is_plain { &self.folder } else { &self.named_folder }
    }

    fn is_at_home(&self, stored: &Checked) -> bool {
        let file_in = |home| Path::new(home).join(file_name(self.tasks, self.printed.side));
        stored.path().is_some_and(|path| {
            [self.home_of(stored), &self.named_folder].map(file_in).iter().any(|file| path.ends_with(file))
        })
    }

    /// Of the proofs that the method could give: the one in the figure's own file, or else the strongest. A file's
    /// name alone never makes it count.
    ///
    /// One from elsewhere may come from a coarser grid, so it is no sign that the method misses the figure.
    fn own_proof(&self, stored: &Evidence) -> Option<Checked> {
        let side = self.printed.side;
        let fitting = stored.all().filter(|stored| {
            (stored.claim.tasks, stored.claim.side) == (self.tasks, side) && self.method.could_give(&stored.proof)
        });
        let at_home = strongest(side, fitting.clone().filter(|one| self.is_at_home(one)), |one| &one.claim.bound);
        let elsewhere = strongest(side, fitting, |one| &one.claim.bound);
        at_home.or(elsewhere.filter(|one| self.is_implied_by(one) || self.obstacle.is_some())).cloned()
    }
}

/// Runs each unfinished method once, from nothing and for as long as `turn` lasts, and adds its proofs to the evidence.
pub(crate) fn derive(
    all: &mut [Option<Derivation>],
    evidence: &mut Evidence,
    reporter: &Reporter,
    turn: &Reporter,
) -> Result<(), Error> {
    let mut all = Vec::from_iter(all.iter_mut().flatten().filter(|one| one.is_unfinished()));
    let same = |a: &Derivation, b: &Derivation| (a.tasks, &a.method) == (b.tasks, &b.method);
    let first_like = Vec::from_iter(all.iter().map(|one| all.iter().take_while(|other| !same(one, other)).count()));
    let derive_once = |(index, one): (usize, &&mut Derivation)| {
        if first_like[index] != index {
            return Ok(None);
        }
        let (certificate, status) = match crate::method::run(&one.method, one.tasks, turn) {
            Ok(found) => found,
            // The other claims are still worth a report.
            Err(error) => return Ok(Some((None, error.into_status()?))),
        };
        let ending = if status == Status::Solved { String::new() } else { format!(", {status}") };
        reporter.note(format_args!("proved {} ({}{ending})", certificate.claim, one.method));
        Ok(Some((Some(evidence.check(certificate)?), status)))
    };
    let derived = all.par_iter().enumerate().with_max_len(1).map(derive_once).collect::<Result<Vec<_>, Error>>()?;
    for (one, first) in all.iter_mut().zip(first_like) {
        let (own, status) = derived[first].clone().expect("the first of its like was derived");
        // A proof that was cut short of the figure says nothing of the method.
        one.own = own.filter(|own| !status.is_cut_short() || one.is_implied_by(own));
        one.stopped = (status != Status::Solved).then_some(status);
        if let (&Method::CuttingPlanes { k }, Some(false)) = (&one.method, one.reached()) {
            one.obstacle = obstacle_file::find(k, reporter)?.filter(|found| one.is_blocked_by(found));
        }
        one.keep(evidence, reporter)?;
    }
    Ok(())
}

/// Finds each method's proofs among checked certificates, and in the files beside them.
pub(crate) fn look_up(all: &mut [Option<Derivation>], stored: &Evidence) -> Result<(), Error> {
    let files =
        BTreeSet::from_iter(stored.all().filter_map(|one| Some(one.path()?.with_file_name(obstacle_file::NAME))));
    let obstacles = files.iter().filter(|file| file.is_file()).map(|file| obstacle_file::check(file));
    let obstacles = obstacles.collect::<Result<Vec<_>, _>>()?;
    for one in all.iter_mut().flatten() {
        one.obstacle = obstacles.iter().find(|found| one.is_blocked_by(found)).cloned();
        (one.own, one.is_stored) = (one.own_proof(stored), true);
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
