//! Finding the certificate files below a folder (SPEC.md, section 14).

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::Error;

/// A file to check, or a path with the reason why it cannot be.
pub(super) type Found = (PathBuf, Result<(), Error>);

pub(super) fn files_at(path: impl AsRef<Path>) -> Vec<Found> {
    let (path, mut found) = (path.as_ref(), Vec::new());
    match path.is_dir() {
        true => search(path, &mut BTreeSet::new(), &mut found),
        false => found.push((path.into(), Ok(()))),
    }
    if found.is_empty() {
        found.push((path.into(), Err(Error::Unreadable("no certificate (*.json) in this folder".into()))));
    }
    found
}

fn search(folder: &Path, visited: &mut BTreeSet<PathBuf>, found: &mut Vec<Found>) {
    let mut list = || -> io::Result<BTreeSet<PathBuf>> {
        // Links are followed, and may lead in a circle.
        let is_new = visited.insert(folder.canonicalize()?);
        if is_new { fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect() } else { Ok(BTreeSet::new()) }
    };
    let Ok(entries) = list().map_err(|error| found.push((folder.into(), Err(unreadable(error))))) else { return };
    for path in entries {
        let is_json = path.as_os_str().as_encoded_bytes().to_ascii_lowercase().ends_with(b".json");
        match path.metadata() {
            Ok(entry) if entry.is_dir() => search(&path, visited, found),
            // A link to nothing, such as an editor's lock.
            Err(error) if !is_json && matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => (),
            // What else cannot be looked at may be a folder of certificates.
            Err(error) => found.push((path, Err(unreadable(error)))),
            Ok(_) if !is_json => (),
            Ok(entry) if entry.is_file() && is_apple_double(&path) => (),
            Ok(entry) if entry.is_file() => found.push((path, Ok(()))),
            // Opening a pipe would wait for ever.
            Ok(_) => found.push((path, Err(Error::Unreadable("not a regular file".into())))),
        }
    }
}

/// Whether this is the companion in which macOS keeps another file's attributes.
fn is_apple_double(path: &Path) -> bool {
    let mut magic = [0; 4];
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
        && File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && magic == [0x00, 0x05, 0x16, 0x07]
}

pub(super) fn unreadable(error: io::Error) -> Error {
    Error::Unreadable(format!("cannot read: {error}"))
}
