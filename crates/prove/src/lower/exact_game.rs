//! What a sum of squares loses against the exact game on its grid, for any number of tasks.
//!
//! In that game the mechanism mixes distributions over the cells, and meets only the grid's instances.

use faer::linalg::solvers::Solve;
use faer::{Col, Mat};
use itertools::Itertools;
use truthbound_check::{Exact, Side, Tasks};

use super::dual_multipliers::ratios_of;
use crate::game::{Game, InstanceSet, Master, PlacementSpace, Solution};
use crate::{Grid, Prover, Status, rounding::float};

const TOLERANCE: f64 = 1e-7;

struct Comparison {
    sum_of_squares: f64,
    space: PlacementSpace,
    /// Its `upper` is a mixture's ratio on every instance, so no adversary on the grid gets more.
    game: Solution,
}

/// On the benchmark's grid: so many points, evenly spaced from 1 to 1.7 and their reciprocals.
fn compare(points: usize) -> Comparison {
    let (prover, steps) = (Prover::new(&()), points / 2);
    let above = (0..=steps).map(|k| Exact::ratio(10 * steps + 7 * k, 10 * steps));
    let grid = Grid::new(above).unwrap().with_reciprocals().unwrap();
    let relaxed = prover.lower_bound(Tasks::Any, &grid).unwrap();
    assert_eq!(relaxed.status, Status::Solved);

    let space = PlacementSpace { tasks: Tasks::Any, cells: points + 1, mirrored: true };
    let mut game = Game::new(space, InstanceSet::Finite(ratios_of(&grid)), Vec::new(), Vec::new());
    let game = game.solve(Master::Interior, TOLERANCE, prover.watch(Tasks::Any, Side::Lower, points)).unwrap();
    Comparison { sum_of_squares: float(&relaxed.best.claim.bound), space, game }
}

/// The least p' C p over all distributions p, without local search. It is stationary on the cells that it uses.
fn cheapest_distribution(costs: &[Vec<f64>]) -> f64 {
    let stationary_cost = |cells: Vec<usize>| {
        let own = Mat::from_fn(cells.len(), cells.len(), |a, b| costs[cells[a]][cells[b]]);
        let shares = own.partial_piv_lu().solve(Col::<f64>::ones(cells.len()));
        let shares = &shares / shares.sum();
        shares.iter().all(|&share| share >= 0.0).then(|| shares.transpose() * (own * &shares))
    };
    (0..costs.len()).powerset().skip(1).filter_map(stationary_cost).fold(f64::INFINITY, f64::min)
}

#[test]
fn on_a_coarse_grid_the_relaxation_is_strict_and_generation_solves_the_game() {
    let Comparison { sum_of_squares, space, game } = compare(15);
    let least = cheapest_distribution(&space.costs(&game.adversary));
    // Clarabel gives the first. SciPy's LP solver, with replies from every set of cells, gives the second.
    assert!((sum_of_squares - 1.5769176).abs() < TOLERANCE, "{sum_of_squares}");
    assert!((least - 1.5769228).abs() < 2.0 * TOLERANCE, "{least}");
    assert!((least..least + 2.0 * TOLERANCE).contains(&game.upper), "{least} and {}", game.upper);
}

#[test]
#[ignore = "prints a table of docs/results.md, in minutes"]
fn the_loss_on_finer_grids() {
    println!("| points | sum of squares | a mixture | the loss is at most |\n|---|---|---|---|");
    for points in [15, 21, 29, 41, 57, 71, 85] {
        let Comparison { sum_of_squares, game: Solution { upper, .. }, .. } = compare(points);
        println!("| {points} | {sum_of_squares:.8} | {upper:.8} | {:.1e} |", upper - sum_of_squares);
        assert!(sum_of_squares <= upper);
    }
}
