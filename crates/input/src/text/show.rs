//! Users' text and numbers, made fit to print.

use num_integer::Integer;
use num_rational::BigRational;
pub use truthbound_mechanism::exact_text as exact;

use super::power::power_of_ten;

/// The significant digits of a printed decimal.
pub const DIGITS: u32 = 12;

/// Text for a message: cut short, quoted, and with nothing in it that a terminal would act on.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The text as it is, but for control and invisible characters, which are escaped.
pub fn inert(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    // Whole pieces are escaped, because a combining accent is printable only after its letter.
    let escape = |piece: &str| {
        let plain = piece.trim_end_matches(['\'', '"', '\\']);
        plain.escape_debug().to_string() + &piece[plain.len()..]
    };
    text.split_inclusive(['\'', '"', '\\']).map(escape).collect()
}

/// A number that is not negative, rounded up to [`DIGITS`] significant digits, or to a whole number.
pub fn rounded_up(value: &BigRational) -> String {
    rounded(value, true)
}

/// As [`rounded_up`], but down.
pub fn rounded_down(value: &BigRational) -> String {
    rounded(value, false)
}

fn rounded(value: &BigRational, up: bool) -> String {
    // A bit is a little under a third of a digit, so this leaves at least DIGITS digits.
    let mut places = DIGITS + 1 + (value.denom().bits().saturating_sub(value.numer().bits()) / 3) as u32;
    let (scaled, rest) = (value.numer() * power_of_ten(places)).div_rem(value.denom());
    let mut digits = scaled.to_string().into_bytes();
    let spare = digits.len().saturating_sub(DIGITS as usize).min(places as usize);
    let cut = digits.drain(digits.len() - spare..).any(|digit| digit != b'0');
    places -= spare as u32;
    if up && (cut || rest.bits() > 0) {
        add_one(&mut digits);
    }
    let digits = format!("{:0>1$}", String::from_utf8_lossy(&digits), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    match fraction.trim_end_matches('0') {
        "" => whole.into(),
        fraction => [whole, ".", fraction].concat(),
    }
}

fn add_one(digits: &mut Vec<u8>) {
    let nines = digits.iter().rev().take_while(|&&digit| digit == b'9').count();
    let kept = digits.len() - nines;
    digits[kept..].fill(b'0');
    match kept {
        0 => digits.insert(0, b'1'),
        _ => digits[kept - 1] += 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::number;

    #[test]
    fn rounds_in_the_stated_direction() {
        for (value, down, up) in [
            ("0", "0", "0"),
            ("7/4", "1.75", "1.75"),
            ("2/3", "0.666666666666", "0.666666666667"),
            ("9.9999999999991", "9.99999999999", "10"),
            ("1.00000000000000000001", "1", "1.00000000001"),
            ("1e-20/3", "0.00000000000000000000333333333333", "0.00000000000000000000333333333334"),
            ("1e15/3", "333333333333333", "333333333333334"),
        ] {
            let value = number(value).unwrap();
            assert_eq!([rounded_down(&value), rounded_up(&value)], [down, up]);
        }
    }

    #[test]
    fn escapes_only_what_a_terminal_would_act_on() {
        assert_eq!(inert("l'e\u{301}té \"x\" a\\b"), "l'e\u{301}té \"x\" a\\b");
        assert_eq!(inert("a\n\x1b[2J\u{202e}\u{9b}"), r"a\n\u{1b}[2J\u{202e}\u{9b}");
    }
}
