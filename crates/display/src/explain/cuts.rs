//! What each cut shows.

use truthbound_check::{CutPoint, Cuts, Exact, Side};

use super::{Times, adversary::two_tasks};

/// One cut: an instance, and what it shows of F, the chance that machine 2 gets a task.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The instance's two tasks.
    pub times: [Times; 2],
    /// The ratio of times at which F is bounded.
    pub at: Exact,
    /// `Lower` if F is shown to be above `value` there, and `Upper` if below.
    pub side: Side,
    /// That value.
    pub value: Exact,
}

pub(super) fn steps(Cuts { grid, cuts }: &Cuts) -> Vec<Step> {
    let step = |cut: &truthbound_check::Cut| Step {
        times: two_tasks(&grid[cut.x], &grid[cut.y]),
        at: grid[if cut.point == CutPoint::X { cut.x } else { cut.y }].clone(),
        side: cut.side,
        value: cut.value.clone(),
    };
    cuts.iter().map(step).collect()
}
