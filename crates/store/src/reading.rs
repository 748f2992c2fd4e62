//! Reading the certificates in files and folders, with messages for what git or a download has changed.

use std::fs;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use truthbound_check::{Checked, Error as CheckError, Limit, Limits, Verdict, check_arguments};
use truthbound_input::foreign::{named_in_certificate, why_unchecked};

use crate::{Error, Observer, lock::start_of};

/// Checks every certificate at or below the paths. One failure fails them all.
pub fn checked_at(paths: &[PathBuf], limits: Limits) -> Result<Vec<Checked>, Error> {
    let (mut checked, mut failed) = (Vec::new(), Vec::new());
    for outcome in Checked::at_paths(paths, limits) {
        match outcome {
            Ok(certificate) => checked.push(certificate),
            Err(verdict) => failed.push(explained(verdict, &[])),
        }
    }
    match failed.len() {
        0 => Ok(checked),
        count => Err(Error::NotAllProved { checked: checked.len() + count, failed }),
    }
}

/// The certificate in one file, or for `-` on standard input.
pub fn checked_in(path: &Path, limits: Limits) -> Result<Checked, CheckError> {
    if is_input(path) {
        let start = start_of_input();
        return Checked::from_reader(io::stdin(), path, limits).map_err(|error| named_in_certificate(error, &start));
    }
    Checked::from_file(path, limits).map_err(|error| named_in_file(error, path))
}

/// Hands the bytes of one file, or for `-` of standard input, to a function that checks them.
pub fn read_certificate<T>(path: &Path, check: impl FnOnce(&[u8]) -> Result<T, CheckError>) -> Result<T, CheckError> {
    let (mut bytes, most) = (Vec::new(), Limit::FileBytes.most() + 1);
    let read = match is_input(path) {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| CheckError::Unreadable(format!("cannot read: {error}")))?;
    check(&bytes).map_err(|error| named_in_certificate(error, &bytes))
}

/// The checker's verdict on each certificate at or below the paths, where `-` is standard input.
pub fn verdicts_at(paths: &[PathBuf], limits: Limits) -> Vec<Verdict> {
    let input = if paths.iter().any(|path| is_input(path)) { start_of_input() } else { Vec::new() };
    check_arguments(paths, limits).into_iter().map(|verdict| explained(verdict, &input)).collect()
}

/// Warns of each file below the folders that may hold a certificate, but is not checked because of its name.
pub fn warn_of_unchecked(paths: &[PathBuf], observer: &dyn Observer) {
    let entries = |folder: &PathBuf| fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found = Vec::from_iter(paths.iter().flat_map(entries));
    found.sort_by_key(fs::DirEntry::path);
    for entry in found {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && !name.starts_with('.') {
            warn_of_unchecked(&[path], observer);
        } else if let Some(why) = why_unchecked(&name) {
            observer.warn(&format!("warning: {path:?} was not checked{why}"));
        }
    }
}

fn is_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What standard input starts with. It stays there to be read.
fn start_of_input() -> Vec<u8> {
    io::stdin().lock().fill_buf().map(Vec::from).unwrap_or_default()
}

fn named_in_file(error: CheckError, path: &Path) -> CheckError {
    let bytes = matches!(error, CheckError::Malformed(_)).then(|| start_of(path)).flatten();
    named_in_certificate(error, &bytes.unwrap_or_default())
}

fn explained(mut verdict: Verdict, input: &[u8]) -> Verdict {
    verdict.outcome = verdict.outcome.map_err(|error| match is_input(&verdict.path) {
        true => named_in_certificate(error, input),
        false => named_in_file(error, &verdict.path),
    });
    verdict
}
