//! What people expect of any command-line program.

use std::process::Stdio;

use crate::support::scratch::Scratch;
use crate::support::{Run, command};

const COMMANDS: [&str; 10] =
    ["audit", "prove", "check", "table", "certify", "allocate", "ratio", "plot", "export", "completions"];

#[test]
fn every_command_has_an_example_and_completes() {
    let scratch = Scratch::new();
    let completions =
        ["bash", "zsh", "fish"].map(|shell| scratch.run(&format!("completions {shell}")).succeeds().stdout);
    for name in COMMANDS {
        let help = scratch.run(&format!("{name} --help")).succeeds().stdout;
        assert!(help.split_once("Example").unwrap().1.contains(&format!("truthbound {name}")), "{help}");
        assert!(completions.iter().all(|script| script.contains(name)));
    }
    assert_eq!(scratch.run("--version").succeeds().stdout, format!("truthbound {}\n", env!("CARGO_PKG_VERSION")));
    scratch.run("").fails(2, "Usage");
}

#[test]
fn quiet_drops_the_progress_and_keeps_the_result() {
    let scratch = Scratch::new();
    let loud = scratch.run("prove --tasks 2 --grid uniform:5 --out loud").succeeds();
    let quiet = scratch.run("prove --tasks 2 --grid uniform:5 --out quiet --quiet").succeeds();
    assert!(loud.stderr.contains("proved R_2 <= 1.5174") && quiet.stderr.is_empty());
    assert_eq!(loud.stdout.replace("loud", "quiet"), quiet.stdout);
}

#[test]
fn no_color_wins_even_where_colour_is_forced() {
    let scratch = Scratch::new();
    let help = |no_color: &str| {
        let run = Run::of(command(scratch.path()).arg("--help").env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color));
        run.stdout.contains('\x1b')
    };
    assert!(help("") && !help("1"));
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let scratch = Scratch::new();
    scratch.write("bad.json", scratch.read("examples/nisan-ronen.json").replace("1.75", "1.7"));
    for (arguments, status) in [
        ("prove --tasks 2 --grid uniform:5 --out proofs", 0),
        ("table examples", 0),
        ("completions bash", 0),
        ("check examples", 0),
        ("check examples bad.json", 1),
        ("audit --certificates examples", 1),
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let ended = command(scratch.path()).args(arguments.split(' ')).stdout(closed()).stderr(closed()).status();
        assert_eq!(ended.unwrap().code(), Some(status), "{arguments}");
    }
}
