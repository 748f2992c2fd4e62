//! The folder of `--out`, which keeps all that a second reader needs to repeat an audit.

mod claims;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use truthbound_check::{Checked, Limits, verify};
use truthbound_claims::Ratio;
use truthbound_store::{Observer, Store, prepare_folder, write_in_turn};

use crate::{Derivation, Error, Verified, companion::on_disk, evidence::Evidence, method_file, obstacle_file};

/// The evidence of an audit, and the folder in which it is kept, if there is one.
pub struct Keeper<'a> {
    pub evidence: Evidence,
    pub limits: Limits,
    out: Option<&'a Path>,
    observer: &'a dyn Observer,
    stores: HashMap<(PathBuf, Ratio), Store>,
}

impl<'a> Keeper<'a> {
    /// Fails now, and not after a long search, if the folder cannot be written.
    pub fn new(out: Option<&'a Path>, limits: Limits, observer: &'a dyn Observer) -> Result<Self, Error> {
        out.map(prepare_folder).transpose()?;
        Ok(Self { evidence: Evidence::default(), limits, out, observer, stores: HashMap::new() })
    }

    /// Takes in what the folder already holds, as a second reader's audit will.
    fn resume(&mut self, out: &Path) {
        let mut failures = Vec::new();
        for outcome in Checked::at_paths(&[out.into()], self.limits) {
            match outcome {
                Ok(checked) => self.evidence.add(checked),
                Err(verdict) => failures.push(verdict),
            }
        }
        // A folder without certificates has a verdict of its own.
        if let Some(first) = failures.iter().find(|verdict| verdict.path != out) {
            self.observer.warn(&format!("warning: --certificates will refuse this folder: {first}"));
        }
    }

    /// Adds a certificate, and writes it to this subfolder unless its file holds a stronger one.
    /// Returns it with its new path, if it has one.
    pub fn keep(&mut self, subfolder: &str, new: &Checked) -> Result<Checked, Error> {
        let Some(out) = self.out else {
            self.evidence.add(new.clone());
            return Ok(new.clone());
        };
        // Methods and first bounds are derived within the default limits, and a folder must stay below the user's.
        if self.limits.max_work < Limits::default().max_work {
            verify(new, self.limits).map_err(truthbound_store::Error::from)?;
        }
        let (folder, ratio) = (out.join(subfolder), Ratio::of(new));
        let store = match self.stores.entry((folder.clone(), ratio)) {
            Entry::Occupied(open) => open.into_mut(),
            Entry::Vacant(vacant) => vacant.insert(Store::open(&folder, ratio, self.limits)?),
        };
        // What the folder holds is the evidence, as it will be for a second reader.
        let written = store.keep(new, self.observer)?;
        let held = written.or_else(|| store.best(new.claim.side).cloned()).unwrap_or(new.clone());
        self.evidence.add(held.clone());
        Ok(if *held == **new { held } else { new.clone() })
    }

    /// Adds the proofs of a method, and records beside them that they are all that it gives.
    pub fn keep_derivation(&mut self, derivation: &mut Derivation) -> Result<(), Error> {
        let Some(own) = &derivation.own else { return Ok(()) };
        let mut kept = self.keep(&derivation.subfolder_for(own), own)?;
        let Some(out) = self.out else { return Ok(()) };
        if derivation.subfolder_for(own) == derivation.folder && kept.path().is_none() {
            // Another method has left a stronger proof there.
            kept = self.keep(&derivation.named_folder, own)?;
        }
        let write =
            |file: &Path, text: String| write_in_turn(file, text.as_bytes(), self.observer, || Ok::<_, Error>(true));
        if let Some(file) = method_file::beside(&kept).filter(|_| derivation.is_whole()) {
            write(&file, method_file::with_method(&file, &kept, &derivation.method, &on_disk)?)?;
        }
        if let Some(Verified { obstacle, path }) = &mut derivation.obstacle {
            *path = write(&out.join(&derivation.folder).join(obstacle_file::NAME), obstacle_file::to_toml(obstacle))?;
        }
        derivation.own = Some(kept);
        Ok(())
    }
}
