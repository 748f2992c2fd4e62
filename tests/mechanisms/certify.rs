//! `truthbound certify`, and the mechanism file.

use num_rational::BigRational;
use num_traits::Signed;
use rand::{Rng, SeedableRng};
use serde_json::Value;

use crate::support::scratch::{LOWER_BOUND, Scratch, assert_near, exact, number};

/// Certifies a file, and confirms the certificate and the printed instance with `check` and `ratio`.
fn certified(scratch: &Scratch, mechanism: &str) -> Value {
    let printed = scratch.run(&format!("certify {mechanism} --out m.json")).succeeds().stdout;
    scratch.run("check m.json").succeeds();
    let report = scratch.write("worst.csv", printed).json("ratio m.json worst.csv");
    let gap = exact(&report["claim"]["bound"]) - exact(&report["ratio"]);
    assert!(!gap.is_negative() && gap <= number("0.000000001"), "{report}");
    report["claim"].clone()
}

fn bound_of(text: &str) -> BigRational {
    exact(&certified(Scratch::new().write("m.toml", text), "m.toml")["bound"])
}

#[test]
fn the_examples_have_their_recomputed_ratios_and_stored_certificates() {
    let scratch = Scratch::new();
    for (name, tasks, ratio) in [
        ("nisan-ronen", "\"any\"", "7/4"),
        ("lu-yu", "\"any\"", "1.67369617"),
        ("chen-du-zuluaga", "\"any\"", "1.58605822"),
        ("chen-du-zuluaga-two-tasks", "2", "1.50677110"),
    ] {
        let claim = certified(&scratch, &format!("examples/{name}.toml"));
        assert_eq!(claim["tasks"].to_string(), tasks);
        assert_near(&exact(&claim["bound"]), &number(ratio), "0.00000001");
        assert!(scratch.read(&format!("examples/{name}.toml")).contains("reconstructed"));

        scratch.run(&format!("check examples/{name}.json")).succeeds();
        let [fresh, stored]: [Value; 2] =
            ["m.json".into(), format!("examples/{name}.json")].map(|path| scratch.read(&path).parse().unwrap());
        assert_eq!(fresh["proof"], stored["proof"]);
        assert_near(&exact(&stored["claim"]["bound"]), &exact(&claim["bound"]), "0.000000001");
    }
}

#[test]
fn each_example_meets_the_published_ratio_that_it_names() {
    let scratch = Scratch::new();
    let examples = Vec::from_iter(scratch.list("examples").into_iter().filter(|name| name.ends_with(".toml")));
    assert_eq!(examples.len(), 4);
    for name in examples {
        let text = scratch.read(&format!("examples/{name}"));
        let published = text.split_once("Published ratio: ").unwrap().1.lines().next().unwrap().trim_end_matches('.');
        scratch.run(&format!("audit --claim 'ratio(examples/{name}) <= {published}'")).succeeds();
    }
}

#[test]
fn ratios_that_are_known_by_hand_come_out_exactly() {
    // Giving each task to the faster machine puts two equal tasks on one.
    assert_eq!(bound_of("kind = 'independent'\nsymmetric = true\ncdf = [[1, 1]]"), number("2"));
    // With the threshold 1/10, the tasks (1, 10) and (1, 1) both go to machine 2.
    assert_eq!(bound_of("kind = 'independent'\ncdf = [[0.1, 1]]"), number("11"));
    let in_full = "kind = 'independent'\ncdf = [[0.75, 0.5], ['4/3', 0.5], ['4/3', 1]]";
    assert_eq!(bound_of(in_full), number("7/4"));
}

#[test]
fn one_mechanism_has_one_ratio_however_it_is_written() {
    let component = |weight: &str, body: &str| format!("[[component]]\nweight = '{weight}'\n{body}\n");
    let mixture = |components: &[String]| bound_of(&format!("kind = 'mixture'\n{}", components.concat()));
    let uniform = "symmetric = true\ncdf = [[1, 0.5], [2, 1]]";
    let expected = bound_of(&format!("kind = 'independent'\n{uniform}"));

    let split = "cdf = [[0.5, 0], ['2/3', 0.25], [1, 0.5], [1.2, 0.6], [2, 1]]";
    let dealt = [
        component("1/8", "thresholds = [[0.5, 1]]\ncounts = [2]"),
        component("1/8", "thresholds = [[1, 2], [1, 2]]"),
        component("1/16", "thresholds = [[0.5, 1], [1, 1.25]]"),
        component("3/16", "thresholds = [[1.25, 2], [0.5, 1]]"),
        component("1/2", split),
        component("0", "thresholds = [9, 9]"),
    ];
    for found in [mixture(&[component("1/3", uniform), component("2/3", split)]), mixture(&dealt)] {
        assert_near(&found, &expected, "0.000000001");
    }
    let reciprocal = bound_of("kind = 'reciprocal'\ncdf = [[1.5, 1]]");
    assert_near(&mixture(&[component("1", "thresholds = ['2/3', 1.5]")]), &reciprocal, "0.000000001");
}

