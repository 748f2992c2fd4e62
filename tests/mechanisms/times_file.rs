//! Reading times as people save them.

use std::fs::{self, File};

use num_rational::BigRational;
use serde_json::{Value, json};

use crate::support::scratch::{Scratch, exact, number};
use crate::support::{Run, command, repository};

pub const ALLOCATE: &str = "allocate examples/lu-yu.json t.csv --seed 1";

/// Both times of each task: the loser's follows from the payment.
pub fn times(report: &Value) -> Vec<BigRational> {
    let both = |task: &Value| {
        let [time, threshold, payment] = ["time", "threshold", "payment"].map(|key| exact(&task[key]));
        if task["machine"] == 1 { [time, payment / threshold] } else { [payment * threshold, time] }
    };
    report["schedule"].as_array().unwrap().iter().flat_map(both).collect()
}

fn names(report: &Value) -> Value {
    report["schedule"].as_array().unwrap().iter().map(|task| task["name"].clone()).collect()
}

pub fn numbers(text: &str) -> Vec<BigRational> {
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

pub const TWO: &str = "3 8 2.5 7";
pub const THREE: &str = "3 8 2.5 7 6 4";

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    let scratch = Scratch::new();
    let misread = |&&(text, expected): &&(&str, &str)| {
        let run = scratch.write("t.csv", text).run(&format!("{ALLOCATE} --json"));
        run.status != 0 || times(&run.json()) != numbers(expected)
    };
    assert_eq!(cases.iter().filter(misread).collect::<Vec<_>>(), [&("", ""); 0]);
}

#[test]
fn reads_what_pandas_and_numpy_write() {
    assert_reads(&[
        (",0,1\n0,3.0,8.0\n1,2.5,7.0\n", TWO),
        ("0,1\n3.0,8.0\n2.5,7.0\n", TWO),
        ("0,3.0,8.0\n1,2.5,7.0\n", TWO),
        ("0,1,2\nx,3.0,8.0\ny,2.5,7.0\n", TWO),
        (";0;1\n0;3,0;8,0\n1;2,5;7,0\n", TWO),
        (",Unnamed: 0,old,new\n0,0,3.0,8.0\n1,1,2.5,7.0\n", TWO),
        ("     0    1\n0  3.0  8.0\n1  2.5  7.0", TWO),
        ("    T2   T1\n4  8.0  3.0\n9  7.0  2.5", TWO),
        ("   machine 2  machine 1\nx        8.0        3.0\ny        7.0        2.5", TWO),
        ("machine    1    2\ntask\nx        3.0  8.0\ny        2.5  7.0", TWO),
        ("task,1,2,All\nx,3,8,11\ny,2.5,7,9.5\n", TWO),
        ("| task | T2 | T1 |\n|:-----|---:|---:|\n| x | 8 | 3 |\n| y | 7 | 2.5 |\n", TWO),
        ("# T2 T1\n8.0e+00 3.0e+00\n7.0e+00 2.5e+00\n", TWO),
        ("# columns: machine 2, machine 1\n# in seconds\n8 3\n7 2.5\n", TWO),
        ("#T2,T1\n8,3\n7,2.5\n", TWO),
        ("# job old new\n11 3 8\n12 2.5 7\n", TWO),
        ("[[3.  8. ]\n [2.5 7. ]]", TWO),
        ("array([[3. , 8. ],\n       [2.5, 7. ]], dtype=float32)", TWO),
        ("T = [(np.float64(3.0), 8), (Fraction(5, 2), 7)]\n", TWO),
    ]);
}

