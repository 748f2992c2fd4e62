//! `prove --components`, the short mechanisms that are stored, and the page that shows one whole.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Limits, Mixture, Proof, Tasks, check_file};
use truthbound_prove::{Error, Monitor, Progress, Prover, Status};

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{Run, command, repository};

const TWO_COMPONENTS: &str = "certificates/short/any-upper-2-components.json";

fn mixture(certificate: &Certificate) -> &Mixture {
    let Proof::Mixture(mixture) = &certificate.proof else { panic!("{certificate:?}") };
    mixture
}

#[test]
fn the_stored_ones_meet_their_targets_in_few_digits_and_have_recipes() {
    let recipes = fs::read_to_string(repository("certificates/recipes.txt")).unwrap();
    for (components, target) in [(2, "1.5830"), (8, "1.5792"), (32, "1.5777")] {
        let path = repository(&format!("certificates/short/any-upper-{components}-components.json"));
        let certificate = check_file(&path, Limits::default()).unwrap();
        assert!(certificate.claim.tasks == Tasks::Any && *certificate.claim.bound <= number(target));
        assert!(fs::metadata(path).unwrap().len() <= 20_000);

        let Mixture { knots, components: listed } = mixture(&certificate);
        assert!(listed.len() <= components);
        let probabilities = listed.iter().flat_map(|c| c.shares.iter().map(|(_, share)| share).chain([&c.weight]));
        let mut numbers =
            probabilities.map(|p| (**p).clone()).chain(knots.iter().map(|z| z.recip().max((**z).clone())));
        assert!(numbers.all(|value| (value * number("100000")).is_integer()));
        assert!(recipes.contains(&format!("prove --tasks any --side upper --components {components} --out short")));
    }
}

#[test]
fn the_recipe_for_two_gives_the_same_bytes_on_any_threads_and_leaves_a_stronger_mechanism_alone() {
    let stronger = fs::read_to_string(repository("certificates/short/any-upper-8-components.json")).unwrap();
    let [alone, together] = ["1", "3"].map(|threads| {
        let scratch = Scratch::new();
        scratch.write("any-upper.json", &stronger);
        let recipe = "prove --tasks any --side upper --components 2 --out . --json";
        let run = Run::of(command(scratch.path()).env("RAYON_NUM_THREADS", threads).args(recipe.split(' ')));
        let report = run.succeeds().json();
        assert!(report["stopped"].is_null() && exact(&report["upper"]["bound"]) <= number("1.5826"), "{report}");
        assert!(report["upper"]["components"] == 2 && report["upper"]["path"] == "./any-upper-2-components.json");
        assert_eq!(scratch.read("any-upper.json"), stronger);
        scratch.read("any-upper-2-components.json")
    });
    assert_eq!(alone, together);
}

/// Each figure is a published upper bound for those tasks, or the best that one component fewer reaches.
#[test]
fn odd_numbers_of_components_and_given_numbers_of_tasks_are_served() {
    for (tasks, components, beaten) in [
        (Tasks::Any, 1, "1.58606"),
        (Tasks::Any, 3, "1.582"),
        (Tasks::Count(2), 1, "1.5174"),
        (Tasks::Count(3), 3, "1.5238"),
        (Tasks::Count(1001), 1, "1.5861"),
    ] {
        let outcome = Prover::new(&()).short_mixture(tasks, components).unwrap();
        assert_eq!((outcome.status, outcome.best.claim.tasks), (Status::Solved, tasks));
        assert!(*outcome.best.claim.bound < number(beaten), "{}", outcome.best.claim);
        assert!(mixture(&outcome.best).components.len() <= components);
    }
}

/// Interrupts the search after so many reports, and counts them all.
struct Impatient(usize, AtomicUsize);

