//! Why a search gives no certificate.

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
}

impl Error {
    pub(crate) fn overflow() -> Self {
        Self::Solver("floating point overflowed; a grid point may be too far from 1".into())
    }

    pub(crate) fn is_past_limit(&self) -> bool {
        matches!(self, Self::TooLarge(_) | Self::Checker(truthbound_check::Error::PastLimit { .. }))
    }

    /// The exit status that stands for this error.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Request(_) | Self::Solver(_) => 2,
            Self::TooLarge(_) => 3,
            Self::Checker(error) => error.exit_status(),
        }
    }
}
