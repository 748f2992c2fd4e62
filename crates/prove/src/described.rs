//! The failure for a mechanism file that is sound, but cannot be certified.

use truthbound_input::mechanism_file::{self, Cause};

use crate::failure::{Failure, PAST_LIMIT, Status};

/// An error of a step that follows the reading of a mechanism.
pub trait HasCause: Status {
    fn cause(&self) -> Cause;
}

impl HasCause for truthbound_prove::Error {
    fn cause(&self) -> Cause {
        if let Self::Checker(error) = self { error.into() } else { Cause::FarThreshold }
    }
}

impl HasCause for truthbound_mechanism::Error {
    fn cause(&self) -> Cause {
        self.into()
    }
}

/// The error with a line and a column of the mechanism's text.
pub fn blame(text: &str, error: &impl HasCause) -> Failure {
    let cause = error.cause();
    let status = if cause == Cause::MisjudgedRatio { PAST_LIMIT } else { error.status() };
    Failure::new(status, mechanism_file::blame(text, cause, error))
}
