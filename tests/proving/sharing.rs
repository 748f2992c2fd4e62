//! Runs that share a folder, wait for its lock, or are told to stop.

#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use crate::support::running::Running;
use crate::support::scratch::{Scratch, exact, number};
use crate::support::{Run, command};

/// Longer than the time within which two signals count as one.
const APART: Duration = Duration::from_millis(250);
const QUICK: &str = "prove --tasks 2 --side lower --grid uniform:10 --out o";
const ENDLESS: &str = "prove --tasks 4 --gap 1e-12 --out o";

fn locked(scratch: &Scratch, folder: &str) -> File {
    fs::create_dir_all(scratch.path().join(folder)).unwrap();
    let lock = File::open(scratch.path().join(folder)).unwrap();
    lock.lock().unwrap();
    lock
}

/// The run, with Ctrl-C ignored or not, whatever the tests have inherited.
fn start_with(scratch: &Scratch, signal_option: &str, arguments: &str) -> Running {
    let mut env = Command::new("env");
    env.args([signal_option, env!("CARGO_BIN_EXE_truthbound")]).current_dir(scratch.path());
    Running::start(env.args(shlex::split(arguments).unwrap()))
}

pub fn start(scratch: &Scratch, arguments: &str) -> Running {
    start_with(scratch, "--default-signal=INT", arguments)
}

#[test]
fn two_audits_that_meet_at_one_name_keep_both_mechanisms() {
    let scratch = Scratch::new();
    for (folder, example) in [("a", "lu-yu"), ("b", "nisan-ronen")] {
        fs::create_dir(scratch.path().join(folder)).unwrap();
        scratch.write(&format!("{folder}/m.toml"), scratch.read(&format!("examples/{example}.toml")));
    }
    // Both have found the name free by the time that they wait.
    let lock = locked(&scratch, "o/mechanisms");
    let mut runs = ["ratio(a/m.toml) <= 1.7", "ratio(b/m.toml) <= 1.76"]
        .map(|claim| start(&scratch, &format!("audit --claim '{claim}' --out o --json")));
    runs.iter_mut().for_each(|run| _ = run.says("waiting for"));
    drop(lock);
    for (run, folder) in runs.into_iter().zip(["a", "b"]) {
        let ground = run.end().succeeds().json()["claims"][0]["by"][0].clone();
        let proof = ground["path"].as_str().unwrap();
        assert_eq!(scratch.json(&format!("check {proof}"))["files"][0]["claim"]["bound"], ground["bound"]);
        assert_eq!(scratch.read(&proof.replace(".json", ".toml")), scratch.read(&format!("{folder}/m.toml")));
    }
    assert_eq!(scratch.list("o/mechanisms").len(), 6);
    scratch.run("audit o/claims.toml --certificates o").succeeds();
}

#[test]
fn every_writer_waits_for_the_lock_and_says_so() {
    for (arguments, file) in [
        (QUICK, "n2-lower.json"),
        ("audit --claim 'R_2 > 1' --out o", "claims.toml"),
        ("certify examples/lu-yu.toml --out o/m.json", "m.json"),
        ("plot examples/lu-yu.json --out o/m.svg", "m.svg"),
        ("export examples/lu-yu.json --format toml --out o/m.toml", "m.toml"),
    ] {
        let scratch = Scratch::new();
        let (lock, mut run) = (locked(&scratch, "o"), start(&scratch, arguments));
        run.says("waiting for another program to unlock \"o\"");
        assert!(!scratch.list("o").contains(&file.into()), "{arguments}");
        drop(lock);
        run.end().succeeds();
        let files = scratch.list("o");
        assert!(files.contains(&file.into()) && !files.concat().contains("spare"), "{arguments}: {files:?}");
    }
}

#[test]
fn the_time_limit_or_a_signal_ends_the_wait_and_the_proof_is_kept() {
    for by_signal in [false, true] {
        let scratch = Scratch::new();
        let lock = locked(&scratch, "o");
        let mut run = start(&scratch, &format!("{QUICK} --json --time-limit {}", if by_signal { 600 } else { 3 }));
        if by_signal {
            run.says("waiting for").signal("TERM");
        }
        let run = run.end();
        assert!(run.stderr.contains("stopped waiting") && run.json()["lower"]["path"] == "o/n2-lower-spare-1.json");
        assert_eq!(scratch.list("o"), ["n2-lower-spare-1.json"]);
        drop(lock);
        let later = scratch.json("prove --tasks 2 --side lower --grid uniform:1 --out o");
        assert_eq!(later["lower"]["bound"], run.json()["lower"]["bound"]);
    }
}

