//! `truthbound ratio`

use std::path::PathBuf;

use num_rational::BigRational;
use serde_json::json;
use truthbound_input::text::show::{exact, rounded_up};
use truthbound_mechanism::{Evaluation, MAX_EVALUATED_TASKS};

use super::{options::Common, times_file::TimesFile};
use crate::failure::{Exit, Failure};
use crate::{output::Console, output::require_one_stream};

/// A longer fraction says nothing to the eye, and is left to `--json`.
const LONGEST_FRACTION: usize = 60;
/// With so many tasks, a certificate with many components takes a while.
const SLOW_FROM: usize = 14;

#[derive(clap::Args)]
#[command(
    about = format!("The exact expected makespan, optimum and ratio on up to {MAX_EVALUATED_TASKS} tasks"),
    after_help = "\
Examples:
  truthbound ratio certificates/best/any-upper.json examples/times.csv
  printf '1,3/4\\n3/4,1\\n' | truthbound ratio examples/nisan-ronen.json - --json"
)]
pub struct Args {
    /// An upper-bound certificate, which is checked first; - is standard input
    certificate: PathBuf,
    #[command(flatten)]
    times: TimesFile,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        require_one_stream([&self.certificate, &self.times.path])?;
        // The times come first: in `certify | ratio` the certificate is there once they have ended.
        let tasks = self.times.read(console)?.tasks;
        let mechanism = self.common.work.load_mechanism(&self.certificate)?;
        if (SLOW_FROM..=MAX_EVALUATED_TASKS).contains(&tasks.len()) {
            console.progress(format_args!("summing over {} allocations", 1 << tasks.len()));
        }
        let evaluation = mechanism.evaluate(&tasks).map_err(|error| Failure::in_file(&self.times.path, &error))?;
        let (Evaluation { expected_makespan, optimum, ratio, .. }, claim) = (evaluation, mechanism.claim());
        if self.common.json() {
            console.print_json(&json!({
                "claim": claim,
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
