//! Why there is no table or picture.

use std::path::PathBuf;

use truthbound_input::{Classified, ErrorKind};

/// Why there is no table or picture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The lower bound in the first file is above the upper bound in the second.
    #[error("{0:?} and {1:?} contradict each other: the checker has a bug")]
    Contradiction(PathBuf, PathBuf),
    /// This kind of proof has no picture.
    #[error("there is no picture of the kind {0}")]
    NoPicture(&'static str),
    /// The drawing library failed.
    #[error("cannot draw the picture: {0}")]
    Drawing(String),
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Contradiction(..) => ErrorKind::Rejected,
            Self::NoPicture(_) | Self::Drawing(_) => ErrorKind::Internal,
        }
    }
}
