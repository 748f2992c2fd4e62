//! Sums of squares on fine grids, on one thread, beside a general conic solver.

use std::fs;
use std::process::Command;

use tempfile::NamedTempFile;
use truthbound_check::{Certificate, parse};

use crate::baselines::require_agreement;
use crate::measure::{Measured, measure};
use crate::{LIMIT, TRUTHBOUND, heading, repository, row};

const ONE_THREAD: [&str; 3] = ["env", "RAYON_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"];
/// Seconds after which the finest grid is given up.
const FINEST_LIMIT: f64 = 1800.0;

pub fn beside_clarabel() {
    let import = Command::new("python3").args(["-c", "import clarabel"]).output();
    if !import.is_ok_and(|output| output.status.success()) {
        return println!("skipped: python3 cannot import clarabel, from PyPI");
    }
    heading(&["points", "bound", "truthbound", "Clarabel", "ratio"]);
    let script = repository("benches/compare/clarabel_peer.py");
    for points in [57, 113] {
        let grid = grid_file(points);
        let (ours, certificate) = lower_bound(&grid, LIMIT);
        let theirs = on_one_thread(&["python3", &script, grid.path().to_str().unwrap()], LIMIT);
        if theirs.finished {
            require_agreement(theirs.stdout.trim().parse().unwrap(), &certificate, 1e-7);
        }
        row(&[&points, &certificate.claim.bound.decimal(9, false), &ours, &theirs, &theirs.ratio_to(&ours)]);
    }
}

pub fn with_points() {
    heading(&["points", "bound", "truthbound", "times the row above"]);
    let mut last = None;
    for points in [113, 225] {
        let (run, certificate) = lower_bound(&grid_file(points), LIMIT);
        let growth = last.map_or(String::new(), |seconds: f64| format!("{:.1}", run.seconds / seconds));
        row(&[&points, &certificate.claim.bound.decimal(9, false), &run, &growth]);
        last = Some(run.seconds);
    }
}

pub fn on_finest_grid() {
    heading(&["points", "bound", "truthbound"]);
    let points = 401;
    let (run, certificate) = lower_bound(&grid_file(points), FINEST_LIMIT);
    row(&[&points, &certificate.claim.bound.decimal(9, false), &run]);
}

/// Evenly spaced from 1 to 1.7, so that none is left out as too far. With their reciprocals, they make so many points.
fn grid_file(points: usize) -> NamedTempFile {
    let (file, cells) = (NamedTempFile::new().unwrap(), points / 2);
    let lines = (0..=cells).map(|k| format!("{}/{}\n", 10 * cells + 7 * k, 10 * cells));
    fs::write(&file, String::from_iter(lines)).unwrap();
    file
}

/// The whole command. It succeeds only if the checked bound is within 1e-7 of the optimum.
fn lower_bound(grid: &NamedTempFile, limit: f64) -> (Measured, Certificate) {
    let grid = grid.path().to_str().unwrap();
    let command = [TRUTHBOUND, "prove", "--tasks", "any", "--side", "lower", "--grid", grid, "--out", "."];
    let run = on_one_thread(&command, limit);
    assert!(run.finished, "{command:?} took {run}");
    let certificate = parse(&fs::read(run.path("any-lower.json")).unwrap()).unwrap();
    (run, certificate)
}

fn on_one_thread(command: &[&str], limit: f64) -> Measured {
    measure(&[&ONE_THREAD, command].concat(), limit)
}
