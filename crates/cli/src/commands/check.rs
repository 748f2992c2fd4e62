//! `truthbound check`

use std::path::PathBuf;

use truthbound_check::report;
use truthbound_store::{verdicts_at, warn_of_unchecked};

use super::options::Common;
use crate::{failure::Exit, output::Console};

/// Check certificates in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  truthbound check certificates\n  truthbound check --json lower.json upper.json")]
pub struct Args {
    /// Certificates, or folders: every *.json file below a folder is checked, and - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        warn_of_unchecked(&self.paths, &console);
        Ok(report::print(&verdicts_at(&self.paths, self.common.limits()), self.common.json(), console.quiet))
    }
}
