//! Where results, progress and files go.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use truthbound_check::report::ascii_json;

use crate::failure::Failure;

/// Standard output for results, standard error for the rest.
#[derive(Clone, Copy)]
pub struct Console {
    pub quiet: bool,
}

impl Console {
    /// Writes a result. A reader that closes the pipe early is no failure.
    pub fn stream(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let mut out = BufWriter::new(io::stdout().lock());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::usage(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        }
    }

    /// Prints a result and a newline.
    pub fn print(self, result: impl Display) -> Result<(), Failure> {
        self.stream(|out| writeln!(out, "{result}"))
    }

    pub fn print_json(self, result: &serde_json::Value) -> Result<(), Failure> {
        self.print(ascii_json(result))
    }

    pub fn progress(self, line: impl Display) {
        if !self.quiet {
            self.warn(line);
        }
    }

    /// Shown even with `--quiet`.
    pub fn warn(self, line: impl Display) {
        // There is nowhere left to report a failure of standard error.
        drop(writeln!(io::stderr(), "{line}"));
    }
}

/// Replaces the file in one step: it is never seen, or left, half written.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        // Through a link, the file that it points to is replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        // The default would be private to the user, whatever the umask.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder.unwrap_or(Path::new("."))).map_err(|error| error.kind())?;
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|failed| failed.error)
    };
    write().map_err(|error| Failure::usage(format!("cannot write {path:?}: {error}")))
}

/// The output must not replace the input that it was made from.
pub fn require_distinct(input: &Path, out: &Path) -> Result<(), Failure> {
    match (input.canonicalize(), out.canonicalize()) {
        (Ok(input), Ok(output)) if input == output => {
            Err(Failure::usage(format!("--out {out:?} would replace the input")))
        }
        _ => Ok(()),
    }
}
