//! The one scheduler, which shares the time among routes for as long as a goal wants them.

use std::time::{Duration, Instant};

use truthbound_check::{Certificate, Checked};

use crate::{Error, Monitor, Progress, Prover, Route, Status};

/// What searches are run for, such as a gap between two bounds, or a claim that is yet to be decided.
pub trait Goal {
    /// Why the goal cannot be pursued.
    type Error: From<Error>;

    /// The checked certificates from which a route may go on.
    fn known(&self) -> Vec<Certificate>;

    /// Whether the route could still bring it nearer. This is asked before each turn, and after each certificate.
    fn wants(&self, route: Route) -> bool;

    /// Takes a certificate that is stronger than all that its route gave before.
    fn keep(&mut self, new: &Checked) -> Result<(), Self::Error>;

    /// How a route ends that fails with nothing to show. By default, it ends them all.
    fn after_failure(&self, error: Error) -> Result<Status, Self::Error> {
        Err(error.into())
    }
}

/// Why a route ended before the prover would have ended it.
enum Halt<E> {
    NoLongerWanted,
    Prover(Error),
    Goal(E),
}

impl<E> From<Error> for Halt<E> {
    fn from(error: Error) -> Self {
        Self::Prover(error)
    }
}

impl Prover<'_> {
    /// Gives each route that is wanted an equal share of the time that is left, and again while there is some.
    ///
    /// It tells how each route ended, in the order in which they did, but for those that were no longer wanted.
    pub fn take_turns<G: Goal>(&self, routes: &[Route], goal: &mut G) -> Result<Vec<(Route, Status)>, G::Error> {
        let (mut waiting, mut endings) = (routes.to_vec(), Vec::new());
        while !waiting.is_empty() {
            let mut unfinished = Vec::new();
            for (done, &route) in waiting.iter().enumerate() {
                if !goal.wants(route) {
                    continue;
                }
                let later = waiting[done + 1..].iter().filter(|&&later| goal.wants(later)).count();
                let turn = Turn::of(self.monitor, later + 1);
                match (Self::follow(Prover { monitor: &turn, ..*self }, route, goal)?, self.stop()) {
                    (Some(Status::OutOfTime), None) => unfinished.push(route),
                    (ending, _) => endings.extend(ending.map(|status| (route, status))),
                }
            }
            waiting = unfinished;
            if let Some(stop) = self.stop() {
                endings.extend(waiting.drain(..).map(|route| (route, stop.clone())));
            }
        }
        Ok(endings)
    }

    fn follow<G: Goal>(prover: Prover, route: Route, goal: &mut G) -> Result<Option<Status>, G::Error> {
        let ending = route.follow(prover, &goal.known(), |new| {
            goal.keep(new).map_err(Halt::Goal)?;
            if goal.wants(route) { Ok(()) } else { Err(Halt::NoLongerWanted) }
        });
        match ending {
            Ok(status) => Ok(Some(status)),
            Err(Halt::NoLongerWanted) => Ok(None),
            Err(Halt::Prover(error)) => goal.after_failure(error).map(Some),
            Err(Halt::Goal(error)) => Err(error),
        }
    }
}

/// A monitor, with an earlier deadline.
pub(crate) struct Turn<'a> {
    monitor: &'a dyn Monitor,
    deadline: Option<Instant>,
}

impl<'a> Turn<'a> {
    /// All the time that is left but for the reserve.
    pub fn ending_early(monitor: &'a dyn Monitor, reserve: Duration) -> Self {
        Self { monitor, deadline: monitor.deadline().map(|end| end.checked_sub(reserve).unwrap_or_else(Instant::now)) }
    }

    /// One of so many equal shares of the time that is left.
    fn of(monitor: &'a dyn Monitor, shares: usize) -> Self {
        let (now, shares) = (Instant::now(), shares.try_into().unwrap_or(u32::MAX));
        Self {
            monitor,
            deadline: monitor.deadline().map(|end| end.min(now + end.saturating_duration_since(now) / shares)),
        }
    }
}

impl Monitor for Turn<'_> {
    fn report(&self, progress: Progress) {
        self.monitor.report(progress);
    }

    fn should_stop(&self) -> bool {
        self.monitor.should_stop()
    }

    fn deadline(&self) -> Option<Instant> {
        self.deadline
    }
}
