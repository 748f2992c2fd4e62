//! `truthbound audit`, from nothing and from stored proofs.

use std::fs;

use serde_json::Value;

use crate::support::scratch::{LOWER_BOUND, Scratch, assert_near, exact, number};
use crate::support::{repository, truthbound};

/// Floating-point optima from an independent prototype, by the paper's printed figure.
const REFERENCE: [(&str, &str); 13] = [
    ("1.505980", "1.5059808087"),
    ("1.5076", "1.5076543049"),
    ("1.5195", "1.5195931907"),
    ("1.5093", "1.5078920496"),
    ("1.5238", "1.5189378913"),
    ("1.5628", "1.5443827633"),
    ("1.5174", "1.517417276"),
    ("1.5096", "1.509508106"),
    ("1.5066", "1.506585078"),
    ("1.5060", "1.506000180"),
    ("1.5059964", "1.505996278"),
    ("1.5068", "1.50677110"),
    ("1.5861", "1.58605822"),
];

fn figures(report: &Value) -> &[Value] {
    report["figures"].as_array().unwrap()
}

fn printed_where(report: &Value, key: &str, value: bool) -> Vec<String> {
    let chosen = figures(report).iter().filter(|figure| figure[key] == value);
    chosen.map(|figure| figure["printed"].as_str().unwrap().into()).collect()
}

/// This is also the recipe of certificates/paper.
#[test]
fn from_nothing_every_bound_holds_and_two_are_not_reached() {
    let scratch = Scratch::new();
    let report = scratch.json("audit --out paper");
    assert!(report["holds"] == true && report["enclosure"]["holds"] == true);
    assert_eq!(printed_where(&report, "holds", true).len(), 21);
    assert_eq!(printed_where(&report, "reached", false), ["1.5174", "1.5060"]);
    for (printed, right) in [("1.5174", "1.5175"), ("1.5060", "1.5061")] {
        let figure = figures(&report).iter().find(|figure| figure["printed"] == printed).unwrap();
        let (floor, rounding) = (exact(&figure["not_reached"]["bound"]), &figure["not_reached"]["rounding"]);
        assert!(number(printed) < floor && floor <= exact(&figure["certified"]), "{figure}");
        assert_near(&floor, &exact(&figure["certified"]), "0.000000001");
        assert!(rounding["nearest"] == true && rounding["right"] == right, "{figure}");
    }
    assert!(report["unchecked"].to_string().contains("1.5852"));
    for (printed, optimum) in REFERENCE {
        let figure = figures(&report).iter().find(|figure| figure["printed"] == printed).unwrap();
        assert_near(&exact(&figure["certified"]), &number(optimum), "0.00000001");
    }

    // Another optimal vertex may move the last digits, but no answer.
    let stored = truthbound(&repository("."), "audit --certificates certificates/paper --json").succeeds().json();
    let written = scratch.json("audit --certificates paper");
    for (stored, written) in figures(&stored).iter().zip(figures(&written)) {
        assert!(stored["holds"] == written["holds"] && stored["reached"] == written["reached"], "{written}");
        assert_eq!(stored["not_reached"].is_null(), written["not_reached"].is_null(), "{written}");
        assert_near(&exact(&stored["certified"]), &exact(&written["certified"]), "0.0000001");
    }
}

#[test]
fn the_table_for_the_stored_certificates() {
    let run = truthbound(&repository("."), "audit --certificates certificates/paper").succeeds();
    insta::assert_snapshot!("table", run.stdout);
}

fn with_copies(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    for (from, to) in files {
        let to = scratch.path().join("proofs").join(to);
        fs::create_dir_all(to.parent().unwrap()).unwrap();
        fs::copy(repository("certificates").join(from), to).unwrap();
    }
    scratch
}

#[test]
fn a_figure_without_a_proof_is_not_shown_to_hold() {
    let scratch = with_copies(&[("paper/table3-k16/n2-upper.json", "mine.json")]);
    scratch.run("audit --certificates proofs").fails(1, "NOT SHOWN");
    let report = scratch.run("audit --certificates proofs --json").json();
    // 1.506585... implies just the upper bounds on R_2 that are above it.
    assert_eq!(printed_where(&report, "holds", true), ["1.5093", "1.5174", "1.5096", "1.5066", "1.5068"]);
    assert!(report["holds"] == false && report["enclosure"]["holds"] == false);
}

#[test]
fn a_stronger_proof_under_a_figures_name_does_not_make_it_reached() {
    let scratch = with_copies(&[("paper/table3-k100/n2-upper.json", "table3-k5/n2-upper.json")]);
    let report = scratch.run("audit --certificates proofs --json").json();
    let figure = figures(&report).iter().find(|figure| figure["printed"] == "1.5174").unwrap();
    assert!(figure["holds"] == true && figure["reached"].is_null() && figure["certified"].is_null(), "{figure}");
}

