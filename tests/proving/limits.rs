//! A limit refuses a file before the work that it guards against, and a search that is cut short keeps its best.

use std::process::Command;

use crate::support::Run;
use crate::support::scratch::{Scratch, exact, number};

/// Runs the program with at most 600 MB of memory.
fn capped(scratch: &Scratch, arguments: &str) -> Run {
    let line = format!("ulimit -d 600000 && exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &line, env!("CARGO_BIN_EXE_truthbound")]).env("RAYON_NUM_THREADS", "2");
    Run::of(shell.current_dir(scratch.path()))
}

#[test]
#[cfg(target_os = "linux")]
fn huge_files_are_refused_in_little_memory() {
    let scratch = Scratch::new();
    let component = "[[component]]\nweight = 1\nthresholds = [1, 1]\n";
    for (text, reader, limit) in [
        (",".repeat(50_000_000), "allocate examples/lu-yu.json f.toml", "cells"),
        ("1,".repeat(25_000_000), "ratio examples/lu-yu.json f.toml", "cells"),
        ("1 ".repeat(25_000_000), "prove --tasks 2 --grid f.toml --out proofs", "limit"),
        (format!("kind = 'mixture'\n{}", component.repeat(300_000)), "certify f.toml --out -", "components"),
        (format!("kind = 'independent'\ncdf = [{}]", "[1,1],".repeat(4_000_000)), "certify f.toml --out -", "limit"),
        (format!("claim = [{}]", "'R_2 < 2',".repeat(500_000)), "audit f.toml", "claims"),
    ] {
        capped(scratch.write("f.toml", text), reader).fails(3, limit);
    }
}

#[test]
fn a_mechanism_with_too_many_knots_is_refused_before_it_is_built() {
    let component = |k| {
        format!(
            "[[component]]\nweight = '1/10000'\ncdf = [[1, 0.5], [1.{k:05}, 0.75], [2.{k:05}, 1]]\nsymmetric = true\n"
        )
    };
    let scratch = Scratch::new();
    scratch.write("m.toml", format!("kind = 'mixture'\n{}", String::from_iter((1..=10_000).map(component))));
    capped(&scratch, "certify m.toml --out -").fails(3, "limit");
    capped(&scratch, "audit --claim 'ratio(m.toml) < 2' --time-limit 2").fails(3, "limit");
}

#[test]
fn an_optimum_of_three_halves_is_proved_as_three_halves() {
    let scratch = Scratch::new();
    assert_eq!(scratch.json("prove --tasks 3 --side lower --grid uniform:5 --out proofs")["lower"]["bound"], "1.5");
    scratch.write("c.toml", "claim = { statement = 'R_3 >= 1.5', method = 'uniform grid, k=5' }");
    assert_eq!(scratch.json("audit c.toml")["claims"][0]["method"]["reached"], true);
}

#[test]
fn a_lower_bound_that_is_cut_short_is_still_worth_having() {
    for flags in ["--tasks 2", "--tasks 3", "--tasks any", "--tasks any --class independent-thresholds"] {
        for limit in ["0", "0.3"] {
            let prove =
                format!("prove {flags} --side lower --grid uniform:600 --time-limit {limit} --out proofs --json");
            let report = Scratch::new().run(&prove).json();
            assert!(exact(&report["lower"]["bound"]) >= number("1.499"), "{flags} {limit}: {report}");
        }
    }
}

#[test]
fn a_sum_of_squares_for_a_given_number_of_tasks_is_called_a_relaxation() {
    let scratch = Scratch::new();
    let few = "1 1.1 1.25 1.4 1.5 1.6 10/11 0.8 5/7 2/3 0.625";
    scratch.write("few.txt", few).write("more.txt", format!("{few} 3 4 5 6 7 8 1/3 1/4 1/5 1/6 1/7 1/8"));
    let [on_few, on_more] = ["few", "more"].map(|grid| {
        scratch.run(&format!("prove --tasks 30 --side lower --grid {grid}.txt --out {grid} --json")).succeeds()
    });
    let is_weaker = exact(&on_more.json()["lower"]["bound"]) < exact(&on_few.json()["lower"]["bound"]);
    assert!(!is_weaker || on_more.stderr.contains("relaxation"), "{on_more:#?}");
}
