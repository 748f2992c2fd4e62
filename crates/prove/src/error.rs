//! Why a search gives no certificate.

use truthbound_input::{Classified, ErrorKind, options_named_in};
use truthbound_mechanism::certify;

use crate::Status;

/// Why a search gives no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for makes no sense.
    #[error("{0}")]
    Request(String),
    /// What was asked for is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The floating-point search broke down.
    #[error("the solver failed: {0}")]
    Solver(String),
    /// The checker did not accept the proof.
    #[error(transparent)]
    Checker(#[from] truthbound_check::Error),
    /// The monitor ended the work before it had anything to show.
    #[error("{0}")]
    Stopped(Status),
}

impl Error {
    pub(crate) fn overflow() -> Self {
        Self::Solver("floating point overflowed".into())
    }

    pub(crate) fn is_past_limit(&self) -> bool {
        matches!(self, Self::TooLarge(_) | Self::Checker(truthbound_check::Error::PastLimit { .. }))
    }

    /// How a search ends on this error, where other results are worth keeping. A rejected proof stays an error: it is
    /// a bug.
    pub fn into_status(self) -> Result<Status, Self> {
        match self {
            Self::Stopped(status) => Ok(status),
            Self::TooLarge(which) => Ok(Status::PastLimit(which)),
            Self::Solver(why) => Ok(Status::Stalled(why)),
            error if error.is_past_limit() => Ok(Status::PastLimit(error.to_string())),
            error => Err(error),
        }
    }

    /// The exit status that the command line gave this error in the first release.
    #[doc(hidden)]
    pub fn exit_status(&self) -> u8 {
        self.kind().exit_status()
    }
}

impl From<certify::Error> for Error {
    fn from(error: certify::Error) -> Self {
        match error {
            certify::Error::Checker(error) => error.into(),
            certify::Error::Stopped => Self::Stopped(Status::Interrupted),
            other => Self::TooLarge(other.to_string()),
        }
    }
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Request(_) => ErrorKind::Argument,
            Self::TooLarge(_) | Self::Stopped(_) => ErrorKind::PastLimit,
            Self::Solver(_) => ErrorKind::Internal,
            Self::Checker(error) => error.kind(),
        }
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        if let Self::Checker(error) = self { Some(error) } else { None }
    }

    fn options(&self) -> Vec<&str> {
        match self {
            Self::Request(why) | Self::TooLarge(why) => options_named_in(why),
            Self::Checker(error) => error.options(),
            Self::Solver(_) | Self::Stopped(_) => Vec::new(),
        }
    }
}
