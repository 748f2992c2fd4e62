//! A mixture of few components, in short numbers.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use truthbound_check::{Certificate, Checked, Limit, Mixture, Proof, Side, Tasks};

use super::candidate::Candidate;
use super::descent::{Descent, LEAST_RATIO};
use super::exact::{self, MOST_PLACES};
use super::walks::{WALKS_BY_ROUND, Walks};
use crate::{Error, Outcome, Prover, Status, rounding::float};

/// No more components are used. So many take a minute, and for any number of tasks come within 1e-4 of the best.
const MOST_COMPONENTS: usize = 160;
/// What fewer knots and digits may add to the ratio, times the root of the number of components. It is a small part
/// of what having so few components adds.
const ALLOWANCE: f64 = 6e-5;
/// One component comes this close to the best. Closer would take more knots than a short mechanism should have.
const ONE_COMPONENT_GAP: f64 = 1e-6;

impl Prover<'_> {
    /// The best mixture of at most so many components that a search of fixed length finds, in short numbers.
    ///
    /// The status is [`Status::Solved`] when the search has run its course. The result is then the same for
    /// any number of threads. It need not be the best that exists.
    ///
    /// ```
    /// use truthbound_check::{Exact, Tasks};
    /// use truthbound_prove::{Prover, Status};
    ///
    /// let outcome = Prover::new(&()).short_mixture(Tasks::Any, 2)?;
    /// assert_eq!(outcome.status, Status::Solved);
    /// assert!(outcome.best.claim.bound < Exact::ratio(1583, 1000));
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn short_mixture(&self, tasks: Tasks, components: usize) -> Result<Outcome<Certificate>, Error> {
        self.checked_short_mixture(tasks, components).map(Outcome::unmarked)
    }

    /// One component for any number of tasks draws the thresholds independently, and that class has a search of its own.
    fn one_component(&self) -> Result<Outcome<Checked>, Error> {
        let mut best = None;
        let status = self.refine_independent(ONE_COMPONENT_GAP, &[], |new| {
            best = if new.claim.side == Side::Upper { Some(new.clone()) } else { best.take() };
            Ok::<_, Error>(())
        })?;
        Ok(Outcome { best: best.ok_or(Error::Stopped(status.clone()))?, status })
    }

    pub(crate) fn checked_short_mixture(&self, tasks: Tasks, components: usize) -> Result<Outcome<Checked>, Error> {
        let count = match tasks {
            _ if components == 0 => return Err(Error::Request("a mixture needs at least 1 component".into())),
            Tasks::Count(..2) => return Err(Error::Request("there must be at least 2 tasks".into())),
            Tasks::Count(count) if count as u64 > Limit::Tasks.most() => {
                return Err(Error::TooLarge(format!("past the limit of {} tasks", Limit::Tasks.most())));
            }
            Tasks::Count(count) => Some(count),
            Tasks::Any if components == 1 => return self.one_component(),
            Tasks::Any => None,
        };
        let components = components.min(MOST_COMPONENTS);
        // A stop that comes after the last descent has cost nothing.
        let cut_short = AtomicBool::new(false);
        let go_on = |candidate: &Candidate, ratio: f64| {
            let go_on = self.watch(tasks, Side::Upper, candidate.cells() + 1).go_on([LEAST_RATIO, ratio]);
            cut_short.fetch_or(!go_on, Relaxed);
            go_on
        };
        let certify =
            |mixture: Mixture| self.claim_supremum(tasks, exact::supremum(tasks, &mixture), Proof::Mixture(mixture));
        let as_it_stands = |walks: &Walks| certify(exact::mixture(&walks.best(), MOST_PLACES));

        // Each round is certified, so that one which passes the checker's limits leaves the one before it.
        let mut walks = Walks::new(count, components, &go_on);
        let mut best = as_it_stands(&walks)?;
        let (rounds, allowance) = (WALKS_BY_ROUND.len(), ALLOWANCE / (components as f64).sqrt());
        for round in (0..=rounds).take_while(|_| !cut_short.load(Relaxed)) {
            let (next, may_lose) = if round < rounds {
                walks.round(round);
                (as_it_stands(&walks), 0.0)
            } else {
                (certify(exact::shortened(walks.best(), allowance, &mut Descent::new(&go_on))), allowance)
            };
            match next {
                Ok(next) if float(&next.claim.bound) <= float(&best.claim.bound) + may_lose => best = next,
                Ok(_) => (),
                Err(error) => return Ok(Outcome { best, status: error.into_status()? }),
            }
        }
        let stop = cut_short.load(Relaxed).then(|| self.stop().unwrap_or(Status::Interrupted));
        Ok(Outcome { best, status: stop.unwrap_or(Status::Solved) })
    }
}
