//! Why a command stops, with its exit status.

use std::fmt::Display;
use std::path::Path;

use truthbound_check::{Verdict, report};
use truthbound_claims::Flaw;

/// A proof is wrong, or a claim is refuted.
pub const WRONG: u8 = 1;
/// Bad usage, or a file that is unreadable, unwritable or malformed.
pub const USAGE: u8 = 2;
/// Past a stated limit.
pub const PAST_LIMIT: u8 = 3;

/// A command's exit status, or the failure that ends it early.
pub type Exit = Result<u8, Failure>;

/// A message for standard error. Paths and text from files are quoted with `{:?}`, which escapes them.
#[derive(Debug, thiserror::Error)]
#[error("{details}error: {message}")]
pub struct Failure {
    status: u8,
    message: String,
    /// Whole lines that come before it.
    details: String,
}

impl Failure {
    pub fn new(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string(), details: String::new() }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(USAGE, message)
    }

    pub fn limit(message: impl Display) -> Self {
        Self::new(PAST_LIMIT, message)
    }

    /// A library refused what is in this file.
    pub fn in_file(path: &Path, error: &impl HasStatus) -> Self {
        Self::new(error.status(), format!("{path:?}: {error}"))
    }

    pub fn status(&self) -> u8 {
        self.status
    }

    pub fn with_advice(self, advice: &str) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }
}

/// A library's error, and the exit status that it gets here.
pub trait HasStatus: Display {
    fn status(&self) -> u8;

    /// The checker's verdicts on the files that it did not accept.
    fn verdicts(&self) -> &[Verdict] {
        &[]
    }
}

impl<E: HasStatus> From<E> for Failure {
    fn from(error: E) -> Self {
        let details = error.verdicts().iter().map(|verdict| format!("{verdict}\n")).collect();
        Self { details, ..Self::new(error.status(), error) }
    }
}

/// The checker is a command line too, and SPEC.md fixes its statuses.
impl HasStatus for truthbound_check::Error {
    fn status(&self) -> u8 {
        self.exit_status()
    }
}

impl HasStatus for truthbound_prove::Error {
    fn status(&self) -> u8 {
        match self {
            Self::Checker(error) => error.status(),
            Self::TooLarge(_) | Self::Stopped(_) => PAST_LIMIT,
            _ => USAGE,
        }
    }
}

impl HasStatus for truthbound_mechanism::Error {
    fn status(&self) -> u8 {
        match self {
            Self::Unproved(error) => error.status(),
            Self::PastEvaluationLimit(_) | Self::PastDenominatorLimit => PAST_LIMIT,
            _ => USAGE,
        }
    }
}

impl HasStatus for truthbound_input::Error {
    fn status(&self) -> u8 {
        if matches!(self, Self::PastLimit(_)) { PAST_LIMIT } else { USAGE }
    }
}

impl HasStatus for truthbound_store::Error {
    fn status(&self) -> u8 {
        match self {
            Self::InTheWay(_, error) | Self::Unproved(error) => error.status(),
            Self::NotAllProved { failed, .. } => report::exit_status(failed),
            _ => USAGE,
        }
    }

    fn verdicts(&self) -> &[Verdict] {
        if let Self::NotAllProved { failed, .. } = self { failed } else { &[] }
    }
}

impl HasStatus for truthbound_export::Error {
    fn status(&self) -> u8 {
        match self {
            Self::Unproved(error) => error.status(),
            Self::TooLarge { .. } | Self::TooManyTasks(_) | Self::TooTightForCoq(_) => PAST_LIMIT,
            _ => USAGE,
        }
    }
}

impl HasStatus for truthbound_prove::RequestError {
    fn status(&self) -> u8 {
        match self {
            Self::Prover(error) => error.status(),
            Self::Store(error) => error.status(),
            _ => USAGE,
        }
    }
}

impl HasStatus for truthbound_audit::Error {
    fn status(&self) -> u8 {
        match self {
            Self::Input(error) => error.status(),
            Self::Store(error) => error.status(),
            Self::Prover(error) => error.status(),
            Self::WrongObstacle(_, Flaw::Size) => PAST_LIMIT,
            Self::WrongObstacle(_, Flaw::LongNumber(_)) => USAGE,
            Self::WrongObstacle(..) => WRONG,
            _ => USAGE,
        }
    }

    fn verdicts(&self) -> &[Verdict] {
        if let Self::Store(error) = self { error.verdicts() } else { &[] }
    }
}

impl HasStatus for truthbound_display::Error {
    fn status(&self) -> u8 {
        if matches!(self, Self::Contradiction(..)) { WRONG } else { USAGE }
    }
}
