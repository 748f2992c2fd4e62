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

use crate::{Error, Family, Grid, Reporter, Window, family::require_tasks};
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
    /// All that are truthful in expectation: a bound on E, from the search for two tasks.
    InExpectation,
    /// Those whose thresholds are independent: a bound on I. The upper bound's mechanism is one of them too.
    IndependentThresholds,
}

impl Coverage {
    /// Each one's name after `--class`, and what it means.
    pub const NAMED: &[(&str, Self, &str)] = &[
        (
            "truthful",
            Self::Truthful,
            "All universally truthful mechanisms, whose best ratio is U, by the route that gives most",
        ),
        ("scale-free", Self::ScaleFree, "Monotone, task-independent, scale-free ones, whose best ratio is R"),
        ("task-independent", Self::TaskIndependent, "U again, but by lattices alone"),
        ("in-expectation", Self::InExpectation, "All that are truthful in expectation, whose best ratio is E"),
        (
            "independent-thresholds",
            Self::IndependentThresholds,
            "Those with independent thresholds, whose best ratio is I",
        ),
    ];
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
        require_tasks(self.tasks)?;
        self.family().require_fit(self.searched_tasks())?;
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
            Coverage::InExpectation => MechanismClass::InExpectation,
            Coverage::IndependentThresholds => MechanismClass::IndependentThresholds,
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
            Coverage::Truthful | Coverage::InExpectation => other.carries_to(self.ratio(), Side::Lower),
            Coverage::ScaleFree | Coverage::TaskIndependent | Coverage::IndependentThresholds => other == self.ratio(),
        }
    }

    /// The number of tasks in the certificates that are sought. In expectation, two tasks settle every number.
    fn searched_tasks(&self) -> Tasks {
        if self.coverage() == Coverage::InExpectation { Tasks::Count(2) } else { self.tasks }
    }

    fn is_independent(&self) -> bool {
        self.coverage() == Coverage::IndependentThresholds
    }

    /// Whether the lower bound is sought on grids, and not on lattices.
    fn seeks_lower_on_grids(&self) -> bool {
        self.lattice.is_none() && (self.is_independent() || self.takes_lower_from(self.searched_tasks().into()))
    }

    fn family(&self) -> Family {
        self.family.unwrap_or(Family::best_for(self.searched_tasks()))
    }

    fn wants(&self, side: Side) -> bool {
        let has_upper_only = self.components.is_some() || !self.ratio().can_be_bounded_below();
        self.side.or(has_upper_only.then_some(Side::Upper)).is_none_or(|only| only == side)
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
                !self.ratio().can_be_bounded_below() && (self.side == Some(Side::Lower) || self.gap.is_some()),
                "nothing gives a lower bound on E for a given number of tasks, and so no gap; use --tasks any",
            ),
            (
                self.is_independent() && self.tasks != Tasks::Any,
                "--class independent-thresholds is for --tasks any, whose upper bound serves every number of tasks",
            ),
            (
                self.is_independent() && (self.binding_grid || direct || self.components.is_some_and(|most| most > 1)),
                "--class independent-thresholds has a search of its own for one component, and takes only a --grid",
            ),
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
                lattice && self.ratio().mechanisms() != MechanismClass::Truthful,
                "--lattice is for --class task-independent or truthful; the other lower bounds take --grid",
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
