//! Runs the method that a claim names.

use truthbound_check::{Certificate, Tasks};
use truthbound_claims::Method;
use truthbound_input::mechanism_file::Described;
use truthbound_prove::{Error, Family, Grid, Monitor, Prover, Status, certify_mirrored, certify_mixture};

/// A checked certificate, from nothing, and how the search for it ended.
pub fn run(method: &Method, tasks: Tasks, monitor: &dyn Monitor) -> Result<(Certificate, Status), Error> {
    let prover = Prover::new(monitor);
    let lower = |grid: &Grid| prover.lower_bound(tasks, grid);
    let upper = |family: Family, k: usize| prover.upper_bound(tasks, family, &Grid::uniform(k)?);
    let outcome = match *method {
        Method::Uniform { k } => lower(&Grid::uniform(k)?)?,
        Method::BindingPoints { k } => {
            let planes = upper(Family::Rational, k)?;
            let on_points = lower(&planes.best.binding_grid)?;
            return Ok((on_points.best, on_points.status.and(planes.status)));
        }
        Method::Step { k } => upper(Family::Step, k)?.map(|best| best.certificate),
        Method::CuttingPlanes { k } => upper(Family::Rational, k)?.map(|best| best.certificate),
        _ => {
            let certified = match method.mechanism(tasks) {
                Some(Described::Mixture(tasks, mixture)) => certify_mixture(tasks, mixture),
                Some(Described::Reciprocal(nodes)) => certify_mirrored(nodes),
                None => Err(Error::Request(format!("there is no way to run the method {method}"))),
            };
            return Ok((certified?.certificate, Status::Solved));
        }
    };
    Ok((outcome.best, outcome.status))
}
