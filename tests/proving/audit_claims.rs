//! `truthbound audit` with claims: the verdicts, and the searches behind them.

use std::fs;

use serde_json::Value;

use crate::support::repository;
use crate::support::scratch::{Scratch, exact, number};

fn flags(claims: &[&str]) -> String {
    claims.iter().map(|claim| format!(" --claim '{claim}'")).collect()
}

/// Audits the claims at once, and returns their part of the report.
#[track_caller]
fn assert_verdicts(scratch: &Scratch, options: &str, expected: &[(&str, &str)]) -> Vec<Value> {
    let claims = Vec::from_iter(expected.iter().map(|(claim, _)| *claim));
    let run = scratch.run(&format!("audit {options} --json{}", flags(&claims)));
    assert!(!run.stdout.is_empty(), "{run:#?}");
    let found = run.json()["claims"].as_array().unwrap().clone();
    assert_eq!(
        Vec::from_iter(claims.into_iter().zip(found.iter().map(|claim| claim["verdict"].as_str().unwrap()))),
        expected
    );
    let any = |verdict: &str| expected.iter().any(|(_, expected)| *expected == verdict);
    assert_eq!(run.status, if any("refuted") { 1 } else { 3 * i32::from(any("open")) });
    found
}

/// A folder `proofs` of fixtures, with their bounds weakened to these.
fn with_bounds(bounds: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join("proofs")).unwrap();
    for (name, bound) in bounds {
        let text = fs::read_to_string(repository(&format!("tests/fixtures/accept/{name}.json"))).unwrap();
        let mut certificate: Value = serde_json::from_str(&text).unwrap();
        certificate["claim"]["bound"] = (*bound).into();
        scratch.write(&format!("proofs/{name}.json"), certificate.to_string());
    }
    scratch
}

const STORED: &str = "--certificates proofs";

#[test]
fn a_bound_decides_at_equality_only_what_it_implies() {
    let scratch = with_bounds(&[("dual-multipliers-3", "1.2"), ("mixture-3", "1.9")]);
    let at_upper = [("R_3 <= 1.9", "holds"), ("R_3 < 1.9", "open"), ("R_3 >= 1.9", "open"), ("R_3 > 1.9", "refuted")];
    let at_lower = [("R_3 >= 1.2", "holds"), ("R_3 > 1.2", "open"), ("R_3 <= 1.2", "open"), ("R_3 < 1.2", "refuted")];
    let both = [
        ("|R_3 - 1.55| <= 0.35", "holds"),
        ("|R_3 - 1.55| < 0.35", "open"),
        ("1.2 <= R_3 <= 1.8", "open"),
        ("1.91 <= R_3 <= 2", "refuted"),
    ];
    // The status is 0, then 3, and then 1.
    for claims in [at_upper, at_lower, both] {
        for count in [1, 3, 4] {
            assert_verdicts(&scratch, STORED, &claims[..count]);
        }
    }
}

#[test]
fn bounds_carry_only_up_the_order_of_the_ratios() {
    let claims = [
        ("R_2 >= 1.2", "open"),
        ("R_2 < 1.2", "open"),
        ("R_4 >= 1.2", "holds"),
        ("R_any < 1.2", "refuted"),
        ("R_7000000 >= 1.2", "holds"),
        ("U_3 >= 1.2", "open"),
        ("U_any < 1.2", "refuted"),
        ("R_2 <= 1.9", "holds"),
        ("U_2 > 1.9", "refuted"),
        ("U_3 <= 1.9", "holds"),
        ("R_4 <= 1.9", "open"),
        ("U_any > 1.9", "open"),
    ];
    assert_verdicts(&with_bounds(&[("dual-multipliers-3", "1.2"), ("mixture-3", "1.9")]), STORED, &claims);
    let claims = [
        ("U_any >= 1.2", "holds"),
        ("R_any >= 1.2", "holds"),
        ("R_7000000 >= 1.2", "open"),
        ("U_7000000 < 1.2", "open"),
        ("R_7000000 <= 1.9", "holds"),
        ("U_2 <= 1.9", "holds"),
    ];
    assert_verdicts(&with_bounds(&[("lattice-any", "1.2"), ("mixture-any", "1.9")]), STORED, &claims);
}

