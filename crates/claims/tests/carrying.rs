//! Which bounds carry from one ratio to another, against tables written from the theorems in `formal/`.

use truthbound_check::Class::{ScaleFree, TaskIndependent};
use truthbound_check::Side::{self, Lower, Upper};
use truthbound_check::Tasks::{Any, Count};
use truthbound_claims::Ratio;

/// R_2, R_3, R_100, R_any, and then U for the same tasks: the rows and the columns of each table.
fn ratios() -> Vec<Ratio> {
    let of_class = |class| [Count(2), Count(3), Count(100), Any].map(|tasks| Ratio::new(class, tasks));
    [of_class(ScaleFree), of_class(TaskIndependent)].concat()
}

/// A bound on the row's ratio is one on each column's that is marked.
const LOWER: [&str; 8] = [
    "xxxx xxxx", // scale_freeness_is_free_for_two, and then lower_bound_more_tasks
    ".xxx ...x", // scale_freeness_is_free
    "..xx ...x",
    "...x ...x",
    "xxxx xxxx", // lower_bound_from_U
    ".xxx .xxx",
    "..xx ..xx",
    "...x ...x",
];

const UPPER: [&str; 8] = [
    "x... x...", // Every scale-free mechanism is task-independent.
    "xx.. xx..", // upper_bound_fewer_tasks
    "xxx. xxx.",
    "xxxx xxxx", // upper_bound_any
    ".... x...", // No theorem turns a truthful mechanism into a scale-free one.
    ".... xx..",
    ".... xxx.",
    ".... xxxx",
];

fn table(carries: fn(Ratio, Ratio, Side) -> bool, side: Side) -> Vec<String> {
    let row = |from: Ratio| {
        let marks = String::from_iter(ratios().into_iter().map(|to| if carries(from, to, side) { 'x' } else { '.' }));
        format!("{} {}", &marks[..4], &marks[4..])
    };
    ratios().into_iter().map(row).collect()
}

#[test]
fn every_pair_of_ratios_carries_as_the_theorems_say() {
    assert_eq!(table(Ratio::carries_to, Lower), LOWER);
    assert_eq!(table(Ratio::carries_to, Upper), UPPER);
}

#[test]
fn by_definition_no_lower_bound_carries_from_r_to_u() {
    let from_r = LOWER[..4].iter().map(|row| format!("{} ....", &row[..4]));
    let expected = Vec::from_iter(from_r.chain(LOWER[4..].iter().map(|row| row.to_string())));
    assert_eq!(table(Ratio::carries_by_definition, Lower), expected);
    assert_eq!(table(Ratio::carries_by_definition, Upper), UPPER);
}

#[test]
fn the_least_u_above_a_ratio_is_the_first_that_is_marked() {
    let found = Vec::from_iter(ratios().into_iter().map(|ratio| ratio.least_u_above().to_string()));
    assert_eq!(found, ["U_2", "U_any", "U_any", "U_any", "U_2", "U_3", "U_100", "U_any"]);
}
