//! From the libraries' values to Python's.

use num_rational::BigRational;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use truthbound_check::Tasks;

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
