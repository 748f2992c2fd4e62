//! Coq itself refuses an export whose claim is made false, or whose data is damaged.

use serde_json::Value;

use crate::{edited, exported, fixture, folder_with, formal, piecewise_example, three_task_lattice};

/// Each edit must leave a well-formed file, on which Coq's kernel finds the check false.
#[track_caller]
fn assert_refused(certificate: &Value, edits: &[(&str, &str)]) {
    let text = exported(certificate);
    for (old, new) in edits {
        let folder = folder_with([("edited.v".into(), edited(&text, old, new))]);
        let run = formal(folder.path(), &["edited.v"]).fails(1, "Coq computes that the data do not prove this bound");
        assert_eq!(run.stdout, "", "{old} -> {new}");
    }
}

// R_any is below 8/5 and R_2 is above 3/2, so those bounds are false. The other bounds are just past what
// the data prove.

#[test]
#[ignore = "needs Coq"]
fn dual_multipliers() {
    let edits = [
        ("(413 / 275)", "(8 / 5)"),
        ("(413 / 275)", "(413000000000001 / 275000000000000)"),
        ("(Count 3)", "(Count 2)"),
        ("sparse [", "sparse [9"),
        ("Fraction ", "Fraction 9"),
    ];
    assert_refused(&fixture("dual-multipliers-3"), &edits);
}

#[test]
#[ignore = "needs Coq"]
fn sum_of_squares() {
    let bound = "(15513 / 10000)";
    let edits = [(bound, "(8 / 5)"), ("Any", "(Count 20)"), ("[-7563;", "[7563;"), ("[126050000;", "[-126050000;")];
    assert_refused(&fixture("sum-of-squares-any"), &edits);
}

#[test]
#[ignore = "needs Coq"]
fn step_cdf() {
    let edits = [
        ("(7 / 4)", "(3 / 2)"),
        ("(7 / 4)", "(6999999999999 / 4000000000000)"),
        ("Component 1 ", "Component 9 "),
        ("[20001]", "[10001]"),
    ];
    assert_refused(&fixture("step-cdf-2"), &edits);
}

#[test]
#[ignore = "needs Coq"]
fn mixture() {
    let edits = [
        ("(7 / 4)", "(3 / 2)"),
        ("(Count 3)", "(Count 4)"),
        ("Component 1 ", "Component (-1) "),
        ("Fraction 3 4", "Fraction 1 2"),
    ];
    assert_refused(&fixture("mixture-3"), &edits);
    assert_refused(&fixture("mixture-any"), &[("[120001; 130000;", "[240001; 10000;")]);
}

#[test]
#[ignore = "needs Coq"]
fn piecewise_rational() {
    let edits = [
        ("(49 / 32)", "(3 / 2)"),
        ("(49 / 32)", "(48999999999999 / 32000000000000)"),
        ("Fraction 2 1", "Fraction 3 1"),
        ("  1;\n  1;", "  0;\n  2;"),
    ];
    assert_refused(&piecewise_example(), &edits);
}

#[test]
#[ignore = "needs Coq"]
fn lattice() {
    let edits = [
        ("(153471 / 100000)", "(8 / 5)"),
        ("(153471 / 100000)", "(153472 / 100000)"),
        ("Any", "(Count 30)"),
        ("Gap (At 0 1) (At 0 0)", "Gap (At 0 0) (At 0 1)"),
        ("[708661;", "[-708661;"),
        ("(Fraction 3 2)", "(Fraction 2 3)"),
    ];
    assert_refused(&fixture("lattice-any"), &edits);
    // Three tasks need three places, whatever degree the file states.
    let two_places = ("Any (155299 / 100000)", "(Count 2) (0 / 1)");
    assert_refused(
        &three_task_lattice(),
        &[("(155299 / 100000)", "(1553 / 1000)"), two_places, (") 3 (concat", ") 2 (concat")],
    );
}

#[test]
#[ignore = "needs Coq"]
fn cuts() {
    let edits = [
        ("(3 / 2)", "(8 / 5)"),
        ("(3 / 2)", "(1500000000001 / 1000000000000)"),
        ("Fraction 3 4", "Fraction 4 5"),
        ("Fraction 2 1", "Fraction 3 2"),
        ("Fraction 1 2", "Fraction 3 5"),
    ];
    assert_refused(&fixture("cuts-any"), &edits);
}
