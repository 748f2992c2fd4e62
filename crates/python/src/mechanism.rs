//! `truthbound.Mechanism` and `truthbound.certify`

use std::path::PathBuf;
use std::sync::Arc;

use num_rational::BigRational;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use truthbound_check::Limits;
use truthbound_input::times::{self, Header, Layout, Mark};
use truthbound_input::{Error as InputError, text};
use truthbound_mechanism::{Machine, Task};
use truthbound_prove::{Prover, Rated, Reporter};

use crate::{arguments::number, values::fraction};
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
    fn new(py: Python, certificate: &Certificate) -> PyResult<Self> {
        let (checked, limits) = (certificate.checked.clone(), certificate.limits);
        worker::run(py, move || Ok(Self(truthbound_mechanism::Mechanism::of(&checked, limits)?.into())))
    }

    /// The two `loads`, and for each task its `machines`, `times`, `thresholds` and `payments`.
    fn allocate<'py>(&self, py: Python<'py>, times: Vec<[String; 2]>, seed: u64) -> PyResult<Bound<'py, PyDict>> {
        let mechanism = Arc::clone(&self.0);
        let (loads, makespan, all) = worker::run(py, move || {
            let tasks = tasks(&times)?;
            let schedule = mechanism.allocate(&tasks, seed).map_err(|error| Failure::from(error).about("times"))?;
            let loads = Machine::BOTH.map(|machine| schedule.load(machine).clone());
            Ok((loads, schedule.makespan().clone(), Vec::from_iter(schedule.assignments())))
        })?;
        let fields = PyDict::new(py);
        fields.set_item("loads", fractions(py, &loads)?)?;
        fields.set_item("makespan", fraction(py, &makespan)?)?;
        fields.set_item("machines", Vec::from_iter(all.iter().map(|one| u32::from(one.machine.number()))))?;
        fields.set_item("times", fractions(py, all.iter().map(|one| &one.time))?)?;
        fields.set_item("thresholds", fractions(py, all.iter().map(|one| &one.threshold))?)?;
        fields.set_item("payments", fractions(py, all.iter().map(|one| &one.payment))?)?;
        Ok(fields)
    }

    /// The expected makespan, the optimum and their ratio.
    fn evaluate<'py>(&self, py: Python<'py>, times: Vec<[String; 2]>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mechanism = Arc::clone(&self.0);
        let found = worker::search(py, true, move |_| {
            mechanism.evaluate(&tasks(&times)?).map_err(|error| Failure::from(error).about("times"))
        })?;
        fractions(py, [&found.expected_makespan, &found.optimum, &found.ratio])
    }
}

/// The headings of machines 1 and 2 in a CSV table that has one row of headings.
#[pyfunction]
pub fn headings_of_times(py: Python, table: String) -> PyResult<Option<[String; 2]>> {
    worker::run(py, move || {
        let (header, machines_in) = (Some(Header::InRow(1)), None);
        let layout = Layout { header, machines_in, columns: None, rows: None, decimal: Some(Mark::Point) };
        Ok(times::parse(&table, &layout)?.times.machines)
    })
}

/// Raises the error of the first time that is none.
#[pyfunction]
pub fn require_times(py: Python, times: Vec<[String; 2]>) -> PyResult<()> {
    worker::run(py, move || tasks(&times).map(drop))
}

/// The `certificate` of a mechanism file, its `worst` two tasks' times in a row, and its `ratio` on them.
#[pyfunction]
pub fn certify(py: Python, contents: Vec<u8>, path: Option<PathBuf>) -> PyResult<Bound<PyDict>> {
    let Rated { upper, worst, .. } = worker::search(py, true, move |observer| {
        let rate = || -> Result<_, InputError> {
            Prover::new(&Reporter::new(observer, None)).rate(&text::from_bytes(&contents)?)
        };
        rate().map_err(|error| Failure::from(error).in_file(path.as_deref()))
    })?;
    let fields = PyDict::new(py);
    fields.set_item("certificate", Certificate::of(&upper, Limits::default()))?;
    fields.set_item("worst", fractions(py, worst.times.as_flattened())?)?;
    fields.set_item("ratio", fraction(py, &worst.ratio)?)?;
    Ok(fields)
}
