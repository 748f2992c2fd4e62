//! An audit's reports: of any claims, and of the paper's figures by their methods.

pub mod claims;
mod page;
pub mod paper;

use serde_json::{Value, json};
use truthbound_check::{Exact, Side};
use truthbound_claims::{Figure, Inequality, Slip, Statement, Subject};

use super::derivation::Derivation;
use crate::claims_file::Claims;
pub use page::{Format, escaped};
use page::{Phrase, words};

/// A proved bound with so many places, rounded outward.
fn outward(subject: Subject, side: Side, bound: &Exact, places: usize) -> Statement {
    let figure = Figure::rounded(bound, places, side == Side::Upper);
    Statement::one_sided(subject, Inequality { side, strict: false, figure })
}

/// The end of a sentence that starts with a figure.
fn slip_in_words(printed: &Inequality, slip: &Slip) -> String {
    let (due, wrong) = if printed.side == Side::Upper { ("up", "down") } else { ("down", "up") };
    format!("rounded {} and not {due}", if slip.is_nearest { "to nearest" } else { wrong })
}

fn slip_json(printed: &Inequality, slip: &Slip) -> Value {
    json!({"printed": printed.figure.printed(), "right": slip.right.figure.printed(), "nearest": slip.is_nearest})
}

/// What is proved of the whole family of a method that does not reach its figure.
fn obstacle_note(derivation: &Derivation) -> Option<Phrase> {
    let (obstacle, printed) = (&derivation.obstacle.as_ref()?.obstacle, &derivation.printed);
    let floor = obstacle.bound.decimal(printed.figure.places().unwrap_or(0).max(7) + 2, false);
    let slip = derivation.slip().map_or(String::new(), |slip| {
        let (how, right) = (slip_in_words(printed, &slip), slip.right.figure.printed());
        format!(" {} is {how}: {right} would be right.", printed.figure.printed())
    });
    Some(words(format!("Exact weights show that no CDF of the family at k={} is below {floor}.{slip}", obstacle.k)))
}

fn obstacle_json(derivation: &Derivation) -> Option<Value> {
    let verified = derivation.obstacle.as_ref()?;
    Some(json!({
        "bound": verified.obstacle.bound,
        "instances": verified.obstacle.instances.len(),
        "path": verified.path.as_ref().map(|path| path.to_string_lossy()),
        "rounding": derivation.slip().map(|slip| slip_json(&derivation.printed, &slip)),
    }))
}

fn unchecked_notes(claims: &Claims) -> impl Iterator<Item = Phrase> {
    claims.unchecked.iter().map(|item| words(format!("Not checked ({}): {}", item.source, item.says)))
}

fn unchecked_json(claims: &Claims) -> Value {
    claims.unchecked.iter().map(|item| json!({"source": item.source, "says": item.says})).collect()
}
