//! The mechanism that is truthful in expectation, against the definition.

use std::collections::BTreeMap;

use num_rational::BigRational;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Checked, Limits};
use truthbound_mechanism::{Machine, Mechanism, Optimum, Schedule};

use crate::samples::{fraction, samples, tasks};

/// With the weights 2/3 and 1/3, the two thresholds are 2/3 and 3/2, or 1 and 5/4, in either order.
const POINTS: &str = r#"{"format": "truthbound/1", "claim": {"tasks": 2, "side": "upper", "bound": "2"},
  "proof": {"kind": "mixture", "knots": ["2/3", "2/3", "1", "1", "5/4", "5/4", "3/2", "3/2"], "components": [
    {"weight": "2/3", "shares": [[0, "1"], [6, "1"]]}, {"weight": "1/3", "shares": [[2, "1"], [4, "1"]]}]}}"#;

/// The mechanism, and a seed for each of its four draws, with that draw's probability.
fn with_all_draws() -> (Mechanism, Vec<(u64, BigRational)>) {
    let checked = Checked::from_bytes(POINTS.as_bytes(), Limits::default()).unwrap();
    let mechanism = Mechanism::of(&checked, Limits::default()).unwrap().in_expectation();
    let seeds = BTreeMap::from_iter((0..100).map(|seed| (mechanism.thresholds(2, seed).unwrap(), seed)));
    assert_eq!(seeds.len(), 4);
    let chance = |pair: &[BigRational]| fraction(1, if pair.contains(&fraction(2, 3)) { 3 } else { 6 });
    (mechanism, seeds.iter().map(|(pair, &seed)| (seed, chance(pair))).collect())
}

fn profit(schedule: &Schedule, own: usize, truth: &[[BigRational; 2]]) -> BigRational {
    schedule.won_by(Machine::BOTH[own]).map(|task| schedule.assignment(task).payment - &truth[task][own]).sum()
}

#[test]
fn no_lie_raises_the_expected_profit_even_if_it_changes_the_reference() {
    let ((mechanism, draws), mut rng) = (with_all_draws(), ChaCha8Rng::seed_from_u64(0));
    let (mut other_references, mut costly) = (0, 0);
    for round in 0..400 {
        let (count, own) = (if round % 40 == 0 { 35 } else { rng.random_range(1..8) }, round % 2);
        let truth = Vec::from_iter((0..count).map(|_| [0; 2].map(|_| fraction(rng.random_range(4..13), 4))));
        let mut lie = truth.clone();
        for _ in 0..rng.random_range(1..4) {
            lie[rng.random_range(0..count)][own] = fraction(rng.random_range(1..20), 4);
        }
        let [honest, lying]: [BigRational; 2] = [&truth, &lie].map(|bids| {
            let bids = tasks(bids);
            draws
                .iter()
                .map(|(seed, chance)| chance * profit(&mechanism.allocate(&bids, *seed).unwrap(), own, &truth))
                .sum()
        });
        assert!(lying <= honest, "{truth:?} as {lie:?}");
        other_references += usize::from(Optimum::of(&tasks(&truth)).machines != Optimum::of(&tasks(&lie)).machines);
        costly += usize::from(lying < honest);
    }
    assert!(other_references > 100 && costly > 100, "{other_references} {costly}");
}

/// The example of docs/in-expectation.md.
#[test]
fn one_draw_can_reward_a_lie() {
    let (mechanism, draws) = with_all_draws();
    let seed =
        draws.iter().map(|draw| draw.0).find(|&seed| mechanism.thresholds(2, seed).unwrap()[0] == fraction(2, 3));
    let times = |bid| [[fraction(bid, 1), fraction(10, 1)]];
    let [honest, lying] =
        [9, 11].map(|bid| profit(&mechanism.allocate(&tasks(&times(bid)), seed.unwrap()).unwrap(), 0, &times(9)));
    assert_eq!([honest, lying], [fraction(0, 1), fraction(6, 1)]);
}

#[test]
fn the_exact_evaluation_is_the_mean_over_the_draws() {
    let ((mechanism, draws), mut rng) = (with_all_draws(), ChaCha8Rng::seed_from_u64(1));
    for count in 1..=12 {
        let tasks = tasks(&Vec::from_iter((0..count).map(|_| [0; 2].map(|_| fraction(rng.random_range(4..13), 4)))));
        let mean = draws.iter().map(|(seed, chance)| chance * mechanism.allocate(&tasks, *seed).unwrap().makespan());
        assert_eq!(mechanism.evaluate(&tasks).unwrap().expected_makespan, mean.sum());
    }
}

#[test]
fn every_kind_keeps_its_bound_on_more_tasks_than_it_was_proved_for() {
    for mut sample in samples(16) {
        let mechanism = sample.mechanism.clone().in_expectation();
        for _ in 0..10 {
            let times = [sample.instance(), sample.instance(), sample.instance()].concat();
            assert!(mechanism.evaluate(&tasks(&times)).unwrap().ratio <= *sample.certificate.claim.bound, "{times:?}");
        }
    }
}
