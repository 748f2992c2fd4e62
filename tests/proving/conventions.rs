//! What people expect of any command-line program.

use std::process::Stdio;

use crate::support::scratch::{LOWER_BOUND, Scratch};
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
fn the_help_says_which_mechanisms_each_ratio_is_about() {
    let help = Vec::from_iter(Scratch::new().run("--help").succeeds().stdout.split_whitespace()).join(" ");
    assert!(help.contains("U_n, the best approximation ratio of all universally truthful mechanisms"));
    assert!(help.contains("R_n, the best approximation ratio of randomized monotone, task-independent, scale-free"));
}

#[test]
fn no_command_makes_a_file_or_folder_named_dash() {
    let scratch = Scratch::new();
    scratch.run("certify examples/lu-yu.toml --out -").succeeds();
    scratch.run("certify examples/lu-yu.toml --out - --json").fails(2, "both write to standard output");
    scratch.run("prove --tasks 2 --out -").fails(2, "a folder cannot go to standard output");
    scratch.run("audit --out -").fails(2, "a folder cannot go to standard output");
    assert_eq!(scratch.list("."), ["examples"]);
}

#[cfg(unix)]
#[test]
fn an_overwritten_file_keeps_its_mode() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::new();
    let mode_of = |name: &str| scratch.path().join(name).metadata().unwrap().permissions().mode() & 0o7777;
    scratch.write("lower.json", LOWER_BOUND);
    symlink("linked.lp", scratch.path().join("link.lp")).unwrap();
    for (name, mode, contents, arguments) in [
        ("m.json", 0o600, "old", "certify examples/lu-yu.toml --out m.json"),
        ("m.svg", 0o666, "old", "plot lower.json --out m.svg"),
        ("linked.lp", 0o750, "old", "export lower.json --format lp --out link.lp"),
        ("n2-lower.json", 0o440, LOWER_BOUND, "prove --tasks 2 --side lower --grid uniform:10 --out ."),
    ] {
        fs::set_permissions(scratch.write(name, contents).path().join(name), Permissions::from_mode(mode)).unwrap();
        scratch.run(arguments).succeeds();
        assert!(mode_of(name) == mode && scratch.read(name) != contents, "{arguments}: {:o}", mode_of(name));
    }
    // A new file is like any other that this user makes.
    scratch.run("plot lower.json --out new.svg").succeeds();
    assert_eq!(mode_of("new.svg"), mode_of("lower.json"));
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
        ("plot examples/lu-yu.json --out -", 0),
        ("check examples", 0),
        ("check examples bad.json", 1),
        ("audit --certificates examples", 1),
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let ended = command(scratch.path()).args(arguments.split(' ')).stdout(closed()).stderr(closed()).status();
        assert_eq!(ended.unwrap().code(), Some(status), "{arguments}");
    }
}
