//! `evaluate` against the definition and the certified bound.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Limits, Tasks};
use truthbound_mechanism::{Error, MAX_EVALUATED_TASKS, Mechanism};

use crate::reference::makespans;
use crate::samples::{fraction, mixture, samples, tasks, with_tight_bound};

#[test]
fn equals_brute_force() {
    for mut sample in samples(40) {
        for _ in 0..6 {
            let times = sample.instance();
            let found = sample.mechanism.evaluate(&tasks(&times)).unwrap();
            let (expected, optimum) = makespans(&sample.certificate, &times);
            assert_eq!(found.ratio, &expected / &optimum, "{:?} {times:?}", sample.certificate);
            assert_eq!((found.expected_makespan, found.optimum), (expected, optimum));
        }
    }
}

#[test]
fn ratio_never_exceeds_the_certified_bound() {
    for mut sample in samples(40) {
        for _ in 0..40 {
            // Instances of the second shape come closest to the bound.
            let hard = vec![[BigRational::one(), sample.ratio().recip()], [sample.ratio(), BigRational::one()]];
            for times in [sample.instance(), hard] {
                let ratio = sample.mechanism.evaluate(&tasks(&times)).unwrap().ratio;
                assert!(BigRational::one() <= ratio && ratio <= *sample.mechanism.claim().bound, "{times:?}");
            }
        }
    }
}

#[test]
fn is_the_mean_makespan_of_many_runs_with_twelve_tasks() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let times: Vec<_> = (0..12).map(|j| [fraction(6 + j, 10), fraction(1, 1)]).collect();
    let (tasks, runs) = (tasks(&times), 4000);
    for served in [Tasks::Any, Tasks::Count(12), Tasks::Count(30)] {
        let certificate = with_tight_bound(served, mixture(served, &mut rng));
        let mechanism = Mechanism::new(&certificate, Limits::default()).unwrap();
        let run = |seed| mechanism.allocate(&tasks, seed).unwrap().makespan().to_f64().unwrap();
        let seen: Vec<_> = (0..runs).map(run).collect();
        let mean = seen.iter().sum::<f64>() / runs as f64;
        let standard_error = seen.iter().map(|value| (value - mean).powi(2)).sum::<f64>().sqrt() / runs as f64;
        let exact = mechanism.evaluate(&tasks).unwrap().expected_makespan.to_f64().unwrap();
        assert!((mean - exact).abs() < 4.5 * standard_error, "{served}: {mean} against {exact}");
    }
}

#[test]
fn states_its_limits() {
    let mechanism = samples(1).next().unwrap().mechanism;
    let equal = |count| tasks(&vec![[BigRational::one(), BigRational::one()]; count]);
    assert_eq!(mechanism.evaluate(&equal(MAX_EVALUATED_TASKS)).unwrap().optimum, fraction(MAX_EVALUATED_TASKS, 2));
    assert_eq!(mechanism.evaluate(&equal(17)), Err(Error::PastEvaluationLimit(17)));
    assert_eq!(mechanism.evaluate(&[]), Err(Error::NoTasks));
}
