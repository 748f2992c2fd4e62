//! `truthbound.table` and `truthbound.export`

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use truthbound_check::Limits;
use truthbound_claims::MechanismClass;
use truthbound_display::{Literature, Row, Table, latex_macros, markup::Rendered, plot};
use truthbound_export::{Target, Written, write};
use truthbound_input::ErrorKind;
use truthbound_store::{checked_at, warn_of_unchecked, write_in_turn};

use crate::arguments::{self, one_of};
use crate::values::{self, fraction};
use crate::{certificate::Certificate, errors::Failure, worker};

/// The table's `rows`, `all_rows`, `json`, `svg`, and `documents` with their warnings.
#[pyfunction]
pub fn table<'py>(
    py: Python<'py>,
    paths: Vec<PathBuf>,
    certificates: Vec<PyRef<Certificate>>,
    published: Option<PathBuf>,
    max_work: Option<u64>,
) -> PyResult<Bound<'py, PyDict>> {
    let (limits, given) =
        (arguments::limits(max_work), Vec::from_iter(certificates.iter().map(|one| one.checked.clone())));
    let most_work = certificates.iter().map(|one| one.limits.max_work).fold(limits.max_work, u64::max);
    let (table, json, svg, documents) = worker::observed(py, true, move |observer| {
        warn_of_unchecked(&paths, observer);
        let literature = Literature::read(published.as_deref())?;
        let certificates = [checked_at(&paths, limits)?, given].concat();
        let table = Table::new(&certificates, &literature)?;
        let documents: [(_, Rendered); 4] = [
            ("markdown", table.markdown().into()),
            ("latex", table.latex()),
            ("latex-macros", latex_macros(&certificates).into()),
            ("csv", table.csv().into()),
        ];
        let (json, svg) = (table.json().to_string(), plot::of_bounds(&table)?);
        Ok((table, json, svg, documents))
    })?;
    let fields = PyDict::new(py);
    for (name, rows) in [("rows", table.rows()), ("all_rows", table.all_rows())] {
        let rows = rows.iter().map(|row| row_fields(py, row, Limits::with_max_work(most_work)));
        fields.set_item(name, rows.collect::<PyResult<Vec<_>>>()?)?;
    }
    fields.set_item("json", json)?;
    fields.set_item("svg", svg)?;
    fields.set_item("documents", documents.map(|(name, document)| (name, (document.text, document.warning))))?;
    Ok(fields)
}

fn row_fields<'py>(py: Python<'py>, row: &Row, limits: Limits) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("subject", row.ratio.to_string())?;
    fields.set_item("tasks", values::tasks(py, row.ratio.tasks)?)?;
    fields.set_item("gap", row.gap.as_ref().map(|gap| fraction(py, gap)).transpose()?)?;
    for (index, side) in ["lower", "upper"].into_iter().enumerate() {
        fields.set_item(side, row.bounds[index].as_ref().map(|checked| Certificate::of(checked, limits)))?;
        let published = row.published[index].as_ref().map(|published| fraction(py, &published.value));
        fields.set_item(format!("published_{side}"), published.transpose()?)?;
    }
    Ok(fields)
}

/// The text, which is written to `out` too if that is given.
#[pyfunction]
pub fn export(
    py: Python,
    certificate: &Certificate,
    format: String,
    class_: Option<String>,
    out: Option<PathBuf>,
) -> PyResult<String> {
    let (checked, limits) = (certificate.checked.clone(), certificate.limits);
    worker::observed(py, true, move |observer| {
        let class = class_.map(|name| arguments::class(&name, MechanismClass::ALL)).transpose()?;
        let Written { text, note, warning, .. } =
            write(&checked, one_of("format", &format, Target::NAMED)?.about(class)?, limits)?;
        note.iter().chain(&warning).for_each(|line| observer.warn(line));
        let resolved = |path: &std::path::Path| path.canonicalize().ok();
        match out {
            Some(out) if resolved(&out).is_some_and(|out| Some(out) == checked.path().and_then(resolved)) => {
                Err(Failure::new(ErrorKind::Argument, format!("out {out:?} would replace the certificate")))
            }
            Some(out) => write_in_turn(&out, text.as_bytes(), observer, || Ok(true)).map(|_| text),
            None => Ok(text),
        }
    })
}
