//! Reading times as people save them.

use std::fs::{self, File};

use num_rational::BigRational;
use serde_json::{Value, json};

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{Run, command, repository};

const ALLOCATE: &str = "allocate examples/lu-yu.json t.csv --seed 1";

/// Both times of each task: the loser's follows from the payment.
fn times(report: &Value) -> Vec<BigRational> {
    let both = |task: &Value| {
        let [time, threshold, payment] = ["time", "threshold", "payment"].map(|key| exact(&task[key]));
        if task["machine"] == 1 { [time, payment / threshold] } else { [payment * threshold, time] }
    };
    report["schedule"].as_array().unwrap().iter().flat_map(both).collect()
}

fn names(report: &Value) -> Value {
    report["schedule"].as_array().unwrap().iter().map(|task| task["name"].clone()).collect()
}

fn numbers(text: &str) -> Vec<BigRational> {
    text.split(' ').map(number).collect()
}

#[test]
fn every_fixture_holds_the_same_tasks() {
    let scratch = Scratch::new();
    let fixtures = fs::read_dir(repository("tests/fixtures/times")).unwrap().map(|entry| entry.unwrap().path());
    let fixtures: Vec<_> = fixtures.filter(|path| path.extension().is_some()).collect();
    assert!(fixtures.len() >= 12);
    for path in fixtures {
        let report = scratch.write("t.csv", fs::read(&path).unwrap()).json(ALLOCATE);
        assert_eq!(times(&report), numbers("1.5 2 1250 0.25 0.001 3"), "{path:?}");
        assert_eq!(names(&report), json!(["café", "backup", "größe"]), "{path:?}");
    }
}

#[test]
fn reads_what_the_file_or_an_option_makes_clear() {
    let scratch = Scratch::new();
    for (text, options, expected) in [
        ("1,5", "", "1 5"),
        ("1,5;2,5\n", "", "1.5 2.5"),
        ("1,5 2,5\n", "", "1.5 2.5"),
        ("1,5\t2\n", "", "1.5 2"),
        ("1 ,\t2\n3, \"4\"\n", "", "1 2 3 4"),
        ("1,234;2\n", "", "1.234 2"),
        ("1.234,2\n", "", "1.234 2"),
        ("1.234;2.5\n", "", "1.234 2.5"),
        ("1,234\t2,5\n", "", "1.234 2.5"),
        ("1.234;2.000,5\n", "", "1234 2000.5"),
        ("\"1,234\",\"1,000,000\"\n", "", "1234 1000000"),
        ("1\u{a0}234,5;1'000\n", "", "1234.5 1000"),
        ("1.234.567;1,5/2,5\n", "", "1234567 0.6"),
        ("1.234;2\n", "--decimal comma", "1234 2"),
        ("1.234;2\n", "--decimal point", "1.234 2"),
        ("1,5,2\n2,5,3\n", "--columns 3,2", "2 5 3 5"),
        ("id,fast,slow\n1,5,2\n", "", "5 2"),
        (",fast,slow\n0,5,2\n", "", "5 2"),
        ("Auftrag,T1,T2\n7,5,2\n", "", "5 2"),
        ("task,1,2\na,5,2\n", "", "5 2"),
        ("7,5,2\nb,1,3\n", "", "5 2 1 3"),
        ("5,2,a\n1,3,b\n", "", "5 2 1 3"),
        (",,5,2,\n,,1,3,\n", "", "5 2 1 3"),
        ("Times\n5,2\n", "", "5 2"),
        ("Times, March\nm1,m2\n5,2\n", "", "5 2"),
        ("Times,2024\nfast,slow\n5,2\n", "", "5 2"),
        ("#1,5,2\n# b,9,9\n#2,1,3\n", "", "5 2 1 3"),
        ("\"two\nlines\",5,2\n", "", "5 2"),
    ] {
        let report = scratch.write("t.csv", text).json(&format!("{ALLOCATE} {options}"));
        assert_eq!(times(&report), numbers(expected), "{text:?}");
    }
}

