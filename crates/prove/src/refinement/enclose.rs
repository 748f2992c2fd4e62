//! The entry to refinement, and its choice of a strategy.

use truthbound_check::{Certificate, Checked, Tasks};
use truthbound_claims::Ratio;

use super::{few_tasks, many_tasks, rounds::Rounds};
use crate::{Error, Family, Prover, Status, family::FEW_TASKS};

/// For two tasks, a narrower gap takes extra places, because the usual tolerances would fill it.
const CLOSE_GAP: f64 = 1e-11;
/// With more, the tolerances would be below the rounding error of phi.
const EXTRA_PLACES: u32 = 2;

/// A gap that [`Prover::enclose`] reaches well within a minute.
pub fn default_gap(tasks: Tasks) -> f64 {
    match tasks {
        Tasks::Count(..=2) => 1e-9,
        Tasks::Count(3) => 1e-7,
        Tasks::Count(4) => 3e-6,
        Tasks::Count(5) => 2e-5,
        Tasks::Count(6) => 5e-5,
        Tasks::Count(7..=10) => 2e-4,
        // A sum of squares loses more the fewer the tasks.
        Tasks::Count(..50) => 5e-4,
        _ => 2.5e-4,
    }
}

impl Prover<'_> {
    /// Proves ever tighter bounds until they are `gap` apart, or tells why it ended sooner. Whatever
    /// ends it, both sides are bounded by then.
    ///
    /// It goes on from `known`, certificates that the checker has accepted, and ignores those for other
    /// numbers of tasks. Each certificate that is stronger than all before it is checked and handed to
    /// `keep`.
    ///
    /// ```
    /// use truthbound_check::{Side, Tasks};
    /// use truthbound_prove::{Error, Family, Prover, Status};
    ///
    /// let (mut lower, mut upper) = (String::new(), String::new());
    /// let status = Prover::new(&()).enclose(Tasks::Count(2), Family::Rational, 1e-6, &[], |certificate| {
    ///     let claim = &certificate.claim;
    ///     *(if claim.side == Side::Lower { &mut lower } else { &mut upper }) = claim.bound.decimal(5, false);
    ///     Ok::<(), Error>(())
    /// })?;
    /// assert_eq!(status, Status::Solved);
    /// assert_eq!([lower, upper], ["1.50599", "1.50599"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn enclose<E: From<Error>>(
        &self,
        tasks: Tasks,
        family: Family,
        gap: f64,
        known: &[Certificate],
        mut keep: impl FnMut(&Certificate) -> Result<(), E>,
    ) -> Result<Status, E> {
        self.refine_grids(tasks, family, gap, known, |checked| keep(checked))
    }

    pub(crate) fn refine_grids<E: From<Error>>(
        &self,
        tasks: Tasks,
        family: Family,
        gap: f64,
        known: &[Certificate],
        mut keep: impl FnMut(&Checked) -> Result<(), E>,
    ) -> Result<Status, E> {
        family.require_fit(tasks)?;
        let bounds_r = |known: &&Certificate| {
            known.claim.tasks == tasks && Ratio::of(known).carries_to(tasks.into(), known.claim.side)
        };
        let mut known = Vec::from_iter(known.iter().filter(bounds_r));
        // Refinement resumes from the first upper bound that it can, so the strongest must lead.
        known.sort_by_key(|certificate| &certificate.claim.bound);
        let is_close = family == Family::Rational && gap < CLOSE_GAP;
        let prover = Self { extra_places: if is_close { EXTRA_PLACES } else { 0 }, ..*self };
        let mut rounds = Rounds::new(prover, gap, &known, &mut keep);
        let Err(end) = match tasks {
            Tasks::Count(count) if tasks <= FEW_TASKS || family == Family::Step => {
                few_tasks::refine(count, family, &known, &mut rounds, prover)
            }
            _ => many_tasks::refine(tasks, &known, &mut rounds, prover),
        };
        end.into_result()
    }
}
