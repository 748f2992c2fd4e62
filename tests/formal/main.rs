//! `truthbound export --format coq` and `scripts/formal`. The tests that need Coq are ignored:
//!
//!     scripts/test --test formal -- --ignored

#[path = "../support/mod.rs"]
mod support;

mod classes;
mod damaged;
mod exporting;
mod forged;
mod library;
mod theorems;
mod truthful;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use serde_json::{Value, json};
use support::{Run, repository};
use tempfile::TempDir;

fn fixture(name: &str) -> Value {
    serde_json::from_slice(&fs::read(repository(&format!("tests/fixtures/accept/{name}.json"))).unwrap()).unwrap()
}

/// A lattice proof for any number of tasks, with instances and products that take three places.
fn three_task_lattice() -> Value {
    serde_json::from_slice(&fs::read(repository("tests/fixtures/format-2/lattice-three-tasks.json")).unwrap()).unwrap()
}

fn certificate(tasks: Value, side: &str, bound: &str, proof: Value) -> Value {
    json!({"format": "truthbound/1", "claim": {"tasks": tasks, "side": side, "bound": bound}, "proof": proof})
}

/// The example of SPEC.md, section 11. Its phi reaches 49/32 strictly inside an edge.
fn piecewise_example() -> Value {
    let nodes = json!([{"knot": "1", "cdf": "0.5"}, {"knot": "2", "cdf": "1"}]);
    let proof = json!({"kind": "piecewise-rational", "nodes": nodes, "winners": ["647", "9111"]});
    certificate(2.into(), "upper", "49/32", proof)
}

fn folder_with(files: impl IntoIterator<Item = (String, String)>) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn export(certificate: &Value) -> Run {
    let folder = folder_with([("in.json".into(), certificate.to_string())]);
    support::truthbound(folder.path(), "export in.json --format coq --out -")
}

fn exported(certificate: &Value) -> String {
    export(certificate).succeeds().stdout
}

/// The text with the first `old` replaced.
#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?} in\n{text}");
    text.replacen(old, new, 1)
}

/// Builds `formal/` once, so that tests which run side by side do not both try.
fn build_library() {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| {
        Run::of(Command::new(repository("scripts/setup")).arg("--coq")).succeeds();
        Run::of(Command::new("make").arg("--jobs=2").current_dir(repository("formal"))).succeeds();
    });
}

/// One of the repository's scripts, ready to run in a folder.
fn script(name: &str, folder: &Path) -> Command {
    build_library();
    let mut command = Command::new(repository(name));
    command.current_dir(folder).env("TRUTHBOUND", env!("CARGO_BIN_EXE_truthbound")).env("JOBS", "1");
    command
}

fn formal(folder: &Path, paths: &[&str]) -> Run {
    Run::of(script("scripts/formal", folder).args(paths))
}
