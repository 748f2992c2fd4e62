//! The certificates that are kept in the repository.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use truthbound_check::{Claim, Class, Lattice, Limits, Proof, Side, Tasks, Verdict, check_paths, parse};
use truthbound_prove::to_json;

use crate::support::repository;
use crate::support::scratch::{Scratch, exact, number};

/// The widest gaps that certificates/ may have.
const GAPS: [(&[&str], &str); 11] = [
    (&["2"], "0.0000000000002"),
    (&["3"], "0.000000002"),
    (&["4"], "0.00000003"),
    (&["5"], "0.000001"),
    (&["6"], "0.000003"),
    (&["7", "8"], "0.00001"),
    (&["9"], "0.00002"),
    (&["10", "100"], "0.00003"),
    (&["20"], "0.00015"),
    (&["50"], "0.00005"),
    (&["any"], "0.0000045"),
];

static VERDICTS: LazyLock<Vec<Verdict>> =
    LazyLock::new(|| check_paths(&[repository("certificates")], Limits::default()));

fn claim(verdict: &Verdict) -> &Claim {
    verdict.outcome.as_ref().unwrap_or_else(|_| panic!("{verdict}"))
}

/// Those on R and U.
fn claims(side: Side) -> impl Iterator<Item = &'static Claim> {
    VERDICTS
        .iter()
        .filter(|verdict| verdict.class != Class::IndependentThresholds)
        .map(claim)
        .filter(move |claim| claim.side == side)
}

fn in_folder(name: &str, class: Class) -> impl Iterator<Item = &'static Verdict> {
    let is_inside = move |verdict: &&Verdict| verdict.path.parent().unwrap().ends_with(name);
    let class_of = |verdict: &Verdict| match verdict.path.ends_with("any-upper-1-components.json") {
        true => Class::IndependentThresholds,
        false => verdict.class,
    };
    VERDICTS.iter().filter(is_inside).filter(move |verdict| class_of(verdict) == class)
}

#[test]
fn no_lower_bound_exceeds_an_upper_bound_for_as_many_tasks_or_more() {
    let pairs = claims(Side::Lower).flat_map(|lower| claims(Side::Upper).map(move |upper| (lower, upper)));
    let pairs: Vec<_> = pairs.filter(|(lower, upper)| lower.tasks <= upper.tasks).collect();
    assert!(!pairs.is_empty());
    pairs.iter().for_each(|(lower, upper)| assert!(lower.bound <= upper.bound, "{lower}, but {upper}"));
}

#[test]
fn every_gap_is_within_its_target() {
    for (tasks, gap) in GAPS.iter().flat_map(|(counts, gap)| counts.iter().map(move |tasks| (tasks, gap))) {
        let tasks = tasks.parse().map_or(Tasks::Any, Tasks::Count);
        let bounds = |side: Side| claims(side).filter(move |claim| claim.tasks == tasks).map(|claim| &*claim.bound);
        assert!(bounds(Side::Upper).min().unwrap() - bounds(Side::Lower).max().unwrap() <= number(gap), "{tasks}");
    }
}

#[test]
fn the_files_are_small_and_laid_out_as_prove_writes_them() {
    let files: Vec<_> = VERDICTS.iter().map(|verdict| fs::read(&verdict.path).unwrap()).collect();
    assert!(files.iter().all(|file| file.len() <= 4_000_000) && files.concat().len() < 25_000_000);
    let best = in_folder("best", Class::ScaleFree).chain(in_folder("best", Class::TaskIndependent));
    assert!(best.map(|verdict| fs::metadata(&verdict.path).unwrap().len()).sum::<u64>() <= 10_000_000);
    assert!(files.iter().all(|file| to_json(&parse(file).unwrap()).as_bytes() == file));
}

/// The arguments of each recipe.
fn recipes() -> Vec<String> {
    let text = fs::read_to_string(repository("certificates/recipes.txt")).unwrap();
    text.lines().filter_map(|line| line.strip_prefix("truthbound ")).map(String::from).collect()
}

fn value<'a>(recipe: &'a str, flag: &str) -> &'a str {
    recipe.split(' ').skip_while(|word| *word != flag).nth(1).unwrap()
}

