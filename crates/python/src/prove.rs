//! `truthbound.prove`

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use truthbound_check::{Side, Tasks};
use truthbound_prove::{Coverage, Family, Grid, Request, Solver, Window};

use crate::arguments::{self, choice, number};
use crate::values::fraction;
use crate::{certificate::Certificate, errors::Failure, worker};

const SIDES: [(&str, Side); 2] = [("lower", Side::Lower), ("upper", Side::Upper)];
const FAMILIES: [(&str, Family); 3] =
    [("step", Family::Step), ("rational", Family::Rational), ("mixture", Family::Mixture)];
const SOLVERS: [(&str, Solver); 2] = [("generation", Solver::Generation), ("direct", Solver::Direct)];

/// The keywords of `prove`, with exact numbers as text.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Choices {
    /// `None` is any number.
    tasks: Option<usize>,
    class_: Option<String>,
    side: Option<String>,
    family: Option<String>,
    components: Option<usize>,
    grid: Option<GridChoice>,
    binding_grid: bool,
    solver: String,
    lattice: Option<String>,
    gap: Option<String>,
    time_limit: Option<Duration>,
    out: Option<PathBuf>,
    max_work: Option<u64>,
}

#[derive(FromPyObject)]
enum GridChoice {
    Named(PathBuf),
    Points(Vec<String>),
}

impl GridChoice {
    fn grid(self) -> Result<Grid, Failure> {
        let grid = match self {
            Self::Named(name) => Grid::read(&name).map_err(Failure::from),
            Self::Points(points) => {
                let points = points.iter().enumerate().map(|(index, text)| number(format_args!("grid[{index}]"), text));
                Ok(Grid::new(points.collect::<Result<Vec<_>, _>>()?)?)
            }
        };
        grid.map_err(|failure| failure.about("grid"))
    }
}

impl Choices {
    fn request(self) -> Result<Request, Failure> {
        let mut request = Request::new(self.tasks.map_or(Tasks::Any, Tasks::Count));
        request.class = self.class_.map(|name| arguments::one_of("class_", &name, Coverage::NAMED)).transpose()?;
        request.side = self.side.map(|name| choice("side", &name, &SIDES)).transpose()?;
        request.family = self.family.map(|name| choice("family", &name, &FAMILIES)).transpose()?;
        request.solver = choice("solver", &self.solver, &SOLVERS)?;
        request.grid = self.grid.map(GridChoice::grid).transpose()?;
        let window = |text: String| text.parse::<Window>().map_err(|error| Failure::from(error).about("lattice"));
        request.lattice = self.lattice.map(window).transpose()?;
        request.gap = self.gap.map(|text| number("gap", &text)).transpose()?;
        (request.components, request.binding_grid, request.out) = (self.components, self.binding_grid, self.out);
        (request.time_limit, request.limits) = (self.time_limit, arguments::limits(self.max_work));
        Ok(request)
    }
}

/// The fields of `Found`, and `remark`.
#[pyfunction]
pub fn prove(py: Python, choices: Choices, quiet: bool) -> PyResult<Bound<PyDict>> {
    let (request, found) = worker::search(py, quiet, |observer| {
        let request = choices.request()?;
        request.run(observer).map(|found| (request, found)).map_err(Failure::from)
    })?;
    let fields = PyDict::new(py);
    fields.set_item("subject", request.ratio().to_string())?;
    fields.set_item("lower", found.lower.map(|lower| Certificate::of(&lower, request.limits)))?;
    fields.set_item("upper", found.upper.map(|upper| Certificate::of(&upper, request.limits)))?;
    fields.set_item("gap", found.gap.map(|gap| fraction(py, &gap)).transpose()?)?;
    fields.set_item("status", found.status.stopped().unwrap_or("solved"))?;
    fields.set_item("remark", found.remark)?;
    Ok(fields)
}
