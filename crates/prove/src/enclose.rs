//! Both bounds, on knots and grids that are refined until the gap is met.

use truthbound_check::{Certificate, Tasks};

use crate::refinement::{Refinement, Stage};
use crate::{Error, Family, Prover, Status, bounds::Bounds, patience::Patience, settings::SETTINGS};

/// One or two rounds that narrow the gap by less than a tenth are usual before a cell is halved.
const PATIENCE: Patience = Patience::new(0.9, 2);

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
        family.require_fit(tasks)?;
        let mut known: Vec<_> = known.iter().filter(|certificate| certificate.claim.tasks == tasks).collect();
        known.sort_by_key(|certificate| &certificate.claim.bound);
        let mut bounds = Bounds::default();
        known.iter().for_each(|certificate| _ = bounds.improve(certificate));
        let is_close = family == Family::Rational && gap < SETTINGS.close_gap;
        let prover = Self { extra_places: if is_close { SETTINGS.extra_places } else { 0 }, ..*self };
        let mut refinement = Refinement::new(prover, tasks, family, &known)?;
        let finished = |bounds: &Bounds| match bounds.gap() {
            f64::INFINITY => None,
            reached if reached <= gap => Some(Status::Solved),
            _ => self.stop(),
        };

        let mut tolerance = SETTINGS.first_tolerance * SETTINGS.tolerance_per_round;
        let mut patience = PATIENCE;
        // By how much each narrowed the gap when it last ran.
        let (mut upper_gain, mut boxes_gain) = (0.0, f64::INFINITY);
        loop {
            tolerance = (tolerance / SETTINGS.tolerance_per_round).min(bounds.gap() * SETTINGS.tolerance_per_gap);
            tolerance = tolerance.max(gap / 4.0).clamp(SETTINGS.last_tolerance, SETTINGS.loosest_tolerance);
            // What keeps another stage back in this round, while the upper bound goes on.
            let mut obstacle = None;
            for stage in [Stage::SumOfSquares, Stage::Upper, Stage::Polish, Stage::DualMultipliers] {
                if let Some(status) = finished(&bounds) {
                    return Ok(status);
                } else if stage == Stage::DualMultipliers && boxes_gain < SETTINGS.worthwhile_gain_share * upper_gain {
                    continue;
                }
                let before = bounds.gap();
                match refinement.run(stage, tolerance, before) {
                    Ok(Some(certificate)) if bounds.improve(&certificate) => keep(&certificate)?,
                    Ok(_) => (),
                    Err(error) if bounds.gap().is_infinite() => return Err(error.into()),
                    Err(error) if stage == Stage::Upper => return Ok(error.into_status()?),
                    Err(error) => obstacle = Some(error.into_status()?),
                }
                let gain = before - bounds.gap();
                match stage {
                    Stage::Upper => upper_gain = gain,
                    // A smaller gain would not have been seen.
                    Stage::DualMultipliers => boxes_gain = gain.max(tolerance * SETTINGS.boxes_tolerance_share),
                    Stage::SumOfSquares | Stage::Polish => (),
                }
            }
            if let Some(status) = finished(&bounds) {
                return Ok(status);
            } else if patience.runs_out(bounds.gap()) {
                return Ok(obstacle.unwrap_or(Status::Stalled("finer knots no longer narrow the gap".into())));
            } else if let Err(error) = refinement.refine() {
                return Ok(error.into_status()?);
            }
        }
    }
}
