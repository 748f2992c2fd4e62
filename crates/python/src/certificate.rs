//! The one class that stands for a checked certificate.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use truthbound_check::{Checked, Claim, Limits, Side};
use truthbound_display::explain::{self, Explanation, Length};
use truthbound_display::plot;
use truthbound_input::foreign::named_in_certificate;
use truthbound_store::{Ratio, side_name, to_json, write_in_turn};

use crate::errors::Failure;
use crate::{arguments, values, worker};

/// A certificate that the checker has accepted. `check`, `prove` and `certify` give one, and nothing changes it.
#[pyclass(frozen, module = "truthbound")]
pub struct Certificate {
    pub checked: Checked,
    /// Those under which it was accepted, and will be again.
    pub limits: Limits,
}

impl Certificate {
    pub fn of(checked: &Checked, limits: Limits) -> Self {
        Self { checked: checked.clone(), limits }
    }
}

/// Checks the bytes of a file. The path is only its name.
#[pyfunction]
pub fn check(py: Python, contents: Vec<u8>, path: Option<PathBuf>, max_work: Option<u64>) -> PyResult<Certificate> {
    let limits = arguments::limits(max_work);
    worker::run(py, move || {
        let refused = |error| Failure::from(named_in_certificate(error, &contents)).in_file(path.as_deref());
        let checked = Checked::from_bytes(&contents, limits).map_err(refused)?;
        Ok(Certificate { checked: path.into_iter().fold(checked, Checked::kept_at), limits })
    })
}

/// Explains the bytes of a file, which the checker may reject.
#[pyfunction]
#[pyo3(name = "explain")]
pub fn explain_file(
    py: Python,
    contents: Vec<u8>,
    path: Option<PathBuf>,
    all: bool,
    max_work: Option<u64>,
) -> PyResult<Bound<PyAny>> {
    explanation(py, all, move || {
        let refused = |error| Failure::from(named_in_certificate(error, &contents)).in_file(path.as_deref());
        Explanation::of_bytes(&contents, arguments::limits(max_work)).map_err(refused)
    })
}

fn explanation(
    py: Python,
    all: bool,
    find: impl FnOnce() -> Result<Explanation, Failure> + Send + 'static,
) -> PyResult<Bound<PyAny>> {
    let length = if all { Length::All } else { Length::Short };
    let (is_proved, json, documents) = worker::run(py, move || {
        let found = find()?;
        let documents =
            [("text", found.text(length)), ("markdown", found.markdown(length)), ("html", found.html(length))];
        Ok((found.is_proved(), found.json().to_string(), documents))
    })?;
    let fields = PyDict::new(py);
    fields.set_item("is_proved", is_proved)?;
    fields.set_item("json", json)?;
    fields.set_item("documents", documents.map(|(name, text)| (name, (text, None::<String>))))?;
    py.import("truthbound._explanation")?.call_method1("Explanation", (fields,))
}

#[pymethods]
impl Certificate {
    /// The bound that it proves.
    #[getter]
    fn bound<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        values::fraction(py, &self.checked.claim.bound)
    }

    /// "lower" or "upper".
    #[getter]
    fn side(&self) -> &'static str {
        side_name(self.checked.claim.side)
    }

    /// The number of tasks, or "any".
    #[getter]
    fn tasks<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        values::tasks(py, self.checked.claim.tasks)
    }

    /// The ratio that it bounds, such as "R_5" or "U_any".
    #[getter]
    fn subject(&self) -> String {
        Ratio::of(&self.checked).to_string()
    }

    /// The mechanisms of which its claim speaks.
    #[getter]
    fn scope(&self) -> &'static str {
        self.checked.class().scope(self.checked.claim.side)
    }

    /// The kind of its proof.
    #[getter]
    fn kind(&self) -> &'static str {
        self.checked.proof.kind()
    }

    /// The file that it was read from or kept in, if there is one.
    #[getter]
    fn path(&self) -> Option<&Path> {
        self.checked.path()
    }

    /// The bound as a `Decimal` with so many places: a lower bound rounded down, and an upper bound up.
    fn decimal<'py>(&self, py: Python<'py>, places: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let places: usize = py.import("truthbound._arguments")?.call_method1("places", (places,))?.extract()?;
        let Claim { side, bound, .. } = &self.checked.claim;
        py.import("decimal")?.call_method1("Decimal", (bound.decimal(places, *side == Side::Upper),))
    }

    /// A lower bound's instances, the heaviest first. Those of cuts have no weight.
    #[getter]
    fn instances<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        if self.checked.claim.side == Side::Upper {
            return Err(PyAttributeError::new_err(
                "only a lower bound has instances; explain() has a mechanism's worst",
            ));
        }
        let class = py.import("truthbound._explanation")?.getattr("Instance")?;
        let instance = |one: &explain::Instance| {
            let pair =
                |[first, second]: &explain::Times| Ok((values::fraction(py, first)?, values::fraction(py, second)?));
            let times = PyTuple::new(py, one.times.iter().map(pair).collect::<PyResult<Vec<_>>>()?)?;
            class.call1((times, one.weight.as_ref().map(|weight| values::fraction(py, weight)).transpose()?))
        };
        PyTuple::new(py, explain::instances(&self.checked).iter().map(instance).collect::<PyResult<Vec<_>>>()?)
    }

    /// A lower bound's instances in floats: each one's `weight`, and its tasks' ratios of times as `x`, `y` and perhaps `z`.
    fn records<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        py.import("truthbound._explanation")?.call_method1("records", (self.instances(py)?,))
    }

    /// What its proof says, as `truthbound explain` does. `all` shows long tables in full.
    #[pyo3(signature = (*, all = false))]
    fn explain<'py>(&self, py: Python<'py>, all: bool) -> PyResult<Bound<'py, PyAny>> {
        let (checked, limits) = (self.checked.clone(), self.limits);
        explanation(py, all, move || Ok(Explanation::of(&checked, limits)?))
    }

    /// Writes the bytes that the command line writes, in one step.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let path: PathBuf = py.import("os.path")?.call_method1("expanduser", (path,))?.extract()?;
        let checked = self.checked.clone();
        worker::observed(py, true, move |observer| {
            write_in_turn(&path, to_json(&checked).as_bytes(), observer, || Ok(true)).map(drop)
        })
    }

    /// Its picture: an upper bound's mechanism, or a lower bound's weighted instances.
    fn svg(&self, py: Python) -> PyResult<String> {
        let checked = self.checked.clone();
        worker::run(py, move || Ok(plot::of_certificate(&checked)?))
    }

    fn _repr_svg_(&self, py: Python) -> PyResult<String> {
        self.svg(py)
    }

    fn __bytes__(&self) -> Vec<u8> {
        to_json(&self.checked).into_bytes()
    }

    /// A pickle holds only the file, which is checked again.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, impl IntoPyObject<'py> + use<'py>)> {
        let arguments = (self.__bytes__(), self.checked.path().map(Path::to_path_buf), self.limits.max_work);
        Ok((py.import("truthbound._core")?.getattr("check")?, arguments))
    }

    fn __eq__(&self, other: &Self) -> bool {
        *self.checked == *other.checked
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.__str__().hash(&mut hasher);
        hasher.finish()
    }

    fn __str__(&self) -> String {
        self.checked.class().statement(&self.checked.claim)
    }

    fn __repr__(&self) -> String {
        format!("<Certificate {} ({})>", self.__str__(), self.kind())
    }
}
