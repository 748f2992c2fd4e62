//! A refusal of a times file suggests flags that are right, or else shows what each column holds.

use crate::support::scratch::Scratch;
use crate::times_file::{ALLOCATE, THREE, TWO, numbers, times};

/// Every option that has a value anywhere in the refusal.
#[track_caller]
fn suggested(scratch: &Scratch, text: &str) -> Vec<String> {
    let run = scratch.write("t.csv", text).run(ALLOCATE);
    assert!(matches!(run.status, 2 | 3), "{text:?}: {run:#?}");
    let words = Vec::from_iter(run.stderr.split_whitespace().map(|word| word.trim_end_matches([',', ';', '.'])));
    let is_value = |word: &str| {
        word.starts_with(char::is_numeric) || ["none", "rows", "columns", "point", "comma"].contains(&word)
    };
    let flags = words.windows(2).filter(|pair| pair[0].starts_with("--") && is_value(pair[1]));
    let flags = Vec::from_iter(flags.map(|pair| pair.join(" ")));
    assert_eq!(flags.is_empty(), run.stderr.contains("\n  column "), "{text:?}: {}", run.stderr);
    flags
}

#[track_caller]
fn assert_gives(scratch: &Scratch, flags: &str, expected: &str) {
    let read = times(&scratch.json(&format!("{ALLOCATE} {flags}")));
    assert_eq!(read, numbers(expected), "{:?} with {flags}", scratch.read("t.csv"));
}

#[test]
fn the_flag_that_the_labels_point_to_gives_the_right_tasks() {
    let scratch = Scratch::new();
    for (text, expected) in [
        ("x,3,8\ny,2.5,7\nAll,5.5,15\n", TWO),
        ("x,3,8\ny,2.5,7\nAll,2.75,7.5\n", TWO),
        ("x,3,8\ny,2.5,7\n,5.5,15\n", TWO),
        ("3,8\n2.5,7\n\n5.5,15\n", TWO),
        ("old,new\n3,8\n2.5,7\n,\n5.5,15.1\n", TWO),
        ("x,3,8\ny,2.5,7\n\nYhteensä,5.5,15\n", TWO),
        ("x,3,8\ny,2.5,7\nmax,3,8\n", TWO),
        ("job;a;b\nSumme:;5,5;15\nx;3;8\ny;2,5;7\n", TWO),
        ("x,3,8\ny,2.5,7\nTotal (s),5.5,15\nMean,2.75,7.5\n", TWO),
        ("x,3,8\ny,2.5,7\nA Total,5.5,15\nz,6,4\nB Total,6,4\nGrand Total,11.5,19\n", THREE),
        (",x,y,Total\nmachine 1,3,2.5,5.5\nmachine 2,8,7,15\n", TWO),
        ("x,3,8\n#w,50,50\ny,2.5,7\n", TWO),
        ("id,a,b\n1,3,8\n#2,50,50\n3,2.5,7\n", TWO),
        ("x,0:00:03,0:00:08\ny,0:00:02.5,0:00:07\n", TWO),
    ] {
        let flags = suggested(&scratch, text);
        assert_eq!(flags.len(), 1, "{text:?}");
        assert_gives(&scratch, &flags[0], expected);
    }
}

#[test]
fn a_question_with_two_answers_gets_a_flag_for_each() {
    let scratch = Scratch::new();
    let turned = [("--machines-in rows", TWO), ("--machines-in columns", "3 2.5 8 7")];
    for (text, answers) in [
        (",x,y\nT1,3,2.5\nT2,8,7\n", turned),
        ("cpu,3,2.5\ngpu,8,7\n", turned),
        ("task,t1,t2\nm1,3,2.5\nm2,8,7\n", turned),
        ("machine,t1,t2\nA,3,2.5\nB,8,7\n", turned),
        ("machine,1,2\nx,3,2.5\ny,8,7\n", turned),
        ("Host,x,y\nalpha,3,2.5\nbeta,8,7\n", turned),
        ("task,x,y\nfast machine,3,2.5\nslow machine,8,7\n", turned),
        ("time on machine 1,3,2.5\ntime on machine 2,8,7\n", turned),
        ("machine\\task,1,2\n1,3,2.5\n2,8,7\n", turned),
        ("machine,t1,t2\n1,3,2.5\n2,8,7\n", turned),
        ("id,101,102\nx,3,8\ny,2.5,7\n", [("--header 1", TWO), ("--header none", "101 102 3 8 2.5 7")]),
        ("1,2\n3.0,8.0\n2.5,7.0\n", [("--header 1", TWO), ("--header none", "1 2 3 8 2.5 7")]),
        ("1.234;2\n", [("--decimal point", "1.234 2"), ("--decimal comma", "1234 2")]),
    ] {
        assert_eq!(suggested(&scratch, text), answers.map(|(flag, _)| flag), "{text:?}");
        answers.into_iter().for_each(|(flag, expected)| assert_gives(&scratch, flag, expected));
    }
    let shown = "\n  --decimal point reads (1.234, 2)\n  --decimal comma reads (1234, 2)\n";
    scratch.run(ALLOCATE).fails(2, shown);
}

