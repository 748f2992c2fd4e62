//! Fixtures, edits to them, and short ways to ask the checker.

use std::fs;
use std::path::{Path, PathBuf};

use num_rational::BigRational;
use serde_json::Value;
use truthbound_check::{Certificate, Claim, Condition, Error, Exact, Limits, Proof, Rejection, Side, Tasks};
use truthbound_check::{check, parse, verify};

pub type Q = BigRational;

pub fn q(numerator: i64, denominator: i64) -> Q {
    Q::new(numerator.into(), denominator.into())
}

pub fn number(text: &str) -> Q {
    Q::clone(&text.parse::<Exact>().unwrap())
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The name and text of each file in a folder of `tests/fixtures`.
pub fn fixtures(folder: &str) -> Vec<(String, String)> {
    let paths = fs::read_dir(repository("tests/fixtures").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| (path.file_stem().unwrap().to_str().unwrap().into(), fs::read_to_string(path).unwrap());
    let mut all: Vec<_> = paths.map(read).collect();
    all.sort();
    assert!(!all.is_empty());
    all
}

pub fn fixture_text(name: &str) -> String {
    fs::read_to_string(repository(&format!("tests/fixtures/accept/{name}.json"))).unwrap()
}

pub fn fixture(name: &str) -> Certificate {
    parse(fixture_text(name).as_bytes()).unwrap()
}

/// The JSON text with the value at each pointer replaced by raw text, which need not be JSON.
pub fn edit(text: &str, edits: &[(&str, &str)]) -> String {
    let mut value: Value = serde_json::from_str(text).unwrap();
    for (i, (pointer, _)) in edits.iter().enumerate() {
        *value.pointer_mut(pointer).unwrap_or_else(|| panic!("nothing at {pointer}")) = format!("@{i}").into();
    }
    edits.iter().enumerate().fold(value.to_string(), |text, (i, (_, raw))| text.replace(&format!("\"@{i}\""), raw))
}

/// Each edited text, with the status and the reason of its refusal. `tests/fixtures/reject/README` gives the form.
pub fn rejected_edits() -> Vec<(String, u8, String)> {
    let mut all = Vec::new();
    for (_, table) in fixtures("reject").into_iter().filter(|(name, _)| name != "README") {
        let mut originals = Vec::new();
        let mut lines = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        while let Some(line) = lines.next() {
            if let Some(names) = line.strip_prefix("from ") {
                originals = names.split(' ').map(fixture_text).collect();
                continue;
            }
            let edits: Vec<_> = line.split("; ").map(|change| change.split_once(" = ").unwrap()).collect();
            let (status, reason) = lines.next().unwrap().trim_start().split_once(' ').unwrap();
            assert!(!originals.is_empty());
            all.extend(
                originals.iter().map(|original| (edit(original, &edits), status.parse().unwrap(), reason.into())),
            );
        }
    }
    all
}

/// Every value within a JSON value, itself included, with its pointer.
pub fn places(value: &Value) -> Vec<(String, &Value)> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items.iter().enumerate().map(|(i, item)| (i.to_string(), item)).collect(),
        Value::Object(fields) => fields.iter().map(|(key, item)| (key.clone(), item)).collect(),
        _ => Vec::new(),
    };
    let mut all = vec![(String::new(), value)];
    for (key, child) in children {
        all.extend(places(child).into_iter().map(|(rest, item)| (format!("/{key}{rest}"), item)));
    }
    all
}

pub fn holds_exact_number(pointer: &str, value: &Value) -> bool {
    !pointer.contains("winners") && value.as_str().is_some_and(|text| text.parse::<Exact>().is_ok())
}

pub fn checked(text: impl AsRef<[u8]>) -> Result<Certificate, Error> {
    check(text.as_ref(), Limits::default())
}

#[track_caller]
pub fn assert_refused(text: &str, status: u8, reason: &str) {
    let Err(error) = checked(text) else { panic!("accepted, in place of {reason:?}: {text:.2000}") };
    assert!(error.to_string().contains(reason), "{error}\nin place of {reason:?}: {text:.2000}");
    assert_eq!(error.exit_status(), status, "{error}");
}

/// `None` if the certificate is accepted.
#[track_caller]
pub fn rejection(certificate: &Certificate) -> Option<Rejection> {
    match verify(certificate, Limits::default()) {
        Ok(()) => None,
        Err(Error::Rejected(rejection)) => Some(*rejection),
        Err(error) => panic!("{error}: {}", text_of(certificate)),
    }
}

pub fn text_of(certificate: &Certificate) -> String {
    serde_json::to_string(certificate).unwrap()
}

pub fn certificate(tasks: Tasks, bound: Q, proof: Proof) -> Certificate {
    let is_lower =
        matches!(proof, Proof::DualMultipliers(_) | Proof::SumOfSquares(_) | Proof::Lattice(_) | Proof::Cuts(_));
    let side = if is_lower { Side::Lower } else { Side::Upper };
    Certificate { claim: Claim { tasks, side, bound: bound.into() }, proof }
}

/// Claims too much, then gives way to each rejection until the checker accepts: to within 1e-7
/// for a mixture, and exactly otherwise. Returns the rejections, or `None` if no bound will do.
pub fn tighten(certificate: &mut Certificate) -> Option<Vec<Rejection>> {
    let slack = q(matches!(certificate.proof, Proof::Mixture(_)).into(), 10_000_000);
    certificate.claim.bound = Exact::ratio(if certificate.claim.side == Side::Lower { 1000 } else { -1 }, 1);
    let mut rejections = Vec::new();
    while let Err(error) = verify(certificate, Limits::default()) {
        let Error::Rejected(rejection) = error else { return None };
        let of_bounds = [
            Condition::BoxCost,
            Condition::CutCost,
            Condition::PairCost,
            Condition::LeastRest,
            Condition::PhiAtMostBound,
        ];
        if !of_bounds.contains(&rejection.condition) {
            return None;
        }
        let derived = rejection.derived.clone().unwrap();
        let Claim { side, bound, .. } = &certificate.claim;
        assert!(if *side == Side::Lower { derived < *bound } else { derived > *bound }, "no witness: {rejection:?}");
        assert!(rejections.len() < 500, "the rejections do not end: {rejection:?}");
        certificate.claim.bound = (&*derived + &slack).into();
        rejections.push(*rejection);
    }
    Some(rejections)
}

/// Every word of a rejection's place that is a number.
pub fn numbers_in(place: &str) -> Vec<Q> {
    place.split([' ', ',', '[', ']']).filter_map(|word| word.parse::<Exact>().ok()).map(|n| Q::clone(&n)).collect()
}
