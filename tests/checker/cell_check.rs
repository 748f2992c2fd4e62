//! Step CDFs and mixtures against the expected makespan (SPEC.md, sections 8 to 10).

use std::collections::{BTreeMap, BTreeSet};

use rand::Rng;
use serde_json::json;
use truthbound_check::{Certificate, Limits, PiecewiseRational, Proof, Rejection, Tasks};

use crate::definition::{Mechanism, Point, Task, optimum, point, sorted, tuples};
use crate::random::{Random, step_cdf};
use crate::support::*;

/// The point that a rejection names, and in how many of the two directions it lies strictly inside its cells.
fn witness(rejection: &Rejection) -> ([Point; 2], usize) {
    let [x, y, x_from, x_to, y_from, y_to] = numbers_in(&rejection.place).try_into().unwrap();
    assert!(x_from <= x && x <= x_to && y_from <= y && y <= y_to, "{rejection:?}");
    let inside = usize::from(x_from < x && x < x_to) + usize::from(y_from < y && y < y_to);
    let points = witness_points(rejection);
    assert_eq!([&points[0].at, &points[1].at], [&x, &y]);
    (points, inside)
}

/// The witness as JSON has it. The text must name the same sides.
fn witness_points(rejection: &Rejection) -> [Point; 2] {
    let (witness, sides) =
        (&json!(rejection)["witness"], rejection.place.split_once(", with ").map_or("", |ends| ends.1));
    ["x", "y"].map(|name| {
        let from_left = witness[format!("{name}_from_left")].as_bool().unwrap();
        assert_eq!(sides.contains(name), from_left, "{rejection:?}");
        Point { at: number(witness[name].as_str().unwrap()), from_left }
    })
}

/// Tightens the bound. Each phi that a rejection reports on the way must be the expected makespan.
fn tighten_with_witnesses(certificate: &mut Certificate) -> (Mechanism, [Point; 2], usize) {
    let mechanism = Mechanism::of(certificate).unwrap();
    let rejections = tighten(certificate).unwrap();
    for rejection in &rejections {
        let ([x, y], _) = witness(rejection);
        assert_eq!(rejection.derived, Some(mechanism.phi(&x, &y).into()), "{}", text_of(certificate));
    }
    let (worst, inside) = witness(rejections.last().unwrap());
    (mechanism, worst, inside)
}

#[test]
fn a_step_cdf_is_accepted_from_exactly_the_supremum_of_phi() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let (knots, tasks) = (random.between(1, 4), random.between(2, 4));
        let mut certificate = certificate(Tasks::Count(tasks), q(0, 1), Proof::StepCdf(random.step_cdf(knots, tasks)));
        let (mechanism, ..) = tighten_with_witnesses(&mut certificate);
        assert_eq!(*certificate.claim.bound, mechanism.sampled_supremum(1), "seed {seed}");
    }
}

#[test]
fn a_witness_at_an_atom_says_from_which_side() {
    let edits = [("/claim/bound", "\"1.9\""), ("/proof/knots", "[\"1\"]"), ("/proof/table", "[[\"1\"]]")];
    let text = edit(&fixture_text("step-cdf-2"), &edits);
    assert_refused(&text, 1, "x = 0.5, y = 1 in [0.5, 1] x [0.5, 1], with y from the left: claimed 1.9, derived 2");
    let certificate = truthbound_check::parse(text.as_bytes()).unwrap();
    let (mechanism, [x, y]) = (Mechanism::of(&certificate).unwrap(), witness_points(&rejection(&certificate).unwrap()));
    assert_eq!(mechanism.phi(&x, &point(y.at.clone())), q(1, 1));
    assert_eq!(mechanism.phi(&x, &point(y.at - q(1, 1000))), q(1999, 1000));
}

#[test]
fn the_witness_against_a_piecewise_rational_cdf_can_be_replayed() {
    let mut sides = BTreeSet::new();
    for seed in 0..200 {
        let (proof, _) = PiecewiseRational::from_nodes(Random::new(seed).nodes(4), Limits::default()).unwrap();
        let jumps = proof.nodes.windows(2).filter(|two| two[0].knot == two[1].knot && two[0].cdf != two[1].cdf);
        let jumps = Vec::from_iter(jumps.map(|two| Q::clone(&two[0].knot)));
        let mut certificate = certificate(Tasks::Count(2), q(0, 1), Proof::PiecewiseRational(proof));
        let mechanism = Mechanism::of(&certificate).unwrap();
        for rejection in tighten(&mut certificate).unwrap() {
            let [x, y] = witness_points(&rejection);
            assert_eq!(rejection.derived, Some(mechanism.phi(&x, &y).into()), "seed {seed}: {rejection:?}");
            assert!(!y.from_left || jumps.contains(&y.at), "seed {seed}: {rejection:?}");
            sides.insert(y.from_left);
        }
    }
    assert_eq!(sides, [false, true].into());
}

