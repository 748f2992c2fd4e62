//! One bound on a given grid.

use truthbound_check::{Certificate, Checked, Tasks};
use truthbound_store::is_stronger;

use crate::lower::{best_dual_multipliers, best_sum_of_squares, binding_grid, boxes};
use crate::rounding::float;
use crate::upper::{MixtureSearch, RationalSearch, best_step_cdf};
use crate::{Error, Family, Grid, Outcome, Prover, default_gap, family::require_tasks, lp::GRID_TOLERANCE};

/// No useful dual multipliers weight fewer points. If even these have too many boxes, none are sought.
const FEW_WEIGHTED_POINTS: usize = 14;

/// A rough sum of squares takes the points nearest to 1, 1.05 and so on, up to where thresholds thin out.
const ROUGH_TWENTIETHS: std::ops::RangeInclusive<u32> = 20..=35;

/// A checked upper bound, and where its mechanism is at its worst.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpperBound {
    /// The certificate, which the checker has accepted.
    pub certificate: Certificate,
    /// The points of the binding constraints and their reciprocals: a good grid for a lower bound.
    pub binding_grid: Grid,
}

impl Prover<'_> {
    /// The best lower bound on a grid, checked. It is never below 1.
    ///
    /// This is the optimum of the paper's LP, as dual multipliers. Where the checker could not
    /// enumerate their boxes, and for any number of tasks, it is the best sum of squares on the grid and
    /// its reciprocals.
    pub fn lower_bound(&self, tasks: Tasks, grid: &Grid) -> Result<Outcome<Certificate>, Error> {
        self.checked_lower_bound(tasks, grid).map(Outcome::unmarked)
    }

    /// The same, as a certificate that need not be checked again.
    pub fn checked_lower_bound(&self, tasks: Tasks, grid: &Grid) -> Result<Outcome<Checked>, Error> {
        require_tasks(tasks)?;
        if let Tasks::Count(n) = tasks
            && boxes(grid.points().len().min(FEW_WEIGHTED_POINTS), n) <= self.limits.max_work as f64
        {
            match best_dual_multipliers(n, grid, *self) {
                Err(error) if error.is_past_limit() => (),
                result => return result,
            }
        }
        self.sum_of_squares(tasks, grid)
    }

    /// A solver that is cut short has little to show, and a few of the points give far more in a moment.
    fn sum_of_squares(&self, tasks: Tasks, grid: &Grid) -> Result<Outcome<Checked>, Error> {
        let solve =
            |grid: &Grid, prover| Ok(best_sum_of_squares(tasks, grid, GRID_TOLERANCE, prover)?.map(|(best, _)| best));
        let rough = || solve(&few_points_of(grid)?, self.unwatched()).map(|rough| rough.best);
        if let Some(status) = self.stop() {
            return Ok(Outcome { best: rough()?, status });
        }
        let outcome: Outcome<Checked> = solve(grid, *self)?;
        let rough = outcome.status.is_cut_short().then(rough).and_then(Result::<_, Error>::ok);
        Ok(outcome.map(|best| rough.filter(|rough| is_stronger(&rough.claim, &best.claim)).unwrap_or(best)))
    }

    /// The best upper bound of a family on the given knots, checked.
    ///
    /// The rational and mixture families add 1 and the knots' reciprocals. The best mixture is found
    /// to within [`default_gap`], and the others to the solver's precision.
    pub fn upper_bound(&self, tasks: Tasks, family: Family, knots: &Grid) -> Result<Outcome<UpperBound>, Error> {
        let outcome = self.checked_upper_bound(tasks, family, knots)?;
        Ok(outcome.map(|(checked, binding_grid)| UpperBound { certificate: (*checked).clone(), binding_grid }))
    }

    /// The same, as a certificate that need not be checked again, and the grid of its binding points.
    pub fn checked_upper_bound(
        &self,
        tasks: Tasks,
        family: Family,
        knots: &Grid,
    ) -> Result<Outcome<(Checked, Grid)>, Error> {
        family.require_fit(tasks)?;
        let Outcome { best: (certificate, binding), status } = match (family, tasks) {
            (Family::Step, Tasks::Count(n)) => best_step_cdf(n, knots, *self)?,
            (Family::Rational, _) => RationalSearch::new(knots)?.solve(*self)?,
            _ => MixtureSearch::new(tasks, knots)?.solve(default_gap(tasks) / 4.0, *self)?,
        };
        // Few binding points are found sooner.
        let most_boxes = if self.must_stop() { 0.0 } else { self.limits.max_work as f64 / 10.0 };
        let binding_grid = binding_grid(tasks, &binding, most_boxes)?;
        Ok(Outcome { best: (certificate, binding_grid), status })
    }
}

fn few_points_of(grid: &Grid) -> Result<Grid, Error> {
    let nearest = |twentieths: u32| {
        let distance = |point| (float(point).ln().abs() - (f64::from(twentieths) / 20.0).ln()).abs();
        grid.points().iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).cloned()
    };
    Grid::new(ROUGH_TWENTIETHS.filter_map(nearest))
}
