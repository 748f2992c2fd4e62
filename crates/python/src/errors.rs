//! The exception that stands for each kind of the libraries' errors.

use std::fmt::Display;
use std::io;
use std::path::Path;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use truthbound_check::Rejection;
use truthbound_input::{Classified, ErrorKind};

use crate::values::fraction;

/// An exception that is yet to be raised.
pub struct Failure {
    kind: ErrorKind,
    message: String,
    /// The condition that failed, if a certificate was rejected.
    rejection: Option<Box<Rejection>>,
}

impl<E: Classified> From<E> for Failure {
    fn from(error: E) -> Self {
        // Of several files, the exception speaks of the one that decides its kind.
        let failures = error.verdicts().iter().filter_map(|one| Some((one.outcome.as_ref().err()?, &one.path)));
        let worst = failures.min_by_key(|(failure, _)| failure.exit_status());
        let message = worst.map_or_else(|| error.to_string(), |(failure, path)| format!("{path:?}: {failure}"));
        let with_keyword = |message: String, option: &str| {
            let keyword = if option == "class" { "class_".into() } else { option.replace('-', "_") };
            message.replace(&format!("--{option}"), &keyword)
        };
        let message = error.options().into_iter().fold(message, with_keyword);
        Self { kind: error.kind(), message, rejection: error.rejection().cloned().map(Box::new) }
    }
}

impl Failure {
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), rejection: None }
    }

    /// The same, with the name of what it is about before its message.
    pub fn about(self, what: impl Display) -> Self {
        Self { message: format!("{what}: {}", self.message), ..self }
    }

    pub fn in_file(self, path: Option<&Path>) -> Self {
        path.into_iter().fold(self, |failure, path| failure.about(format_args!("{path:?}")))
    }

    /// Text that is malformed as a file would be, but was given as this argument.
    pub fn in_argument(self, name: impl Display) -> Self {
        Self { kind: if self.kind == ErrorKind::Malformed { ErrorKind::Argument } else { self.kind }, ..self }
            .about(name)
    }

    pub fn raise(self, py: Python) -> PyErr {
        let (Self { kind, message, rejection }, ours) = (self, |class| py.import("truthbound._errors")?.getattr(class));
        let exception = || match (kind, rejection) {
            (_, Some(why)) => {
                let derived = why.derived.as_ref().map(|derived| fraction(py, derived)).transpose()?;
                ours("Rejected")?.call1((message, format!("{:?}", why.condition), why.place, why.claimed, derived))
            }
            (ErrorKind::Rejected, None) => ours("Rejected")?.call1((message,)),
            (ErrorKind::Malformed, _) => ours("Malformed")?.call1((message,)),
            (ErrorKind::PastLimit, _) => ours("PastLimit")?.call1((message,)),
            (ErrorKind::Argument, _) => Err(PyValueError::new_err(message)),
            (ErrorKind::File(kind), _) => Err(io::Error::new(kind, message).into()),
            _ => ours("Error")?.call1((message,)),
        };
        exception().map_or_else(|raised| raised, PyErr::from_value)
    }
}
