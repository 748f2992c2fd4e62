//! Both bounds on I_any, the best ratio of mechanisms whose thresholds are independent.

mod cdf;
mod points;
mod propagation;

use std::collections::BTreeSet;

use truthbound_check::{Certificate, Checked, Cut, CutPoint, Cuts, Exact, Proof, Side, Tasks};
use truthbound_claims::{MechanismClass, Ratio};

use crate::{Error, Grid, Outcome, Prover, Status, best_claims::BestClaims, patience::Patience, rounding::decimal};
use cdf::CdfSearch;
use points::{FINEST_GAIN, PointSearch};
use propagation::{END_PLACES, Step, best_cuts, cuts_for, without_needless};

/// A gap between the bounds on I_any that takes a few seconds.
pub const DEFAULT_INDEPENDENT_GAP: f64 = 1e-8;
/// The first knots are a twentieth apart, up to so many twentieths. No good mechanism has a threshold further out.
const FIRST_KNOTS: std::ops::RangeInclusive<u32> = 20..=36;
/// About a tenth of what the first knots cost. Each round quarters it, as halving a cell quarters its error.
const FIRST_TOLERANCE: f64 = 4e-6;
/// HiGHS's tolerances, and a claim's places, allow little more.
const LAST_TOLERANCE: f64 = 1e-11;
/// The points' stride is halved so often in each round, which keeps the lower bound ahead.
const STRIDES_PER_ROUND: usize = 4;
const PATIENCE: Patience = Patience::new(0.9, 2);

pub(crate) fn ratio() -> Ratio {
    MechanismClass::IndependentThresholds.ratio(Tasks::Any)
}

impl Prover<'_> {
    /// The best lower bound on I_any that cuts give on this grid. It is never below 1.
    ///
    /// ```
    /// use truthbound_prove::{Grid, Prover};
    ///
    /// let lower = Prover::new(&()).cuts_bound(&Grid::uniform(8)?)?.best;
    /// assert!(lower.class().statement(&lower.claim).starts_with("I_any >= 1.58"));
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn cuts_bound(&self, grid: &Grid) -> Result<Outcome<Checked>, Error> {
        self.or_on_few_points(grid, |grid, prover| {
            let points = grid.floats();
            let found = best_cuts(&points, 1.0 + FINEST_GAIN, FINEST_GAIN / 4.0, prover);
            let status = prover.stop().unwrap_or(Status::Solved);
            // No makespan is below 1 where x = y.
            let trivial = || vec![Step { point: 0, other: 0, is_x: true, end: 0, value: 1.0 }];
            let steps = found.map_or_else(trivial, |(bound, steps)| without_needless(&points, bound, steps));
            Ok(Outcome { best: prover.certified_cuts(grid, &steps)?, status })
        })
    }

    /// The best upper bound on I_any that the search finds on these knots, their reciprocals and 1.
    pub fn independent_bound(&self, knots: &Grid) -> Result<Outcome<Checked>, Error> {
        self.with_time_to_check(knots, |knots, prover| {
            let mut search = CdfSearch::new(knots)?;
            // Long steps first, since F starts far from the best.
            search.descend(FIRST_TOLERANCE, prover).or_else(Error::into_status)?;
            search.solve(DEFAULT_INDEPENDENT_GAP, prover)
        })
    }

    /// Proves ever tighter bounds on I_any until they are `gap` apart. It starts afresh, which takes only seconds.
    pub(crate) fn refine_independent<E: From<Error>>(
        &self,
        gap: f64,
        known: &[Certificate],
        mut keep: impl FnMut(&Checked) -> Result<(), E>,
    ) -> Result<Status, E> {
        let (mut best, mut own) = (BestClaims::default(), BestClaims::default());
        known.iter().filter(|known| Ratio::strongest_of(known) == ratio()).for_each(|known| _ = best.improve(known));
        let mut points = PointSearch::new();
        let mut cdf = CdfSearch::new(&Grid::new(FIRST_KNOTS.map(|twentieths| Exact::ratio(twentieths, 20)))?)?;
        let (mut tolerance, mut patience) = (FIRST_TOLERANCE, PATIENCE);
        while best.gap() > gap {
            if let Some(stop) = self.stop().filter(|_| best.gap().is_finite()) {
                return Ok(stop);
            } else if patience.runs_out(own.gap()) {
                return Ok(Status::Stalled("finer knots no longer narrow the gap".into()));
            }
            let mut offer = |new: Checked| {
                own.improve(&new);
                if best.improve(&new) { keep(&new) } else { Ok(()) }
            };
            // The first stride takes a moment, and gives a bound even after a stop.
            points.improve(if points.bound > 1.0 { *self } else { self.unwatched() });
            (1..STRIDES_PER_ROUND).for_each(|_| points.improve(*self));
            offer(self.unwatched().on_points(&points)?)?;
            match cdf.solve(tolerance, *self).and_then(|upper| cdf.refine().map(|()| upper.best)) {
                Ok(upper) => offer(upper)?,
                Err(error) if best.gap().is_finite() => return Ok(error.into_status()?),
                Err(error) => return Err(error.into()),
            }
            tolerance = (tolerance / 4.0).max(LAST_TOLERANCE);
        }
        Ok(Status::Solved)
    }

    fn on_points(self, points: &PointSearch) -> Result<Checked, Error> {
        let grid = points.grid()?;
        // The exact points round to other floats than the search had.
        let bound = points.bound - FINEST_GAIN;
        match cuts_for(&grid.floats(), bound, self) {
            Some(steps) => self.certified_cuts(&grid, &without_needless(&grid.floats(), bound, steps)),
            None => Ok(self.cuts_bound(&grid)?.best),
        }
    }

    /// The cuts in exact numbers, on only the points that they use, with the bound that the checker derives from them.
    fn certified_cuts(&self, grid: &Grid, steps: &[Step]) -> Result<Checked, Error> {
        let used = Vec::from_iter(BTreeSet::from_iter(steps.iter().flat_map(|step| [step.point, step.other])));
        let cut = |step: &Step| {
            let [own, other] = [step.point, step.other].map(|point| used.partition_point(|&less| less < point));
            let (x, y, point) = if step.is_x { (own, other, CutPoint::X) } else { (other, own, CutPoint::Y) };
            Cut { x, y, point, side: [Side::Lower, Side::Upper][step.end], value: decimal(step.value, END_PLACES) }
        };
        let grid = used.iter().map(|&point| grid.points()[point].clone()).collect();
        let proof = Cuts { grid, cuts: steps.iter().map(cut).collect() };
        Ok(self.checked(Tasks::Any, Side::Lower, &proof.best_bound(self.limits)?, Proof::Cuts(proof))?)
    }
}
