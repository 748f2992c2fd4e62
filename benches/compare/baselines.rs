//! truthbound beside other ways to the same result. Each pair must agree on that result.

use std::{env, fs};

use num_rational::BigRational;
use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Proof, parse};
use truthbound_prove::{DirectMethod, Grid, direct_lower_bound, to_json};

use crate::measure::{Measured, is_installed, measure};
use crate::{LIMIT, TRUTHBOUND, check, heading, repository, row, truthbound};

/// With this first argument the benchmark is the direct LP's process, whose memory can be measured.
pub const SOLVE_DIRECT: &str = "solve-direct";

pub fn solve_direct(tasks: &str, k: &str) {
    let grid = Grid::uniform(k.parse().unwrap()).unwrap();
    println!("{}", direct_lower_bound(tasks.parse().unwrap(), &grid, DirectMethod::BoxMasses).unwrap());
}

pub fn direct_lp() {
    heading(&["lower bound", "truthbound", "direct LP", "ratio"]);
    let this = env::current_exe().unwrap();
    for (tasks, k) in [(3, 50), (4, 20)] {
        let (ours, certificate) = lower_bound(tasks, k);
        let theirs = measure(&[this.to_str().unwrap(), SOLVE_DIRECT, &tasks.to_string(), &k.to_string()], LIMIT);
        if theirs.finished {
            require_agreement(theirs.stdout.trim().parse().unwrap(), &certificate, 1e-6);
        }
        row(&[&format!("n={tasks}, k={k}"), &ours, &theirs, &theirs.ratio_to(&ours)]);
    }
}

pub fn qsopt_ex() {
    if !is_installed("esolver") {
        return println!("skipped: esolver, from the package qsopt-ex, is not installed");
    }
    let (tasks, k) = (3, 20);
    let (ours, certificate) = lower_bound(tasks, k);
    let whole = ours.path("whole.json");
    fs::write(&whole, to_json(&on_whole_grid(certificate.clone(), &Grid::uniform(k).unwrap()))).unwrap();
    // The form in the boxes' masses is much the faster for this solver too.
    let exported = export(&whole, "float-mps");
    let theirs = measure(&["esolver", "-O", "solution", &exported.path("exported.float-mps")], LIMIT);
    if theirs.finished {
        let solution = fs::read_to_string(theirs.path("solution")).unwrap();
        let optimum = solution.lines().find_map(|line| line.trim().strip_prefix("Value = ")).unwrap();
        require_agreement(optimum.parse::<BigRational>().unwrap().to_f64().unwrap(), &certificate, 1e-8);
    }
    heading(&["lower bound", "truthbound", "QSopt_ex", "ratio"]);
    row(&[&format!("n={tasks}, k={k}"), &ours, &theirs, &theirs.ratio_to(&ours)]);
}

pub fn viprchk() {
    if !is_installed("viprchk") {
        return println!("skipped: viprchk is not installed");
    }
    heading(&["certificate", "as VIPR", "`truthbound-check`", "viprchk", "ratio"]);
    for name in ["paper/table2/n2", "paper/table2/n3", "paper/table2/n4", "best/n2", "best/n3"] {
        let path = repository(&format!("certificates/{name}-lower.json"));
        let (ours, exported) = (check(&path), export(&path, "vipr"));
        let proof = exported.path("exported.vipr");
        let theirs = measure(&["viprchk", &proof], LIMIT);
        assert!(!theirs.finished || theirs.stdout.contains("Successfully verified"), "{}", theirs.stdout);
        let size = format!("{:.2} MB", fs::metadata(&proof).unwrap().len() as f64 / 1e6);
        row(&[&format!("`{name}-lower.json`"), &size, &ours, &theirs, &theirs.ratio_to(&ours)]);
    }
}

/// The whole command: it solves, rounds, checks and writes.
fn lower_bound(tasks: usize, k: usize) -> (Measured, Certificate) {
    let run = truthbound(&format!("prove --tasks {tasks} --side lower --grid uniform:{k} --out ."));
    let certificate = parse(&fs::read(run.path(format!("n{tasks}-lower.json"))).unwrap()).unwrap();
    (run, certificate)
}

fn export(path: &str, format: &str) -> Measured {
    measure(&[TRUTHBOUND, "export", path, "--format", format, "--out", &format!("exported.{format}")], LIMIT)
}

/// `prove` keeps only the points that carry weight, whose LP would be a smaller one than it solved.
fn on_whole_grid(mut certificate: Certificate, grid: &Grid) -> Certificate {
    let Proof::DualMultipliers(proof) = &mut certificate.proof else { panic!("not dual multipliers") };
    for index in proof.weights.iter_mut().flat_map(|weight| [&mut weight.x, &mut weight.y]) {
        *index = grid.points().binary_search(&proof.grid[*index]).unwrap();
    }
    proof.grid = grid.points().to_vec();
    certificate
}

pub fn require_agreement(optimum: f64, certificate: &Certificate, tolerance: f64) {
    let claim = &certificate.claim;
    assert!((optimum - claim.bound.to_f64().unwrap()).abs() < tolerance, "{optimum} against {claim}");
}