impl Monitor for Impatient {
    fn report(&self, _: Progress) {
        self.1.fetch_add(1, Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.1.load(Ordering::Relaxed) >= self.0
    }
}

#[test]
fn an_interrupt_ends_every_descent_at_its_next_step_and_leaves_a_short_mechanism() {
    for tasks in [Tasks::Any, Tasks::Count(2), Tasks::Count(7), Tasks::Count(1_000_000)] {
        for (components, patience) in [(1, 0), (1, 9000), (4, 300), (5, 20_000), (usize::MAX, 0)] {
            // One component for any number of tasks has a search of its own, which takes few steps.
            let patience = if (tasks, components) == (Tasks::Any, 1) { patience.min(9) } else { patience };
            let monitor = Impatient(patience, 0.into());
            let outcome = Prover::new(&monitor).short_mixture(tasks, components).unwrap();
            assert_eq!(outcome.status, Status::Interrupted, "{tasks} {components}");
            assert!(mixture(&outcome.best).components.len() <= components);
            // One more report from each start or walk, and from the last polish.
            assert!(monitor.1.into_inner() <= patience + 32);
        }
    }
}

#[test]
fn a_run_that_is_cut_short_says_so_and_keeps_a_stronger_short_mechanism() {
    let (scratch, stored) = (Scratch::new(), fs::read_to_string(repository(TWO_COMPONENTS)).unwrap());
    let run = scratch.run("prove --tasks 5 --components 3 --time-limit 0 --out new --json").succeeds();
    assert!(run.json()["stopped"] == "time-limit" && !run.stderr.contains("goes on from here"), "{run:#?}");
    assert_eq!(scratch.list("new"), ["n5-upper-3-components.json"]);

    scratch.write("any-upper-2-components.json", &stored);
    for components in [2, 3] {
        let report = scratch.json(&format!("prove --tasks any --components {components} --time-limit 0 --out ."));
        assert_eq!(report["upper"]["path"], "./any-upper-2-components.json");
    }
    let report = scratch.json("prove --tasks any --components 1 --time-limit 0 --out .");
    assert_eq!(report["upper"]["components"], 1);
    assert_eq!(scratch.read("any-upper-2-components.json"), stored);

    let run = scratch.write("any-upper-1-components.json", &stored).run("prove --tasks any --components 1 --out .");
    run.fails(2, "with 2 components, which its name does not say");
    assert_eq!(scratch.read("any-upper-1-components.json"), stored);
}

#[test]
fn the_work_limit_binds_it() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks any --components 2 --max-work 1000 --out none").fails(3, "--max-work");
    assert!(scratch.list("none").is_empty());
    // Enough for the first knots, and not for the later ones.
    let report = scratch.json("prove --tasks any --components 2 --max-work 40000000 --out some");
    assert_eq!(report["stopped"], "past-limit");
    scratch.run("check some --max-work 40000000").succeeds();
}

#[test]
fn flags_that_do_not_fit_are_refused() {
    let scratch = Scratch::new();
    for (flags, reason) in [
        ("0", "from 1 up"),
        ("-2", "from 1 up"),
        ("2.5", "whole number"),
        ("2 --side lower", "for an upper bound"),
        ("2 --lattice 4/3,2,2", "for an upper bound"),
        ("2 --family step", "for --family mixture"),
        ("2 --family rational", "for --family mixture"),
        ("2 --grid uniform:5", "takes no --grid"),
        ("2 --gap 0.1", "cannot be refined"),
    ] {
        scratch.run(&format!("prove --tasks 2 --out proofs --components {flags}")).fails(2, reason);
    }
    assert!(scratch.list("proofs").is_empty());
    scratch.run("prove --tasks 2000000 --components 2 --out proofs").fails(3, "past the limit of 1000000");
    for (tasks, components) in [(Tasks::Any, 0), (Tasks::Count(1), 2)] {
        assert!(matches!(Prover::new(&()).short_mixture(tasks, components), Err(Error::Request(_))));
    }
}

/// The mechanism as its page tells it, with nothing of the product in it.
struct FromThePage {
    text: String,
    /// a, b, and the probabilities of the columns A and B.
    rows: Vec<[f64; 4]>,
}

impl FromThePage {
    fn read() -> Self {
        let text = fs::read_to_string(repository("docs/results.md")).unwrap();
        let table = text.lines().skip_while(|line| !line.starts_with("| a | b |")).skip(2);
        let numbers = |line: &str| Vec::from_iter(line.split('|').filter_map(|entry| entry.trim().parse::<f64>().ok()));
        let rows = table.map_while(|line| numbers(line).try_into().ok()).collect();
        Self { text, rows }
    }

