//! `truthbound allocate`

mod report;

use rand::{TryRngCore, rngs::OsRng};
use truthbound_display::Run;

use super::{options::Common, running::Running};
use crate::failure::{Exit, Failure};
use crate::output::Console;
use report::Report;

/// Run a certificate's mechanism: a schedule and truthful payments
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound allocate certificates/best/any-upper.json examples/times.csv
  truthbound allocate examples/lu-yu.json examples/times.csv --seed 7 --json
  truthbound allocate certificates/best/n2-upper.json examples/times.csv --class in-expectation
  printf '3,4\\n2,1.5\\n' | truthbound allocate certificates/best/n2-upper.json -")]
pub struct Args {
    #[command(flatten)]
    running: Running,
    /// Repeat a draw: a whole number below 2^64 [default: from the operating system]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let (times, mechanism) = self.running.load(self.common.work, console)?;
        let no_seed = |error| Failure::usage(format!("the operating system gave no seed ({error}); pass --seed"));
        let seed = self.seed.map_or_else(|| OsRng.try_next_u64().map_err(no_seed), Ok)?;
        let schedule = mechanism
            .allocate(&times.tasks, seed)
            .map_err(|error| Failure::in_file(&self.running.times.path, &error))?;
        let report = Report(Run { mechanism: &mechanism, seed, times: &times, schedule: &schedule });
        console.stream(|out| if self.common.json() { report.write_json(out) } else { report.write_text(out) })?;
        Ok(0)
    }
}
