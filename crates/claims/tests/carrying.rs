//! Which bounds carry from one ratio to another, against tables written from the theorems in `formal/`.

use truthbound_check::Side::{self, Lower, Upper};
use truthbound_check::Tasks::{Any, Count};
use truthbound_check::{Checked, Limits};
use truthbound_claims::MechanismClass::{self, InExpectation, IndependentThresholds, ScaleFree, Truthful};
use truthbound_claims::{Ratio, Statement, Subject, best_on};

/// R, U, E and I, each for 2, 3, 100 and any number of tasks: the rows and the columns of each table.
fn ratios() -> Vec<Ratio> {
    let of_class = |class: &MechanismClass| [Count(2), Count(3), Count(100), Any].map(|tasks| class.ratio(tasks));
    MechanismClass::ALL.iter().flat_map(of_class).collect()
}

/// A bound on the row's ratio is one on each column's that is marked: `x` by the definitions, and `T` by a theorem.
const LOWER: [&str; 16] = [
    "xxxx TTTT ...T xxxx", // scale_freeness_is_free_for_two, and expectation_cannot_beat_two_tasks
    ".xxx ...T .... .xxx", // scale_freeness_is_free
    "..xx ...T .... ..xx", // Independent thresholds are scale-free.
    "...x ...T .... ...x",
    "xxxx xxxx ...T xxxx", // lower_bound_from_U
    ".xxx .xxx .... .xxx", // lower_bound_more_tasks
    "..xx ..xx .... ..xx",
    "...x ...x .... ...x",
    ".... .... x..x ....", // No theorem says that E_n grows with n.
    ".... .... .x.x ....",
    ".... .... ..xx ....",
    ".... .... ...x ....",
    ".... .... .... xxxx", // The narrowest class says nothing of the others.
    ".... .... .... .xxx",
    ".... .... .... ..xx",
    ".... .... .... ...x",
];

const UPPER: [&str; 16] = [
    "x... x... TTTT ....", // two_tasks_serve_any_number
    "xx.. xx.. TTTT ....", // upper_bound_fewer_tasks
    "xxx. xxx. TTTT ....",
    "xxxx xxxx TTTT ....",
    ".... x... x... ....", // No theorem turns a truthful mechanism into a scale-free one.
    ".... xx.. xx.. ....", // truthful_bounds_expectation
    ".... xxx. xxx. ....",
    ".... xxxx xxxx ....",
    ".... .... x... ....",
    ".... .... .x.. ....",
    ".... .... ..x. ....",
    ".... .... xxxx ....",
    "x... x... TTTT x...", // independent_bounds_scale_free
    "xx.. xx.. TTTT xx..",
    "xxx. xxx. TTTT xxx.",
    "xxxx xxxx TTTT xxxx",
];

fn table(side: Side) -> Vec<String> {
    let mark = |from: Ratio, to| match (from.carries_to(to, side), from.carries_by_definition(to, side)) {
        (true, true) => 'x',
        (true, false) => 'T',
        (false, false) => '.',
        (false, true) => '?',
    };
    let row = |from: Ratio| {
        let of_class = |columns: &[Ratio]| String::from_iter(columns.iter().map(|&to| mark(from, to)));
        Vec::from_iter(ratios().chunks(4).map(of_class)).join(" ")
    };
    ratios().into_iter().map(row).collect()
}

#[test]
fn every_pair_of_ratios_carries_as_the_theorems_say() {
    assert_eq!(table(Lower), LOWER);
    assert_eq!(table(Upper), UPPER);
}

#[test]
fn the_least_u_above_a_ratio_is_the_first_that_is_marked() {
    let found = Vec::from_iter(ratios()[..8].iter().map(|ratio| ratio.least_u_above().to_string()));
    assert_eq!(found, ["U_2", "U_any", "U_any", "U_any", "U_2", "U_3", "U_100", "U_any"]);
}

#[test]
fn every_ratio_is_read_as_it_is_written_and_every_class_by_its_name() {
    for ratio in ratios() {
        let statement: Statement = format!("1.5E0 <= {ratio} <= 2").parse().unwrap();
        assert_eq!(statement.subject, Subject::Best(ratio));
        assert_eq!(MechanismClass::named(ratio.mechanisms().name()), Some(ratio.mechanisms()));
    }
    for (text, class) in [("𝑅", ScaleFree), ("𝑈", Truthful), ("𝐸", InExpectation), ("𝐼", IndependentThresholds)]
    {
        assert_eq!(format!("{text}∞ > 1").parse::<Statement>().unwrap().subject, Subject::Best(class.ratio(Any)));
    }
}

/// Each task goes to the faster machine, whichever component is drawn.
fn mixture(tasks: &str, weights: &[&str]) -> Checked {
    let share = if tasks == "2" { 2 } else { 1 };
    let component = |(cell, weight)| format!(r#"{{"weight": "{weight}", "shares": [[{cell}, "{share}"]]}}"#);
    let components = Vec::from_iter(weights.iter().enumerate().map(component)).join(", ");
    let text = format!(
        r#"{{"format": "truthbound/1", "claim": {{"tasks": {tasks}, "side": "upper", "bound": "2"}},
            "proof": {{"kind": "mixture", "knots": ["1", "1", "1"], "components": [{components}]}}}}"#
    );
    Checked::from_bytes(text.as_bytes(), Limits::default()).unwrap()
}

#[test]
fn only_one_component_for_any_number_of_tasks_has_independent_thresholds() {
    let bounds_i = |checked: &Checked| best_on([checked], IndependentThresholds.ratio(Count(2)), Upper).is_some();
    let independent = mixture("\"any\"", &["1"]);
    assert!(bounds_i(&independent));
    assert!(!bounds_i(&mixture("\"any\"", &["1/2", "1/2"])) && !bounds_i(&mixture("2", &["1"])));
    // Where its own claim will do, that is what carries.
    assert_eq!(Truthful.ratio(Count(3)).origin_in(&independent), Some(ScaleFree.ratio(Any)));
}
