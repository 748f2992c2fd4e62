//! `truthbound.audit`

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use truthbound_audit::{Claims, Finding, Format, Options, audit_paper};
use truthbound_check::Limits;
use truthbound_claims::Verdict;
use truthbound_store::Observer;

use crate::{arguments, certificate::Certificate, errors::Failure, values::fraction, worker};

const FORMATS: [(&str, Format); 4] =
    [("text", Format::Text), ("markdown", Format::Markdown), ("latex", Format::Latex), ("html", Format::Html)];

/// The arguments of `audit`. With neither a file nor a list, it is the audit of the paper.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Choices {
    file: Option<PathBuf>,
    claims: Option<Vec<String>>,
    certificates: Option<PathBuf>,
    out: Option<PathBuf>,
    time_limit: Option<Duration>,
    max_work: Option<u64>,
}

fn listed(texts: &[String]) -> Result<Claims, Failure> {
    let mut claims = Claims::default();
    for (index, text) in texts.iter().enumerate() {
        claims.add(text).map_err(|error| Failure::from(error).in_argument(format_args!("claims[{index}]")))?;
    }
    Ok(claims)
}

/// The report's `findings`, `verdict`, `json`, and `documents` with their warnings.
#[pyfunction]
pub fn audit(py: Python, choices: Choices, quiet: bool) -> PyResult<Bound<PyDict>> {
    let mut options = Options::default();
    (options.certificates, options.out, options.time_limit) = (choices.certificates, choices.out, choices.time_limit);
    options.limits = arguments::limits(choices.max_work);
    // Small proofs are accepted within the default limits, however low the caller's are.
    let limits = Limits::with_max_work(options.limits.max_work.max(Limits::default().max_work));
    let searches = options.certificates.is_none();
    let job = move |observer: &dyn Observer| {
        let report = match (choices.file, choices.claims) {
            (Some(file), _) => truthbound_audit::audit(&Claims::read(&file)?, &options, observer)?,
            (None, Some(texts)) => truthbound_audit::audit(&listed(&texts)?, &options, observer)?,
            (None, None) => audit_paper(&options, observer)?,
        };
        let (json, documents) =
            (report.json().to_string(), FORMATS.map(|(name, format)| (name, report.render(format))));
        Ok((report, json, documents))
    };
    let (report, json, documents) =
        if searches { worker::search(py, quiet, job) } else { worker::observed(py, quiet, job) }?;
    let fields = PyDict::new(py);
    let findings = report.findings.iter().map(|finding| finding_fields(py, finding, limits));
    fields.set_item("findings", findings.collect::<PyResult<Vec<_>>>()?)?;
    fields.set_item("verdict", report.verdict().to_string())?;
    fields.set_item("json", json)?;
    fields.set_item("documents", documents.map(|(name, document)| (name, (document.text, document.warning))))?;
    Ok(fields)
}

fn finding_fields<'py>(py: Python<'py>, finding: &Finding, limits: Limits) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("claim", finding.listed.statement.to_string())?;
    fields.set_item("source", &finding.listed.source)?;
    fields.set_item("verdict", finding.verdict.to_string())?;
    for (name, end) in ["lower", "upper"].into_iter().zip(&finding.ends) {
        fields.set_item(name, end.as_ref().map(|end| fraction(py, end.bound())).transpose()?)?;
    }
    let deciding = finding.by.iter().filter(|_| finding.verdict != Verdict::Open).filter_map(|by| by.certificate());
    fields.set_item("by", Vec::from_iter(deciding.map(|checked| Certificate::of(checked, limits))))?;
    fields.set_item("stopped", finding.stopped.as_ref().and_then(|status| status.stopped()))?;
    Ok(fields)
}