#[test]
fn an_audit_that_stops_waiting_still_reports_and_can_be_repeated() {
    let scratch = Scratch::new();
    let _locks = ["o", "o/mechanisms"].map(|folder| locked(&scratch, folder));
    let claims = "--claim 'R_2 > 1' --claim 'ratio(examples/lu-yu.toml) < 1.7'";
    let mut run = start(&scratch, &format!("audit {claims} --out o"));
    run.says("waiting for").signal("TERM");
    let report = run.end().succeeds().stdout;
    let repeat = report.split("To repeat this without solving: truthbound ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(repeat, "audit o/claims-spare-1.toml --certificates o");
    scratch.run(repeat).succeeds();
}

#[test]
fn without_locks_a_run_warns_once_and_keeps_the_stronger_bound() {
    let scratch = Scratch::new();
    scratch.write("no_locks.c", "#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }\n");
    let build = ["-shared", "-fPIC", "-o", "no_locks.so", "no_locks.c"];
    Run::of(Command::new("cc").args(build).current_dir(scratch.path())).succeeds();
    let prove = |k: u32| {
        let mut prove = command(scratch.path());
        prove.args(format!("prove --tasks 2 --grid uniform:{k} --out o --json").split(' '));
        Run::of(prove.env("LD_PRELOAD", scratch.path().join("no_locks.so"))).succeeds()
    };
    assert_eq!(prove(16).stderr.matches("warning: cannot lock \"o\"").count(), 1);
    assert!(exact(&prove(2).json()["upper"]["bound"]) < number("1.5066"));
}

#[test]
fn sigterm_never_quits_at_once_and_a_second_ctrl_c_does() {
    let scratch = Scratch::new();
    let mut run = start(&scratch, ENDLESS);
    run.says("proved R_4 >=").signal("TERM").says("stopping");
    for signal in ["TERM", "TERM", "INT"] {
        sleep(APART);
        run.signal(signal);
    }
    run.end().fails(3, "interrupted");
    scratch.run("check o").succeeds();

    // Opening a pipe that no one writes waits for ever, so only the second Ctrl-C can end this run.
    Run::of(Command::new("mkfifo").arg("m.toml").current_dir(scratch.path())).succeeds();
    let mut run = start(&scratch, "audit --claim 'ratio(m.toml) < 2'");
    let _writer = File::create(scratch.path().join("m.toml")).unwrap();
    for signal in ["TERM", "TERM", "TERM", "INT"] {
        run.signal(signal);
        sleep(APART);
    }
    run.says("press Ctrl-C again");
    sleep(APART);
    run.signal("INT");
    assert_eq!(run.end().status, 130);
}

#[test]
fn an_ignored_ctrl_c_stays_ignored() {
    let scratch = Scratch::new();
    let mut run = start_with(&scratch, "--ignore-signal=INT", ENDLESS);
    run.says("proved").signal("INT").says("proved").says("proved").signal("TERM");
    assert!(!run.end().fails(3, "interrupted").stderr.contains("Ctrl-C"));
}

#[test]
fn ctrl_c_ends_an_audit_with_a_report() {
    let scratch = Scratch::new();
    let mut run = start(&scratch, "audit --claim 'R_4 <= 1.51982482' --time-limit 600");
    run.says("proved").signal("INT");
    run.end().fails(3, "The search was interrupted.");
}

/// The method would take minutes, and the run is ended as soon as the other claim has had a turn.
#[test]
fn a_slow_method_leaves_time_for_the_verdicts() {
    let scratch = Scratch::new();
    scratch.write("c.toml", "claim = [{ statement = 'R_2 < 1.6', method = 'cutting planes, k=900' }, 'R_3 > 1.505']");
    let mut run = start(&scratch, "audit c.toml --time-limit 30 --json");
    run.says("proved R_3 >=").signal("TERM");
    assert_eq!(run.end().json()["claims"][0]["method"]["stopped"], "interrupted");
}

#[test]
fn the_papers_audit_stops_as_the_others_do() {
    for signal in ["INT", "TERM"] {
        let scratch = Scratch::new();
        let mut run = start(&scratch, "audit --out o --json");
        run.says("proved").signal(signal);
        let run = run.end();
        assert!(run.stdout.contains("\"stopped\": \"interrupted\""), "{run:#?}");
        assert_eq!(run.status, if run.json()["holds"] == true { 0 } else { 3 });
    }
    Scratch::new().run("audit --time-limit 0").fails(3, "cutting planes, k=100 stopped at the time limit");
}
