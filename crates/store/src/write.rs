//! Writing a file so that nothing is lost.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use crate::Error;

/// Replaces the file in one step: it is never seen, or left, half written.
///
/// An existing file keeps its permissions. Through a link, the file that it points to is replaced.
/// On Unix the folder is synced too, so that the new file outlasts a power cut. In a folder that other
/// runs may share, use [`write_in_turn`](crate::write_in_turn).
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    while !Staged::new(path, contents)?.put_in_place(())? {}
    Ok(())
}

/// Makes the folder if need be, and fails now, not after a long search, if it cannot be written.
pub fn prepare_folder(folder: &Path) -> Result<(), Error> {
    match fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)) {
        Ok(_) => Ok(()),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(Error::NotAFolder(folder.into())),
        Err(error) => Err(Error::FolderUnwritable(folder.into(), error.kind())),
    }
}

/// A file's next contents, on the disk beside it.
pub(crate) struct Staged<'a> {
    /// As the caller names it.
    path: &'a Path,
    /// Where its links lead.
    target: PathBuf,
    is_new: bool,
    file: NamedTempFile,
}

impl<'a> Staged<'a> {
    pub fn new(path: &'a Path, contents: &[u8]) -> Result<Self, Error> {
        let stage = || -> io::Result<Self> {
            let target = path.canonicalize().unwrap_or_else(|_| path.into());
            let existing = target.metadata().ok();
            if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
                return Err(io::Error::other("it is not a regular file"));
            }
            let is_new = target.symlink_metadata().is_err();
            // The whole error would name the temporary file, which means nothing to the user.
            let mut file = successor(folder_of(&target), existing.as_ref()).map_err(|error| error.kind())?;
            file.write_all(contents)?;
            sync(file.as_file())?;
            Ok(Self { path, target, is_new, file })
        };
        stage().map_err(|error| Error::Unwritable(path.into(), error))
    }

    pub fn folder(&self) -> &Path {
        folder_of(&self.target)
    }

    /// Throws the contents away.
    pub fn into_folder(self) -> PathBuf {
        self.folder().into()
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    /// Renames it, and then lets go of the lock. `false` if the name was free and has been taken since.
    pub fn put_in_place(self, lock: impl Sized) -> Result<bool, Error> {
        let Self { path, target, is_new, file } = self;
        let renamed = match if is_new { file.persist_noclobber(&target) } else { file.persist(&target) } {
            Err(taken) if is_new && taken.error.kind() == ErrorKind::AlreadyExists => return Ok(false),
            // Some file systems have no way to rename without replacing.
            Err(failed) if is_new => failed.file.persist(&target),
            renamed => renamed,
        };
        drop(lock);
        let synced = renamed.map_err(|failed| failed.error).and_then(|_| sync_folder(folder_of(&target)));
        synced.map(|()| true).map_err(|error| Error::Unwritable(path.into(), error))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file that the same people can read as the existing one, or as any new one.
#[cfg(unix)]
fn successor(folder: &Path, existing: Option<&Metadata>) -> io::Result<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let Some(existing) = existing else {
        // The default would be private to the user, whatever the umask.
        return Builder::new().permissions(PermissionsExt::from_mode(0o666)).tempfile_in(folder);
    };
    let file = Builder::new().tempfile_in(folder)?;
    // Only root may give a file away, and some file systems have no owners or modes to set.
    drop(fchown(&file, None, Some(existing.gid())));
    drop(fchown(&file, Some(existing.uid()), None));
    drop(file.as_file().set_permissions(existing.permissions()));
    Ok(file)
}

#[cfg(not(unix))]
fn successor(folder: &Path, _: Option<&Metadata>) -> io::Result<NamedTempFile> {
    Builder::new().tempfile_in(folder)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync(&folder)) {
        // Windows opens no folders.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        synced => synced,
    }
}

fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if cannot_sync(&error) { Ok(()) } else { Err(error) })
}

/// Whether the file system has no way to sync, as some network shares have none. A failure to write is another matter.
fn cannot_sync(error: &io::Error) -> bool {
    /// ENOTSUP on Apple's systems, for which the standard library has no kind.
    const NOT_SUPPORTED: i32 = 45;
    matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported)
        || error.raw_os_error() == Some(NOT_SUPPORTED)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_without_sync_is_borne_and_a_failed_write_is_not() {
        // EINVAL, ENOSYS, Apple's ENOTSUP and Linux's; then EIO and ENOSPC.
        let borne = [22, 38, 45, 95, 5, 28].map(|code| cannot_sync(&io::Error::from_raw_os_error(code)));
        assert_eq!(borne, [true, true, true, true, false, false]);
        let device = File::options().write(true).open("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync(&device).is_ok());
    }
}
