//! Gradient ascent on the grid's points, for the few that a search over boxes can afford.
//!
//! The optimum's slope by a grid point is that of the mean makespan with both strategies held fixed. It has
//! kinks, so each point only follows its slope's sign, with a stride of its own, as in the method Rprop.

use truthbound_check::{Checked, Side};

use super::dual_multipliers::{cells_of, ratios_of, solve_and_certify};
use crate::game::{Adversary, Game, Instance, InstanceSet, Master, PLAYED_SHARE, PlacementSpace, Solution, TaskRatio};
use crate::rounding::{decimal, float};
use crate::weighted::{Weighted, played};
use crate::{Error, Grid, Prover, surface::phi, upper::BINDING_PLACES};

/// How often refinement moves the binding points before it certifies them. Later moves gain little.
const GRID_MOVES: usize = 12;
/// The most moves times points. On a fine grid a move takes many seconds, and has less to gain.
const MOST_POINT_MOVES: usize = 1100;
/// A point's first move, as a share of the distance to its nearer neighbour.
const FIRST_STRIDE: f64 = 0.05;
/// Under a half, so that points stay in order.
const LONGEST_STRIDE: f64 = 0.3;
/// What a stride is multiplied by if its slope keeps its sign.
const STRIDE_GROWTH: f64 = 1.25;
/// The same if the slope turns. One of each shortens the stride.
const STRIDE_SHRINKAGE: f64 = 0.6;
/// After a move of the grid, the game keeps the moves with this much of an even share. Light ones are soon needed.
const CARRIED_SHARE: f64 = 0.001;

/// A grid point above 1, which takes its reciprocal along.
#[derive(Clone, Copy)]
struct Walker {
    at: f64,
    /// The last move, as a share of the distance to the neighbour that it went towards. Negative is down.
    stride: f64,
}

/// Dual multipliers on a mirrored grid of as many points, within about `tolerance` of their optimum there.
pub(crate) fn on_moved_grid(tasks: usize, grid: &Grid, tolerance: f64, prover: Prover) -> Result<Checked, Error> {
    let start = |point| Walker { at: float(point), stride: 0.0 };
    let mut walkers = Vec::from_iter(grid.upper_half()[1..].iter().map(start));
    let space = cells_of(grid, tasks);
    let watch = prover.watch(space.tasks, Side::Lower, grid.points().len());
    let mut solution = Game::on_ratios(space, ratios_of(grid), watch)?.solve(Master::Interior, tolerance, watch)?;
    let (mut best, mut best_walkers) = (solution.clone(), walkers.clone());
    for _ in 0..GRID_MOVES.min(MOST_POINT_MOVES / grid.points().len()) {
        if prover.must_stop() {
            break;
        }
        let slopes = slopes(&space, &walkers, &solution);
        walk(&mut walkers, &slopes);
        solution = carried(space, ratios(&points(&walkers)), &solution, CARRIED_SHARE).solve(
            Master::Interior,
            tolerance,
            watch,
        )?;
        if solution.lower > best.lower {
            (best, best_walkers) = (solution.clone(), walkers.clone());
        }
    }
    let above = best_walkers.iter().map(|walker| walker.at).chain([1.0]);
    let grid = Grid::new(above.map(|point| decimal(point, BINDING_PLACES)))?.with_reciprocals()?;
    // Rounding merges points that have nearly met, and the strategies then no longer fit the cells.
    let game = match cells_of(&grid, tasks) {
        same if same.cells == space.cells => carried(space, ratios_of(&grid), &best, PLAYED_SHARE),
        fewer => Game::on_ratios(fewer, ratios_of(&grid), watch)?,
    };
    Ok(solve_and_certify(game, tasks, &grid, tolerance, prover)?.best)
}

/// A game on other ratios that starts from the moves with more than this part of an even share.
fn carried(space: PlacementSpace, ratios: Vec<TaskRatio>, solution: &Solution, part: f64) -> Game {
    let (mut mechanism, mut adversary) = (solution.mechanism.clone(), retimed(&solution.adversary, &ratios));
    let counts = [mechanism.len(), adversary.len()].map(|count| count as f64);
    mechanism.retain(|placement| placement.weight * counts[0] > part);
    adversary.retain(|instance| instance.weight * counts[1] > part);
    Game::new(space, InstanceSet::Finite(ratios), mechanism, adversary)
}

