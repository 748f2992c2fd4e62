//! Where results, progress and files go.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use truthbound_check::report::ascii_json;
use truthbound_display::markup::Rendered;
use truthbound_store::{Observer, write_in_turn};

use crate::{failure::Failure, interrupt};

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

    pub fn print_rendered(self, rendered: Rendered) -> Result<(), Failure> {
        rendered.warning.inspect(|warning| self.warn(format_args!("warning: {warning}")));
        self.print(rendered.text)
    }

    /// Replaces the file that `--out` names, or for `-` writes to standard output.
    pub fn write_out(self, out: &Path, contents: &str) -> Result<(), Failure> {
        self.write_after_look(out, contents, || ())
    }

    /// The same, but `look` sees the very file that is replaced, whatever other runs do.
    pub fn write_after_look(self, out: &Path, contents: &str, mut look: impl FnMut()) -> Result<(), Failure> {
        match out.parent() {
            _ if is_stream(out) => self.stream(|out| out.write_all(contents.as_bytes())),
            Some(folder) if folder != "" && matches!(folder.try_exists(), Ok(false)) => {
                Err(Failure::usage(format!("cannot write {out:?}: there is no folder {folder:?}")))
            }
            _ => write_in_turn(out, contents.as_bytes(), &self, || {
                look();
                Ok(true)
            })
            .map(drop),
        }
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

impl Observer for Console {
    fn progress(&self, line: &str) {
        Console::progress(*self, line);
    }

    fn warn(&self, line: &str) {
        Console::warn(*self, line);
    }

    fn wants_to_stop(&self) -> bool {
        interrupt::has_come(self)
    }
}

/// `-` stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn require_one_stream(inputs: [&Path; 2]) -> Result<(), Failure> {
    match inputs.into_iter().all(is_stream) {
        true => Err(Failure::usage("standard input can be read only once, so only one of the two files can be -")),
        false => Ok(()),
    }
}

/// The file's name in a message.
pub fn destination(out: &Path) -> String {
    if is_stream(out) { "to standard output".into() } else { format!("{out:?}") }
}

/// The output must not replace the input that it was made from.
pub fn require_distinct(input: &Path, out: &Path) -> Result<(), Failure> {
    match (input.canonicalize(), out.canonicalize()) {
        (Ok(input), Ok(output)) if input == output && !is_stream(out) => {
            Err(Failure::usage(format!("--out {out:?} would replace the input")))
        }
        _ => Ok(()),
    }
}
