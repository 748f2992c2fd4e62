//! Lattice proofs against real task-independent rules (SPEC.md, section 12).

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;
use rand::Rng;
use serde_json::{Value, json};
use truthbound_check::{Class, Lattice, Limits, Proof, Tasks};

use crate::definition::{Rule, lattice_ratio};
use crate::random::Random;
use crate::support::*;

fn lattice(text: &str) -> Lattice {
    let Proof::Lattice(proof) = truthbound_check::parse(text.as_bytes()).unwrap().proof else { panic!() };
    proof
}

fn best_bound(proof: &Lattice, tasks: Tasks) -> Q {
    Q::clone(&proof.best_bound(tasks, &Limits::default()).unwrap())
}

fn mean(values: impl Iterator<Item = Q>) -> Q {
    let values = Vec::from_iter(values);
    values.iter().sum::<Q>() / BigInt::from(values.len())
}

/// A staircase that repeats after three scales.
fn periodic(random: &mut Random) -> Rule {
    let start = random.0.random_range(-2..=2);
    let mut steps = [0; 3].map(|_| start + random.0.random_range(0..=3));
    steps.sort_unstable();
    Box::new(move |[i, j]| i < j.div_euclid(3) * 3 + steps[usize::try_from(j.rem_euclid(3)).unwrap()])
}

/// A staircase that wanders on the scales 0 to 3. Its threshold beyond them is `drift` above that before.
fn wandering(random: &mut Random, drift: i32) -> Rule {
    let before = random.0.random_range(-1..=1);
    let mut steps = [0; 4].map(|_| before + random.0.random_range(-1..=4 + drift));
    steps.sort_unstable();
    Box::new(move |[i, j]| match usize::try_from(j) {
        Err(_) => i < j + before,
        Ok(scale) => i < steps.get(scale).copied().unwrap_or(j + before + drift),
    })
}

/// A deterministic mechanism, and the shifts that the adversary draws from.
struct Play<'a> {
    proof: &'a Lattice,
    rules: Vec<Rule>,
    shifts: Range<i32>,
}

impl Play<'_> {
    /// The mean over the shifts, and over all ways to take so many distinct places in order.
    fn over_shifts_and_places(&self, count: usize, value: impl Fn(i32, &[usize]) -> Q) -> Q {
        let mut choices = vec![Vec::new()];
        for _ in 0..count {
            let longer = |taken: &Vec<usize>| {
                let free = (0..self.rules.len()).filter(|place| !taken.contains(place));
                Vec::from_iter(free.map(|place| [&taken[..], &[place]].concat()))
            };
            choices = choices.iter().flat_map(longer).collect();
        }
        mean(self.shifts.clone().flat_map(|m| Vec::from_iter(choices.iter().map(|places| value(m, places)))))
    }

    /// Allocates each instance and adds up its loads, with or without short tasks in the other places.
    fn cost(&self, short: Option<[i32; 2]>) -> Q {
        let ratio = |tasks: Vec<usize>| {
            self.over_shifts_and_places(tasks.len(), |m, places| {
                let own =
                    |place| Some(self.proof.types[tasks[places.iter().position(|&p| p == place)?]].map(|e| e + m));
                let input =
                    self.rules.iter().enumerate().filter_map(|(place, rule)| Some((own(place).or(short)?, rule)));
                lattice_ratio(&self.proof.rho, &Vec::from_iter(input))
            })
        };
        self.proof.weights.iter().map(|instance| ratio(instance.tasks()) * &*instance.weight).sum()
    }

    fn gets(&self, place: usize, index: usize, shift: i32) -> bool {
        self.rules[place](self.proof.types[index].map(|e| e + shift))
    }

    fn products(&self) -> Q {
        let product = |facets: &[[Option<usize>; 2]]| {
            self.over_shifts_and_places(facets.len(), |m, places| {
                let facet = |(&place, [s, t]): (&usize, &[Option<usize>; 2])| {
                    i64::from(s.is_none_or(|s| self.gets(place, s, m)))
                        - i64::from(t.is_some_and(|t| self.gets(place, t, m)))
                };
                q(places.iter().zip(facets).map(facet).product(), 1)
            })
        };
        self.proof.products.iter().map(|p| product(&p.facets) * &*p.multiplier).sum()
    }

    /// The square's part from pairs of distinct places, and its part from single places.
    fn square(&self) -> [Q; 2] {
        let vector = |place: usize, m: i32| -> Vec<Q> {
            let on = self.proof.vectors.iter().enumerate().filter(|(v, _)| *v == 0 || self.gets(place, v - 1, m));
            (0..self.proof.vectors[0].len()).map(|d| on.clone().map(|(_, g)| &*g[d]).sum()).collect()
        };
        let dot = |m, p: &[usize]| vector(p[0], m).iter().zip(vector(p[p.len() - 1], m)).map(|(g, h)| g * h).sum();
        let single = self.over_shifts_and_places(1, dot) / BigInt::from(self.rules.len() - 1);
        [self.over_shifts_and_places(2, dot), single]
    }
}

