//! Proofs that the checker rejects.

use truthbound_check::{Condition, Exact, Limits, parse};
use truthbound_display::explain::{Contents, Counterexample, Explanation, Length};

use crate::definition::{Mechanism, independent_cost, optimum};
use crate::support::*;
use crate::{explained, tasks};

fn counterexample(text: &str) -> Counterexample {
    let Contents::Rejected(counterexample) = explained(text).contents else { panic!("{text}") };
    *counterexample
}

#[test]
fn every_reject_fixture_gets_a_sentence_and_the_checkers_status() {
    let mut instances = 0;
    for (text, status, _) in rejected_edits() {
        if status != 1 {
            assert_eq!(Explanation::of_bytes(text.as_bytes(), Limits::default()).err(), checked(&text).err());
            continue;
        }
        let Counterexample { reason, times, rejection, .. } = counterexample(&text);
        let is_plain = !reason.contains(&format!("{:?}", rejection.condition)) && !reason.starts_with("At ");
        assert!(is_plain && reason.ends_with('.') && !reason.contains("  "), "{reason}");
        assert_eq!(times.is_some(), [Condition::PhiAtMostBound, Condition::CutCost].contains(&rejection.condition));

        let (Some(times), Ok(certificate)) = (times, parse(text.as_bytes())) else { continue };
        if let Some(mechanism) = Mechanism::of(&certificate) {
            let tasks = tasks(&times);
            assert!(mechanism.expected_makespan(&tasks) > &*certificate.claim.bound * optimum(&tasks), "{reason}");
        } else {
            let chances = numbers_in(reason.split_once("chances").unwrap().1.split_once(", the").unwrap().0);
            assert!(
                independent_cost(&times[0][1].recip(), &times[1][0], [&chances[0], &chances[1]])
                    < *certificate.claim.bound
            );
        }
        instances += 1;
    }
    assert!(instances >= 15, "{instances}");
}

/// With both thresholds above 2, the makespan on (1, 1/2) and (2, 1) is 3. With both below, it is 3/2. With one on each
/// side it is 1 or 2, by their places.
#[test]
fn a_cheap_box_is_told_as_thresholds() {
    let text = r#"{"format": "truthbound/1", "claim": {"tasks": 2, "side": "lower", "bound": "1.6"},
        "proof": {"kind": "dual-multipliers", "grid": ["2"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}}"#;
    assert_eq!(
        counterexample(text).reason,
        "With all the thresholds below 2, the mean makespan on the proof's instances is 1.5. That is below the claimed bound 1.6."
    );
}

#[test]
fn a_sum_of_squares_that_no_vectors_could_mend_says_so() {
    let with_bound =
        |bound: &str| counterexample(&edit(&fixture_text("sum-of-squares-any"), &[("/claim/bound", bound)])).reason;
    assert!(with_bound(r#""1.6""#).contains("No proof on these instances"));
    let damaged =
        counterexample(&edit(&fixture_text("sum-of-squares-any"), &[("/proof/vectors/0/1", r#""10""#)])).reason;
    assert!(!damaged.contains("No proof on these instances"), "{damaged}");
}

#[test]
fn the_digits_show_on_which_side_of_the_bound_a_value_lies() {
    let text = edit(&fixture_text("dual-multipliers-3"), &[("/claim/bound", r#""1.50181818181819""#)]);
    let reason = counterexample(&text).reason;
    let shown: Exact = reason.split_once("instances is ").unwrap().1.split_once("...").unwrap().0.parse().unwrap();
    assert!(*shown < number("1.50181818181819") && *shown > number("1.5018181818181"), "{reason}");
}

#[test]
fn with_an_instance_the_whole_text_is_a_times_file() {
    let text = edit(&fixture_text("step-cdf-2"), &[("/claim/bound", r#""1.7""#)]);
    let read = truthbound_input::times::parse(&explained(&text).text(Length::Short), &Default::default()).unwrap();
    let expected = counterexample(&text).times.unwrap();
    let times =
        read.times.tasks.iter().map(|task| truthbound_mechanism::Machine::BOTH.map(|machine| task.time(machine)));
    assert_eq!(Vec::from_iter(times), expected);
}
