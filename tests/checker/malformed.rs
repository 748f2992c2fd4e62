//! Text that is no certificate, made from every part of every fixture.

use serde_json::Value;
use truthbound_check::Error;

use crate::support::*;

/// Visits each value in the fixtures. Of a list, the first and the last item stand for all.
fn for_each_place(mut visit: impl FnMut(&str, &str, &Value)) {
    for (_, text) in fixtures("accept") {
        let root: Value = serde_json::from_str(&text).unwrap();
        for (pointer, value) in places(&root) {
            let mut parent = &root;
            let at_ends = pointer.split('/').skip(1).all(|step| {
                let (index, length) = (step.parse::<usize>().ok(), parent.as_array().map_or(0, Vec::len));
                parent = index.map_or_else(|| &parent[step], |i| &parent[i]);
                index.is_none_or(|i| i == 0 || i + 1 == length)
            });
            if at_ends {
                visit(&text, &pointer, value);
            }
        }
    }
}

#[test]
fn an_exact_number_follows_the_grammar() {
    let misspelt = ["1/-2", "NaN", "1_0", "+1", "--1", "-", "", " 1", "1 ", ".5", "1.", "1e3", "1/2/3", "1.5/2", "١"];
    for_each_place(|text, pointer, value| {
        if holds_exact_number(pointer, value) {
            let refused = |raw: &str, reason: &str| assert_refused(&edit(text, &[(pointer, raw)]), 2, reason);
            for word in misspelt {
                refused(&format!("\"{word}\""), &format!("not an integer, p/q or a finite decimal: {word:?}"));
            }
            refused("\"1/0\"", "zero denominator");
            refused("1.5", "floating point `1.5`, expected a string");
            refused("1", "integer `1`, expected a string");
            refused("null", "null, expected a string");
        }
    });
}

#[test]
fn an_index_is_a_small_whole_number() {
    for_each_place(|text, pointer, value| {
        if value.is_u64() && pointer.starts_with("/proof") && !pointer.contains("types") {
            let with = |raw: &str| edit(text, &[(pointer, raw)]);
            assert_refused(&with("-1"), 2, "integer `-1`, expected usize");
            assert_refused(&with("\"0\""), 2, "string \"0\", expected usize");
            for raw in ["18446744073709551616", "0.0", "0e0", "-0"] {
                assert_refused(&with(raw), 2, "invalid type: floating point");
            }
            for raw in ["4294967296", "18446744073709551615"] {
                assert_refused(&with(raw), 1, "IndexInRange");
                assert_refused(&with(raw), 1, &format!("derived {raw}"));
            }
        }
    });
}

#[test]
fn an_object_has_each_of_its_keys_once_and_no_other() {
    for_each_place(|text, pointer, value| {
        let Some(fields) = value.as_object() else { return };
        let refused = |raw: String, reason: &str| assert_refused(&edit(text, &[(pointer, &raw)]), 2, reason);
        let with_first = |field: String| value.to_string().replacen('{', &format!("{{{field},"), 1);
        refused(Value::from_iter(fields.values().cloned()).to_string(), "sequence, expected an object");
        refused(with_first("\"note\": 1".into()), "unknown field `note`");
        if pointer != "/claim" {
            refused(with_first("\"class\": \"task-independent\"".into()), "unknown field `class`");
        }
        if !fields.contains_key("kind") {
            refused(with_first("\"kind\": \"mixture\"".into()), "unknown field `kind`");
        }
        for (key, item) in fields {
            refused(with_first(format!("\"{key}\": {item}")), &format!("duplicate field `{key}`"));
            let mut rest = fields.clone();
            rest.remove(key);
            if key != "class" {
                refused(Value::from(rest).to_string(), &format!("missing field `{key}`"));
            }
        }
    });
}

#[test]
fn a_file_cut_off_at_any_byte_is_malformed() {
    for (_, text) in fixtures("accept") {
        let text = text.trim_end();
        (0..text.len()).for_each(|end| assert_refused(&text[..end], 2, "EOF while parsing"));
    }
}

#[test]
fn valid_json_is_not_called_invalid() {
    assert_eq!(checked("{}"), Err(Error::Malformed("missing field `format` at line 1 column 2".into())));
}

#[test]
fn nothing_may_follow_the_end() {
    for (_, text) in fixtures("accept") {
        for extra in ["x", "}", "\0", "\u{feff}", &text] {
            assert_refused(&format!("{text}{extra}"), 2, "trailing characters");
        }
    }
}

#[test]
fn broken_encodings_are_named() {
    let utf16: Vec<u8> = fixture_text("step-cdf-2").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [[&utf16[..], b" "].concat(), [&utf16[..], &[0, 0xD8]].concat(), b"{\"\xE9\"}".to_vec()] {
        assert_eq!(checked(bytes), Err(Error::Malformed("the text is neither UTF-8 nor UTF-16".into())));
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let nested = "[".repeat(200_000) + &"]".repeat(200_000);
    for pointer in ["", "/format", "/claim", "/claim/tasks", "/proof", "/proof/kind", "/proof/table"] {
        assert_refused(&edit(&fixture_text("step-cdf-2"), &[(pointer, &nested)]), 2, "invalid type: sequence");
    }
}

#[test]
fn a_reason_quotes_only_the_start_of_a_long_text() {
    let long = format!("\"{}\"", "é".repeat(1000));
    for pointer in ["/format", "/claim/tasks", "/claim/bound", "/proof/kind", "/proof/table"] {
        let reason = checked(edit(&fixture_text("step-cdf-2"), &[(pointer, &long)])).unwrap_err().to_string();
        assert!(reason.ends_with("éé...") && reason.chars().count() == 303, "{reason}");
    }
    // This reason has exactly 300 characters.
    let kind = format!("\"{}\"", "k".repeat(285));
    let whole = checked(edit(&fixture_text("step-cdf-2"), &[("/proof/kind", &kind)]));
    assert_eq!(whole, Err(Error::Malformed(format!("unknown kind {kind}"))));
}
