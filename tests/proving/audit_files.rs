//! Claims files: how they are read, and what `--out` writes.

use std::fs;

use crate::support::scratch::Scratch;

#[test]
fn a_bad_claim_is_status_2_with_its_place_and_nothing_is_written() {
    let scratch = Scratch::new();
    let run = scratch.run("audit --claim 'R_3 < 2' --claim 'R_3 ≤ 1,5' --out proofs");
    run.fails(
        2,
        "at character 8: write a number with a point as its decimal mark, and no comma\n  R_3 ≤ 1,5\n         ^",
    );
    for (text, why) in [
        ("", "there is no claim"),
        ("R_3 <= 1.5\n", "list claims in quotes"),
        ("claim = [\n  'R_3 < 2',\n  'R_3 = 2',\n]", "line 3, column 3: in this claim, at character 5"),
        ("paper = ''\nclaim = 'R_3 < 2'", "line 1, column 9: expected some text"),
        ("claim = [1.5]", "`statement` is missing"),
        ("claims = ['R_3 < 2']", "line 1, column 1: the key \"claims\" does not belong"),
        ("[[claim]]\nstatement = 'R_3 < 2'\nsorce = 'x'", "line 3, column 1"),
        (r#"claim = "R_3 \le 2""#, "single quotes"),
        (r#"claim = "R_3 < \frac{3}{2}""#, "single quotes"),
        ("claim = { statement = 'R_3 < 2', method = 'guess' }", "the methods are"),
        ("claim = { statement = 'R_3 < 2', method = 'cutting planes, k=5' }", "gives no bound like R_3 < 2"),
        ("claim = { statement = 'U_3 > 1', method = 'uniform grid, k=5' }", "gives no bound like U_3 > 1"),
        ("claim = { statement = 'R_2 < 2', method = 'reconstructed, a=0, b=1' }", "a must be above 1"),
        ("claim = { statement = 'R_2 < 2', cited = true }", "`cited` needs a `source`"),
    ] {
        scratch.write("c.toml", text).run("audit c.toml --out proofs").fails(2, "\"c.toml\": ").fails(2, why);
    }
    scratch.write("c.toml", b"claim = 'R_3 \xF3 2'").run("audit c.toml").fails(2, "line 1 is not UTF-8");
    scratch.run("audit 'R_3 < 2'").fails(2, "goes after --claim");
    scratch.run("audit examples").fails(2, "--certificates");
    scratch.run("audit --certificates examples --out proofs").fails(2, "unless there are claims");
    assert_eq!(scratch.list("."), ["c.toml", "examples"]);
}

#[test]
fn a_file_saved_on_windows_names_mechanisms_from_its_own_folder() {
    let scratch = Scratch::new();
    let text = "\u{feff}[[claim]]\r\nsource = 'Lü'\r\nstatement = 'ratio(lu-yu.toml) ≤ 1.7'\r\n";
    scratch.write("examples/c.toml", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    let report = scratch.json("audit examples/c.toml --claim 'ratio(examples/lu-yu.toml) > 1.6'");
    assert!(report["claims"][0]["source"] == "Lü" && report["claims"][1]["verdict"] == "holds", "{report}");
}

#[test]
fn out_never_replaces_a_file_of_the_users() {
    let scratch = Scratch::new();
    let own = "# Mine.\nclaim = ['R_3 < 2', 'ratio(examples/lu-yu.toml) < 2']\n";
    scratch.write("claims.toml", own).run("audit claims.toml --out .").succeeds();
    scratch.run("audit --claim 'R_4 < 2' --out .").fails(2, "is in the way");
    assert_eq!(scratch.read("claims.toml"), own);

    // Two mechanisms of one name, in one run and then in another.
    scratch.write("lu-yu.toml", scratch.read("examples/nisan-ronen.toml"));
    scratch
        .run("audit --claim 'ratio(examples/lu-yu.toml) < 1.7' --claim 'ratio(lu-yu.toml) > 1.7' --out p")
        .succeeds();
    scratch.run("audit p/claims.toml --certificates p").succeeds();
    let run = scratch.run("audit --claim 'ratio(lu-yu.toml) > 1.7' --out p").succeeds();
    assert!(run.stderr.contains("no longer lists ratio(mechanisms/lu-yu.toml) < 1.7"), "{run:#?}");
    assert_eq!(scratch.read("p/mechanisms/lu-yu.toml"), scratch.read("examples/lu-yu.toml"));
    scratch.run("audit p/claims.toml --certificates p").succeeds();
}

#[test]
fn out_takes_from_stored_certificates_only_what_the_claims_rest_on() {
    let scratch = Scratch::new();
    scratch.run("audit --claim 'R_7 < 1.6' --certificates examples --out sent").succeeds();
    assert_eq!(scratch.list("sent"), ["any-upper.json", "claims.toml"]);
    fs::remove_dir_all(scratch.path().join("examples")).unwrap();
    scratch.run("audit sent/claims.toml --certificates sent").succeeds();
}

#[test]
fn a_claims_own_method_is_derived_and_kept() {
    let scratch = Scratch::new();
    let claim = "{ source = '../Table 3', statement = 'R_2 <= 1.5095', method = 'Cutting planes, k = 10' }";
    let first = scratch.write("c.toml", format!("claim = {claim}")).json("audit c.toml --out proofs");
    let method = &first["claims"][0]["method"];
    // The optimum on this grid is 1.509508.
    assert!(method["reached"] == false && method["not_reached"]["rounding"]["right"] == "1.5096", "{method}");
    assert_eq!(scratch.list("proofs/table3"), ["n2-upper-method.toml", "n2-upper.json", "not-reached.toml"]);
    assert_eq!(scratch.json("audit proofs/claims.toml --certificates proofs"), first);

    // The record says which method made the proof, whatever the folder is called.
    fs::rename(scratch.path().join("proofs/table3"), scratch.path().join("proofs/moved")).unwrap();
    let moved = &scratch.json("audit proofs/claims.toml --certificates proofs")["claims"][0]["method"];
    assert!(moved["reached"] == false && moved["path"] == "proofs/moved/n2-upper.json", "{moved}");
}

#[test]
fn a_method_that_is_cut_short_is_not_said_to_miss_its_figure() {
    let scratch = Scratch::new();
    scratch.write("c.toml", "claim = { statement = 'R_2 <= 1.5059964', method = 'cutting planes, k=100' }");
    let why = "has no proof by cutting planes, k=100, which was stopped at the time limit.";
    scratch.run("audit c.toml --time-limit 0").fails(3, why);
    for flags in ["--time-limit 0 --out proofs", "--certificates proofs"] {
        let report = scratch.run(&format!("audit c.toml {flags} --json")).json();
        let method = &report["claims"][0]["method"];
        assert!(
            report["verdict"] == "open" && method["reached"].is_null() && method["certified"].is_null(),
            "{method}"
        );
    }
}

#[test]
fn a_method_that_is_cut_short_is_not_said_to_give_what_it_had() {
    let scratch = Scratch::new();
    scratch.write("c.toml", "claim = { statement = 'R_2 >= 0.9', method = 'uniform grid, k=250' }");
    let report = scratch.run("audit c.toml --time-limit 0 --out proofs").succeeds().stdout;
    assert!(report.contains("k=250, which stopped at the time limit with R_2 >= 1") && !report.contains("gives"));
    let method = &scratch.json("audit c.toml --time-limit 0")["claims"][0]["method"];
    assert!(method["stopped"] == "time-limit" && method["reached"] == true, "{method}");
    assert!(scratch.run("audit c.toml --certificates proofs").succeeds().stdout.contains("whose stored proof gives"));

    let report = scratch.run("audit c.toml").succeeds().stdout;
    assert!(report.contains("k=250, which gives R_2 >= 1.505980808."), "{report}");
}

#[test]
fn a_method_is_not_blamed_for_the_proof_that_another_left_in_its_folder() {
    let scratch = Scratch::new();
    let reached = |method: &str, flags: &str| {
        scratch
            .write("c.toml", format!("claim = {{ source = 'T', statement = 'R_2 >= 1.5059', method = '{method}' }}"));
        scratch.run(&format!("audit c.toml {flags} --json")).json()["claims"][0]["method"]["reached"].as_bool()
    };
    assert_eq!(reached("uniform grid, k=10", "--out o"), Some(false));
    assert_eq!(reached("uniform grid, k=10", "--certificates o"), Some(false));
    for finer in ["uniform grid, k=100", "binding points, k=100"] {
        assert_eq!(reached(finer, ""), Some(true));
        assert_ne!(reached(finer, "--certificates o"), Some(false), "{finer}");
    }
}

#[test]
fn a_stronger_proof_in_the_folder_does_not_displace_a_methods_own() {
    let scratch = Scratch::new();
    let method = |statement: &str, k: u32, flags: &str| {
        scratch.write("c.toml", format!("claim = {{ statement = '{statement}', method = 'uniform grid, k={k}' }}"));
        scratch.json(&format!("audit c.toml {flags}"))["claims"][0]["method"].clone()
    };
    method("R_2 >= 1.505", 43, "--out o");
    let missed = method("R_2 >= 1.505", 10, "--out o");
    assert!(missed["reached"] == false && missed == method("R_2 >= 1.505", 10, "--certificates o"), "{missed}");

    scratch.run("prove --tasks 2 --grid uniform:43 --out p").succeeds();
    let stopped = method("R_2 >= 0.9", 250, "--out p --time-limit 0");
    assert!(stopped["reached"] == true && stopped["path"] == method("R_2 >= 0.9", 250, "--certificates p")["path"]);
}

/// The proof on the grid of k=4 needs only the points of k=2.
#[test]
fn a_miss_that_a_coarser_grid_shares_is_kept_under_the_methods_name() {
    let scratch = Scratch::new();
    scratch.write("c.toml", "claim = { source = 'T', statement = 'R_2 >= 1.501', method = 'uniform grid, k=4' }");
    for flags in ["--out o", "--certificates o", "--certificates o --out sent", "--certificates sent"] {
        let method = &scratch.json(&format!("audit c.toml {flags}"))["claims"][0]["method"];
        let is_named = method["path"].as_str().unwrap().ends_with("/t-uniform-grid-k4/n2-lower.json");
        assert!(method["reached"] == false && is_named, "{flags}: {method}");
    }
}

#[test]
fn a_method_or_a_mechanism_past_a_limit_costs_no_other_row() {
    let scratch = Scratch::new();
    let knots = Vec::from_iter((1..=1500).map(|k| format!("[{}, 0.{:04}]", 1 + k, 5000 + 3 * k))).join(", ");
    scratch.write("m.toml", format!("kind = 'independent'\nsymmetric = true\ncdf = [[1, 0.5], {knots}, [9999, 1]]"));
    let claims = [
        "'R_2 <= 1.4'",
        "{ statement = 'R_any >= 1.5', method = 'uniform grid, k=700' }",
        "{ statement = 'R_30 <= 1.7', method = 'step CDF, k=10' }",
        "'ratio(m.toml) < 2'",
    ];
    scratch.write("c.toml", format!("claim = [{}]", claims.join(", ")));
    let report = scratch.run("audit c.toml --out o --json").fails(1, "").json();
    let verdicts = [0, 1, 2, 3].map(|k| &report["claims"][k]["verdict"]);
    assert_eq!(verdicts, ["refuted", "holds", "holds", "open"]);
    for stopped in ["/claims/1/method/stopped", "/claims/2/method/stopped", "/claims/3/stopped"] {
        assert_eq!(report.pointer(stopped).unwrap(), "past-limit", "{stopped}");
    }
    scratch.run("audit o/claims.toml --certificates o").fails(1, "stopped at a limit");
}

/// The checker needs far longer for this mechanism than the second that each is given.
#[test]
fn a_mechanism_that_is_cut_short_stays_open_is_kept_and_holds_up_no_other() {
    let scratch = Scratch::new();
    let node = |k: u32| format!("[1.{k:03}{}, 0.{}{}]", "7".repeat(20), 5000 + 5 * k, "3".repeat(20));
    let nodes = Vec::from_iter((0..998).map(node)).join(", ");
    scratch.write("m.toml", format!("kind = 'reciprocal'\ncdf = [[1, 0.5], {nodes}, [2, 1]]"));
    let claims = "--claim 'ratio(m.toml) < 1.6' --claim 'ratio(examples/lu-yu.toml) < 1.7' --claim 'R_3 > 1.2'";
    let report = scratch.run(&format!("audit {claims} --time-limit 0 --out o --json")).fails(3, "").json();
    assert_eq!(report["claims"][0]["stopped"], "time-limit");
    assert!(report["claims"][1]["verdict"] == "holds" && report["claims"][2]["verdict"] == "holds", "{report}");
    assert_eq!(scratch.read("o/mechanisms/m.toml"), scratch.read("m.toml"));
}

#[test]
fn a_method_serves_a_claim_on_u_to_which_its_bound_carries() {
    let scratch = Scratch::new();
    for (statement, method) in [("U_any >= 1.57", "uniform grid, k=10"), ("U_3 <= 1.6", "step CDF, k=10")] {
        scratch.write("c.toml", format!("claim = {{ statement = '{statement}', method = '{method}' }}"));
        assert_eq!(scratch.json("audit c.toml")["claims"][0]["method"]["reached"], true);
    }
}
