//! How a search ended.

use truthbound_check::{Certificate, Checked};
pub use truthbound_claims::Status;

/// The best that a search found, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The best that was found.
    pub best: T,
    /// How the search ended.
    pub status: Status,
}

impl<T> Outcome<T> {
    /// The same ending, with something made from what was found.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome { best: change(self.best), status: self.status }
    }
}

impl Outcome<Checked> {
    /// For the released calls, which give a certificate without the proof that it was checked.
    pub(crate) fn unmarked(self) -> Outcome<Certificate> {
        self.map(|checked| (*checked).clone())
    }
}
