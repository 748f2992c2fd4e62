//! Why certificates cannot be read or kept.

use std::io;
use std::path::PathBuf;

use truthbound_check::Verdict;
use truthbound_input::{Classified, ErrorKind};

/// Why certificates cannot be read or kept. Messages quote paths with `{:?}`, which escapes them.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Something else stands where the store's folder should be.
    #[error("cannot write to the folder {0:?}: it is not a folder")]
    NotAFolder(PathBuf),
    /// The store's folder cannot be made, listed or written to.
    #[error("cannot write to the folder {0:?}: {1}")]
    FolderUnwritable(PathBuf, io::ErrorKind),
    /// The file cannot be written.
    #[error("cannot write {0:?}: {1}")]
    Unwritable(PathBuf, io::Error),
    /// A file under one of the store's own names is not accepted by the checker.
    #[error("{0:?} is in the way: {1}")]
    InTheWay(PathBuf, truthbound_check::Error),
    /// A file under one of the store's own names proves something else.
    #[error("{path:?} is in the way: it proves {claim}, which its name does not say")]
    Misnamed {
        /// The file.
        path: PathBuf,
        /// What it proves.
        claim: String,
    },
    /// A certificate with this claim was offered to the store of another ratio.
    #[error("{0} is not a bound of the kind that this store keeps")]
    OtherRatio(String),
    /// The checker did not accept the certificate that was offered.
    #[error(transparent)]
    Unproved(#[from] truthbound_check::Error),
    /// The checker did not accept every path.
    #[error("{} of {checked} paths did not pass the checker", failed.len())]
    NotAllProved {
        /// The verdicts on those that it did not accept.
        failed: Vec<Verdict>,
        /// How many it was given or found.
        checked: usize,
    },
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NotAFolder(_) => ErrorKind::File(io::ErrorKind::NotADirectory),
            Self::FolderUnwritable(_, kind) => ErrorKind::File(*kind),
            Self::Unwritable(_, error) => ErrorKind::File(error.kind()),
            Self::Misnamed { .. } | Self::OtherRatio(_) => ErrorKind::File(io::ErrorKind::Other),
            Self::InTheWay(..) | Self::Unproved(_) | Self::NotAllProved { .. } => {
                self.passed_on().map_or(ErrorKind::Internal, Classified::kind)
            }
        }
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        match self {
            Self::InTheWay(_, error) | Self::Unproved(error) => Some(error),
            Self::NotAllProved { failed, .. } => {
                // As in `check`, a wrong proof outranks a bad file, and that outranks a limit.
                let errors = failed.iter().filter_map(|verdict| verdict.outcome.as_ref().err());
                Some(errors.min_by_key(|error| error.exit_status())?)
            }
            _ => None,
        }
    }

    fn verdicts(&self) -> &[Verdict] {
        if let Self::NotAllProved { failed, .. } = self { failed } else { &[] }
    }
}