/// That is how Kuryatnikova and Vera write the matrix T.
#[test]
fn two_rows_of_numbers_may_be_the_machines() {
    let scratch = Scratch::new();
    for (text, expected) in [
        ("2,41,7,19,33\n12,9,28,50,6\n", "2 12 41 9 7 28 19 50 33 6"),
        ("3,2.5,6\n8,7,4\n", THREE),
        ("[[3.  2.5 6. ]\n [8.  7.  4. ]]", THREE),
    ] {
        assert_eq!(suggested(&scratch, text), ["--machines-in rows"], "{text:?}");
        assert_gives(&scratch, "--machines-in rows", expected);
    }
}

#[test]
fn without_a_reason_no_flag_is_suggested_and_the_users_own_are_followed() {
    let scratch = Scratch::new();
    for (text, flags, expected) in [
        // The layouts of scheduling benchmarks.
        ("0 3 1 8\n0 2.5 1 7\n0 6 1 4\n", "--columns 2,4", THREE),
        ("1 3 2 8\n1 2.5 2 7\n", "--columns 2,4", TWO),
        ("3 2\n0 3 1 8\n0 2.5 1 7\n0 6 1 4\n", "--rows 2- --columns 2,4", THREE),
        ("3 2\n2\n\t0\t3\t1\t8\n\t0\t2.5\t1\t7\n\t0\t6\t1\t4\n", "--rows 3- --columns 3,5", THREE),
        ("2 3\n3 2.5 6\n8 7 4\n", "--machines-in rows --rows 2,3", THREE),
        ("3 2 873654221\nprocessing times :\n3 2.5 6\n8 7 4\n", "--machines-in rows --rows 3,4", THREE),
        ("1 3 2.5 6\n2 8 7 4\n", "--machines-in rows --columns 2-", THREE),
        ("2 2 2\n1 2 1 3 2 8\n1 2 1 2.5 2 7\n", "--rows 2- --columns 4,6", TWO),
        ("job,machine 1,time 1,machine 2,time 2\nx,1,3,2,8\ny,1,2.5,2,7\n", "--columns 3,5", TWO),
        ("job,machine,time,machine,time\nx,1,3,2,8\ny,1,2.5,2,7\n", "--columns 3,5", TWO),
        ("M1 P1 M2 P2\n1 3 2 8\n1 2.5 2 7\n1 6 2 4\n", "--columns 2,4", THREE),
        ("machine 1,time,machine 2,time\n1.0,3,2.0,8\n1.0,2.5,2.0,7\n", "--columns 2,4", TWO),
        ("machine 1,time 1,machine 2,time 2\n11,3,12,8\n11,2.5,12,7\n", "--columns 2,4", TWO),
        ("machine 1,time 1,machine 2,time 2\n1,3,2,8\n", "--columns 2,4", "3 8"),
        ("M1,first,M2,second\n1,3,2,8\n1,2.5,2,7\n", "--columns 2,4", TWO),
        // Numbers alone do not say which of them are times.
        ("3 8 20\n2.5 7 30\n6 4 9\n", "--columns 1,2", THREE),
        ("1\t3\t8\n2\t2.5\t7\n3\t6\t4\n", "--columns 2,3", THREE),
        ("     [,1] [,2] [,3]\n[1,]    3  2.5    6\n[2,]    8  7.0    4\n", "--machines-in rows", THREE),
        (",0,1,2\n0,3,2.5,6\n1,8,7,4\n", "--machines-in rows", THREE),
        (",x,y\nmachine 1,1,1\nmachine 2,3,2.5\nmachine 3,8,7\n", "--rows 3,4", TWO),
        ("job,size,cores,old,new\nx,1,4,0:00:03,0:00:08\ny,2,4,0:00:02.5,0:00:07\n", "--columns 4,5", TWO),
        ("task,time,other\nx,3,8\ny,2.5,7\n", "--columns 2,3", TWO),
        // There is a second doubt, which a flag for the first would hide.
        ("x,3,8\ny,2.5,7\nTotal,5.5,15\nSpread,0.5,1\n", "--rows 1-2", TWO),
        ("Stück,1,2\nx,300,800\ny,250,700\nTotal,550,1500\n", "--rows 2-3", "300 800 250 700"),
        ("id,101,102\nx,3,8\ny,2.5,7\nTotal,5.5,15\n", "--header 1 --rows 2-3", TWO),
        ("2,5;1.234\n", "--decimal comma", "2.5 1234"),
    ] {
        assert_eq!(suggested(&scratch, text), [""; 0], "{text:?}");
        assert_gives(&scratch, flags, expected);
    }
}

