//! One bound on a given grid.

use truthbound_check::{Certificate, Checked, Tasks};

use crate::deadline::FEW_POINTS;
use crate::lower::{best_dual_multipliers, best_sum_of_squares, binding_grid, boxes};
use crate::upper::{MixtureSearch, RationalSearch, best_step_cdf};
use crate::{Error, Family, Grid, Outcome, Prover, default_gap, family::require_tasks, lp::GRID_TOLERANCE};

/// No useful dual multipliers weight fewer points. If even these have too many boxes, none are sought.
const FEW_WEIGHTED_POINTS: usize = 14;
/// So many boxes are enumerated in a moment.
const QUICK_BOXES: f64 = 1e6;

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
            let solve = |grid: &Grid, prover: Prover| best_dual_multipliers(n, grid, prover);
            let is_quick_on_few = boxes(FEW_POINTS, n) <= QUICK_BOXES;
            match if is_quick_on_few { self.or_on_few_points(grid, solve) } else { solve(grid, *self) } {
                Err(error) if error.is_past_limit() => (),
                result => return result,
            }
        }
        self.or_on_few_points(grid, |grid, prover| {
            Ok(best_sum_of_squares(tasks, grid, GRID_TOLERANCE, prover)?.map(|(best, _)| best))
        })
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
            (Family::Rational, _) => {
                self.with_time_to_check(knots, |knots, prover| RationalSearch::new(knots)?.solve(prover))?
            }
            _ => self.with_time_to_check(knots, |knots, prover| {
                MixtureSearch::new(tasks, knots)?.solve(default_gap(tasks) / 4.0, prover)
            })?,
        };
        // Few binding points are found sooner.
        let most_boxes = if self.must_stop() { 0.0 } else { self.limits.max_work as f64 / 10.0 };
        let binding_grid = binding_grid(tasks, &binding, most_boxes)?;
        Ok(Outcome { best: (certificate, binding_grid), status })
    }
}
