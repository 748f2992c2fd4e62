//! `truthbound explain`. `tests/explanations` tests its figures.

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{repository, truthbound};

#[test]
fn each_kind_in_words() {
    for name in ["dual-multipliers-2", "lattice-any", "cuts-any", "step-cdf-2", "piecewise-rational-2"] {
        let explained = |flags| {
            truthbound(&repository("tests/fixtures/accept"), &format!("explain {name}.json {flags}")).succeeds()
        };
        assert!(explained("--format markdown").stdout.contains("\n|---|"));
        assert_eq!(explained("--json").json()["verdict"], "proved");
    }
    insta::assert_snapshot!("cuts", truthbound(&repository("tests/fixtures/accept"), "explain cuts-any.json").stdout);
}

#[test]
fn a_rejected_file_has_the_status_1_and_its_counterexample_is_a_times_file() {
    let scratch = Scratch::new();
    scratch.write("false.json", scratch.read("examples/nisan-ronen.json").replace("\"1.75\"", "\"1.74\""));
    let explained = scratch.run("explain false.json").fails(1, "above the claimed bound 1.74");
    let ratio = exact(&scratch.write("t.csv", explained.stdout).json("ratio examples/nisan-ronen.json t.csv")["ratio"]);
    assert!(ratio > number("1.74"));
    assert_eq!(
        scratch.run("explain false.json --json").fails(1, "").json()["rejection"]["condition"],
        "PhiAtMostBound"
    );
}

#[test]
fn a_file_with_no_proof_to_explain_has_the_checkers_status() {
    let scratch = Scratch::new();
    scratch.run("explain examples/lu-yu.toml").fails(2, "`truthbound certify` makes a certificate");
    scratch.run("explain missing.json").fails(2, "cannot read");
    scratch.run("explain examples/lu-yu.json --max-work 1").fails(3, "--max-work");
}
