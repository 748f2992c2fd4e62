//! A checked certificate, ready to run.

use std::path::Path;

use num_rational::BigRational;
use truthbound_check::{Certificate, Checked, Claim, Limits, Tasks};

use crate::law::{Drawn, Law};
use crate::{Error, Estimate, Evaluation, Optimum, Schedule, Task, arithmetic::quotient};

/// The mechanism of an upper-bound certificate that the checker has accepted.
///
/// One for n tasks also serves fewer, with the same guarantee, and refuses more.
#[derive(Clone, Debug)]
pub struct Mechanism {
    claim: Claim,
    law: Law,
    /// Whether two thresholds serve all the tasks, by their machines in a reference schedule.
    has_reference: bool,
}

impl Mechanism {
    /// Verifies a certificate and takes its mechanism.
    pub fn new(certificate: &Certificate, limits: Limits) -> Result<Self, Error> {
        Self::of(&Checked::new(certificate.clone(), limits)?, limits)
    }

    /// Reads and verifies a certificate file, and takes its mechanism.
    pub fn from_file(path: &Path, limits: Limits) -> Result<Self, Error> {
        Self::of(&Checked::from_file(path, limits)?, limits)
    }

    /// The mechanism of a checked certificate. A step CDF's boxes are worked out within the limits.
    pub fn of(certificate: &Checked, limits: Limits) -> Result<Self, Error> {
        Ok(Self { claim: certificate.claim.clone(), law: Law::of(certificate, limits)?, has_reference: false })
    }

    /// The mechanism that has the same ratio on any number of tasks, but is truthful only in expectation.
    ///
    /// It draws the thresholds of two tasks, once. The tasks that [`Optimum::of`] puts on machine 1 all use the first,
    /// and the others use the second. Both thresholds have one distribution, so a lie that changes that reference
    /// schedule changes no machine's expected profit by doing so. For a single draw it may.
    #[must_use]
    pub fn in_expectation(self) -> Self {
        Self { has_reference: true, ..self }
    }

    /// Whether the truth is best for every draw, and not only on average over the draws.
    pub fn is_universally_truthful(&self) -> bool {
        !self.has_reference
    }

    /// The most that the expected makespan can be, over the optimum, on the tasks of which this is the optimum.
    ///
    /// It is the claim's bound, but for a reference schedule that is not known to be optimal.
    pub fn guarantee(&self, optimum: &Optimum) -> BigRational {
        match self.has_reference && optimum.at_least != optimum.at_most {
            true => &*self.claim.bound * &optimum.at_most / &optimum.at_least,
            false => (*self.claim.bound).clone(),
        }
    }

    /// How many tasks the mechanism serves, and the proved bound on its ratio.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// F(x), the exact probability that a task's threshold is at most x. That gives machine 2 a task with the ratio x.
    pub fn cdf(&self, x: &BigRational) -> BigRational {
        self.law.cdf(x)
    }

    /// The thresholds that [`allocate`](Self::allocate) uses for this many tasks and this seed.
    ///
    /// A seed gives the same thresholds on every platform and in every release. Components and cells
    /// are picked with their exact probabilities. Within a cell, a threshold is the middle of one of
    /// 2^63 equal parts. A mechanism [in expectation](Self::in_expectation) has two thresholds for any number of tasks.
    pub fn thresholds(&self, tasks: usize, seed: u64) -> Result<Vec<BigRational>, Error> {
        self.require_serves(tasks)?;
        let fractions = self
            .law
            .draw(if self.has_reference { 2 } else { tasks }, seed)
            .into_iter()
            .map(|drawn| self.law.threshold(drawn));
        Ok(fractions.map(|(above, below)| quotient(above, below)).collect())
    }

    /// Draws thresholds and allocates the tasks, in time and memory about linear in their number.
    ///
    /// Unless the mechanism is in expectation, the result is truthful for every seed. The bound on the ratio holds on
    /// average over a seed that is chosen at random, independently of the times.
    pub fn allocate<'a>(&'a self, tasks: &'a [Task], seed: u64) -> Result<Schedule<'a>, Error> {
        self.require_serves(tasks.len())?;
        let reference = self.has_reference.then(|| Optimum::of(tasks));
        Schedule::new(&self.law, tasks, self.draw(tasks.len(), reference.as_ref(), seed), reference)
    }

    /// The mean makespan over so many draws, which the seed picks. It is no bound, and takes any number of tasks.
    ///
    /// Without `samples`, it takes as many as are quick, from 20 to 1000. `should_stop` ends it with fewer.
    pub fn estimate(
        &self,
        tasks: &[Task],
        samples: Option<usize>,
        seed: u64,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Estimate, Error> {
        self.require_serves(tasks.len())?;
        Estimate::of(tasks, samples, seed, should_stop, |optimum, seed| {
            let drawn = self.draw(tasks.len(), self.has_reference.then_some(optimum), seed);
            Ok(Schedule::new(&self.law, tasks, drawn, None)?.makespan().clone())
        })
    }

    fn draw(&self, tasks: usize, reference: Option<&Optimum>, seed: u64) -> Vec<Drawn> {
        let Some(reference) = reference else { return self.law.draw(tasks, seed) };
        let pair = self.law.draw(2, seed);
        reference.machines.iter().map(|&machine| pair[machine as usize]).collect()
    }

    /// The exact expected makespan and optimum of up to [`MAX_EVALUATED_TASKS`](crate::MAX_EVALUATED_TASKS)
    /// tasks. It sums over all allocations, and so does not rely on the reduction to two tasks.
    pub fn evaluate(&self, tasks: &[Task]) -> Result<Evaluation, Error> {
        self.require_serves(tasks.len())?;
        Evaluation::of(&self.law, tasks, self.has_reference)
    }

    fn require_serves(&self, given: usize) -> Result<(), Error> {
        match self.claim.tasks {
            Tasks::Count(most) if given > most && !self.has_reference => Err(Error::TooManyTasks { given, most }),
            _ => Ok(()),
        }
    }
}
