//! Why a mechanism cannot be built or run.

use crate::{MAX_EVALUATED_TASKS, Machine, schedule::MAX_LOAD_BITS};

/// Why a mechanism cannot be built or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The checker did not accept the certificate.
    #[error(transparent)]
    Unproved(#[from] truthbound_check::Error),
    /// The certificate is not one of the kinds that hold a mechanism.
    #[error("this certificate proves a lower bound; only an upper bound holds a mechanism")]
    NotAMechanism,
    /// The mechanism is for fewer tasks.
    #[error(
        "this mechanism serves at most {most} tasks, not {given}; use a certificate whose tasks is \"any\", \
         such as certificates/best/any-upper.json or one from `truthbound prove --tasks any`, \
         or run this one in the class in-expectation"
    )]
    TooManyTasks {
        /// The number of tasks asked for.
        given: usize,
        /// The number in the certificate's claim.
        most: usize,
    },
    /// A time is zero or negative.
    #[error("the time on {0} is not above 0")]
    TimeNotPositive(Machine),
    /// An instance without tasks has no ratio.
    #[error("there are no tasks")]
    NoTasks,
    /// There are more than [`MAX_EVALUATED_TASKS`] tasks to evaluate.
    #[error(
        "{0} tasks are past the limit of {MAX_EVALUATED_TASKS} for an exact ratio, which sums over all allocations"
    )]
    PastEvaluationLimit(usize),
    /// The times have so many unrelated denominators that an exact load would be enormous.
    #[error("the times are past the limit of {MAX_LOAD_BITS} bits in a common denominator; write them as decimals")]
    PastDenominatorLimit,
    /// A sample of fewer than two draws has no standard error.
    #[error("an estimate needs at least 2 samples")]
    TooFewSamples,
}

impl Error {
    /// The exit status that stands for this error: 1 for a wrong proof, 2 for bad input, 3 past a limit.
    ///
    /// It is kept for programs that call it. The command line decides its statuses itself.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Unproved(error) => error.exit_status(),
            Self::NotAMechanism
            | Self::TooManyTasks { .. }
            | Self::TimeNotPositive(_)
            | Self::NoTasks
            | Self::TooFewSamples => 2,
            Self::PastEvaluationLimit(_) | Self::PastDenominatorLimit => 3,
        }
    }
}
