//! A certificate from the duals of the paper's LP, written out in full.

use good_lp::{DualValues, Solution, SolutionWithDual};
use truthbound_check::{Certificate, Checked, DualMultipliers, Exact, Proof, Side, Tasks, Weight};

use super::direct::{DirectLp, DirectMethod, optimum};
use super::dual_multipliers::{cells_of, certified, ratios_of};
use super::weights::{rounded_weights, times_at};
use crate::game::{Adversary, Instance, InstanceSet, Mechanism, PlacementSpace, placement_of};
use crate::lp::{FEASIBILITY_TOLERANCE, LINEAR_ACCURACY};
use crate::rounding::{WEIGHT_UNITS, decimal};
use crate::weighted::{normalised, weighted};
use crate::{Error, Grid, Outcome, Prover, family::require_tasks, tuples::multisets};

/// Three times what the largest LP of the paper has.
const MOST_COEFFICIENTS: f64 = 5e6;

impl Prover<'_> {
    /// The optimum of the paper's LP, as [`lower_bound`](Self::lower_bound) proves it, but by the paper's own
    /// route: every box and every pair of grid points goes to the solver at once. It is hundreds of times slower.
    ///
    /// The variables are those of [`DirectMethod::BoxMasses`]. An LP of over five million coefficients is refused
    /// before it is built. The solver has no duals until it ends, so a run that is cut short proves only the bound 1.
    ///
    /// ```
    /// use truthbound_check::Tasks;
    /// use truthbound_prove::{Grid, Prover, Status};
    ///
    /// let outcome = Prover::new(&()).direct_lower_bound(Tasks::Count(3), &Grid::uniform(10)?)?;
    /// assert_eq!(outcome.status, Status::Solved);
    /// assert_eq!(outcome.best.claim.bound.decimal(8, false), "1.50181818");
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn direct_lower_bound(&self, tasks: Tasks, grid: &Grid) -> Result<Outcome<Certificate>, Error> {
        self.checked_direct_lower_bound(tasks, grid).map(Outcome::unmarked)
    }

    pub(crate) fn checked_direct_lower_bound(&self, tasks: Tasks, grid: &Grid) -> Result<Outcome<Checked>, Error> {
        require_tasks(tasks)?;
        let Tasks::Count(count) = tasks else {
            return Err(Error::Request("the direct LP is for a given number of tasks, not for any".into()));
        };
        require_size(count, grid.points().len())?;
        let times = Vec::from_iter(grid.points().iter().map(times_at));
        let (mechanism, adversary) = match self.on_worker(move |prover| solve(count, &times, prover)) {
            Err(Error::Stopped(status)) => return Ok(Outcome { best: bound_of_one(tasks, *self)?, status }),
            result => result?,
        };

        // Neither side is taken from the solver: the masses are measured on all instances, and the duals on all boxes.
        let space = PlacementSpace { mirrored: false, ..cells_of(grid, count) };
        let instances = InstanceSet::Finite(ratios_of(grid)).above(&space, &mechanism, 0.0, self.unwatched())?;
        let upper = instances.iter().map(|found| found.phi).reduce(f64::max).ok_or_else(Error::overflow)?;
        let weights = rounded_weights(&space, &adversary, WEIGHT_UNITS);
        let (proof, ceiling) = (DualMultipliers { grid: grid.points().to_vec(), weights }, decimal(upper, 15));
        let least = proof.cheapest_box_below(count, &ceiling, self.limits)?.map_or(ceiling, |(_, least)| least);
        let best = certified(count, &proof, &least, grid, *self)?;
        Ok(Outcome { status: self.judge(&best, upper, LINEAR_ACCURACY), best })
    }
}

/// Each box has a coefficient for each pair of tasks. A pair of grid points has 4 for phi, and 2 for the recurrence.
fn require_size(tasks: usize, points: usize) -> Result<(), Error> {
    let coefficients = multisets(points + 1, tasks) * multisets(tasks - 1, 2) + 6.0 * (points as f64).powi(2);
    if coefficients > MOST_COEFFICIENTS {
        return Err(Error::TooLarge(format!(
            "the direct LP for {tasks} tasks on {points} points is past the limit of {MOST_COEFFICIENTS} coefficients"
        )));
    }
    Ok(())
}

/// The masses of the boxes, and the duals of the instances.
fn solve(tasks: usize, times: &[[f64; 2]], prover: Prover) -> Result<(Mechanism, Adversary), Error> {
    let DirectLp { model, instances, masses, .. } = DirectLp::new(tasks, times, DirectMethod::BoxMasses, prover)?;
    // Crossover leads to a vertex, whose duals are few and accurate.
    let model = model
        .set_option("run_crossover", "on")
        .set_option("primal_feasibility_tolerance", FEASIBILITY_TOLERANCE)
        .set_option("dual_feasibility_tolerance", FEASIBILITY_TOLERANCE)
        .set_time_limit(prover.seconds_left());
    let mut solution = optimum(model).or_else(|failure| prover.poll().and(Err(failure)))?;

    let mut mechanism = Mechanism::new();
    for (cells, mass) in masses.into_iter().filter(|&(_, mass)| solution.value(mass) > 0.0) {
        let mut counts = vec![0; times.len() + 1];
        cells.into_iter().for_each(|cell| counts[cell] += 1);
        mechanism.push(weighted(solution.value(mass), placement_of(&counts)));
    }
    let duals = solution.compute_dual();
    let adversary = instances.into_iter().map(|([i, j], row)| {
        let levels = [i, j].map(|point| (point + 1) as f64);
        weighted(-duals.dual(row), Instance { levels, times: [times[i][0], times[j][1]] })
    });
    Ok((normalised(&mechanism), adversary.collect()))
}

/// Two tasks that take 1 on either machine.
fn bound_of_one(tasks: Tasks, prover: Prover) -> Result<Checked, Error> {
    let one = Exact::ratio(1, 1);
    let proof = DualMultipliers { grid: vec![one.clone()], weights: vec![Weight { x: 0, y: 0, weight: one.clone() }] };
    Ok(prover.checked(tasks, Side::Lower, &one, Proof::DualMultipliers(proof))?)
}