#[test]
fn the_boxes_of_a_step_cdf_give_back_its_table() {
    for seed in 0..20 {
        let proof = Random::new(seed).step_cdf(4, 3);
        let mut weights = BTreeMap::new();
        for (tuple, mass) in proof.boxes(3, Limits::default()).unwrap() {
            assert!(*mass > q(0, 1));
            weights.insert(tuple.clone(), tuples(4, 3).filter(|t| sorted(t) == tuple).map(|_| &*mass).sum());
        }
        assert_eq!(step_cdf(proof.knots.clone(), 3, &weights), proof);
    }
}

/// The greatest phi on the way uphill from a point, in ever smaller steps.
fn climb(mechanism: &Mechanism, mut at: [Point; 2]) -> Q {
    let mut best = mechanism.phi(&at[0], &at[1]);
    for step in [16, 64, 256, 1024, 4096] {
        for (axis, sign) in [(0, 1), (0, -1), (1, 1), (1, -1)] {
            let mut next = at.clone();
            next[axis] = point(&at[axis].at + q(sign, step));
            let value = mechanism.phi(&next[0], &next[1]);
            if value > best {
                (at, best) = (next, value);
            }
        }
    }
    best
}

#[test]
fn a_mixture_is_never_accepted_below_phi() {
    let mut places = BTreeSet::new();
    let seeded = (0..30).map(|seed| {
        let mut random = Random::new(seed);
        let tasks = random.tasks(4);
        certificate(tasks, q(0, 1), Proof::Mixture(random.mixture(tasks)))
    });
    // One cell on each side of 1 puts maxima strictly inside pairs of cells.
    let wide = ["\"1.6\"", "\"2\"", "\"3\""].into_iter().flat_map(|end| {
        let (knots, shares) = (format!("[\"0.55\", \"1\", {end}]"), "/proof/components/0/shares");
        [("2", r#"[[0, "1"], [1, "1"]]"#), ("\"any\"", r#"[[0, "0.5"], [1, "0.5"]]"#)].map(|(tasks, list)| {
            let edits = [("/claim/tasks", tasks), ("/proof/knots", &knots), (shares, list)];
            truthbound_check::parse(edit(&fixture_text("mixture-any"), &edits).as_bytes()).unwrap()
        })
    });
    for mut certificate in seeded.chain(wide).chain([fixture("mixture-any")]) {
        let (mechanism, worst, inside) = tighten_with_witnesses(&mut certificate);
        let sampled = mechanism.sampled_supremum(2).max(climb(&mechanism, worst));
        assert!(sampled <= *certificate.claim.bound, "{}", text_of(&certificate));
        places.insert(inside);
    }
    assert_eq!(places, [0, 1, 2].into(), "maxima at a corner, on an edge and inside");
}

#[test]
fn a_mixture_is_never_accepted_below_the_ratio_on_an_instance() {
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let tasks = random.tasks(6);
        let mut certificate = certificate(tasks, q(0, 1), Proof::Mixture(random.mixture(tasks)));
        let (mechanism, [x, y], _) = tighten_with_witnesses(&mut certificate);
        let count = if let Tasks::Count(n) = tasks { n } else { 6 };
        let mut draw = || q(random.0.random_range(2..=18), 6);
        let any: Vec<_> = (0..count).map(|_| Task { ratio: point(draw()), time_on_second: draw() }).collect();
        // The worst two tasks, cut into pieces, come much nearer to the bound.
        let piece = |j: usize| match j % 2 {
            0 => Task { ratio: x.clone(), time_on_second: x.at.recip() / q(count.div_ceil(2).try_into().unwrap(), 1) },
            _ => Task { ratio: y.clone(), time_on_second: q(1, (count / 2).try_into().unwrap()) },
        };
        for instance in [any, (0..count).map(piece).collect()] {
            let ratio = mechanism.expected_makespan(&instance) / optimum(&instance);
            assert!(q(1, 1) <= ratio && ratio <= *certificate.claim.bound, "seed {seed}");
        }
    }
}
