//! From the text of a mechanism file to its certificate and its worst instance.

use std::fmt::Display;

use truthbound_check::Error::PastLimit;
use truthbound_check::{Checked, Limits};
use truthbound_mechanism::certify::{self, Certifier};
use truthbound_mechanism::{Error as MechanismError, Rated};

use crate::document::Places;
use crate::mechanism_file::{self, Cause, Described};
use crate::text::is_certificate;
use crate::{Error, to_json};

/// Encloses the ratio of the mechanism in a TOML text. An error names the line and column to look at.
///
/// `should_stop` is asked between the steps, and a stop is an [`Error::PastLimit`]. Nearly all the time goes to one
/// pass of the exact checker, which cannot be interrupted.
///
/// ```
/// let text = "kind = 'reciprocal'\ncdf = [[1, 0.5], [2, 1]]";
/// let rated = truthbound_input::rate(text, Default::default(), &|| false)?;
/// assert_eq!(rated.upper.claim.to_string(), "R_2 <= 1.53125");
/// assert_eq!(rated.worst.ratio.decimal(8, false), "1.53124999");
/// # Ok::<(), truthbound_input::Error>(())
/// ```
pub fn rate(text: &str, limits: Limits, should_stop: &dyn Fn() -> bool) -> Result<Rated, Error> {
    rate_with(text, Places::ByLine, limits, should_stop)
}

/// The same, with a choice of how errors name their place.
pub fn rate_with(text: &str, places: Places, limits: Limits, should_stop: &dyn Fn() -> bool) -> Result<Rated, Error> {
    if is_certificate(text) {
        let advice = "`check` checks it, and `export --format toml` writes its mechanism";
        return Err(Error::Malformed(format!("this is a certificate already; {advice}")));
    }
    // What is checked and run is the text as it will be read back, with the limits on files.
    let check = |certificate, limits| Checked::from_bytes(to_json(&certificate).as_bytes(), limits);
    let certifier = Certifier { limits, check, should_stop };
    let certified = match mechanism_file::parse_with(text, places)? {
        Described::Mixture(tasks, mixture) => certifier.mixture(tasks, mixture),
        Described::Reciprocal(nodes) => certifier.mirrored(nodes),
    };
    let (upper, [x, y]) = certified.map_err(|error| match &error {
        certify::Error::Stopped => Error::PastLimit(error.to_string()),
        certify::Error::Checker(why) => blamed(text, places, why.into(), &error, matches!(why, PastLimit { .. })),
        _ => blamed(text, places, Cause::FarThreshold, &error, true),
    })?;
    Rated::at(upper, [&x, &y], limits).map_err(|error| {
        let is_limit =
            matches!(error, MechanismError::Unproved(PastLimit { .. }) | MechanismError::PastDenominatorLimit);
        blamed(text, places, Cause::from(&error), &error, is_limit)
    })
}

fn blamed(text: &str, places: Places, cause: Cause, error: &impl Display, is_limit: bool) -> Error {
    let message = mechanism_file::blame_with(text, places, cause, error);
    if is_limit || cause == Cause::MisjudgedRatio { Error::PastLimit(message) } else { Error::Malformed(message) }
}
