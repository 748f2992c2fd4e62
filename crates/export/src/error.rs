//! Why a certificate is not exported.

use num_bigint::BigInt;
use truthbound_check::Exact;
use truthbound_input::{Classified, ErrorKind};

use crate::size::{MAX_MEGABYTES, MAX_TASKS, Size};

/// Why a certificate is not exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The checker did not accept the certificate.
    #[error(transparent)]
    Unproved(#[from] truthbound_check::Error),
    /// The proof is of this kind, and so no solution of the LP's dual.
    #[error("this is a {0} proof; only dual-multipliers can be exported as an LP, since only they solve its dual")]
    OtherKind(&'static str),
    /// The proof is of this kind, which is a lower bound's.
    #[error("this is a {0} proof of a lower bound; only an upper bound has a mechanism to write")]
    NoMechanism(&'static str),
    /// The file would be too long.
    #[error("the export would have {size}, in about {megabytes} MB: past the limit of {MAX_MEGABYTES} MB")]
    TooLarge {
        /// The size of the LP.
        size: Box<Size>,
        /// An estimate of the file's length.
        megabytes: BigInt,
    },
    /// With so many tasks, names would be longer than CPLEX LP allows.
    #[error("the export would have {0} tasks: past the limit of {MAX_TASKS}")]
    TooManyTasks(usize),
    /// `formal/` has no checker for this kind of proof.
    #[error("Coq has no checker for a {0} proof")]
    NoCoqChecker(&'static str),
    /// Coq searches the boxes in machine words, which can lose this much, and the bound has less to spare.
    #[error("the bound is too close to the cost of the cheapest box for Coq's machine words; lower it by {0}")]
    TooTightForCoq(Box<Exact>),
    /// A class was named for a format that holds no theorem.
    #[error("--class is for --format coq, since no other format holds a theorem")]
    ClassWithoutTheorem,
    /// The certificate says nothing of the class that was named, for this reason.
    #[error("{0}")]
    NothingFollows(String),
}

impl Classified for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Unproved(error) => error.kind(),
            Self::TooLarge { .. } | Self::TooManyTasks(_) | Self::TooTightForCoq(_) => ErrorKind::PastLimit,
            Self::OtherKind(_)
            | Self::NoMechanism(_)
            | Self::NoCoqChecker(_)
            | Self::ClassWithoutTheorem
            | Self::NothingFollows(_) => ErrorKind::Argument,
        }
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        if let Self::Unproved(error) = self { Some(error) } else { None }
    }

    fn options(&self) -> Vec<&str> {
        match self {
            Self::Unproved(error) => error.options(),
            Self::ClassWithoutTheorem => vec!["class", "format"],
            _ => Vec::new(),
        }
    }
}
