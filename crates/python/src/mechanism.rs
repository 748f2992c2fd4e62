//! `truthbound.Mechanism` and `truthbound.certify`

use std::path::PathBuf;
use std::sync::Arc;

use num_rational::BigRational;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use truthbound_check::Limits;
use truthbound_claims::MechanismClass;
use truthbound_input::times::{Column, Frame, from_frame};
use truthbound_input::{Error as InputError, document::Places, rate_with, text};
use truthbound_mechanism::{Machine, Optimum, Rated, Task};

use crate::{arguments::class, arguments::number, values::fraction};
use crate::{certificate::Certificate, errors::Failure, worker};

/// An upper bound's mechanism. Its times are exact numbers as text.
#[pyclass(frozen, module = "truthbound._core")]
pub struct Mechanism(Arc<truthbound_mechanism::Mechanism>);

fn tasks(times: &[[String; 2]]) -> Result<Vec<Task>, Failure> {
    let task = |(index, pair): (usize, &[String; 2])| {
        let [first, second] = [0, 1].map(|k| number(format_args!("task {}, machine {}", index + 1, k + 1), &pair[k]));
        Task::new(&*first?, &*second?).map_err(|error| Failure::from(error).about(format_args!("task {}", index + 1)))
    };
    times.iter().enumerate().map(task).collect()
}

fn fractions<'py, 'a>(
    py: Python<'py>,
    values: impl IntoIterator<Item = &'a BigRational>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    values.into_iter().map(|value| fraction(py, value)).collect()
}

#[pymethods]
impl Mechanism {
    #[new]
    fn new(py: Python, certificate: &Certificate, class_: String) -> PyResult<Self> {
        let (checked, limits) = (certificate.checked.clone(), certificate.limits);
        worker::run(py, move || {
            let is_in_expectation = class(&class_, MechanismClass::RUNNABLE)? == MechanismClass::InExpectation;
            let mechanism = truthbound_mechanism::Mechanism::of(&checked, limits)?;
            Ok(Self(if is_in_expectation { mechanism.in_expectation() } else { mechanism }.into()))
        })
    }

    /// The two `loads`, the `optimum` enclosed, the `guarantee`, and for each task its `machines`, `times`, `thresholds` and `payments`.
    fn allocate<'py>(&self, py: Python<'py>, times: Vec<[String; 2]>, seed: u64) -> PyResult<Bound<'py, PyDict>> {
        let mechanism = Arc::clone(&self.0);
        let (loads, makespan, optimum, all) = worker::run(py, move || {
            let tasks = tasks(&times)?;
            let schedule = mechanism.allocate(&tasks, seed).map_err(|error| Failure::from(error).about("times"))?;
            let loads = Machine::BOTH.map(|machine| schedule.load(machine).clone());
            Ok((loads, schedule.makespan().clone(), schedule.optimum().clone(), Vec::from_iter(schedule.assignments())))
        })?;
        let fields = self.enclosure(py, &optimum)?;
        fields.set_item("loads", fractions(py, &loads)?)?;
        fields.set_item("makespan", fraction(py, &makespan)?)?;
        fields.set_item("machines", Vec::from_iter(all.iter().map(|one| u32::from(one.machine.number()))))?;
        fields.set_item("times", fractions(py, all.iter().map(|one| &one.time))?)?;
        fields.set_item("thresholds", fractions(py, all.iter().map(|one| &one.threshold))?)?;
        fields.set_item("payments", fractions(py, all.iter().map(|one| &one.payment))?)?;
        Ok(fields)
    }

    /// F(x).
    fn cdf<'py>(&self, py: Python<'py>, x: &str) -> PyResult<Bound<'py, PyAny>> {
        fraction(py, &self.0.cdf(&*number("x", x).map_err(|failure| failure.raise(py))?))
    }

    /// The expected makespan, the optimum and their ratio.
    fn evaluate<'py>(&self, py: Python<'py>, times: Vec<[String; 2]>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mechanism = Arc::clone(&self.0);
        let found = worker::run(py, move || {
            mechanism.evaluate(&tasks(&times)?).map_err(|error| Failure::from(error).about("times"))
        })?;
        fractions(py, [&found.expected_makespan, &found.optimum, &found.ratio])
    }

    /// The fields of `Estimate`, but for its seed.
    fn estimate<'py>(
        &self,
        py: Python<'py>,
        times: Vec<[String; 2]>,
        samples: Option<usize>,
        seed: u64,
    ) -> PyResult<Bound<'py, PyDict>> {
        let mechanism = Arc::clone(&self.0);
        let found = worker::observed(py, true, move |observer| {
            let found = mechanism.estimate(&tasks(&times)?, samples, seed, &|| observer.wants_to_stop());
            found.map_err(|error| Failure::from(error).about("times"))
        })?;
        let fields = self.enclosure(py, &found.optimum)?;
        fields.set_item("mean_makespan", found.mean_makespan)?;
        fields.set_item("standard_error", found.standard_error)?;
        fields.set_item("samples", found.samples)?;
        Ok(fields)
    }
}

