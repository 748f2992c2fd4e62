//! The command `truthbound`: its arguments, its printing and its exit statuses.
//!
//! The work is done by libraries, such as `truthbound-prove` and `truthbound-audit`.

mod commands;
mod failure;
mod interrupt;
mod output;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

/// Proves and checks bounds on the makespan of truthful scheduling of n tasks on two selfish machines.
/// It bounds U_n, the best approximation ratio of all universally truthful mechanisms, and R_n, the best
/// approximation ratio of randomized monotone, task-independent, scale-free ones. E_n is the same for
/// truthfulness in expectation, and I_n for independent thresholds.
#[derive(Parser)]
#[command(name = "truthbound", bin_name = "truthbound", version, after_help = AFTER_HELP)]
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
  truthbound prove --tasks any --class truthful --out proofs
  truthbound check proofs

Exit status:
  0  all is proved
  1  a proof is wrong, a claim is refuted, or `audit` without claims lacks a proof of a figure
  2  bad usage or file
  3  past a limit, stalled, cut short, or a claim is left open";

/// Runs the command with these arguments, of which the first is its name, and returns its exit status.
///
/// It takes over the process's signals, and exits by itself after `--help` or bad usage.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let Cli { command, quiet } = Cli::parse_from(arguments);
    let console = output::Console { quiet };
    command.run(console, Cli::command).unwrap_or_else(|failure| {
        console.warn(&failure);
        failure.status()
    })
}
