//! The audit that searches: it adds proofs to the evidence until the claims are decided, or the time is up.

mod claims;
mod methods;

use truthbound_claims::Verdict;
use truthbound_prove::{DEFAULT_TIME_LIMIT, Reporter};
use truthbound_store::Observer;

use crate::{Claims, Derivation, Error, Options, Report, folder::Keeper, mechanism};
use claims::Searches;

/// Methods go first, since their proofs spare searches, but only for one of so many shares of the time.
const SHARES_FOR_QUICK_METHODS: usize = 10;

fn reporter<'a>(options: &Options, observer: &'a dyn Observer) -> Reporter<'a> {
    Reporter::new(observer, options.time_limit.or(Some(DEFAULT_TIME_LIMIT)))
}

pub fn audit(claims: &Claims, options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    let reporter = &reporter(options, observer);
    let mut mechanisms = mechanism::examine(&claims.listed, options.limits)?;
    let mut keeper = Keeper::new(options.out.as_deref(), options.limits, reporter)?;
    let claims_file = keeper.start(claims, &mut mechanisms)?;
    let mut derivations = Derivation::all(&claims.listed);
    methods::derive(&mut derivations, &mut keeper, reporter, &reporter.share(SHARES_FOR_QUICK_METHODS))?;
    // A slow method would leave no time for the verdicts, which matter more.
    if derivations.iter().flatten().any(methods::is_unfinished) && reporter.stop().is_none() {
        Searches::new(&claims.listed, &mut keeper, &reporter.share(2)).run()?;
        methods::derive(&mut derivations, &mut keeper, reporter, reporter)?;
    }
    let mut searches = Searches::new(&claims.listed, &mut keeper, reporter);
    searches.run()?;
    let endings = Vec::from_iter(claims.listed.iter().map(|listed| searches.ending(listed.ratio()?)));
    for examined in &mut mechanisms {
        if examined.finish(|| reporter.stop())? {
            keeper.keep_mechanism(examined)?;
        }
    }

    claims::try_independent_thresholds(&claims.listed, &mut keeper)?;

    let mut report = Report::new(claims, &keeper.evidence, &mechanisms, derivations).repeatable_from(claims_file);
    for (finding, ending) in report.findings.iter_mut().zip(endings).filter(|(one, _)| one.listed.ratio().is_some()) {
        if finding.verdict == Verdict::Open {
            finding.stopped = ending;
        } else if finding.rounding_is_unsettled() {
            finding.stopped = reporter.stop();
        }
    }
    Ok(report)
}

/// Runs only the methods that the paper names.
pub fn by_methods(claims: &Claims, options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    let (reporter, mut derivations) = (&reporter(options, observer), Derivation::all(&claims.listed));
    let mut keeper = Keeper::new(options.out.as_deref(), options.limits, reporter)?;
    methods::derive(&mut derivations, &mut keeper, reporter, reporter)?;
    // No method of the paper says anything of the figure that it cites for independent thresholds.
    if reporter.stop().is_none() {
        keeper.keep("", &claims::rough_cuts()?)?;
    }
    Ok(Report::new(claims, &keeper.evidence, &[], derivations))
}
