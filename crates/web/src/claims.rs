//! Deciding claims.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};
use truthbound_audit::{Claims, Finding, Format, Ground, decide_with_files};
use truthbound_check::report::ascii_json;
use truthbound_claims::{Rule, Subject};

use crate::{Answer, Session, message};

#[derive(Deserialize)]
pub struct Request {
    claims: String,
    /// The folder from which the claims name their mechanisms.
    base: PathBuf,
    certificates: Vec<u32>,
    texts: BTreeMap<PathBuf, String>,
}

impl Session {
    pub(crate) fn decide(&self, request: Request) -> Answer {
        let claims = Claims::from_text_in(&request.claims, &request.base).map_err(message)?;
        let certificates: Vec<_> =
            request.certificates.iter().map(|&id| self.proved(id).cloned()).collect::<Result<_, _>>()?;
        let report = decide_with_files(&claims, &certificates, &request.texts).map_err(message)?;
        let rendered = |format| report.render(format).text + "\n";
        Ok(json!({
            "findings": Vec::from_iter(report.findings.iter().map(finding)),
            "html": rendered(Format::Html),
            "documents": {
                "txt": rendered(Format::Text),
                "md": rendered(Format::Markdown),
                "tex": rendered(Format::Latex),
                "json": ascii_json(&report.json()) + "\n",
            },
        }))
    }
}

fn finding(finding: &Finding) -> Value {
    let theorem = |ground: &Ground| match (&ground.subject, finding.listed.ratio()) {
        (&Subject::Best(from), Some(to)) => Rule::between(from, to, ground.side())?.in_words,
        _ => None,
    };
    json!({
        "claim": finding.listed.statement.to_string(),
        "verdict": finding.verdict.to_string(),
        "theorems": Vec::from_iter(finding.by.iter().filter_map(theorem)),
        "command": finding.search_command(),
    })
}
