//! The paper's lower-bound LP written out in full: as it is printed there, or in the boxes' masses.

use std::collections::HashMap;

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::highs::{HighsPresolveType, HighsProblem, HighsSolution, HighsSolverType, highs};
use good_lp::{Constraint, Expression, ProblemVariables, Solution, SolutionStatus, SolverModel, Variable, variable};
use itertools::Itertools;

use crate::surface::phi_coefficients;
use crate::tuples::{multisets, sorted_tuples};
use crate::{Error, Grid, Prover};

/// The most coefficients that the boxes may have.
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
    /// That method, with the masses of the boxes as variables, and the CDF of two thresholds by its
    /// recurrence. The optimum is the same and the matrix much sparser, so this is by far the fastest.
    BoxMasses,
}

/// The floating-point optimum of the paper's LP, with a variable for every sorted tuple of grid
/// points. It proves nothing: it is what generation is tested and timed against.
/// [`Prover::direct_lower_bound`] gives a certificate.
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
    let of_each_box = if method == DirectMethod::BoxMasses { (tasks as f64).powi(2) } else { (tasks as f64).exp2() };
    if multisets(grid.points().len() + 1, tasks) * of_each_box > MOST_COEFFICIENTS {
        return Err(Error::TooLarge(format!("the direct LP would have over {MOST_COEFFICIENTS:e} coefficients")));
    }
    let times = Vec::from_iter(grid.floats().into_iter().map(|point| [point.recip(), point]));
    let DirectLp { model, value, .. } = DirectLp::new(tasks, &times, method, Prover::new(&()))?;
    Ok(optimum(model)?.value(value))
}

/// Minimises the largest phi on the pairs of grid points, over the distributions of the thresholds.
pub(super) struct DirectLp {
    pub model: HighsProblem,
    value: Variable,
    /// For each pair of grid points, the row which says that phi there is at most the value.
    pub instances: Vec<([usize; 2], ConstraintReference)>,
    /// The cells of each box with its mass, if those are variables.
    pub masses: Vec<(Vec<usize>, Variable)>,
}

impl DirectLp {
    /// `times` holds 1/x and x for each grid point x.
    pub fn new(tasks: usize, times: &[[f64; 2]], method: DirectMethod, prover: Prover) -> Result<Self, Error> {
        // The last index stands for infinity.
        let last = times.len();
        let mut variables = ProblemVariables::new();
        let value = variables.add(variable());
        let Distribution { pairs, masses, rows } = match method {
            DirectMethod::BoxMasses => Distribution::by_box_masses(&mut variables, tasks, last, prover)?,
            _ => Distribution::by_joint_cdf(&mut variables, tasks, last),
        };
        let at = |i: usize, j: usize| pairs[&[i.min(j), i.max(j)]];

        let mut model = method.chosen_for(variables.minimise(value).using(highs));
        model.add_constraint(Expression::from(at(last, last)).eq(1));
        model = model.with_all(rows);
        let mut instances = Vec::new();
        for (i, j) in (0..last).cartesian_product(0..last) {
            prover.poll()?;
            let [constant, of_x, of_y, of_both] = phi_coefficients([times[i][0], times[j][1]]);
            let phi = of_x * at(i, last) + of_y * at(j, last) + of_both * at(i, j) + constant;
            instances.push(([i, j], model.add_constraint(phi.leq(value))));
        }
        Ok(Self { model, value, instances, masses })
    }
}

impl DirectMethod {
    fn chosen_for(self, model: HighsProblem) -> HighsProblem {
        let model = model.set_threads(1).set_presolve(HighsPresolveType::Choose);
        match self {
            Self::DualSimplex => model.set_solver(HighsSolverType::Simplex).set_option("simplex_strategy", 1),
            Self::PrimalSimplex => model.set_solver(HighsSolverType::Simplex).set_option("simplex_strategy", 4),
            Self::InteriorPoint | Self::BoxMasses => {
                model.set_solver(HighsSolverType::Ipm).set_option("run_crossover", "off")
            }
        }
    }
}

pub(super) fn optimum(model: HighsProblem) -> Result<HighsSolution, Error> {
    let solution = model.solve().map_err(|error| Error::Solver(error.to_string()))?;
    match solution.status() {
        SolutionStatus::Optimal => Ok(solution),
        status => Err(Error::Solver(format!("HiGHS ended with status {status:?}"))),
    }
}

/// The part of the LP that says that H is the CDF of two of the exchangeable thresholds.
struct Distribution {
    /// H at each sorted pair of indices.
    pairs: HashMap<[usize; 2], Variable>,
    masses: Vec<(Vec<usize>, Variable)>,
    rows: Vec<Constraint>,
}

impl Distribution {
    /// A variable for the joint CDF at each tuple, and a row for the volume of the box below it.
    fn by_joint_cdf(variables: &mut ProblemVariables, tasks: usize, last: usize) -> Self {
        let cdf: HashMap<_, _> =
            sorted_tuples(last + 1, tasks).map(|t| (t, variables.add(variable().clamp(0, 1)))).collect();
        let at = |indices: &[usize]| {
            let mut tuple = indices.to_vec();
            tuple.resize(tasks, last);
            tuple.sort_unstable();
            cdf[&tuple]
        };
        let volume = |tuple: Vec<usize>| {
            let corner = |lowered: usize| {
                let corner: Option<Vec<_>> = (0..tasks).map(|k| tuple[k].checked_sub(lowered >> k & 1)).collect();
                Some(at(&corner?) * if lowered.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 })
            };
            (0..1 << tasks).filter_map(corner).sum::<Expression>().geq(0)
        };
        let pairs = sorted_tuples(last + 1, 2).map(|pair| ([pair[0], pair[1]], at(&pair))).collect();
        Self { pairs, masses: Vec::new(), rows: sorted_tuples(last + 1, tasks).map(volume).collect() }
    }

    /// A variable for the mass of each box in all its orders, and a row for each pair of cells: the
    /// second difference of H there is the chance that two given tasks have their thresholds in them.
    fn by_box_masses(
        variables: &mut ProblemVariables,
        tasks: usize,
        last: usize,
        prover: Prover,
    ) -> Result<Self, Error> {
        let all_pairs = || sorted_tuples(last + 1, 2).map(|pair| [pair[0], pair[1]]);
        let pairs: HashMap<_, _> = all_pairs().map(|pair| (pair, variables.add(variable().min(0)))).collect();
        let (mut masses, mut chances) = (Vec::new(), HashMap::<[usize; 2], Expression>::new());
        for cells in sorted_tuples(last + 1, tasks) {
            prover.poll()?;
            let mass = variables.add(variable().min(0));
            for (&a, &b) in cells.iter().tuple_combinations() {
                let orders = if a == b { 2.0 } else { 1.0 };
                chances.entry([a, b]).or_default().add_mul(orders / (tasks * (tasks - 1)) as f64, mass);
            }
            masses.push((cells, mass));
        }
        let recurrence = |[a, b]: [usize; 2]| {
            let corner = |(down_a, down_b, sign): (usize, usize, f64)| {
                let (i, j) = (a.checked_sub(down_a)?, b.checked_sub(down_b)?);
                Some(sign * pairs[&[i.min(j), i.max(j)]])
            };
            let corners = [(0, 0, 1.0), (1, 0, -1.0), (0, 1, -1.0), (1, 1, 1.0)];
            corners.into_iter().filter_map(corner).sum::<Expression>().eq(chances.remove(&[a, b]).unwrap_or_default())
        };
        let rows = all_pairs().map(recurrence).collect();
        Ok(Self { pairs, masses, rows })
    }
}
