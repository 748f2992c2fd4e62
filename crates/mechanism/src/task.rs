//! The machines, and a task's times on them.

use std::fmt;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::Error;

/// One of the two machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Machine {
    /// Machine 1.
    First,
    /// Machine 2, which also gets a task whose ratio equals its threshold.
    Second,
}

impl Machine {
    /// Machine 1 and machine 2.
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    /// 1 or 2.
    pub fn number(self) -> u8 {
        self as u8 + 1
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "machine {}", self.number())
    }
}

/// The positive times that the two machines report for a task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task([Time; 2]);

/// Most times fit two words, which keeps a long list of tasks small.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Time {
    Short(u64, u64),
    Long(Box<BigRational>),
}

impl Task {
    /// A task with these times on machine 1 and machine 2.
    ///
    /// ```
    /// use truthbound_check::Exact;
    /// use truthbound_mechanism::{Error, Machine, Task};
    ///
    /// let free = Task::new(&Exact::ratio(3, 2), &Exact::ratio(0, 1));
    /// assert_eq!(free, Err(Error::TimeNotPositive(Machine::Second)));
    /// ```
    pub fn new(first: &BigRational, second: &BigRational) -> Result<Self, Error> {
        let time = |value: &BigRational, machine| match (value.numer().to_u64(), value.denom().to_u64()) {
            (Some(numerator @ 1..), Some(denominator @ 1..)) => Ok(Time::Short(numerator, denominator)),
            _ if value.numer().is_positive() && value.denom().is_positive() => Ok(Time::Long(value.clone().into())),
            _ => Err(Error::TimeNotPositive(machine)),
        };
        Ok(Self([time(first, Machine::First)?, time(second, Machine::Second)?]))
    }

    /// The time's binary logarithm, to within 1.
    pub(crate) fn magnitude(&self, machine: Machine) -> i64 {
        match &self.0[machine as usize] {
            Time::Short(numerator, denominator) => i64::from(numerator.ilog2()) - i64::from(denominator.ilog2()),
            Time::Long(time) => time.numer().bits() as i64 - time.denom().bits() as i64,
        }
    }

    /// The time, multiplied by 2 to the power `shift` and rounded down, if that fits a word.
    pub(crate) fn shifted(&self, machine: Machine, shift: i64) -> Option<u64> {
        if let (&Time::Short(numerator, denominator), 0..=64) = (&self.0[machine as usize], shift) {
            return ((u128::from(numerator) << shift) / u128::from(denominator)).try_into().ok();
        }
        let (numerator, denominator) = self.time(machine).into_raw();
        ((numerator << shift.max(0)) / (denominator << (-shift).max(0))).to_u64()
    }

    /// The time on a machine.
    pub fn time(&self, machine: Machine) -> BigRational {
        match &self.0[machine as usize] {
            &Time::Short(numerator, denominator) => BigRational::new_raw(numerator.into(), denominator.into()),
            Time::Long(time) => (**time).clone(),
        }
    }
}
