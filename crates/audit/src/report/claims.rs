//! The report on any claims: a verdict for each, and what decides it.

use std::path::Path;

use serde_json::{Value, json};
use truthbound_check::{Class, Side, Tasks};
use truthbound_claims::{Figure, Inequality, Statement, Subject, Verdict};
use truthbound_prove::Status;

use super::page::{Page, Phrase, words};
use super::{obstacle_json, obstacle_note, outward, slip_in_words, slip_json, unchecked_json, unchecked_notes};
use crate::audit::finding::{Finding, Ground, Witness};
use crate::audit::{Audit, derivation::Derivation, folder};

/// A bound is shown with at least so many places, and two more than the claim's.
const FEWEST_PLACES: usize = 6;
/// A bound that needs more places to decide its claim is shown as a fraction.
const MOST_PLACES: usize = 40;

pub fn page(audit: &Audit) -> Page {
    let head = ["source", "claim", "verdict", "proved", "file"].map(words).to_vec();
    let rows = [head].into_iter().chain(audit.findings.iter().flat_map(rows)).collect();

    let mut notes = Vec::from_iter(audit.findings.iter().flat_map(notes).chain(unchecked_notes(audit.claims)));
    let subjects = audit
        .findings
        .iter()
        .flat_map(|finding| finding.by.iter().map(|ground| &ground.subject).chain([&finding.listed.statement.subject]));
    for (class, letter) in [(Class::ScaleFree, 'R'), (Class::TaskIndependent, 'U')] {
        if subjects.clone().any(|subject| matches!(subject, Subject::Best(ratio) if ratio.class == class)) {
            notes.push(words(format!("{letter} is the best ratio {}.", class.scope(Side::Lower))));
        }
    }
    if let Some(out) = audit.out {
        let command = format!("truthbound audit {} --certificates {}", typed(&out.join(folder::CLAIMS)), typed(out));
        notes.push(words("To repeat this without solving: ") + Phrase::code(&command));
    }
    let count = |verdict| audit.findings.iter().filter(|finding| finding.verdict == verdict).count();
    let [hold, refuted, open] = [Verdict::Holds, Verdict::Refuted, Verdict::Open].map(count);
    let paper = audit.claims.paper.as_ref().map_or(String::new(), |paper| format!("{paper}: "));
    let verb = if hold == 1 { "holds" } else { "hold" };
    notes.push(words(format!("{paper}{hold} {verb}, {refuted} refuted, {open} open.")));
    Page { rows, notes }.without_empty_columns()
}

/// One row for each ground, of which only the first names the claim.
fn rows(finding: &Finding) -> Vec<Vec<Phrase>> {
    let source = words(finding.listed.source.as_deref().unwrap_or_default());
    let mut start = vec![source, Phrase::math(&finding.listed.statement), words(finding.verdict)];
    let mut row = |proved: Phrase, path: Option<&Path>| {
        let start = std::mem::replace(&mut start, vec![Phrase::default(); 3]);
        [start, vec![proved, path.map(Phrase::path).unwrap_or_default()]].concat()
    };
    match &finding.by[..] {
        [] => vec![row(words("nothing"), None)],
        by => by.iter().map(|ground| row(Phrase::math(&shown(finding, ground)), ground.path())).collect(),
    }
}

/// The ground's bound, rounded outward, with enough places to say of the claim what the exact one says.
fn shown(finding: &Finding, ground: &Ground) -> Statement {
    Statement::one_sided(
        brief(&ground.subject),
        Inequality { side: ground.side(), strict: false, figure: figure(finding, ground) },
    )
}

/// Beside its claim, a mechanism needs no name.
fn brief(subject: &Subject) -> Subject {
    match subject {
        Subject::Best(_) => subject.clone(),
        Subject::Mechanism { .. } => Subject::Mechanism { file: String::new(), tasks: None },
    }
}

