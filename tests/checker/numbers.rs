//! Exact numbers (SPEC.md, section 2).

use truthbound_check::Exact;

use crate::support::{Q, number, q};

#[test]
fn only_the_value_matters() {
    for (text, value) in
        [("007", q(7, 1)), ("-0", q(0, 1)), ("-6/4", q(-3, 2)), ("-0.250", q(-1, 4)), ("12.05", q(241, 20))]
    {
        assert_eq!(number(text), value, "{text}");
    }
    assert_eq!(number("36893488147419103232/18446744073709551616"), q(2, 1));
    assert_eq!(Exact::from(Q::new_raw(6.into(), (-4).into())).to_string(), "-1.5");
}

#[test]
fn numbers_are_written_as_short_decimals_or_in_lowest_terms() {
    for (text, written) in [
        ("6/3", "2"),
        ("-1/8", "-0.125"),
        ("2/6", "1/3"),
        ("0/5", "0"),
        ("1/1073741824", "0.000000000931322574615478515625"),
        ("1/2147483648", "1/2147483648"),
    ] {
        assert_eq!(text.parse::<Exact>().unwrap().to_string(), written);
    }
}

#[test]
fn decimals_round_in_the_direction_asked_for() {
    for (text, places, down, up) in [
        ("2/3", 3, "0.666", "0.667"),
        ("-2/3", 3, "-0.667", "-0.666"),
        ("-1/3000", 2, "-0.01", "0.00"),
        ("1.5", 2, "1.50", "1.50"),
        ("19/2", 0, "9", "10"),
    ] {
        let exact: Exact = text.parse().unwrap();
        assert_eq!([false, true].map(|round_up| exact.decimal(places, round_up)), [down, up]);
    }
}
