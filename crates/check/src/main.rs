//! `truthbound-check`: the checker alone, for those who want to build and trust nothing else.

#![forbid(unsafe_code, clippy::float_arithmetic, clippy::disallowed_types, clippy::disallowed_methods)]

use std::io::{Write, stderr, stdout};
use std::{env, ffi::OsString, path::PathBuf, process::ExitCode};

use truthbound_check::{Limits, check_arguments, report};

const VERSION: &str = concat!("truthbound-check ", env!("CARGO_PKG_VERSION"));
const HELP: &str = "\
Checks truthbound certificates in exact arithmetic.

Usage: truthbound-check [OPTIONS] PATH...

A PATH is a certificate, or a folder: every *.json file below it is checked.
The PATH - is standard input.

Options:
      --json              Print the verdicts as JSON
      --max-work STEPS    Raise or lower the work limit [default: 100000000000]
  -q, --quiet             Print only what is not proved
  -h, --help              Print this help
  -V, --version           Print the version

Exit status: 0 all proved, 1 a proof is wrong, 2 bad usage or file, 3 past a limit.

Example:
  truthbound-check certificates/";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    ExitCode::from(run(&arguments).unwrap_or_else(|mistake| {
        drop(writeln!(stderr(), "error: {mistake}; try --help"));
        2
    }))
}

fn run(arguments: &[OsString]) -> Result<u8, String> {
    // A reader that closes the pipe early is no failure.
    let say = |text: &str| writeln!(stdout(), "{text}").or(Ok(())).map(|()| 0);
    // Only when alone: a file named --help among the paths must not turn a failure into exit 0.
    match arguments {
        [only] if only == "-h" || only == "--help" => return say(HELP),
        [only] if only == "-V" || only == "--version" => return say(VERSION),
        _ => (),
    }
    let (mut paths, mut limits) = (Vec::<PathBuf>::new(), Limits::default());
    let (mut as_json, mut quiet, mut rest) = (false, false, arguments.iter());
    while let Some(argument) = rest.next() {
        match &*argument.to_string_lossy() {
            "--" => paths.extend(rest.by_ref().map(PathBuf::from)),
            "--json" => as_json = true,
            "-q" | "--quiet" => quiet = true,
            flag if flag == "--max-work" || flag.starts_with("--max-work=") => {
                let steps = flag.strip_prefix("--max-work=").or_else(|| rest.next()?.to_str()).unwrap_or_default();
                limits.max_work = steps.parse().or(Err("--max-work takes a whole number of steps"))?;
            }
            flag if flag.starts_with('-') && flag != "-" => return Err(format!("unexpected option {flag:?}")),
            _ => paths.push(argument.into()),
        }
    }
    if paths.is_empty() {
        return Err("no certificate to check".into());
    }
    Ok(report::print(&check_arguments(&paths, limits.with_notices(!quiet)), as_json, quiet))
}
