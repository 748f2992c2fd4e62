//! Valid certificates are changed at random. Whatever is still accepted must be true.

use rand::{Rng, seq::IndexedRandom};
use serde_json::{Value, json};
use truthbound_check::{Certificate, Limits, PiecewiseRational, Proof, Side, Tasks, parse};

use crate::definition::is_true;
use crate::random::Random;
use crate::support::*;

fn mutate(root: &mut Value, random: &mut Random) {
    let original = root.clone();
    let all = places(&original);
    let (pointer, value) = all.choose(&mut random.0).unwrap();
    let target = root.pointer_mut(pointer).unwrap();
    match value {
        Value::String(text) if holds_exact_number(pointer, value) => {
            let (old, shift) = (number(text), q(random.0.random_range(-9..=9), 60));
            let new = [&old + &shift, &old + shift, -&old, &old * q(2, 1), q(0, 1), q(1, 1)];
            let new = new.choose(&mut random.0).unwrap();
            *target = new.to_string().into();
            // Making up for it in a number of the same role keeps a sum intact.
            let role = |pointer: &str| pointer.replace(char::is_numeric, "");
            let peers =
                Vec::from_iter(all.iter().filter(|(other, _)| other != pointer && role(other) == role(pointer)));
            let peer = peers.choose(&mut random.0).and_then(|(other, peer)| Some((other, peer.as_str()?)));
            if let Some((other, peer)) = peer.filter(|_| random.0.random()) {
                *root.pointer_mut(other).unwrap() = (number(peer) + old - new).to_string().into();
            }
        }
        _ if pointer == "/claim/tasks" => *target = json!(random.tasks(5)),
        _ if pointer == "/claim/side" => *target = json!(if **value == "lower" { "upper" } else { "lower" }),
        Value::Number(_) => *target = random.between(0, 5).into(),
        Value::String(names) if pointer.contains("winners") => {
            let (mut names, name) = (names.clone(), random.between(1, 9).to_string());
            let at = random.between(0, names.len() - 1);
            names.replace_range(at..=at, &name);
            *target = names.into();
        }
        Value::Array(old) if !old.is_empty() => {
            let (items, [i, j]) = (target.as_array_mut().unwrap(), [0; 2].map(|_| random.between(0, old.len() - 1)));
            match random.between(0, 2) {
                0 => drop(items.remove(i)),
                1 => items.insert(i, old[j].clone()),
                _ => items.swap(i, j),
            }
        }
        _ => mutate(root, random),
    }
}

fn accepted_mutants_are_true(make: impl Fn(&mut Random) -> (Tasks, Proof)) {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..15 {
        let mut random = Random::new(seed);
        let (tasks, proof) = make(&mut random);
        let mut original = certificate(tasks, q(0, 1), proof);
        tighten(&mut original).unwrap();
        for _ in 0..16 {
            let mut value = json!(original);
            (0..random.between(1, 2)).for_each(|_| mutate(&mut value, &mut random));
            let text = value.to_string();
            let Some(mut mutant) = parse(text.as_bytes()).ok().filter(|mutant| *mutant != original) else { continue };
            let as_written = checked(&text).ok();
            // A forger would also pick the strongest bound that passes, which implies any other.
            if tighten(&mut mutant).is_some() {
                let is_stronger = |other: &Certificate| match other.claim.side {
                    Side::Lower => other.claim.bound > mutant.claim.bound,
                    Side::Upper => other.claim.bound < mutant.claim.bound,
                };
                let strongest = as_written.filter(is_stronger).unwrap_or(mutant);
                assert!(is_true(&strongest), "{}", text_of(&strongest));
                accepted += 1;
            } else {
                assert_eq!(as_written, None);
                refused += 1;
            }
        }
    }
    assert!(accepted >= 15 && refused >= 15, "{accepted} accepted and {refused} refused");
}

#[test]
fn dual_multipliers() {
    accepted_mutants_are_true(|random| (Tasks::Count(3), Proof::DualMultipliers(random.dual_multipliers(4))));
}

#[test]
fn sum_of_squares() {
    accepted_mutants_are_true(|random| (random.tasks(4), Proof::SumOfSquares(random.sum_of_squares(3))));
}

#[test]
fn step_cdf() {
    accepted_mutants_are_true(|random| {
        let tasks = random.between(2, 3);
        (Tasks::Count(tasks), Proof::StepCdf(random.step_cdf(3, tasks)))
    });
}

#[test]
fn mixture() {
    accepted_mutants_are_true(|random| {
        let tasks = random.tasks(3);
        (tasks, Proof::Mixture(random.mixture(tasks)))
    });
}

#[test]
fn piecewise_rational() {
    accepted_mutants_are_true(|random| {
        let (proof, _) = PiecewiseRational::from_nodes(random.nodes(3), Limits::default()).unwrap();
        (Tasks::Count(2), Proof::PiecewiseRational(proof))
    });
}

#[test]
fn lattice() {
    accepted_mutants_are_true(|random| (random.tasks(2), fixture("lattice-any").proof));
}

#[test]
fn cuts() {
    accepted_mutants_are_true(|_| (Tasks::Any, fixture("cuts-any").proof));
}
