//! `truthbound table`

use std::fs;

use truthbound_check::Side;

use crate::support::scratch::{LOWER_BOUND, Scratch};
use crate::support::{repository, truthbound};

/// Two folders: R_2 >= 1 and R_3 >= 413/275 in one, and two of the examples in the other.
fn two_folders() -> Scratch {
    let scratch = Scratch::new();
    ["lower", "upper"].iter().for_each(|folder| fs::create_dir(scratch.path().join(folder)).unwrap());
    scratch.write("lower/a.json", LOWER_BOUND);
    scratch.write("lower/b.json", fs::read(repository("tests/fixtures/accept/dual-multipliers-3.json")).unwrap());
    for name in ["nisan-ronen", "lu-yu", "chen-du-zuluaga-two-tasks"] {
        scratch.write(&format!("upper/{name}.json"), scratch.read(&format!("examples/{name}.json")));
    }
    scratch
}

#[test]
fn folders_are_merged_and_bounds_carry_to_other_numbers_of_tasks() {
    let report = two_folders().json("table lower upper");
    let row = |row: &serde_json::Value| {
        let paths = ["lower", "upper"].map(|side| row[side]["path"].as_str().unwrap().replace('\\', "/"));
        format!("{} {}", row["tasks"], paths.join(" "))
    };
    let expected = [
        "2 lower/a.json upper/chen-du-zuluaga-two-tasks.json",
        "3 lower/b.json upper/lu-yu.json",
        "\"any\" lower/b.json upper/lu-yu.json",
    ];
    assert_eq!(Vec::from_iter(report["rows"].as_array().unwrap().iter().map(row)), expected);
}

#[test]
fn each_format_rounds_outward_and_names_the_scope() {
    let scratch = two_folders();
    for format in ["markdown", "latex", "csv"] {
        let table = scratch.run(&format!("table lower upper --format {format}")).succeeds().stdout;
        assert!(table.contains("1.501818") && table.contains("scale-free"), "{table}");
        insta::assert_snapshot!(format, table);
    }
}

#[test]
fn a_missing_side_is_left_blank() {
    assert!(two_folders().run("table lower").succeeds().stdout.contains("| 3 | 1.501818181818 | - | - |"));
}

#[test]
fn nothing_is_printed_unless_every_file_is_proved() {
    let scratch = two_folders();
    scratch.write("lower/bad.json", LOWER_BOUND.replace("\"bound\": \"1\"", "\"bound\": \"1.6\""));
    assert_eq!(scratch.run("table lower upper").fails(1, "bad.json").stdout, "");
    assert_eq!(scratch.run("table upper missing").fails(2, "missing").stdout, "");
}

#[test]
fn a_lower_bound_on_u_counts_for_r_and_keeps_its_wider_scope() {
    let scratch = two_folders();
    let wider = serde_json::json!({
        "format": "truthbound/2",
        "claim": {"tasks": 2, "side": "lower", "bound": "1", "class": "task-independent"},
        "proof": {"kind": "lattice", "rho": "2", "types": [[0, 0]], "vectors": [[], []],
                  "products": [{"facets": [[null, 0], [null, 0]], "multiplier": "1"}],
                  "weights": [{"x": 0, "y": 0, "weight": "1"}]},
    });
    let report = scratch.write("lower/a.json", wider.to_string()).json("table lower");
    let scopes = [0, 1].map(|row| &report["rows"][row]["lower"]["scope"]);
    assert_eq!(scopes, ["for monotone, task-independent mechanisms", Side::Lower.scope()]);
}

/// U_30 and U_any from below, beside stronger lower bounds on R_20 and R_any, and an upper bound on R_any.
fn both_classes() -> Scratch {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join("both")).unwrap();
    for name in ["lattice-30", "lattice-any", "sum-of-squares-20", "sum-of-squares-any", "mixture-any"] {
        let proof = fs::read(repository(&format!("tests/fixtures/accept/{name}.json"))).unwrap();
        scratch.write(&format!("both/{name}.json"), proof);
    }
    scratch
}

