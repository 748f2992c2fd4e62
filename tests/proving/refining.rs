//! `prove` without a grid: gaps, limits, Ctrl-C, and going on from a folder.

use num_rational::BigRational;
use serde_json::Value;

use crate::support::scratch::{LOWER_BOUND, Scratch, exact, number};

/// The two bounds, as the checker reads them from the files.
fn checked_bounds(scratch: &Scratch, folder: &str) -> [BigRational; 2] {
    let files = &scratch.json(&format!("check {folder}"))["files"];
    let sides: Vec<_> = files.as_array().unwrap().iter().map(|file| &file["claim"]["side"]).collect();
    assert_eq!(sides, ["lower", "upper"]);
    [0, 1].map(|k| exact(&files[k]["claim"]["bound"]))
}

fn reported_bounds(report: &Value) -> [BigRational; 2] {
    ["lower", "upper"].map(|side| exact(&report[side]["bound"]))
}

/// The enclosures come from an independent prototype on 61 knots.
#[test]
fn the_gap_is_met_by_bounds_that_overlap_the_reference_enclosure() {
    for (tasks, gap, reference) in [
        ("2", "0.0000001", ["1.505995705", "1.505995708"]),
        ("3", "0.00001", ["1.50759", "1.50778"]),
        ("6", "0.001", ["1.53788", "1.53820"]),
        ("20", "0.002", ["1.56511", "1.56560"]),
        ("100", "0.002", ["1.57491", "1.57543"]),
        ("any", "0.002", ["1.57733", "1.57773"]),
    ] {
        let scratch = Scratch::new();
        let report = scratch.json(&format!("prove --tasks {tasks} --gap {gap} --out proofs"));
        let [lower, upper] = checked_bounds(&scratch, "proofs");
        assert!(&upper - &lower <= number(gap) && lower <= number(reference[1]) && number(reference[0]) <= upper);
        assert_eq!(exact(&report["gap"]), &upper - &lower);
        assert_eq!(reported_bounds(&report), [lower, upper]);
        assert!(report["stopped"].is_null() && report["lower"]["scope"].as_str().unwrap().contains("scale-free"));
    }
}

#[test]
fn the_step_family_is_refined_too() {
    let report = Scratch::new().json("prove --tasks 3 --family step --gap 0.02 --out .");
    assert!(report["upper"]["kind"] == "step-cdf" && exact(&report["gap"]) <= number("0.02"));
}

#[test]
fn one_side_alone_writes_one_file() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks 3 --side upper --gap 1e-3 --out proofs").succeeds();
    assert_eq!(scratch.list("proofs"), ["n3-upper.json"]);
}

#[test]
fn at_the_time_limit_both_sides_are_written_and_the_gap_is_told() {
    for tasks in ["2", "7", "1000", "any"] {
        let scratch = Scratch::new();
        let run = scratch.run(&format!("prove --tasks {tasks} --gap 1e-11 --time-limit 0 --out proofs --json"));
        let report = run.fails(3, "stopped at the time limit with a gap of").json();
        assert_eq!(report["stopped"], "time-limit");
        assert_eq!(reported_bounds(&report), checked_bounds(&scratch, "proofs"));
    }
    // No gap was asked for, so nothing is left unproved.
    assert!(Scratch::new().run("prove --tasks 3 --time-limit 0 --out .").succeeds().stderr.contains("time limit"));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_and_sigterm_leave_the_best_checked_certificates() {
    ["INT", "TERM"].into_iter().for_each(interrupt_with);
}

#[cfg(target_os = "linux")]
fn interrupt_with(signal: &str) {
    let scratch = Scratch::new();
    let mut run = crate::sharing::start(&scratch, "prove --tasks 8 --gap 1e-11 --out proofs --json");
    run.says("proved R_8").signal(signal);
    let report = run.end().fails(3, "interrupted with a gap of").json();
    assert_eq!(report["stopped"], "interrupted");
    assert_eq!(reported_bounds(&report), checked_bounds(&scratch, "proofs"));
    assert_eq!(scratch.list("proofs"), ["n8-lower.json", "n8-upper.json"]);
}

#[test]
fn a_later_run_goes_on_and_never_weakens_the_folder() {
    for (tasks, name, [loose, tight]) in [
        ("2", "n2", ["1e-4", "1e-7"]),
        ("4", "n4", ["1e-3", "5e-5"]),
        ("60", "n60", ["2e-3", "4e-4"]),
        ("any", "any", ["2e-3", "3e-4"]),
    ] {
        let scratch = Scratch::new();
        let prove = |flags: &str| scratch.run(&format!("prove --tasks {tasks} --out proofs {flags}")).succeeds();
        let files = || ["lower", "upper"].map(|side| scratch.read(&format!("proofs/{name}-{side}.json")));
        prove(&format!("--gap {loose}"));
        let first = checked_bounds(&scratch, "proofs");
        prove(&format!("--gap {tight}"));
        let (second, kept) = (checked_bounds(&scratch, "proofs"), files());
        assert!(first[0] <= second[0] && second[1] < first[1]);

        assert_eq!(prove(&format!("--gap {tight}")).stderr, "", "the gap is met, so there is nothing to seek");
        assert_eq!(prove("--grid uniform:3").stderr.matches("that stays").count(), 2);
        assert!(files() == kept);
    }
}

#[test]
fn a_certificate_under_another_name_counts_and_is_left_alone() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks 2 --gap 1e-5 --out first").succeeds();
    let upper = scratch.read("first/n2-upper.json");
    scratch.write("mine.json", &upper).write("weak.json", LOWER_BOUND).write("notes.json", "[]");
    let report = scratch.json("prove --tasks 2 --gap 1e-2 --out .");
    assert_eq!([&report["lower"]["path"], &report["upper"]["path"]], ["./n2-lower.json", "./mine.json"]);
    assert!(scratch.read("mine.json") == upper && scratch.read("weak.json") == LOWER_BOUND);
}
