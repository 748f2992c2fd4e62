//! Claims, searches and tables for the classes E and I.

use serde_json::Value;

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{Run, repository, truthbound};

const LI: &str = "1.505995705432 <= E_any <= 1.505995705437";
const INDEPENDENT: &str = "prove --tasks any --class independent-thresholds --out proofs";

fn from_stored(claims: &[&str], flags: &str) -> Run {
    let claims = String::from_iter(claims.iter().map(|claim| format!(" --claim '{claim}'")));
    truthbound(&repository("."), &format!("audit --certificates certificates/best {flags}{claims}"))
}

fn verdicts(report: &Value) -> Vec<&str> {
    report["claims"].as_array().unwrap().iter().map(|claim| claim["verdict"].as_str().unwrap()).collect()
}

#[test]
fn the_stored_proofs_decide_what_carries_and_no_more() {
    let expected = [
        (LI, "holds"),
        ("E_any >= 1.51", "refuted"),
        ("E_1000 <= 1.506", "holds"),
        ("E_2 >= 1.5059", "open"),
        ("E_1000 >= 1.1", "open"),
        ("1.5856697 <= I_any <= 1.5856698", "holds"),
        ("I_any <= 1.5852", "refuted"),
        ("I_7 <= 1.5857", "holds"),
        ("I_3 >= 1.5077", "holds"),
        ("I_3 >= 1.58", "open"),
        ("R_any >= 1.5852", "refuted"),
    ];
    let report = from_stored(&expected.map(|(claim, _)| claim), "--json").fails(1, "").json();
    assert_eq!(verdicts(&report), expected.map(|(_, verdict)| verdict));
}

#[test]
fn a_refuted_claim_that_holds_for_another_class_says_which() {
    let report = from_stored(&["R_any >= 1.5852", "U_any <= 1.506", "R_any >= 1.59"], "").fails(1, "3 refuted").stdout;
    assert!(
        ["I_any >= 1.5852", "E_any <= 1.506"].iter().all(|claim| report.contains(&format!("another class: {claim} "))),
        "{report}"
    );
    assert!(!report.contains("1.59 is refuted, but"), "{report}");
}

#[test]
fn a_search_decides_claims_on_both_classes() {
    let claims = format!("--claim '{LI}' --claim '1.585669 <= I_any <= 1.585670' --claim 'E_any >= 1.51'");
    let report = Scratch::new().run(&format!("audit {claims} --time-limit 3000 --json")).fails(1, "").json();
    assert_eq!(verdicts(&report), ["holds", "holds", "refuted"]);
}

/// With this time limit, a search that tried would outlast any test run.
#[test]
fn no_search_is_made_where_none_can_help() {
    Scratch::new().run("audit --claim 'E_2 >= 1.5059' --time-limit 100000").fails(3, "No search can help");
}

#[test]
fn prove_bounds_e_from_two_tasks_and_refuses_a_lower_bound_for_a_given_number() {
    let scratch = Scratch::new();
    let on_grid = |flags: &str| scratch.json(&format!("prove {flags} --grid uniform:16 --out proofs"));
    let (two, any) = (on_grid("--tasks 2"), on_grid("--tasks any --class in-expectation"));
    assert!(["lower", "upper"].iter().all(|side| any[side]["bound"] == two[side]["bound"]), "{any}");
    assert!(any["class"] == "in-expectation" && any["lower"]["proved_as"] == "R_2", "{any}");
    assert!(on_grid("--tasks 9 --class in-expectation")["lower"].is_null());
    scratch.run("prove --tasks 9 --class in-expectation --side lower --out proofs").fails(2, "use --tasks any");
}

/// Chen, Du and Zuluaga's range is from 1.5852 to 1.5861.
#[test]
fn prove_encloses_i_and_one_component_comes_as_close() {
    let scratch = Scratch::new();
    let report = scratch.json(INDEPENDENT);
    let [lower, upper] = ["lower", "upper"].map(|side| exact(&report[side]["bound"]));
    assert!(number("1.5852") < lower && upper < number("1.5861") && &upper - &lower <= number("0.00000001"));
    assert_eq!(scratch.list("proofs"), ["any-lower-independent-thresholds.json", "any-upper-1-components.json"]);
    assert_eq!(scratch.json(&format!("{INDEPENDENT} --grid uniform:4"))["gap"], report["gap"]);

    let short = exact(&scratch.json("prove --tasks any --components 1 --out short")["upper"]["bound"]);
    assert!(lower <= short && short <= lower + number("0.000001"));
}

#[test]
fn a_search_for_i_ends_as_the_others_do() {
    let scratch = Scratch::new();
    let stopped = |flags: &str| scratch.run(&format!("{INDEPENDENT} {flags} --json")).fails(3, "").json();
    let at_once = stopped("--gap 1e-6 --time-limit 0");
    assert!(at_once["stopped"] == "time-limit" && exact(&at_once["lower"]["bound"]) > number("1.5"), "{at_once}");
    assert_eq!(stopped("--gap 1e-15")["stopped"], "stalled");
    scratch.run("prove --tasks 3 --class independent-thresholds --out proofs").fails(2, "is for --tasks any");
}

#[test]
fn a_table_gives_the_new_classes_keys_of_their_own() {
    let report = truthbound(&repository("."), "table certificates/best --json").succeeds().json();
    let rows = |key: &str| report[key].as_array().unwrap();
    assert_eq!([rows("rows").len(), rows("task_independent_rows").len()], [13, 2]);
    let ([e], [i]) = (&rows("in_expectation_rows")[..], &rows("independent_thresholds_rows")[..]) else { panic!() };
    assert!(e["tasks"] == "any" && e["gap"] == rows("rows")[0]["gap"] && e["published_lower"]["source"] == "Li");
    assert!(exact(&i["lower"]["bound"]) > exact(&rows("rows")[12]["upper"]["bound"]));
}

#[test]
fn a_lower_bound_on_i_is_none_on_the_other_classes() {
    let claims = ["R_any", "U_any", "E_any"].map(|ratio| format!("--claim '{ratio} >= 1.2'")).join(" ");
    let audit = format!("audit --certificates tests/fixtures/format-3 {claims} --json");
    assert_eq!(verdicts(&truthbound(&repository("."), &audit).fails(3, "").json()), ["open"; 3]);
}
