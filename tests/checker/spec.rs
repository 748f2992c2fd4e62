//! SPEC.md and the code say the same.

use std::collections::BTreeSet;
use std::fs;

use truthbound_check::Limit;

use crate::support::*;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

/// The variants of an enum, read from its source so that a new one cannot be missed.
fn variants(file: &str, name: &str) -> Vec<String> {
    let source = read(&format!("crates/check/src/{file}"));
    let body = source.lines().skip_while(|line| *line != format!("pub enum {name} {{")).take_while(|line| *line != "}");
    body.filter(|line| !line.contains("//")).filter_map(|line| Some(line.trim().strip_suffix(',')?.into())).collect()
}

/// The words of SPEC.md that stand in backticks.
fn quoted_words() -> BTreeSet<String> {
    read("SPEC.md").replace("```", "").split('`').skip(1).step_by(2).map(String::from).collect()
}

#[test]
fn the_table_of_limits_is_the_checkers() {
    use Limit::*;
    let limits = [FileBytes, Commas, Brackets, Escapes, Digits, LongDigits, DenominatorBits, Knots, Tasks];
    let limits = [&limits[..], &[EnumeratedTasks, SubdivisionDepth, Subdivisions, Work, Types, Exponent]].concat();
    assert_eq!(Vec::from_iter(limits.iter().map(|limit| format!("{limit:?}"))), variants("limits.rs", "Limit"));

    let spec = read("SPEC.md").replace(',', "");
    let rows =
        spec.lines().skip_while(|line| !line.starts_with("| limit |")).skip(2).take_while(|line| !line.is_empty());
    let stated: Vec<_> = rows.map(|row| row.split(" | ").take(2).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(stated, Vec::from_iter(limits.iter().map(|limit| format!("| `{limit:?}` {}", limit.most()))));
}

#[test]
fn the_conditions_have_the_same_names_and_each_has_a_reject_fixture() {
    let (conditions, limits) = (variants("error.rs", "Condition"), variants("limits.rs", "Limit"));
    let is_name = |word: &String| {
        word.starts_with(char::is_uppercase)
            && word.ends_with(char::is_lowercase)
            && word.chars().all(char::is_alphabetic)
    };
    let named: BTreeSet<_> = quoted_words().into_iter().filter(is_name).filter(|word| !limits.contains(word)).collect();
    assert_eq!(named, conditions.iter().cloned().collect());

    let tables: String = fixtures("reject").into_iter().map(|(_, table)| table).collect();
    for condition in conditions {
        assert!(tables.contains(&format!("    1 {condition}")), "{condition}");
    }
}

/// The paths of the checker's source files, below `src`.
fn source_files(folder: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(repository("crates/check/src").join(folder)).unwrap();
    let paths = entries.map(|entry| format!("{folder}{}", entry.unwrap().file_name().display()));
    paths
        .flat_map(|path| if path.ends_with(".rs") { [path].into() } else { source_files(&format!("{path}/")) })
        .collect()
}

#[test]
fn what_decides_a_claim_does_no_input_or_output() {
    let outside = ["io", "fs", "env", "net", "process", "thread", "Instant", "SystemTime", "print", "println"];
    let outside =
        [&outside[..], &["eprint", "eprintln", "dbg", "report", "Verdict", "check_file", "from_file"]].concat();
    for file in source_files("").iter().filter(|file| !file.starts_with("io/") && *file != "main.rs") {
        let source = read(&format!("crates/check/src/{file}"));
        // The root names the module, and passes on its public items.
        let code = source.split_once("mod io {").map_or(source.clone(), |(above, rest)| {
            let below = rest.split_once('}').unwrap().1.lines().filter(|line| !line.starts_with("pub use io::"));
            Vec::from_iter(above.lines().chain(below)).join("\n")
        });
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
            assert!(!words.any(|word| outside.contains(&word)), "{file}: {line}");
        }
    }
}

#[test]
fn every_source_file_belongs_to_a_section() {
    let files = source_files("");
    assert_eq!(quoted_words().into_iter().filter(|word| word.ends_with(".rs")).collect::<BTreeSet<_>>(), files);
}

#[test]
fn the_examples_are_valid_proofs() {
    let spec = read("SPEC.md");
    let examples: Vec<_> = spec.split("```json").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let [whole, fragments @ ..] = &examples[..] else { panic!() };
    assert_eq!(checked(whole).err(), None);
    let claims = [
        ("dual-multipliers", "2", "lower", "1"),
        ("step-cdf", "2", "upper", "2"),
        ("mixture", "3", "upper", "2"),
        ("piecewise-rational", "2", "upper", "1.53125"),
        ("lattice", "\"any\"", "lower", "1.5"),
        ("cuts", r#""any", "class": "independent-thresholds""#, "lower", "1.5"),
    ];
    assert_eq!(fragments.len(), claims.len());
    for (fragment, (kind, tasks, side, bound)) in fragments.iter().zip(claims) {
        let claim = format!(r#"{{"tasks": {tasks}, "side": "{side}", "bound": "{bound}"}}"#);
        let format = match kind {
            "lattice" => r#""truthbound/2""#,
            "cuts" => r#""truthbound/3""#,
            _ => r#""truthbound/1""#,
        };
        let proof = format!(r#"{{"kind": "{kind}", {fragment}}}"#);
        let text = edit(whole, &[("/format", format), ("/claim", &claim), ("/proof", &proof)]);
        assert_eq!(checked(text).err(), None, "{kind}");
    }
}
