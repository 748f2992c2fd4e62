//! What the commands that use a mechanism cost.

use std::{env, fs};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

use crate::measure::measure;
use crate::{LIMIT, check, heading, repository, row, truthbound};

/// Each of these must check the certificate once, so `check` is the least that it can take.
pub fn beside_check() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("m.toml").display().to_string();
    let point = |k: u32| format!("[{}, {}],", f64::from(400 + k) / 400.0, f64::from(400 + k) / 800.0);
    fs::write(
        &file,
        format!("kind = 'independent'\nsymmetric = true\ncdf = [{}]", String::from_iter((0..=400).map(point))),
    )
    .unwrap();
    let certified = truthbound(&format!("certify {file} --out m.json"));
    let checked = check(&certified.path("m.json"));
    heading(&["on a mechanism of 400 points", "takes", "times `check`"]);
    row(&[&"`check`", &checked, &1]);
    row(&[&"`certify`", &certified, &certified.ratio_to(&checked)]);
    for format in ["coq", "toml", "latex"] {
        let exported = truthbound(&format!("export {} --format {format} --out out", certified.path("m.json")));
        row(&[&format!("`export --format {format}`"), &exported, &exported.ratio_to(&checked)]);
    }
}

/// `BASELINE` may name another build of the program, whose plain `allocate` is measured too.
pub fn million_tasks() {
    let (folder, mut random) = (TempDir::new().unwrap(), ChaCha8Rng::seed_from_u64(0));
    let times = folder.path().join("times.csv").display().to_string();
    let task = |_| format!("{},{}\n", random.random_range(1..100_000), random.random_range(1..100_000));
    fs::write(&times, String::from_iter((0..1_000_000).map(task))).unwrap();
    let allocate = format!("allocate {} {times} --seed 1", repository("examples/chen-du-zuluaga.json"));
    heading(&["on a million tasks", "takes"]);
    row(&[&"`allocate`", &truthbound(&allocate)]);
    row(&[&"`allocate --class in-expectation`", &truthbound(&format!("{allocate} --class in-expectation"))]);
    if let Ok(baseline) = env::var("BASELINE") {
        row(&[
            &"the baseline's `allocate`",
            &measure(&Vec::from_iter([&*baseline].into_iter().chain(allocate.split(' '))), LIMIT),
        ]);
    }
}