#[test]
fn random_mechanisms_get_a_tight_certificate_and_instance() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
    for round in 0..30 {
        let kind = ["'reciprocal'", "'independent'\nsymmetric = true", "'independent'\nsymmetric = false"][round % 3];
        let mut sorted = |range: std::ops::Range<u32>| {
            let mut values = [(); 4].map(|()| rng.random_range(range.clone()));
            values.sort();
            values
        };
        let (xs, values) = (sorted(10..25), sorted(50..100));
        let points = xs.iter().zip(&values[..3]).map(|(x, value)| format!("['{x}/10', '{value}/100'], "));
        bound_of(&format!("kind = {kind}\ncdf = [{}['{}/10', 1]]", String::from_iter(points), xs[3]));
    }
}

#[test]
fn a_file_that_is_not_a_distribution_is_refused_with_its_place() {
    let scratch = Scratch::new();
    let cdf = |points: &str| format!("kind = 'independent'\nsymmetric = true\ncdf = [\n{points}\n]");
    let mixture = |body: &str| format!("kind = 'mixture'\n[[component]]\n{body}");
    for (text, reason) in [
        (cdf("[1, 0.7],\n[2, 0.6],\n[3, 1]"), "line 5, column 5: F falls from 0.7 to 0.6 at x = 2"),
        (cdf("[2, 0.7],\n[1.5, 1]"), "line 5, column 2: x goes back from 2 to 1.5"),
        (cdf("[1, 0.5],\n[2, 0.99]"), "line 5, column 1: F ends at 0.99, not at 1"),
        (cdf("[2, 1.01]"), "line 4, column 5: F(2) is 1.01, which is not a probability"),
        (cdf("[1, 0.4], [2, 1]"), "line 4, column 5: F(1) is 0.4, but a symmetric F is at least 1/2"),
        (cdf("[0.5, 0], [2, 1]"), "line 4, column 2: x is 0.5, but a symmetric F is given from 1 up"),
        (cdf("[0, 0], [2, 1]"), "line 4, column 2: a threshold must be above 0"),
        (cdf("[1,5, 1]"), "line 4, column 1: expected a pair [x, F(x)]"),
        (cdf("[inf, 1]"), "line 4, column 2: \"inf\" is not a number"),
        (cdf("[4/3, 1]"), "a fraction needs quotes"),
        (cdf(""), "line 3, column 7: the list is empty"),
        ("kind = 'independent'\ncdf = [[0.5, 0], [2, 1]]".into(), "line 2, column 18: F rises across 1"),
        ("kind = 'independent'\ncdf = [[1, 0.5], [2, 1]]".into(), "line 2, column 7: F is not given below 1"),
        ("kind = 'independent'\nsymetric = true".into(), "line 2, column 1: the key \"symetric\" does not belong"),
        ("kind = 'reciprocal'\ntasks = 3\ncdf = [[2, 1]]".into(), "line 2, column 9: z_2 = 1/z_1 is for 2 tasks"),
        ("kind = 'reciprocal'\nsymmetric = false\ncdf = [[2, 1]]".into(), "line 2, column 13: z_2 = 1/z_1 needs"),
        ("kind = 'other'".into(), "line 1, column 8: kind must be"),
        ("kind = 'Mixture'".into(), "or \"mixture\", not \"Mixture\""),
        ("kind =\u{a0}'mixture'".into(), r#"line 1, column 7: not valid TOML in "kind =\u{a0}'mixture'""#),
        (String::new(), "the key `kind` is missing"),
        (mixture("weight = 0.9\nthresholds = [1, 2]"), "line 3, column 10: the weights add up to 0.9, not 1"),
        (mixture("weight = -1\nthresholds = [1, 2]"), "line 3, column 10: the weight -1 is negative"),
        (format!("tasks = 'any'\n{}", mixture("weight = 1\nthresholds = [1, 2]")), "line 5, column 14: a list of"),
        (mixture("weight = 1"), "line 2, column 1: a component needs `thresholds` or `cdf`"),
        (mixture("weight = 1\nthresholds = [1]"), "line 4, column 14: 2 tasks need 2 thresholds, but this gives 1"),
        (mixture("weight = 1\nthresholds = [1, [2, 1.5]]"), "line 4, column 22: the interval ends at 1.5"),
        (mixture("weight = 1\nthresholds = [1, [0.5, 2]]"), "line 4, column 18: an interval cannot have 1 inside"),
        (mixture("weight = 1\nthresholds = [1, 2]\ncounts = [2]"), "line 5, column 10: there are 1 counts for 2"),
    ] {
        scratch.write("m.toml", text).write("m.json", "earlier").run("certify m.toml --out m.json").fails(2, reason);
        assert_eq!(scratch.read("m.json"), "earlier");
    }
}

#[test]
fn reads_a_file_from_a_windows_editor_and_reports_as_json() {
    let scratch = Scratch::new();
    let text = format!("\u{feff}{}", scratch.read("examples/nisan-ronen.toml").replace('\n', "\r\n"));
    scratch.write("m.toml", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    let report = scratch.json("certify m.toml --out m.json");
    assert_eq!(report["claim"]["bound"], "1.75");
    let rows =
        report["worst_instance"]["times"].as_array().unwrap().iter().map(|row| format!("{},{}\n", row[0], row[1]));
    let confirmed = scratch.write("t.csv", String::from_iter(rows)).json("ratio m.json t.csv");
    assert_eq!(confirmed["ratio"], report["worst_instance"]["ratio"]);
}

#[test]
fn never_writes_over_its_input_or_prints_a_result_without_a_file() {
    let scratch = Scratch::new();
    let before = scratch.read("examples/lu-yu.toml");
    scratch.run("certify examples/lu-yu.toml --out ./examples/lu-yu.toml").fails(2, "would replace the input");
    assert_eq!(scratch.read("examples/lu-yu.toml"), before);
    assert_eq!(scratch.run("certify examples/lu-yu.toml --out absent/m.json").fails(2, "cannot write").stdout, "");
}

#[test]
fn a_mechanism_past_a_limit_is_refused_with_the_place_that_causes_it() {
    let scratch = Scratch::new();
    let cdf = |kind: &str, points: &str| format!("kind = '{kind}'\ncdf = [\n{points}\n]");
    let component = |weight: &str, body: &str| format!("[[component]]\nweight = {weight}\n{body}\n");
    let mixture = |components: &[String]| format!("kind = 'mixture'\n{}", components.concat());
    let jumps = |from: usize| format!("thresholds = {:?}", Vec::from_iter(from..from + 600));
    let overlapping = "thresholds = [[1, 2], [1.1, 1.7], [1.3, 3]]\ncounts = [90, 90, 90]";
    let long = String::from_iter((1..1500).map(|i| format!("[1.{i:04}{0}, 0.5{i:04}{0}],", "7".repeat(80)))) + "[2, 1]";
    let (digits, bits) = ("past the limit of 100 digits in a row", "past the limit of 512 bits");
    for (text, place, reason) in [
        (cdf("independent", "[0.5, 1e-117],\n[1, 1]"), "line 3, column 7", digits),
        (cdf("independent", "[0.25, 0],\n[0.5, 1e-300],\n[1, 1]"), "line 4, column 7", bits),
        (cdf("reciprocal", "[1, 0.5],\n['1e120/3', 1]"), "line 4, column 2", digits),
        (cdf("reciprocal", "[1.5, 0.5],\n[1e12, 0.75],\n[2e12, 1]"), "line 5, column 2", "farthest from 1"),
        (cdf("independent", "[1e-30, 0],\n[1, 0.5],\n[1e29, 1]"), "line 3, column 2", "floating point cannot place"),
        (cdf("independent", "[1e-12, 0.5],\n[1, 1]"), "line 3, column 2", "farthest from 1"),
        (mixture(&[component("0", "cdf = [[1e-99, 1]]"), component("1", "cdf = [[1e-12, 1]]")]), "line 7", "farthest"),
        (mixture(&[component("0.5", &jumps(2)), component("0.5", &jumps(700))]), "line 7, column 14", "2000 knots"),
        (cdf("reciprocal", &long), "line 2, column 7", "of work; this is the longest list"),
        (mixture(&[component("1", overlapping)]), "line 4, column 14", "past the limit"),
    ] {
        let run = scratch.write("m.toml", text).run("certify m.toml --out m.json").fails(3, reason);
        assert!(run.stderr.starts_with(&format!("error: \"m.toml\": {place}")), "{run:?}");
        assert_eq!(scratch.list("."), ["examples", "m.toml"]);
    }
    // A number that does not reach the certificate does no harm.
    assert_eq!(bound_of("kind = 'independent'\nsymmetric = true\ncdf = [[1, 1], [1e200, 1]]"), number("2"));
}

#[test]
fn says_when_it_replaces_a_claim_that_the_new_one_does_not_imply() {
    let scratch = Scratch::new();
    let certify = |name: &str| {
        let run = scratch.run(&format!("certify examples/{name}.toml --out m.json --quiet")).succeeds();
        assert_eq!(scratch.read("m.json"), scratch.run(&format!("certify examples/{name}.toml --out -")).stdout);
        run.stderr
    };
    assert_eq!([certify("nisan-ronen"), certify("nisan-ronen"), certify("lu-yu")], ["", "", ""]);
    let warning = certify("nisan-ronen");
    assert!(warning.starts_with("warning: replaced a stronger certificate: \"m.json\" proved R_any <= 1.673696"));
    assert!(warning.ends_with("and now proves R_any <= 1.75\n"), "{warning}");
    // A smaller bound for fewer tasks is neither stronger nor weaker.
    assert!(certify("chen-du-zuluaga-two-tasks").contains("proved R_any <= 1.75, which does not follow from R_2 <="));
    scratch.write("m.json", LOWER_BOUND);
    assert!(certify("lu-yu").contains("proved R_2 >= 1, which does not follow"));
    scratch.write("m.json", scratch.read("examples/nisan-ronen.json").replace("1.75", "1.2"));
    assert_eq!(certify("lu-yu"), "");
}
