//! The stand-alone program: paths, verdict lines and exit statuses (SPEC.md, section 14).

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;
use truthbound_check::report;

use crate::support::*;

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_truthbound-check"));
    command.current_dir(folder).args(arguments);
    command
}

/// The exit status, standard output and standard error.
fn run(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = command(folder, arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// A folder with a file for each verdict.
fn mixed_folder() -> TempDir {
    let (folder, good) = (TempDir::new().unwrap(), fixture_text("step-cdf-2"));
    for (name, text) in [
        ("wrong.json", edit(&good, &[("/claim/bound", "\"1.7\"")])),
        ("cut.json", good[..60].into()),
        ("large.json", edit(&good, &[("/claim/tasks", "1001")])),
        ("good.json", good),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::create_dir(folder.path().join("empty")).unwrap();
    folder
}

#[test]
fn verdicts_on_the_accept_fixtures() {
    let (status, stdout, stderr) = run(&repository("tests/fixtures"), &["accept"]);
    assert_eq!((status, &*stderr), (0, ""));
    insta::assert_snapshot!(stdout);
}

#[test]
fn every_verdict_as_text_and_as_json() {
    let folder = mixed_folder();
    let paths = ["good.json", "wrong.json", "cut.json", "large.json", "empty"];
    let (status, stdout, stderr) = run(folder.path(), &paths);
    insta::assert_snapshot!("text", format!("exit {status}\n-- stdout\n{stdout}-- stderr\n{stderr}"));
    let (status, stdout, stderr) = run(folder.path(), &[&["--json"], &paths[..]].concat());
    assert_eq!((status, &*stderr), (1, ""));
    insta::assert_snapshot!("json", stdout);
}

#[test]
fn a_verdict_in_json_has_the_class_of_its_claim() {
    let (_, stdout, _) = run(&repository("tests/fixtures"), &["--json", "format-2"]);
    let files = &serde_json::from_str::<Value>(&stdout).unwrap()["files"];
    assert_eq!(files[0]["claim"]["class"], "task-independent");
    assert_eq!(files[0]["scope"], "for monotone, task-independent mechanisms");
    assert_eq!(files[2]["claim"].get("class"), None);
    assert_eq!(files[2]["scope"], "for monotone, task-independent, scale-free mechanisms");
}

#[test]
fn one_bad_path_among_good_ones_decides_the_status() {
    let folder = mixed_folder();
    for (bad, status, line) in [
        (&["wrong.json"][..], 1, "rejected \"wrong.json\": PhiAtMostBound"),
        (&["cut.json"], 2, "malformed \"cut.json\": not valid JSON: EOF"),
        (&["missing.json"], 2, "unreadable \"missing.json\": cannot read"),
        (&["empty"], 2, "unreadable \"empty\": no certificate"),
        (&["large.json"], 3, "past-limit \"large.json\": past the limit of 1000 tasks"),
        (&["large.json", "cut.json"], 2, "past-limit"),
        (&["."], 1, "rejected \"./wrong.json\""),
    ] {
        let (found, stdout, stderr) = run(folder.path(), &[&["--quiet", "good.json"], bad, &["good.json"]].concat());
        let shown = stdout + &stderr;
        assert!(found == status && shown.starts_with(line) && !shown.contains("good"), "{found}: {shown}");
    }
    assert_eq!(report::exit_status(&[]), 2);
}

#[test]
fn bad_usage_is_status_2() {
    let folder = mixed_folder();
    for (arguments, reason) in [
        (&[][..], "no certificate to check"),
        (&["--json"], "no certificate to check"),
        (&["--fast", "good.json"], "unexpected option \"--fast\""),
        (&["wrong.json", "--help"], "unexpected option \"--help\""),
        (&["good.json", "--max-work"], "--max-work takes a whole number"),
        (&["good.json", "--max-work=1e12"], "--max-work takes a whole number"),
    ] {
        let (status, stdout, stderr) = run(folder.path(), arguments);
        assert!(status == 2 && stdout.is_empty() && stderr.contains(reason), "{arguments:?}: {stderr}");
    }
}

#[test]
fn options_do_what_the_help_says() {
    let folder = mixed_folder();
    fs::copy(folder.path().join("good.json"), folder.path().join("--json")).unwrap();
    let default_work = format!("[default: {}]", truthbound_check::Limit::Work.most());
    for (arguments, status, text) in [
        (&["--help"][..], 0, &*default_work),
        (&["-h"], 0, "Usage: truthbound-check"),
        (&["--version"], 0, env!("CARGO_PKG_VERSION")),
        (&["-V"], 0, env!("CARGO_PKG_VERSION")),
        (&["good.json"], 0, "proved \"good.json\""),
        (&["--json", "good.json"], 0, "\"proved\": true"),
        (&["--", "--json"], 0, "proved \"--json\""),
        (&["--max-work", "10", "good.json"], 3, "past the limit of 10 steps"),
        (&["--max-work=11", "good.json"], 3, "past the limit of 11 steps"),
    ] {
        let (found, stdout, stderr) = run(folder.path(), arguments);
        assert!(found == status && (stdout + &stderr).contains(text), "{arguments:?}");
    }
}

#[test]
fn a_companion_from_macos_is_known_by_its_name_and_its_bytes() {
    let (companion, wrong) =
        (b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X", edit(&fixture_text("step-cdf-2"), &[("/claim/bound", "\"1\"")]));
    for (name, bytes, status) in [
        ("._good.json", &companion[..], 0),
        ("._good.json", wrong.as_bytes(), 1),
        ("._good.json", &companion[..3], 2),
        ("other.json", companion, 2),
    ] {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
        assert_ne!(run(folder.path(), &["."]).0, 0, "alone it proves nothing");
        fs::write(folder.path().join("good.json"), fixture_text("step-cdf-2")).unwrap();
        assert_eq!(run(folder.path(), &["."]).0, status, "{name}");
    }
}

