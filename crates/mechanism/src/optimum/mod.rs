//! The least makespan of some tasks: a schedule that comes close to it, and an exact enclosure.
//!
//! The mechanism that is truthful in expectation takes this schedule as its reference. A seed must give the same
//! outcome in every release, so no change here may change which schedule is found.

mod exact;
mod fractional;
mod scheme;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arithmetic::{quotient, sum};
use crate::{Machine, Task, schedule::MAX_LOAD_BITS};

/// Up to so many tasks, [`Optimum::of`] finds the optimum itself.
pub const MAX_OPTIMAL_TASKS: usize = 30;
/// Beyond that, times are rounded down to whole units. The tasks' shorter times add up to about so many bits of them.
const TOTAL_BITS: i64 = 59;
/// A time this long is in no good schedule, so a longer one counts as this. Two such times multiply within 128 bits.
const LONGEST: u64 = 1 << 62;
/// The significant digits of an end of the enclosure that is no schedule's makespan.
const DIGITS: u64 = 12;

/// A schedule whose makespan is within 0.1% of the least, and is the least for up to [`MAX_OPTIMAL_TASKS`] tasks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The machine of each task.
    pub machines: Vec<Machine>,
    /// No schedule has a smaller makespan.
    pub at_least: BigRational,
    /// This schedule's makespan. It is rounded up if the times have too many unrelated denominators to be added.
    pub at_most: BigRational,
}

impl Optimum {
    /// It uses no solver and no floating point.
    ///
    /// ```
    /// use truthbound_check::Exact;
    /// use truthbound_mechanism::{Machine, Optimum, Task};
    ///
    /// let task = |first, second| Task::new(&Exact::ratio(first, 1), &Exact::ratio(second, 1));
    /// let optimum = Optimum::of(&[task(3, 4)?, task(3, 4)?, task(1, 9)?]);
    /// assert_eq!([optimum.at_least.to_string(), optimum.at_most.to_string()], ["4", "4"]);
    /// assert_eq!(optimum.machines[2], Machine::First);
    /// # Ok::<(), truthbound_mechanism::Error>(())
    /// ```
    pub fn of(tasks: &[Task]) -> Self {
        if tasks.len() <= MAX_OPTIMAL_TASKS {
            let (machines, least) = exact::best_schedule(tasks);
            return Self { machines, at_least: least.clone(), at_most: least };
        }
        let shift = shift_for(tasks);
        let times = Vec::from_iter(tasks.iter().map(|task| in_units(task, shift)));
        let (machines, least) = scheme::good_schedule(&times);
        let load = |machine| {
            let own = || (0..tasks.len()).filter(|&task| machines[task] == machine);
            sum(own().map(|task| tasks[task].time(machine)), MAX_LOAD_BITS).unwrap_or_else(|| {
                decimal(own().map(|task| u128::from(times[task][machine as usize]) + 1).sum(), shift, true)
            })
        };
        Self {
            at_least: decimal(least, shift, false),
            at_most: load(Machine::First).max(load(Machine::Second)),
            machines,
        }
    }
}

/// The task's times, multiplied by 2 to the power `shift` and rounded down.
fn in_units(task: &Task, shift: i64) -> [u64; 2] {
    Machine::BOTH.map(|machine| task.shifted(machine, shift).map_or(LONGEST, |time| time.min(LONGEST)))
}

/// The shift at which the shorter times add up to about [`TOTAL_BITS`] bits. That sum is at most twice the optimum.
fn shift_for(tasks: &[Task]) -> i64 {
    let shorter = |task: &Task| task.magnitude(Machine::First).min(task.magnitude(Machine::Second));
    let rough = TOTAL_BITS - tasks.iter().map(shorter).max().unwrap_or(0);
    let total: u128 = tasks.iter().map(|task| in_units(task, rough)).map(|[a, b]| u128::from(a.min(b))).sum();
    rough + TOTAL_BITS - i64::from(total.ilog2() + 1)
}

/// So many units as a short decimal, rounded up or else down.
fn decimal(units: u128, shift: i64, up: bool) -> BigRational {
    let (above, below) = (BigInt::from(units) << (-shift).max(0), BigInt::from(1) << shift.max(0));
    // Three binary digits are less than a decimal one.
    let scale = BigInt::from(10).pow((DIGITS + below.bits().saturating_sub(above.bits()).div_ceil(3)) as u32);
    quotient((above * &scale + if up { &below - 1 } else { BigInt::ZERO }) / below, scale)
}