#[test]
fn a_shown_bound_has_the_places_that_decide() {
    let scratch = with_bounds(&[("dual-multipliers-3", "1.200000000123456")]);
    scratch.run("audit --certificates proofs --claim 'R_3 <= 1.2'").fails(1, "refuted  R_3 >= 1.2000000001  ");
}

#[test]
fn far_claims_are_decided_with_no_time_to_search() {
    let scratch = Scratch::new();
    let claims = [
        ("R_3 >= 1", "holds"),
        ("U_2 > -1", "holds"),
        ("U_any < 0.99", "refuted"),
        ("R_any > 2", "refuted"),
        ("1 < R_1000000 < 2", "holds"),
        ("1 < U_18000000000000000000 < 2", "holds"),
    ];
    assert_verdicts(&scratch, "--time-limit 0 --out proofs", &claims);
    let size = |name: &String| scratch.read(&format!("proofs/{name}")).len();
    assert!(scratch.list("proofs").iter().map(size).sum::<usize>() < 20_000);
    assert_verdicts(&scratch, STORED, &claims);
}

/// The verdicts follow from certificates/best.
#[test]
fn a_search_stops_once_each_claim_is_decided_and_its_folder_repeats_it() {
    let scratch = Scratch::new();
    let claims = [
        ("R_3 <= 1.5077", "refuted"),
        ("1.53 <= R_5 <= 1.54", "holds"),
        ("|R_2 - 1.506| < 1e-6", "refuted"),
        ("R_2 >= 1.506", "refuted"),
        ("U_any > 1.53", "holds"),
        ("1.57 < R_5000000 < 1.58", "holds"),
    ];
    let found = assert_verdicts(&scratch, "--time-limit 600 --out proofs", &claims);
    let rounding = |claim: usize| {
        (found[claim]["rounding"][0]["right"].as_str(), found[claim]["rounding"][0]["nearest"].as_bool())
    };
    assert_eq!([rounding(1), rounding(3)], [(None, None), (Some("1.505"), Some(true))]);
    let ends = ["lower", "upper"].map(|side| exact(&found[1]["enclosure"][side]["bound"]));
    assert!(&ends[1] - &ends[0] > number("0.0001"), "{}", found[1]);

    let repeated = scratch.run("audit proofs/claims.toml --certificates proofs --json").fails(1, "").json();
    assert_eq!(repeated["claims"], Value::from(found));
    scratch.run("check proofs").succeeds();
}

