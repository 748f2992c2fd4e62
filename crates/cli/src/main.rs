//! `truthbound`: the command line.

mod audit;
mod blame;
mod claims_file;
mod commands;
mod failure;
mod gap;
mod grid;
mod interrupt;
mod output;
mod plot;
mod progress;
mod published;
mod table;

use std::process::ExitCode;

use clap::Parser;

/// Proves and checks bounds on R_n, the best approximation ratio of randomized monotone,
/// task-independent, scale-free mechanisms that schedule n tasks on two selfish machines.
#[derive(Parser)]
#[command(name = "truthbound", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Print no progress, and for `check` only what is not proved
    #[arg(short, long, global = true)]
    quiet: bool,
}

const AFTER_HELP: &str = "\
Examples:
  truthbound audit
  truthbound prove --tasks 5 --out proofs
  truthbound check proofs

Exit status: 0 all proved, 1 a proof is wrong or a claim refuted, 2 bad usage or file, 3 past a limit, stalled or left open.";

fn main() -> ExitCode {
    let Cli { command, quiet } = Cli::parse();
    let console = output::Console { quiet };
    ExitCode::from(command.run(console).unwrap_or_else(|failure| {
        console.warn(format_args!("error: {failure}"));
        failure.status()
    }))
}
