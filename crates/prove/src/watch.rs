//! How a search reports to the monitor.

use truthbound_check::{Class, Side, Tasks};

use crate::{Progress, Prover};

/// A prover, with what its reports are about.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    pub prover: Prover<'a>,
    pub tasks: Tasks,
    pub class: Class,
    pub side: Side,
    pub knots: usize,
}

impl<'a> Prover<'a> {
    pub(crate) fn watch(self, tasks: Tasks, side: Side, knots: usize) -> Watch<'a> {
        Watch { prover: self, tasks, class: Class::ScaleFree, side, knots }
    }
}

impl Watch<'_> {
    pub fn report(&self, between: [f64; 2]) {
        let Self { prover, tasks, class, side, knots } = *self;
        prover.monitor.report(Progress { tasks, class, side, knots, between });
    }

    /// Reports the bracket, and tells whether to go on.
    pub fn go_on(&self, between: [f64; 2]) -> bool {
        self.report(between);
        !self.prover.must_stop()
    }
}
