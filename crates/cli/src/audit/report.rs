//! An audit as text and as JSON.

use serde_json::{Value, json};
use truthbound_check::{Claim, Side, Tasks};

use super::figures::{CENTRE, RADIUS};
use super::{Audit, Finding};

/// The solvers agree to more places than this, whichever optimal vertex they return.
const PLACES: usize = 9;

pub fn text(audit: &Audit) -> String {
    let head = ["source", "printed", "method", "certified", "holds", "reached"].map(String::from);
    let rows: Vec<_> = [head].into_iter().chain(audit.findings.iter().map(cells)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 6]| {
        let padded: String = row.iter().enumerate().map(|(k, cell)| format!("{cell:0$}  ", width(k))).collect();
        padded.trim_end().to_string()
    };
    let mut lines: Vec<_> = rows.iter().map(line).collect();

    let [lower, upper] = audit.enclosure.each_ref().map(|claim| claim.as_ref().map_or("?".into(), outward));
    let holds = if audit.enclosure_holds() { "holds" } else { "is NOT SHOWN" };
    lines.push(format!("\n|R_2 - {CENTRE}| < {RADIUS} {holds}: {lower} <= R_2 <= {upper}"));
    for Finding { figure, holds_by, .. } in audit.findings.iter().filter(|finding| finding.reached == Some(false)) {
        let through = holds_by
            .as_ref()
            .map(|claim| format!(" It holds through {}.", statement(claim.tasks, claim.side, &outward(claim))));
        let (printed, method) = (figure.printed, figure.method);
        lines.push(format!("{printed} is not reached by {method}.{}", through.unwrap_or_default()));
    }
    lines.push(format!("Lower bounds hold {}.", Side::Lower.scope()));
    lines.push(if audit.all_hold() { "Every bound holds." } else { "NOT every bound is shown to hold." }.into());
    lines.join("\n")
}

fn cells(Finding { figure, own, reached, holds_by }: &Finding) -> [String; 6] {
    let reached = match reached {
        Some(true) => "yes",
        Some(false) => "no",
        None if figure.method_is_stated => "no proof",
        None => "not tried",
    };
    [
        figure.source.into(),
        statement(figure.tasks, figure.side, figure.printed),
        figure.method.to_string(),
        own.map_or("-".into(), |own| outward(&own.certificate.claim)),
        if holds_by.is_some() { "yes" } else { "NOT SHOWN" }.into(),
        reached.into(),
    ]
}

fn outward(claim: &Claim) -> String {
    claim.bound.decimal(PLACES, claim.side == Side::Upper)
}

fn statement(tasks: Tasks, side: Side, bound: &str) -> String {
    format!("R_{tasks} {} {bound}", if side == Side::Lower { ">=" } else { "<=" })
}

/// `paths` says whether the certificates are in files.
pub fn json(audit: &Audit, paths: bool) -> Value {
    let figure = |Finding { figure, own, reached, holds_by }: &Finding| {
        json!({
            "source": figure.source,
            "tasks": figure.tasks,
            "side": figure.side,
            "scope": figure.side.scope(),
            "printed": figure.printed,
            "method": figure.method.to_string(),
            "certified": own.map(|own| &own.certificate.claim.bound),
            "path": own.filter(|_| paths).map(|own| own.path.to_string_lossy()),
            "holds": holds_by.is_some(),
            "holds_by": holds_by,
            "reached": reached,
        })
    };
    let [lower, upper] = audit.enclosure.each_ref().map(|claim| claim.as_ref().map(|claim| &claim.bound));
    let holds = audit.enclosure_holds();
    json!({
        "holds": audit.all_hold(),
        "figures": Vec::from_iter(audit.findings.iter().map(figure)),
        "enclosure": {"centre": CENTRE, "radius": RADIUS, "lower": lower, "upper": upper, "holds": holds},
    })
}
