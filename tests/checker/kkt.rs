//! The KKT candidates against the expected makespan (SPEC.md, section 11).

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::Signed;
use rand::Rng;
use truthbound_check::{Certificate, Condition, Limits, Node, PiecewiseRational, Proof, Tasks};

use crate::definition::{Mechanism, Point};
use crate::random::Random;
use crate::support::*;

fn proved(nodes: Vec<Node>) -> (PiecewiseRational, Certificate) {
    let (proof, supremum) = PiecewiseRational::from_nodes(nodes, Limits::default()).unwrap();
    (proof.clone(), certificate(Tasks::Count(2), Q::clone(&supremum), Proof::PiecewiseRational(proof)))
}

#[test]
fn the_supremum_is_at_or_just_above_dense_sampling() {
    for seed in 0..10 {
        let (_, mut certificate) = proved(Random::new(seed).nodes(3));
        let supremum = certificate.claim.bound.clone();
        let gap = &*supremum - Mechanism::of(&certificate).unwrap().sampled_supremum(8);
        assert!(q(0, 1) <= gap && gap < q(1, 100), "seed {seed}: {gap}");
        tighten(&mut certificate).unwrap();
        assert_eq!(certificate.claim.bound, supremum, "seed {seed}");
    }
}

/// The candidates of a quadratic, found from its values alone.
fn candidates(phi: impl Fn(&Q, &Q) -> Q, triangle: bool) -> BTreeMap<char, Q> {
    let is_inside = |r: &Q| r.is_positive() && *r < q(1, 1);
    let corners =
        [('1', 0, 0), ('3', 1, 0), ('7', 0, 1), ('9', 1, 1)].into_iter().filter(|(_, s, t)| !triangle || s <= t);
    let mut all: BTreeMap<_, _> = corners.map(|(name, s, t)| (name, phi(&q(s, 1), &q(t, 1)))).collect();
    let edges = [('2', 0, 0, 1, 0), ('4', 0, 0, 0, 1), ('6', 1, 0, 0, 1), ('8', 0, 1, 1, 0), ('/', 0, 0, 1, 1)];
    for (name, s, t, ds, dt) in edges.into_iter().filter(|edge| if triangle { "48/" } else { "2468" }.contains(edge.0))
    {
        let along = |r: &Q| phi(&(q(s, 1) + r * q(ds, 1)), &(q(t, 1) + r * q(dt, 1)));
        let [start, middle, end] = [0, 1, 2].map(|k| along(&q(k, 2)));
        let bend = &start + &end - middle * q(2, 1);
        let vertex = bend.is_negative().then(|| q(1, 2) - (end - start) / (bend * q(4, 1)));
        all.extend(vertex.filter(is_inside).map(|r| (name, along(&r))));
    }
    // One Newton step from (1/4, 3/4), with differences over 1/8, is exact for a quadratic.
    let near = |i: i64, j: i64| phi(&q(2 + i, 8), &q(6 + j, 8));
    let (centre, [east, west, north, south]) = (near(0, 0), [near(1, 0), near(-1, 0), near(0, 1), near(0, -1)]);
    let (ss, tt) = (&east + &west - &centre * q(2, 1), &north + &south - &centre * q(2, 1));
    let st = near(1, 1) - &east - &north + centre;
    let (ds, dt, determinant) = ((east - west) / q(16, 1), (north - south) / q(16, 1), &ss * &tt - &st * &st);
    if ss.is_negative() && determinant.is_positive() {
        let s = q(1, 4) - (tt * &ds - &st * &dt) / &determinant;
        let t = q(3, 4) - (ss * dt - st * ds) / determinant;
        if is_inside(&s) && is_inside(&t) && (!triangle || s < t) {
            all.insert('5', phi(&s, &t));
        }
    }
    all
}

