//! Runs the methods that claims name.

use std::collections::HashMap;

use rayon::prelude::*;
use truthbound_check::{Checked, Exact, Limits, Tasks};
use truthbound_claims::{Figure, Method, Obstacle};
use truthbound_input::mechanism_file::Described;
use truthbound_mechanism::certify::Certifier;
use truthbound_prove::{Error, Family, Grid, Monitor, Prover, Reporter, Status};

use crate::{Derivation, Verified, folder::Keeper};

/// The decimal places of an obstacle's bound: as many as in a certificate's claim.
const PLACES: usize = 12;

/// A checked certificate, from nothing, and how the search for it ended.
pub fn run(method: &Method, tasks: Tasks, monitor: &dyn Monitor) -> Result<(Checked, Status), Error> {
    let prover = Prover::new(monitor);
    let lower = |grid: &Grid| prover.checked_lower_bound(tasks, grid);
    let upper = |family: Family, k: usize| prover.checked_upper_bound(tasks, family, &Grid::uniform(k)?);
    let outcome = match *method {
        Method::Uniform { k } => lower(&Grid::uniform(k)?)?,
        Method::BindingPoints { k } => {
            let planes = upper(Family::Rational, k)?;
            let on_points = lower(&planes.best.1)?;
            return Ok((on_points.best, on_points.status.and(planes.status)));
        }
        Method::Step { k } => upper(Family::Step, k)?.map(|(certificate, _)| certificate),
        Method::CuttingPlanes { k } => upper(Family::Rational, k)?.map(|(certificate, _)| certificate),
        _ => {
            let certifier = Certifier { limits: Limits::default(), check: Checked::new, should_stop: &|| false };
            let certified = match method.mechanism(tasks) {
                Some(Described::Mixture(tasks, mixture)) => certifier.mixture(tasks, mixture),
                Some(Described::Reciprocal(nodes)) => certifier.mirrored(nodes),
                None => return Err(Error::Request(format!("there is no way to run the method {method}"))),
            };
            return Ok((certified?.0, Status::Solved));
        }
    };
    Ok((outcome.best, outcome.status))
}

/// Whether the method is yet to be run to its end.
pub fn is_unfinished(derivation: &Derivation) -> bool {
    derivation.stopped.as_ref().map_or(derivation.own.is_none(), Status::is_cut_short)
}

/// Runs each unfinished method once, from nothing and for as long as `turn` lasts, and keeps its proofs.
pub fn derive(
    all: &mut [Option<Derivation>],
    keeper: &mut Keeper,
    reporter: &Reporter,
    turn: &Reporter,
) -> Result<(), crate::Error> {
    let all = Vec::from_iter(all.iter_mut().flatten().filter(|one| is_unfinished(one)));
    let mut first_with = HashMap::new();
    let first_like =
        |(index, one): (usize, &&mut Derivation)| *first_with.entry((one.tasks, one.method.in_full())).or_insert(index);
    let first_like = Vec::from_iter(all.iter().enumerate().map(first_like));
    let derive_once = |(index, one): (usize, &&mut Derivation)| {
        if first_like[index] != index {
            return Ok(None);
        }
        let (certificate, status) = match run(&one.method, one.tasks, turn) {
            Ok(found) => found,
            // The other claims are still worth a report.
            Err(error) => return Ok(Some((None, error.into_status()?))),
        };
        let ending = if status == Status::Solved { String::new() } else { format!(", {status}") };
        reporter.note(format_args!("proved {} ({}{ending})", certificate.claim, one.method));
        Ok(Some((Some(certificate), status)))
    };
    let derived = all.par_iter().enumerate().with_max_len(1).map(derive_once).collect::<Result<Vec<_>, Error>>()?;
    for (one, first) in all.into_iter().zip(first_like) {
        let (own, status) = derived[first].clone().expect("the first of its like was derived");
        // A proof that was cut short of the figure says nothing of the method.
        one.own = own.filter(|own| !status.is_cut_short() || one.is_implied_by(own));
        one.stopped = (status != Status::Solved).then_some(status);
        if let (&Method::CuttingPlanes { k }, Some(false)) = (&one.method, one.reached()) {
            one.obstacle = best_obstacle(k, reporter)?.filter(|found| one.is_blocked_by(found));
        }
        keeper.keep_derivation(one)?;
    }
    Ok(())
}

/// The best obstacle on the uniform grid, from nothing.
fn best_obstacle(k: usize, monitor: &dyn Monitor) -> Result<Option<Verified>, Error> {
    let instances = Prover::new(monitor).worst_instances(&Grid::uniform(k)?)?.best;
    let mut obstacle = Obstacle { k, bound: Exact::ratio(0, 1), instances };
    // A search that is cut short may have no weights yet.
    let Ok(least) = obstacle.least_average() else { return Ok(None) };
    obstacle.bound = Figure::rounded(&least, PLACES, false).value().clone();
    Ok(obstacle.verify().is_ok().then_some(Verified { obstacle, path: None }))
}
