//! `truthbound ratio`

use num_rational::BigRational;
use serde_json::json;
use truthbound_display::optimum_text;
use truthbound_input::text::show::{exact, rounded_up};
use truthbound_mechanism::{Estimate, Evaluation, MAX_EVALUATED_TASKS, Mechanism, Task};

use super::options::Common;
use super::running::{Running, class_of, optimum_json};
use crate::failure::{Exit, Failure};
use crate::output::Console;

/// A longer fraction says nothing to the eye, and is left to `--json`.
const LONGEST_FRACTION: usize = 60;
/// With so many tasks, a certificate with many components takes a while.
const SLOW_FROM: usize = 14;

#[derive(clap::Args)]
#[command(
    about = format!("The exact expected makespan, optimum and ratio on up to {MAX_EVALUATED_TASKS} tasks, and an estimate on more"),
    after_help = "\
Examples:
  truthbound ratio certificates/best/any-upper.json examples/times.csv
  printf '1,3/4\\n3/4,1\\n' | truthbound ratio examples/nisan-ronen.json - --json"
)]
pub struct Args {
    #[command(flatten)]
    running: Running,
    /// For an estimate: the seed of its sample
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// For an estimate: the number of draws [default: as many as take seconds, from 20 to 1000]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let (times, mechanism) = self.running.load(self.common.work, console)?;
        match times.tasks.len() <= MAX_EVALUATED_TASKS {
            true => self.evaluate(&mechanism, &times.tasks, console),
            false => self.estimate(&mechanism, &times.tasks, console),
        }
    }

    fn estimate(&self, mechanism: &Mechanism, tasks: &[Task], console: Console) -> Exit {
        let estimate = mechanism.estimate(tasks, self.samples, self.seed, &|| false);
        let estimate = estimate.map_err(|error| Failure::in_file(&self.running.times.path, &error))?;
        let (Estimate { mean_makespan, standard_error, samples, optimum, .. }, [low, high]) =
            (&estimate, estimate.ratio());
        let guarantee = mechanism.guarantee(optimum);
        if self.common.json() {
            console.print_json(&json!({
                "claim": mechanism.claim(),
                "class": class_of(mechanism),
                "tasks": tasks.len(),
                "guarantee": exact(&guarantee),
                "optimum_enclosure": optimum_json(optimum),
                "estimate": {
                    "mean_makespan": mean_makespan,
                    "standard_error": standard_error,
                    "mean_over_optimum": [low, high],
                    "samples": samples,
                    "seed": self.seed.to_string(),
                },
            }))?;
        } else {
            // The standard error's first two digits are the last that mean anything.
            let places = (1.0 - standard_error.max(mean_makespan * 1e-12).log10().floor()).max(0.0) as usize;
            console.stream(|out| {
                writeln!(out, "tasks               {}", tasks.len())?;
                writeln!(out, "estimated makespan  {mean_makespan:.places$}, with a standard error of {standard_error:.places$}")?;
                writeln!(out, "optimum             {}", optimum_text(optimum))?;
                writeln!(out, "estimated ratio     {:.4}, with a standard error of {:.4}", low, low * standard_error / mean_makespan)?;
                writeln!(out, "certified bound     {}", rounded_up(&guarantee))?;
                writeln!(out, "Past {MAX_EVALUATED_TASKS} tasks this is an estimate: the mean of {samples} draws, from the seed {}.", self.seed)
            })?;
        }
        Ok(0)
    }

    fn evaluate(&self, mechanism: &Mechanism, tasks: &[Task], console: Console) -> Exit {
        if tasks.len() >= SLOW_FROM {
            console.progress(format_args!("summing over {} allocations", 1 << tasks.len()));
        }
        let evaluation =
            mechanism.evaluate(tasks).map_err(|error| Failure::in_file(&self.running.times.path, &error))?;
        let (Evaluation { expected_makespan, optimum, ratio, .. }, claim) = (evaluation, mechanism.claim());
        if self.common.json() {
            console.print_json(&json!({
                "claim": claim,
                "class": class_of(mechanism),
                "tasks": tasks.len(),
                "expected_makespan": exact(&expected_makespan),
                "optimum": exact(&optimum),
                "ratio": exact(&ratio),
            }))?;
        } else {
            console.stream(|out| {
                writeln!(out, "tasks              {}", tasks.len())?;
                writeln!(out, "expected makespan  {}", described(&expected_makespan))?;
                writeln!(out, "optimum            {}", described(&optimum))?;
                writeln!(out, "ratio              {}", described(&ratio))?;
                writeln!(out, "certified bound    {}", described(&claim.bound))
            })?;
        }
        Ok(0)
    }
}

fn described(value: &BigRational) -> String {
    match (rounded_up(value), exact(value)) {
        (decimal, exact) if decimal == exact => decimal,
        (decimal, exact) if exact.len() <= LONGEST_FRACTION => format!("{decimal} (rounded up from {exact})"),
        (decimal, _) => format!("{decimal} (rounded up; --json gives it exactly)"),
    }
}