impl Mechanism {
    fn enclosure<'py>(&self, py: Python<'py>, optimum: &Optimum) -> PyResult<Bound<'py, PyDict>> {
        let fields = PyDict::new(py);
        fields.set_item("optimum", (fraction(py, &optimum.at_least)?, fraction(py, &optimum.at_most)?))?;
        fields.set_item("guarantee", fraction(py, &self.0.guarantee(optimum))?)?;
        Ok(fields)
    }
}

/// The `columns` of machines 1 and 2 in a data frame, the tasks' `names`, and if it is refused, the `cause` and its `row`. Each column and
/// each level of the index is a heading and its cells.
#[pyfunction]
pub fn locate_times(
    py: Python,
    columns: Vec<(String, Vec<String>)>,
    index: Vec<(String, Vec<String>)>,
    has_text_headings: bool,
) -> PyResult<Bound<PyDict>> {
    let [columns, index] =
        [columns, index].map(|all| all.into_iter().map(|(heading, cells)| Column { heading, cells }).collect());
    let found = worker::run(py, move || Ok(from_frame(&Frame { columns, index, has_text_headings })))?;
    let (fields, refusal) = (PyDict::new(py), found.as_ref().err());
    fields.set_item("columns", found.as_ref().map_or_else(|refusal| refusal.time_columns, |read| read.time_columns))?;
    fields
        .set_item("names", Vec::from_iter(found.iter().flat_map(|read| &read.times.names).map(AsRef::<str>::as_ref)))?;
    fields.set_item("cause", refusal.map(ToString::to_string))?;
    fields.set_item("row", refusal.and_then(|refusal| refusal.row))?;
    Ok(fields)
}

/// Raises the error of the first time that is none.
#[pyfunction]
pub fn require_times(py: Python, times: Vec<[String; 2]>) -> PyResult<()> {
    worker::run(py, move || tasks(&times).map(drop))
}

/// The `certificate` of a mechanism file, its `worst` two tasks' times in a row, and its `ratio` on them.
#[pyfunction]
pub fn certify(py: Python, contents: Vec<u8>, path: Option<PathBuf>, is_from_values: bool) -> PyResult<Bound<PyDict>> {
    let places = if is_from_values { Places::ByKey } else { Places::ByLine };
    let Rated { upper, worst, .. } = worker::observed(py, true, move |observer| {
        let rate = || -> Result<_, InputError> {
            rate_with(&text::from_bytes(&contents)?, places, Limits::default(), &|| observer.wants_to_stop())
        };
        rate().map_err(|error| Failure::from(error).in_file(path.as_deref()))
    })?;
    let fields = PyDict::new(py);
    fields.set_item("certificate", Certificate::of(&upper, Limits::default()))?;
    fields.set_item("worst", fractions(py, worst.times.as_flattened())?)?;
    fields.set_item("ratio", fraction(py, &worst.ratio)?)?;
    Ok(fields)
}
