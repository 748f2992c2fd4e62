//! The subcommands, one module each, and the options that they share.

mod allocate;
mod audit;
mod certify;
mod check;
mod completions;
mod explain;
mod export;
mod options;
mod plot;
#[cfg(feature = "search")]
mod prove;
#[cfg(not(feature = "search"))]
#[path = "prove_missing.rs"]
mod prove;
mod ratio;
mod running;
mod table;
mod times_file;

use crate::{failure::Exit, output::Console};

#[derive(clap::Subcommand)]
pub enum Command {
    Audit(audit::Args),
    Prove(prove::Args),
    Check(check::Args),
    Explain(explain::Args),
    Table(table::Args),
    Certify(certify::Args),
    Allocate(allocate::Args),
    Ratio(ratio::Args),
    Plot(plot::Args),
    Export(export::Args),
    Completions(completions::Args),
}

impl Command {
    /// `whole` describes the whole command line, for completions.
    pub fn run(self, console: Console, whole: fn() -> clap::Command) -> Exit {
        match self {
            Self::Audit(args) => args.run(console),
            Self::Prove(args) => args.run(console),
            Self::Check(args) => args.run(console),
            Self::Explain(args) => args.run(console),
            Self::Table(args) => args.run(console),
            Self::Certify(args) => args.run(console),
            Self::Allocate(args) => args.run(console),
            Self::Ratio(args) => args.run(console),
            Self::Plot(args) => args.run(console),
            Self::Export(args) => args.run(console),
            Self::Completions(args) => args.run(console, whole()),
        }
    }
}
