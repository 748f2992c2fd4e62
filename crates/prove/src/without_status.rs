//! The searches as free functions, which do not tell how they ended.

use truthbound_check::{Certificate, Tasks};

use crate::{Error, Family, Grid, Monitor, Prover, UpperBound};

/// [`Prover::lower_bound`] within the default limits, without its [`Status`](crate::Status).
#[deprecated = "it hides that a search was cut short or stalled; use `Prover::lower_bound`"]
pub fn lower_bound(tasks: Tasks, grid: &Grid, monitor: &dyn Monitor) -> Result<Certificate, Error> {
    Ok(Prover::new(monitor).lower_bound(tasks, grid)?.best)
}

/// [`Prover::upper_bound`] within the default limits, without its [`Status`](crate::Status).
#[deprecated = "it hides that a search was cut short or stalled; use `Prover::upper_bound`"]
pub fn upper_bound(tasks: Tasks, family: Family, knots: &Grid, monitor: &dyn Monitor) -> Result<UpperBound, Error> {
    Ok(Prover::new(monitor).upper_bound(tasks, family, knots)?.best)
}

/// [`Prover::enclose`] within the default limits, without its [`Status`](crate::Status).
#[deprecated = "it hides that a search was cut short or stalled; use `Prover::enclose`"]
pub fn enclose<E: From<Error>>(
    tasks: Tasks,
    family: Family,
    gap: f64,
    known: &[Certificate],
    monitor: &dyn Monitor,
    keep: impl FnMut(&Certificate) -> Result<(), E>,
) -> Result<(), E> {
    Prover::new(monitor).enclose(tasks, family, gap, known, keep).map(drop)
}
