//! What each library says of its own errors, so that no front end has to sort them.

use std::fmt::Display;
use std::io;

use truthbound_check::{Error as CheckError, Limit, Rejection, Verdict};
use truthbound_mechanism::Error as MechanismError;

use crate::Error;

/// The kind of an error. It decides the exit status of a command, and the class of an exception in Python.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A proof is wrong.
    Rejected,
    /// A file is not what it should be, or could be read in more than one way.
    Malformed,
    /// What was asked for makes no sense.
    Argument,
    /// A file cannot be read or written.
    File(io::ErrorKind),
    /// A stated limit was passed.
    PastLimit,
    /// A solver or another library failed.
    Internal,
}

impl ErrorKind {
    /// The exit status that stands for it.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Rejected => 1,
            Self::Malformed | Self::Argument | Self::File(_) | Self::Internal => 2,
            Self::PastLimit => 3,
        }
    }
}

/// An error that tells its kind, and what it concerns.
pub trait Classified: Display {
    /// Its kind.
    fn kind(&self) -> ErrorKind;

    /// The error that it only passes on, perhaps with a file's name before it. The other methods ask that one.
    fn passed_on(&self) -> Option<&dyn Classified> {
        None
    }

    /// The options that it concerns, such as `max-work`. Its message has each with two dashes before it.
    fn options(&self) -> Vec<&str> {
        self.passed_on().map(Classified::options).unwrap_or_default()
    }

    /// The condition that failed, if a certificate was rejected.
    fn rejection(&self) -> Option<&Rejection> {
        self.passed_on()?.rejection()
    }

    /// The checker's verdicts on the files that it did not accept, if it was given several.
    fn verdicts(&self) -> &[Verdict] {
        self.passed_on().map(Classified::verdicts).unwrap_or_default()
    }
}

/// The options in a library's own words. Users' text stands in quotes, and has none.
pub fn options_named_in(message: &str) -> Vec<&str> {
    let words = message.split('"').step_by(2).flat_map(|unquoted| unquoted.split([' ', ',', ';']));
    words.filter_map(|word| word.strip_prefix("--")).collect()
}

impl Classified for CheckError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Rejected(_) => ErrorKind::Rejected,
            Self::Unreadable(_) => ErrorKind::File(io::ErrorKind::Other),
            Self::PastLimit { .. } => ErrorKind::PastLimit,
            _ => ErrorKind::Malformed,
        }
    }

    fn options(&self) -> Vec<&str> {
        let can_be_raised = matches!(self, Self::PastLimit { limit: Limit::Work | Limit::Subdivisions, .. });
        can_be_raised.then_some("max-work").into_iter().collect()
    }

    fn rejection(&self) -> Option<&Rejection> {
        if let Self::Rejected(why) = self { Some(why) } else { None }
    }
}

impl Classified for MechanismError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Unproved(error) => error.kind(),
            Self::PastEvaluationLimit(_) | Self::PastDenominatorLimit => ErrorKind::PastLimit,
            _ => ErrorKind::Argument,
        }
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        if let Self::Unproved(error) = self { Some(error) } else { None }
    }
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Unreadable(_) => ErrorKind::File(io::ErrorKind::Other),
            Self::Malformed(_) => ErrorKind::Malformed,
            Self::PastLimit(_) => ErrorKind::PastLimit,
        }
    }
}
