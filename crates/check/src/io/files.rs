//! Checking files (SPEC.md, section 13).

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::folders::{Found, files_at, unreadable};
use super::parallel::map_in_parallel;
use crate::{Certificate, Claim, Class, Error, Limit, Limits, parse, verify};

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

/// Reads, parses and verifies one file. `Ok` means that its claim is true.
pub fn check_file(path: &Path, limits: Limits) -> Result<Certificate, Error> {
    check_source(File::open(path).map_err(unreadable)?, path, limits)
}

fn check_source(source: impl Read, path: &Path, limits: Limits) -> Result<Certificate, Error> {
    let mut bytes = Vec::new();
    source.take(Limit::FileBytes.most() + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    let certificate = parse(&bytes)?;
    match verify(&certificate, Limits { brief: limits.notices, ..limits }) {
        Err(Error::PastLimit { limit: Limit::Work, most }) if most < limits.max_work => {
            drop(writeln!(io::stderr(), "note: checking {path:?} may take long: it has over {most} steps of work"));
            verify(&certificate, limits)?;
        }
        outcome => outcome?,
    }
    Ok(certificate)
}

/// Checks files, and every `.json` file below folders, in a fixed order.
///
/// Each path gives at least one verdict: a folder without certificates gives an error.
pub fn check_paths(paths: &[PathBuf], limits: Limits) -> Vec<Verdict> {
    verdicts(&Vec::from_iter(paths.iter().flat_map(|path| files_at(path))), |path| check_file(path, limits))
}

/// [`check_paths`] for a command line, where `-` is standard input.
pub fn check_arguments(paths: &[PathBuf], limits: Limits) -> Vec<Verdict> {
    let is_input = |path: &Path| path.as_os_str() == "-";
    let mut found = Vec::new();
    for (i, path) in paths.iter().enumerate() {
        match is_input(path) {
            false => found.extend(files_at(path)),
            true if paths[..i].iter().any(|earlier| is_input(earlier)) => {
                found.push((path.clone(), Err(Error::Unreadable("standard input can be read only once".into()))));
            }
            true => found.push((path.clone(), Ok(()))),
        }
    }
    verdicts(&found, |path| match is_input(path) {
        true => check_source(io::stdin(), path, limits),
        false => check_file(path, limits),
    })
}

fn verdicts(found: &Found, check: impl Fn(&Path) -> Result<Certificate, Error> + Sync) -> Vec<Verdict> {
    map_in_parallel(found.len(), |i| {
        let (path, readable) = found[i].clone();
        let outcome = readable.and_then(|()| check(&path));
        let class = outcome.as_ref().map(Certificate::class).unwrap_or_default();
        Verdict { path, class, outcome: outcome.map(|certificate| certificate.claim) }
    })
}
