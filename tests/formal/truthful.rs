//! Theorems about all truthful mechanisms.

use serde_json::Value;

use crate::support::{repository, truthbound};
use crate::{edited, fixture, folder_with, formal, piecewise_example};

pub fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(repository(&format!("certificates/{name}.json"))).unwrap()).unwrap()
}

/// Each route to the class, with the theorem that it gives.
fn routes() -> Vec<(Value, &'static str)> {
    let mut lattice_about_r = fixture("lattice-30");
    lattice_about_r["claim"].as_object_mut().unwrap().remove("class");
    vec![
        (stored("best/n2-lower"), "lower_bound Truthful (Count 2) (75299785271713 / 50000000000000)"),
        (fixture("dual-multipliers-3"), "lower_bound Truthful Any (413 / 275)"),
        (fixture("sum-of-squares-any"), "lower_bound Truthful Any (15513 / 10000)"),
        (fixture("lattice-30"), "lower_bound Truthful (Count 30) (3053 / 2000)"),
        (lattice_about_r, "lower_bound Truthful (Count 30) (3053 / 2000)"),
        (fixture("mixture-3"), "upper_bound Truthful (Count 3) (7 / 4)"),
        (piecewise_example(), "upper_bound Truthful (Count 2) (49 / 32)"),
    ]
}

fn export(certificate: &Value, flags: &str) -> crate::support::Run {
    let folder = folder_with([("in.json".into(), certificate.to_string())]);
    truthbound(folder.path(), &format!("export in.json --class truthful --out - {flags}"))
}

fn exported(certificate: &Value) -> String {
    export(certificate, "--format coq").succeeds().stdout
}

#[test]
fn the_export_states_the_strongest_theorem_that_follows() {
    for (certificate, statement) in routes() {
        assert!(exported(&certificate).contains(&format!("\nTheorem bound : {statement}.\n")), "{statement}");
    }
}

#[test]
fn the_export_says_what_does_not_follow() {
    let on_three = fixture("dual-multipliers-3");
    let notes = export(&on_three, "--format coq").succeeds().stderr;
    assert!(
        notes.contains("U_any >= 413/275 for all universally") && notes.contains("no bound on U_3 follows from R_3")
    );
    assert!(!export(&fixture("lattice-30"), "--format coq").succeeds().stderr.contains("note"));
    assert_eq!(export(&on_three, "--format lp").fails(2, "--class is for --format coq").stdout, "");
}

#[test]
#[ignore = "needs Coq"]
fn each_route_is_a_theorem() {
    let folder = folder_with(routes().iter().enumerate().map(|(k, (c, _))| (format!("{k}.json"), c.to_string())));
    let expected =
        String::from_iter(routes().iter().enumerate().map(|(k, (_, s))| format!("proved ./{k}.json: {s}\n")));
    assert_eq!(formal(folder.path(), &["--class", "truthful", "."]).succeeds().stdout, expected);
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_what_does_not_follow() {
    let (on_any, on_three) = (exported(&fixture("sum-of-squares-any")), exported(&fixture("dual-multipliers-3")));
    let as_u_3 = edited(&on_three, "Truthful Any", "Truthful (Count 3)");
    let forgeries = [
        edited(&on_any, "Truthful Any", "Truthful (Count 100)"),
        edited(&edited(&on_any, "Truthful Any", "Truthful (Count 100)"), "apply (scale_freeness_is_free Any). ", ""),
        edited(&as_u_3, "(scale_freeness_is_free (Count 3))", "scale_freeness_is_free_for_two"),
        edited(&as_u_3, "apply (scale_freeness_is_free (Count 3)). ", ""),
        as_u_3,
    ];
    let folder = folder_with(forgeries.iter().enumerate().map(|(k, text)| (format!("{k}.v"), text.clone())));
    let run = formal(folder.path(), &["."]).fails(1, "0 of 5 proved");
    assert_eq!(run.stderr.matches("Coq refuses the file").count(), 5, "{run:#?}");
}

#[test]
#[ignore = "needs Coq"]
fn an_export_about_another_class_does_not_pass_for_this_one() {
    let folder = folder_with([("r.v".into(), crate::exported(&fixture("dual-multipliers-3")))]);
    formal(folder.path(), &["r.v", "--class=truthful"]).fails(1, "this export is about another class");
    formal(folder.path(), &["--class", "monotone", "r.v"]).fails(2, "--class must be truthful, in-expectation");
}

/// A release exported these from the fixtures of the same names. They are never regenerated.
#[test]
#[ignore = "needs Coq"]
fn released_exports_are_still_theorems() {
    let proved =
        formal(&repository("tests/fixtures/released/coq-truthful"), &["--class", "truthful", "."]).succeeds().stdout;
    let expected = "proved ./dual-multipliers-2.v: lower_bound Truthful (Count 2) (749 / 499)\n\
                    proved ./dual-multipliers-3.v: lower_bound Truthful Any (413 / 275)\n\
                    proved ./lattice-30.v: lower_bound Truthful (Count 30) (3053 / 2000)\n\
                    proved ./mixture-3.v: upper_bound Truthful (Count 3) (7 / 4)\n";
    assert_eq!(proved, expected);
}
