//! The report on any claims: a verdict for each, and what decides it.

use std::path::Path;

use serde_json::{Value, json};
use truthbound_check::{Side, Tasks};
use truthbound_claims::{Statement, Status, Subject, Verdict};
use truthbound_display::page::{Page, Phrase, words};

use super::notes::{brief, deciding_json, figure, ground_json, obstacle_json, obstacle_note, outward, shown};
use super::notes::{counted, decided_listed, legend, listed_verdicts};
use super::notes::{slip_in_words, slip_json, unchecked_json, unchecked_notes};
use crate::{Derivation, Finding, Report, Witness};

pub fn page(report: &Report) -> Page {
    let head = ["source", "claim", "verdict", "proved", "file"].map(words).to_vec();
    let rows = [head].into_iter().chain(report.findings.iter().flat_map(rows)).collect();

    let mut notes = Vec::from_iter(report.findings.iter().flat_map(notes).chain(unchecked_notes(report)));
    notes.extend(legend(report.findings.iter().chain(decided_listed(report))));
    if let Some(file) = &report.claims_file {
        let folder = file.parent().unwrap_or(file);
        let command = format!("truthbound audit {} --certificates {}", typed(file), typed(folder));
        notes.push(words("To repeat this without solving: ") + Phrase::code(&command));
    }
    let count = |verdict| report.findings.iter().filter(|finding| finding.verdict == verdict).count();
    let [hold, refuted, open] = [Verdict::Holds, Verdict::Refuted, Verdict::Open].map(count);
    let paper = report.paper.as_ref().map_or(String::new(), |paper| format!("{paper}: "));
    let verb = if hold == 1 { "holds" } else { "hold" };
    let listed = match &Vec::from_iter(listed_verdicts(report))[..] {
        [] => String::new(),
        verdicts => format!(" Of the figures that are only listed, {}.", counted(verdicts)),
    };
    notes.push(words(format!("{paper}{hold} {verb}, {refuted} refuted, {open} open.{listed}")));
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
        by => by.iter().map(|ground| row(shown(finding, ground), ground.path())).collect(),
    }
}

fn enclosure(finding: &Finding) -> Option<Phrase> {
    let [lower, upper] = finding.ends.each_ref().map(|end| end.as_ref().map(|end| figure(finding, end)));
    Some(Phrase::math(&Statement::between(brief(&finding.listed.statement.subject), lower?, upper?)))
}

fn notes(finding: &Finding) -> Vec<Phrase> {
    let (claim, mut notes) = (Phrase::math(&finding.listed.statement), Vec::new());
    let stopped = finding.stopped.as_ref().map(|status| format!("The search {}.", ended(status)));
    if finding.verdict == Verdict::Open {
        let inside = enclosure(finding).map_or(Phrase::default(), |enclosure| words(" inside ") + enclosure);
        let why = stopped.unwrap_or_else(|| match finding.listed.ratio() {
            Some(ratio) if is_beyond_proof(finding) => {
                format!("No search can help to prove it, since no certificate gives a lower bound on {ratio}.")
            }
            Some(_) => "The certificates do not decide it.".into(),
            None => "The ratio cannot be told from the figure.".into(),
        });
        notes.push(claim.clone() + " is open" + inside + ". " + &*why);
    } else if let Some(why) = stopped {
        notes.push(words("How far ") + claim.clone() + " is off is not settled. " + &*why);
    }
    for (printed, slip) in &finding.slips {
        let right = Statement::one_sided(finding.listed.statement.subject.clone(), slip.right.clone());
        notes.push(
            words(slip_in_words(printed))
                + ". "
                + Phrase::math(&right)
                + " holds, as "
                + enclosure(finding).unwrap_or_default()
                + ".",
        );
    }
    for other in &finding.holds_instead {
        let grounds = other.by.iter().map(|ground| shown(other, ground)).reduce(|all, next| all + " and " + next);
        let holds = Phrase::math(&other.listed.statement) + " follows from " + grounds.unwrap_or_default();
        notes.push(claim.clone() + " is refuted, but the same claim holds for another class: " + holds + ".");
    }
    notes.extend(mechanism_note(finding));
    if let Some(derivation) = &finding.derivation {
        notes.push(claim + method_note(derivation));
        notes.extend(obstacle_note(derivation));
    }
    notes
}

impl Finding {
    /// For an open claim on a best ratio, the command that searches for its proof, unless no search can find one.
    pub fn search_command(&self) -> Option<String> {
        let can_help = self.verdict == Verdict::Open && self.listed.ratio().is_some() && !is_beyond_proof(self);
        can_help.then(|| {
            format!("truthbound audit --claim {} --out proofs", typed(self.listed.statement.to_string().as_ref()))
        })
    }
}