/// Lists each name in turn at each pair of intervals. Only a maximum may pass, and a rejection
/// must give the listed candidate's value, or say that there is none.
#[test]
fn every_pair_has_exactly_the_candidates_of_the_definition() {
    let Proof::PiecewiseRational(chen) = fixture("piecewise-rational-2").proof else { panic!() };
    let mut seen = BTreeSet::new();
    // On the two pieces above 1, these have their stationary point at S > T, on S = 1 and on T = 1.
    let special =
        [["0.6", "0.65", "2.7"], ["0.6", "0.65", "2.6"], ["0.7", "0.75", "2.1"]].map(|[start, middle, end]| {
            let node = |(knot, cdf)| Node { knot: number(knot).into(), cdf: number(cdf).into() };
            [("1", start), ("1.2", middle), (end, "1")].map(node).to_vec()
        });
    let seeded = (0..25).map(|seed| Random::new(seed).nodes(2 + usize::from(seed > 5)));
    for nodes in seeded.chain([chen.nodes]).chain(special) {
        let (proof, valid) = proved(nodes);
        let mechanism = Mechanism::of(&valid).unwrap();
        let mut ends: BTreeSet<Q> = proof.nodes.iter().map(|node| Q::clone(&node.knot)).collect();
        ends.insert(ends.last().unwrap() * q(2, 1));
        let ends = Vec::from_iter(ends.iter().flat_map(|end| [end.recip(), end.clone()]).collect::<BTreeSet<_>>());
        let first_y = ends.len() / 2;
        for (i, j) in (first_y..ends.len() - 1).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let phi = |s: &Q, t: &Q| {
                let (u, y) = (&ends[i] + (&ends[i + 1] - &ends[i]) * s, &ends[j] + (&ends[j + 1] - &ends[j]) * t);
                let x = Point { at: u.recip(), from_left: *s == q(0, 1) };
                mechanism.phi(&x, &Point { at: y, from_left: *t == q(1, 1) })
            };
            let candidates = candidates(phi, i == j);
            let best = candidates.values().max().unwrap();
            for name in "123456789/0".chars() {
                let mut listed = proof.clone();
                listed.winners[j - first_y].replace_range(i..=i, &name.to_string());
                let found =
                    rejection(&Certificate { claim: valid.claim.clone(), proof: Proof::PiecewiseRational(listed) });
                let value = candidates.get(&name);
                assert_eq!(found.is_none(), value == Some(best), "{name} at ({i}, {j}) of {}", text_of(&valid));
                seen.extend(value.map(|_| name));
                let Some(found) = found else { continue };
                assert_eq!((found.condition, found.derived.as_deref()), (Condition::KktWinner, Some(best)));
                assert_eq!(numbers_in(&found.claimed).first(), value, "{}", found.claimed);
                assert_eq!(numbers_in(&found.place), [&ends[i..i + 2], &ends[j..j + 2]].concat());
            }
        }
    }
    assert_eq!(String::from_iter(seen), "/123456789");
}

// This uses a part of it.
#[allow(dead_code)]
#[path = "../../crates/check/src/kkt.rs"]
mod source;

#[test]
fn any_quadratic_has_the_candidates_of_the_definition_at_their_points() {
    let (random, mut names) = (&mut Random::new(0), BTreeSet::new());
    // This one has its maximum at (1/2, 1/2), on the triangle's diagonal.
    let on_diagonal = [0, 1, 1, -1, 0, -1];
    let seeded = Vec::from_iter((0..500).map(|_| [0; 6].map(|_| random.0.random_range(-9..=9))));
    for (c, triangle) in seeded.into_iter().chain([on_diagonal]).flat_map(|c| [(c, false), (c, true)]) {
        let [constant, s, t, ss, st, tt] = c.map(BigInt::from);
        let quadratic = source::Quadratic { constant, s, t, ss, st, tt };
        let value = |s: &Q, t: &Q| -> Q {
            let monomials = [q(1, 1), s.clone(), t.clone(), s * s, s * t, t * t];
            monomials.iter().zip(c).map(|(monomial, c)| monomial * q(c, 1)).sum()
        };
        let mut found = BTreeMap::new();
        for candidate in quadratic.candidates(triangle) {
            let [s, t] = candidate.point.map(|at| Q::new(at, candidate.divisor.clone()));
            assert_eq!(value(&s, &t), Q::new(candidate.value, candidate.divisor), "{c:?}");
            found.insert(candidate.name, value(&s, &t));
        }
        assert_eq!(found, candidates(value, triangle), "{c:?}");
        names.extend(found.into_keys());
    }
    assert_eq!(String::from_iter(names), "/123456789");
}
