//! What the report on any claims and that on the paper's figures both say.

use serde_json::{Value, json};
use truthbound_check::{Exact, Side};
use truthbound_claims::{Figure, Inequality, Slip, Statement, Subject, Verdict};
use truthbound_display::page::{Phrase, words};

use crate::{Derivation, Finding, Ground, Report, Unchecked, Witness};

/// A bound is shown with at least so many places, and two more than the claim's.
const FEWEST_PLACES: usize = 6;
/// A bound that needs more places to decide its claim is shown as a fraction.
const MOST_PLACES: usize = 40;

/// A proved bound with so many places, rounded outward.
pub fn outward(subject: Subject, side: Side, bound: &Exact, places: usize) -> Statement {
    let figure = Figure::rounded(bound, places, side == Side::Upper);
    Statement::one_sided(subject, Inequality { side, strict: false, figure })
}

/// The ground's bound, rounded outward, with enough places to say of the claim what the exact one says.
pub fn shown(finding: &Finding, ground: &Ground) -> Phrase {
    let bound = Inequality { side: ground.side(), strict: false, figure: figure(finding, ground) };
    Phrase::math(&Statement::one_sided(brief(&ground.subject), bound))
}

/// Beside its claim, a mechanism needs no name.
pub fn brief(subject: &Subject) -> Subject {
    match subject {
        Subject::Best(_) => subject.clone(),
        Subject::Mechanism { .. } => Subject::Mechanism { file: String::new(), tasks: None },
    }
}

pub fn figure(finding: &Finding, ground: &Ground) -> Figure {
    let (parts, side, exact) = (finding.listed.statement.inequalities(), ground.side(), ground.bound());
    let places = |part: &Inequality| {
        (0..=MOST_PLACES).find(|&p| Figure::rounded(part.figure.value(), p, true).value() == part.figure.value())
    };
    let fewest = parts.iter().filter_map(places).map(|places| places + 2).fold(FEWEST_PLACES, usize::max);
    let says_the_same = |figure: &Figure| {
        parts.iter().all(|part| part.verdict_by(side, figure.value()) == part.verdict_by(side, exact))
    };
    let rounded =
        (fewest..=MOST_PLACES).map(|places| Figure::rounded(exact, places, side == Side::Upper)).find(says_the_same);
    rounded.filter(|figure| figure.value() != exact).unwrap_or_else(|| Figure::exact(exact.clone()))
}

pub fn ground_json(ground: &Ground) -> Value {
    let (subject, path) = (ground.subject.to_string(), ground.path().map(|path| path.to_string_lossy()));
    let mut value = json!({"subject": subject, "side": ground.side(), "bound": ground.bound(), "path": path});
    match &ground.witness {
        Witness::Certificate(checked) => {
            value["tasks"] = json!(checked.claim.tasks);
            value["kind"] = json!(checked.proof.kind());
            value["scope"] = json!(checked.class().scope(ground.side()));
        }
        Witness::Instance(instance, _) => value["times"] = json!(instance.written()),
    }
    value
}

/// The grounds that decide a claim, which for an open one are none.
pub fn deciding_json(finding: &Finding) -> Value {
    finding.by.iter().filter(|_| finding.verdict != Verdict::Open).map(ground_json).collect()
}

/// The end of a sentence that starts with a figure.
pub fn slip_in_words(printed: &Inequality, slip: &Slip) -> String {
    let (due, wrong) = if printed.side == Side::Upper { ("up", "down") } else { ("down", "up") };
    format!("rounded {} and not {due}", if slip.is_nearest { "to nearest" } else { wrong })
}

pub fn slip_json(printed: &Inequality, slip: &Slip) -> Value {
    json!({"printed": printed.figure.printed(), "right": slip.right.figure.printed(), "nearest": slip.is_nearest})
}

/// What is proved of the whole family of a method that does not reach its figure.
pub fn obstacle_note(derivation: &Derivation) -> Option<Phrase> {
    let (obstacle, printed) = (&derivation.obstacle.as_ref()?.obstacle, &derivation.printed);
    let floor = obstacle.bound.decimal(printed.figure.places().unwrap_or(0).max(7) + 2, false);
    let slip = derivation.slip().map_or(String::new(), |slip| {
        let (how, right) = (slip_in_words(printed, &slip), slip.right.figure.printed());
        format!(" {} is {how}: {right} would be right.", printed.figure.printed())
    });
    Some(words(format!("Exact weights show that no CDF of the family at k={} is below {floor}.{slip}", obstacle.k)))
}

pub fn obstacle_json(derivation: &Derivation) -> Option<Value> {
    let verified = derivation.obstacle.as_ref()?;
    Some(json!({
        "bound": verified.obstacle.bound,
        "instances": verified.obstacle.instances.len(),
        "path": verified.path.as_ref().map(|path| path.to_string_lossy()),
        "rounding": derivation.slip().map(|slip| slip_json(&derivation.printed, &slip)),
    }))
}

pub fn unchecked_notes(report: &Report) -> impl Iterator<Item = Phrase> {
    report.unchecked.iter().map(|(item, implied)| {
        let listed = words(format!("Not checked ({}): {}", item.source, item.says));
        let Some(implied) = implied.as_ref().filter(|implied| implied.verdict != Verdict::Open) else { return listed };
        let verb = if implied.verdict == Verdict::Holds { " follows from" } else { " is refuted by" };
        let grounds = implied.by.iter().map(|ground| shown(implied, ground)).reduce(|all, next| all + " and " + next);
        let bound = Phrase::math(&implied.listed.statement);
        listed + " Its bound " + bound + verb + " the certificates, through " + grounds.unwrap_or_default() + "."
    })
}

pub fn unchecked_json(report: &Report) -> Value {
    let entry = |(item, implied): &(Unchecked, Option<Finding>)| {
        let implies = implied.as_ref().map(|implied| {
            let claim = implied.listed.statement.to_string();
            json!({"claim": claim, "verdict": implied.verdict.to_string(), "by": deciding_json(implied)})
        });
        json!({"source": item.source, "says": item.says, "implies": implies})
    };
    report.unchecked.iter().map(entry).collect()
}
