//! The subcommands, one module each.

mod allocate;
mod audit;
mod certify;
mod check;
mod completions;
mod export;
mod plot;
mod prove;
mod ratio;
mod table;

use std::path::Path;

use truthbound_check::{Certificate, Limit, Limits, check_file};

use crate::failure::{Failure, Outcome};
use crate::output::Console;

#[derive(clap::Subcommand)]
pub enum Command {
    Audit(audit::Args),
    Prove(prove::Args),
    Check(check::Args),
    Table(table::Args),
    Certify(certify::Args),
    Allocate(allocate::Args),
    Ratio(ratio::Args),
    Plot(plot::Args),
    Export(export::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, console: Console) -> Outcome {
        match self {
            Self::Audit(args) => args.run(console),
            Self::Prove(args) => args.run(console),
            Self::Check(args) => args.run(console),
            Self::Table(args) => args.run(console),
            Self::Certify(args) => args.run(console),
            Self::Allocate(args) => args.run(console),
            Self::Ratio(args) => args.run(console),
            Self::Plot(args) => args.run(console),
            Self::Export(args) => args.run(console),
            Self::Completions(args) => args.run(console),
        }
    }
}

/// The option of every command that checks certificates.
#[derive(clap::Args, Clone, Copy)]
pub struct WorkLimit {
    /// Raise or lower the checker's work limit
    #[arg(long, value_name = "STEPS", default_value_t = Limit::Work.most())]
    max_work: u64,
}

impl WorkLimit {
    pub fn limits(self) -> Limits {
        Limits::with_max_work(self.max_work)
    }

    /// The certificate in a file, once the checker has accepted it.
    pub fn load(self, path: &Path) -> Result<Certificate, Failure> {
        check_file(path, self.limits()).map_err(|error| Failure::unproved(path, &error))
    }
}
