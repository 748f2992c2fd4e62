//! Why an audit gives no report.

use std::path::PathBuf;

use truthbound_claims::Flaw;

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
    #[error(transparent)]
    Prover(#[from] truthbound_prove::Error),
    /// The stored proof that a figure is not reached does not prove that.
    #[error("{0:?}: the proof is wrong: {1}")]
    WrongObstacle(PathBuf, Flaw),
    /// The folder has a claims file that no audit wrote.
    #[error("{0:?} is in the way: it does not hold these claims; choose another --out")]
    InTheWay(PathBuf),
}
