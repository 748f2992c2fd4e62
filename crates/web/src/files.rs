//! Checking and showing the visitor's files.

use serde_json::{Value, json};
use truthbound_check::{Checked, Limits, Side, Verdict};
use truthbound_claims::Claims;
use truthbound_display::explain::{Explanation, Length};
use truthbound_display::plot;
use truthbound_input::foreign::{named_in_certificate, why_unchecked};
use truthbound_input::text;

use crate::{Answer, Session, message};

/// What to do with a file. One in a folder has a slash in its name, and is a certificate only if `check` would say so.
pub fn role(path: &str) -> Value {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let lower = name.to_ascii_lowercase();
    match why_unchecked(name) {
        _ if lower.ends_with(".toml") || lower.ends_with(".csv") => json!({"role": "text"}),
        _ if folder.is_empty() || (lower.ends_with(".json") && !name.starts_with("._")) => {
            json!({"role": "certificate"})
        }
        Some(why) => json!({"role": "unchecked", "why": format!("{path:?} was not checked{why}.")}),
        None => json!({"role": "ignored"}),
    }
}

pub fn read(bytes: &[u8]) -> Answer {
    let text = text::from_bytes(bytes).map_err(message)?;
    Ok(json!({"isClaims": Claims::is_claims_file(&text), "text": text}))
}

impl Session {
    /// The command line's verdict, with the rest of its line.
    pub(crate) fn check(&mut self, id: u32, name: String, bytes: &[u8]) -> Value {
        let outcome = Checked::from_bytes(bytes, Limits::default()).map_err(|error| named_in_certificate(error, bytes));
        let verdict = Verdict::of(name.as_ref(), outcome.clone());
        let is_mechanism = outcome.as_ref().is_ok_and(|checked| checked.claim.side == Side::Upper);
        self.proved.remove(&id);
        self.proved.extend(outcome.map(|checked| (id, checked.kept_at(name.into()))));
        json!({"verdict": verdict.word(), "says": verdict.says(), "isMechanism": is_mechanism})
    }

    /// The explanation, and the picture if the proof is accepted.
    pub(crate) fn show(&self, id: u32, bytes: &[u8], all: bool) -> Answer {
        let (checked, limits) = (self.proved.get(&id), Limits::default());
        let explanation =
            checked.map_or_else(|| Explanation::of_bytes(bytes, limits), |checked| Explanation::of(checked, limits));
        let (explanation, length) = (explanation.map_err(message)?, if all { Length::All } else { Length::Short });
        let svg = checked.map(plot::of_certificate).transpose().map_err(message)?;
        Ok(json!({"html": explanation.html(length), "isCut": explanation.is_cut(length), "svg": svg}))
    }
}