#[test]
fn an_open_claim_shows_its_enclosure_and_why_the_search_ended() {
    let scratch = Scratch::new();
    for (options, claim, stopped) in
        [("--time-limit 0", "U_any <= 1.56", "time-limit"), ("--max-work 1000000", "R_3 <= 1.5077639", "past-limit")]
    {
        let found = &assert_verdicts(&scratch, options, &[(claim, "open")])[0];
        assert!(found["stopped"] == stopped && found["by"] == Value::Array(Vec::new()), "{found}");
        assert!(exact(&found["enclosure"]["lower"]["bound"]) < exact(&found["enclosure"]["upper"]["bound"]));
    }
    scratch.run("audit --time-limit 0 --claim 'R_9 < 1.55'").fails(3, "is open inside 1.501002 <= R_9 <= 1.586059");
    // A poor bound, such as a search that is cut short leaves, is not the end that is shown.
    let poor = with_bounds(&[("mixture-any", "1.9")]);
    poor.run("audit --time-limit 0 --claim 'R_9 < 1.55' --out proofs").fails(3, "R_9 <= 1.586059");
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_search_with_a_report() {
    let scratch = Scratch::new();
    let mut audit = crate::support::command(scratch.path());
    audit.args(["audit", "--claim", "R_4 <= 1.51982482", "--time-limit", "600", "--out", "proofs", "--json"]);
    let mut run = crate::support::running::Running::start(&mut audit);
    run.says("proved").signal("TERM");
    assert_eq!(run.end().fails(3, "").json()["claims"][0]["stopped"], "interrupted");
    scratch.run("audit proofs/claims.toml --certificates proofs").fails(3, "open");
}

#[test]
fn a_mechanism_is_refuted_by_an_instance_that_ratio_confirms() {
    let scratch = Scratch::new();
    let claims = [
        ("ratio(examples/lu-yu.toml) <= 1.67369", "refuted"),
        // Its ratio is exactly 7/4.
        ("ratio(examples/nisan-ronen.toml) <= 7/4", "holds"),
        ("ratio(examples/nisan-ronen.toml) < 7/4", "refuted"),
        ("ratio_any(examples/nisan-ronen.toml) >= 7/4", "holds"),
        ("ratio(examples/nisan-ronen.toml) > 7/4", "refuted"),
        // R_2 is below this, but that says nothing of this mechanism.
        ("ratio_2(examples/chen-du-zuluaga-two-tasks.toml) <= 1.506", "refuted"),
        ("R_2 <= 1.506", "holds"),
    ];
    let found = assert_verdicts(&scratch, "--out proofs", &claims);
    assert!(found[0]["rounding"][0]["right"] == "1.67370" && found[0]["rounding"][0]["nearest"] == false);
    for (claim, figure) in [(0, "1.67369001"), (2, "7/4"), (5, "1.5061")] {
        let [proof, times] = ["upper", "lower"].map(|side| found[claim]["enclosure"][side]["path"].as_str().unwrap());
        let confirmed = exact(&scratch.json(&format!("ratio {proof} {times}"))["ratio"]);
        assert!(confirmed == exact(&found[claim]["by"][0]["bound"]) && confirmed >= number(figure));
    }

    fs::remove_dir_all(scratch.path().join("examples")).unwrap();
    fs::rename(scratch.path().join("proofs"), scratch.path().join("sent")).unwrap();
    let repeated = scratch.run("audit sent/claims.toml --certificates sent --json").json();
    for (again, first) in repeated["claims"].as_array().unwrap().iter().zip(&found) {
        assert!(again["verdict"] == first["verdict"] && again["by"][0]["path"].as_str().unwrap().starts_with("sent"));
    }
}

#[test]
fn a_mechanism_has_no_ratio_on_more_tasks_than_it_serves() {
    let scratch = Scratch::new();
    for tasks in ["3", "any"] {
        let claim = format!("ratio_{tasks}(examples/chen-du-zuluaga-two-tasks.toml) <= 1.6");
        scratch.run(&format!("audit --claim '{claim}'")).fails(2, "serves at most 2 tasks");
    }
    let claims = [("ratio(examples/chen-du-zuluaga-two-tasks.toml) <= 1.507", "holds"), ("R_3 <= 1.507", "open")];
    assert_verdicts(&scratch, "--certificates examples", &claims);
    scratch.run("audit --claim 'ratio(examples/lu-yu.json) < 2'").fails(2, "needs the mechanism in TOML");
    scratch.run("audit --claim 'ratio(none.toml) < 2'").fails(2, "cannot read \"none.toml\"");
}

#[test]
fn the_report_in_each_format() {
    let scratch = with_bounds(&[("dual-multipliers-3", "1.2"), ("lattice-any", "1.1"), ("mixture-3", "1.9")]);
    scratch.write("my_mech.toml", scratch.read("examples/nisan-ronen.toml")).write(
        "claims.toml",
        r#"paper = "A & B"
        claim = [
          { source = "Thm. 1 | 50%", statement = '|R_3 - 1.55| \le 3.5 \cdot 10^{-1}' },
          { source = "[2] <b>_", statement = "U_any >= 25/16" },
          "ratio(my_mech.toml) < 7/4",
        ]
        unchecked = { source = "C", says = "It is #1 for $m$ > 2." }"#,
    );
    for format in ["text", "markdown", "latex"] {
        let run = scratch.run(&format!("audit claims.toml --certificates proofs --format {format}"));
        insta::assert_snapshot!(format, run.fails(1, "").stdout);
    }
}
