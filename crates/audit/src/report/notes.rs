//! What the report on any claims and that on the paper's figures both say.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use truthbound_check::{Exact, Side};
use truthbound_claims::{Figure, Inequality, MechanismClass, Ratio, Rule, Slip, Statement, Subject, Verdict};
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

/// The fact alone. Why the figure misses is not known.
pub fn slip_in_words(printed: &Inequality) -> String {
    format!("{} misses by less than one in its last place", printed.figure.printed())
}

pub fn slip_json(printed: &Inequality, slip: &Slip) -> Value {
    json!({"printed": printed.figure.printed(), "right": slip.right.figure.printed(), "nearest": slip.is_nearest})
}

/// What is proved of the whole family of a method that does not reach its figure.
pub fn obstacle_note(derivation: &Derivation) -> Option<Phrase> {
    let (obstacle, printed) = (&derivation.obstacle.as_ref()?.obstacle, &derivation.printed);
    let floor = obstacle.bound.decimal(printed.figure.places().unwrap_or(0).max(7) + 2, false);
    let slip = derivation.slip().map_or(String::new(), |slip| {
        format!(" {}: {} would be reached.", slip_in_words(printed), slip.right.figure.printed())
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

/// The verdict on each figure that is only listed, or `None` where there is none.
pub fn listed_verdicts(report: &Report) -> impl Iterator<Item = Option<Verdict>> {
    report
        .unchecked
        .iter()
        .map(|(_, implied)| Some(implied.as_ref()?.verdict).filter(|&verdict| verdict != Verdict::Open))
}

/// Such as `3 hold, 1 is refuted and 1 is not checked`.
pub fn counted(verdicts: &[Option<Verdict>]) -> String {
    let kinds = [
        (Some(Verdict::Holds), ["holds", "hold"]),
        (Some(Verdict::Refuted), ["is refuted", "are refuted"]),
        (Some(Verdict::Open), ["is NOT SHOWN", "are NOT SHOWN"]),
        (None, ["is not checked", "are not checked"]),
    ];
    let count = |(kind, verbs): (Option<Verdict>, [&str; 2])| {
        let count = verdicts.iter().filter(|&&verdict| verdict == kind).count();
        (count > 0).then(|| format!("{count} {}", verbs[usize::from(count > 1)]))
    };
    match &Vec::from_iter(kinds.into_iter().filter_map(count))[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        few => few.concat(),
    }
}

/// One line for each listed figure, which starts with its verdict.
pub fn unchecked_notes(report: &Report) -> impl Iterator<Item = Phrase> {
    report.unchecked.iter().map(|(item, implied)| {
        let listed = |verdict: &str| words(format!("{verdict} ({}): {}", item.source, item.says));
        let Some(implied) = implied.as_ref().filter(|implied| implied.verdict != Verdict::Open) else {
            return listed("Not checked");
        };
        let (verdict, verb) =
            if implied.verdict == Verdict::Holds { ("Holds", " follows from ") } else { ("Refuted", " fails, as ") };
        let grounds = implied.by.iter().map(|ground| shown(implied, ground)).reduce(|all, next| all + " and " + next);
        listed(verdict)
            + " Its bound "
            + Phrase::math(&implied.listed.statement)
            + verb
            + grounds.unwrap_or_default()
            + "."
    })
}

/// What the letters of these findings mean, and by which theorems their bounds are carried.
pub fn legend<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<Phrase> {
    let ratio = |ground: &Ground| if let Subject::Best(ratio) = ground.subject { Some(ratio) } else { None };
    let (mut classes, mut theorems) = (BTreeSet::new(), BTreeSet::new());
    for finding in findings.flat_map(|finding| [finding].into_iter().chain(&finding.holds_instead)) {
        classes.extend(finding.by.iter().filter_map(ratio).chain(finding.listed.ratio()).map(Ratio::mechanisms));
        let theorem = |ground: &Ground| Rule::between(ratio(ground)?, finding.listed.ratio()?, ground.side())?.in_words;
        theorems.extend(finding.by.iter().filter_map(theorem));
    }
    let meaning = |class: MechanismClass| format!("{} is the best ratio {}.", class.letter(), class.scope(Side::Lower));
    let carried = theorems.into_iter().map(|theorem| format!("By a theorem, {theorem}."));
    classes.into_iter().map(meaning).chain(carried).map(words).collect()
}

/// The findings on the listed figures that have a verdict.
pub fn decided_listed(report: &Report) -> impl Iterator<Item = &Finding> {
    report
        .unchecked
        .iter()
        .filter_map(|(_, implied)| implied.as_ref())
        .filter(|implied| implied.verdict != Verdict::Open)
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
