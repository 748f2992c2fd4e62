//! The exception that stands for each of the libraries' errors.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::Path;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use truthbound_check::{Error as CheckError, Rejection};
use truthbound_claims::Flaw;

use crate::values::fraction;

/// An exception that is yet to be raised. Each has its message.
pub enum Failure {
    /// With the condition, unless the proof is no certificate.
    Rejected(String, Option<Box<Rejection>>),
    Malformed(String),
    PastLimit(String),
    Argument(String),
    /// The kind picks the class, such as `FileNotFoundError`.
    File(String, ErrorKind),
    Other(String),
}

/// The libraries name options as the command line does.
const FLAGS: &str =
    "binding-grid certificates class components family gap grid lattice max-work out side solver time-limit";

fn with_keywords(message: &str) -> String {
    let keyword = |flag: &str| if flag == "class" { "class_".into() } else { flag.replace('-', "_") };
    let word = |word: &str| match word.strip_prefix("--") {
        Some(flag) if FLAGS.split(' ').any(|known| known == flag.trim_end_matches([',', ';'])) => keyword(flag),
        _ => word.into(),
    };
    Vec::from_iter(message.split(' ').map(word)).join(" ")
}

impl Failure {
    /// The same, with the name of what it is about before its message.
    pub fn about(mut self, what: impl Display) -> Self {
        let (Self::Rejected(message, _)
        | Self::Malformed(message)
        | Self::PastLimit(message)
        | Self::Argument(message)
        | Self::File(message, _)
        | Self::Other(message)) = &mut self;
        *message = format!("{what}: {message}");
        self
    }

    pub fn in_file(self, path: Option<&Path>) -> Self {
        path.into_iter().fold(self, |failure, path| failure.about(format_args!("{path:?}")))
    }

    /// Text that is malformed as a file would be, but was given as this argument.
    pub fn in_argument(self, name: impl Display) -> Self {
        if let Self::Malformed(message) = self { Self::Argument(message) } else { self }.about(name)
    }

    pub fn raise(self, py: Python) -> PyErr {
        let ours = |class: &str| py.import("truthbound._errors")?.getattr(class);
        let exception = || match self {
            Self::Rejected(message, Some(why)) => {
                let derived = why.derived.as_ref().map(|derived| fraction(py, derived)).transpose()?;
                ours("Rejected")?.call1((message, format!("{:?}", why.condition), why.place, why.claimed, derived))
            }
            Self::Rejected(message, None) => ours("Rejected")?.call1((message,)),
            Self::Malformed(message) => ours("Malformed")?.call1((message,)),
            Self::PastLimit(message) => ours("PastLimit")?.call1((with_keywords(&message),)),
            Self::Argument(message) => Err(PyValueError::new_err(with_keywords(&message))),
            Self::File(message, kind) => Err(io::Error::new(kind, with_keywords(&message)).into()),
            Self::Other(message) => ours("Error")?.call1((message,)),
        };
        exception().map_or_else(|raised| raised, PyErr::from_value)
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        let message = error.to_string();
        match error {
            CheckError::Rejected(why) => Self::Rejected(message, Some(why)),
            CheckError::Unreadable(_) => Self::File(message, ErrorKind::Other),
            CheckError::PastLimit { .. } => Self::PastLimit(message),
            _ => Self::Malformed(message),
        }
    }
}

impl From<truthbound_input::Error> for Failure {
    fn from(error: truthbound_input::Error) -> Self {
        match error {
            truthbound_input::Error::Unreadable(message) => Self::File(message, ErrorKind::Other),
            truthbound_input::Error::PastLimit(message) => Self::PastLimit(message),
            other => Self::Malformed(other.to_string()),
        }
    }
}

impl From<truthbound_store::Error> for Failure {
    fn from(error: truthbound_store::Error) -> Self {
        use truthbound_store::Error::{FolderUnwritable, InTheWay, NotAFolder, NotAllProved, Unproved, Unwritable};
        let message = error.to_string();
        match error {
            Unproved(error) => error.into(),
            NotAFolder(_) => Self::File(message, ErrorKind::NotADirectory),
            FolderUnwritable(_, kind) => Self::File(message, kind),
            Unwritable(_, error) => Self::File(message, error.kind()),
            InTheWay(path, error) => Self::from(error).about(format_args!("{path:?} is in the way")),
            // As on the command line, a wrong proof outranks a bad file, and that a limit.
            NotAllProved { failed, .. } => {
                let errors = failed.into_iter().filter_map(|verdict| Some((verdict.outcome.err()?, verdict.path)));
                let worst = errors.min_by_key(|(error, _)| error.exit_status());
                worst.map_or(Self::Other(message), |(error, path)| Self::from(error).in_file(Some(&path)))
            }
            _ => Self::File(message, ErrorKind::Other),
        }
    }
}

impl From<truthbound_prove::Error> for Failure {
    fn from(error: truthbound_prove::Error) -> Self {
        match error {
            truthbound_prove::Error::Checker(error) => error.into(),
            truthbound_prove::Error::Request(message) => Self::Argument(message),
            truthbound_prove::Error::TooLarge(message) => Self::PastLimit(message),
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<truthbound_prove::RequestError> for Failure {
    fn from(error: truthbound_prove::RequestError) -> Self {
        match error {
            truthbound_prove::RequestError::Prover(error) => error.into(),
            truthbound_prove::RequestError::Store(error) => error.into(),
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<truthbound_audit::Error> for Failure {
    fn from(error: truthbound_audit::Error) -> Self {
        use truthbound_audit::Error::{InTheWay, Input, Options, Prover, Store, WrongObstacle};
        let message = error.to_string();
        match error {
            Input(error) => error.into(),
            Store(error) => error.into(),
            Prover(error) => error.into(),
            Options(_) => Self::Argument(message),
            InTheWay(_) => Self::File(message, ErrorKind::AlreadyExists),
            WrongObstacle(_, Flaw::Size) => Self::PastLimit(message),
            WrongObstacle(_, Flaw::LongNumber(_)) => Self::Malformed(message),
            WrongObstacle(..) => Self::Rejected(message, None),
            _ => Self::Other(message),
        }
    }
}

impl From<truthbound_mechanism::Error> for Failure {
    fn from(error: truthbound_mechanism::Error) -> Self {
        use truthbound_mechanism::Error::{PastDenominatorLimit, PastEvaluationLimit, Unproved};
        match error {
            Unproved(error) => error.into(),
            PastEvaluationLimit(_) | PastDenominatorLimit => Self::PastLimit(error.to_string()),
            other => Self::Argument(other.to_string()),
        }
    }
}

impl From<truthbound_export::Error> for Failure {
    fn from(error: truthbound_export::Error) -> Self {
        use truthbound_export::Error::{TooLarge, TooManyTasks, TooTightForCoq, Unproved};
        match error {
            Unproved(error) => error.into(),
            TooLarge { .. } | TooManyTasks(_) | TooTightForCoq(_) => Self::PastLimit(error.to_string()),
            other => Self::Argument(other.to_string()),
        }
    }
}

impl From<truthbound_display::Error> for Failure {
    fn from(error: truthbound_display::Error) -> Self {
        Self::Other(error.to_string())
    }
}
