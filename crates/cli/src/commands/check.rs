//! `truthbound check`

use std::path::PathBuf;

use truthbound_check::{check_paths, report};

use super::WorkLimit;
use crate::{failure::Outcome, output::Console};

/// Check certificates in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  truthbound check certificates\n  truthbound check --json lower.json upper.json")]
pub struct Args {
    /// Certificates, or folders: every *.json file below a folder is checked
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the verdicts as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    work: WorkLimit,
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        Ok(report::print(&check_paths(&self.paths, self.work.limits()), self.json, console.quiet))
    }
}
