//! How a search on a large grid meets its deadline with a bound worth having.

use std::time::Duration;

use truthbound_check::Checked;
use truthbound_claims::is_stronger;

use crate::{Error, Grid, Outcome, Prover, Status, rounding::float, turns::Turn};

/// A rough bound takes the points nearest to so many twentieths, and to their reciprocals. Thresholds thin out above
/// 1.75, but the adversary needs a few long tasks.
const ROUGH_TWENTIETHS: [u32; 20] = [20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 40, 45, 60, 200];
/// The most points that this gives.
pub(crate) const FEW_POINTS: usize = 2 * ROUGH_TWENTIETHS.len() - 1;
/// What the exact check of an upper bound takes for each pair of knots, on the machine of docs/performance.md.
const CHECK_SECONDS_PER_PAIR: f64 = 2.5e-6;
/// A check that is shorter than this is not planned for.
const SHORT_CHECK_SECONDS: f64 = 0.5;

impl Prover<'_> {
    /// Solves for a lower bound. A solver that is cut short may have little to show, and a few of the points then give
    /// more in a moment.
    pub(crate) fn or_on_few_points(
        &self,
        grid: &Grid,
        solve: impl Fn(&Grid, Prover) -> Result<Outcome<Checked>, Error>,
    ) -> Result<Outcome<Checked>, Error> {
        let rough = || solve(&few_points_of(grid)?, self.unwatched()).map(|rough| rough.best);
        if let Some(status) = self.stop() {
            return Ok(Outcome { best: rough()?, status });
        }
        let outcome = solve(grid, *self)?;
        let rough = outcome.status.is_cut_short().then(rough).and_then(Result::ok);
        Ok(outcome.map(|best| rough.filter(|rough| is_stronger(&rough.claim, &best.claim)).unwrap_or(best)))
    }

    /// Solves for an upper bound, and ends early enough for its exact check, which cannot be cut short. If that check
    /// would take over half of the time that is left, only some of the knots are used.
    pub(crate) fn with_time_to_check<T>(
        &self,
        knots: &Grid,
        solve: impl FnOnce(&Grid, Prover) -> Result<Outcome<T>, Error>,
    ) -> Result<Outcome<T>, Error> {
        let half = knots.upper_half();
        let check_seconds = |per_side: usize| CHECK_SECONDS_PER_PAIR * (2.0 * per_side as f64).powi(2);
        if self.monitor.deadline().is_none() || check_seconds(half.len()) <= SHORT_CHECK_SECONDS {
            return solve(knots, *self);
        }
        let affordable = (self.seconds_left() / 2.0).max(SHORT_CHECK_SECONDS);
        let stride = (check_seconds(half.len()) / affordable).sqrt().ceil() as usize;
        let reserve = Duration::from_secs_f64(check_seconds(half.len().div_ceil(stride)));
        let early = Turn::ending_early(self.monitor, reserve);
        let prover = Prover { monitor: &early, ..*self };
        if stride == 1 {
            return solve(knots, prover);
        }
        let outcome = solve(&Grid::new(half.into_iter().step_by(stride))?, prover)?;
        Ok(Outcome { status: prover.stop().unwrap_or(Status::OutOfTime), ..outcome })
    }
}

fn few_points_of(grid: &Grid) -> Result<Grid, Error> {
    let nearest = |logarithm: f64| {
        let distance = |point| (float(point).ln() - logarithm).abs();
        grid.points().iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).cloned()
    };
    let logarithms = ROUGH_TWENTIETHS.map(|twentieths| (f64::from(twentieths) / 20.0).ln());
    Grid::new(logarithms.into_iter().flat_map(|logarithm| [logarithm, -logarithm]).filter_map(nearest))
}