#[test]
fn reads_what_r_julia_and_matlab_write() {
    assert_reads(&[
        ("\"\",\"V1\",\"V2\"\n\"1\",3,8\n\"2\",2.5,7\n", TWO),
        ("\"V2\" \"V1\"\n\"1\" 8 3\n\"2\" 7 2.5\n", TWO),
        ("\"old\",\"new\"\n\"5\",3,8\n\"9\",2.5,7\n", TWO),
        ("\"task\" \"old\" \"new\"\n\"1\" \"x\" 3 8\n\"2\" \"y\" 2.5 7\n", TWO),
        ("old\tnew\n1\t3\t8\n2\t2.5\t7\n", TWO),
        ("     [,1] [,2]\n[1,]  3.0    8\n[2,]  2.5    7\n", TWO),
        ("  task old new\n1    x 3.0   8\n2    y 2.5   7\n", TWO),
        ("2×2 Matrix{Float64}:\n 3.0  8.0\n 2.5  7.0\n", TWO),
        ("[3.0 8.0; 2.5 7.0]", TWO),
        ("Rational{Int64}[3//1 8//1; 5//2 7//1]", TWO),
        ("3//1\t8//1\n5//2\t7//1\n", TWO),
        ("T =\n\n    3.0000    8.0000\n    2.5000    7.0000\n", TWO),
        ("T = [3, 8\n     2.5, 7];\n", TWO),
        ("# name: T\n# type: matrix\n# rows: 2\n# columns: 2\n 3 8\n 2.5 7\n", TWO),
        ("{{3, 8}, {5/2, 7}}", TWO),
    ]);
}

#[test]
fn reads_the_headers_of_spreadsheets() {
    assert_reads(&[
        (",1,2\nx,3,8\ny,2.5,7\n", TWO),
        ("Week 9\nJob no.;2;1\nx;8;3\ny;7;2,5\n", TWO),
        ("Probe,1,2\n1,3,8\n2,2.5,7\n", TWO),
        ("task,machine,\n,1,2\nx,3,8\ny,2.5,7\n", TWO),
        ("task,T2,T1\n,s,s\nx,8,3\ny,7,2.5\n", TWO),
        ("Machine 2 (new),Machine 1 (old)\n8,3\n7,2.5\n", TWO),
        ("task T2 (s) T1 (s)\nx 8 3\ny 7 2.5\n", TWO),
        ("sampleID,old,new\n501,3,8\n502,2.5,7\n", TWO),
        ("job,size,cores,host A,host B\nx,1,4,0:00:03,1:02:08\ny,2,4,0:00:02.5,0:00:07\n", "3 3728 2.5 7"),
    ]);
}

#[test]
fn reads_machines_in_rows_where_the_labels_say_so() {
    assert_reads(&[
        (",x,y,z\nmachine 1,3,2.5,6\nmachine 2,8,7,4\n", THREE),
        ("Machine 2;8;7\nMachine 1;3;2,5\n", TWO),
        ("machine 1 3 2.5\nmachine 2 8 7\n", TWO),
        ("Times\n\n,t1,t2\nM1,3,2.5\n\nM2,8,7\n", TWO),
        ("job 1,job 2,job 3\n3,2.5,6\n8,7,4\n", THREE),
        ("machine,x,y,z\n1,3,2.5,6\n2,8,7,4\n", THREE),
        ("task,1,2,3\nmachine A,3,2.5,6\nmachine B,8,7,4\n", THREE),
        (",0,1,2\nT1,3.0,2.5,6.0\nT2,8.0,7.0,4.0\n", THREE),
        ("cpu,3,2.5,6\ngpu,8,7,4\n", THREE),
    ]);
    let scratch = Scratch::new();
    let row = |machine: usize| format!("machine {machine}{}\n", format!(",{machine}").repeat(1500));
    assert_eq!(
        times(&scratch.write("t.csv", row(1) + &row(2)).json(ALLOCATE)),
        numbers(["1 2"; 1500].join(" ").trim())
    );
    assert_eq!(names(&scratch.write("t.csv", ",x,y\nm1,3,2\nm2,8,7\n").json(ALLOCATE)), json!(["x", "y"]));
    scratch.write("t.csv", ",x,y,z\nm1,3,2,1\nm2,8,7,-1\n").run(ALLOCATE).fails(2, "row 3, column 4: \"-1\"");
}

