//! Theorems about truthfulness in expectation, about independent thresholds, and about R by way of another class.

use std::fs;

use serde_json::Value;
use truthbound_claims::Rule;

use crate::support::{Run, repository, truthbound};
use crate::truthful::stored;
use crate::{edited, fixture, folder_with, formal, piecewise_example};

const E: &str = "in-expectation";
const I: &str = "independent-thresholds";

fn export(certificate: &Value, class: &str) -> Run {
    let folder = folder_with([("in.json".into(), certificate.to_string())]);
    truthbound(folder.path(), &format!("export in.json --format coq --class {class} --out -"))
}

fn lattice_for_two() -> Value {
    let mut lattice = fixture("lattice-any");
    (lattice["claim"]["tasks"], lattice["claim"]["bound"]) = (2.into(), "0.75".into());
    lattice
}

#[track_caller]
fn assert_theorems(class: &str, routes: &[(Value, &str)]) {
    let folder = folder_with(routes.iter().enumerate().map(|(k, (c, _))| (format!("{k}.json"), c.to_string())));
    let proved = formal(folder.path(), &["--class", class, "."]).succeeds().stdout;
    assert_eq!(proved.lines().count(), routes.len());
    for (k, (line, (_, start))) in proved.lines().zip(routes).enumerate() {
        assert!(line.starts_with(&format!("proved ./{k}.json: {start}")), "{line}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn each_route_is_a_theorem() {
    let to_e = [
        (stored("best/n2-lower"), "lower_bound_in_expectation Any (75299785271713 / 50000000000000)"),
        (lattice_for_two(), "lower_bound_in_expectation Any (3 / 4)"),
        (piecewise_example(), "upper_bound_in_expectation Any (49 / 32)"),
        (fixture("mixture-3"), "upper_bound_in_expectation Any (7 / 4)"),
        (fixture("mixture-any"), "upper_bound_in_expectation Any"),
    ];
    assert_theorems(E, &to_e);
    let to_i = [
        (fixture("cuts-any"), "lower_bound_independent Any (3 / 2)"),
        (fixture("dual-multipliers-3"), "lower_bound_independent (Count 3) (413 / 275)"),
        (fixture("lattice-30"), "lower_bound_independent (Count 30) (3053 / 2000)"),
        (fixture("mixture-any"), "upper_bound_independent Any"),
    ];
    assert_theorems(I, &to_i);
    let to_r = [
        (fixture("dual-multipliers-3"), "lower_bound ScaleFree (Count 3) (413 / 275)"),
        (fixture("lattice-30"), "lower_bound ScaleFree (Count 30) (3053 / 2000)"),
        (fixture("mixture-3"), "upper_bound ScaleFree (Count 3) (7 / 4)"),
    ];
    assert_theorems("scale-free", &to_r);
}

#[test]
fn the_export_says_why_nothing_follows() {
    for (certificate, class, why) in [
        (fixture("dual-multipliers-3"), E, "only a lower bound on R_2 or U_2 carries to E"),
        (fixture("cuts-any"), E, "carries to no other class"),
        (fixture("cuts-any"), "truthful", "carries to no other class"),
        (fixture("mixture-3"), I, "one component"),
        (stored("short/any-upper-2-components"), I, "one component"),
    ] {
        assert_eq!(export(&certificate, class).fails(2, why).stdout, "");
    }
    assert!(export(&fixture("dual-multipliers-2"), E).succeeds().stderr.contains("no bound on E_2 follows from R_2"));
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_what_does_not_follow() {
    let exported = |certificate: &Value, class| export(certificate, class).succeeds().stdout;
    let (on_two, on_three) =
        (exported(&fixture("dual-multipliers-2"), E), exported(&fixture("dual-multipliers-3"), "truthful"));
    let on_e = edited(&on_three, "lower_bound Truthful", "lower_bound_in_expectation");
    let on_e = edited(&on_e, "task_independence_is_free", "expectation_cannot_beat_two_tasks");
    let cuts = exported(&fixture("cuts-any"), I);
    let two_components = crate::exported(&stored("short/any-upper-2-components"));
    let as_independent = edited(&two_components, "upper_bound Threshold", "upper_bound_independent");
    let forgeries = [
        edited(&on_two, "in_expectation Any", "in_expectation (Count 2)"),
        edited(&on_e, "(scale_freeness_is_free (Count 3))", "scale_freeness_is_free_for_two"),
        on_e,
        edited(&cuts, "lower_bound_independent", "lower_bound ScaleFree"),
        edited(&as_independent, "mixture_sound", "one_component_sound"),
        as_independent,
    ];
    let folder = folder_with(forgeries.iter().enumerate().map(|(k, text)| (format!("{k}.v"), text.clone())));
    let run = formal(folder.path(), &["."]).fails(1, "0 of 6 proved");
    assert_eq!(run.stderr.matches(": Coq ").count(), 6, "{run:#?}");
}

#[test]
fn every_rule_names_a_theorem_of_the_library() {
    fn sources(folder: &std::path::Path) -> String {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let text = |path: std::path::PathBuf| match path.extension() {
            _ if path.is_dir() => sources(&path),
            Some(extension) if extension == "v" => fs::read_to_string(path).unwrap(),
            _ => String::new(),
        };
        paths.map(text).collect()
    }
    let library = sources(&repository("formal"));
    for Rule { theorem, .. } in Rule::ALL {
        assert!(
            ["Theorem", "Corollary"].iter().any(|word| library.contains(&format!("{word} {theorem} "))),
            "{theorem}"
        );
    }
}
