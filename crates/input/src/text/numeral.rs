//! Numbers as people type them, read exactly.

use num_bigint::BigInt;
use num_traits::Zero;
use truthbound_check::Exact;

use super::{power::power_of_ten, show::quoted};
use crate::Error;

const MAX_DIGITS: usize = 100;
/// Wide enough for every double-precision number.
const MAX_EXPONENT: u32 = 400;

/// Why text is not a number. The message continues a sentence that starts with the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadNumber {
    #[error("is not a number such as 3, 0.25, 1/3 or 1e-6")]
    Malformed,
    #[error("divides by zero")]
    ZeroDenominator,
    #[error("is past the limit of {MAX_DIGITS} digits in a row and an exponent of {MAX_EXPONENT}")]
    PastLimit,
}

impl BadNumber {
    pub fn error(self, text: &str) -> Error {
        let message = format!("{} {self}", quoted(text));
        if self == Self::PastLimit { Error::PastLimit(message) } else { Error::Malformed(message) }
    }
}

/// A sign, then a decimal with an optional exponent, or one such decimal over another: `1/3`, or Julia's `1//3`.
pub fn parse_number(text: &str) -> Result<Exact, BadNumber> {
    let (negative, unsigned) = split_sign(text);
    let (numerator, denominator) = match unsigned.split_once("//").or_else(|| unsigned.split_once('/')) {
        None => decimal(unsigned)?,
        Some((above, below)) => {
            let ((a, b), (c, d)) = (decimal(above.trim_end())?, decimal(below.trim_start())?);
            (a * d, b * c)
        }
    };
    if denominator.is_zero() {
        return Err(BadNumber::ZeroDenominator);
    }
    Ok(Exact::ratio(if negative { -numerator } else { numerator }, denominator))
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The numerator and denominator of an unsigned decimal.
fn decimal(text: &str) -> Result<(BigInt, BigInt), BadNumber> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let digits = || whole.bytes().chain(fraction.bytes());
    if digits().next().is_none() || exponent.is_empty() || !digits().chain(exponent.bytes()).all(|b| b.is_ascii_digit())
    {
        return Err(BadNumber::Malformed);
    }
    let exponent = exponent.parse().ok().filter(|&exponent: &u32| exponent <= MAX_EXPONENT);
    let Some(exponent) = exponent.filter(|_| whole.len().max(fraction.len()) <= MAX_DIGITS) else {
        return Err(BadNumber::PastLimit);
    };
    let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
    let significand = match whole.len() + fraction.len() {
        ..20 => digits().fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')).into(),
        _ => [whole, fraction].concat().parse::<BigInt>().map_err(|_| BadNumber::Malformed)?,
    };
    Ok((significand * power_of_ten(up), power_of_ten(down + fraction.len() as u32)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_form_exactly() {
        let forms = [("3", 3, 1), ("+3.", 3, 1), (".1", 1, 10), ("-1/2", -1, 2), ("\u{2212}2", -2, 1), ("1 / 3", 1, 3)];
        let exponents = [("1e-9", 1, 1_000_000_000), ("2.5E+02", 250, 1), ("1/1.5", 2, 3), ("1e1//4e-1", 25, 1)];
        for (text, numerator, denominator) in forms.into_iter().chain(exponents) {
            assert_eq!(parse_number(text), Ok(Exact::ratio(numerator, denominator)), "{text}");
        }
        assert_eq!(parse_number("1e1/4e-1"), parse_number("25"));
        for text in ["9999999999999999999", "99999999999999999999", "0.1000000000000000000000000001"] {
            assert_eq!(parse_number(text).unwrap(), text.parse().unwrap());
        }
    }

    #[test]
    fn refuses_the_rest() {
        for text in ["", ".", "-", "e5", "1e", "1e+", "1/-2", "1/2/3", "1_0", "1,5", "NaN", "inf", "0x10", "--1", "1 2"]
        {
            assert_eq!(parse_number(text), Err(BadNumber::Malformed), "{text}");
        }
        assert_eq!(parse_number("1/0.0"), Err(BadNumber::ZeroDenominator));
        for text in ["1e401", "1e-99999999999999999999", &"1".repeat(101)] {
            assert_eq!(parse_number(text), Err(BadNumber::PastLimit), "{text}");
        }
    }
}
