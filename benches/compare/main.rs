//! The figures of docs/performance.md, printed as Markdown tables. Arguments choose among the parts.

mod baselines;
mod deadlines;
mod growth;
mod measure;
mod reading;
mod squares;

use std::env;
use std::path::Path;

use measure::{Measured, measure};

const TRUTHBOUND: &str = env!("CARGO_BIN_EXE_truthbound");
/// Seconds after which a command is ended.
const LIMIT: f64 = 180.0;

const PARTS: [(&str, fn()); 12] = [
    ("commands", commands),
    ("reading", reading::beside_check),
    ("allocate", reading::million_tasks),
    ("deadlines", deadlines::on_largest_grids),
    ("direct", baselines::direct_lp),
    ("qsopt", baselines::qsopt_ex),
    ("clarabel", squares::beside_clarabel),
    ("vipr", baselines::viprchk),
    ("tasks", growth::with_tasks),
    ("knots", growth::with_knots),
    ("points", squares::with_points),
    ("finest", squares::on_finest_grid),
];

fn main() {
    // Cargo adds flags of its own.
    let asked: Vec<_> = env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if let [baselines::SOLVE_DIRECT, tasks, k] = Vec::from_iter(asked.iter().map(String::as_str))[..] {
        return baselines::solve_direct(tasks, k);
    }
    let names = PARTS.map(|(name, _)| name);
    assert!(asked.iter().all(|name| names.contains(&name.as_str())), "the parts are {names:?}");
    for (name, part) in PARTS {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            println!("\n{name}\n");
            part();
        }
    }
}

fn commands() {
    heading(&["command", "takes"]);
    row(&[&"`truthbound audit`", &truthbound("audit")]);
    let independent = "prove --tasks any --class independent-thresholds --out .";
    row(&[&format!("`truthbound {independent}`"), &truthbound(independent)]);
    for folder in ["certificates/paper", "certificates"] {
        row(&[&format!("`truthbound-check {folder}`"), &check(&repository(folder))]);
    }
}

/// Measures the program, with arguments that hold no spaces.
fn truthbound(arguments: &str) -> Measured {
    measure(&Vec::from_iter([TRUTHBOUND].into_iter().chain(arguments.split(' '))), LIMIT)
}

/// Measures the stand-alone checker, which `scripts/bench` builds beside the program.
fn check(path: &str) -> Measured {
    measure(&[&format!("{TRUTHBOUND}-check"), path], LIMIT)
}

fn repository(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path).to_string_lossy().into()
}

fn heading(cells: &[&str]) {
    println!("| {} |\n{}|", cells.join(" | "), "|---".repeat(cells.len()));
}

fn row(cells: &[&dyn std::fmt::Display]) {
    println!("| {} |", Vec::from_iter(cells.iter().map(ToString::to_string)).join(" | "));
}
