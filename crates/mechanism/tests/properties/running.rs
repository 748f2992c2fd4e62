//! Thresholds, allocations and payments.

use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive};
use rand::Rng;
use truthbound_check::{Exact, Limits, Tasks};
use truthbound_mechanism::{Error, Machine, Mechanism, Schedule};

use crate::reference::joint_cdf;
use crate::samples::{fraction, samples, tasks};

/// What a machine is paid, less the true times of its tasks.
fn utility(schedule: &Schedule, machine: Machine, truth: &[[BigRational; 2]]) -> BigRational {
    let own = usize::from(machine.number() - 1);
    schedule.won_by(machine).map(|task| schedule.assignment(task).payment - &truth[task][own]).sum()
}

fn machines(mechanism: &Mechanism, times: &[[BigRational; 2]], seed: u64) -> Vec<Machine> {
    mechanism.allocate(&tasks(times), seed).unwrap().assignments().map(|assignment| assignment.machine).collect()
}

#[test]
fn no_misreport_raises_utility_and_the_truth_never_loses() {
    let mut lies_that_cost = 0;
    for mut sample in samples(24) {
        for seed in 0..20 {
            let truth = sample.instance();
            for (own, machine) in Machine::BOTH.into_iter().enumerate() {
                let mut bids = truth.clone();
                for bid in &mut bids {
                    bid[own] =
                        [&bid[1 - own] * sample.ratio(), bid[own].clone()][sample.rng.random_range(0..2)].clone();
                }
                let [honest, lying] = [&truth, &bids]
                    .map(|bids| utility(&sample.mechanism.allocate(&tasks(bids), seed).unwrap(), machine, &truth));
                assert!(!honest.is_negative() && lying <= honest, "{truth:?} as {bids:?}");
                lies_that_cost += usize::from(lying < honest);
            }
        }
    }
    assert!(lies_that_cost > 100);
}

#[test]
fn scaling_all_times_leaves_the_allocation_alone() {
    for mut sample in samples(24) {
        for (seed, factor) in (0..).zip([fraction(7, 3), fraction(1, 10).pow(40), fraction(3, 1).pow(90)]) {
            let times = sample.instance();
            let scaled: Vec<_> = times.iter().map(|task| task.clone().map(|time| time * &factor)).collect();
            assert_eq!(machines(&sample.mechanism, &times, seed), machines(&sample.mechanism, &scaled, seed));
        }
    }
}

#[test]
fn follows_algorithm_1_and_pays_the_critical_bid() {
    for mut sample in samples(24) {
        let (times, seed) = (sample.instance(), sample.rng.random());
        let tasks = tasks(&times);
        let schedule = sample.mechanism.allocate(&tasks, seed).unwrap();
        let thresholds = sample.mechanism.thresholds(sample.tasks, seed).unwrap();
        let (mut loads, mut paid): ([BigRational; 2], [BigRational; 2]) = Default::default();
        for ((found, z), [first, second]) in schedule.assignments().zip(thresholds).zip(&times) {
            let (own, time, payment) =
                if first / second < z { (0, first, &z * second) } else { (1, second, first / &z) };
            assert_eq!((found.machine, &found.time, found.threshold), (Machine::BOTH[own], time, z));
            assert_eq!(found.payment.into_raw(), payment.clone().into_raw());
            loads[own] += time;
            paid[own] += payment;
        }
        assert_eq!(Machine::BOTH.map(|machine| schedule.load(machine).clone()), loads);
        assert_eq!(schedule.makespan(), loads.iter().max().unwrap());
        assert_eq!(Machine::BOTH.map(|machine| schedule.total_payment(machine)), paid.map(|sum| [sum.clone(), sum]));
    }
}