#[test]
fn u_takes_a_lower_bound_from_r_for_any_number_of_tasks_but_not_for_30() {
    let report = both_classes().json("table both");
    let rows = |key: &str| {
        let row = |row: &serde_json::Value| {
            let [lower, upper] = ["lower", "upper"].map(|side| &row[side]["path"].as_str().unwrap()["both/".len()..]);
            format!("{} {lower} {upper} {}", row["tasks"], row["published_lower"]["bound"])
        };
        Vec::from_iter(report[key].as_array().unwrap().iter().map(row))
    };
    let on_r = [
        r#"20 sum-of-squares-20.json mixture-any.json "1.5195""#,
        r#"30 sum-of-squares-20.json mixture-any.json "1.5195""#,
        r#""any" sum-of-squares-any.json mixture-any.json "1.5625""#,
    ];
    let on_u = ["30 lattice-30.json mixture-any.json null", r#""any" sum-of-squares-any.json mixture-any.json "1.5""#];
    assert_eq!(rows("rows"), on_r);
    // Lu's 1.5625 was not published for U.
    assert_eq!(rows("task_independent_rows"), on_u);
    assert_eq!(report["task_independent_rows"][1]["lower"]["proved_as"], "R_any");
}

#[test]
fn each_format_keeps_u_apart_from_r() {
    let scratch = both_classes();
    for format in ["markdown", "latex", "csv"] {
        let table = scratch.run(&format!("table both --format {format}")).succeeds().stdout;
        insta::assert_snapshot!(format!("{format}_with_u"), table);
    }
}

#[test]
fn a_claim_on_r_for_30_tasks_gives_no_row_of_u() {
    let scratch = Scratch::new();
    let wider = fs::read_to_string(repository("tests/fixtures/accept/lattice-30.json")).unwrap();
    let report = scratch.write("r.json", wider.replace(r#", "class": "task-independent""#, "")).json("table r.json");
    assert_eq!(Vec::from_iter(report.as_object().unwrap().keys()), ["rows"]);
}

#[test]
fn the_published_bounds_may_come_from_a_claims_file() {
    let scratch = two_folders();
    let cited = "{ source = 'B & C', cited = true, statement = 'U_3 > 3/2' }";
    scratch
        .write("c.toml", format!("paper = 'A_1'\nclaim = ['1.4 < R_3 <= 1.70', 'R_2 < 1.8', 'U_any < 1.6', {cited}]"));
    let report = scratch.json("table lower upper --published c.toml");
    let row =
        |row: &serde_json::Value| format!("{} {}", row["published_lower"]["bound"], row["published_upper"]["bound"]);
    let rows = Vec::from_iter(report["rows"].as_array().unwrap().iter().map(row));
    assert_eq!(rows, [r#"null "1.70""#, r#""1.5" "1.70""#, r#""1.5" null"#]);
    let latex = scratch.run("table lower upper --published c.toml --format latex").succeeds().stdout;
    assert!(latex.contains(r"Published bounds: A\_1; 1.5: B \& C."), "{latex}");

    let plot = |flags: &str| scratch.run(&format!("plot lower --out - {flags}")).succeeds().stdout;
    assert_ne!(plot("--published c.toml"), plot(""));
    scratch.write("c.toml", "claim = 'U_9 > 1'");
    assert!(!plot("--published c.toml").contains("NaN"));
    scratch.run("plot lower/a.json --out - --published c.toml").fails(2, "is for a folder");
    scratch.write("c.toml", "claim = 'ratio(m.toml) < 2'").run("table lower --published c.toml").fails(2, "no bound");
}

#[test]
fn only_the_closest_bounds_get_more_than_twelve_places() {
    let csv = |folder: &str| {
        truthbound(&repository("certificates"), &format!("table {folder} --format csv")).succeeds().stdout
    };
    assert!(csv("paper/lu").contains(",1.505980808675,"));
    assert!(csv("best/n2-lower.json best/n2-upper.json").contains("2,1.50599570543426,1.505995705434"));
}