/// The grid of k=10 is part of those of k=50 and k=100.
#[test]
fn a_proof_on_a_coarser_grid_does_not_make_a_figure_missed() {
    let scratch = with_copies(&[("paper/table3-k10/n2-upper.json", "table3-k10/n2-upper.json")]);
    let report = scratch.run("audit --certificates proofs --json").json();
    assert!(printed_where(&report, "reached", false).is_empty());
    assert_eq!(printed_where(&report, "reached", true), ["1.5096"]);
}

#[test]
fn the_papers_binding_points_do_not_count_for_another_k() {
    let scratch = with_copies(&[("paper/table1/n2-lower.json", "method/n2-lower.json")]);
    for (k, reached) in [(100, Value::from(true)), (2, Value::Null)] {
        scratch
            .write("c.toml", format!("claim = {{ statement = 'R_2 >= 1.5059953', method = 'binding points, k={k}' }}"));
        let claim = &scratch.json("audit c.toml --certificates proofs")["claims"][0];
        assert!(claim["verdict"] == "holds" && claim["method"]["reached"] == reached, "{claim}");
    }
}

#[test]
fn a_wrong_proof_or_an_empty_folder_ends_the_audit() {
    let scratch = with_copies(&[("paper/table1/n3-lower.json", "good.json")]);
    scratch.write("proofs/bad.json", LOWER_BOUND.replace("\"bound\": \"1\"", "\"bound\": \"1.6\""));
    assert_eq!(scratch.run("audit --certificates proofs").fails(1, "BoxCost").stdout, "");
    fs::create_dir(scratch.path().join("empty")).unwrap();
    scratch.run("audit --certificates empty").fails(2, "no certificate");
}

const WEIGHTS: &str = "proofs/k5/not-reached.toml";

fn with_weights() -> Scratch {
    with_copies(&[
        ("paper/table3-k5/n2-upper.json", "k5/n2-upper.json"),
        ("paper/table3-k5/not-reached.toml", "k5/not-reached.toml"),
    ])
}

#[test]
fn wrong_weights_end_the_audit() {
    let scratch = with_weights();
    let weights = scratch.read(WEIGHTS);
    for (from, to, status, why) in [
        ("bound = 1.5174", "bound = 1.5175", 1, "below the bound"),
        ("k = 5", "k = 6", 1, "below the bound"),
        ("[0.1", "[0.2", 1, "the weights sum to 1.1"),
        ("0.999999999999", "1", 1, "on the grid"),
        // The other side of a jump is another instance.
        ("0.999999999999", "1.1", 1, "below the bound"),
        ("reached/1", "reached/2", 2, "line 3, column 10: format must be"),
    ] {
        assert!(weights.contains(from));
        let run = scratch.write(WEIGHTS, weights.replacen(from, to, 1)).run("audit --certificates proofs");
        assert_eq!(run.fails(status, why).stdout, "");
    }
}

#[test]
fn weights_count_only_for_their_grid_and_only_above_the_figure() {
    let scratch = with_weights();
    let blocked = |statement: &str, k: usize| {
        scratch.write("c.toml", format!("claim = {{ statement = '{statement}', method = 'cutting planes, k={k}' }}"));
        !scratch.run("audit c.toml --certificates proofs --json").json()["claims"][0]["method"]["not_reached"].is_null()
    };
    assert!(blocked("R_2 <= 1.5174", 5) && !blocked("R_2 <= 1.5174", 10) && !blocked("R_2 <= 1.5175", 5));
    let weights = scratch.read(WEIGHTS);
    let bound = weights.lines().find(|line| line.starts_with("bound")).unwrap();
    scratch.write(WEIGHTS, weights.replace(bound, "bound = 1.5174"));
    assert!(!blocked("R_2 <= 1.5174", 5) && blocked("R_2 < 1.5174", 5));
}

#[test]
fn the_papers_figures_are_a_claims_file_like_any_other() {
    let arguments = "audit crates/claims/src/claims_file/paper.toml --certificates certificates/paper --json";
    let report = truthbound(&repository("."), arguments).succeeds().json();
    let claims = report["claims"].as_array().unwrap();
    let missed = claims.iter().filter(|claim| claim["method"]["reached"] == false).map(|claim| &claim["claim"]);
    assert_eq!(Vec::from_iter(missed), ["R_2 <= 1.5174", "R_2 <= 1.5060"]);
    assert_eq!(claims.len(), 22);
}
