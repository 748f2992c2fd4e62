//! Why an audit gives no report.

use std::io;
use std::path::PathBuf;

use truthbound_claims::Flaw;
use truthbound_input::{Classified, ErrorKind, options_named_in};

/// Why an audit gives no report. A claim that is refuted or stays open is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options do not go together.
    #[error("{0}")]
    Options(&'static str),
    /// A claim, or a file that it names, cannot be read.
    #[error(transparent)]
    Input(#[from] truthbound_input::Error),
    /// A stored certificate is not accepted, or the folder cannot be written.
    #[error(transparent)]
    Store(#[from] truthbound_store::Error),
    /// A search failed.
    #[cfg(feature = "search")]
    #[error(transparent)]
    Prover(#[from] truthbound_prove::Error),
    /// The stored proof that a figure is not reached does not prove that.
    #[error("{0:?}: the proof is wrong: {1}")]
    WrongObstacle(PathBuf, Flaw),
    /// The folder has a claims file that no audit wrote.
    #[error("{0:?} is in the way: it does not hold these claims; choose another --out")]
    InTheWay(PathBuf),
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Options(_) => ErrorKind::Argument,
            Self::InTheWay(_) => ErrorKind::File(io::ErrorKind::AlreadyExists),
            Self::WrongObstacle(_, Flaw::Size) => ErrorKind::PastLimit,
            Self::WrongObstacle(_, Flaw::LongNumber(_)) => ErrorKind::Malformed,
            Self::WrongObstacle(..) => ErrorKind::Rejected,
            _ => self.passed_on().map_or(ErrorKind::Internal, Classified::kind),
        }
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        match self {
            Self::Input(error) => Some(error),
            Self::Store(error) => Some(error),
            #[cfg(feature = "search")]
            Self::Prover(error) => Some(error),
            Self::Options(_) | Self::WrongObstacle(..) | Self::InTheWay(_) => None,
        }
    }

    fn options(&self) -> Vec<&str> {
        match self {
            Self::Options(why) => options_named_in(why),
            Self::InTheWay(_) => vec!["out"],
            _ => self.passed_on().map(Classified::options).unwrap_or_default(),
        }
    }
}