fn figure(finding: &Finding, ground: &Ground) -> Figure {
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

fn enclosure(finding: &Finding) -> Option<Phrase> {
    let [lower, upper] = finding.ends.each_ref().map(|end| end.as_ref().map(|end| figure(finding, end)));
    Some(Phrase::math(&Statement::between(brief(&finding.listed.statement.subject), lower?, upper?)))
}

fn notes(finding: &Finding) -> Vec<Phrase> {
    let (claim, mut notes) = (Phrase::math(&finding.listed.statement), Vec::new());
    if finding.verdict == Verdict::Open {
        let inside = enclosure(finding).map_or(Phrase::default(), |enclosure| words(" inside ") + enclosure);
        let why = match (&finding.stopped, finding.listed.ratio()) {
            (Some(Status::Interrupted), _) => "The search was interrupted.".into(),
            (Some(status), _) => format!("The search {status}."),
            (None, Some(_)) => "The certificates do not decide it.".into(),
            (None, None) => "The ratio cannot be told from the figure.".into(),
        };
        notes.push(claim.clone() + " is open" + inside + ". " + &*why);
    }
    for (printed, slip) in &finding.slips {
        let right = Statement::one_sided(finding.listed.statement.subject.clone(), slip.right.clone());
        let fails = format!("{} fails only because it is {}. ", printed.figure.printed(), slip_in_words(printed, slip));
        notes.push(words(fails) + Phrase::math(&right) + " holds, as " + enclosure(finding).unwrap_or_default() + ".");
    }
    notes.extend(mechanism_note(finding));
    if let Some(derivation) = &finding.derivation {
        notes.push(claim + method_note(derivation));
        notes.extend(obstacle_note(derivation));
    }
    notes
}

/// The tasks that a mechanism serves, or the instance that a verdict rests on.
fn mechanism_note(finding: &Finding) -> Option<Phrase> {
    let Subject::Mechanism { file, .. } = &finding.listed.statement.subject else { return None };
    let upper = finding.ends[1].as_ref()?;
    let Witness::Instance(instance) = &finding.by.first()?.witness else {
        let tasks = match served(finding)? {
            Tasks::Count(most) => format!("at most {most} tasks"),
            Tasks::Any => "any number of tasks".into(),
        };
        return Some(words("The upper bound for ") + Phrase::code(file) + &*format!(" is on {tasks}."));
    };
    let [first, second] = instance.written().map(|times| times.join(", "));
    let note = words("The lower bound for ")
        + Phrase::code(file)
        + &*format!(" is its ratio on the tasks ({first}) and ({second}).");
    Some(match upper.path().zip(instance.path.as_deref()) {
        Some((proof, times)) => {
            note + " To confirm it: " + Phrase::code(&format!("truthbound ratio {} {}", typed(proof), typed(times)))
        }
        None => note,
    })
}

fn served(finding: &Finding) -> Option<Tasks> {
    if let Witness::Certificate(kept) = &finding.ends[1].as_ref()?.witness {
        Some(kept.certificate.claim.tasks)
    } else {
        None
    }
}

/// The end of a sentence that starts with the claim.
fn method_note(derivation: &Derivation) -> Phrase {
    let (method, Some(own)) = (derivation.method, &derivation.own) else {
        let why = derivation.stopped.as_ref().map_or(String::new(), |status| format!(", which was {status}"));
        return words(format!(" has no proof by {}{why}.", derivation.method));
    };
    let claim = &own.certificate.claim;
    let places = derivation.printed.figure.places().unwrap_or(0).max(7) + 2;
    let verb = match (derivation.is_implied_by(&own.certificate), derivation.listed.method_is_stated) {
        (true, true) => "is reached by",
        (true, false) => "follows from",
        (false, _) if derivation.obstacle.is_some() => "is not reached by",
        (false, _) => "is not reached by our proof with",
    };
    let gives = outward(Subject::Best(claim.tasks.into()), claim.side, &claim.bound, places);
    words(format!(" {verb} {method}, which gives ")) + Phrase::math(&gives) + "."
}

/// A path as it is typed into a shell.
fn typed(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

pub fn json(audit: &Audit) -> Value {
    let claim = |finding: &Finding| {
        let [lower, upper] = finding.ends.each_ref().map(|end| end.as_ref().map(ground_json));
        let method = |derivation: &Derivation| {
            let own = derivation.own.as_ref();
            json!({
                "name": derivation.method.in_full(),
                "certified": own.map(|own| &own.certificate.claim.bound),
                "path": own.and_then(|own| own.path.as_ref()).map(|path| path.to_string_lossy()),
                "reached": derivation.reached(),
                "not_reached": obstacle_json(derivation),
            })
        };
        json!({
            "source": finding.listed.source,
            "claim": finding.listed.statement.to_string(),
            "verdict": finding.verdict.to_string(),
            "by": Vec::from_iter(finding.by.iter().filter(|_| finding.verdict != Verdict::Open).map(ground_json)),
            "enclosure": {"lower": lower, "upper": upper},
            "rounding": Vec::from_iter(finding.slips.iter().map(|(printed, slip)| slip_json(printed, slip))),
            "stopped": finding.stopped.as_ref().map(|status| match status {
                Status::OutOfTime => "time-limit",
                Status::Interrupted => "interrupted",
                Status::PastLimit(_) => "past-limit",
                _ => "stalled",
            }),
            "method": finding.derivation.as_ref().map(method),
        })
    };
    json!({
        "paper": audit.claims.paper,
        "verdict": audit.verdict().to_string(),
        "claims": Vec::from_iter(audit.findings.iter().map(claim)),
        "unchecked": unchecked_json(audit.claims),
    })
}

fn ground_json(ground: &Ground) -> Value {
    let (subject, path) = (ground.subject.to_string(), ground.path().map(Path::to_string_lossy));
    let mut value = json!({"subject": subject, "side": ground.side(), "bound": ground.bound(), "path": path});
    match &ground.witness {
        Witness::Certificate(kept) => {
            value["tasks"] = json!(kept.certificate.claim.tasks);
            value["kind"] = json!(kept.certificate.proof.kind());
            value["scope"] = json!(kept.certificate.class().scope(ground.side()));
        }
        Witness::Instance(instance) => value["times"] = json!(instance.written()),
    }
    value
}