/// Mechanisms for which shifting changes no mean: over a whole period, or from well before the
/// wandering to well after it.
fn plays(proof: &Lattice, seeds: u64) -> impl Iterator<Item = Play<'_>> {
    (0..seeds).map(move |seed| {
        let random = &mut Random::new(seed);
        let fewest = proof.weights.iter().map(|instance| instance.tasks().len()).max().unwrap();
        let tasks = 0..random.between(fewest, 4);
        match seed % 3 {
            0 => Play { proof, rules: tasks.map(|_| wandering(random, 0)).collect(), shifts: -10..8 },
            _ => Play { proof, rules: tasks.map(|_| periodic(random)).collect(), shifts: 0..3 },
        }
    })
}

/// An optimal proof leaves almost no rest, so its identity can be seen from both sides.
#[test]
fn the_cost_of_real_rules_is_the_bound_plus_the_products_and_the_square() {
    for text in fixtures("format-2").into_iter().take(2).map(|(_, text)| text).chain([fixture_text("lattice-any")]) {
        let proof = lattice(&text);
        let bound = best_bound(&proof, Tasks::Any);
        for play in plays(&proof, 12) {
            let rest = play.cost(None) - play.products() - &play.square()[0];
            assert!(bound <= rest && rest < &bound + q(1, 100_000), "{rest}");
        }
    }
}

#[test]
fn the_term_for_single_places_is_never_underestimated() {
    for seed in 0..12 {
        let (mut proof, random) = (lattice(&fixture_text("lattice-30")), &mut Random::new(seed));
        // All but the first proof are changed a little, which gives Q coefficients of both signs.
        for entry in proof.vectors.iter_mut().flatten().filter(|_| seed > 0) {
            *entry = (&**entry + q(random.0.random_range(-3..=3), 1000)).into();
        }
        for play in plays(&proof, 6) {
            let (products, square) = (play.products(), play.square().iter().sum::<Q>());
            assert!(!products.is_negative() && !square.is_negative());
            assert!(play.cost(None) - products - square >= best_bound(&proof, Tasks::Count(play.rules.len())));
        }
    }
}

#[test]
fn short_tasks_are_negligible() {
    let proof = lattice(&fixture_text("lattice-any"));
    for play in plays(&proof, 3) {
        // No optimum is below 1.5^-6, and 1.5^-40 is a millionth of that.
        let (alone, among_short) = (play.cost(None), play.cost(Some([-40, -40])));
        assert_eq!(alone == among_short, play.rules.len() == 2);
        assert!((alone - among_short).abs() < q(1, 100_000));
    }
}

#[test]
fn rules_that_drift_gain_a_term_that_falls_with_the_number_of_shifts() {
    let (proof, mut seen) = (lattice(&fixture_text("lattice-any")), false);
    let bound = best_bound(&proof, Tasks::Any);
    for seed in 0..4 {
        let [few, many] = [12, 48].map(|count| {
            let random = &mut Random::new(seed);
            let play =
                Play { proof: &proof, rules: vec![wandering(random, 1), wandering(random, 2)], shifts: -4..count - 4 };
            (play.cost(None) - play.products() - &play.square()[0] - &bound) * BigInt::from(count)
        });
        assert!((&few - many).abs() < q(1, 1000), "seed {seed}");
        seen |= few.abs() > q(1, 100);
    }
    assert!(seen);
}

