//! Powers of ten, for reading decimals and for printing them.

use num_bigint::BigInt;
use num_traits::Pow;

pub fn power_of_ten(exponent: u32) -> BigInt {
    10u128.checked_pow(exponent).map_or_else(|| BigInt::from(10).pow(exponent), BigInt::from)
}
