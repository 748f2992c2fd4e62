//! `prove --grid` finds the optimum on that grid.

use std::process::Command;

use num_traits::ToPrimitive;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Certificate, Exact, Tasks};
use truthbound_prove::{DirectMethod, Error, Family, Grid, Prover, direct_lower_bound};

use crate::support::scratch::{Scratch, assert_near, exact, number};
use crate::support::{Run, command};

/// Floating-point optima of the LPs written out in full. `audit` covers the larger grids.
#[test]
fn small_uniform_grids_give_the_reference_optima() {
    for (tasks, k, optimum) in
        [(2, 10, "1.5010020040"), (2, 50, "1.5056394269"), (3, 10, "1.5018181818"), (5, 5, "1.5262170612")]
    {
        let report = Scratch::new().json(&format!("prove --tasks {tasks} --side lower --grid uniform:{k} --out ."));
        assert_near(&exact(&report["lower"]["bound"]), &number(optimum), "0.0000000002");
        assert!(report["upper"].is_null());
    }
}

fn random_grid(random: &mut ChaCha8Rng, points: usize, mirrored: bool) -> Grid {
    let points: Vec<_> = (0..points).map(|_| Exact::ratio(random.random_range(30..250), 100)).collect();
    let images = points.iter().filter(|_| mirrored).map(|point| point.recip().into());
    Grid::new(points.iter().cloned().chain(images)).unwrap()
}

#[test]
fn generation_equals_the_direct_lp_on_random_grids() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let methods = [DirectMethod::DualSimplex, DirectMethod::PrimalSimplex, DirectMethod::InteriorPoint];
    for case in 0..60 {
        let (tasks, mirrored) = (2 + case % 5, case % 2 == 0);
        let points = random.random_range(1..=[24, 14, 9, 7, 6][tasks - 2] / (1 + usize::from(mirrored)));
        let grid = random_grid(random, points, mirrored);
        let generated = Prover::new(&()).lower_bound(Tasks::Count(tasks), &grid).unwrap().best;
        let generated = generated.claim.bound.to_f64().unwrap();
        let method = methods[case % 3];
        // Without crossover, the interior-point method stops short of the vertex.
        let tolerance = if method == DirectMethod::InteriorPoint { 1e-7 } else { 1e-9 };
        let direct = direct_lower_bound(tasks, &grid, method).unwrap();
        assert!((generated - direct).abs() < tolerance, "{tasks} tasks on {grid:?}: {generated} against {direct}");
    }
}

#[test]
fn no_family_goes_below_the_lower_bound_on_random_grids() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    for (tasks, family) in [
        (Tasks::Count(2), Family::Rational),
        (Tasks::Count(2), Family::Step),
        (Tasks::Count(4), Family::Step),
        (Tasks::Count(3), Family::Mixture),
        (Tasks::Count(200), Family::Mixture),
        (Tasks::Any, Family::Mixture),
    ] {
        for points in [1, 2, 7] {
            let grid = random_grid(random, points, false);
            let upper = Prover::new(&()).upper_bound(tasks, family, &grid).unwrap().best;
            for grid in [&grid, &upper.binding_grid] {
                let lower = Prover::new(&()).lower_bound(tasks, grid).unwrap().best;
                assert!(lower.claim.bound <= upper.certificate.claim.bound, "{tasks} {family:?} {grid:?}");
            }
        }
    }
}

#[test]
#[allow(deprecated)]
fn the_deprecated_functions_give_what_the_prover_does() {
    use truthbound_prove::{enclose, lower_bound, upper_bound};

    let (prover, grid) = (Prover::new(&()), Grid::uniform(5).unwrap());
    let (tasks, family) = (Tasks::Count(2), Family::Rational);
    assert_eq!(lower_bound(tasks, &grid, &()).unwrap(), prover.lower_bound(tasks, &grid).unwrap().best);
    assert_eq!(upper_bound(tasks, family, &grid, &()).unwrap(), prover.upper_bound(tasks, family, &grid).unwrap().best);

    let kept = [true, false].map(|freely| {
        let mut kept = Vec::new();
        let keep = |certificate: &Certificate| {
            kept.push(certificate.clone());
            Ok::<(), Error>(())
        };
        if freely {
            enclose(tasks, family, 1e-3, &[], &(), keep).unwrap();
        } else {
            prover.enclose(tasks, family, 1e-3, &[], keep).unwrap();
        }
        kept
    });
    assert!(kept[0].len() >= 2 && kept[0] == kept[1]);
}

/// Both optima are unique, so these files do not depend on the solver's choice of a vertex.
#[test]
fn small_certificates_keep_their_bytes() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks 2 --grid uniform:1 --family step --out .").succeeds();
    insta::assert_snapshot!("lower_on_one_point", scratch.read("n2-lower.json"));
    insta::assert_snapshot!("step_on_one_point", scratch.read("n2-upper.json"));
    insta::assert_snapshot!("verdicts", scratch.run("check n2-lower.json n2-upper.json").succeeds().stdout);
}

#[test]
fn a_grid_file_may_be_unsorted_repeat_points_and_come_from_any_editor() {
    let scratch = Scratch::new();
    let prove = |grid: &str, out: &str| {
        scratch.run(&format!("prove --tasks 3 --side lower --grid {grid} --out {out}")).succeeds();
        scratch.read(&format!("{out}/n3-lower.json"))
    };
    let uniform = prove("uniform:4", "uniform");
    let utf16: Vec<_> =
        "\u{feff}4\r\n2\r\n4/3\r\n1\r\n.75\r\n.5\r\n.25".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (k, contents) in [
        &b"# unsorted\n2 1/2 4\n\n0.25 1 1.0 3/4 4/3 2/1 # with repeats\n"[..],
        b"[\"0.25\", \"0.5\", \"0.75\", \"1\", \"4/3\", \"2\", \"4\"]",
        b"2.5e-1,0.5,0.75,1,4/3,2,4",
        &utf16,
    ]
    .into_iter()
    .enumerate()
    {
        scratch.write("grid.txt", contents);
        assert_eq!(prove("grid.txt", &format!("file{k}")), uniform);
    }
}

#[test]
fn the_certificates_do_not_depend_on_the_number_of_threads() {
    for (name, flags) in [("n4", "--tasks 4 --gap 1e-4"), ("any", "--tasks any --gap 2e-3")] {
        let [one, three] = ["1", "3"].map(|threads| {
            let scratch = Scratch::new();
            let mut prove: Command = command(scratch.path());
            Run::of(prove.env("RAYON_NUM_THREADS", threads).args(["prove", "--out", "."]).args(flags.split(' ')))
                .succeeds();
            ["lower", "upper"].map(|side| scratch.read(&format!("{name}-{side}.json")))
        });
        assert!(one == three, "{flags}");
    }
}
