//! `truthbound allocate`

use num_rational::BigRational;
use serde_json::Value;

use crate::support::scratch::{LOWER_BOUND, Scratch, exact, number};

fn column(report: &Value, key: &str) -> Vec<BigRational> {
    report["schedule"].as_array().unwrap().iter().map(|task| exact(&task[key])).collect()
}

#[test]
fn prints_the_schedule_loads_makespan_and_payments() {
    let scratch = Scratch::new();
    // Both thresholds are always 3/2, so the second task is a tie.
    scratch.write("m.toml", "kind = 'independent'\nsymmetric = false\ncdf = [[1.5, 1]]");
    scratch.run("certify m.toml --out m.json").succeeds();
    scratch.write("t.csv", "task,Ada,Bea\nsort,1,2\n排序,0.3,0.2\nmerge,5,1/3\n");
    let expected = "  \
  task   machine  time            threshold       payment
  sort   1        1               1.5             3
  排序   2        0.2             1.5             0.2
  merge  2        0.333333333334  1.5             3.33333333334

machine 1 (\"Ada\"): 1 task, load 1, paid 3
machine 2 (\"Bea\"): 2 tasks, load 0.533333333334, paid 3.53333333334
makespan: 1
optimum: 1
seed: 9
";
    let printed = scratch.run("allocate m.json t.csv --seed 9").succeeds().stdout;
    assert!(printed.starts_with(expected), "{printed}");

    let report = scratch.json("allocate m.json t.csv");
    assert_eq!(column(&report, "payment"), ["3", "0.2", "10/3"].map(number));
    let second = &report["machines"][1];
    assert_eq!([&second["load"], &second["paid"]["at_least"], &second["paid"]["at_most"]], ["8/15", "53/15", "53/15"]);
}

/// Users snapshot this text, so even its spaces stay.
#[test]
fn the_json_has_one_task_a_line() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "task,Zoë,Bea\n\"a \"\"}\",1,2\n😀,3,1\n");
    let printed = scratch.run("allocate examples/nisan-ronen.json t.csv --seed 1 --json").succeeds().stdout;
    let expected = r#"{
  "claim": {
    "bound": "1.75",
    "side": "upper",
    "tasks": "any"
  },
  "class": "truthful",
  "guarantee": "1.75",
  "machines": [
    {
      "load": "1",
      "machine": 1,
      "name": "Zo\u00eb",
      "paid": {
        "at_least": "8/3",
        "at_most": "8/3"
      },
      "tasks": 1
    },
    {
      "load": "1",
      "machine": 2,
      "name": "Bea",
      "paid": {
        "at_least": "2.25",
        "at_most": "2.25"
      },
      "tasks": 1
    }
  ],
  "makespan": "1",
  "optimum_enclosure": {
    "at_least": "1",
    "at_most": "1"
  },
  "seed": "1",
  "schedule": [
    {"task": 1, "name": "a \"}", "machine": 1, "time": "1", "threshold": "4/3", "payment": "8/3"},
    {"task": 2, "name": "\ud83d\ude00", "machine": 2, "time": "1", "threshold": "4/3", "payment": "2.25"}
  ]
}
"#;
    assert_eq!(printed, expected);
}

#[test]
fn a_run_without_a_seed_prints_a_fresh_one_that_repeats_it() {
    let (scratch, allocate) = (Scratch::new(), "allocate examples/chen-du-zuluaga.json examples/times.csv");
    let (first, second) = (scratch.json(allocate), scratch.json(allocate));
    assert_ne!(column(&first, "threshold"), column(&second, "threshold"));
    assert_eq!(scratch.json(&format!("{allocate} --seed {}", first["seed"].as_str().unwrap())), first);
}

/// These values follow from the procedure in docs/mechanisms.md and OpenSSL's ChaCha20. They must never change.
#[test]
fn a_seed_gives_the_documented_thresholds() {
    let scratch = Scratch::new();
    let dealt = "kind = 'mixture'\n[[component]]\nweight = '1/3'\nthresholds = [0.5, 1, 2]\n\
                 [[component]]\nweight = '2/3'\nthresholds = [[0.5, 1], [1, 2], 2]";
    scratch.write("dealt.toml", dealt).run("certify dealt.toml --out dealt.json").succeeds();
    scratch.write("t.csv", "1,1\n1,1\n");
    for (certificate, expected) in [
        (
            "examples/chen-du-zuluaga.json",
            ["9771987009307123007801/7378697629483820646400", "11001824476365757629131/7378697629483820646400"],
        ),
        (
            "examples/chen-du-zuluaga-two-tasks.json",
            ["144400734332947992069419/92233720368547758080000", "92233720368547758080000/144400734332947992069419"],
        ),
        ("dealt.json", ["35183033443103274423/18446744073709551616", "18446744073709551616/25922177553221713091"]),
    ] {
        let report = scratch.json(&format!("allocate {certificate} t.csv --seed 2024"));
        assert_eq!(column(&report, "threshold"), expected.map(number), "{certificate}");
    }
}

#[test]
fn a_long_schedule_keeps_its_order_and_adds_up() {
    let scratch = Scratch::new();
    scratch.write("t.csv", String::from_iter((1..=20_000).map(|j| format!("job {j},{},{}\n", 5 + j % 7, 5 + j % 11))));
    let report = scratch.json("allocate examples/lu-yu.json t.csv --seed 3");
    let tasks = report["schedule"].as_array().unwrap();
    assert!((1..=20_000).all(|j| tasks[j - 1]["name"] == format!("job {j}") && tasks[j - 1]["task"] == j));
    for machine in report["machines"].as_array().unwrap() {
        let own = || tasks.iter().filter(|task| task["machine"] == machine["machine"]);
        let total = |key: &str| own().map(|task| exact(&task[key])).sum::<BigRational>();
        assert_eq!([total("time"), total("payment")], [&machine["load"], &machine["paid"]["at_most"]].map(exact));
    }
}

#[test]
fn names_reach_the_terminal_only_as_text() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "task,\x1b[31mA,B\n\"x\nmakespan: 0\x1b[2J\u{202e}\",1,2\nmakespan: 0,1,2\n");
    let printed = scratch.run("allocate examples/lu-yu.json t.csv").succeeds().stdout;
    assert!(!printed.contains(['\x1b', '\u{202e}']), "{printed}");
    assert_eq!(printed.lines().filter(|line| line.starts_with("makespan")).count(), 1);
    let run = scratch.run("allocate examples/lu-yu.json t.csv --json").succeeds();
    assert!(run.stdout.is_ascii() && !run.stdout.contains('\x1b'));
    assert_eq!(run.json()["schedule"][0]["name"], "x\nmakespan: 0\x1b[2J\u{202e}");
}

#[test]
fn runs_only_a_proved_mechanism_for_enough_tasks() {
    let scratch = Scratch::new();
    scratch.write("lower.json", LOWER_BOUND);
    scratch.write("false.json", scratch.read("examples/nisan-ronen.json").replace("\"1.75\"", "\"1.7\""));
    for command in ["allocate", "ratio"] {
        let run = |certificate: &str| scratch.run(&format!("{command} {certificate} examples/times.csv"));
        run("examples/chen-du-zuluaga-two-tasks.json").fails(2, "at most 2 tasks, not 5").fails(2, "--tasks any");
        run("lower.json").fails(2, "only an upper bound holds a mechanism");
        run("false.json").fails(1, "PhiAtMostBound");
        run("absent.json").fails(2, "\"absent.json\": cannot read");
    }
}
