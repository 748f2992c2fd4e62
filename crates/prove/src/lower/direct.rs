//! The paper's lower-bound LP as it is printed there, written out in full.

use std::collections::HashMap;

use good_lp::solvers::highs::{HighsPresolveType, HighsSolverType, highs};
use good_lp::{Expression, ProblemVariables, Solution, SolutionStatus, SolverModel, variable};

use crate::surface::phi_coefficients;
use crate::tuples::{multisets, sorted_tuples};
use crate::{Error, Grid};

/// The most coefficients in the n-increasing constraints.
const MOST_COEFFICIENTS: f64 = 5e7;

/// How HiGHS solves the direct LP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirectMethod {
    /// The dual simplex method.
    DualSimplex,
    /// The primal simplex method.
    PrimalSimplex,
    /// The interior-point method, without crossover to a vertex.
    InteriorPoint,
}

/// The floating-point optimum of the paper's LP, with a variable for the joint CDF at every sorted
/// tuple of grid points. It proves nothing: it is what generation is tested and timed against.
///
/// ```
/// use truthbound_prove::{DirectMethod, Grid, direct_lower_bound};
///
/// let optimum = direct_lower_bound(2, &Grid::uniform(10)?, DirectMethod::DualSimplex)?;
/// assert!((optimum - 1.5010020040).abs() < 1e-8);
/// # Ok::<(), truthbound_prove::Error>(())
/// ```
pub fn direct_lower_bound(tasks: usize, grid: &Grid, method: DirectMethod) -> Result<f64, Error> {
    crate::family::require_tasks(truthbound_check::Tasks::Count(tasks))?;
    // The last index stands for infinity.
    let (points, last) = (grid.floats(), grid.points().len());
    if multisets(last + 1, tasks) * (tasks as f64).exp2() > MOST_COEFFICIENTS {
        return Err(Error::TooLarge(format!("the direct LP would have over {MOST_COEFFICIENTS:e} coefficients")));
    }
    let mut variables = ProblemVariables::new();
    let value = variables.add(variable());
    let cdf: HashMap<_, _> =
        sorted_tuples(last + 1, tasks).map(|t| (t, variables.add(variable().clamp(0, 1)))).collect();
    let at = |indices: &[usize]| {
        let mut tuple = indices.to_vec();
        tuple.resize(tasks, last);
        tuple.sort_unstable();
        cdf[&tuple]
    };

    let mut model = variables.minimise(value).using(highs).set_threads(1).set_presolve(HighsPresolveType::Choose);
    model = match method {
        DirectMethod::DualSimplex => model.set_solver(HighsSolverType::Simplex).set_option("simplex_strategy", 1),
        DirectMethod::PrimalSimplex => model.set_solver(HighsSolverType::Simplex).set_option("simplex_strategy", 4),
        DirectMethod::InteriorPoint => model.set_solver(HighsSolverType::Ipm).set_option("run_crossover", "off"),
    };
    model.add_constraint(Expression::from(at(&[])).eq(1));
    for tuple in sorted_tuples(last + 1, tasks) {
        let corner = |lowered: usize| {
            let corner: Option<Vec<_>> = (0..tasks).map(|k| tuple[k].checked_sub(lowered >> k & 1)).collect();
            Some(at(&corner?) * if lowered.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 })
        };
        model.add_constraint((0..1 << tasks).filter_map(corner).sum::<Expression>().geq(0));
    }
    for (i, j) in (0..last).flat_map(|i| (0..last).map(move |j| (i, j))) {
        let [constant, of_x, of_y, of_both] = phi_coefficients([points[i].recip(), points[j]]);
        model.add_constraint((of_x * at(&[i]) + of_y * at(&[j]) + of_both * at(&[i, j]) + constant).leq(value));
    }
    let solution = model.solve().map_err(|error| Error::Solver(error.to_string()))?;
    match solution.status() {
        SolutionStatus::Optimal => Ok(solution.value(value)),
        status => Err(Error::Solver(format!("HiGHS ended with status {status:?}"))),
    }
}
