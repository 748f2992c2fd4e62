//! `truthbound prove`

mod report;
mod run;

use std::path::PathBuf;
use std::time::Duration;

use truthbound_check::{Class, Exact, Side, Tasks};
use truthbound_input::text;
use truthbound_prove::{Family, Window};
use truthbound_store::{Ratio, Store};

use super::{Common, options::folder, options::parse_seconds};
use crate::failure::{Failure, Outcome};
use crate::{grid, interrupt, output::Console, progress::Reporter};
use run::Run;

/// The time limit when nothing says when to stop.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

/// Prove a lower and an upper bound, and write their checked certificates
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound prove --tasks 5 --out proofs
  truthbound prove --tasks any --gap 2e-4 --time-limit 600 --out proofs
  truthbound prove --tasks any --class task-independent --out proofs
  truthbound prove --tasks any --side upper --components 8 --out proofs
  truthbound prove --tasks 3 --family step --grid uniform:50 --out paper

A run goes on from the certificates in DIR, and never replaces a stronger one with a weaker one.
At the time limit, or on Ctrl-C or SIGTERM, it checks and writes the best that it has.")]
pub struct Args {
    /// The number of tasks, from 2 up, or "any"
    #[arg(long, value_name = "N|any", value_parser = parse_tasks, allow_negative_numbers = true)]
    tasks: Tasks,
    /// The folder for the certificates
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: PathBuf,
    /// The mechanisms that the lower bound covers. The wider class has the best ratio U [default: scale-free]
    #[arg(long)]
    class: Option<ClassName>,
    /// Write only this side's certificate
    #[arg(long)]
    side: Option<SideName>,
    /// The upper bound's mechanisms [default: rational for 2 tasks, else mixture]
    #[arg(long)]
    family: Option<FamilyName>,
    /// Find a short mechanism: a mixture of at most K components, in a file of its own. Implies --side upper
    #[arg(long, value_name = "K", value_parser = parse_components, allow_negative_numbers = true)]
    components: Option<usize>,
    /// Use this grid for both sides: the paper's uniform one, or a file of positive numbers
    #[arg(long, value_name = "uniform:K|FILE")]
    grid: Option<PathBuf>,
    /// Use --grid for the upper bound only, and its binding points for the lower one
    #[arg(long, requires = "grid")]
    binding_grid: bool,
    /// Bound U from below on this lattice: times that are powers of RHO, at most R apart, on W scales.
    /// T adds instances of three tasks, whose times are at most T apart
    #[arg(long, value_name = "RHO,R,W[,T]", value_parser = parse_lattice, allow_hyphen_values = true)]
    lattice: Option<LatticeText>,
    /// Refine until the bounds are at most this far apart [default: what takes under a minute]
    #[arg(long, value_name = "G", value_parser = parse_gap, allow_negative_numbers = true)]
    gap: Option<Exact>,
    /// Stop searching after this long [default: 60, but none with --gap, --grid, --lattice or --components]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ClassName {
    ScaleFree,
    TaskIndependent,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SideName {
    Lower,
    Upper,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FamilyName {
    Step,
    Rational,
    Mixture,
}

/// The value of --lattice, before it is held against the limits.
#[derive(Clone)]
struct LatticeText {
    rho: Exact,
    slant: u32,
    scales: u32,
    triples: Option<u32>,
}

impl LatticeText {
    fn window(&self) -> Result<Window, truthbound_prove::Error> {
        let window = Window::new(self.rho.clone(), self.slant, self.scales)?;
        self.triples.into_iter().try_fold(window, Window::with_triples)
    }
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        self.require_flags_fit_components()?;
        self.family().require_fit(self.tasks)?;
        self.require_flags_fit_class()?;
        let grid = self.grid.as_deref().map(grid::read).transpose()?;
        let window = self.lattice.as_ref().map(LatticeText::window).transpose()?;
        let unbounded = self.gap.is_some() || grid.is_some() || window.is_some() || self.components.is_some();
        let reporter = Reporter::new(console, self.time_limit.or((!unbounded).then_some(DEFAULT_TIME_LIMIT)));
        let (ratio, limits) = (Ratio::new(self.class(), self.tasks), self.common.limits());
        let store = match self.components {
            Some(components) => Store::open_short(&self.out, ratio, components, limits)?,
            None => Store::open(&self.out, ratio, limits)?,
        };
        interrupt::catch(console);

        let mut run = Run::new(&self, console, &reporter, store);
        let ending = run.search(grid.as_ref(), window.as_ref())?;
        ending.print(&self, &run.store, console)?;
        ending.judge(&self, console)
    }

    fn class(&self) -> Class {
        match (self.class, &self.lattice) {
            (Some(ClassName::ScaleFree), _) | (None, None) => Class::ScaleFree,
            _ => Class::TaskIndependent,
        }
    }

    /// A flag that would have no effect is refused, so that no one takes the result for its work.
    fn require_flags_fit_class(&self) -> Result<(), Failure> {
        let (lattice, task_independent) = (self.lattice.is_some(), self.class() == Class::TaskIndependent);
        let lower_on_grid = self.binding_grid || (self.grid.is_some() && self.sides() == [Side::Lower]);
        Err(Failure::usage(if lattice && !task_independent {
            "--lattice is for --class task-independent; a scale-free lower bound takes --grid"
        } else if lattice && self.sides() == [Side::Upper] {
            "--lattice gives a lower bound, which --side upper would not write"
        } else if task_independent && lower_on_grid {
            "a grid's lower bound is for scale-free mechanisms only; --class task-independent takes --lattice"
        } else {
            return Ok(());
        }))
    }

    fn require_flags_fit_components(&self) -> Result<(), Failure> {
        Err(Failure::usage(match self {
            Self { components: None, .. } => return Ok(()),
            Self { side: Some(SideName::Lower), .. } | Self { lattice: Some(_), .. } => {
                "--components is for an upper bound's mechanism; prove the lower bound in a run of its own"
            }
            Self { family: Some(FamilyName::Step | FamilyName::Rational), .. } => {
                "--components is for --family mixture"
            }
            Self { grid: Some(_), .. } => "--components moves the knots, so it takes no --grid",
            Self { gap: Some(_), .. } => "--components limits the mechanism, so it cannot be refined to a --gap",
            _ => return Ok(()),
        }))
    }

    fn family(&self) -> Family {
        match self.family {
            Some(FamilyName::Step) => Family::Step,
            Some(FamilyName::Rational) => Family::Rational,
            Some(FamilyName::Mixture) => Family::Mixture,
            None => Family::best_for(self.tasks),
        }
    }

    fn sides(&self) -> &'static [Side] {
        match self.side {
            Some(SideName::Lower) => &[Side::Lower],
            Some(SideName::Upper) => &[Side::Upper],
            None if self.components.is_some() => &[Side::Upper],
            None => &[Side::Lower, Side::Upper],
        }
    }
}

