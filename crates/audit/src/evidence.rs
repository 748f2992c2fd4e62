//! The checked certificates that an audit may rest on, and the folder in which new ones are kept.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use truthbound_check::{Certificate, Checked, Limit, Limits, Side};
use truthbound_claims::Enclosure;
use truthbound_store::{Observer, Ratio, Store, best_on, prepare_folder, to_json};

use crate::Error;

pub struct Evidence {
    /// Each with the length of its text, which stands for the cost of checking it.
    sized: Vec<(Checked, usize)>,
    pub limits: Limits,
    out: Option<PathBuf>,
    stores: HashMap<(PathBuf, Ratio), Store>,
}

impl Evidence {
    /// Evidence to which nothing is written.
    pub fn of(certificates: impl IntoIterator<Item = Checked>, limits: Limits) -> Self {
        let mut evidence = Self { sized: Vec::new(), limits, out: None, stores: HashMap::new() };
        certificates.into_iter().for_each(|checked| evidence.add(checked));
        evidence
    }

    /// Fails now, and not after a long search, if the folder cannot be written.
    pub fn written_to(out: Option<&Path>, limits: Limits) -> Result<Self, Error> {
        out.map(prepare_folder).transpose()?;
        Ok(Self { out: out.map(Path::to_path_buf), ..Self::of([], limits) })
    }

    pub fn out(&self) -> Option<&Path> {
        self.out.as_deref()
    }

    /// Takes in what the folder already holds, as a second reader's audit will.
    pub fn resume(&mut self, observer: &dyn Observer) {
        let mut failures = Vec::new();
        for outcome in Checked::at_paths(self.out.as_slice(), self.limits) {
            match outcome {
                Ok(checked) => self.add(checked),
                Err(verdict) => failures.push(verdict),
            }
        }
        // A folder without certificates has a verdict of its own.
        if let Some(first) = failures.iter().find(|verdict| Some(&*verdict.path) != self.out()) {
            observer.warn(&format!("warning: --certificates will refuse this folder: {first}"));
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Checked> + Clone {
        self.sized.iter().map(|(checked, _)| checked)
    }

    /// Those that bound the ratio, the cheapest to check first. The paths make that the same for every reader.
    pub fn bounding(&self, ratio: Ratio) -> Vec<&Checked> {
        let carries = |checked: &Checked| Ratio::of(checked).carries_to(ratio, checked.claim.side);
        let mut bounding = Vec::from_iter(self.sized.iter().filter(|(checked, _)| carries(checked)));
        bounding.sort_by_key(|(checked, size)| (*size, checked.path()));
        bounding.into_iter().map(|(checked, _)| checked).collect()
    }

    pub fn enclosure(&self, ratio: Ratio) -> Enclosure {
        let bound = |side| best_on(self.all(), ratio, side).map(|best| best.claim.bound.clone());
        Enclosure { lower: bound(Side::Lower), upper: bound(Side::Upper) }
    }

    /// No verdict may rest on the prover's word.
    pub fn check(&self, certificate: Certificate) -> Result<Checked, Error> {
        // Openers and methods are derived within the default limits, which only a folder must stay below.
        let at_least = if self.out.is_some() { 0 } else { Limit::Work.most() };
        let checked = Checked::new(certificate, Limits::with_max_work(self.limits.max_work.max(at_least)));
        Ok(checked.map_err(truthbound_store::Error::from)?)
    }

    /// Adds a certificate, and writes it to this subfolder unless its file holds a stronger one.
    /// Returns it with its new path, if it has one.
    pub fn keep(&mut self, subfolder: &str, new: &Checked, observer: &dyn Observer) -> Result<Checked, Error> {
        let Some(out) = &self.out else {
            self.add(new.clone());
            return Ok(new.clone());
        };
        let (folder, ratio) = (out.join(subfolder), Ratio::of(new));
        let store = match self.stores.entry((folder.clone(), ratio)) {
            Entry::Occupied(open) => open.into_mut(),
            Entry::Vacant(vacant) => vacant.insert(Store::open(&folder, ratio, self.limits)?),
        };
        // What the folder holds is the evidence, as it will be for a second reader.
        let held = store.keep(new, observer)?.or_else(|| store.best(new.claim.side).cloned()).unwrap_or(new.clone());
        self.add(held.clone());
        Ok(if *held == **new { held } else { new.clone() })
    }

    /// Adds a certificate, in place of what its file held.
    pub fn add(&mut self, new: Checked) {
        self.sized.retain(|(old, _)| old.path().is_none() || old.path() != new.path());
        let size = to_json(&new).len();
        self.sized.push((new, size));
    }
}

#[cfg(test)]
mod tests {
    use truthbound_check::{Exact, parse};

    use super::*;

    #[test]
    fn a_false_claim_is_no_evidence_even_without_a_folder() {
        let mut certificate = parse(include_bytes!("../../../examples/lu-yu.json")).unwrap();
        let evidence = Evidence::of([], Limits::default());
        assert!(evidence.check(certificate.clone()).is_ok());
        certificate.claim.bound = Exact::ratio(3, 2);
        assert!(evidence.check(certificate).is_err());
    }
}
