//! The one way in which runs that share a folder take turns.
//!
//! A writer decides and prepares without the lock, which may take seconds. It holds the lock only to see
//! that the file is still the one that it decided on, and to rename. So the window is short even where
//! there are no locks.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use truthbound_check::Limit;

use crate::{Error, Observer, turn::take_turn, write::Staged};

/// Far longer than any writer holds the lock. Someone who holds it longer may hold it for ever.
const PATIENCE: Duration = Duration::from_millis(250);

/// Writes a file atomically, under the lock of its folder, if `is_wanted` agrees. Returns where it is.
///
/// `is_wanted` may read the file, and is asked again if another run changes it. While the lock is held
/// by another, the contents are kept beside the file, as `NAME-spare-1.json` or the like. They stay there
/// if the observer wants to stop first.
pub fn write_in_turn<E: From<Error>>(
    path: &Path,
    contents: &[u8],
    observer: &dyn Observer,
    mut is_wanted: impl FnMut() -> Result<bool, E>,
) -> Result<Option<PathBuf>, E> {
    let mut spare = None;
    let written = loop {
        let decided_on = start_of(path);
        if !is_wanted()? {
            break None;
        }
        let staged = Staged::new(path, contents)?;
        let started = Instant::now();
        let Some(turn) = take_turn(staged.folder(), observer, || started.elapsed() > PATIENCE) else {
            // A run that is killed while it waits leaves the spare, and no hidden file.
            let folder = staged.into_folder();
            let kept = spare.take().map_or_else(|| write_spare(path, contents), Ok)?;
            observer.warn(&format!("waiting for another program to unlock {folder:?}; {kept:?} holds the result"));
            if take_turn(&folder, observer, || observer.wants_to_stop()).is_none() {
                observer.warn(&format!("warning: stopped waiting, so {path:?} is as it was and {kept:?} stays"));
                return Ok(Some(kept));
            }
            spare = Some(kept);
            continue;
        };
        if start_of(path) == decided_on && staged.put_in_place(turn)? {
            break Some(path.into());
        }
    };
    // One that cannot be removed does no harm.
    drop(spare.map(fs::remove_file));
    Ok(written)
}

/// As much of a file as any decision can rest on. Reading a pipe would wait for ever.
pub(crate) fn start_of(path: &Path) -> Option<Vec<u8>> {
    let (file, mut bytes) = (path.is_file().then(|| File::open(path).ok())??, Vec::new());
    file.take(Limit::FileBytes.most() + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// A new name replaces nothing, so it needs no lock.
fn write_spare(path: &Path, contents: &[u8]) -> Result<PathBuf, Error> {
    let mut number = 0;
    loop {
        number += 1;
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-spare-{number}"));
        let spare = path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default());
        if spare.symlink_metadata().is_err() {
            let staged = Staged::new(&spare, contents)?;
            if staged.is_new() && staged.put_in_place(())? {
                return Ok(spare);
            }
        }
    }
}
