//! What both strategies share: the bounds so far, each round's tolerance, and when to end.

use truthbound_check::{Certificate, Checked};

use crate::{Error, Prover, Status, best_claims::BestClaims, patience::Patience};

/// About what the first knots cost, so that solving them more closely would be wasted.
const FIRST_TOLERANCE: f64 = 4e-4;
/// However wide a gap is asked for, a mixture is sought this closely. Rounding drops this much weight.
const LOOSEST_TOLERANCE: f64 = 1e-2;
/// Floating point holds the interior-point methods to about this.
const LAST_TOLERANCE: f64 = 1e-10;
/// Halving the cells quarters their error, so each round divides the tolerance by this.
const TOLERANCE_PER_ROUND: f64 = 4.0;
/// A round cuts the gap to a quarter, and its solver may add a third of that.
const TOLERANCE_PER_GAP: f64 = 1.0 / 12.0;
/// One or two rounds that narrow the gap by less than a tenth are usual before a cell is halved.
const PATIENCE: Patience = Patience::new(0.9, 2);

/// Why refinement is over. A strategy's loop has no other way out than to pass this on with `?`.
pub(super) enum End<E> {
    With(Status),
    Failed(E),
}

impl<E: From<Error>> From<Error> for End<E> {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
}

impl<E> End<E> {
    pub fn into_result(self) -> Result<Status, E> {
        match self {
            Self::With(status) => Ok(status),
            Self::Failed(error) => Err(error),
        }
    }
}

type Keep<'a, E> = &'a mut dyn FnMut(&Checked) -> Result<(), E>;

pub(super) struct Rounds<'a, E> {
    prover: Prover<'a>,
    wanted_gap: f64,
    bounds: BestClaims,
    keep: Keep<'a, E>,
    /// The last round's.
    tolerance: f64,
    patience: Patience,
    /// What has kept a search back in this round, while the upper bound went on.
    obstacle: Option<Status>,
}

impl<'a, E: From<Error>> Rounds<'a, E> {
    pub fn new(prover: Prover<'a>, wanted_gap: f64, known: &[&Certificate], keep: Keep<'a, E>) -> Self {
        let mut bounds = BestClaims::default();
        known.iter().for_each(|certificate| _ = bounds.improve(certificate));
        // As if a round had come before the first.
        let tolerance = FIRST_TOLERANCE * TOLERANCE_PER_ROUND;
        Self { prover, wanted_gap, bounds, keep, tolerance, patience: PATIENCE, obstacle: None }
    }

    /// Infinite until both sides are bounded.
    pub fn gap(&self) -> f64 {
        self.bounds.gap()
    }

    /// Begins a round, and tells how closely it should solve.
    pub fn begin(&mut self) -> Result<f64, End<E>> {
        self.go_on()?;
        let due = (self.tolerance / TOLERANCE_PER_ROUND).min(self.gap() * TOLERANCE_PER_GAP);
        self.tolerance = due.max(self.wanted_gap / 4.0).clamp(LAST_TOLERANCE, LOOSEST_TOLERANCE);
        self.obstacle = None;
        Ok(self.tolerance)
    }

    /// Keeps the certificate if it is the strongest so far. How its search ended does not matter: the gap shows it.
    pub fn offer(&mut self, certificate: Option<&Checked>) -> Result<(), End<E>> {
        if let Some(certificate) = certificate
            && self.bounds.improve(certificate)
        {
            (self.keep)(certificate).map_err(End::Failed)?;
        }
        self.go_on()
    }

    /// The result of a step without which refinement cannot go on.
    pub fn require<T>(&self, result: Result<T, Error>) -> Result<T, End<E>> {
        result.or_else(|error| Err(End::With(self.status_after(error)?)))
    }

    /// Offers the result of a search without which it can.
    pub fn attempt(&mut self, result: Result<Option<Checked>, Error>) -> Result<(), End<E>> {
        match result {
            Ok(certificate) => self.offer(certificate.as_ref()),
            Err(error) => {
                self.obstacle = Some(self.status_after(error)?);
                self.go_on()
            }
        }
    }

    /// Ends a round, and refinement with it if too many have been idle.
    pub fn finish(&mut self) -> Result<(), End<E>> {
        if self.patience.runs_out(self.gap()) {
            let stalled = || Status::Stalled("finer knots no longer narrow the gap".into());
            return Err(End::With(self.obstacle.take().unwrap_or_else(stalled)));
        }
        Ok(())
    }

    /// Not even a stop ends refinement before both sides are bounded.
    fn go_on(&self) -> Result<(), End<E>> {
        let status = match self.gap() {
            f64::INFINITY => None,
            gap if gap <= self.wanted_gap => Some(Status::Solved),
            _ => self.prover.stop(),
        };
        status.map_or(Ok(()), |status| Err(End::With(status)))
    }

    /// An error stays one unless there are two bounds to show.
    fn status_after(&self, error: Error) -> Result<Status, Error> {
        if self.gap().is_finite() { error.into_status() } else { Err(error) }
    }
}
