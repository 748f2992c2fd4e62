//! The subcommands, one module each, and the options that they share.

mod allocate;
mod audit;
mod certify;
mod check;
mod completions;
mod export;
mod options;
mod plot;
mod prove;
mod ratio;
mod table;
mod times_file;

use crate::{failure::Exit, output::Console};
use options::{Common, Json, WorkLimit};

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
    pub fn run(self, console: Console) -> Exit {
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
