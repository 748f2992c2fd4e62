//! Why a command stops, with its exit status.

use std::fmt::Display;
use std::path::Path;

use truthbound_input::Classified;

/// A proof is wrong, or a claim is refuted.
pub const WRONG: u8 = 1;
/// Bad usage, or a file that is unreadable, unwritable or malformed.
pub const USAGE: u8 = 2;
/// Past a stated limit.
pub const PAST_LIMIT: u8 = 3;

/// A command's exit status, or the failure that ends it early.
pub type Exit = Result<u8, Failure>;

/// A message for standard error. Paths and text from files are quoted with `{:?}`, which escapes them.
#[derive(Debug, thiserror::Error)]
#[error("{details}error: {message}")]
pub struct Failure {
    status: u8,
    message: String,
    /// Whole lines that come before it.
    details: String,
}

impl Failure {
    pub fn new(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string(), details: String::new() }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(USAGE, message)
    }

    /// A library refused what is in this file.
    pub fn in_file(path: &Path, error: &impl Classified) -> Self {
        Self::new(error.kind().exit_status(), format!("{path:?}: {error}"))
    }

    pub fn status(&self) -> u8 {
        self.status
    }

    pub fn with_advice(self, advice: &str) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }
}

impl<E: Classified> From<E> for Failure {
    fn from(error: E) -> Self {
        let details = error.verdicts().iter().map(|verdict| format!("{verdict}\n")).collect();
        Self { details, ..Self::new(error.kind().exit_status(), error) }
    }
}
