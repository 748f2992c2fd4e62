//! How a search ended, which is why a claim may be left open.

use std::fmt;

/// How a search ended. Whatever it says, the certificates of the search are checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It reached what was asked for: the gap, or the optimum on the grid.
    Solved,
    /// It made no more progress, for this reason. Stronger bounds may exist.
    Stalled(String),
    /// The monitor's deadline passed.
    OutOfTime,
    /// The monitor told it to stop.
    Interrupted,
    /// Going on would pass this limit.
    PastLimit(String),
}

impl Status {
    /// This status, unless it is `Solved`: how two searches ended, taken together.
    pub fn and(self, other: Self) -> Self {
        if self == Self::Solved { other } else { self }
    }

    /// Whether the search would have gone on, had it been let.
    pub fn is_cut_short(&self) -> bool {
        matches!(self, Self::OutOfTime | Self::Interrupted)
    }

    /// Why it stopped, as reports in JSON name it. `None` if it is solved.
    pub fn stopped(&self) -> Option<&'static str> {
        match self {
            Self::Solved => None,
            Self::Stalled(_) => Some("stalled"),
            Self::OutOfTime => Some("time-limit"),
            Self::Interrupted => Some("interrupted"),
            Self::PastLimit(_) => Some("past-limit"),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Solved => write!(out, "solved"),
            Self::Stalled(why) => write!(out, "stalled ({why})"),
            Self::OutOfTime => write!(out, "stopped at the time limit"),
            Self::Interrupted => write!(out, "interrupted"),
            Self::PastLimit(which) => write!(out, "stopped at a limit ({which})"),
        }
    }
}
