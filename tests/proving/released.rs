//! What users stored with a release still opens. These fixtures are never regenerated.

use std::fs;
use std::path::Path;

use serde_json::Value;
use truthbound_check::{Limits, check_file};
use truthbound_prove::to_json;

use crate::support::repository;
use crate::support::scratch::Scratch;

#[test]
fn format_1_is_still_read_whole() {
    let mut claims = Vec::new();
    for kind in ["dual-multipliers", "sum-of-squares", "step-cdf", "mixture", "mixture-any", "piecewise-rational"] {
        let path = repository(&format!("tests/fixtures/format-1/{kind}.json"));
        let certificate = check_file(&path, Limits::default()).unwrap();
        assert_eq!(to_json(&certificate), fs::read_to_string(&path).unwrap());
        claims.push(format!("{}: {}", certificate.proof.kind(), certificate.claim));
    }
    insta::assert_snapshot!("format_1", claims.join("\n"));
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

/// Every value of `old` stands at the same place in `new`, which may have more keys.
#[track_caller]
fn assert_kept(old: &Value, new: &Value, place: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old {
                let place = format!("{place}/{key}");
                assert_kept(old, new.get(key).expect(&place), &place);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            (0..).zip(old.iter().zip(new)).for_each(|(k, (old, new))| assert_kept(old, new, &format!("{place}/{k}")));
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[test]
fn an_audit_folder_gives_the_report_that_its_release_gave() {
    let (scratch, released) = (Scratch::new(), repository("tests/fixtures/released"));
    copy_folder(&released.join("audit"), &scratch.path().join("audit"));
    let mut then: Value = serde_json::from_slice(&fs::read(released.join("report.json")).unwrap()).unwrap();
    // The release was wrong to call this a rounding: a figure with so few decimals is a claim of its own.
    assert_eq!(then["claims"][3]["rounding"].as_array_mut().unwrap().remove(0)["printed"], "1.7");
    let now = scratch.run("audit audit/claims.toml --certificates audit --json").fails(1, "").json();
    assert_kept(&then, &now, "");

    let searched = scratch.run("audit audit/claims.toml --out audit --json").fails(1, "").json();
    let verdicts = |report: &Value| Vec::from_iter((0..5).map(|k| report["claims"][k]["verdict"].clone()));
    assert_eq!(verdicts(&searched), verdicts(&then));
    for file in ["claims.toml", "mechanisms/coins.toml", "table3/not-reached.toml"] {
        let stored = fs::read_to_string(released.join("audit").join(file)).unwrap();
        assert_eq!(scratch.read(&format!("audit/{file}")), stored);
    }
}

/// These items moved to other crates, where cargo-semver-checks cannot follow them.
#[test]
fn a_program_that_uses_the_released_paths_still_works() {
    use truthbound_audit::markup::{Latex, Rendered, csv, html, markdown, markdown_code};
    use truthbound_audit::{Claims, Listed, Method, Unchecked};
    use truthbound_prove::{Instance, Prover, Rated, Status, Surface};
    use truthbound_store::{Ratio, best_on, gap_text, implies, is_stronger, side_name, strongest};

    let Rated { upper, worst, .. } = Prover::new(&()).rate("kind = 'reciprocal'\ncdf = [[1, 0.5], [2, 1]]").unwrap();
    let (Instance { ratio, .. }, claim) = (worst, &upper.claim);
    assert_eq!(truthbound_input::text::show::exact(&claim.bound), "1.53125");
    assert_eq!(gap_text(&(&*claim.bound - &*ratio).into()).rsplit('e').next(), Some("-11"));
    assert_eq!(Surface::of(&upper).unwrap().cdf(1.5), 0.75);
    assert_eq!(
        best_on([&upper], Ratio::of(&upper), claim.side),
        strongest(claim.side, [&upper], |one| &one.claim.bound)
    );
    assert!(implies(&upper, &upper) && !is_stronger(claim, claim) && side_name(claim.side) == "upper");
    assert!(truthbound_store::to_json(&upper).contains("1.53125") && Status::Solved.stopped().is_none());

    let Claims { listed, unchecked, .. } = Claims::of_the_paper();
    let (Listed { method, .. }, Unchecked { source, .. }) = (&listed[0], &unchecked[0]);
    assert_eq!(
        (method.as_ref().map(Method::to_string).unwrap(), &**source),
        ("binding points, k=100".into(), "Nisan, Ronen")
    );
    assert_eq!([csv, html, markdown, markdown_code].map(|write| write("=<")), ["'=<", "=&#60;", r"=\<", "`=<`"]);
    let Rendered { text, .. } = Latex::default().finish("x".into());
    assert_eq!(text, "x");
}