#[test]
fn a_dash_is_standard_input() {
    let folder = mixed_folder();
    fs::copy(folder.path().join("good.json"), folder.path().join("-")).unwrap();
    for (arguments, input, status, text) in [
        (&["-"][..], "good.json", 0, "proved \"-\": R_2 <= 1.75"),
        (&["good.json", "-"], "wrong.json", 1, "rejected \"-\""),
        (&["./-"], "wrong.json", 0, "proved \"./-\""),
        (&["-", "-"], "good.json", 2, "standard input can be read only once"),
    ] {
        let input = fs::File::open(folder.path().join(input)).unwrap();
        let output = command(folder.path(), arguments).stdin(input).output().unwrap();
        let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(status) && shown.contains(text), "{arguments:?}: {shown}");
    }
}

/// With six distinct cells, 136 tasks count as C(142, 6) steps, over 10^10. The search skips nearly all of them.
#[test]
fn many_counted_steps_give_no_notice() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("136"), edit(&fixture_text("dual-multipliers-5"), &[("/claim/tasks", "136")]))
        .unwrap();
    let past_limit = "past-limit \"136\": past the limit of 10000000001 steps of work; --max-work raises this\n";
    for (arguments, status, stderr) in [(&["136"][..], 0, ""), (&["--max-work=10000000001", "136"], 3, past_limit)] {
        let (found, _, shown) = run(folder.path(), arguments);
        assert_eq!((found, &*shown), (status, stderr));
    }
}

/// The one box of 36 tasks has 2^36 corners. These checks would take many minutes, but are stopped at the notice.
#[test]
fn a_check_that_goes_on_gives_a_notice_unless_it_is_quiet() {
    let folder = TempDir::new().unwrap();
    let one_knot = [("/claim/tasks", "36"), ("/proof/knots", "[\"1\"]"), ("/proof/table", "[[\"1\"]]")];
    fs::write(folder.path().join("slow"), edit(&fixture_text("step-cdf-2"), &one_knot)).unwrap();
    let no_limit = format!("--max-work={}", u64::MAX);
    let start = |flag| command(folder.path(), &[flag, &no_limit, "slow"]).stderr(Stdio::piped()).spawn().unwrap();
    let (mut quiet, mut loud, mut notice) = (start("--quiet"), start("--json"), String::new());
    BufReader::new(loud.stderr.take().unwrap()).read_line(&mut notice).unwrap();
    quiet.kill().and(loud.kill()).and(loud.wait()).unwrap();
    assert_eq!(quiet.wait_with_output().unwrap().stderr, b"");
    assert_eq!(notice, "note: still checking \"slow\" after 5s\n");
}

