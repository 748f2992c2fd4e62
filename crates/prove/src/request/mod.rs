//! One call from a user's choices to checked bounds. The command `prove` is this, and its printing.

mod found;
mod run;
mod typed;

use std::path::PathBuf;
use std::time::Duration;

use truthbound_check::{Class, Exact, Limits, Side, Tasks};
use truthbound_claims::{MechanismClass, Ratio};
use truthbound_input::{Classified, ErrorKind};
use truthbound_store::Observer;

use crate::{Error, Family, Grid, Reporter, Window};
pub use found::Found;
use run::Run;

/// The time limit when nothing says when to stop.
pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

/// The mechanisms that a lower bound is to cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// All universally truthful ones: a bound on U, by whichever route gives most.
    Truthful,
    /// A bound on U too, but by lattices alone.
    TaskIndependent,
    /// A bound on R.
    ScaleFree,
}

/// How the lower bound on a given grid is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// By [`Prover::lower_bound`](crate::Prover::lower_bound), which generates the rows and columns that matter.
    #[default]
    Generation,
    /// By solving Kuryatnikova and Vera's LP in full.
    Direct,
}

/// What to prove. The fields are the flags of the command `prove`, and messages name them as flags.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The number of tasks.
    pub tasks: Tasks,
    /// The default is `ScaleFree`, or `TaskIndependent` with a lattice.
    pub class: Option<Coverage>,
    /// The one side that is wanted, if not both are.
    pub side: Option<Side>,
    /// The upper bound's mechanisms. The default is [`Family::best_for`].
    pub family: Option<Family>,
    /// Asks for a mixture of at most so many components, and no lower bound.
    pub components: Option<usize>,
    /// The grid for both sides, in place of refinement.
    pub grid: Option<Grid>,
    /// Whether the lower bound takes the upper bound's binding points in place of the grid.
    pub binding_grid: bool,
    /// How the lower bound on the grid is found.
    pub solver: Solver,
    /// The lattice for a lower bound on U.
    pub lattice: Option<Window>,
    /// Asks for bounds at most this far apart. The default is what takes under a minute.
    pub gap: Option<Exact>,
    /// The default is [`DEFAULT_TIME_LIMIT`], or none with a gap, a grid, a lattice or components.
    pub time_limit: Option<Duration>,
    /// The folder to go on from, and in which each certificate is kept as soon as it is checked.
    pub out: Option<PathBuf>,
    /// The checker's limits, which bind the prover too.
    pub limits: Limits,
}

/// Why a request gives no bounds.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    /// The request makes no sense, or its search failed.
    #[error(transparent)]
    Prover(#[from] Error),
    /// The folder cannot be read or written.
    #[error(transparent)]
    Store(#[from] truthbound_store::Error),
}

impl Classified for RequestError {
    fn kind(&self) -> ErrorKind {
        self.passed_on().map_or(ErrorKind::Internal, Classified::kind)
    }

    fn passed_on(&self) -> Option<&dyn Classified> {
        Some(match self {
            Self::Prover(error) => error,
            Self::Store(error) => error,
        })
    }
}

impl Request {
    /// Both bounds on R for so many tasks, as close as is quick.
    pub fn new(tasks: Tasks) -> Self {
        Self {
            tasks,
            class: None,
            side: None,
            family: None,
            components: None,
            grid: None,
            binding_grid: false,
            solver: Solver::default(),
            lattice: None,
            gap: None,
            time_limit: None,
            out: None,
            limits: Limits::default(),
        }
    }

    /// Searches. However the search ends, what is returned has been checked, and kept in `out`.
    pub fn run(&self, observer: &dyn Observer) -> Result<Found, RequestError> {
        if let Some(why) = self.misfit() {
            return Err(Error::Request(why.into()).into());
        }
        self.family().require_fit(self.tasks)?;
        let has_an_end =
            self.gap.is_some() || self.grid.is_some() || self.lattice.is_some() || self.components.is_some();
        let reporter = Reporter::new(observer, self.time_limit.or((!has_an_end).then_some(DEFAULT_TIME_LIMIT)));
        Run::open(self, &reporter)?.search()
    }

    /// The mechanisms that the lower bound covers.
    pub fn coverage(&self) -> Coverage {
        self.class.unwrap_or(if self.lattice.is_some() { Coverage::TaskIndependent } else { Coverage::ScaleFree })
    }

    /// The ratio that is bounded.
    pub fn ratio(&self) -> Ratio {
        let class = match self.coverage() {
            Coverage::ScaleFree => MechanismClass::ScaleFree,
            Coverage::Truthful | Coverage::TaskIndependent => MechanismClass::Truthful,
        };
        class.ratio(self.tasks)
    }

    /// The mechanisms of which its bound from that side speaks.
    pub fn scope(&self, side: Side) -> &'static str {
        if self.coverage() == Coverage::TaskIndependent {
            Class::TaskIndependent.scope(side)
        } else {
            self.ratio().scope(side)
        }
    }

    /// Whether a lower bound on `other` is one of those that are asked for.
    fn takes_lower_from(&self, other: Ratio) -> bool {
        match self.coverage() {
            Coverage::Truthful => other.carries_to(self.ratio(), Side::Lower),
            _ => other == self.ratio(),
        }
    }

    /// Whether the lower bound is sought on R for the same tasks, and so on grids.
    fn seeks_lower_on_grids(&self) -> bool {
        self.lattice.is_none() && self.takes_lower_from(self.tasks.into())
    }

    fn family(&self) -> Family {
        self.family.unwrap_or(Family::best_for(self.tasks))
    }

    fn wants(&self, side: Side) -> bool {
        self.side.or(self.components.map(|_| Side::Upper)).is_none_or(|only| only == side)
    }

    /// A choice that would have no effect is refused, so that no one takes the result for its work.
    fn misfit(&self) -> Option<&'static str> {
        let (short, lattice, grid) = (self.components.is_some(), self.lattice.is_some(), self.grid.is_some());
        let direct = self.solver == Solver::Direct;
        let lower_on_grid = self.binding_grid || direct || (grid && !self.wants(Side::Upper));
        let rules = [
            (self.gap.as_ref().is_some_and(|gap| *gap <= Exact::ratio(0, 1)), "--gap must be above 0"),
            (self.components == Some(0), "--components must be at least 1"),
            (
                short && (lattice || self.side == Some(Side::Lower)),
                "--components is for an upper bound's mechanism; prove the lower bound in a run of its own",
            ),
            (short && self.family.is_some_and(|f| f != Family::Mixture), "--components is for --family mixture"),
            (short && grid, "--components moves the knots, so it takes no --grid"),
            (short && self.gap.is_some(), "--components limits the mechanism, so it cannot be refined to a --gap"),
            (self.binding_grid && !grid, "--binding-grid needs a --grid"),
            (direct && !(grid && self.wants(Side::Lower)), "--solver direct is for a lower bound on a --grid"),
            (
                lattice && self.coverage() == Coverage::ScaleFree,
                "--lattice is for --class task-independent or truthful; a scale-free lower bound takes --grid",
            ),
            (lattice && !self.wants(Side::Lower), "--lattice gives a lower bound, which --side upper would not write"),
            (lattice && lower_on_grid, "the lower bound takes --lattice or --grid, and not both"),
            (
                lower_on_grid && !self.seeks_lower_on_grids(),
                "a grid's lower bound is for scale-free mechanisms only, or with --class truthful for 2 tasks or any; \
                 otherwise use --lattice",
            ),
        ];
        rules.into_iter().find_map(|(is_broken, why)| is_broken.then_some(why))
    }
}
