//! The claims of checked certificates, and the best bounds that follow from them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use truthbound_check::{Claim, Exact, Limits, Side, Tasks, check_paths, report};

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

/// Whether the first of two claims on one side has the tighter bound.
pub fn is_stronger(first: &Claim, second: &Claim) -> bool {
    if first.side == Side::Lower { first.bound > second.bound } else { first.bound < second.bound }
}

pub fn side_name(side: Side) -> &'static str {
    if side == Side::Lower { "lower" } else { "upper" }
}

/// A gap rounded up to two significant digits, as in `1.3e-7`.
pub fn gap_text(gap: &Exact) -> String {
    let digits = |places: usize, up: bool| gap.decimal(places, up).replace('.', "").trim_start_matches('0').to_string();
    match (0..MOST_GAP_PLACES).find(|&places| digits(places, false).len() > 1) {
        Some(places) => {
            let digits = digits(places, true);
            let (exponent, digits) = (digits.len() as i64 - 1 - places as i64, digits.trim_end_matches('0'));
            format!("{}.{:0<1}e{exponent}", &digits[..1], &digits[1..])
        }
        None => "0".into(),
    }
}

/// Two exact numbers with 100 digits in each part differ within this many places, if at all.
const MOST_GAP_PLACES: usize = 203;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_round_up_to_two_digits() {
        let cases = [("0.0000001201", "1.3e-7"), ("0.0002", "2.0e-4"), ("0.001", "1.0e-3"), ("0.000991", "1.0e-3")];
        for (gap, text) in cases.into_iter().chain([("0.00095", "9.5e-4"), ("1/3", "3.4e-1"), ("0", "0")]) {
            assert_eq!(gap_text(&gap.parse().unwrap()), text);
        }
    }
}
