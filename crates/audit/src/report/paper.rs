//! The report on the paper's figures: whether each holds, and whether its own method reaches it.

use num_bigint::BigInt;
use serde_json::{Value, json};
use truthbound_check::{Claim, Exact, Side};
use truthbound_claims::{Figure, Inequality, Statement, Status, Subject, Verdict};
use truthbound_display::page::{Page, Phrase, words};

use super::claims::ended;
use super::notes::{counted, decided_listed, legend, listed_verdicts};
use super::notes::{obstacle_json, obstacle_note, outward, unchecked_json, unchecked_notes};
use crate::{Derivation, Finding, Ground, Report};

/// The solvers agree to more places than this, whichever optimal vertex they return.
const PLACES: usize = 9;

fn figures(report: &Report) -> impl Iterator<Item = (&Finding, &Derivation)> {
    report.findings.iter().filter_map(|finding| Some((finding, finding.derivation.as_ref()?)))
}

/// The one claim without a method, that R_2 is near a centre. Also that centre, and the radius.
fn summary(report: &Report) -> (&Finding, [Exact; 2]) {
    let summary = report.findings.iter().find(|finding| finding.derivation.is_none()).expect("the paper has a summary");
    let parts = summary.listed.statement.inequalities();
    let [lower, upper] = [0, 1].map(|k| &**parts[k].figure.value());
    (summary, [upper + lower, upper - lower].map(|twice| (twice / BigInt::from(2)).into()))
}

/// A checked claim that implies the figure: its own, if that will do, and else the strongest.
fn holds_by<'a>(finding: &'a Finding, derivation: &'a Derivation) -> Option<&'a Claim> {
    let strongest = finding.ends.iter().flatten().filter_map(Ground::certificate);
    derivation
        .own
        .iter()
        .chain(strongest)
        .find(|checked| derivation.is_implied_by(checked))
        .map(|checked| &checked.claim)
}

pub fn page(report: &Report) -> Page {
    let head = ["source", "printed", "method", "certified", "holds", "reached"].map(words).to_vec();
    let rows = [head].into_iter().chain(figures(report).map(|(finding, derivation)| row(finding, derivation)));

    let mut notes = vec![summary_note(report)];
    for (finding, derivation) in figures(report).filter(|(_, derivation)| derivation.reached() == Some(false)) {
        let through = holds_by(finding, derivation).map_or(Phrase::default(), |Claim { tasks, side, bound }| {
            words(" It holds through ")
                + Phrase::math(&outward(Subject::Best((*tasks).into()), *side, bound, PLACES))
                + "."
        });
        let (printed, method) = (derivation.printed.figure.printed(), &derivation.method);
        notes.push(words(format!("{printed} is not reached by {method}.")) + through);
        notes.extend(obstacle_note(derivation));
    }
    for (finding, Derivation { method, stopped, .. }) in figures(report) {
        let why = |status| format!(": {method} {}, so it may give more.", ended(status));
        notes.extend(stopped.as_ref().map(|status| Phrase::math(&finding.listed.statement) + &*why(status)));
    }
    notes.extend(unchecked_notes(report));
    notes.extend(legend(report.findings.iter().chain(decided_listed(report))));
    let verdicts =
        |cited: bool| report.findings.iter().filter(move |one| one.listed.cited == cited).map(|one| Some(one.verdict));
    let (own, cited) = (Vec::from_iter(verdicts(false)), Vec::from_iter(verdicts(true).chain(listed_verdicts(report))));
    notes.push(words(format!("Of the {} figures that the paper cites, {}.", cited.len(), counted(&cited))));
    notes.push(words(match own.iter().all(|&verdict| verdict == Some(Verdict::Holds)) {
        true => format!("All {} of the paper's own bounds hold.", own.len()),
        false => format!("Of the paper's own {} bounds, {}.", own.len(), counted(&own)),
    }));
    Page { rows: rows.collect(), notes }
}

fn summary_note(report: &Report) -> Phrase {
    let (summary, _) = summary(report);
    let subject = summary.listed.statement.subject.clone();
    let ends = summary
        .ends
        .iter()
        .flatten()
        .map(|end| (end.side(), Figure::rounded(end.bound(), PLACES, end.side() == Side::Upper)));
    let shown = match Vec::from_iter(ends)[..] {
        [(_, ref lower), (_, ref upper)] => Phrase::math(&Statement::between(subject, lower.clone(), upper.clone())),
        [(side, ref figure)] => {
            Phrase::math(&Statement::one_sided(subject, Inequality { side, strict: false, figure: figure.clone() }))
        }
        _ => words("there is no bound"),
    };
    let holds = if summary.verdict == Verdict::Holds { " holds: " } else { " is NOT SHOWN: " };
    Phrase::math(&summary.listed.statement) + holds + shown
}

fn row(finding: &Finding, derivation: &Derivation) -> Vec<Phrase> {
    let reached = match derivation.reached() {
        Some(true) => "yes",
        Some(false) => "no",
        None if derivation.is_stated => "no proof",
        None => "not tried",
    };
    let own = derivation.own.as_ref().map(|own| &own.claim);
    vec![
        words(finding.listed.source.as_deref().unwrap_or_default()),
        Phrase::math(&finding.listed.statement),
        words(&derivation.method),
        words(own.map_or("-".into(), |own| own.bound.decimal(PLACES, own.side == Side::Upper))),
        words(if finding.verdict == Verdict::Holds { "yes" } else { "NOT SHOWN" }),
        words(reached),
    ]
}

pub fn json(report: &Report) -> Value {
    let figure = |(finding, derivation): (&Finding, &Derivation)| {
        let (own, side) = (derivation.own.as_ref(), derivation.printed.side);
        json!({
            "source": finding.listed.source,
            "tasks": derivation.tasks,
            "side": side,
            "scope": side.scope(),
            "printed": derivation.printed.figure.printed(),
            "method": derivation.method.to_string(),
            "certified": own.map(|own| &own.claim.bound),
            "path": own.and_then(|own| own.path()).map(|path| path.to_string_lossy()),
            "holds": finding.verdict == Verdict::Holds,
            "holds_by": holds_by(finding, derivation),
            "reached": derivation.reached(),
            "not_reached": obstacle_json(derivation),
            "stopped": derivation.stopped.as_ref().and_then(Status::stopped),
        })
    };
    let (summary, [centre, radius]) = summary(report);
    let [lower, upper] = summary.ends.each_ref().map(|end| end.as_ref().map(|end| end.bound()));
    let holds = summary.verdict == Verdict::Holds;
    json!({
        "holds": report.verdict() == Verdict::Holds,
        "figures": Vec::from_iter(figures(report).map(figure)),
        "enclosure": {"centre": centre, "radius": radius, "lower": lower, "upper": upper, "holds": holds},
        "unchecked": unchecked_json(report),
    })
}
