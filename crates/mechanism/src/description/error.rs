//! What is wrong with a description, and where.

use truthbound_check::{Exact, Limit};

use super::cells::MAX_PLACEMENTS;

const ACROSS_ONE: &str = "a threshold is uniform in 1/x below 1 and in x above it";

/// Why a description is refused. A reader of files can turn `part` into a line and a column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
#[non_exhaustive]
pub struct Error {
    /// What is wrong.
    pub fault: Box<Fault>,
    /// Where, within the arguments of the function that refused.
    pub part: Part,
}

/// A part of a description. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// No part in particular.
    Whole,
    /// The lower end of a piece, for 0, or its upper end.
    End(usize),
    /// This point of a CDF.
    Point(usize),
    /// The x of this point.
    X(usize),
    /// The F(x) of this point.
    Value(usize),
    /// The weight of this recipe.
    Weight(usize),
    /// The draws of this recipe.
    Draws(usize),
}

/// What is wrong with a description.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// This threshold is zero or negative.
    #[error("a threshold must be above 0, but this is {0}")]
    ThresholdNotPositive(Exact),
    /// This upper end is below the lower one.
    #[error("the interval ends at {0}, before it starts")]
    IntervalReversed(Exact),
    /// An interval has 1 strictly inside it.
    #[error("an interval cannot have 1 inside it: {ACROSS_ONE}")]
    IntervalAcrossOne,
    /// A CDF has no points.
    #[error("the list is empty; F needs points [x, F(x)] up to one where it is 1")]
    NoPoints,
    /// At this x, F has this value outside [0, 1].
    #[error("F({0}) is {1}, which is not a probability")]
    NotAProbability(Exact, Exact),
    /// This x of a symmetric CDF is below 1.
    #[error("x is {0}, but a symmetric F is given from 1 up")]
    SymmetricBelowOne(Exact),
    /// At this x, a symmetric F has this value below 1/2.
    #[error("F({0}) is {1}, but a symmetric F is at least 1/2 from 1 up")]
    SymmetricBelowHalf(Exact, Exact),
    /// The first x is followed by the second, which is less.
    #[error("x goes back from {0} to {1}; list the points in order")]
    OutOfOrder(Exact, Exact),
    /// F decreases.
    #[error("F falls from {from} to {to} at x = {x}")]
    Falls {
        /// Its value at the point before.
        from: Exact,
        /// Its value at x.
        to: Exact,
        /// Where it has fallen.
        x: Exact,
    },
    /// F rises between a point below 1 and one above.
    #[error("F rises across 1, so it needs a point at x = 1: {ACROSS_ONE}")]
    RisesAcrossOne,
    /// The last value of F is this, and not 1.
    #[error("F ends at {0}, not at 1")]
    EndsBelowOne(Exact),
    /// This weight is negative.
    #[error("the weight {0} is negative")]
    NegativeWeight(Exact),
    /// The weights have this sum, and not 1.
    #[error("the weights add up to {0}, not 1")]
    WeightsSum(Exact),
    /// There is not one threshold for each task.
    #[error("{wanted} tasks need {wanted} thresholds, but this gives {given}")]
    ThresholdCount {
        /// The number of tasks.
        wanted: usize,
        /// The number of thresholds.
        given: usize,
    },
    /// Thresholds are dealt, but the number of tasks is any.
    #[error("a list of thresholds is for a fixed number of tasks")]
    DealtToAnyNumber,
    /// Thresholds are dealt to fewer than two tasks.
    #[error("there must be at least 2 tasks")]
    TooFewTasks,
    /// More thresholds are dealt than a certificate can have tasks.
    #[error("past the limit of {} tasks", Limit::Tasks.most())]
    TooManyTasks,
    /// Up to this part, there are more knots than a certificate can have.
    #[error("past the limit of {} knots", Limit::Knots.most())]
    TooManyKnots,
    /// Up to this part, there are too many ways for the thresholds to fall into the common cells.
    #[error(
        "past the limit of {MAX_PLACEMENTS} placements of thresholds in cells; use intervals that are the same or \
         do not overlap, or fewer tasks"
    )]
    TooManyPlacements,
    /// A weight, or the probability of one of those ways, is too long for a certificate.
    #[error("past the limit of {} bits in the denominator of a weight", Limit::DenominatorBits.most())]
    WeightTooLong,
    /// Up to this part, the components have more shares in the common cells than a certificate can list.
    #[error(
        "past the limit of {} shares of components in cells; use fewer components, or fewer distinct points x",
        Limit::Brackets.most()
    )]
    TooManyShares,
}

impl Fault {
    /// Whether the description may be sound, and is only too large.
    pub fn is_past_limit(&self) -> bool {
        matches!(
            self,
            Self::TooManyTasks
                | Self::TooManyKnots
                | Self::TooManyPlacements
                | Self::TooManyShares
                | Self::WeightTooLong
        )
    }

    pub(super) fn at(self, part: Part) -> Error {
        Error { fault: Box::new(self), part }
    }
}
