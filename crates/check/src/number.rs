//! Exact numbers (SPEC.md, section 2).

use std::{cell::Cell, fmt, ops::Deref, str::FromStr};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero, pow};
use serde::{Deserialize, Serialize, Serializer};

use crate::{Error, Limit};

/// A rational number in lowest terms, written as an integer, `p/q` or a finite decimal.
///
/// ```
/// let number: truthbound_check::Exact = "6/4".parse()?;
/// assert_eq!(number.to_string(), "1.5");
/// # Ok::<(), truthbound_check::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub struct Exact(BigRational);

impl Exact {
    /// The quotient of two integers. Panics if the denominator is zero.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let (p, q) = (numerator.into(), denominator.into());
        // A machine-word gcd reads large tables several times faster.
        Self(match (p.to_u64(), q.to_u64()) {
            (Some(p), Some(q @ 1..)) => {
                let divisor = p.gcd(&q);
                BigRational::new_raw((p / divisor).into(), (q / divisor).into())
            }
            _ => BigRational::new(p, q),
        })
    }

    /// The number with `places` digits after the point, rounded up or else down.
    pub fn decimal(&self, places: usize, round_up: bool) -> String {
        let (quotient, rest) = (self.numer() * pow(BigInt::from(10), places)).div_mod_floor(self.denom());
        let scaled = quotient + u8::from(round_up && !rest.is_zero());
        let sign = if scaled.is_negative() { "-" } else { "" };
        let digits = format!("{:0>1$}", scaled.abs().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let point = if places == 0 { "" } else { "." };
        format!("{sign}{whole}{point}{fraction}")
    }
}

impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = |why: &str| Error::malformed(&format!("{why}: {text:?}"));
        let digits = |part: &str| {
            let unreadable = || malformed("not an integer, p/q or a finite decimal");
            part.bytes().all(|byte| byte.is_ascii_digit()).then_some(()).ok_or_else(unreadable)?;
            Limit::Digits.allow(part.len())?;
            part.parse::<BigInt>().map_err(|_| unreadable())
        };
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (numerator, denominator) = if let Some((p, q)) = unsigned.split_once('/') {
            (digits(p)?, digits(q)?)
        } else if let Some((whole, fraction)) = unsigned.split_once('.') {
            let (whole, tail, scale) = (digits(whole)?, digits(fraction)?, pow(BigInt::from(10), fraction.len()));
            (whole * &scale + tail, scale)
        } else {
            (digits(unsigned)?, BigInt::one())
        };
        if denominator.is_zero() {
            return Err(malformed("zero denominator"));
        }
        let Self(size) = Self::ratio(numerator, denominator);
        Ok(Self(if text.starts_with('-') { -size } else { size }))
    }
}

thread_local! {
    /// Why serde's last number was refused. serde itself hands back only the text of an error.
    pub(crate) static REFUSAL: Cell<Option<Error>> = const { Cell::new(None) };
}

impl TryFrom<String> for Exact {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse().inspect_err(|error: &Error| REFUSAL.set(Some(error.clone())))
    }
}

/// The canonical form: the shortest decimal if it has at most 30 places, else `p/q`.
impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let denominator = self.denom().to_u128();
        let divides = |&places: &u8| denominator.is_some_and(|q| 10u128.pow(places.into()).is_multiple_of(q));
        match (0..=30).find(divides) {
            Some(places) => out.pad(&self.decimal(places.into(), false)),
            None => out.pad(&self.0.to_string()),
        }
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl From<BigRational> for Exact {
    fn from(value: BigRational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::ratio(numerator, denominator)
    }
}

impl Deref for Exact {
    type Target = BigRational;

    fn deref(&self) -> &BigRational {
        &self.0
    }
}

/// The least common denominator. Sums over it are integer sums, which cannot grow unchecked.
pub(crate) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Exact>) -> Result<BigInt, Error> {
    let mut common = BigInt::one();
    for value in values {
        if !common.is_multiple_of(value.denom()) {
            common = common.lcm(value.denom());
            Limit::DenominatorBits.allow(common.bits())?;
        }
    }
    Ok(common)
}

/// `value * scale`, rounded down: exact when the scale is a multiple of the denominator.
pub(crate) fn scaled(value: &BigRational, scale: &BigInt) -> BigInt {
    (value.numer() * scale).div_floor(value.denom())
}

/// A few values as integers over their least common denominator, and that denominator.
pub(crate) fn integers<const N: usize>(values: [&BigRational; N]) -> ([BigInt; N], BigInt) {
    let common = values.iter().fold(BigInt::one(), |so_far, value| so_far.lcm(value.denom()));
    (values.map(|value| scaled(value, &common)), common)
}
