//! Numbers and choices, between Python and the libraries.

use num_rational::BigRational;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use truthbound_check::{Exact, Limits, Tasks};
use truthbound_input::text;

use crate::errors::Failure;

/// A `fractions.Fraction`. It goes by hexadecimal digits, of which Python reads any number.
pub fn fraction<'py>(py: Python<'py>, value: &BigRational) -> PyResult<Bound<'py, PyAny>> {
    let [numerator, denominator] =
        [value.numer(), value.denom()].map(|part| py.get_type::<PyInt>().call1((part.to_str_radix(16), 16)));
    py.import("fractions")?.call_method1("Fraction", (numerator?, denominator?))
}

/// An `int`, or `"any"`.
pub fn tasks(py: Python, tasks: Tasks) -> PyResult<Bound<PyAny>> {
    if let Tasks::Count(count) = tasks { count.into_bound_py_any(py) } else { "any".into_bound_py_any(py) }
}

/// A number, read as in a file. `name` says whose it is.
pub fn number(name: impl std::fmt::Display, text: &str) -> Result<Exact, Failure> {
    text::number(text.trim()).map_err(|error| Failure::from(error).in_argument(name))
}

/// The choice that has this name.
pub fn choice<T: Copy>(keyword: &str, name: &str, choices: &[(&str, T)]) -> Result<T, Failure> {
    let names = Vec::from_iter(choices.iter().map(|(name, _)| format!("{name:?}"))).join(", ");
    let found = choices.iter().find(|(known, _)| *known == name).map(|&(_, choice)| choice);
    found.ok_or_else(|| Failure::Argument(format!("{keyword} must be one of {names}, not {name:?}")))
}

pub fn limits(max_work: Option<u64>) -> Limits {
    max_work.map(Limits::with_max_work).unwrap_or_default()
}
