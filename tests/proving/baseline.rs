//! The paper's LP, written out in full, has the optimum that generation proves.

use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use truthbound_check::{Certificate, Exact, Limits, Tasks, check};
use truthbound_prove::{DirectMethod, Error, Grid, Prover, Status, direct_lower_bound, to_json};

#[test]
fn the_lp_in_box_masses_has_the_optimum_that_is_proved() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(9);
    let mut cases = Vec::from([(2, 10), (3, 10), (4, 5), (7, 3)].map(|(tasks, k)| (tasks, Grid::uniform(k).unwrap())));
    for tasks in (2..=6).cycle().take(15) {
        let points = (0..random.random_range(1..=8)).map(|_| Exact::ratio(random.random_range(30..250), 100));
        cases.push((tasks, Grid::new(points).unwrap()));
    }
    for (tasks, grid) in cases {
        let proved = Prover::new(&()).lower_bound(Tasks::Count(tasks), &grid).unwrap().best;
        let proved = proved.claim.bound.to_f64().unwrap();
        let baseline = direct_lower_bound(tasks, &grid, DirectMethod::BoxMasses).unwrap();
        // Without crossover, the interior-point method stops short of the vertex.
        assert!((proved - baseline).abs() < 1e-7, "{tasks} tasks on {grid:?}: {proved} against {baseline}");
    }
}

fn directly(tasks: usize, grid: &Grid) -> Certificate {
    let outcome = Prover::new(&()).direct_lower_bound(Tasks::Count(tasks), grid).unwrap();
    assert_eq!((&outcome.status, outcome.best.proof.kind()), (&Status::Solved, "dual-multipliers"), "{grid:?}");
    check(to_json(&outcome.best).as_bytes(), Limits::default()).unwrap()
}

/// The optima come from an independent prototype.
#[test]
fn the_direct_lp_proves_the_reference_optima() {
    for (tasks, k, optimum) in [(2, 10, 1.5010020040), (3, 10, 1.5018181818), (5, 5, 1.5262170612)] {
        let bound = directly(tasks, &Grid::uniform(k).unwrap()).claim.bound.to_f64().unwrap();
        assert!((bound - optimum).abs() < 2e-10, "{tasks} tasks: {bound}");
    }
}

#[test]
fn the_direct_lp_proves_what_the_game_does() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(10);
    for (case, tasks) in (2..=6).cycle().take(40).enumerate() {
        let near = (0..random.random_range(1..=7)).map(|_| Exact::ratio(random.random_range(30..250), 100));
        let far = [Exact::ratio(1, 1_000_000_000), Exact::ratio(5000, 1), Exact::ratio(100_000_000, 1)];
        let grid = Grid::new(near.chain(far.into_iter().take(case % 4))).unwrap();
        let generated = Prover::new(&()).lower_bound(Tasks::Count(tasks), &grid).unwrap().best;
        let [direct, generated] = [directly(tasks, &grid), generated].map(|own| own.claim.bound.to_f64().unwrap());
        assert!((direct - generated).abs() < 1e-8, "{tasks} tasks on {grid:?}: {direct} against {generated}");
    }
}

#[test]
fn the_direct_lp_is_refused_for_any_number_of_tasks_and_past_its_size() {
    let refusal = |tasks, k| Prover::new(&()).direct_lower_bound(tasks, &Grid::uniform(k).unwrap()).unwrap_err();
    assert!(matches!(refusal(Tasks::Any, 2), Error::Request(why) if why.contains("a given number of tasks")));
    assert!(matches!(refusal(Tasks::Count(1), 2), Error::Request(_)));
    for (tasks, k) in [(2, 440), (3, 110), (20, 50), (1_000_000, 1), (1_000_000, 1000)] {
        let refusal = refusal(Tasks::Count(tasks), k);
        assert!(matches!(&refusal, Error::TooLarge(why) if why.contains("5000000 coefficients")), "{refusal}");
    }
}
