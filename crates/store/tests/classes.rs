//! Bounds on R and on U are kept apart, and carried over only where that is true.

use std::fs;
use std::path::Path;

use serde_json::json;
use tempfile::TempDir;
use truthbound_check::Class::{ScaleFree, TaskIndependent};
use truthbound_check::Side::{Lower, Upper};
use truthbound_check::Tasks::{Any, Count};
use truthbound_check::{Certificate, Class, Limits, Tasks, parse};
use truthbound_store::{Error, Ratio, Store, best_on, checked_at, file_name, to_json};

/// Two equal tasks cost 2 - 2p + 2J. Less the product 1 - 2p + J, that proves every bound up to 1.
fn lower(class: Class, tasks: Tasks, bound: &str) -> Certificate {
    let mut claim = json!({"tasks": tasks, "side": "lower", "bound": bound});
    if class == TaskIndependent {
        claim["class"] = "task-independent".into();
    }
    let proof = json!({"kind": "lattice", "rho": "2", "types": [[0, 0]], "vectors": [[], []],
                       "products": [{"facets": [[null, 0], [null, 0]], "multiplier": "1"}],
                       "weights": [{"x": 0, "y": 0, "weight": "1"}]});
    parse(json!({"format": "truthbound/2", "claim": claim, "proof": proof}).to_string().as_bytes()).unwrap()
}

/// Each task goes to the faster machine.
fn upper(bound: &str) -> Certificate {
    let claim = json!({"tasks": "any", "side": "upper", "bound": bound});
    let proof = json!({"kind": "mixture", "knots": ["1", "1"], "components": [{"weight": "1", "shares": [[0, "1"]]}]});
    parse(json!({"format": "truthbound/1", "claim": claim, "proof": proof}).to_string().as_bytes()).unwrap()
}

fn open(folder: &TempDir, class: Class) -> Result<Store, Error> {
    Store::open(folder.path(), Ratio::new(class, Any), Limits::default())
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn only_a_lower_bound_has_its_class_in_its_name() {
    assert_eq!(file_name(Ratio::new(TaskIndependent, Count(5)), Lower), "n5-lower-task-independent.json");
    assert_eq!(file_name(Ratio::new(TaskIndependent, Count(5)), Upper), "n5-upper.json");
    assert_eq!(file_name(Count(5), Lower), "n5-lower.json");
}

#[test]
fn the_stores_of_r_and_u_share_only_the_upper_bound() {
    let folder = TempDir::new().unwrap();
    let mut of_r = open(&folder, ScaleFree).unwrap();
    assert!(of_r.offer(&lower(ScaleFree, Any, "0.9")).unwrap() && of_r.offer(&upper("3")).unwrap());
    fs::write(folder.path().join("mine.json"), to_json(&lower(ScaleFree, Any, "0.8"))).unwrap();

    let mut of_u = open(&folder, TaskIndependent).unwrap();
    assert_eq!(of_u.certificates(), [upper("3")]);
    assert!(of_u.offer(&lower(TaskIndependent, Any, "0.5")).unwrap() && of_u.offer(&upper("2")).unwrap());
    assert!(!of_u.offer(&lower(TaskIndependent, Any, "0.4")).unwrap() && !of_r.offer(&upper("2.5")).unwrap());
    assert_eq!(
        names(folder.path()),
        ["any-lower-task-independent.json", "any-lower.json", "any-upper.json", "mine.json"]
    );
    for (class, bound) in [(ScaleFree, "0.9"), (TaskIndependent, "0.5")] {
        assert_eq!(**open(&folder, class).unwrap().best(Lower).unwrap(), lower(class, Any, bound));
    }
}

#[test]
fn a_store_takes_neither_another_ratio_nor_a_false_claim() {
    let folder = TempDir::new().unwrap();
    let mut of_u = open(&folder, TaskIndependent).unwrap();
    for other in [lower(ScaleFree, Any, "1"), lower(TaskIndependent, Count(3), "1")] {
        assert!(matches!(of_u.offer(&other), Err(Error::OtherRatio(_))));
    }
    assert!(matches!(of_u.offer(&lower(TaskIndependent, Any, "1.6")), Err(Error::Unproved(_))));
    assert!(names(folder.path()).is_empty());

    fs::write(folder.path().join("any-lower-task-independent.json"), to_json(&lower(ScaleFree, Any, "1"))).unwrap();
    let refusal = open(&folder, TaskIndependent).unwrap_err().to_string();
    assert!(refusal.ends_with("it proves R_any >= 1, which its name does not say"), "{refusal}");
}

#[test]
fn the_best_bound_on_a_ratio_is_the_strongest_that_carries_to_it() {
    let folder = TempDir::new().unwrap();
    let lowers = [(ScaleFree, 2, "0.5"), (TaskIndependent, 3, "0.6"), (ScaleFree, 4, "0.9")];
    let certificates = lowers.map(|(class, tasks, bound)| lower(class, Count(tasks), bound));
    for (index, certificate) in certificates.iter().chain([&upper("2")]).enumerate() {
        fs::write(folder.path().join(format!("{index}.json")), to_json(certificate)).unwrap();
    }
    let checked = checked_at(&[folder.path().into()], Limits::default()).unwrap();
    for (class, tasks, side, expected) in [
        (TaskIndependent, Count(2), Lower, Some("R_2 >= 0.5")),
        (TaskIndependent, Count(4), Lower, Some("U_3 >= 0.6")),
        (TaskIndependent, Any, Lower, Some("R_4 >= 0.9")),
        (ScaleFree, Count(2), Lower, Some("R_2 >= 0.5")),
        (ScaleFree, Count(3), Lower, Some("U_3 >= 0.6")),
        (ScaleFree, Any, Lower, Some("R_4 >= 0.9")),
        (TaskIndependent, Count(2), Upper, Some("R_any <= 2")),
    ] {
        let best = best_on(&checked, Ratio::new(class, tasks), side);
        assert_eq!(best.map(|best| best.class().statement(&best.claim)).as_deref(), expected);
    }
    assert!(!Ratio::new(TaskIndependent, Any).carries_to(Any.into(), Upper));
}

#[test]
#[allow(deprecated)]
fn the_deprecated_wrappers_still_work() {
    use truthbound_store::{Proved, best, check_all, task_counts};

    let folder = TempDir::new().unwrap();
    let mut store = open(&folder, ScaleFree).unwrap();
    let mut kept = Vec::new();
    for bound in ["3", "2"] {
        assert!(store.offer(&upper(bound)).unwrap());
        assert_eq!(store.strongest(Upper).unwrap().certificate, upper(bound));
        kept.push(Proved::from(store.strongest(Upper).unwrap()));
    }
    assert!(store.strongest(Lower).is_none() && kept[1].implies(&kept[0]) && !kept[0].implies(&kept[1]));
    let proved = check_all(&[folder.path().into()], Limits::default()).unwrap();
    assert_eq!(best(&proved, Count(3), Upper), Some(&kept[1]));
    assert_eq!(Vec::from_iter(task_counts(&proved)), [Any]);
}