#[test]
fn every_certificate_has_a_recipe_whose_gap_it_meets() {
    let recipes = recipes();
    assert!(recipes.contains(&"audit --out paper".into()));
    for tasks in in_folder("best", Class::ScaleFree).map(|verdict| claim(verdict).tasks) {
        let recipe =
            recipes.iter().find(|recipe| recipe.starts_with(&format!("prove --tasks {tasks} --gap "))).unwrap();
        let own = in_folder(value(recipe, "--out"), Class::ScaleFree).map(claim).filter(|claim| claim.tasks == tasks);
        let [lower, upper] = Vec::from_iter(own.map(|claim| &*claim.bound))[..] else { panic!("{recipe}") };
        let gap = num_rational::BigRational::from_float(value(recipe, "--gap").parse::<f64>().unwrap()).unwrap();
        assert!(upper - lower <= gap, "{recipe}");
    }
}

/// The other recipes take minutes. `audit` has a test of its own.
#[test]
fn the_recipe_for_two_tasks_regenerates_its_bounds() {
    let recipe = recipes().into_iter().find(|recipe| recipe.starts_with("prove --tasks 2 ")).unwrap();
    let report = Scratch::new().json(&recipe);
    // Yunpeng Li's verifier encloses a two-machine optimum that R_2 agrees with so far.
    assert!(exact(&report["lower"]["bound"]) <= number("1.505995705437"));
    assert!(exact(&report["upper"]["bound"]) >= number("1.505995705432"));
    assert!(exact(&report["gap"]) <= number(GAPS[0].1));
}

#[test]
fn the_best_bound_on_u_is_strong_and_small_and_on_its_recipes_lattice() {
    let [best] = Vec::from_iter(in_folder("best", Class::TaskIndependent))[..] else { panic!() };
    assert!(claim(best).tasks == Tasks::Any && *claim(best).bound >= number("1.5577"));
    assert!(fs::metadata(&best.path).unwrap().len() <= 1_000_000);
    let lattice = lattice_in(&best.path);
    let recipe = recipes().into_iter().find(|recipe| recipe.contains("--lattice") && recipe.ends_with("best")).unwrap();
    let slant = lattice.types.iter().map(|[i, j]| i - j).max().unwrap();
    let scales = lattice.types.iter().map(|[i, j]| i.min(j) + 1).max().unwrap();
    assert!(value(&recipe, "--lattice").starts_with(&format!("{},{slant},{scales},", lattice.rho)));
}

fn lattice_in(path: &Path) -> Lattice {
    let Proof::Lattice(lattice) = parse(&fs::read(path).unwrap()).unwrap().proof else { panic!("{path:?}") };
    lattice
}

#[test]
fn the_five_instances_are_those_that_their_recipe_finds() {
    let scratch = Scratch::new();
    let recipe = recipes().into_iter().find(|recipe| recipe.contains("--lattice") && recipe.ends_with("short"));
    scratch.run(&recipe.unwrap()).succeeds();
    let [stored, found] = [repository("certificates"), scratch.path().into()].map(|folder| {
        let Lattice { types, weights, .. } = lattice_in(&folder.join("short/any-lower-task-independent.json"));
        let heavy = weights.iter().filter(|instance| *instance.weight > number("0.001"));
        BTreeSet::from_iter(heavy.map(|instance| BTreeSet::from([types[instance.x], types[instance.y]])))
    });
    assert!(stored.len() == 5 && stored == found, "{found:?}");
}

#[test]
fn the_pair_for_independent_thresholds_is_small_and_its_recipe_finds_as_close_a_one() {
    let [lower, upper] = Vec::from_iter(in_folder("best", Class::IndependentThresholds))[..] else { panic!() };
    assert!([lower, upper].iter().all(|verdict| fs::metadata(&verdict.path).unwrap().len() < 20_000));
    let [lower, upper] = [lower, upper].map(|verdict| &*claim(verdict).bound);
    assert!(lower <= upper && upper - lower <= number("0.000000001"));

    let recipe = recipes().into_iter().find(|recipe| recipe.contains("independent-thresholds")).unwrap();
    let report = Scratch::new().json(&recipe);
    assert!(exact(&report["lower"]["bound"]) <= *upper && exact(&report["upper"]["bound"]) >= *lower);
    assert!(exact(&report["gap"]) <= number("0.000000001"));
}
