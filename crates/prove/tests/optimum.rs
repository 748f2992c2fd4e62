//! The optimum that `allocate` encloses without a solver, against HiGHS's integer programs.

use highs::{HighsModelStatus, RowProblem, Sense};
use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::Exact;
use truthbound_mechanism::{Optimum, Task};

/// HiGHS stops within this share of the optimum.
const GAP: f64 = 1e-4;

fn makespan_by_highs(times: &[[u32; 2]]) -> f64 {
    let mut problem = RowProblem::default();
    let makespan = problem.add_column(1.0, 0..);
    let on_first = Vec::from_iter(times.iter().map(|_| problem.add_integer_column(0.0, 0..=1)));
    let row = |machine: usize, sign: f64| {
        let loads = on_first.iter().zip(times).map(|(&task, time)| (task, sign * f64::from(time[machine])));
        Vec::from_iter(loads.chain([(makespan, -1.0)]))
    };
    problem.add_row(..=0.0, row(0, 1.0));
    problem.add_row(..=-times.iter().map(|time| f64::from(time[1])).sum::<f64>(), row(1, -1.0));
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("mip_rel_gap", GAP);
    let solved = model.solve();
    assert_eq!(solved.status(), HighsModelStatus::Optimal);
    solved.get_solution().columns()[0]
}

#[test]
fn the_enclosure_holds_what_highs_finds_on_unrelated_and_on_nearly_tied_times() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for (count, spread) in [25, 31, 60, 400].into_iter().flat_map(|count| [(count, 3), (count, 300), (count, 9000)]) {
        let task = |_| {
            let first = rng.random_range(10_000..100_000);
            [first, first - spread + rng.random_range(0..=2 * spread)]
        };
        let times = Vec::from_iter((0..count).map(task));
        let exact = |&[first, second]: &[u32; 2]| Task::new(&Exact::ratio(first, 1), &Exact::ratio(second, 1)).unwrap();
        let optimum = Optimum::of(&Vec::from_iter(times.iter().map(exact)));
        let [at_least, at_most] = [optimum.at_least, optimum.at_most].map(|end| end.to_f64().unwrap());
        let found = makespan_by_highs(&times);
        assert!(at_least <= found + 0.5 && found * (1.0 - GAP) <= at_most + 0.5, "{at_least} {found} {at_most}");
        assert!(at_most <= found * 1.001);
    }
}
