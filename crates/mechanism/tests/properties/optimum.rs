//! The optimum's enclosure, against brute force and dynamic programming.

use num_rational::BigRational;
use num_traits::Pow;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_mechanism::{Machine, Optimum};

use crate::samples::{fraction, tasks};

/// Whole times, from unrelated to equal, where one of them may dwarf the rest.
fn whole_times(count: usize, most: usize, rng: &mut ChaCha8Rng) -> Vec<[usize; 2]> {
    let spread = [0, 1, most / 10, most][rng.random_range(0..4)];
    let task = |index: usize| {
        let first = rng.random_range(1..=most) * if index < 3 && rng.random_ratio(1, 4) { 20 } else { 1 };
        [first, (first + rng.random_range(0..=spread)).saturating_sub(spread / 2).max(1)]
    };
    (0..count).map(task).collect()
}

/// For each load of machine 1, the least load of machine 2.
fn least_makespan(times: &[[usize; 2]]) -> usize {
    let mut least = vec![0];
    for &[first, second] in times {
        let mut next = vec![usize::MAX / 2; least.len() + first];
        for (load, &other) in least.iter().enumerate() {
            next[load] = next[load].min(other + second);
            next[load + first] = next[load + first].min(other);
        }
        least = next;
    }
    least.iter().enumerate().map(|(load, &other)| load.max(other)).min().unwrap()
}

fn makespan(times: &[[BigRational; 2]], machines: &[Machine]) -> BigRational {
    let load = |own: usize| {
        times
            .iter()
            .zip(machines)
            .filter(|(_, machine)| **machine == Machine::BOTH[own])
            .map(|(time, _)| &time[own])
            .sum()
    };
    BigRational::max(load(0), load(1))
}

#[test]
fn up_to_12_tasks_it_is_the_least_of_all_schedules() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for count in (1..=12).chain(1..=8) {
        let mut time = || fraction(rng.random_range(1..30), rng.random_range(1..8));
        let times = Vec::from_iter((0..count).map(|_| [time(), time()]));
        let schedule = |set: usize| Vec::from_iter((0..count).map(|task| Machine::BOTH[set >> task & 1]));
        let least = (0..1 << count).map(|set| makespan(&times, &schedule(set))).min().unwrap();
        let optimum = Optimum::of(&tasks(&times));
        assert_eq!([&optimum.at_least, &optimum.at_most, &makespan(&times, &optimum.machines)], [&least; 3]);
    }
}

#[test]
fn it_is_exact_up_to_30_tasks_and_within_a_thousandth_beyond_at_any_scale() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for round in 0..150 {
        let count = [20, 30, 31, 33, 50, 120][round % 6];
        let whole = whole_times(count, [3, 40, 700][round / 6 % 3], &mut rng);
        let unit =
            [fraction(1, 1), fraction(1, 3), fraction(1, 10).pow(200), fraction(7, 1).pow(99)][round / 18 % 4].clone();
        let times = Vec::from_iter(whole.iter().map(|task| task.map(|time| fraction(time, 1) * &unit)));
        let (optimum, least) = (Optimum::of(&tasks(&times)), fraction(least_makespan(&whole), 1) * &unit);
        assert_eq!(optimum.at_most, makespan(&times, &optimum.machines));
        assert!(optimum.at_least <= least && least <= optimum.at_most, "{whole:?}");
        let allowed = if count <= 30 { fraction(1, 1) } else { fraction(1001, 1000) };
        assert!(optimum.at_most <= optimum.at_least * allowed, "{whole:?}");
    }
}