    /// The probability that a task with this ratio of times goes to machine 1, given the coin.
    fn to_machine_1(&self, ratio: f64, heads: bool) -> f64 {
        let r_above =
            |x: f64, a: f64, b: f64| if a == b { f64::from(a > x) } else { ((b - x) / (b - a)).clamp(0.0, 1.0) };
        let r_below = |x: f64, a: f64, b: f64| if a == b { f64::from(a < x) } else { 1.0 - r_above(x, a, b) };
        let of_row = |&[a, b, first, second]: &[f64; 4]| {
            let [plain, inverted] = if heads { [first, second] } else { [second, first] };
            plain * r_above(ratio, a, b) + inverted * r_below(ratio.recip(), a, b)
        };
        self.rows.iter().map(of_row).sum()
    }

    /// The expected makespan over the optimum, by going through every allocation.
    fn ratio(&self, tasks: &[[f64; 2]]) -> f64 {
        let chances =
            [true, false].map(|heads| Vec::from_iter(tasks.iter().map(|[a, b]| self.to_machine_1(a / b, heads))));
        let (mut expected, mut optimum) = (0.0, f64::INFINITY);
        for allocation in 0..1usize << tasks.len() {
            let (mut loads, mut probabilities) = ([0.0f64; 2], [0.5; 2]);
            for (j, times) in tasks.iter().enumerate() {
                let machine = allocation >> j & 1;
                loads[machine] += times[machine];
                (0..2).for_each(|coin| probabilities[coin] *= [chances[coin][j], 1.0 - chances[coin][j]][machine]);
            }
            expected += (probabilities[0] + probabilities[1]) * loads[0].max(loads[1]);
            optimum = optimum.min(loads[0].max(loads[1]));
        }
        expected / optimum
    }
}

#[test]
fn the_mechanism_on_the_page_has_the_ratio_that_the_page_gives() {
    let page = FromThePage::read();
    let bound = check_file(&repository(TWO_COMPONENTS), Limits::default()).unwrap().claim.bound;
    assert!(page.text.contains(&format!("at most **{}**", bound.decimal(6, true))));
    assert!((page.rows.iter().map(|row| row[2] + row[3]).sum::<f64>() - 1.0).abs() < 1e-12);

    let ratios = Vec::from_iter((100..=250).flat_map(|k| [f64::from(k) / 100.0, 100.0 / f64::from(k)]));
    let instances = ratios.iter().flat_map(|x| ratios.iter().map(move |&y| [[1.0, x.recip()], [y, 1.0]]));
    let worst = instances.map(|tasks| page.ratio(&tasks)).fold(0.0, f64::max);
    let short = bound.to_f64().unwrap() - worst;
    assert!((-1e-12..1e-5).contains(&short), "{worst}");
}

#[test]
fn the_page_shows_the_stored_mechanism_and_its_picture() {
    let (page, scratch) = (FromThePage::read(), Scratch::new());
    scratch.write("two.json", fs::read(repository(TWO_COMPONENTS)).unwrap());
    let example = [[3.0, 2.0], [4.0, 5.0], [1.0, 1.0]];
    assert!(page.text.contains("(3, 2), (4, 5) and (1, 1)"));
    assert!(page.text.contains(&format!("expected makespan is {:.6}", 4.0 * page.ratio(&example))));
    // One task within each interval and its reciprocal, so that every entry of the table counts.
    let within = page.rows.iter().flat_map(|[a, b, ..]| [[a + b, 2.0], [2.0, a + b]]);
    for tasks in Vec::from_iter(within).chunks(8) {
        scratch.write("times.csv", String::from_iter(tasks.iter().map(|[a, b]| format!("{a};{b}\n"))));
        let stored = exact(&scratch.json("ratio two.json times.csv --decimal point")["ratio"]);
        assert!((stored.to_f64().unwrap() - page.ratio(tasks)).abs() < 1e-12);
    }
    scratch.run("plot two.json --out two.svg").succeeds();
    assert!(scratch.read("two.svg") == fs::read_to_string(repository("docs/two-components.svg")).unwrap());
}