fn small(types: Value, products: Value, vectors: &[&str]) -> Lattice {
    let (weights, vectors) = (json!([{"x": 0, "y": 0, "weight": "1"}]), Vec::from_iter(vectors.iter().map(|g| [g])));
    let proof = json!({"rho": "2", "types": types, "weights": weights, "products": products, "vectors": vectors});
    serde_json::from_value(proof).unwrap()
}

/// The rests are worked out from SPEC.md for three tasks. p_r is p of the slant r.
#[test]
fn each_bound_on_q_takes_the_stated_slant() {
    let less_p = json!([{"facets": [[0, null], [null, null]], "multiplier": "5"}]);
    let less_one_plus_p = json!([{"facets": [[null, 0], [null, null]], "multiplier": "5"}]);
    for (proof, bound) in [
        // 1 + p_2 / 2 - p_0 / 2 - J - 2 J
        (small(json!([[2, 0], [0, 0]]), json!([]), &["0", "1", "1"]), q(-5, 2)),
        // 1 + J - 2 J + 2 J - p_0 + p_1
        (small(json!([[1, 0], [0, 0], [1, 1]]), json!([]), &["0", "0", "1", "-1"]), q(-2, 1)),
        // The same, less 5 p_1.
        (small(json!([[1, 0], [0, 0], [1, 1]]), less_p, &["0", "0", "1", "-1"]), q(-6, 1)),
        // 1 + J - 2 J - 2 J - 2 p_0, less 5 (1 - p_1). The bound from below, p_1, would give more.
        (small(json!([[1, 0], [0, 0], [1, 1]]), less_one_plus_p, &["0", "0", "1", "1"]), q(-10, 1)),
        // 2 - 2 p_0 + 2 J, less 1/4 - p_0 + J, less (1/4 - p_0 + p_0) / 2
        (small(json!([[7, 7]]), json!([]), &["-1/2", "1"]), q(5, 8)),
    ] {
        assert_eq!(best_bound(&proof, Tasks::Count(3)), bound, "{proof:?}");
    }
}

/// Three equal tasks cost 1, and 1/2 more if either machine gets them all.
#[test]
fn three_places_need_three_tasks() {
    let all_to = |facet: Value| json!({"facets": [facet, facet, facet], "multiplier": "1/2"});
    let mut proof = small(json!([[0, 0]]), json!([all_to(json!([0, null])), all_to(json!([null, 0]))]), &["0", "0"]);
    let refusal = |proof: &Lattice| proof.best_bound(Tasks::Count(2), &Limits::default()).unwrap_err().to_string();
    assert!(refusal(&proof).contains("PlacesFit fails at products[0]"));
    proof.weights[0].z = Some(0);
    assert!(refusal(&proof).contains("PlacesFit fails at weights[0]"));
    assert_eq!(best_bound(&proof, Tasks::Count(3)), q(1, 1));
}

#[test]
fn a_common_shift_of_all_types_changes_no_bound() {
    let original = lattice(&fixture_text("lattice-30"));
    for shift in [-100, -1, 98] {
        let types = original.types.iter().map(|t| t.map(|e| e + shift)).collect();
        let shifted = Lattice { types, ..original.clone() };
        assert_eq!(best_bound(&shifted, Tasks::Count(30)), best_bound(&original, Tasks::Count(30)));
    }
}

/// These files are never regenerated: every release must read them as they are.
#[test]
fn format_2_is_still_read_whole() {
    let claims = fixtures("format-2").into_iter().map(|(_, text)| {
        let certificate = checked(&text).unwrap();
        assert_eq!(json!(certificate), serde_json::from_str::<Value>(&text).unwrap());
        (certificate.class(), certificate.class().statement(&certificate.claim))
    });
    let expected = [
        (Class::TaskIndependent, "U_any >= 1.54941".into()),
        (Class::TaskIndependent, "U_any >= 1.55299".into()),
        (Class::ScaleFree, "R_100 >= 1.53".into()),
    ];
    assert_eq!(Vec::from_iter(claims), expected);
}
