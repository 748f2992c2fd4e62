//! The locks that make up one run's turn in a folder.
//!
//! There are two. A lock on the folder itself is what earlier releases take, but it is local to one host on NFS, and
//! Windows has none. A lock on a regular file in the folder holds there too.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::thread;
use std::time::Duration;

use crate::Observer;

const LOCK_FILE: &str = ".truthbound.lock";
const BETWEEN_TRIES: Duration = Duration::from_millis(5);

/// The locks that could be had, until it is dropped. Where there are none, it is the right to go on without.
pub(crate) struct Turn {
    _locks: [Option<Lock>; 2],
}

struct Lock {
    file: File,
    /// The lock file, which goes with the lock.
    to_remove: Option<PathBuf>,
}

impl Drop for Lock {
    /// Closing the file is not enough: a process that was forked meanwhile would keep the lock for its life.
    fn drop(&mut self) {
        drop(self.to_remove.as_ref().map(fs::remove_file));
        drop(self.file.unlock());
    }
}

pub(crate) fn take_turn(folder: &Path, observer: &dyn Observer, gives_up: impl Fn() -> bool) -> Option<Turn> {
    static WARNING: Once = Once::new();
    loop {
        match try_turn(folder) {
            Ok(turn) => return Some(turn),
            Err(TryLockError::WouldBlock) if gives_up() => return None,
            Err(TryLockError::WouldBlock) => thread::sleep(BETWEEN_TRIES),
            Err(TryLockError::Error(error)) => {
                let risk = "runs that share it could replace each other's files";
                WARNING.call_once(|| observer.warn(&format!("warning: cannot lock {folder:?} ({error}), so {risk}")));
                return Some(Turn { _locks: [None, None] });
            }
        }
    }
}

/// An error unless at least one of the two locks can be had, and nobody holds the other.
fn try_turn(folder: &Path) -> Result<Turn, TryLockError> {
    let unless_held =
        |lock| if let Err(TryLockError::WouldBlock) = lock { Err(TryLockError::WouldBlock) } else { Ok(lock) };
    let on_folder = unless_held(lock(File::open(folder)))?;
    match (unless_held(lock_file(folder.join(LOCK_FILE)))?, on_folder) {
        (Err(error), Err(_)) => Err(error),
        (on_file, on_folder) => Ok(Turn { _locks: [on_file.ok(), on_folder.ok()] }),
    }
}

fn lock(file: io::Result<File>) -> Result<Lock, TryLockError> {
    let file = file.map_err(TryLockError::Error)?;
    file.try_lock().map(|()| Lock { file, to_remove: None })
}

/// NFS locks only a file that is open for writing.
fn open_for_writing(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// The holder removes the file before it lets go, so a lock counts only on the file that still has the name.
#[cfg(unix)]
fn lock_file(path: PathBuf) -> Result<Lock, TryLockError> {
    use std::os::unix::fs::MetadataExt;

    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return Err(TryLockError::Error(io::Error::other(format!("{LOCK_FILE} is not a regular file"))));
    }
    let file = open_for_writing(&path).map_err(TryLockError::Error)?;
    let mut held = lock(Ok(file)).inspect_err(|error| {
        // Where there are no locks, nobody holds the file.
        drop(matches!(error, TryLockError::Error(_)).then(|| fs::remove_file(&path)));
    })?;
    match [held.file.metadata(), path.metadata()].map(|found| found.map(|found| found.ino())) {
        [Ok(locked), Ok(named)] if locked == named => held.to_remove = Some(path),
        _ => return Err(TryLockError::WouldBlock),
    }
    Ok(held)
}

/// Here nothing tells a removed file from its successor, so the file stays.
#[cfg(not(unix))]
fn lock_file(path: PathBuf) -> Result<Lock, TryLockError> {
    lock(open_for_writing(&path))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_turn_ends_even_if_a_copy_of_its_locks_lives_on() {
        let folder = tempfile::tempdir().unwrap();
        let turn = try_turn(folder.path()).unwrap();
        // A duplicate shares the lock, as the copy in a forked process does.
        let copies = Vec::from_iter(turn._locks.iter().flatten().map(|lock| lock.file.try_clone().unwrap()));
        assert!(copies.len() == 2 && matches!(try_turn(folder.path()), Err(TryLockError::WouldBlock)));
        drop(turn);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        assert!(try_turn(folder.path()).is_ok());
    }

    #[test]
    fn either_lock_alone_keeps_another_run_waiting() {
        let folder = tempfile::tempdir().unwrap();
        // A run of an earlier release holds only the first. One on another host shows only the second.
        for open in [|folder: &Path| File::open(folder), |folder: &Path| open_for_writing(&folder.join(LOCK_FILE))] {
            let held = lock(open(folder.path())).unwrap();
            assert!(matches!(try_turn(folder.path()), Err(TryLockError::WouldBlock)));
            drop(held);
            assert!(try_turn(folder.path()).is_ok());
        }
    }
}
