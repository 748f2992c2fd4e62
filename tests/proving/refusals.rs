//! What `prove` refuses, it explains, and it leaves no file behind.

use crate::support::scratch::{LOWER_BOUND, Scratch};

#[test]
fn a_bad_request_names_its_cause_and_writes_nothing() {
    let scratch = Scratch::new();
    scratch.write("empty.txt", "# nothing\n\n").write("zero.txt", "1\n2 0\n").write("negative.txt", "-1/2");
    scratch.write("word.txt", "1\ntwo\n").write("comma.txt", "1,5");
    scratch.write("sheet.csv", "1\n#N/A\n");
    for (flags, status, cause) in [
        ("--tasks 1", 2, "at least 2 tasks"),
        ("--tasks -3", 2, "at least 2 tasks"),
        ("--tasks 2.5", 2, "a whole number"),
        ("--tasks 2000000", 3, "past the limit of 1000000"),
        ("--tasks 2 --grid empty.txt", 2, "\"empty.txt\": the grid is empty"),
        ("--tasks 2 --grid uniform:0", 2, "the grid is empty"),
        ("--tasks 2 --grid uniform:x", 2, "K must be a whole number"),
        ("--tasks 2 --grid uniform:1001", 3, "2001 points, past the limit of 2000"),
        ("--tasks 2 --grid zero.txt", 2, "line 2: the grid point 0 is not positive"),
        ("--tasks 2 --grid negative.txt", 2, "line 1: the grid point -0.5 is not positive"),
        ("--tasks 2 --grid word.txt", 2, "line 2: \"two\""),
        ("--tasks 2 --grid sheet.csv", 2, "line 2: \"#N/A\""),
        ("--tasks 2 --grid comma.txt", 2, "\"1,5\" is ambiguous"),
        ("--tasks 2 --grid missing.txt", 2, "cannot read \"missing.txt\""),
        ("--tasks 3 --family rational", 2, "the rational family is for 2 tasks, not for 3"),
        ("--tasks any --family step", 2, "the step family is for a given number of tasks"),
        ("--tasks 30 --family step", 3, "limited to 20 tasks"),
        ("--tasks any --side lower --grid uniform:700", 3, "for a sum of squares"),
        ("--tasks 2 --gap 0", 2, "the gap must be above 0"),
        ("--tasks 2 --time-limit -1", 2, "a number of seconds"),
        ("--tasks any --lattice 4/3,2", 2, "three or four numbers between commas"),
        ("--tasks any --lattice 4/3,2,2,3", 2, "T must be at most R"),
        ("--tasks 2 --lattice 4/3,2,2,1", 2, "give no bound for 2 tasks"),
        ("--tasks any --lattice 4/3,-2,2", 2, "R must be a whole number"),
        ("--tasks any --lattice 1,2,2", 2, "RHO must be above 1"),
        ("--tasks any --lattice 2,2,0", 2, "W must be at least 1"),
        ("--tasks any --lattice 1.01,50,50", 3, "5050 types, past the limit"),
        ("--tasks any --lattice 101,2,2", 3, "RHO^R is past the limit"),
        ("--tasks 9 --lattice 1.01,17,17", 3, "unknowns, past the limit"),
        ("--tasks any --lattice 2,1,1 --class scale-free", 2, "--lattice is for --class task-independent"),
        ("--tasks any --lattice 2,1,1 --side upper", 2, "--lattice gives a lower bound"),
        ("--tasks any --class task-independent --side lower --grid uniform:3", 2, "for scale-free mechanisms only"),
        ("--tasks 2 --binding-grid", 2, "--grid"),
    ] {
        let run = scratch.run(&format!("prove {flags} --out proofs")).fails(status, cause);
        assert!(run.stdout.is_empty() && scratch.list("proofs").is_empty(), "{flags}");
    }
}

/// Permissions would not stop root, so a file stands where the folder should be.
#[test]
fn an_unwritable_folder_is_refused_before_the_search() {
    let scratch = Scratch::new();
    scratch.write("file", "mine");
    for (out, cause) in [("file", "it is not a folder"), ("file/below", "cannot write to the folder \"file/below\"")] {
        assert_eq!(scratch.run(&format!("prove --tasks 2 --out {out}")).fails(2, cause).stderr.lines().count(), 1);
    }
    scratch.run("audit --out file").fails(2, "cannot write to the folder");
    assert_eq!(scratch.read("file"), "mine");
}

#[test]
fn a_file_in_the_way_is_never_overwritten() {
    for (name, contents, status, cause) in [
        ("n2-lower.json", "my notes".into(), 2, "is in the way"),
        ("n2-lower.json", LOWER_BOUND.replace("\"bound\": \"1\"", "\"bound\": \"1.9\""), 1, "BoxCost"),
        ("n2-upper.json", LOWER_BOUND.into(), 2, "it proves R_2 >= 1, which its name does not say"),
    ] {
        let scratch = Scratch::new();
        scratch.write(name, &contents).run("prove --tasks 2 --out .").fails(status, cause);
        assert_eq!((scratch.read(name), scratch.list(".").len()), (contents, 2));
    }
}
