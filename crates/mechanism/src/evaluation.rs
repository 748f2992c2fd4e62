//! A mechanism's expected makespan on an instance, from the definition.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arithmetic::{integers, quotient};
use crate::{Error, Machine, Optimum, Task, law::Law, probabilities};

/// The most tasks that [`Mechanism::evaluate`](crate::Mechanism::evaluate) takes. Each one doubles the work.
pub const MAX_EVALUATED_TASKS: usize = 16;

/// How well a mechanism does on one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The sum, over all allocations, of probability times makespan.
    pub expected_makespan: BigRational,
    /// The least makespan of any allocation.
    pub optimum: BigRational,
    /// The expected makespan over the optimum.
    pub ratio: BigRational,
}

impl Evaluation {
    pub(crate) fn of(law: &Law, tasks: &[Task], has_reference: bool) -> Result<Self, Error> {
        if tasks.is_empty() {
            return Err(Error::NoTasks);
        } else if tasks.len() > MAX_EVALUATED_TASKS {
            return Err(Error::PastEvaluationLimit(tasks.len()));
        }
        // The thresholds are exchangeable, so the tasks may be taken in any order.
        let mut times =
            Vec::from_iter(tasks.iter().map(|task| Machine::BOTH.map(|machine| task.time(machine))).zip(0..));
        times.sort_by_cached_key(|([first, second], _)| first / second);
        let ratios: Vec<_> = times.iter().map(|([first, second], _)| first / second).collect();
        let odds = match has_reference.then(|| Optimum::of(tasks).machines) {
            Some(reference) => {
                let sides = Vec::from_iter(times.iter().map(|&(_, task): &(_, usize)| reference[task]));
                probabilities::with_two_thresholds(law, &ratios, &sides)
            }
            None => probabilities::of_allocations(law, &ratios),
        };

        let (times, unit) = integers(times.iter().flat_map(|(times, _)| times));
        let makespans: Vec<_> = (0..odds.len()).map(|on_second| makespan(&times, on_second)).collect();
        let weighted: BigInt = odds.iter().zip(&makespans).map(|(odds, makespan)| odds * makespan).sum();
        let total: BigInt = odds.iter().sum();
        let least = makespans.into_iter().min().expect("there is an allocation");
        Ok(Self {
            expected_makespan: quotient(weighted.clone(), &total * &unit),
            ratio: quotient(weighted, total * &least),
            optimum: quotient(least, unit),
        })
    }
}

/// `times` holds each task's two times in turn, and `on_second` is a bit mask of tasks.
fn makespan(times: &[BigInt], on_second: usize) -> BigInt {
    let mut loads = [BigInt::ZERO; 2];
    for (task, times) in times.chunks(2).enumerate() {
        let machine = on_second >> task & 1;
        loads[machine] += &times[machine];
    }
    let [first, second] = loads;
    first.max(second)
}