#[test]
fn a_task_that_only_resembles_something_else_stays_a_task() {
    assert_reads(&[
        ("1,2\n3,8\n", "1 2 3 8"),
        ("x,1,2\ny,3,8\n", "1 2 3 8"),
        ("task,old,new\njob,1,2\ny,3,8\n", "1 2 3 8"),
        ("task,old,new\n,1,2\ny,3,8\n", "1 2 3 8"),
        ("index,3,8\ny,2.5,7\n", TWO),
        ("T1,3,8\nT2,2.5,7\n", TWO),
        ("task,machine 1,machine 2\nm1,3,8\nm2,2.5,7\n", TWO),
        ("job,old,new\nserver 1,3,8\nserver 2,2.5,7\n", TWO),
        ("m1,3,8\nm2,2.5,7\nm3,6,4\n", THREE),
        ("x,3,8\nsum,2.5,7\nall pairs,6,4\n", THREE),
        ("x,1,1\ny,1,1\nz,2,2\n", "1 1 1 1 2 2"),
        ("1,1\n\n1,1\n\n2,2\n", "1 1 1 1 2 2"),
        ("3,8\n2.5,7\n\n6,4\n", THREE),
        ("cpu,tpu\n3,8\n2.5,7\n", TWO),
        ("task/machine,old,new\nx,3,8\ny,2.5,7\n", TWO),
        ("node,old,new\nx,3,8\ny,2.5,7\nz,6,4\n", THREE),
        ("host,task,old,new\np,x,3,8\nq,y,2.5,7\n", TWO),
        ("x,1,1\n,1,1\n", "1 1 1 1"),
        ("x,1,1\nsum,1,1\nmax flow,1,1\nall reduce,1,3\n", "1 1 1 1 1 1 1 3"),
        (",old,new\nt1,3,8\nt2,2.5,7\n", TWO),
        ("# T1 T2\n3;8;\n2.5;7;slow\n", TWO),
        ("task,old,new\n,1,1\n,1,1\n,2,2\n", "1 1 1 1 2 2"),
        ("task,start,end,old,new\nx,09:30,09:45,3,8\ny,10:00,10:20,2.5,7\n", TWO),
        ("#12,3,8\ny,2.5,7\n\"#z\",6,4\n", THREE),
        ("# job times\n3 8\n2.5 7\n", TWO),
        ("[x],3,8,(old)\n[y],2.5,7,(new)\n", TWO),
        ("task,day,start,old,new\nx,2024-01-05,09:30:00,3,8\ny,2024-01-06,10:00:00,2.5,7\n", TWO),
    ]);
}

#[test]
fn refuses_a_table_that_does_not_have_two_times_for_each_task() {
    let scratch = Scratch::new();
    for (text, reason) in [
        ("job,machine,cost\nx,1,3\nx,2,8\ny,1,2.5\n", "a row for each task and machine"),
        ("x,1,3\ny,1,2.5\nx,2,8\ny,2,7\n", "a row for each task and machine"),
        ("case,variable,value\n1,old,3\n2,old,2.5\n1,new,8\n2,new,7\n", "a row for each task and machine"),
        ("job_id,cost\n501,3\n502,2.5\n", "the time is missing"),
        ("ticket,Duration (s)\n501,3\n517,2.5\n", "only column 2 seems to hold times"),
        ("\"\",\"x\"\n\"1\",3\n\"2\",2.5\n", "only column 2 seems to hold times"),
        ("\"x\"\n\"1\" 3\n\"2\" 2.5\n", "only column 2 seems to hold times"),
        ("job,size,cores,old,new\nx,1,4,3 ms,8 ms\n", "ambiguous whether these are the times"),
        ("T1,T2\n3:05,4:10\n", "\"3:05\" is not a number"),
        ("    a  ...    z\n0  3.0  ...  8.0\n", "left out"),
        ("[[1 2]\n ...\n [3 4]]", "left out"),
        ("[[1, 2], [3]]", "differ in length"),
        ("structure(c(3, 2.5, 8, 7), dim = c(2L, 2L))", "save it as CSV"),
        ("T =\n   1.0e+03 *\n    3.0000    8.0000\n", "\"*\" is not a number"),
    ] {
        scratch.write("t.csv", text).run(ALLOCATE).fails(2, reason);
    }
    scratch.write("t.csv", "a,b\n\n1,2\n3,4\n");
    for (option, reason) in [
        ("--columns 1", "two different numbers"),
        ("--columns 2,2", "two different numbers"),
        ("--rows 0", "numbers from 1"),
        ("--rows 4-3", "numbers from 1"),
        ("--rows 9-", "no tasks among those chosen"),
        ("--header 2", "row 2, which is empty"),
        ("--header 3 --rows 3-4", "must be above"),
        ("--machines-in rows --rows 1-", "--rows needs two different numbers"),
    ] {
        scratch.run(&format!("{ALLOCATE} {option}")).fails(2, reason);
    }
}

