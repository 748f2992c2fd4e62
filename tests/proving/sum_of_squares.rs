//! The best sum of squares on a grid is found, however the grid lies.

use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Certificate, Exact, Tasks};
use truthbound_prove::{Grid, Prover, Status};

use crate::support::{Run, command, scratch::Scratch};

/// So many cells from 1 to 1.7.
fn even_grid(cells: u64) -> Grid {
    Grid::new((0..=cells).map(|k| Exact::ratio(10 * cells + 7 * k, 10 * cells))).unwrap()
}

fn solved(tasks: Tasks, grid: &Grid) -> Certificate {
    let outcome = Prover::new(&()).lower_bound(tasks, grid).unwrap();
    assert_eq!(outcome.status, Status::Solved, "{tasks} tasks on {grid:?}");
    outcome.best
}

/// The optima are Clarabel's, from `benches/compare/clarabel_peer.py`.
#[test]
fn even_grids_give_the_optima_of_a_general_solver() {
    for (cells, optimum) in [(14, 1.577340622), (28, 1.577466893)] {
        let bound = solved(Tasks::Any, &even_grid(cells)).claim.bound.to_f64().unwrap();
        assert!((bound - optimum).abs() < 3e-8, "{cells} cells: {bound}");
    }
}

/// Without the point 1, the middle cell is its own mirror image. Points that nearly meet make cells of almost no mass.
#[test]
fn uneven_grids_are_solved_with_or_without_the_point_one() {
    let random = &mut ChaCha8Rng::seed_from_u64(5);
    for (case, tasks) in [Tasks::Any, Tasks::Count(40), Tasks::Count(1000)].into_iter().cycle().take(12).enumerate() {
        let mut millionths = Vec::from_iter((0..4 + case).map(|_| random.random_range(1_000_001..2_400_000)));
        millionths.push(millionths[0] + 1);
        millionths.extend((case % 2 == 0).then_some(1_000_000));
        solved(tasks, &Grid::new(millionths.into_iter().map(|point| Exact::ratio(point, 1_000_000))).unwrap());
    }
}

/// The grid is so fine that the dense factors have more than one panel for threads to share.
#[test]
fn a_fine_grid_gives_the_same_proof_on_any_number_of_threads() {
    let [one, three] = ["1", "3"].map(|threads| {
        let scratch = Scratch::new();
        let mut prove = command(scratch.path());
        let arguments = "prove --tasks any --side lower --grid uniform:64 --out .".split(' ');
        Run::of(prove.env("RAYON_NUM_THREADS", threads).args(arguments)).succeeds();
        scratch.read("any-lower.json")
    });
    assert!(one == three);
}
