//! A checked certificate, ready to run.

use std::path::Path;

use num_rational::BigRational;
use truthbound_check::{Certificate, Checked, Claim, Limits, Tasks};

use crate::{Error, Evaluation, Schedule, Task, arithmetic::quotient, law::Law};

/// The mechanism of an upper-bound certificate that the checker has accepted.
///
/// One for n tasks also serves fewer, with the same guarantee, and refuses more.
#[derive(Clone, Debug)]
pub struct Mechanism {
    claim: Claim,
    law: Law,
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
        Ok(Self { claim: certificate.claim.clone(), law: Law::of(certificate, limits)? })
    }

    /// How many tasks the mechanism serves, and the proved bound on its ratio.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The thresholds that [`allocate`](Self::allocate) uses for this many tasks and this seed.
    ///
    /// A seed gives the same thresholds on every platform and in every release. Components and cells
    /// are picked with their exact probabilities. Within a cell, a threshold is the middle of one of
    /// 2^63 equal parts.
    pub fn thresholds(&self, tasks: usize, seed: u64) -> Result<Vec<BigRational>, Error> {
        self.require_serves(tasks)?;
        let fractions = self.law.draw(tasks, seed).into_iter().map(|drawn| self.law.threshold(drawn));
        Ok(fractions.map(|(above, below)| quotient(above, below)).collect())
    }

    /// Draws thresholds and allocates the tasks, in time and memory linear in their number.
    ///
    /// The result is truthful for every seed. The bound on the ratio holds on average over a seed that
    /// is chosen at random, independently of the times.
    pub fn allocate<'a>(&'a self, tasks: &'a [Task], seed: u64) -> Result<Schedule<'a>, Error> {
        self.require_serves(tasks.len())?;
        Schedule::new(&self.law, tasks, seed)
    }

    /// The exact expected makespan and optimum of up to [`MAX_EVALUATED_TASKS`](crate::MAX_EVALUATED_TASKS)
    /// tasks. It sums over all allocations, and so does not rely on the reduction to two tasks.
    pub fn evaluate(&self, tasks: &[Task]) -> Result<Evaluation, Error> {
        self.require_serves(tasks.len())?;
        Evaluation::of(&self.law, tasks)
    }

    fn require_serves(&self, given: usize) -> Result<(), Error> {
        match self.claim.tasks {
            Tasks::Count(most) if given > most => Err(Error::TooManyTasks { given, most }),
            _ => Ok(()),
        }
    }
}
