//! The build without solvers, whose path `TRUTHBOUND_READER` holds. `scripts/build-reader` makes it.

use std::process::Command;

use crate::support::Run;
use crate::support::scratch::Scratch;

fn reader(scratch: &Scratch, arguments: &str) -> Run {
    let mut program = Command::new(std::env::var_os("TRUTHBOUND_READER").expect("TRUTHBOUND_READER is not set"));
    Run::of(program.current_dir(scratch.path()).args(shlex::split(arguments).unwrap()))
}

#[test]
#[ignore = "needs scripts/build-reader"]
fn it_prints_what_the_full_program_prints() {
    let scratch = Scratch::new();
    for arguments in [
        "check examples",
        "audit --claim 'U_any < 1.6' --claim 'ratio(examples/lu-yu.toml) < 1.7' --certificates examples",
        "explain examples/lu-yu.json",
        "table examples",
        "plot examples/lu-yu.json --out -",
        "export examples/lu-yu.json --format coq --class in-expectation --out -",
        "allocate examples/lu-yu.json examples/times.csv --seed 1",
        "ratio examples/lu-yu.json examples/times.csv",
        "certify examples/lu-yu.toml --out -",
    ] {
        assert_eq!(reader(&scratch, arguments).succeeds().stdout, scratch.run(arguments).stdout, "{arguments}");
    }
}

#[test]
#[ignore = "needs scripts/build-reader"]
fn a_search_says_what_is_missing() {
    for arguments in ["prove --tasks 2 --out proofs", "audit", "audit --claim 'R_2 < 2'"] {
        reader(&Scratch::new(), arguments).fails(2, "solvers");
    }
}
