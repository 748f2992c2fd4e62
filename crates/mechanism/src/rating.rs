//! A mechanism's ratio, enclosed by a certificate from above and by an instance from below.

use num_rational::BigRational;
use num_traits::One;
use truthbound_check::{Checked, Exact, Limits};

use crate::{Error, Mechanism, Task};

/// Two tasks, and a mechanism's exact ratio on them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Each task's times on machines 1 and 2.
    pub times: [[BigRational; 2]; 2],
    /// The expected makespan over the optimum.
    pub ratio: Exact,
}

impl Instance {
    /// The tasks (1, 1/x) and (y, 1).
    pub fn at(mechanism: &Mechanism, [x, y]: [&BigRational; 2]) -> Result<Self, Error> {
        let times = [[BigRational::one(), x.recip()], [y.clone(), BigRational::one()]];
        let tasks: Vec<_> = times.iter().map(|[first, second]| Task::new(first, second)).collect::<Result<_, _>>()?;
        Ok(Self { ratio: mechanism.evaluate(&tasks)?.ratio.into(), times })
    }

    /// The times as exact text.
    pub fn written(&self) -> [[String; 2]; 2] {
        self.times.each_ref().map(|task| task.each_ref().map(exact_text))
    }

    /// A times file.
    pub fn to_csv(&self) -> String {
        self.written().iter().fold("machine 1,machine 2\n".into(), |text, task| text + &task.join(",") + "\n")
    }
}

/// A mechanism whose ratio is enclosed to within 1e-9.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rated {
    /// The bound from above.
    pub upper: Checked,
    /// The bound from below.
    pub worst: Instance,
    /// The mechanism, ready to run.
    pub mechanism: Mechanism,
}

impl Rated {
    /// Runs the mechanism of an upper bound on the [instance at](Instance::at) this point.
    pub fn at(upper: Checked, point: [&BigRational; 2], limits: Limits) -> Result<Self, Error> {
        let mechanism = Mechanism::of(&upper, limits)?;
        Ok(Self { worst: Instance::at(&mechanism, point)?, upper, mechanism })
    }
}

/// The number without rounding: a decimal if a short one exists, else `p/q`.
pub fn exact_text(value: &BigRational) -> String {
    match (u64::try_from(value.numer()), u64::try_from(value.denom())) {
        (Ok(numerator), Ok(denominator)) => Exact::ratio(numerator, denominator).to_string(),
        // `Exact` would reduce the fraction again, which is most of the work on a long schedule.
        _ => value.to_string(),
    }
}
