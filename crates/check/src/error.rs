//! Why a certificate is not accepted (SPEC.md, section 14).

use std::fmt::{self, Display};

use num_traits::Signed;
use serde::Serialize;

use crate::{Exact, Limit};

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The proof does not prove the claim.
    Rejected(Box<Rejection>),
    /// The file or folder cannot be read, or holds no certificate.
    Unreadable(String),
    /// The text is not a certificate. The reason may quote the file.
    Malformed(String),
    /// Checking would pass a stated limit, so nothing is known about the claim.
    PastLimit {
        /// What is limited.
        limit: Limit,
        /// The most that is allowed.
        most: u64,
    },
}

impl Error {
    /// The reason is cut short, because it may quote a whole file.
    pub(crate) fn malformed(why: &str) -> Self {
        Self::Malformed(if why.chars().count() > 300 { format!("{why:.300}...") } else { why.into() })
    }

    /// The exit status that stands for this error.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Rejected(_) => 1,
            Self::Unreadable(_) | Self::Malformed(_) => 2,
            Self::PastLimit { .. } => 3,
        }
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => {
                let Rejection { condition, place, claimed, derived, .. } = &**rejection;
                write!(out, "{condition:?} fails at {place}: claimed {claimed}")?;
                let Some(derived) = derived else { return Ok(()) };
                write!(out, ", derived {derived}")?;
                let start = derived.decimal(15, derived.is_negative());
                if derived.to_string().contains('/') { write!(out, " ({start}...)") } else { Ok(()) }
            }
            // Nothing that a terminal would act on is left in text from a file.
            Self::Unreadable(why) | Self::Malformed(why) => why.chars().try_for_each(|c| match c {
                ' '..='~' => write!(out, "{c}"),
                _ => write!(out, "{}", c.escape_debug()),
            }),
            Self::PastLimit { limit, most } => write!(out, "past the limit of {most} {}", limit.stated().1),
        }
    }
}

impl std::error::Error for Error {}

/// A failed condition, with its witness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    /// The condition that failed.
    pub condition: Condition,
    /// Where in the proof it failed.
    pub place: String,
    /// What the certificate asserts there, in its claim or by its kind.
    pub claimed: String,
    /// What the checker found there, if that is a number.
    pub derived: Option<Exact>,
    /// Where phi has the derived value, if it is above the bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
}

/// A point at which phi, or its limit, is above the bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The first task's ratio.
    pub x: Exact,
    /// The second task's ratio.
    pub y: Exact,
    /// Whether F jumps at x, and phi is its limit as the first ratio rises to x.
    pub x_from_left: bool,
    /// Likewise for y.
    pub y_from_left: bool,
}

impl Witness {
    pub(crate) fn rejects(self, place: String, bound: &Exact, phi: Exact) -> Error {
        let side = match (self.x_from_left, self.y_from_left) {
            (false, false) => "",
            (true, false) => ", with x from the left",
            (false, true) => ", with y from the left",
            (true, true) => ", with x and y from the left",
        };
        let (condition, place, claimed) = (Condition::PhiAtMostBound, place + side, bound.to_string());
        Error::Rejected(Box::new(Rejection { condition, place, claimed, derived: Some(phi), witness: Some(self) }))
    }
}

/// A condition that a proof must meet. `SPEC.md` uses the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum Condition {
    /// The kind of proof can prove this side for this number of tasks.
    KindFitsClaim,
    /// A list has the length that the rest of the proof calls for.
    Length,
    /// Knots and grid points are positive.
    KnotsPositive,
    /// Knots and grid points are in order.
    KnotsInOrder,
    /// An index points at something.
    IndexInRange,
    /// Nothing is listed twice.
    NoRepeats,
    /// No weight, share or multiplier is negative.
    WeightsNonNegative,
    /// The weights add up to 1.
    WeightsSumToOne,
    /// The mean cost of every box is at least the bound.
    BoxCost,
    /// The cost of every pair of cells, less its share of the square, is at least the bound.
    PairCost,
    /// phi is at most the bound.
    PhiAtMostBound,
    /// A CDF starts and ends where it must.
    CdfBoundary,
    /// No box has a negative volume.
    BoxVolume,
    /// No cell has 1 strictly inside it.
    CellOnOneSide,
    /// A component's shares are whole and add up to the number of tasks, or add up to 1 for any.
    ComponentSize,
    /// F never decreases.
    CdfNonDecreasing,
    /// The listed KKT candidate exists, and no other one beats it.
    KktWinner,
    /// The step of a lattice is above 1.
    RhoAboveOne,
    /// An instance or a product of a lattice takes two or three places, and no more than there are tasks.
    PlacesFit,
    /// Monotonicity keeps a facet from being negative.
    FacetInOrder,
    /// The constant of the rest, plus its negative coefficients, is at least the bound.
    LeastRest,
    /// A cut's value lies in the range that it cuts.
    CutInRange,
    /// phi is at least the bound at the corners of what a cut rules out.
    CutCost,
    /// The last cut takes all of its range.
    NothingLeft,
}

impl Condition {
    /// Rejects the proof unless the condition holds. Nothing is formatted or copied if it does.
    pub(crate) fn require(
        self,
        holds: bool,
        place: impl Display,
        claimed: impl Display,
        derived: Option<&Exact>,
    ) -> Result<(), Error> {
        if holds { Ok(()) } else { Err(self.fails(place, claimed, derived.cloned())) }
    }

    pub(crate) fn fails(self, place: impl Display, claimed: impl Display, derived: impl Into<Option<Exact>>) -> Error {
        let (place, claimed, derived) = (place.to_string(), claimed.to_string(), derived.into());
        Error::Rejected(Box::new(Rejection { condition: self, place, claimed, derived, witness: None }))
    }
}
