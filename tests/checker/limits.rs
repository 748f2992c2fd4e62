//! Each limit holds exactly where SPEC.md, section 4, puts it.

use std::fs;

use num_bigint::BigInt;
use serde_json::json;
use truthbound_check::{Error, Exact, Limit, Limits, check, check_file};

use crate::sizes;
use crate::support::*;

fn limit_met<T>(verdict: Result<T, Error>) -> Option<Limit> {
    if let Err(Error::PastLimit { limit, .. }) = verdict { Some(limit) } else { None }
}

/// `make` gives a text with that amount of what is limited.
#[track_caller]
fn assert_boundary(limit: Limit, make: impl Fn(usize) -> String) {
    let most = limit.most().try_into().unwrap();
    assert_ne!(limit_met(checked(make(most))), Some(limit));
    assert_eq!(checked(make(most + 1)).err(), Some(Error::PastLimit { limit, most: limit.most() }));
}

#[test]
fn limits_on_the_text() {
    assert_boundary(Limit::Commas, |count| ",".repeat(count));
    assert_boundary(Limit::Brackets, |count| "{".to_string() + &"[".repeat(count - 1));
    assert_boundary(Limit::Escapes, |count| "é\u{7f}~".to_string() + &"\\".repeat(count - 3));
    assert_boundary(Limit::LongDigits, |count| {
        format!("{}/{}\"{}", "1".repeat(19), "1".repeat(20), "1".repeat(count - 20))
    });
}

#[test]
fn a_file_is_never_judged_by_its_start_alone() {
    let (file, mut bytes) = (tempfile::NamedTempFile::new().unwrap(), fixture_text("step-cdf-2").into_bytes());
    bytes.resize((Limit::FileBytes.most() + 1).try_into().unwrap(), b' ');
    fs::write(&file, bytes).unwrap();
    assert_eq!(limit_met(check_file(file.path(), Limits::default())), Some(Limit::FileBytes));
}

#[test]
fn limits_on_numbers() {
    let text = fixture_text("step-cdf-2");
    for form in ["\"#\"", "\"#/1\"", "\"1/#\"", "\"#.1\"", "\"1.#\""] {
        assert_boundary(Limit::Digits, |count| {
            edit(&text, &[("/claim/bound", &form.replace('#', &"7".repeat(count)))])
        });
    }
    // 3^200 has 317 bits.
    let parts = |bits: usize| [BigInt::from(3).pow(200), BigInt::from(1) << (bits - 317)].map(|q| format!("\"1/{q}\""));
    assert_boundary(Limit::DenominatorBits, |bits| {
        let [first, second] = parts(bits);
        edit(&text, &[("/proof/table/0/0", &first), ("/proof/table/1/0", &second)])
    });
    let [first, second] = parts(600);
    for (name, place) in [
        ("dual-multipliers-3", "/proof/weights/#/weight"),
        ("sum-of-squares-any", "/proof/vectors/#/0"),
        ("mixture-3", "/proof/components/#/weight"),
        ("lattice-any", "/proof/weights/#/weight"),
        ("lattice-any", "/proof/products/#/multiplier"),
        ("lattice-any", "/proof/vectors/#/0"),
        ("mixture-any", "/proof/components/0/shares/#/1"),
    ] {
        let text =
            edit(&fixture_text(name), &[(&place.replace('#', "0"), &first), (&place.replace('#', "1"), &second)]);
        assert_eq!(limit_met(checked(text)), Some(Limit::DenominatorBits), "{name}");
    }
}

#[test]
fn only_a_number_of_this_file_is_past_the_limit_on_digits() {
    let (text, long) = (fixture_text("step-cdf-2"), "7".repeat(101));
    let refusal = Exact::try_from(long.clone()).unwrap_err();
    assert_eq!(refusal, Error::PastLimit { limit: Limit::Digits, most: 100 });
    assert_refused(&text[..60], 2, "not valid JSON");
    for words in [long, refusal.to_string()] {
        for pointer in ["/format", "/claim/tasks", "/claim/side", "/proof/kind", "/proof/table"] {
            let verdict = checked(edit(&text, &[(pointer, &format!("{words:?}"))]));
            assert!(matches!(verdict, Err(Error::Malformed(_))), "{pointer}: {verdict:?}");
        }
    }
}

