//! The claims of checked certificates, and the best bounds that follow from them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use truthbound_check::{Claim, Limits, Side, Tasks, check_paths, report};

use crate::{failure::Failure, output::Console};

/// A claim that the checker has accepted.
#[derive(Clone)]
pub struct Proved {
    pub claim: Claim,
    pub path: PathBuf,
}

/// Checks every certificate at or below the paths. One failure fails them all.
pub fn check_all(paths: &[PathBuf], limits: Limits, console: Console) -> Result<Vec<Proved>, Failure> {
    let verdicts = check_paths(paths, limits);
    let failed = verdicts.iter().filter(|verdict| verdict.outcome.is_err());
    let failures = failed.inspect(|verdict| console.warn(verdict)).count();
    if failures > 0 {
        let message = format!("{failures} of {} paths did not pass the checker", verdicts.len());
        return Err(Failure::new(report::exit_status(&verdicts), message));
    }
    let proved = verdicts.into_iter().filter_map(|v| Some(Proved { claim: v.outcome.ok()?, path: v.path }));
    Ok(proved.collect())
}

/// The numbers of tasks that the claims speak of, in order.
pub fn task_counts(proved: &[Proved]) -> BTreeSet<Tasks> {
    proved.iter().map(|proved| proved.claim.tasks).collect()
}

/// The strongest claim that bounds R_tasks on that side, using R_n <= R_(n+1) <= R_any.
pub fn best(proved: &[Proved], tasks: Tasks, side: Side) -> Option<&Proved> {
    let on_side = proved.iter().filter(|proved| proved.claim.side == side);
    // Among equal bounds, the one for the nearest number of tasks.
    let key = |proved: &&Proved| (proved.claim.bound.clone(), proved.claim.tasks);
    match side {
        Side::Lower => on_side.filter(|proved| proved.claim.tasks <= tasks).max_by_key(key),
        Side::Upper => on_side.filter(|proved| proved.claim.tasks >= tasks).min_by_key(key),
    }
}