#[test]
fn says_what_it_read_unless_quiet() {
    let scratch = Scratch::new();
    for (text, options, said) in [
        ("3,8\n", "", "1 task from \"t.csv\": row 1, machine 1 in column 1, machine 2 in column 2"),
        (
            "job,T2,T1\nx,8,3\n\ny,1,1\nz,7,2\n",
            "--rows 2,5-",
            "2 tasks from \"t.csv\": rows 2,5, machine 1 in column 3 (\"T1\"), machine 2 in column 2 (\"T2\")",
        ),
        (
            "machine 2,8,7\nmachine 1,3,2\n",
            "",
            "2 tasks from \"t.csv\": columns 2-3, machine 1 in row 2, machine 2 in row 1",
        ),
    ] {
        scratch.write("t.csv", text);
        for command in [ALLOCATE, "ratio examples/lu-yu.json t.csv"] {
            assert_eq!(scratch.run(&format!("{command} {options}")).succeeds().stderr, format!("read {said}\n"));
            assert_eq!(scratch.run(&format!("{command} {options} --quiet")).succeeds().stderr, "");
        }
    }
}

#[test]
fn a_doubtful_task_gets_a_note() {
    let scratch = Scratch::new();
    for (text, note) in [
        ("3 2\n3 8\n2.5 7\n6 4\n", "row 1 is read as a task; if it is the size of the table, pass --rows 2-4"),
        ("instance a1\n2 2\n3 8\n2.5 7\n", "if it is the size of the table, pass --rows 3-4"),
        ("Stück,1,2\nx,3,8\n", "row 1 is read as a task; if it is a header, pass --rows 2"),
        ("3,8\n2.5,7\n5.5,15\n", "row 3 is read as a task; if it is a total, pass --rows 1-2"),
        ("x,3,8\ny,2.5,7\nTotal,9,9\n", "row 3 is read as a task; if it is a total, pass --rows 1-2"),
        ("13.3,18.3\n2.3,7.3\n4.3,1.3\n20,27\n", "row 4 is read as a task; if it is a total, pass --rows 1-3"),
        ("7,3\n8,2.5\n9,6\n", "column 1 is read as times, though it counts up"),
        ("T1,3,8\nT2,2.5,7\n", "if they are machines, pass --machines-in rows"),
        ("0,1\n3,8\n", "row 1 is read as the header"),
    ] {
        let said = scratch.write("t.csv", text).run(ALLOCATE).succeeds().stderr;
        assert!(said.contains(note), "{said}");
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
        ("1.234;2\n", "row 1, column 1: \"1.234\" is ambiguous: 1.234 with a decimal point, 1234 with"),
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
    scratch.write("t.csv", "1,".repeat(300)).run(ALLOCATE).fails(3, "past the limit of 200 cells in a row");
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
