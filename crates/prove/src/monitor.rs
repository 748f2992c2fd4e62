//! How a caller watches a search, and ends it.

use std::time::Instant;

use truthbound_check::{Class, Side, Tasks};

/// Where a search stands. Its figures are floating-point estimates: nothing in it is proved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The number of tasks.
    pub tasks: Tasks,
    /// The mechanisms of which the bound will speak.
    pub class: Class,
    /// The side of the bound that is sought.
    pub side: Side,
    /// The knots, grid points or lattice's types in use.
    pub knots: usize,
    /// The best bound on these knots lies between these two values.
    pub between: [f64; 2],
}

/// Watches a search. `()` is the monitor that shows nothing and never stops it.
pub trait Monitor: Sync {
    /// Called after each solve of a linear or semidefinite program.
    fn report(&self, _progress: Progress) {}

    /// Once this is true, the search certifies the best that it has and returns. The exact check of that
    /// certificate is not cut short.
    ///
    /// It is called very often, and from several threads, so it should only read a flag. HiGHS cannot be
    /// interrupted: a solve that is under way is left to end on a thread of its own.
    fn should_stop(&self) -> bool {
        false
    }

    /// When the search must do the same. HiGHS is told of it, and ends then too.
    fn deadline(&self) -> Option<Instant> {
        None
    }
}

impl Monitor for () {}

/// Lets so many polls pass, and then stops the search.
#[cfg(test)]
pub(crate) struct StopAfter(std::sync::atomic::AtomicIsize);

#[cfg(test)]
impl StopAfter {
    pub fn polls(count: isize) -> Self {
        Self(count.into())
    }
}

#[cfg(test)]
impl Monitor for StopAfter {
    fn should_stop(&self) -> bool {
        self.0.fetch_sub(1, std::sync::atomic::Ordering::Relaxed) <= 0
    }
}
