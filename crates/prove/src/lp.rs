//! A HiGHS model that grows between warm re-solves.

use std::ops::{Bound, RangeBounds};
use std::time::{Duration, Instant};

use highs::{HighsModelStatus, Model, RowProblem, Sense, Solution};

use crate::{Error, Prover, Status, worker::Worker};

/// How closely the optimum on a given grid is sought. HiGHS's tolerances allow little more.
pub(crate) const GRID_TOLERANCE: f64 = 2e-11;
/// A linear program that ends with a wider bracket has stalled.
pub(crate) const LINEAR_ACCURACY: f64 = 1e-8;
/// The LPs are written in (phi - 3/2) times this, which gains digits on HiGHS's tolerances.
const SCALE: f64 = 256.0;
/// HiGHS's feasibility tolerances. It allows a tenth of this, but then fails more often.
pub(crate) const FEASIBILITY_TOLERANCE: f64 = 1e-9;

// highs-sys takes any HiGHS from 1.5 on, but the options and tolerances here were settled on 1.16.
#[cfg(feature = "installed-highs")]
const _: () = assert!(
    matches!((highs_sys::HIGHS_VERSION_MAJOR, highs_sys::HIGHS_VERSION_MINOR), (1, 16..)),
    "the installed HiGHS must be version 1.16 or a later 1.x; build without the feature installed-highs"
);

/// The units in which an LP is written: phi less 3/2, times a factor.
#[derive(Clone, Copy)]
pub(crate) struct Scale(f64);

impl Scale {
    pub fn of(prover: Prover) -> Self {
        Self(SCALE * prover.closeness())
    }

    pub fn value(self, phi: f64) -> f64 {
        (phi - 1.5) * self.0
    }

    pub fn slope(self, slope: f64) -> f64 {
        slope * self.0
    }

    pub fn phi(self, value: f64) -> f64 {
        value / self.0 + 1.5
    }
}

/// A row of an [`Lp`].
#[derive(Clone, Copy)]
pub(crate) struct Row(usize);

/// A column of an [`Lp`].
#[derive(Clone, Copy)]
pub(crate) struct Column(usize);

type Range = (Bound<f64>, Bound<f64>);

enum Addition {
    Row { range: Range, entries: Vec<(Column, f64)> },
    Column { cost: f64, range: Range, entries: Vec<(Row, f64)> },
}

/// A minimisation problem. After a solve has failed or been stopped, it is of no more use.
pub(crate) struct Lp {
    worker: Worker<Option<Highs>>,
    /// What HiGHS has not been given yet.
    additions: Vec<Addition>,
    rows: usize,
    columns: usize,
}

impl Lp {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { worker: Worker::new()?, additions: Vec::new(), rows: 0, columns: 0 })
    }

    pub fn add_row(&mut self, bounds: impl RangeBounds<f64>, entries: Vec<(Column, f64)>) -> Row {
        self.additions.push(Addition::Row { range: range(bounds), entries });
        self.rows += 1;
        Row(self.rows - 1)
    }

    pub fn add_column(&mut self, cost: f64, bounds: impl RangeBounds<f64>, entries: Vec<(Row, f64)>) -> Column {
        self.additions.push(Addition::Column { cost, range: range(bounds), entries });
        self.columns += 1;
        Column(self.columns - 1)
    }

    /// The optimum, or [`Error::Stopped`].
    pub fn solve(&mut self, prover: Prover) -> Result<Solution, Error> {
        let additions = std::mem::take(&mut self.additions);
        self.worker.run(prover, |kept, prover| {
            let mut highs = kept.take().map_or_else(Highs::new, Ok)?;
            for addition in additions {
                prover.poll()?;
                highs.add(addition)?;
            }
            let (highs, solution) = highs.solve(prover)?;
            *kept = Some(highs);
            Ok(solution)
        })
    }
}

fn range(bounds: impl RangeBounds<f64>) -> Range {
    (bounds.start_bound().cloned(), bounds.end_bound().cloned())
}

/// The model, as the worker's thread holds it.
struct Highs {
    model: Model,
    rows: Vec<highs::Row>,
    columns: Vec<highs::Col>,
    /// HiGHS holds its time limit against the time of all solves so far.
    spent: Duration,
}

impl Highs {
    fn new() -> Result<Self, Error> {
        let mut model = RowProblem::default().try_optimise(Sense::Minimise).map_err(refused("a new model"))?;
        model.make_quiet();
        let options = [
            model.try_set_option("threads", 1),
            model.try_set_option("presolve", "off"),
            model.try_set_option("simplex_scale_strategy", 0),
            model.try_set_option("small_matrix_value", 1e-12),
            model.try_set_option("primal_feasibility_tolerance", FEASIBILITY_TOLERANCE),
            model.try_set_option("dual_feasibility_tolerance", FEASIBILITY_TOLERANCE),
        ];
        options.into_iter().try_for_each(|set| set.map_err(refused("an option")))?;
        Ok(Self { model, rows: Vec::new(), columns: Vec::new(), spent: Duration::ZERO })
    }

    fn add(&mut self, addition: Addition) -> Result<(), Error> {
        match addition {
            Addition::Row { range, entries } => {
                let entries = entries.into_iter().map(|(Column(column), factor)| (self.columns[column], factor));
                self.rows.push(self.model.try_add_row(range, entries).map_err(refused("a coefficient"))?);
            }
            Addition::Column { cost, range, entries } => {
                let entries = entries.into_iter().map(|(Row(row), factor)| (self.rows[row], factor));
                self.columns.push(self.model.try_add_column(cost, range, entries).map_err(refused("a coefficient"))?);
            }
        }
        Ok(())
    }

    fn solve(mut self, prover: Prover) -> Result<(Self, Solution), Error> {
        let mut status = HighsModelStatus::NotSet;
        // A warm start now and then ends in Unknown. The other simplex method gets past it.
        for strategy in [DUAL_SIMPLEX, PRIMAL_SIMPLEX, DUAL_SIMPLEX] {
            prover.poll()?;
            let (started, time_limit) = (Instant::now(), self.spent.as_secs_f64() + prover.seconds_left());
            self.model.try_set_option("simplex_strategy", strategy).map_err(refused("an option"))?;
            self.model.try_set_option("time_limit", time_limit).map_err(refused("an option"))?;
            let solved = self.model.try_solve().map_err(refused("the model"))?;
            self.spent += started.elapsed();
            status = solved.status();
            let solution = solved.get_solution();
            self.model = solved.into();
            match status {
                HighsModelStatus::Optimal => return Ok((self, solution)),
                HighsModelStatus::ReachedTimeLimit => return Err(Error::Stopped(Status::OutOfTime)),
                _ => (),
            }
        }
        Err(Error::Solver(format!("HiGHS ended with status {status:?}")))
    }
}

const DUAL_SIMPLEX: i32 = 1;
const PRIMAL_SIMPLEX: i32 = 4;

fn refused<E>(what: &str) -> impl Fn(E) -> Error {
    move |_| Error::Solver(format!("HiGHS refused {what}"))
}
