//! Reading the certificates in folders.

use std::path::PathBuf;

use truthbound_check::{Checked, Limits};

use crate::Error;

/// Checks every certificate at or below the paths. One failure fails them all.
pub fn checked_at(paths: &[PathBuf], limits: Limits) -> Result<Vec<Checked>, Error> {
    let (mut checked, mut failed) = (Vec::new(), Vec::new());
    for outcome in Checked::at_paths(paths, limits) {
        match outcome {
            Ok(certificate) => checked.push(certificate),
            Err(verdict) => failed.push(verdict),
        }
    }
    match failed.len() {
        0 => Ok(checked),
        count => Err(Error::NotAllProved { checked: checked.len() + count, failed }),
    }
}
