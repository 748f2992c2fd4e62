//! How a caller watches a search, and ends it.

use truthbound_check::{Side, Tasks};

/// Where a search stands. Its figures are floating-point estimates: nothing in it is proved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The number of tasks.
    pub tasks: Tasks,
    /// The side of the bound that is sought.
    pub side: Side,
    /// The knots or grid points in use.
    pub knots: usize,
    /// The best bound on these knots lies between these two values.
    pub between: [f64; 2],
}

/// Watches a search. `()` is the monitor that shows nothing and never stops it.
pub trait Monitor: Sync {
    /// Called after each solve of a linear or semidefinite program.
    fn report(&self, _progress: Progress) {}

    /// Once this is true, the search certifies the best that it has and returns.
    fn should_stop(&self) -> bool {
        false
    }
}

impl Monitor for () {}

/// A monitor, with what its reports are about.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    pub monitor: &'a dyn Monitor,
    pub tasks: Tasks,
    pub side: Side,
    pub knots: usize,
}

impl Watch<'_> {
    /// Reports the bracket, and tells whether to go on.
    pub fn go_on(&self, between: [f64; 2]) -> bool {
        let Self { monitor, tasks, side, knots } = *self;
        monitor.report(Progress { tasks, side, knots, between });
        !monitor.should_stop()
    }
}
