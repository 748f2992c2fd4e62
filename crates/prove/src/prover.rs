//! What every search is given: a monitor, and the checker's limits.

use std::time::Instant;

use truthbound_check::{Certificate, Checked, Claim, Exact, Limits, Proof, Side, Tasks};

use crate::{Error, Monitor, Status};

/// Decimal places of a claim: a little below the solvers' precision.
pub(crate) const CLAIM_PLACES: u32 = 12;

/// Runs searches under a monitor, and within the checker's limits.
///
/// ```
/// use truthbound_check::Tasks;
/// use truthbound_prove::{Grid, Prover, Status};
///
/// let outcome = Prover::new(&()).lower_bound(Tasks::Count(3), &Grid::uniform(10)?)?;
/// assert_eq!(outcome.status, Status::Solved);
/// assert_eq!(outcome.best.claim.bound.decimal(8, false), "1.50181818");
/// # Ok::<(), truthbound_prove::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub(crate) monitor: &'a dyn Monitor,
    pub(crate) limits: Limits,
    /// Decimal places beyond the usual, to which the linear programs are solved and claims are written.
    pub(crate) extra_places: u32,
}

impl<'a> Prover<'a> {
    /// A prover with the checker's default limits.
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self { monitor, limits: Limits::default(), extra_places: 0 }
    }

    /// The same prover, for a checker with these limits.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// How many times more closely than usual the linear programs are solved.
    pub(crate) fn closeness(&self) -> f64 {
        10f64.powi(self.extra_places as i32)
    }

    /// Why searching must end now, if it must.
    pub(crate) fn stop(&self) -> Option<Status> {
        let late = self.monitor.deadline().is_some_and(|deadline| Instant::now() >= deadline);
        if self.monitor.should_stop() { Some(Status::Interrupted) } else { late.then_some(Status::OutOfTime) }
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.stop().is_some()
    }

    /// [`Error::Stopped`] if searching must end now. The search that has something to show catches it.
    pub(crate) fn poll(&self) -> Result<(), Error> {
        self.stop().map_or(Ok(()), |status| Err(Error::Stopped(status)))
    }

    /// Until the deadline. Infinite if there is none.
    pub(crate) fn seconds_left(&self) -> f64 {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
        self.monitor.deadline().map_or(f64::INFINITY, left)
    }

    /// The same prover, for a short step that must be finished even after a stop.
    pub(crate) fn unwatched(self) -> Self {
        Self { monitor: &(), ..self }
    }

    /// How a search ended whose optimum lies between its proved bound and an estimate from the other side.
    ///
    /// The solver's own word is never taken for it.
    pub(crate) fn judge(&self, proved: &Certificate, estimate: f64, accuracy: f64) -> Status {
        let bound = crate::rounding::float(&proved.claim.bound);
        let short = if proved.claim.side == Side::Lower { estimate - bound } else { bound - estimate };
        // Floating point's errors grow with the bound, which a poor grid can make large.
        if short <= accuracy * (bound / 2.0).max(1.0) {
            return Status::Solved;
        }
        let side = if proved.claim.side == Side::Lower { "lower" } else { "upper" };
        self.stop().unwrap_or(Status::Stalled(format!("the {side} bound may be {short:.1e} short of its optimum")))
    }

    /// Claims `value`, rounded outward, and hands the certificate to the checker.
    pub(crate) fn checked(
        &self,
        tasks: Tasks,
        side: Side,
        value: &Exact,
        proof: Proof,
    ) -> Result<Checked, truthbound_check::Error> {
        let bound = value.decimal((CLAIM_PLACES + self.extra_places) as usize, side == Side::Upper).parse()?;
        Checked::new(Certificate { claim: Claim { tasks, side, bound }, proof }, self.limits)
    }
}
