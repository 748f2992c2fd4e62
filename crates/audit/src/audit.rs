//! The two ways to an audit's proofs: take stored ones, or search.

use std::path::{Path, PathBuf};
use std::time::Duration;

use truthbound_check::Limits;
use truthbound_claims::Status;
use truthbound_store::{Observer, checked_at, warn_of_unchecked};

#[cfg(feature = "search")]
use crate::search;
use crate::{Claims, Error, Report, companion::on_disk, decide::from_evidence, evidence::Evidence};
use crate::{folder::Keeper, mechanism};

/// How to audit. The fields are the flags of the command `audit`, and messages name them as flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A folder of proofs to check and use, in place of any search.
    pub certificates: Option<PathBuf>,
    /// A folder in which to keep all that is needed to repeat the audit without searching.
    pub out: Option<PathBuf>,
    /// For all searches together. The default is a minute.
    pub time_limit: Option<Duration>,
    /// The checker's limits.
    pub limits: Limits,
}

impl Options {
    /// The folder of proofs, if the audit is to use one in place of a search.
    fn stored(&self) -> Result<Option<&Path>, Error> {
        match (&self.certificates, self.time_limit) {
            (Some(_), Some(_)) => Err(Error::Options("--certificates solves nothing, so it takes no --time-limit")),
            (folder, _) => Ok(folder.as_deref()),
        }
    }
}

/// Decides each claim, as far as the stored proofs or the time allow.
pub fn audit(claims: &Claims, options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    if claims.listed.is_empty() {
        return Err(Error::Options("there is no claim to audit"));
    }
    match options.stored()? {
        Some(folder) => from_stored(claims, folder, options, observer),
        None => search::audit(claims, options, observer),
    }
}

/// Decides the figures of Kuryatnikova and Vera by their own methods alone, or from stored proofs.
pub fn audit_paper(options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    let claims = Claims::of_the_paper();
    let report = match (options.stored()?, &options.out) {
        (Some(_), Some(_)) => Err(Error::Options("--out cannot be used with --certificates, unless there are claims")),
        (Some(folder), None) => from_stored(&claims, folder, options, observer),
        (None, _) => search::by_methods(&claims, options, observer),
    };
    report.map(Report::by_methods)
}

fn from_stored(claims: &Claims, folder: &Path, options: &Options, observer: &dyn Observer) -> Result<Report, Error> {
    warn_of_unchecked(&[folder.into()], observer);
    let stored = Evidence::of(checked_at(&[folder.into()], options.limits)?);
    let mut mechanisms = mechanism::examine(&claims.listed, options.limits)?;
    for examined in &mut mechanisms {
        examined.finish(|| observer.wants_to_stop().then_some(Status::Interrupted))?;
        examined.look_up(&stored, &on_disk);
    }
    let report = from_evidence(claims, &stored, &mechanisms, &on_disk)?;
    let Some(out) = &options.out else { return Ok(report) };

    // The report must be the one that the new folder gives.
    let mut copies = Keeper::new(Some(out), options.limits, observer)?;
    let claims_file = copies.start(claims, &mut mechanisms)?;
    let mut derivations = Vec::from_iter(report.findings.iter().map(|finding| finding.derivation.clone()));
    derivations.iter_mut().flatten().try_for_each(|derivation| copies.keep_derivation(derivation))?;
    report.needs().try_for_each(|needed| copies.keep("", needed).map(drop))?;
    Ok(Report::new(claims, &copies.evidence, &mechanisms, derivations).repeatable_from(claims_file))
}

/// What stands in for the searches in a build without the solvers.
#[cfg(not(feature = "search"))]
mod search {
    use super::{Claims, Error, Observer, Options, Report};

    pub use audit as by_methods;

    pub fn audit(_: &Claims, _: &Options, _: &dyn Observer) -> Result<Report, Error> {
        Err(Error::Options(
            "a search needs the solvers, and this build has none; give a folder of proofs with --certificates, \
             or build truthbound with its default feature, search",
        ))
    }
}
