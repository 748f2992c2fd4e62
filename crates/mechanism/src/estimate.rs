//! A mechanism's expected makespan on many tasks, by sampling.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::{Error, Optimum, Task, random::Random};

/// The default number of samples allocates so many tasks in all, which takes a few seconds.
const ALLOCATED_TASKS: usize = 2_000_000;

/// The mean of a sample. Unlike an [`Evaluation`](crate::Evaluation), it is not exact, and bounds nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean makespan of the draws.
    pub mean_makespan: f64,
    /// Its standard error: the sample's standard deviation, over the root of its size.
    pub standard_error: f64,
    /// The number of draws.
    pub samples: usize,
    /// The least makespan of the tasks, which is enclosed exactly.
    pub optimum: Optimum,
}

impl Estimate {
    /// `makespan` gives that of one draw, from its seed.
    pub(crate) fn of(
        tasks: &[Task],
        samples: Option<usize>,
        seed: u64,
        should_stop: &dyn Fn() -> bool,
        makespan: impl Fn(&Optimum, u64) -> Result<BigRational, Error>,
    ) -> Result<Self, Error> {
        let wanted = match (tasks.len(), samples) {
            (0, _) => return Err(Error::NoTasks),
            (_, Some(..2)) => return Err(Error::TooFewSamples),
            (count, _) => samples.unwrap_or((ALLOCATED_TASKS / count).clamp(20, 1000)),
        };
        let (optimum, mut seeds) = (Optimum::of(tasks), Random::new(seed));
        // Welford's running sums, in units of the optimum so that no square overflows.
        let (unit, mut samples, mut mean, mut squares) = (float(&optimum.at_most), 0, 0.0, 0.0);
        while samples < wanted && (samples < 2 || !should_stop()) {
            let value = float(&makespan(&optimum, seeds.seed())?) / unit;
            let before = value - mean;
            samples += 1;
            mean += before / samples as f64;
            squares += before * (value - mean);
        }
        let standard_error = unit * (squares / (samples - 1) as f64 / samples as f64).sqrt();
        Ok(Self { mean_makespan: unit * mean, standard_error, samples, optimum })
    }

    /// The mean makespan over the upper and over the lower end of the optimum's enclosure.
    pub fn ratio(&self) -> [f64; 2] {
        [&self.optimum.at_most, &self.optimum.at_least].map(|end| self.mean_makespan / float(end))
    }
}

fn float(value: &BigRational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}