fn parse_tasks(text: &str) -> Result<Tasks, String> {
    match text.parse() {
        Ok(count @ 2..) => Ok(Tasks::Count(count)),
        _ if text.eq_ignore_ascii_case("any") => Ok(Tasks::Any),
        _ => Err("there must be at least 2 tasks: give a whole number, or \"any\"".into()),
    }
}

fn parse_components(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|&components| components > 0).ok_or("give a whole number of components, from 1 up".into())
}

fn parse_lattice(text: &str) -> Result<LatticeText, String> {
    let parts = Vec::from_iter(text.split(',').map(str::trim));
    if !(3..=4).contains(&parts.len()) {
        return Err("give three or four numbers between commas, such as 4/3,2,2".into());
    }
    let whole =
        |name: &str, text: &str| text.parse().map_err(|_| format!("{name} must be a whole number, not {text:?}"));
    let triples = parts.get(3).map(|text| whole("T", text)).transpose()?;
    Ok(LatticeText {
        rho: text::number(parts[0]).map_err(|error| error.to_string())?,
        slant: whole("R", parts[1])?,
        scales: whole("W", parts[2])?,
        triples,
    })
}

fn parse_gap(text: &str) -> Result<Exact, String> {
    let gap = text::number(text).map_err(|error| error.to_string())?;
    Some(gap).filter(|gap| *gap > Exact::ratio(0, 1)).ok_or("the gap must be above 0".into())
}
