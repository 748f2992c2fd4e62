//! The wrappers that [`Checked`] replaces. Programs written against them keep working.

#![allow(deprecated)]

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use truthbound_check::{Certificate, Checked, Claim, Class, Limits, Side, Tasks};
use truthbound_claims::best_carried;

use crate::{Error, Ratio, checked_at, is_stronger};

/// A certificate and its file.
#[deprecated(note = "anyone can build one; only the checker builds a `truthbound_check::Checked`")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    /// The certificate.
    pub certificate: Certificate,
    /// Its file.
    pub path: PathBuf,
}

impl From<&Checked> for Stored {
    fn from(checked: &Checked) -> Self {
        Self { certificate: (**checked).clone(), path: checked.path().map(Path::to_path_buf).unwrap_or_default() }
    }
}

/// A certificate's claim and its file.
#[deprecated(note = "use `truthbound_check::Checked`")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proved {
    /// The claim.
    pub claim: Claim,
    /// The mechanisms of which it speaks.
    pub class: Class,
    /// The file that proves it.
    pub path: PathBuf,
}

impl Proved {
    /// The ratio that the claim bounds.
    pub fn ratio(&self) -> Ratio {
        Ratio::new(self.class, self.claim.tasks)
    }

    /// Whether the other claim follows from this one.
    pub fn implies(&self, other: &Self) -> bool {
        best(std::slice::from_ref(self), other.ratio(), other.claim.side).is_some()
            && !is_stronger(&other.claim, &self.claim)
    }
}

/// The claim with its class, such as `R_3 >= 1.5` or `U_any >= 1.549`.
impl fmt::Display for Proved {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.class.statement(&self.claim))
    }
}

impl From<&Stored> for Proved {
    fn from(Stored { certificate, path }: &Stored) -> Self {
        Self { claim: certificate.claim.clone(), class: certificate.class(), path: path.clone() }
    }
}

/// Checks every certificate at or below the paths. One failure fails them all.
#[deprecated(note = "use `checked_at`")]
pub fn check_all(paths: &[PathBuf], limits: Limits) -> Result<Vec<Proved>, Error> {
    Ok(checked_at(paths, limits)?.iter().map(|checked| Proved::from(&Stored::from(checked))).collect())
}

/// The numbers of tasks that the claims speak of, in order.
#[deprecated(note = "collect `claim.tasks` of each `Checked`")]
pub fn task_counts(proved: &[Proved]) -> BTreeSet<Tasks> {
    proved.iter().map(|proved| proved.claim.tasks).collect()
}

/// The strongest claim that bounds the ratio on that side, by [`Ratio::carries_to`].
#[deprecated(note = "use `best_on`")]
pub fn best(proved: &[Proved], ratio: impl Into<Ratio>, side: Side) -> Option<&Proved> {
    let ratio = ratio.into();
    let bounding = proved.iter().filter(|one| one.claim.side == side && one.ratio().carries_to(ratio, side));
    best_carried(bounding.map(|one| (one, &one.claim.bound, one.ratio())), ratio, side)
}
