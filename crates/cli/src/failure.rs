//! Why a command stops, with its exit status.

use std::fmt::Display;
use std::path::Path;

/// A command's exit status, or the failure that ends it early.
pub type Outcome = Result<u8, Failure>;

/// A message for standard error. Paths and text from files are quoted with `{:?}`, which escapes them.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub fn new(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    /// Bad usage, or a file that is unreadable, unwritable or malformed.
    pub fn usage(message: impl Display) -> Self {
        Self::new(2, message)
    }

    /// Past a stated limit.
    pub fn limit(message: impl Display) -> Self {
        Self::new(3, message)
    }

    /// The checker did not accept the file.
    pub fn unproved(path: &Path, error: &truthbound_check::Error) -> Self {
        Self::new(error.exit_status(), format!("{path:?}: {error}"))
    }

    pub fn status(&self) -> u8 {
        self.status
    }
}

impl From<truthbound_prove::Error> for Failure {
    fn from(error: truthbound_prove::Error) -> Self {
        Self::new(error.exit_status(), error)
    }
}