/// The whole grid, in increasing order.
fn points(walkers: &[Walker]) -> Vec<f64> {
    let above = walkers.iter().map(|walker| walker.at);
    above.clone().rev().map(f64::recip).chain([1.0]).chain(above).collect()
}

fn ratios(points: &[f64]) -> Vec<TaskRatio> {
    // The reciprocal is read from the list, so that xy = 1 holds exactly where it should.
    let ratio = |((&point, &reciprocal), level)| TaskRatio { level, times: [reciprocal, point] };
    points.iter().zip(points.iter().rev()).zip(1..).map(ratio).collect()
}

/// The played instances, at the same levels of other ratios.
fn retimed(adversary: &Adversary, ratios: &[TaskRatio]) -> Adversary {
    let mut adversary = Vec::from_iter(played(adversary).cloned());
    for Weighted { item: instance, .. } in &mut adversary {
        instance.times = [0, 1].map(|task| ratios[instance.levels[task] as usize - 1].times[task]);
    }
    adversary
}

fn slopes(space: &PlacementSpace, walkers: &[Walker], solution: &Solution) -> Vec<f64> {
    const NUDGE: f64 = 1e-6;
    let marginals = space.marginals(&solution.mechanism);
    let mean_makespan = |walkers: &[Walker]| -> f64 {
        let makespan = |Weighted { weight, item: instance }: Weighted<Instance>| {
            let [x, y] = instance.levels.map(|level| level as usize);
            weight * phi(instance.times, [marginals.cdf(x), marginals.cdf(y)], marginals.joint(x, y))
        };
        retimed(&solution.adversary, &ratios(&points(walkers))).into_iter().map(makespan).sum()
    };
    let here = mean_makespan(walkers);
    let slope = |nudged: usize| {
        let mut walkers = walkers.to_vec();
        walkers[nudged].at += NUDGE;
        (mean_makespan(&walkers) - here) / NUDGE
    };
    (0..walkers.len()).map(slope).collect()
}

/// A stride grows while the slope keeps its sign, and shrinks when it turns. None passes half way to a
/// neighbour, so the points stay in order.
fn walk(walkers: &mut [Walker], slopes: &[f64]) {
    let before = Vec::from_iter([1.0].into_iter().chain(walkers.iter().map(|walker| walker.at)));
    for (index, (walker, &slope)) in walkers.iter_mut().zip(slopes).enumerate().filter(|(_, (_, s))| **s != 0.0) {
        let share = match walker.stride * slope {
            0.0 => FIRST_STRIDE,
            product if product > 0.0 => (walker.stride.abs() * STRIDE_GROWTH).min(LONGEST_STRIDE),
            _ => walker.stride.abs() * STRIDE_SHRINKAGE,
        };
        walker.stride = share.copysign(slope);
        let below = walker.at - before[index];
        let above = before.get(index + 2).map_or(below, |next| next - walker.at);
        walker.at += walker.stride * below.min(above);
    }
}

#[cfg(test)]
mod tests {
    use truthbound_check::{Exact, Proof};

    use super::*;
    use crate::{DirectMethod, direct_lower_bound};

    #[test]
    fn points_that_rounding_merges_still_give_a_bound() {
        let points = [(3, 2), (1_500_000_000_001, 1_000_000_000_000), (5, 4)];
        let grid =
            Grid::new(points.map(|(p, q): (u64, u64)| Exact::ratio(p, q)).into_iter().chain([Exact::ratio(1, 1)]));
        let grid = grid.unwrap().with_reciprocals().unwrap();
        let unmoved = direct_lower_bound(3, &grid, DirectMethod::BoxMasses).unwrap();
        let moved = on_moved_grid(3, &grid, 1e-8, Prover::new(&())).unwrap();
        assert!(float(&moved.claim.bound) > unmoved - 1e-6, "{} against {unmoved}", moved.claim);
    }

    #[test]
    fn moved_points_beat_the_optimum_on_the_points_that_they_started_from() {
        let grid = Grid::new((4..=7).map(|k| Exact::ratio(k, 4))).unwrap().with_reciprocals().unwrap();
        let unmoved = direct_lower_bound(4, &grid, DirectMethod::BoxMasses).unwrap();
        let moved = on_moved_grid(4, &grid, 1e-8, Prover::new(&())).unwrap();
        let Proof::DualMultipliers(proof) = &moved.proof else { panic!("{moved:?}") };
        assert!(proof.grid.len() <= grid.points().len());
        assert!(float(&moved.claim.bound) > unmoved + 1e-4, "{} against {unmoved}", moved.claim);
    }
}