#[test]
fn limits_on_knots_and_tasks() {
    for (name, list, item) in [
        ("dual-multipliers-3", "/proof/grid", json!("0")),
        ("step-cdf-2", "/proof/knots", json!("0")),
        ("mixture-3", "/proof/knots", json!("0")),
        ("piecewise-rational-2", "/proof/nodes", json!({"knot": "0", "cdf": "1"})),
    ] {
        assert_boundary(Limit::Knots, |count| {
            edit(&fixture_text(name), &[(list, &json!(vec![&item; count]).to_string())])
        });
    }
    assert_eq!(limit_met(checked(sizes::sum_of_squares(2001, 0, |_| String::new()))), Some(Limit::Knots));
    for (name, limit) in [
        ("sum-of-squares-20", Limit::Tasks),
        ("mixture-3", Limit::Tasks),
        ("lattice-30", Limit::Tasks),
        ("dual-multipliers-3", Limit::EnumeratedTasks),
        ("step-cdf-2", Limit::EnumeratedTasks),
    ] {
        assert_boundary(limit, |tasks| edit(&fixture_text(name), &[("/claim/tasks", &tasks.to_string())]));
    }
}

#[test]
fn limits_on_a_lattice() {
    let text = fixture_text("lattice-any");
    assert_boundary(Limit::Types, |count| edit(&text, &[("/proof/types", &json!(vec![[0, 0]; count]).to_string())]));
    for form in ["[#, 0]", "[-#, 0]", "[0, #]", "[0, -#]"] {
        assert_boundary(Limit::Exponent, |size| {
            edit(&text, &[("/proof/types/0", &form.replace('#', &size.to_string()))])
        });
    }
}

