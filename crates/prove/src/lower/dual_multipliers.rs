//! The paper's lower-bound LP, by row and column generation.

use truthbound_check::{Checked, DualMultipliers, Exact, Proof, Side, Tasks, Weight};

use super::weights::{at_least_one, rounded_weights, times_at, without_unused_points};
use crate::game::{Game, Master, PlacementSpace, TaskRatio, placement_of};
use crate::lp::{GRID_TOLERANCE, LINEAR_ACCURACY};
use crate::rounding::{WEIGHT_UNITS, apportion, common_denominator, decimal, float};
use crate::{Error, Grid, Outcome, Prover, prover::CLAIM_PLACES, weighted::weighted};

pub(crate) fn best_dual_multipliers(tasks: usize, grid: &Grid, prover: Prover) -> Result<Outcome<Checked>, Error> {
    let watch = prover.watch(Tasks::Count(tasks), Side::Lower, grid.points().len());
    let game = Game::on_ratios(cells_of(grid, tasks), ratios_of(grid), watch)?;
    solve_and_certify(game, tasks, grid, GRID_TOLERANCE / prover.closeness(), prover)
}

pub(super) fn cells_of(grid: &Grid, tasks: usize) -> PlacementSpace {
    PlacementSpace { tasks: Tasks::Count(tasks), cells: grid.points().len() + 1, mirrored: grid.is_mirrored() }
}

pub(super) fn ratios_of(grid: &Grid) -> Vec<TaskRatio> {
    grid.points().iter().zip(1..).map(|(point, level)| TaskRatio { level, times: times_at(point) }).collect()
}

/// `game` is on the grid's cells and ratios.
pub(super) fn solve_and_certify(
    mut game: Game,
    tasks: usize,
    grid: &Grid,
    tolerance: f64,
    prover: Prover,
) -> Result<Outcome<Checked>, Error> {
    let (points, space) = (grid.points(), cells_of(grid, tasks));
    let watch = prover.watch(space.tasks, Side::Lower, points.len());
    loop {
        let solution = game.solve(Master::Simplex, tolerance, watch)?;
        let proof = DualMultipliers {
            grid: points.to_vec(),
            weights: rounded_weights(&space, &solution.adversary, WEIGHT_UNITS),
        };

        // Local search may have missed a box, so the claim comes from the exact minimum.
        let ceiling = decimal(solution.lower + tolerance, 15 + prover.extra_places);
        let (cells, least) = proof.cheapest_box_below(tasks, &ceiling, prover.limits)?.unwrap_or((Vec::new(), ceiling));
        let mut counts = vec![0; space.cells];
        cells.iter().for_each(|&cell| counts[cell] += 1);
        let missed = float(&least) < solution.lower - tolerance && !prover.must_stop();
        if !(missed && game.add_placements([weighted(0.0, placement_of(&counts))])) {
            let best = certified(tasks, &proof, &least, grid, prover)?;
            return Ok(Outcome { status: prover.judge(&best, solution.upper, LINEAR_ACCURACY), best });
        }
    }
}

/// The checked claim of `bound`, on only the points that carry weight.
pub(super) fn certified(
    tasks: usize,
    proof: &DualMultipliers,
    bound: &Exact,
    grid: &Grid,
    prover: Prover,
) -> Result<Checked, Error> {
    let simpler = with_small_denominators(tasks, proof, bound, prover)?;
    let (proof, bound) = simpler.as_ref().map_or((proof, bound), |(proof, bound)| (proof, bound));
    let (used, weights) = without_unused_points(&proof.grid, &proof.weights);
    let proof = Proof::DualMultipliers(DualMultipliers { grid: used, weights });
    at_least_one(prover.checked(Tasks::Count(tasks), Side::Lower, bound, proof)?, grid, prover)
}

/// The simple fractions that the weights stand for, and their bound, if that can be claimed to be higher.
///
/// The solver's noise would otherwise turn an optimum of 3/2 into 1.499999999999.
fn with_small_denominators(
    tasks: usize,
    proof: &DualMultipliers,
    bound: &Exact,
    prover: Prover,
) -> Result<Option<(DualMultipliers, Exact)>, Error> {
    let weights = Vec::from_iter(proof.weights.iter().map(|instance| float(&instance.weight)));
    let Some(unit) = common_denominator(&weights) else { return Ok(None) };
    let kept = proof.weights.iter().zip(apportion(&weights, unit)).filter(|(_, units)| *units > 0);
    let weights = kept.map(|(instance, units)| Weight { weight: Exact::ratio(units, unit), ..*instance }).collect();
    let simple = DualMultipliers { grid: proof.grid.clone(), weights };
    let ceiling = Exact::from(&**bound + &*decimal(LINEAR_ACCURACY, CLAIM_PLACES));
    let least = simple.cheapest_box_below(tasks, &ceiling, prover.limits)?.map_or(ceiling, |(_, least)| least);
    let as_claimed = |bound: &Exact| bound.decimal((CLAIM_PLACES + prover.extra_places) as usize, false);
    Ok((least > *bound && as_claimed(&least) != as_claimed(bound)).then_some((simple, least)))
}
