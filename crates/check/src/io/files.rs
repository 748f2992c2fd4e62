//! Checking files (SPEC.md, section 14).

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::folders::{Found, files_at, unreadable};
use super::threads::{PATIENCE, map_in_parallel, noticing_delay};
use crate::{Certificate, Checked, Claim, Class, Error, Limit, Limits};

/// What the checker says of one path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The file, or the folder that could not be searched.
    pub path: PathBuf,
    /// The claim if it is proved.
    pub outcome: Result<Claim, Error>,
    /// The mechanisms of which a proved claim speaks.
    pub class: Class,
}

impl Verdict {
    /// The verdict on a file of this name, whose check had this outcome.
    pub fn of(path: &Path, outcome: Result<Checked, Error>) -> Self {
        let class = outcome.as_deref().map(Certificate::class).unwrap_or_default();
        Self { path: path.into(), class, outcome: outcome.map(|checked| checked.claim.clone()) }
    }
}

impl Checked {
    /// Reads, parses and verifies one file, whose [`path`](Self::path) it keeps.
    pub fn from_file(path: &Path, limits: Limits) -> Result<Self, Error> {
        Ok(Self::from_reader(File::open(path).map_err(unreadable)?, path, limits)?.kept_at(path.into()))
    }

    /// Reads, parses and verifies a stream. The name is only for a [notice](Limits::notices).
    pub fn from_reader(source: impl Read, name: &Path, limits: Limits) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        source.take(Limit::FileBytes.most() + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        let check = || Self::from_bytes(&bytes, limits);
        let notice = || drop(writeln!(io::stderr(), "note: still checking {name:?} after {PATIENCE:?}"));
        if limits.notices { noticing_delay(PATIENCE, notice, check) } else { check() }
    }

    /// [`check_paths`], but with each accepted certificate in place of its verdict.
    pub fn at_paths(paths: &[PathBuf], limits: Limits) -> Vec<Result<Self, Verdict>> {
        map_in_parallel(paths.iter().flat_map(files_at).collect(), |found| {
            check_found(found, limits).map_err(|error| Verdict::of(&found.0, Err(error)))
        })
    }
}

/// Reads, parses and verifies one file. `Ok` means that its claim is true.
pub fn check_file(path: &Path, limits: Limits) -> Result<Certificate, Error> {
    Checked::from_file(path, limits).map(Checked::into_certificate)
}

/// Checks files, and every `.json` file below folders, in a fixed order.
///
/// Each path gives at least one verdict: a folder without certificates gives an error.
pub fn check_paths(paths: &[PathBuf], limits: Limits) -> Vec<Verdict> {
    map_in_parallel(paths.iter().flat_map(files_at).collect(), |file| Verdict::of(&file.0, check_found(file, limits)))
}

/// [`check_paths`] for a command line, where `-` is standard input.
pub fn check_arguments(paths: &[PathBuf], limits: Limits) -> Vec<Verdict> {
    let is_input = |path: &PathBuf| path.as_os_str() == "-";
    let files = |(i, path): (usize, &PathBuf)| match (is_input(path), paths[..i].iter().any(is_input)) {
        (false, _) => files_at(path),
        (true, false) => vec![(path.clone(), Ok(()))],
        (true, true) => vec![(path.clone(), Err(Error::Unreadable("standard input can be read only once".into())))],
    };
    map_in_parallel(paths.iter().enumerate().flat_map(files).collect(), |found| match found {
        (path, Ok(())) if is_input(path) => Verdict::of(path, Checked::from_reader(io::stdin(), path, limits)),
        (path, _) => Verdict::of(path, check_found(found, limits)),
    })
}

fn check_found((path, readable): &Found, limits: Limits) -> Result<Checked, Error> {
    readable.clone().and_then(|()| Checked::from_file(path, limits))
}