#[test]
fn a_closed_pipe_leaves_the_status_alone() {
    let folder = mixed_folder();
    for (path, status) in [("good.json", 0), ("wrong.json", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(command(folder.path(), &[path]).stdout(writer).status().unwrap().code(), Some(status));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn verdicts_that_cannot_be_written_are_no_success() {
    let folder = mixed_folder();
    for (path, status) in [("good.json", 2), ("wrong.json", 1)] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let found = command(folder.path(), &[path]).stdout(full).stderr(Stdio::null()).status().unwrap();
        assert_eq!(found.code(), Some(status));
    }
}

#[cfg(unix)]
#[test]
fn a_folder_is_searched_through_links_and_no_certificate_is_passed_over() {
    use std::os::unix::fs::symlink;
    let (folder, elsewhere) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let at = |name: &str| folder.path().join(name);
    fs::write(elsewhere.path().join(".hidden.JSON"), fixture_text("step-cdf-2")).unwrap();
    fs::write(at("notes.txt"), "no certificate").unwrap();
    symlink(elsewhere.path(), at("linked")).unwrap();
    symlink(folder.path(), at("circle")).unwrap();
    let (status, stdout, _) = run(folder.path(), &["."]);
    assert!(status == 0 && stdout.starts_with("proved \"./linked/.hidden.JSON\"") && stdout.lines().count() == 1);

    symlink("user@host.1234", at(".#notes.tex")).unwrap();
    symlink("notes.txt/below", at("through-a-file")).unwrap();
    assert_eq!(run(folder.path(), &["."]), (0, stdout, String::new()));

    symlink("nowhere", at("broken.json")).unwrap();
    assert!(Command::new("mkfifo").arg(at("pipe.json")).status().unwrap().success());
    let (status, _, stderr) = run(folder.path(), &["."]);
    assert_eq!(status, 2);
    assert!(
        stderr.contains("\"./broken.json\": cannot read") && stderr.contains("\"./pipe.json\": not a regular file")
    );
}

#[cfg(unix)]
#[test]
fn text_from_a_file_or_its_name_cannot_forge_a_verdict() {
    let forged = "\nproved \"a\": R_2 >= 2\r\u{1b}[2K\u{7f}\u{9b}\u{85}\u{2028}\u{202e}";
    let (folder, quoted) = (TempDir::new().unwrap(), Value::from(forged).to_string());
    let (text, key) = (fixture_text("piecewise-rational-2"), format!("{{{quoted}: 1}}"));
    let edits = [("/format", &quoted), ("/claim/tasks", &quoted), ("/claim/bound", &quoted), ("/proof/kind", &quoted)];
    let winner = "\"\\n777\"".to_string();
    for (i, (pointer, raw)) in edits.into_iter().chain([("/claim", &key), ("/proof/winners/0", &winner)]).enumerate() {
        fs::write(folder.path().join(format!("{i}{forged}.json")), edit(&text, &[(pointer, raw)])).unwrap();
    }
    let is_plain = |text: &str| text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n'));
    let (_, stdout, stderr) = run(folder.path(), &["."]);
    let shown = stdout + &stderr;
    assert!(is_plain(&shown) && shown.lines().count() == 6, "{shown}");
    assert!(!shown.lines().any(|line| line.starts_with("proved")), "{shown}");

    let (_, stdout, _) = run(folder.path(), &["--json", "."]);
    assert!(is_plain(&stdout));
    assert_eq!(serde_json::from_str::<Value>(&stdout).unwrap()["files"][0]["path"], format!("./0{forged}.json"));
}
