//! The families of mechanisms, and the numbers of tasks that each serves.

use truthbound_check::{Limit, Tasks};

use crate::Error;

/// With more tasks, a sum of squares loses less than boxes on a coarse grid do, and knots that move do better than
/// halved cells.
pub(crate) const FEW_TASKS: Tasks = Tasks::Count(15);

/// A family of mechanisms, in which an upper bound is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Thresholds on the knots, as in section 4 of the paper. For a given number of tasks.
    Step,
    /// A piecewise rational CDF with z_2 = 1/z_1, as in section 5 of the paper. For two tasks.
    Rational,
    /// Thresholds spread over the cells between the knots. For every number of tasks, and any.
    Mixture,
}

impl Family {
    /// The family that gives the tightest bounds.
    pub fn best_for(tasks: Tasks) -> Self {
        if tasks == Tasks::Count(2) { Self::Rational } else { Self::Mixture }
    }

    /// An error that says why, if the family has no mechanisms for these tasks.
    pub fn require_fit(self, tasks: Tasks) -> Result<(), Error> {
        require_tasks(tasks)?;
        let unfit = |why: &str| Err(Error::Request(format!("{why}, not for {tasks}; the mixture family fits")));
        match (self, tasks) {
            (Self::Step, Tasks::Any) => unfit("the step family is for a given number of tasks"),
            (Self::Rational, Tasks::Any | Tasks::Count(3..)) => unfit("the rational family is for 2 tasks"),
            _ => Ok(()),
        }
    }
}

pub(crate) fn require_tasks(tasks: Tasks) -> Result<(), Error> {
    match (tasks, Limit::Tasks.most()) {
        (Tasks::Count(n @ ..2), _) => Err(Error::Request(format!("there must be at least 2 tasks, not {n}"))),
        (Tasks::Count(n), most) if n as u64 > most => {
            Err(Error::TooLarge(format!("{n} tasks are past the limit of {most}; a bound for any covers them")))
        }
        _ => Ok(()),
    }
}

/// 1 / n, which is 0 for any number of tasks.
pub(crate) fn one_in(tasks: Tasks) -> f64 {
    if let Tasks::Count(n) = tasks { (n as f64).recip() } else { 0.0 }
}
