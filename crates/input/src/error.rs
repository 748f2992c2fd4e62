//! Why an input is refused.

use std::fmt::Display;
use std::path::Path;

/// Why an input is refused. The message is safe to print: what it quotes is escaped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be opened or read, or is not text.
    #[error("{0}")]
    Unreadable(String),
    /// The text is malformed, or could be read in more than one way.
    #[error("{0}")]
    Malformed(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    PastLimit(String),
}

impl Error {
    /// The same error, with the file's name before its message.
    #[must_use]
    pub fn in_file(self, path: &Path) -> Self {
        self.at(format_args!("{path:?}"))
    }

    /// The same error, with a place such as `line 3` before its message.
    #[must_use]
    pub fn at(self, place: impl Display) -> Self {
        self.reworded(|message| format!("{place}: {message}"))
    }

    pub(crate) fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Unreadable(message) => Self::Unreadable(reword(message)),
            Self::Malformed(message) => Self::Malformed(reword(message)),
            Self::PastLimit(message) => Self::PastLimit(reword(message)),
        }
    }
}
