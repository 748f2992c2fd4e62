//! One run of a mechanism: who gets each task, and for what payment.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arithmetic::{product, quotient, sum};
use crate::law::{Drawn, Law};
use crate::{Error, Machine, Optimum, Task};

/// The most bits in the common denominator of one machine's times.
pub(crate) const MAX_LOAD_BITS: u64 = 1 << 16;
/// The same for its payments, past which their sum is enclosed instead.
const MAX_EXACT_PAYMENT_BITS: u64 = 1 << 13;
/// An enclosure's width, relative to the sum, is below 2 to the minus this.
const ENCLOSURE_BITS: u64 = 100;

/// An allocation of tasks, with its loads and payments.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    law: &'a Law,
    tasks: &'a [Task],
    outcomes: Vec<(Drawn, Machine)>,
    loads: [BigRational; 2],
    optimum: OnceLock<Optimum>,
}

/// What becomes of one task.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    /// The machine that gets the task.
    pub machine: Machine,
    /// The task's time on that machine.
    pub time: BigRational,
    /// The threshold z that was drawn for the task.
    pub threshold: BigRational,
    /// What that machine is paid: z times machine 2's time, or machine 1's time over z.
    pub payment: BigRational,
}

impl<'a> Schedule<'a> {
    /// Allocates each task by its drawn threshold. The optimum is given if it is known already.
    pub(crate) fn new(
        law: &'a Law,
        tasks: &'a [Task],
        drawn: Vec<Drawn>,
        optimum: Option<Optimum>,
    ) -> Result<Self, Error> {
        let decide = |(drawn, task): (Drawn, &Task)| {
            let ((above, below), [first, second]) = (law.threshold(drawn), Machine::BOTH.map(|m| task.time(m)));
            let is_below = first.numer() * second.denom() * below < second.numer() * first.denom() * above;
            (drawn, if is_below { Machine::First } else { Machine::Second })
        };
        let outcomes = drawn.into_iter().zip(tasks).map(decide).collect();
        let mut schedule = Self {
            law,
            tasks,
            outcomes,
            loads: Default::default(),
            optimum: optimum.map(OnceLock::from).unwrap_or_default(),
        };
        for machine in Machine::BOTH {
            let times = schedule.won_by(machine).map(|index| tasks[index].time(machine));
            schedule.loads[machine as usize] = sum(times, MAX_LOAD_BITS).ok_or(Error::PastDenominatorLimit)?;
        }
        Ok(schedule)
    }

    /// What becomes of the task with this index. Panics if there is no such task.
    pub fn assignment(&self, index: usize) -> Assignment {
        let ((drawn, machine), task) = (self.outcomes[index], &self.tasks[index]);
        let (above, below) = self.law.threshold(drawn);
        let threshold = quotient(above, below);
        let payment = match machine {
            Machine::First => product(&task.time(Machine::Second), &threshold),
            Machine::Second => product(&task.time(Machine::First), &threshold.recip()),
        };
        Assignment { machine, time: task.time(machine), threshold, payment }
    }

    /// What becomes of each task, in the order in which they were given.
    pub fn assignments(&self) -> impl ExactSizeIterator<Item = Assignment> {
        (0..self.tasks.len()).map(|index| self.assignment(index))
    }

    /// The indices of the tasks that a machine gets.
    pub fn won_by(&self, machine: Machine) -> impl Iterator<Item = usize> {
        (0..self.tasks.len()).filter(move |&index| self.outcomes[index].1 == machine)
    }

    /// The sum of the times of a machine's tasks.
    pub fn load(&self, machine: Machine) -> &BigRational {
        &self.loads[machine as usize]
    }

    /// The larger of the two loads.
    pub fn makespan(&self) -> &BigRational {
        self.load(Machine::First).max(self.load(Machine::Second))
    }

    /// The least makespan of these tasks, enclosed. For a mechanism in expectation, its schedule is the reference.
    pub fn optimum(&self) -> &Optimum {
        self.optimum.get_or_init(|| Optimum::of(self.tasks))
    }

    /// A lower and an upper bound on the sum of a machine's payments.
    ///
    /// They are equal, and so exact, unless the payments' common denominator is above 2^8192. Each
    /// threshold from a continuous distribution brings a denominator of its own, so that happens from
    /// about a hundred tasks on. The bounds then differ by less than 10^-30 of the sum.
    pub fn total_payment(&self, machine: Machine) -> [BigRational; 2] {
        let payments = self.won_by(machine).map(|index| self.assignment(index).payment);
        if let Some(total) = sum(payments, MAX_EXACT_PAYMENT_BITS) {
            return [total.clone(), total];
        }
        // The sum is at least the load, so this many binary places keep the relative error small.
        let (load, count) = (self.load(machine), BigInt::from(self.won_by(machine).count()));
        let places = (ENCLOSURE_BITS + 1 + count.bits() + load.denom().bits()).saturating_sub(load.numer().bits());
        let rounded_down = self.won_by(machine).map(|index| {
            let (above, below) = self.law.threshold(self.outcomes[index].0);
            let (rival_time, above, below) = match machine {
                Machine::First => (self.tasks[index].time(Machine::Second), above, below),
                Machine::Second => (self.tasks[index].time(Machine::First), below, above),
            };
            ((above * rival_time.numer()) << places) / (below * rival_time.denom())
        });
        let least: BigInt = rounded_down.sum();
        [least.clone(), least + count].map(|bound| quotient(bound, BigInt::from(1) << places))
    }
}
