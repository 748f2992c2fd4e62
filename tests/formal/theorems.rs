//! Coq proves what the checker accepts.

use std::fs;

use serde_json::{Value, json};
use truthbound_check::{Exact, Limits, Proof, Tasks, parse};

use crate::support::repository;
use crate::{certificate, exported, fixture, folder_with, formal, piecewise_example, three_task_lattice};

/// The statement that a certificate's claim should become.
fn statement(certificate: &Value) -> String {
    let claim = &certificate["claim"];
    let class = match (claim["side"].as_str().unwrap(), claim.get("class")) {
        ("upper", _) => "upper_bound Threshold",
        (_, Some(class)) if class == "independent-thresholds" => "lower_bound_independent",
        (_, Some(_)) => "lower_bound TaskIndependent",
        (_, None) => "lower_bound ScaleFree",
    };
    let tasks = claim["tasks"].as_u64().map_or("Any".into(), |n| format!("(Count {n})"));
    let bound: Exact = claim["bound"].as_str().unwrap().parse().unwrap();
    format!("{class} {tasks} ({} / {})", bound.numer(), bound.denom())
}

#[track_caller]
fn assert_proved(certificates: &[Value]) {
    let name = |k: usize| format!("{k:02}.json");
    let folder = folder_with(certificates.iter().enumerate().map(|(k, c)| (name(k), c.to_string())));
    let line = |(k, c)| format!("proved ./{}: {}\n", name(k), statement(c));
    let expected: String = certificates.iter().enumerate().map(line).collect();
    assert_eq!(formal(folder.path(), &["."]).succeeds().stdout, expected);
}

fn read(path: impl AsRef<std::path::Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

#[test]
#[ignore = "needs Coq"]
fn every_accepted_fixture_is_a_theorem() {
    let fixtures = fs::read_dir(repository("tests/fixtures/accept")).unwrap();
    let certificates: Vec<_> = fixtures.map(|entry| read(entry.unwrap().path())).collect();
    let kinds: std::collections::BTreeSet<_> = certificates.iter().map(|c| c["proof"]["kind"].to_string()).collect();
    assert_eq!(kinds.len(), 7);
    assert_proved(&certificates);
}

#[test]
#[ignore = "needs Coq"]
fn stored_certificates_with_long_numbers_are_theorems() {
    let names = ["best/n2-lower", "paper/lu/any-lower", "paper/table3-k16/n2-upper", "paper/table1/n3-upper"];
    assert_proved(&names.map(|name| read(repository(&format!("certificates/{name}.json")))));
}

/// A release exported these from the certificates of the same names. They are never regenerated.
#[test]
#[ignore = "needs Coq"]
fn released_exports_are_still_theorems() {
    let exports = [
        (1, "dual-multipliers"),
        (2, "lattice-any"),
        (2, "lattice-without-class"),
        (1, "mixture"),
        (1, "piecewise-rational"),
        (1, "step-cdf"),
        (1, "sum-of-squares"),
    ];
    let expected = String::from_iter(exports.map(|(format, name)| {
        let certificate = read(repository(&format!("tests/fixtures/format-{format}/{name}.json")));
        format!("proved ./{name}.v: {}\n", statement(&certificate))
    }));
    assert_eq!(formal(&repository("tests/fixtures/released/coq"), &["."]).succeeds().stdout, expected);
}

#[test]
#[ignore = "needs Coq"]
fn unusual_certificates_are_theorems_too() {
    let one_instance = json!([{"x": 1, "y": 1, "weight": "1"}, {"x": 0, "y": 2, "weight": "0"}]);
    let dual = json!({"kind": "dual-multipliers", "grid": ["1/2", "1", "3"], "weights": one_instance});
    let no_vectors = json!({"kind": "sum-of-squares", "grid": ["1/2", "1", "3"], "weights": one_instance, "vectors": [[], [], [], []]});
    // A cell that has 1 inside it, and points that share a knot.
    let steps = json!({"kind": "step-cdf", "knots": ["2/3", "3/2"], "table": [["0"], ["1/2", "1"]]});
    let points = json!({"kind": "mixture", "knots": ["1", "1", "1"], "components": [
        {"weight": "1", "shares": [[1, "1"], [0, "1"]]}, {"weight": "0", "shares": [[0, "2"]]}]});

    let mut many_tasks = fixture("sum-of-squares-any");
    many_tasks["claim"] = json!({"tasks": 5000, "side": "lower", "bound": "1.55"});
    let mut about_r = fixture("lattice-any");
    about_r["claim"].as_object_mut().unwrap().remove("class");
    for exponent in about_r["proof"]["types"].as_array_mut().unwrap().iter_mut().flat_map(|t| t.as_array_mut().unwrap())
    {
        *exponent = (exponent.as_i64().unwrap() - 50).into();
    }
    // Coq must reach the checker's bound to the last digit.
    let mut exactly_three = three_task_lattice();
    let Proof::Lattice(lattice) = parse(exactly_three.to_string().as_bytes()).unwrap().proof else { panic!() };
    exactly_three["claim"]["tasks"] = 3.into();
    exactly_three["claim"]["bound"] =
        lattice.best_bound(Tasks::Count(3), &Limits::default()).unwrap().to_string().into();

    assert_proved(&[
        certificate(3.into(), "lower", "4/3", dual.clone()),
        certificate(2.into(), "lower", "-1", dual),
        certificate("any".into(), "lower", "1", no_vectors),
        certificate(2.into(), "upper", "2", steps),
        certificate(2.into(), "upper", "2", points),
        piecewise_example(),
        many_tasks,
        about_r,
        three_task_lattice(),
        exactly_three,
    ]);
}

#[test]
#[ignore = "needs Coq"]
fn one_failure_decides_the_status_and_the_rest_are_still_proved() {
    let export = exported(&piecewise_example()).replace('\n', "\r\n");
    let folder = folder_with([("a.json".into(), "{}".into()), ("-an export.v".into(), export)]);
    let run = formal(folder.path(), &["a.json", "-an export.v"]).fails(1, "not proved a.json");
    assert_eq!(run.stdout, "proved ./-an\\ export.v: upper_bound Threshold (Count 2) (49 / 32)\n");
    assert!(run.stderr.ends_with("1 of 2 proved\n"));
}

#[test]
#[ignore = "needs Coq"]
fn nothing_to_prove_is_an_error() {
    let folder = folder_with([]);
    formal(folder.path(), &["."]).fails(2, "has no .json or .v file");
    formal(folder.path(), &["missing.v"]).fails(2, "cannot read missing.v");
    formal(folder.path(), &["--all"]).fails(2, "unknown option");
}