#[test]
fn no_flag_is_suggested_where_none_can_help() {
    let scratch = Scratch::new();
    for text in [
        "task,machine,time\nx,1,3\nx,2,8\ny,1,2.5\ny,2,7\n",
        "ticket,Duration (s)\n501,3\n517,2.5\n",
        "x,3 ms,8 ms\n",
        "1 3 2 8\n2 7 1 2.5\n",
        "machine 1,time 1,machine 2,time 2\nM1,3,M2,8\nM2,7,M1,2.5\n",
        ",x,y\nmachine 1,3,2.5\nmachine 2,8,-7\n",
        &("1,".repeat(300) + "\n").repeat(3),
        // The list of rows would be too long to print.
        &"x,3,8\n#w,50,50\n".repeat(30),
    ] {
        assert_eq!(suggested(&scratch, text), [""; 0], "{text:?}");
    }
}

#[test]
fn a_refusal_gives_no_advice_that_the_table_speaks_against() {
    let scratch = Scratch::new();
    for text in ["1 3 2 8\n1 2.5 2 7\n", "job,machine,time,machine,time\nx,1,3,2,8\n"] {
        let refusal = scratch.write("t.csv", text).run(ALLOCATE).fails(2, "which two of 4 columns").stderr;
        assert!(refusal.lines().next().unwrap().ends_with("are the times"), "{refusal}");
    }
    scratch.write("t.csv", "3,5,8,5\n").run(ALLOCATE).fails(2, "decimal commas need semicolons");
}

#[test]
fn a_machines_number_is_not_taken_for_a_time() {
    let scratch = Scratch::new();
    let nested = ["[[(1, 3), (2, 8)], [(1, 2.5), (2, 7)]]", "array([[[1, 3],\n [2, 8]],\n\n [[1, 2.5],\n [2, 7]]])"];
    for text in nested.into_iter().chain(["(1, 3), (2, 8)\n(1, 2.5), (2, 7)\n"]) {
        scratch.write("t.csv", text).run(ALLOCATE).fails(2, "the rows hold lists");
    }
    for (text, expected) in [
        ("(3, 8), (2.5, 7)", TWO),
        ("(3, 8)\n(2.5, 7)", TWO),
        ("[(3, 8), (2.5, 7),\n (6, 4)]", THREE),
        ("machine 1,time 1,machine 2,time 2\nM1,3,M2,8\nM1,2.5,M2,7\n", TWO),
        ("[[[3, 8], [2.5, 7]]]", TWO),
        ("[[[3, 8]], [[2.5, 7]]]", TWO),
        ("machine 1,machine 2,cost 1,cost 2\n3,8,1,2\n2.5,7,1,2\n", TWO),
        ("id,machine 1,machine 2\n7,1,2\n9,2,1\n", "1 2 2 1"),
    ] {
        assert_gives(scratch.write("t.csv", text), "", expected);
    }
}

#[test]
fn the_columns_are_shown_at_the_top_and_at_the_refused_row() {
    let scratch = Scratch::new();
    let shown = r#"In rows 1, 2, 3, 6:
  column 1: "old", "3", "3", "2.5"
  column 2: "new", "8", "8", "\u{1b}[2J"
"#;
    scratch.write("t.csv", format!("old,new\n{}2.5,\x1b[2J\n", "3,8\n".repeat(4))).run(ALLOCATE).fails(2, shown);
}
