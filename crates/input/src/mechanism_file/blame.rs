//! The place to look at when a sound mechanism cannot be certified.
//!
//! The limits are on the certificate, whose numbers are derived from the file's. So no entry can be
//! refused as it is read, and the one that does most to cause the failure is found afterwards.

use std::fmt::Display;

use num_traits::Zero;
use truthbound_check::{Condition, Error, Exact, Limit};

use crate::document::{Document, Entry, Places};

/// What in a mechanism makes a later step fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A number with many digits.
    LongNumber,
    /// A threshold far from 1. A search that fails for any reason but the checker's has this cause.
    FarThreshold,
    /// Such a threshold has made floating point find too low a ratio. That is a passed limit, and no wrong proof.
    MisjudgedRatio,
    /// A long list of points or thresholds.
    Size,
}

impl From<&Error> for Cause {
    fn from(error: &Error) -> Self {
        match error {
            Error::PastLimit { limit: Limit::Digits | Limit::LongDigits | Limit::DenominatorBits, .. } => {
                Self::LongNumber
            }
            Error::PastLimit { limit: Limit::SubdivisionDepth, .. } => Self::FarThreshold,
            Error::Rejected(rejection) if rejection.condition == Condition::PhiAtMostBound => Self::MisjudgedRatio,
            _ => Self::Size,
        }
    }
}

impl From<&truthbound_mechanism::Error> for Cause {
    fn from(error: &truthbound_mechanism::Error) -> Self {
        if let truthbound_mechanism::Error::Unproved(error) = error { error.into() } else { Self::LongNumber }
    }
}

/// The error's message, with the line and the column to look at in a text that [`parse`](super::parse) accepted.
pub fn blame(text: &str, cause: Cause, error: &impl Display) -> String {
    blame_with(text, Places::ByLine, cause, error)
}

pub fn blame_with(text: &str, places: Places, cause: Cause, error: &impl Display) -> String {
    let Ok(document) = Document::parse(text).map(|document| document.with_places(places)) else {
        return error.to_string();
    };
    let file = document.root();
    let mut tables = file.get("component").map_or(vec![file.clone()], |components| items(&components));
    tables.retain(|table| !table.get("weight").is_some_and(|weight| weight.number().is_ok_and(|w| w.is_zero())));
    let under =
        |keys: &'static [&str]| tables.iter().flat_map(move |table| keys.iter().filter_map(|key| table.get(key)));

    let (suspect, why) = match cause {
        Cause::LongNumber => {
            let numbers = under(&["weight", "cdf", "thresholds"]).flat_map(|entry| numbers(&entry));
            let longest = numbers.max_by_key(|(_, number)| number.numer().bits() + number.denom().bits());
            (longest.map(|(entry, _)| entry), "this is the longest number that goes into the certificate")
        }
        Cause::FarThreshold | Cause::MisjudgedRatio => {
            let xs = under(&["cdf"]).flat_map(|cdf| numbers(&cdf).into_iter().step_by(2));
            let thresholds = xs.chain(under(&["thresholds"]).flat_map(|list| numbers(&list)));
            let farthest = thresholds.max_by_key(|(_, z)| z.recip().max((**z).clone()));
            (farthest.map(|(entry, _)| entry), "this threshold is the farthest from 1")
        }
        Cause::Size => (under(&["cdf", "thresholds"]).max_by_key(|list| items(list).len()), "this is the longest list"),
    };
    let what = match cause {
        Cause::MisjudgedRatio => "floating point cannot place the ratio to within 1e-9".into(),
        // `certify` writes only what passes the default limits, and has no such option.
        _ => error.to_string().replace("; --max-work raises this", ""),
    };
    format!("{}: {what}; {why}", suspect.unwrap_or(file).place())
}

fn items<'a>(entry: &Entry<'a>) -> Vec<Entry<'a>> {
    entry.list().unwrap_or_default()
}

/// The numbers at or within an entry, in order.
fn numbers<'a>(entry: &Entry<'a>) -> Vec<(Entry<'a>, Exact)> {
    match entry.is_list() {
        true => items(entry).iter().flat_map(numbers).collect(),
        false => Vec::from_iter(entry.number().ok().map(|number| (entry.clone(), number))),
    }
}
