//! Bounds on U, the best ratio of all universally truthful mechanisms, that are carried from R.

use serde_json::Value;

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{repository, truthbound};

const CLAIMS: &str = "--claim 'U_any >= 1.577' --claim 'U_2 >= 1.5059957' --claim 'U_7 >= 1.5059957'";

fn grounds(report: &Value) -> Vec<String> {
    let ground = |claim: &Value| format!("{} {}", claim["verdict"], claim["by"][0]["subject"]).replace('"', "");
    report["claims"].as_array().unwrap().iter().map(ground).collect()
}

#[test]
fn stored_proofs_decide_claims_on_u_and_are_named() {
    let arguments = format!("audit {CLAIMS} --claim 'U_3 >= 1.5077' --certificates certificates/best");
    let report = truthbound(&repository("."), &format!("{arguments} --json")).fails(3, "").json();
    assert_eq!(grounds(&report), ["holds R_any", "holds R_2", "holds R_2", "open null"]);
    assert!(report["claims"][0]["by"][0]["path"].as_str().unwrap().ends_with("any-lower.json"));
    assert_eq!(report["claims"][3]["enclosure"]["lower"]["subject"], "R_2");
    let run = truthbound(&repository("."), &arguments).fails(3, "U is the best ratio for all universally truthful");
    run.fails(3, "one on any R_n is one on U_any");
}

#[test]
fn a_search_decides_them_too() {
    let report = Scratch::new().json(&format!("audit {CLAIMS} --time-limit 600"));
    assert_eq!(grounds(&report), ["holds R_any", "holds R_2", "holds R_2"]);
}

#[test]
fn the_papers_audit_says_which_listed_figures_follow() {
    let report = truthbound(&repository("."), "audit --certificates certificates/paper --json").succeeds().json();
    let unchecked = report["unchecked"].as_array().unwrap().iter().filter(|item| item["implies"]["verdict"] == "holds");
    assert_eq!(
        Vec::from_iter(unchecked.map(|item| &item["source"])),
        ["Mu'alem, Schapira", "Lu, Yu", "Chen, Du, Zuluaga"]
    );
}

#[test]
fn for_two_tasks_and_any_number_the_route_is_r() {
    for (tasks, file, at_least) in [("2", "n2", "1.5059"), ("any", "any", "1.576")] {
        let scratch = Scratch::new();
        let command = format!("prove --tasks {tasks} --class truthful --gap 1e-3 --out p");
        let report = scratch.json(&command);
        assert!(report["class"] == "truthful" && report["lower"]["proved_as"] == format!("R_{tasks}"), "{report}");
        assert!(exact(&report["lower"]["bound"]) >= number(at_least) && exact(&report["gap"]) <= number("0.001"));
        assert_eq!(scratch.list("p"), [format!("{file}-lower.json"), format!("{file}-upper.json")]);

        let again = scratch.run(&command).succeeds();
        let origin = format!("for all universally truthful mechanisms, carried from R_{tasks}\n");
        assert!(again.stdout.starts_with(&format!("U_{tasks} >= ")) && again.stdout.contains(&origin), "{again:#?}");
        assert_eq!(again.stderr, "", "the gap is met, so there is nothing to seek");
    }
}

/// R_3 is 1.50776..., which is no bound on U_3.
#[test]
fn for_few_tasks_the_route_is_r_2_and_never_their_own_r() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks 3 --side lower --grid uniform:50 --out p").succeeds();
    let report = scratch.json("prove --tasks 3 --class truthful --gap 0.003 --out p");
    assert!(report["lower"]["proved_as"] == "R_2" && report["upper"]["proved_as"] == "R_3", "{report}");
    assert!((number("1.5059957")..number("1.5059958")).contains(&exact(&report["lower"]["bound"])));
    assert_eq!(scratch.list("p"), ["n2-lower.json", "n3-lower.json", "n3-upper.json"]);
    scratch.run("prove --tasks 3 --class truthful --side lower --grid uniform:5 --out p").fails(2, "scale-free");
}

#[test]
fn for_many_tasks_a_lattice_gives_more() {
    let report = Scratch::new().json("prove --tasks 1000 --class truthful --gap 0.05 --out p");
    assert!(report["lower"]["proved_as"] == "U_1000" && report["lower"]["kind"] == "lattice", "{report}");
    assert!(exact(&report["lower"]["bound"]) > number("1.52"));
}

#[test]
fn the_direct_solver_proves_what_generation_does() {
    let scratch = Scratch::new();
    let report = scratch.json("prove --tasks 3 --side lower --grid uniform:10 --solver direct --out p");
    // QSopt_ex gives 413/275 for this LP.
    crate::support::scratch::assert_near(&exact(&report["lower"]["bound"]), &number("413/275"), "0.00000001");
    scratch.run("check p").succeeds();
    for flags in ["--tasks 3", "--tasks 3 --side upper --grid uniform:3"] {
        scratch.run(&format!("prove {flags} --solver direct --out p")).fails(2, "is for a lower bound on a --grid");
    }
}

/// Without room for a large lattice, the search ends by itself.
#[test]
fn an_open_claim_on_u_3_is_shown_above_r_2() {
    let run = Scratch::new().run("audit --claim 'U_3 >= 1.5077' --max-work 30000000 --time-limit 600 --json");
    let lower = &run.fails(3, "").json()["claims"][0]["enclosure"]["lower"];
    assert!(lower["subject"] == "R_2" && exact(&lower["bound"]) > number("1.505"), "{lower}");
}
