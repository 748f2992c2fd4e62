//! An audit's result, and its forms for people and for programs.

mod claims;
mod notes;
mod paper;

use std::path::PathBuf;

use serde_json::Value;
use truthbound_check::Checked;
use truthbound_claims::Verdict;

use crate::markup::Rendered;
use crate::{Claims, Derivation, Finding, Unchecked, evidence::Evidence, mechanism::Examined};

/// A form of a report for people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// With a table as GitHub has them.
    Markdown,
    /// For `\input`. It needs no package.
    Latex,
    /// A fragment, as a notebook shows it.
    Html,
}

/// What an audit found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Whose claims they are.
    pub paper: Option<String>,
    /// One for each claim, in their order.
    pub findings: Vec<Finding>,
    /// The figures that are only listed, with what the certificates at hand say of the bound that each implies.
    pub unchecked: Vec<(Unchecked, Option<Finding>)>,
    /// The claims file from whose folder the audit can be repeated.
    pub claims_file: Option<PathBuf>,
    /// Whether it is the audit of Kuryatnikova and Vera, which is laid out by their methods.
    is_by_methods: bool,
}

impl Report {
    pub(crate) fn new(
        claims: &Claims,
        evidence: &Evidence,
        mechanisms: &[Examined],
        derivations: Vec<Option<Derivation>>,
    ) -> Self {
        let finding = |listed| Finding::new(listed, evidence, mechanisms);
        let listed = claims.listed.iter().cloned().zip(derivations);
        let unchecked = |item: &Unchecked| (item.clone(), item.implies.clone().map(|bound| finding(bound.into())));
        Self {
            paper: claims.paper.clone(),
            findings: listed.map(|(listed, derivation)| Finding { derivation, ..finding(listed) }).collect(),
            unchecked: claims.unchecked.iter().map(unchecked).collect(),
            claims_file: None,
            is_by_methods: false,
        }
    }

    pub(crate) fn by_methods(self) -> Self {
        Self { is_by_methods: true, ..self }
    }

    pub(crate) fn repeatable_from(self, claims_file: Option<PathBuf>) -> Self {
        Self { claims_file, ..self }
    }

    /// The certificates without which it would not be the same.
    pub(crate) fn needs(&self) -> impl Iterator<Item = &Checked> {
        self.findings.iter().chain(notes::decided_listed(self)).flat_map(Finding::needs)
    }

    /// The answer to all the claims together. Refuted outranks open.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(|finding| finding.verdict).fold(Verdict::Holds, Verdict::max)
    }

    /// Whether the time limit or the observer ended a search that the report needed.
    pub fn is_cut_short(&self) -> bool {
        let by_methods = self.findings.iter().filter_map(|finding| finding.derivation.as_ref()?.stopped.as_ref());
        self.findings.iter().filter_map(|finding| finding.stopped.as_ref()).chain(by_methods).any(|s| s.is_cut_short())
    }

    /// A table with notes.
    pub fn render(&self, format: Format) -> Rendered {
        let page = if self.is_by_methods { paper::page(self) } else { claims::page(self) };
        match format {
            Format::Text => page.text().into(),
            Format::Markdown => page.markdown().into(),
            Format::Html => page.html().into(),
            Format::Latex => page.latex(),
        }
    }

    /// The same with exact numbers, as `docs/audit.md` describes it.
    pub fn json(&self) -> Value {
        if self.is_by_methods { paper::json(self) } else { claims::json(self) }
    }
}
