//! One bound on a given grid.

use truthbound_check::{Certificate, Limit, Tasks};

use crate::family::require_tasks;
use crate::lower::{best_dual_multipliers, best_sum_of_squares, binding_grid, boxes};
use crate::upper::{MixtureSearch, RationalSearch, best_step_cdf};
use crate::{Error, Family, GRID_TOLERANCE, Grid, Monitor, default_gap};

/// No useful proof has fewer weighted points than this.
const FEW_POINTS: usize = 14;

/// The best lower bound on a grid, checked.
///
/// This is the optimum of the paper's LP, as dual multipliers. Where the checker could not
/// enumerate their boxes, and for any number of tasks, it is the best sum of squares on the grid and
/// its reciprocals.
///
/// ```
/// use truthbound_check::Tasks;
/// use truthbound_prove::{Grid, lower_bound};
///
/// let certificate = lower_bound(Tasks::Count(3), &Grid::uniform(10)?, &())?;
/// assert_eq!(certificate.claim.bound.decimal(8, false), "1.50181818");
/// # Ok::<(), truthbound_prove::Error>(())
/// ```
pub fn lower_bound(tasks: Tasks, grid: &Grid, monitor: &dyn Monitor) -> Result<Certificate, Error> {
    require_tasks(tasks)?;
    if let Tasks::Count(n) = tasks
        && boxes(grid.points().len().min(FEW_POINTS), n) <= Limit::Work.most() as f64
    {
        match best_dual_multipliers(n, grid, monitor) {
            Err(error) if error.is_past_limit() => (),
            result => return result,
        }
    }
    Ok(best_sum_of_squares(tasks, grid, GRID_TOLERANCE, monitor)?.0)
}

/// A checked upper bound, and where its mechanism is at its worst.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpperBound {
    /// The certificate, which the checker has accepted.
    pub certificate: Certificate,
    /// The points of the binding constraints and their reciprocals: a good grid for a lower bound.
    pub binding_grid: Grid,
}

/// The best upper bound of a family on the given knots, checked.
///
/// The rational and mixture families add 1 and the knots' reciprocals. The best mixture is found
/// to within a quarter of [`default_gap`], and the others to the solver's precision.
pub fn upper_bound(tasks: Tasks, family: Family, knots: &Grid, monitor: &dyn Monitor) -> Result<UpperBound, Error> {
    family.require_fit(tasks)?;
    let (certificate, binding) = match (family, tasks) {
        (Family::Step, Tasks::Count(n)) => best_step_cdf(n, knots, monitor)?,
        (Family::Rational, _) => {
            let mut search = RationalSearch::new(knots)?;
            (search.solve(monitor)?, search.binding())
        }
        _ => {
            let mut search = MixtureSearch::new(tasks, knots)?;
            (search.solve(default_gap(tasks) / 4.0, Vec::new(), monitor)?, search.binding())
        }
    };
    Ok(UpperBound { certificate, binding_grid: binding_grid(tasks, &binding, Limit::Work.most() as f64 / 10.0)? })
}
