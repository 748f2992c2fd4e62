//! True proofs are accepted, in every ordinary spelling.

use num_traits::Signed;
use serde_json::Value;

use crate::support::*;

/// The optima for lower bounds come from floating-point solvers. The upper bounds are the ratios
/// of the mechanisms of Nisan and Ronen, of Lu and Yu, and of Chen, Du and Zuluaga, as reconstructed.
#[test]
fn the_strongest_accepted_bounds_are_the_known_values() {
    for (name, known, within) in [
        ("dual-multipliers-2", "1.5010020040", "0.0000000001"),
        ("dual-multipliers-3", "1.5018181818", "0.0000000001"),
        ("dual-multipliers-5", "1.5262170612", "0.0000000001"),
        ("lattice-any", "1.534713", "0.000001"),
        ("step-cdf-2", "7/4", "0"),
        ("step-cdf-3", "1.67370356", "0.00000001"),
        ("mixture-3", "7/4", "0.0000001"),
        ("mixture-any", "1.58605822", "0.00000011"),
        ("piecewise-rational-2", "1.50677110", "0.00000001"),
    ] {
        let mut certificate = fixture(name);
        tighten(&mut certificate).unwrap();
        assert!((&*certificate.claim.bound - number(known)).abs() <= number(within), "{name}: {}", certificate.claim);
    }
}

#[test]
fn every_fixture_is_accepted_and_survives_being_written() {
    for (name, text) in fixtures("accept") {
        let certificate = checked(&text).unwrap();
        assert_eq!(format!("{}-{}", certificate.proof.kind(), certificate.claim.tasks), name);
        assert_eq!(checked(text_of(&certificate)), Ok(certificate));
    }
}

#[test]
fn a_claim_is_shown_as_an_inequality() {
    assert_eq!(fixture("step-cdf-2").claim.to_string(), "R_2 <= 1.75");
}

fn spellings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, value) = (format!("\u{feff}{text}"), serde_json::from_str::<Value>(text).unwrap());
    let mut unreduced = value.clone();
    for (pointer, item) in places(&value).into_iter().filter(|(pointer, item)| holds_exact_number(pointer, item)) {
        let exact = number(item.as_str().unwrap());
        *unreduced.pointer_mut(&pointer).unwrap() = format!("{}/00{}", exact.numer() * 6, exact.denom() * 6).into();
    }
    let (proof, claim, format) = (&value["proof"], &value["claim"], &value["format"]);
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("other whitespace", format!("\n\t {}\n\n", text.replace(' ', "\t \n")).into()),
        ("sorted keys and no whitespace", value.to_string().into()),
        ("the format last", format!(r#"{{"proof":{proof},"claim":{claim},"format":{format}}}"#).into()),
        ("escapes", text.replace('/', "\\/").replace("kind", "\\u006bind").into()),
        ("unreduced fractions", unreduced.to_string().into()),
    ]
}

#[test]
fn ordinary_spellings_give_the_same_verdict() {
    for (name, text) in fixtures("accept") {
        let too_strong = if text.contains("lower") { "\"2\"" } else { "\"1\"" };
        for (text, holds) in [(edit(&text, &[("/claim/bound", too_strong)]), false), (text, true)] {
            let verdict = checked(&text);
            assert_eq!(verdict.is_ok(), holds);
            for (spelling, bytes) in spellings(&text) {
                assert_eq!(checked(bytes), verdict, "{name} in {spelling}");
            }
        }
    }
}

#[test]
fn weaker_bounds_are_accepted_however_far_off() {
    let huge = "9".repeat(100);
    for (name, text) in fixtures("accept") {
        let sign = if text.contains("lower") { "-" } else { "" };
        let weaker = edit(&text, &[("/claim/bound", &format!("\"{sign}{huge}\""))]);
        assert_eq!(checked(weaker).err(), None, "{name}");
    }
}