/// Whether a claim needs a lower bound that no rule carries from any certificate.
fn is_beyond_proof(finding: &Finding) -> bool {
    let needs_lower = finding.listed.statement.inequalities().iter().any(|part| part.side == Side::Lower);
    needs_lower && finding.listed.ratio().is_some_and(|ratio| !ratio.can_be_bounded_below())
}

/// A status as a verb in the past.
pub fn ended(status: &Status) -> String {
    if *status == Status::Interrupted { format!("was {status}") } else { status.to_string() }
}

/// The tasks that a mechanism serves, or the instance that a verdict rests on.
fn mechanism_note(finding: &Finding) -> Option<Phrase> {
    let (file, upper) = (finding.listed.statement.subject.file()?, finding.ends[1].as_ref()?.certificate()?);
    let Witness::Instance(instance, times) = &finding.by.first()?.witness else {
        let tasks = match upper.claim.tasks {
            Tasks::Count(most) => format!("at most {most} tasks"),
            Tasks::Any => "any number of tasks".into(),
        };
        return Some(words("The upper bound for ") + Phrase::code(file) + &*format!(" is on {tasks}."));
    };
    let [first, second] = instance.written().map(|times| times.join(", "));
    let note = words("The lower bound for ")
        + Phrase::code(file)
        + &*format!(" is its ratio on the tasks ({first}) and ({second}).");
    Some(match upper.path().zip(times.as_deref()) {
        Some((proof, times)) => {
            note + " To confirm it: " + Phrase::code(&format!("truthbound ratio {} {}", typed(proof), typed(times)))
        }
        None => note,
    })
}

/// The end of a sentence that starts with the claim. Only a method that ran to its end is said to give a bound.
fn method_note(derivation: &Derivation) -> Phrase {
    let Derivation { method, own, stopped, .. } = derivation;
    let Some(own) = own else {
        let why = stopped.as_ref().map_or(String::new(), |status| format!(", which was {status}"));
        return words(format!(" has no proof by {method}{why}."));
    };
    let verb = match (derivation.is_implied_by(own), derivation.is_stated) {
        (true, true) => "is reached by",
        (true, false) => "follows from",
        (false, _) if derivation.obstacle.is_some() => "is not reached by",
        (false, _) => "is not reached by our proof with",
    };
    let gives = match stopped {
        Some(status) => format!("which {} with", ended(status)),
        None if derivation.is_stored => "whose stored proof gives".into(),
        None => "which gives".into(),
    };
    let places = derivation.printed.figure.places().unwrap_or(0).max(7) + 2;
    let bound = outward(Subject::Best(own.claim.tasks.into()), own.claim.side, &own.claim.bound, places);
    words(format!(" {verb} {method}, {gives} ")) + Phrase::math(&bound) + "."
}

/// A path as it is typed into a shell.
fn typed(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

pub fn json(report: &Report) -> Value {
    let claim = |finding: &Finding| {
        let [lower, upper] = finding.ends.each_ref().map(|end| end.as_ref().map(ground_json));
        let method = |derivation: &Derivation| {
            let own = derivation.own.as_ref();
            json!({
                "name": derivation.method.in_full(),
                "certified": own.map(|own| &own.claim.bound),
                "path": own.and_then(|own| own.path()).map(Path::to_string_lossy),
                "reached": derivation.reached(),
                "not_reached": obstacle_json(derivation),
                "stopped": derivation.stopped.as_ref().and_then(Status::stopped),
            })
        };
        let mut row = json!({
            "source": finding.listed.source,
            "claim": finding.listed.statement.to_string(),
            "verdict": finding.verdict.to_string(),
            "by": deciding_json(finding),
            "enclosure": {"lower": lower, "upper": upper},
            "rounding": Vec::from_iter(finding.slips.iter().map(|(printed, slip)| slip_json(printed, slip))),
            "stopped": finding.stopped.as_ref().and_then(Status::stopped),
            "method": finding.derivation.as_ref().map(method),
        });
        let instead =
            |other: &Finding| json!({"claim": other.listed.statement.to_string(), "by": deciding_json(other)});
        if !finding.holds_instead.is_empty() {
            row["holds_instead"] = finding.holds_instead.iter().map(instead).collect();
        }
        row
    };
    json!({
        "paper": report.paper,
        "verdict": report.verdict().to_string(),
        "claims": Vec::from_iter(report.findings.iter().map(claim)),
        "unchecked": unchecked_json(report),
    })
}
