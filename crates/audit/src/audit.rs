//! The two ways to an audit's proofs: take stored ones, or search.

use std::path::{Path, PathBuf};
use std::slice;
use std::time::Duration;

use truthbound_check::Limits;
use truthbound_claims::Verdict;
use truthbound_prove::{DEFAULT_TIME_LIMIT, Reporter};
use truthbound_store::{Observer, checked_at};

use crate::derivation::{self, Derivation};
use crate::mechanism::{self, Examined};
use crate::report::Report;
use crate::{Claims, Error, evidence::Evidence, folder, search::Searches};

/// Methods go first, since their proofs spare searches, but only for one of so many shares of the time.
const SHARES_FOR_QUICK_METHODS: usize = 10;

/// How to audit. The fields are the flags of the command `audit`, and messages name them as flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A folder of proofs to check and use, in place of any search.
    pub certificates: Option<PathBuf>,
    /// A folder in which to keep all that is needed to repeat the audit without searching.
    pub out: Option<PathBuf>,
    /// For all searches together. The default is [`DEFAULT_TIME_LIMIT`].
    pub time_limit: Option<Duration>,
    /// The checker's limits.
    pub limits: Limits,
}

impl Options {
    fn reporter<'a>(&self, observer: &'a dyn Observer) -> Result<Reporter<'a>, Error> {
        match (&self.certificates, self.time_limit) {
            (Some(_), Some(_)) => Err(Error::Options("--certificates solves nothing, so it takes no --time-limit")),
            (Some(_), None) => Ok(Reporter::new(observer, None)),
            (None, limit) => Ok(Reporter::new(observer, limit.or(Some(DEFAULT_TIME_LIMIT)))),
        }
    }
}

/// Decides each claim, as far as the stored proofs or the time allow.
pub fn audit(claims: &Claims, options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    if claims.listed.is_empty() {
        return Err(Error::Options("there is no claim to audit"));
    }
    let reporter = options.reporter(observer)?;
    match &options.certificates {
        Some(folder) => from_stored(claims, &stored_in(folder, options)?, options, &reporter),
        None => by_search(claims, options, &reporter),
    }
}

/// Decides the figures of Kuryatnikova and Vera by their own methods alone, or from stored proofs.
pub fn audit_paper(options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    let (claims, reporter) = (Claims::of_the_paper(), options.reporter(observer)?);
    let mut derivations = Derivation::all(&claims.listed);
    let evidence = match (&options.certificates, &options.out) {
        (Some(_), Some(_)) => {
            return Err(Error::Options("--out cannot be used with --certificates, unless there are claims"));
        }
        (Some(folder), None) => {
            let stored = stored_in(folder, options)?;
            derivation::look_up(&mut derivations, &stored)?;
            stored
        }
        (None, out) => {
            let mut evidence = Evidence::written_to(out.as_deref(), options.limits)?;
            derivation::derive(&mut derivations, &mut evidence, &reporter, &reporter)?;
            evidence
        }
    };
    Ok(Report::new(&claims, &evidence, &[], derivations).by_methods())
}

fn stored_in(folder: &PathBuf, options: &Options) -> Result<Evidence, Error> {
    Ok(Evidence::of(checked_at(slice::from_ref(folder), options.limits)?, options.limits))
}

fn from_stored(claims: &Claims, stored: &Evidence, options: &Options, reporter: &Reporter) -> Result<Report, Error> {
    let mut mechanisms = mechanism::examine(&claims.listed, options.limits, reporter)?;
    for examined in &mut mechanisms {
        examined.finish(reporter)?;
        examined.look_up(stored);
    }
    let mut derivations = Derivation::all(&claims.listed);
    derivation::look_up(&mut derivations, stored)?;
    let report = Report::new(claims, stored, &mechanisms, derivations.clone());
    let Some(out) = &options.out else { return Ok(report) };

    // The report must be the one that the new folder gives.
    let (mut copies, claims_file) = start_folder(out, claims, &mut mechanisms, options, reporter)?;
    derivations.iter_mut().flatten().try_for_each(|derivation| derivation.keep(&mut copies, reporter))?;
    report.needs().try_for_each(|needed| copies.keep("", needed, reporter).map(drop))?;
    Ok(Report::new(claims, &copies, &mechanisms, derivations).repeatable_from(Some(claims_file)))
}

fn by_search(claims: &Claims, options: &Options, reporter: &Reporter) -> Result<Report, Error> {
    let mut mechanisms = mechanism::examine(&claims.listed, options.limits, reporter)?;
    let (mut evidence, claims_file) = match &options.out {
        Some(out) => {
            start_folder(out, claims, &mut mechanisms, options, reporter).map(|(kept, file)| (kept, Some(file)))?
        }
        None => (Evidence::of(mechanisms.iter().filter_map(Examined::upper).cloned(), options.limits), None),
    };
    let mut derivations = Derivation::all(&claims.listed);
    derivation::derive(&mut derivations, &mut evidence, reporter, &reporter.share(SHARES_FOR_QUICK_METHODS))?;
    // A slow method would leave no time for the verdicts, which matter more.
    if derivations.iter().flatten().any(Derivation::is_unfinished) && reporter.stop().is_none() {
        Searches::new(&claims.listed, &reporter.share(2)).run(&mut evidence)?;
        derivation::derive(&mut derivations, &mut evidence, reporter, reporter)?;
    }
    let mut searches = Searches::new(&claims.listed, reporter);
    searches.run(&mut evidence)?;
    for examined in &mut mechanisms {
        if let (true, Some(out)) = (examined.finish(reporter)?, &options.out) {
            folder::write_mechanism(out, examined, &mut evidence, reporter)?;
        }
    }

    let mut report = Report::new(claims, &evidence, &mechanisms, derivations).repeatable_from(claims_file);
    for finding in &mut report.findings {
        let ratio = finding.listed.ratio();
        if finding.verdict == Verdict::Open && ratio.is_some() {
            finding.stopped = ratio.and_then(|ratio| searches.ending(ratio));
        } else if finding.rounding_is_unsettled() && ratio.is_some() {
            finding.stopped = reporter.stop();
        }
    }
    Ok(report)
}

/// Takes in what the folder holds, and writes the claims and their mechanisms to it. Returns the claims' file too.
fn start_folder(
    out: &Path,
    claims: &Claims,
    mechanisms: &mut [Examined],
    options: &Options,
    reporter: &Reporter,
) -> Result<(Evidence, PathBuf), Error> {
    let mut evidence = Evidence::written_to(Some(out), options.limits)?;
    evidence.resume(reporter);
    mechanisms.iter_mut().for_each(|examined| examined.look_up(&evidence));
    let claims_file = folder::write(out, claims, mechanisms, &mut evidence, reporter)?;
    Ok((evidence, claims_file))
}
