//! `truthbound ratio`

use num_integer::binomial;
use num_rational::BigRational;

use crate::support::scratch::{Scratch, exact, number};

#[test]
fn equal_tasks_follow_the_binomial_distribution_up_to_the_limit() {
    let scratch = Scratch::new();
    for n in [1i64, 2, 12, 16] {
        // With thresholds 3/4 and 4/3, each task (1, 1) goes to either machine by a fair coin.
        let expected =
            BigRational::new((0..=n).map(|k| binomial(n, k) * k.max(n - k)).sum::<i64>().into(), (1 << n).into());
        let optimum = BigRational::from_integer(((n + 1) / 2).into());
        let report = scratch.write("t.csv", "1,1\n".repeat(n as usize)).json("ratio examples/nisan-ronen.json t.csv");
        let found = ["ratio", "expected_makespan", "optimum"].map(|key| exact(&report[key]));
        assert_eq!(found, [&expected / &optimum, expected, optimum]);
    }
}

#[test]
fn past_the_limit_it_gives_an_estimate_and_no_exact_key() {
    let (scratch, n) = (Scratch::new(), 41i64);
    let ratio = "ratio examples/nisan-ronen.json t.csv";
    let report = scratch.write("t.csv", "1,1\n".repeat(n as usize)).json(ratio);
    assert!(["ratio", "expected_makespan", "optimum"].iter().all(|key| report.get(key).is_none()), "{report}");
    let [at_least, at_most] = ["at_least", "at_most"].map(|end| exact(&report["optimum_enclosure"][end]));
    assert!(at_least <= number("21") && at_most == number("21") && at_least >= number("20.979"));

    let chance = |k: i64| binomial(n, k) as f64 / 2f64.powi(n as i32);
    let moment = |power: i32| (0..=n).map(|k| chance(k) * (k.max(n - k) as f64).powi(power)).sum::<f64>();
    let estimate = |key: &str| report["estimate"][key].as_f64().unwrap();
    let error = ((moment(2) - moment(1).powi(2)) / estimate("samples")).sqrt();
    assert!((estimate("mean_makespan") - moment(1)).abs() < 4.0 * error, "{report}");
    assert!((estimate("standard_error") / error - 1.0).abs() < 0.15, "{report}");

    assert_eq!(scratch.json(ratio), report);
    assert_ne!(scratch.json(&format!("{ratio} --seed 1"))["estimate"], report["estimate"]);
    assert!(scratch.run(ratio).succeeds().stdout.contains("this is an estimate"));
}

#[test]
fn takes_the_options_for_reading_times() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "7,8,9\n1,1,100\n100,100,100\n0.9,2,100\n");
    let options = "--header 1 --machines-in rows --rows 4,2 --columns 1";
    let report = scratch.json(&format!("ratio examples/nisan-ronen.json t.csv {options}"));
    assert_eq!([&report["expected_makespan"], &report["optimum"]], ["0.95", "0.9"]);
}

#[test]
fn a_printed_decimal_is_rounded_up_and_says_so() {
    // The task goes to machine 1 or 2 by a fair coin: (1 + 0.9) / 2 against 0.9.
    let printed = Scratch::new().write("t.csv", "1,0.9").run("ratio examples/nisan-ronen.json t.csv").succeeds().stdout;
    assert!(printed.contains("expected makespan  0.95\n"), "{printed}");
    assert!(printed.contains("ratio              1.05555555556 (rounded up from 19/18)\n"), "{printed}");
}
