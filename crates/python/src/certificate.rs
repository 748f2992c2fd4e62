//! The one class that stands for a checked certificate.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use truthbound_check::{Checked, Limits};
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
