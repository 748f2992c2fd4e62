//! `allocate` and `ratio` with `--class in-expectation`.

use std::fs;

use serde_json::Value;

use crate::support::repository;
use crate::support::scratch::{Scratch, exact, number};

const TWO_TASKS: &str = "examples/chen-du-zuluaga-two-tasks.json";

fn varied(count: usize) -> String {
    (1..=count).map(|j| format!("{},{}\n", 50 + j * 37 % 41, 50 + j * 53 % 47)).collect()
}

fn of_each_task<'a>(report: &'a Value, key: &str) -> Vec<&'a Value> {
    report["schedule"].as_array().unwrap().iter().map(|task| &task[key]).collect()
}

/// The optimum is 5, with the first and the last task on machine 1. The thresholds are those of the two-task mechanism.
#[test]
fn each_task_takes_the_threshold_of_its_machine_in_the_reference() {
    let scratch = Scratch::new();
    scratch.write("two.csv", "1,1\n1,1\n").write("t.csv", "2,9\n9,4\n3,1\n3,8\n");
    let pair = scratch.json(&format!("allocate {TWO_TASKS} two.csv --seed 2024"));
    let [first, second] = of_each_task(&pair, "threshold")[..] else { panic!() };
    scratch.run(&format!("allocate {TWO_TASKS} t.csv")).fails(2, "at most 2 tasks");
    let allocate = format!("allocate {TWO_TASKS} t.csv --class in-expectation --seed 2024");
    let report = scratch.json(&allocate);
    assert_eq!(of_each_task(&report, "threshold"), [first, second, second, first]);
    assert!(report["optimum_enclosure"]["at_least"] == "5" && report["guarantee"] == report["claim"]["bound"]);
    assert!(scratch.run(&allocate).succeeds().stdout.contains("only on average over seeds"));
}

/// A seed must give the same schedule in every release, so the reference may never change, ties included.
#[test]
fn the_reference_schedule_stays_the_same() {
    let scratch = Scratch::new();
    let sides = ["1,1\n".repeat(9), varied(30), "1,1\n".repeat(33), varied(70)].map(|times| {
        scratch.write("t.csv", times);
        let report = scratch.json(&format!("allocate {TWO_TASKS} t.csv --class in-expectation --seed 2024"));
        let is_first = |threshold: &&Value| exact(threshold) > number("1");
        String::from_iter(of_each_task(&report, "threshold").iter().map(|z| if is_first(z) { '1' } else { '2' }))
    });
    insta::assert_snapshot!("reference", sides.join("\n"));
}

#[test]
fn the_best_mechanism_serves_100_000_tasks_with_the_guarantee_that_holds_for_them() {
    let scratch = Scratch::new();
    scratch
        .write("t.csv", varied(100_000))
        .write("m.json", fs::read(repository("certificates/best/n2-upper.json")).unwrap());
    let report = scratch.json("allocate m.json t.csv --class in-expectation --seed 1");
    let [at_least, at_most] = ["at_least", "at_most"].map(|end| exact(&report["optimum_enclosure"][end]));
    assert_eq!(of_each_task(&report, "machine").len(), 100_000);
    assert!(at_least <= exact(&report["makespan"]) && at_most <= &at_least * number("1.001"));
    let guarantee = exact(&report["guarantee"]);
    assert!(guarantee >= exact(&report["claim"]["bound"]) * at_most / at_least && guarantee < number("1.5061"));
}

#[test]
fn ratio_is_exact_on_more_tasks_than_the_certificate_has() {
    let scratch = Scratch::new();
    // Both thresholds send a task (1, 1) to opposite machines, so each machine gets one side of the reference.
    let report =
        scratch.write("t.csv", "1,1\n".repeat(7)).json(&format!("ratio {TWO_TASKS} t.csv --class in-expectation"));
    assert_eq!([&report["expected_makespan"], &report["ratio"]], ["4", "1"]);
}
