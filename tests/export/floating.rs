//! The form of the LP for floating-point solvers.

use std::fs;

use num_rational::BigRational;
use num_traits::Signed;
use serde_json::{Value, json};
use truthbound_check::Limits;
use truthbound_export::{Error, Format, export};

use crate::solver::{has_esolver, optimum};
use crate::support::{repository, truthbound};
use crate::{OPTIMAL, bound_of, exported, fixture, folder_with, on_uniform_grid};

fn stored(name: &str) -> Value {
    serde_json::from_slice(&fs::read(repository(&format!("certificates/best/{name}-lower.json"))).unwrap()).unwrap()
}

/// With x = y = 2, phi = 3 - 3 F + 3/2 H. Three tasks have six ordered pairs of places.
#[test]
fn the_lp_on_one_point_is_the_one_worked_out_by_hand() {
    let mut certificate = on_uniform_grid(3, 1);
    certificate["proof"]["grid"][0] = "2".into();
    let by_hand = "\
Minimize
 ratio: t
Subject To
 pair_0_0: -6 p_0_0_0 -2 p_0_0_1 +6 h_0_0 = 0
 pair_0_1: -2 p_0_0_1 -2 p_0_1_1 -6 h_0_0 +6 h_0_1 = 0
 pair_1_1: -2 p_0_1_1 -6 p_1_1_1 +6 h_0_0 -12 h_0_1 +6 h_1_1 = 0
 phi_0_0: +1 t -1.5 h_0_0 +3 h_0_1 -3 h_1_1 >= 0
 total: +1 h_1_1 = 1
End
";
    assert_eq!(exported(&certificate, "float-lp").1, by_hand);
}

/// The solver is exact, so only the rounding of the coefficients parts the two optima.
#[test]
fn rounding_moves_the_optimum_by_less_than_1e_14() {
    if !has_esolver() {
        return;
    }
    let mut four_tasks = on_uniform_grid(4, 3);
    four_tasks["proof"]["grid"] = json!(["0.6", "0.75", "1", "4/3", "1.7"]);
    for certificate in [fixture(OPTIMAL[0]), stored("n2"), four_tasks] {
        let exact = optimum(&certificate, "lp");
        assert!(exact >= bound_of(&certificate));
        for format in ["float-lp", "float-mps"] {
            let error = (optimum(&certificate, format) - &exact).abs();
            assert!(error < BigRational::new(1.into(), 10u64.pow(14).into()), "{format}: {error}");
        }
    }
}

/// HiGHS refuses a coefficient from 1e15 up, and drops one below 1e-9.
#[test]
fn the_stored_proofs_for_two_and_three_tasks_have_coefficients_that_highs_takes() {
    for name in ["n2", "n3"] {
        let (_, text) = exported(&stored(name), "float-mps");
        let columns = text.split_once("COLUMNS\n").unwrap().1.split_once("RHS").unwrap().0;
        let sizes =
            Vec::from_iter(columns.lines().map(|line| line.rsplit(' ').next().unwrap().parse::<f64>().unwrap()));
        assert!(sizes.len() > 1000 && sizes.iter().all(|size| (1e-9..1e3).contains(&size.abs())), "{name}");
    }
}

#[test]
fn a_note_says_when_a_floating_point_solver_would_refuse_the_file() {
    let mut far = on_uniform_grid(2, 1);
    far["proof"]["grid"][0] = "2000000000000000".into();
    for (certificate, format, note) in [
        (stored("n2"), "lp", Some("the format float-lp is made for them")),
        (stored("n2"), "float-lp", None),
        (stored("n2"), "vipr", None),
        (fixture(OPTIMAL[0]), "mps", None),
        (far, "float-mps", Some("a grid point is too far from 1")),
    ] {
        let folder = folder_with(&certificate);
        let run = truthbound(folder.path(), &format!("export in.json --format {format} --out out")).succeeds();
        assert_eq!(run.stderr.split_once("from 1e15 up; ").map(|(_, advice)| advice.trim_end()), note);
    }
}

/// As docs/proving.md says.
#[test]
fn the_stored_proofs_for_four_to_ten_tasks_are_too_large() {
    for tasks in 4..=10 {
        let certificate = truthbound_check::parse(stored(&format!("n{tasks}")).to_string().as_bytes()).unwrap();
        for format in [Format::Vipr, Format::Lp, Format::FloatLp] {
            assert!(matches!(export(&certificate, format, Limits::default()), Err(Error::TooLarge { .. })));
        }
    }
}

#[test]
fn a_note_says_when_a_far_point_would_spoil_a_floating_point_optimum() {
    for (point, is_far) in [("570000000", true), ("1/20000", true), ("10000", false)] {
        let mut certificate = on_uniform_grid(2, 1);
        certificate["proof"]["grid"][0] = point.into();
        let run = truthbound(folder_with(&certificate).path(), "export in.json --format float-lp --out out").succeeds();
        assert_eq!(run.stderr.contains("may be far off"), is_far, "{point}");
    }
}
