//! Rational arithmetic that stays quick over a million tasks.
//!
//! `BigRational` reduces after every step, with a gcd that goes bit by bit. Here one side of a gcd
//! is nearly always a machine word times a power of two, which takes one division.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// The greatest common divisor of a number that is not negative and a positive one.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (smaller, larger) = if a < b { (a, b) } else { (b, a) };
    let (Some(twos), Some(other_twos)) = (smaller.trailing_zeros(), larger.trailing_zeros()) else {
        return larger.clone();
    };
    let odd_word = |value: &BigInt, twos| value.to_u128().and_then(|value| u64::try_from(value >> twos).ok());
    let odd_gcd = match (odd_word(smaller, twos), odd_word(larger, other_twos)) {
        (Some(word), _) => word.gcd(&remainder(larger, word)).into(),
        (_, Some(word)) => word.gcd(&remainder(smaller, word)).into(),
        _ => euclid(larger >> other_twos, smaller >> twos),
    };
    odd_gcd << twos.min(other_twos)
}

fn remainder(value: &BigInt, divisor: u64) -> u64 {
    let step = |rest: u128, digit| (rest << 64 | u128::from(digit)) % u128::from(divisor);
    value.iter_u64_digits().rev().fold(0, step) as u64
}

fn euclid(mut a: BigInt, mut b: BigInt) -> BigInt {
    while !b.is_zero() {
        if let Some(word) = b.to_u64() {
            return word.gcd(&remainder(&a, word)).into();
        }
        a %= &b;
        (a, b) = (b, a);
    }
    a
}

/// The quotient, in lowest terms, of a number that is not negative and a positive one.
pub(crate) fn quotient(numerator: BigInt, denominator: BigInt) -> BigRational {
    match gcd(&numerator, &denominator) {
        divisor if divisor.is_one() => BigRational::new_raw(numerator, denominator),
        divisor => BigRational::new_raw(numerator / &divisor, denominator / divisor),
    }
}

/// The product of two positive numbers: in lowest terms if they are.
pub(crate) fn product(a: &BigRational, b: &BigRational) -> BigRational {
    let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
    let common = first * second;
    BigRational::new_raw(a.numer() * b.numer() / &common, a.denom() * b.denom() / common)
}

/// Values that are not negative, as integers over their least common denominator, and that denominator.
pub(crate) fn integers<'a>(values: impl Iterator<Item = &'a BigRational> + Clone) -> (Vec<BigInt>, BigInt) {
    let unit = values.clone().fold(BigInt::one(), |unit, value| value.denom() / gcd(&unit, value.denom()) * unit);
    (values.map(|value| value.numer() * (&unit / value.denom())).collect(), unit)
}

/// The sum of positive values, unless their common denominator has more than `max_bits` bits.
pub(crate) fn sum(values: impl Iterator<Item = BigRational>, max_bits: u64) -> Option<BigRational> {
    let (mut numerators, mut unit) = (HashMap::<BigInt, BigInt>::new(), BigInt::one());
    for (numerator, denominator) in values.map(BigRational::into_raw) {
        if !numerators.contains_key(&denominator) {
            unit *= &denominator / gcd(&unit, &denominator);
            if unit.bits() > max_bits {
                return None;
            }
        }
        *numerators.entry(denominator).or_default() += numerator;
    }
    let total = numerators.into_iter().map(|(denominator, numerator)| numerator * (&unit / denominator)).sum();
    Some(quotient(total, unit))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn agrees_with_big_rational() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut integer = || -> BigInt {
            let factors = 0..rng.random_range(0..40);
            factors.map(|_| BigInt::from(rng.random_range(1..200))).product()
        };
        for _ in 0..500 {
            let [p, q, r, s] = [(); 4].map(|()| integer());
            let (a, b) = (BigRational::new(p.clone(), q.clone()), BigRational::new(r, s));
            assert_eq!(quotient(p, q).into_raw(), a.clone().into_raw());
            assert_eq!(product(&a, &b).into_raw(), (&a * &b).into_raw());
            let total = sum([a.clone(), b.clone(), a.clone()].into_iter(), 1000).unwrap();
            assert_eq!(total.into_raw(), (&a + b + &a).into_raw());
        }
    }
}
