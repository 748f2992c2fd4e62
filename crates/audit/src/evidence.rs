//! The checked certificates that an audit may rest on, and the folder in which new ones are kept.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use truthbound_check::{Certificate, Limit, Limits, Side, check_paths, parse, verify};
use truthbound_claims::Enclosure;
use truthbound_store::{Ratio, Store, Stored, file_name, is_stronger, to_json};

use crate::{failure::Failure, output::Console};

/// A certificate that the checker has accepted.
#[derive(Clone)]
pub struct Kept {
    pub certificate: Arc<Certificate>,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// The length of its text, which stands for the cost of checking it.
    pub size: usize,
}

impl Kept {
    pub fn new(certificate: Certificate, path: Option<PathBuf>) -> Self {
        Self { size: to_json(&certificate).len(), certificate: certificate.into(), path }
    }

    /// The certificate behind a checked statement.
    pub fn reread(path: PathBuf, statement: &str) -> Result<Self, Failure> {
        let read = fs::read(&path).ok().and_then(|bytes| parse(&bytes).ok());
        match read.filter(|read| read.class().statement(&read.claim) == statement) {
            Some(certificate) => Ok(Self::new(certificate, Some(path))),
            None => Err(Failure::usage(format!("{path:?} changed while it was checked"))),
        }
    }

    /// Whether it bounds this ratio too, by U_n <= R_n <= R_(n+1).
    pub fn bounds(&self, ratio: Ratio) -> bool {
        Ratio::of(&self.certificate).carries_to(ratio, self.certificate.claim.side)
    }
}

pub struct Evidence {
    pub kept: Vec<Kept>,
    pub limits: Limits,
    out: Option<PathBuf>,
    stores: HashMap<(PathBuf, Ratio), Store>,
}

impl Evidence {
    /// Evidence to which nothing is written.
    pub fn new(kept: Vec<Kept>, limits: Limits) -> Self {
        Self { kept, limits, out: None, stores: HashMap::new() }
    }

    /// Fails now, and not after a long search, if the folder cannot be written.
    pub fn written_to(out: Option<&Path>, limits: Limits) -> Result<Self, Failure> {
        if let Some(out) = out {
            let made = fs::create_dir_all(out).and_then(|()| tempfile::tempfile_in(out));
            made.map_err(|error| truthbound_store::Error::FolderUnwritable(out.into(), error.kind()))?;
        }
        Ok(Self { out: out.map(Path::to_path_buf), ..Self::new(Vec::new(), limits) })
    }

    pub fn out(&self) -> Option<&Path> {
        self.out.as_deref()
    }

    /// Takes in what the folder already holds, as a second reader's audit will.
    pub fn resume(&mut self, console: Console) -> Result<(), Failure> {
        let mut verdicts = check_paths(self.out.as_slice(), self.limits);
        // A folder without certificates has a verdict of its own.
        verdicts.retain(|verdict| Some(&verdict.path) != self.out.as_ref());
        if let Some(first) = verdicts.iter().find(|verdict| verdict.outcome.is_err()) {
            console.warn(format_args!("warning: --certificates will refuse this folder: {first}"));
        }
        for verdict in verdicts {
            if let Ok(claim) = &verdict.outcome {
                self.kept.push(Kept::reread(verdict.path, &verdict.class.statement(claim))?);
            }
        }
        Ok(())
    }

    /// The certificate with the tightest bound on the ratio from that side.
    pub fn strongest(&self, ratio: Ratio, side: Side) -> Option<&Kept> {
        let bounding = self.kept.iter().filter(|kept| kept.certificate.claim.side == side && kept.bounds(ratio));
        bounding.reduce(
            |best, next| if is_stronger(&next.certificate.claim, &best.certificate.claim) { next } else { best },
        )
    }

    pub fn enclosure(&self, ratio: Ratio) -> Enclosure {
        let bound = |side| self.strongest(ratio, side).map(|kept| kept.certificate.claim.bound.clone());
        Enclosure { lower: bound(Side::Lower), upper: bound(Side::Upper) }
    }

    /// Checks and adds a certificate, and writes it to this subfolder unless its file holds a stronger one.
    pub fn keep(&mut self, subfolder: &str, certificate: &Certificate) -> Result<Kept, Failure> {
        let (ratio, side) = (Ratio::of(certificate), certificate.claim.side);
        let (mut path, mut stronger) = (None, None);
        if let Some(out) = &self.out {
            let folder = out.join(subfolder);
            let store = match self.stores.entry((folder.clone(), ratio)) {
                Entry::Occupied(open) => open.into_mut(),
                Entry::Vacant(new) => new.insert(Store::open(&folder, ratio, self.limits)?),
            };
            let (written, own) = (store.offer(certificate)?, folder.join(file_name(ratio, side)));
            if let Some(Stored { certificate, path }) = store.strongest(side).filter(|_| !written) {
                stronger = Some(Kept::new(certificate.clone(), Some(path.clone())));
            }
            path = written.then_some(own);
        }
        // A store checks only what it writes, and no verdict may rest on the prover's word.
        if path.is_none() {
            // Openers and methods are derived within the default limits, however low --max-work is.
            let limits = Limits::with_max_work(self.limits.max_work.max(Limit::Work.most()));
            verify(certificate, limits).map_err(truthbound_store::Error::from)?;
        }
        // What the folder holds is the evidence, as it will be for a second reader.
        let new = Kept::new(certificate.clone(), path);
        let added = self.add(stronger.unwrap_or_else(|| new.clone()));
        Ok(if added.certificate == new.certificate { added } else { new })
    }

    /// Adds a certificate, in place of what its file held.
    pub fn add(&mut self, new: Kept) -> Kept {
        self.kept.retain(|old| old.path.is_none() || old.path != new.path);
        self.kept.push(new.clone());
        new
    }
}

#[cfg(test)]
mod tests {
    use truthbound_check::{Exact, Tasks};

    use super::*;

    #[test]
    fn a_false_claim_is_no_evidence_even_without_a_folder() {
        let mut certificate = parse(include_bytes!("../../../../examples/lu-yu.json")).unwrap();
        let (mut evidence, proved) = (Evidence::new(Vec::new(), Limits::default()), certificate.claim.bound.clone());
        assert!(evidence.keep("", &certificate).is_ok());
        certificate.claim.bound = Exact::ratio(3, 2);
        assert!(evidence.keep("", &certificate).is_err());
        assert_eq!(evidence.enclosure(Tasks::Count(2).into()).upper, Some(proved));
    }
}