#[test]
fn a_bad_value_is_reported_with_its_row_and_column() {
    let scratch = Scratch::new();
    for (text, reason) in [
        ("1,2\n\n\n3,0\n", "row 4, column 2: \"0\" is not above 0"),
        ("Title\r\n\r\ntask;m1;m2\r\na;-1,5;2\r\n", "row 4, column 2: \"-1,5\" is not above 0"),
        ("1,2\n3\n", "row 2, column 2: the time is missing"),
        ("3\n1,2\n", "row 1, column 2: the time is missing"),
        ("3\n4\n", "row 1, column 2: the time is missing"),
        ("1,5;\n", "row 1, column 2: the time is missing"),
        ("a,,2\nb,1,2\n", "row 1, column 2: the time is missing"),
        ("a,,\nb,1,2\n", "row 1, column 2: the time is missing"),
        ("task,time\n1,5\n2,3\n", "row 2, column 3: the time is missing"),
        ("a,NaN,NaN\nb,1,2\n", "row 1, column 2: \"NaN\" is not a number"),
        ("a,1,x\n", "row 1, column 3: \"x\" is not a number"),
        ("1,x,2\n", "row 1, column 2: \"x\" is not a number"),
        ("1x,2x\n1,2\n", "row 1, column 1: \"1x\" is not a number"),
        ("name,m1,m2\na,slow,fast\nb,1,2\n", "row 2, column 2: \"slow\" is not a number"),
        ("1,2\n1 1/2,2\n", "row 2, column 1: \"1 1/2\" is not a number"),
        ("1,2\n1/0,2\n", "row 2, column 1: \"1/0\" divides by zero"),
        ("1.234;2\n", "row 1, column 1: \"1.234\" is ambiguous: 1.234 with --decimal point, 1234 with"),
        ("2\t1,234\n", "row 1, column 2: \"1,234\" is ambiguous"),
        ("2,5;1.234\n", "row 1, column 2: \"1.234\" is ambiguous"),
        ("1,5,2\n2,5,3\n", "row 1, column 3: it is ambiguous which two"),
        ("m1,m2,m3\n1,5,2\n", "row 2, column 3: it is ambiguous which two"),
        ("m1,m2\n1,5,2\n", "row 2, column 3: \"2\" is outside the table"),
        ("1,2\n1,2\n1,5,2\n", "row 3, column 3: \"2\" is outside the table"),
        ("1,2,\"a\n3,4,b\n", "row 1, column 3: a quote opens"),
        ("1,2,\"a\n3,4,b\n5,6,c\"\n", "row 1, column 3: a quote opens"),
        ("1,2\n# a,\"b\n3,4\n", "row 2, column 2: a quote opens"),
        ("a,1,2\nb,3,4\nTotal,4,6\n", "row 3, column 1: \"Total\" is the sum"),
        ("", "there are no tasks"),
        ("task,machine 1,machine 2\n", "there are no tasks"),
        ("compile,1,2\nren\0der,3,4\n", "line 2 has a zero byte"),
        ("PK\x03\x04", "save it as CSV"),
    ] {
        assert_eq!(scratch.write("t.csv", text).run(ALLOCATE).fails(2, reason).stdout, "");
    }
    scratch.write("t.csv", "1,5;2").run(&format!("{ALLOCATE} --decimal point")).fails(2, "row 1, column 1");
    scratch.write("t.csv", "1,1e999").run(ALLOCATE).fails(3, "row 1, column 2: \"1e999\" is past the limit");
    scratch.write("t.csv", "1,".repeat(300)).run(ALLOCATE).fails(3, "one task in each row");
    scratch.write("t.csv", "1,2\n".repeat(2000) + "1,5,2").run(ALLOCATE).fails(2, "row 2001, column 3");
}

#[test]
fn says_what_it_left_out_or_assumed() {
    let scratch = Scratch::new();
    let notes = scratch.write("t.csv", "Week 3\ntask,m1,m2,cost\na,1,2,3\n").run(ALLOCATE).succeeds().stderr;
    assert!(notes.contains("row 1 is read as a title") && notes.contains("column 4 is not used"), "{notes}");

    scratch.write("t.csv", b"\xe0\xe1\xe2;1;2\n");
    assert!(scratch.run(ALLOCATE).succeeds().stderr.contains("--encoding"));
    assert_eq!(names(&scratch.json(&format!("{ALLOCATE} --encoding windows-1251"))), json!(["абв"]));
}

#[test]
fn reads_standard_input() {
    let scratch = Scratch::new();
    let input = File::open(repository("tests/fixtures/times/utf16le-tabs.txt")).unwrap();
    let run = Run::of(command(scratch.path()).args(["allocate", "examples/lu-yu.json", "-", "--json"]).stdin(input));
    assert_eq!(times(&run.succeeds().json()), numbers("1.5 2 1250 0.25 0.001 3"));
}
