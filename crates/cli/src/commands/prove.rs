//! `truthbound prove`

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};
use truthbound_check::{Checked, Exact, Proof, Side, Tasks};
use truthbound_input::{Classified, text};
use truthbound_prove::{Coverage, Family, Found, Grid, Request, Solver, Window};
use truthbound_store::{Ratio, gap_text, side_name};

use super::options::{Common, folder, one_of, parse_seconds, path};
use crate::failure::{Exit, Failure, PAST_LIMIT};
use crate::{interrupt, output::Console};

/// Prove a lower and an upper bound, and write their checked certificates
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound prove --tasks any --class truthful --out proofs
  truthbound prove --tasks any --class independent-thresholds --out proofs
  truthbound prove --tasks 5 --out proofs
  truthbound prove --tasks any --gap 2e-4 --time-limit 600 --out proofs
  truthbound prove --tasks any --side upper --components 8 --out proofs
  truthbound prove --tasks 3 --family step --grid uniform:50 --out paper
  truthbound prove --tasks 3 --side lower --grid uniform:10 --solver direct --out paper

A run goes on from the certificates in DIR, and never replaces a stronger one with a weaker one.
At the time limit, or on Ctrl-C or SIGTERM, it checks and writes the best that it has.")]
pub struct Args {
    /// The number of tasks, from 2 up, or "any"
    #[arg(long, value_name = "N|any", value_parser = parse_tasks, allow_negative_numbers = true)]
    tasks: Tasks,
    /// The folder for the certificates
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: PathBuf,
    /// The mechanisms that the lower bound covers [default: scale-free]
    #[arg(long, value_parser = one_of(Coverage::NAMED))]
    class: Option<Coverage>,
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
    #[arg(long, value_name = "uniform:K|FILE", value_parser = path())]
    grid: Option<PathBuf>,
    /// Use --grid for the upper bound only, and its binding points for the lower one
    #[arg(long, requires = "grid")]
    binding_grid: bool,
    /// How to find the lower bound on --grid
    #[arg(long, default_value = "generation")]
    solver: SolverName,
    /// Bound U from below on this lattice: times that are powers of RHO, at most R apart, on W scales.
    /// T adds instances of three tasks, whose times are at most T apart
    #[arg(long, value_name = "RHO,R,W[,T]", allow_hyphen_values = true)]
    lattice: Option<String>,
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
enum SolverName {
    /// Generate the rows and columns that matter
    Generation,
    /// Solve Kuryatnikova and Vera's LP in full
    Direct,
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

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let request = self.request()?;
        interrupt::catch(console);
        let found = request.run(&console)?;
        if self.common.json() {
            console.print_json(&report(&request, &found))?;
        } else {
            found.lower.iter().chain(&found.upper).try_for_each(|bound| console.print(line(&request, bound)))?;
            found.gap.iter().try_for_each(|gap| console.print(format_args!("gap {}", gap_text(gap))))?;
        }
        match found.remark {
            Some(remark) if !found.is_complete => {
                Err(Failure::new(PAST_LIMIT, format!("{remark}; the best checked certificates are in {:?}", self.out)))
            }
            remark => {
                remark.inspect(|remark| console.warn(remark));
                Ok(0)
            }
        }
    }

    fn request(&self) -> Result<Request, Failure> {
        let mut request = Request::new(self.tasks);
        request.class = self.class;
        request.side = self.side.map(|side| match side {
            SideName::Lower => Side::Lower,
            SideName::Upper => Side::Upper,
        });
        request.family = self.family.map(|family| match family {
            FamilyName::Step => Family::Step,
            FamilyName::Rational => Family::Rational,
            FamilyName::Mixture => Family::Mixture,
        });
        request.solver = match self.solver {
            SolverName::Generation => Solver::Generation,
            SolverName::Direct => Solver::Direct,
        };
        request.grid = self.grid.as_deref().map(Grid::read).transpose()?;
        let lattice = self.lattice.as_deref().map(str::parse::<Window>).transpose();
        request.lattice =
            lattice.map_err(|error| Failure::new(error.kind().exit_status(), format!("in --lattice, {error}")))?;
        (request.components, request.binding_grid, request.gap) =
            (self.components, self.binding_grid, self.gap.clone());
        (request.time_limit, request.out, request.limits) =
            (self.time_limit, Some(self.out.clone()), self.common.limits());
        Ok(request)
    }
}

fn line(request: &Request, bound: &Checked) -> String {
    let (ratio, own, side) = (request.ratio(), Ratio::of(bound), bound.claim.side);
    let statement = ratio.bounded(side, &bound.claim.bound);
    let is_carried = own != ratio && (side == Side::Lower || !own.carries_by_definition(ratio, side));
    let origin =
        if is_carried && Ratio::strongest_of(bound) != ratio { format!(", carried from {own}") } else { String::new() };
    format!("{statement}  {:?}  {}{origin}", bound.path().unwrap_or("-".as_ref()), request.scope(side))
}

fn report(request: &Request, found: &Found) -> Value {
    let stopped = found.status.stopped();
    let mut report =
        json!({"tasks": request.tasks, "lower": null, "upper": null, "gap": found.gap, "stopped": stopped});
    let named =
        Coverage::NAMED.iter().find(|(_, class, _)| *class == request.coverage() && *class != Coverage::ScaleFree);
    if let Some((name, ..)) = named {
        report["class"] = json!(name);
    }
    for bound in found.lower.iter().chain(&found.upper) {
        let (side, path) = (bound.claim.side, bound.path().map(Path::to_string_lossy));
        report[side_name(side)] = json!({"bound": bound.claim.bound, "kind": bound.proof.kind(), "path": path,
                                         "scope": request.scope(side), "proved_as": Ratio::of(bound).to_string()});
        if let (Proof::Mixture(mixture), Some(_)) = (&bound.proof, request.components) {
            report["upper"]["components"] = json!(mixture.components.len());
        }
    }
    report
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

fn parse_gap(text: &str) -> Result<Exact, String> {
    let gap = text::number(text).map_err(|error| error.to_string())?;
    Some(gap).filter(|gap| *gap > Exact::ratio(0, 1)).ok_or("the gap must be above 0".into())
}