#[test]
fn a_tie_goes_to_machine_2_and_the_least_lead_to_machine_1() {
    for sample in samples(8) {
        let z = sample.mechanism.thresholds(2, 5).unwrap();
        let times = [[z[0].clone(), fraction(1, 1)], [&z[1] - fraction(1, 10).pow(80), fraction(1, 1)]];
        assert_eq!(machines(&sample.mechanism, &times, 5), [Machine::Second, Machine::First]);
    }
}

#[test]
fn sampled_thresholds_match_f_and_h() {
    let runs = 3000;
    for mut sample in samples(16) {
        let draws: Vec<_> = (0..runs).map(|seed| sample.mechanism.thresholds(sample.tasks, seed).unwrap()).collect();
        for round in 0..12 {
            let at = [sample.ratio(), sample.ratio()];
            let at = &at[..=round % 2];
            // The thresholds are exchangeable, so any places will do.
            let places = [round / 2 % sample.tasks, (round / 2 + 1) % sample.tasks];
            let hits = draws.iter().filter(|z| at.iter().zip(places).all(|(x, place)| z[place] <= *x)).count();
            let chance = joint_cdf(&sample.certificate, at).to_f64().unwrap();
            let deviation = (runs as f64 * chance * (1.0 - chance)).sqrt();
            assert!((hits as f64 - runs as f64 * chance).abs() <= 4.5 * deviation, "{hits} hits at {at:?}: {chance}");
        }
    }
}

#[test]
fn the_second_threshold_of_a_piecewise_rational_is_the_reciprocal() {
    for sample in samples(16).filter(|sample| sample.certificate.proof.kind() == "piecewise-rational") {
        for seed in 0..50 {
            let z = sample.mechanism.thresholds(2, seed).unwrap();
            assert_eq!(z[0].recip(), z[1]);
        }
    }
}

#[test]
fn a_long_sum_of_payments_is_enclosed() {
    let times: Vec<_> = (0..900).map(|j| [fraction(1 + j % 9, 7_000_000), fraction(1 + j % 7, 3_000_000)]).collect();
    let (tasks, mut enclosed) = (tasks(&times), 0);
    for sample in samples(32).filter(|sample| sample.mechanism.claim().tasks == Tasks::Any) {
        let schedule = sample.mechanism.allocate(&tasks, 1).unwrap();
        for machine in Machine::BOTH {
            let [least, most] = schedule.total_payment(machine);
            let payments = schedule.won_by(machine).map(|task| schedule.assignment(task).payment.into_raw());
            let (above, below) = payments.reduce(|(a, b), (c, d)| (a * &d + c * &b, b * d)).unwrap();
            assert!(least.numer() * &below <= &above * least.denom() && &above * most.denom() <= most.numer() * below);
            enclosed += usize::from(least != most);
            assert!((most - &least) / least < fraction(1, 10).pow(30));
        }
    }
    assert!(enclosed > 0);
}

#[test]
fn refuses_what_it_cannot_serve() {
    let sample = samples(4).last().unwrap();
    let three = tasks(&vec![[fraction(1, 1), fraction(2, 1)]; 3]);
    let refusal = Error::TooManyTasks { given: 3, most: 2 };
    assert_eq!(sample.mechanism.allocate(&three, 0).unwrap_err(), refusal);
    assert_eq!(sample.mechanism.evaluate(&three).unwrap_err(), refusal);
    assert_eq!(sample.mechanism.thresholds(3, 0).unwrap_err(), refusal);

    let mut overclaimed = sample.certificate;
    overclaimed.claim.bound = Exact::ratio(3, 2);
    assert_eq!(Mechanism::new(&overclaimed, Limits::default()).unwrap_err().exit_status(), 1);

    let unrelated: Vec<_> = (0..4000).map(|j| [fraction(1, (1 << 31) + j), fraction(1, 1)]).collect();
    let for_any = samples(1).next().unwrap().mechanism;
    assert_eq!(for_any.allocate(&tasks(&unrelated), 0).unwrap_err(), Error::PastDenominatorLimit);
}