/// In each case one stage has the most work, which is worked out here from the table of stages.
#[test]
fn work_is_counted_as_stated() {
    let many_components = (1..=50).map(|k| {
        let shares = json!([[0, format!("{k}/64")], [1, format!("{}/64", 64 - k)], [2, "0"], [3, "0"]]);
        (0..6).map(move |turn: usize| {
            let mut shares = shares.clone();
            let [a, b] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]][turn];
            let rest = (0..4).filter(|cell| ![a, b].contains(cell));
            [a, b].into_iter().chain(rest).enumerate().for_each(|(i, cell)| shares[i][0] = cell.into());
            json!({"weight": "1/300", "shares": shares})
        })
    });
    let many_components = json!(Vec::from_iter(many_components.flatten())).to_string();
    let short_knots = ("/proof/knots", r#"["1", "2", "3", "4", "5"]"#);
    let mixture = edit(
        &fixture_text("mixture-any"),
        &[("/claim/bound", "\"9\""), short_knots, ("/proof/components", &many_components)],
    );
    let squares = sizes::sum_of_squares(3, 300, |_| "3/1024".into());
    let three_tasks = ("/proof/weights", r#"[{"x": 0, "y": 0, "z": 0, "weight": "1"}]"#);
    let lattice =
        edit(&fixture_text("lattice-any"), &[("/claim/bound", "\"-99\""), ("/proof/rho", "\"5\""), three_tasks]);
    for (stage, text, steps) in [
        ("the cost matrix", fixture_text("dual-multipliers-3"), 7 * 100 * (100 + 1000)),
        // Six cells of ten are distinct, and C(36, 30) = 1,947,792.
        ("the search", edit(&fixture_text("dual-multipliers-5"), &[("/claim/tasks", "30")]), 1_947_792),
        ("the sum of squares", squares.clone(), 4 * 4 * 310 * (100 + 2 + 11)),
        (
            "the longest numerator",
            edit(&squares, &[("/proof/vectors/1/1", "\"5/1024\"")]),
            4 * 4 * 310 * (100 + 3 + 11),
        ),
        ("box volumes", sizes::step_cdf(8, 2, "9"), 9 * 8 * 256 * (100 + 9)),
        ("marginals", mixture, 300 * 4 * 4 * (100 + 21)),
        // The denominators are 4 and 4, and the widest cell is [3/4, 4/3], or 9/12 to 16/12.
        ("the cell check", fixture_text("step-cdf-2"), 100 * 3 * 3 * (100 + 3 + 3 + 2 * 5)),
        // H has the denominator 8 * 3 * 2, and the widest cell is 1/x from 8/3 to 4/3.
        ("the cell check", fixture_text("mixture-3"), 100 * 6 * 6 * (100 + 6 + 3 + 2 * 4)),
        // rho is 3/2, and the exponents run from 0 to 2.
        ("a lattice's instances", fixture_text("lattice-any"), 5 * (1000 + 2 * 2) * (100 + 1000 + 2 * 2)),
        ("an instance of three tasks", lattice, 2 * (1000 + 3 * 2) * (100 + 1000 + 3 * 2)),
        // 1.6234 = 8117/5000 and 0.7607 = 7607/10000.
        ("KKT candidates", fixture_text("piecewise-rational-2"), 100 * 3 * 3 * (100 + 4 * (13 + 14))),
    ] {
        let within = |most| check(text.as_bytes(), Limits::with_max_work(most)).err();
        assert_eq!(within(steps), None, "{stage}");
        assert_eq!(within(steps - 1), Some(Error::PastLimit { limit: Limit::Work, most: steps - 1 }), "{stage}");
    }
}

/// The one grid point makes two cells, and C(2 + 2, 2) = 6.
#[test]
fn an_index_past_the_grid_adds_no_work() {
    let weights = ("/proof/weights", r#"[{"x": 0, "y": 1, "weight": "1"}]"#);
    let text = edit(&fixture_text("dual-multipliers-2"), &[("/proof/grid", "[\"1\"]"), weights]);
    let status = |most| check(text.as_bytes(), Limits::with_max_work(most)).unwrap_err().exit_status();
    assert_eq!([5, 6].map(status), [3, 1]);
}

#[test]
fn a_small_file_buys_no_long_search() {
    for text in [
        sizes::dual_multipliers(1000, 10, 10, 9, "1"),
        sizes::dual_multipliers(11, 60, 60, 9, "1"),
        sizes::step_cdf(63, 2, "4"),
    ] {
        assert!(text.len() < 100_000);
        assert_eq!(limit_met(checked(text)), Some(Limit::Work));
    }
    let one_knot = [("/claim/tasks", "64"), ("/proof/knots", "[\"1\"]"), ("/proof/table", "[[\"1\"]]")];
    let text = edit(&fixture_text("step-cdf-2"), &one_knot);
    assert_eq!(limit_met(check(text.as_bytes(), Limits::with_max_work(u64::MAX))), Some(Limit::Work));
}

#[test]
fn subdivision_stops_at_its_limits() {
    let text = sizes::endless_subdivision();
    assert_eq!(limit_met(checked(&text)), Some(Limit::SubdivisionDepth));
    let few = check(text.as_bytes(), Limits::with_max_work(Limit::Work.most() / 10_000));
    assert_eq!(few.err(), Some(Error::PastLimit { limit: Limit::Subdivisions, most: 30 }));
    // Every halving here is nested in the one before, so the two limits meet.
    let with_halvings = |most: u64| {
        let max_work = most * (Limit::Work.most() / Limit::Subdivisions.most());
        limit_met(check(text.as_bytes(), Limits::with_max_work(max_work)))
    };
    assert_eq!([119, 120].map(with_halvings), [Some(Limit::Subdivisions), Some(Limit::SubdivisionDepth)]);
}
