//! Between floats and exact numbers. This is public for `truthbound_prove`, and may change.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use truthbound_check::Exact;

/// The nearest float.
pub fn float(value: &Exact) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The nearest number with so many decimal places.
pub fn decimal(value: f64, places: u32) -> Exact {
    let scale = BigInt::from(10).pow(places);
    let scaled = BigRational::from_float(value).unwrap_or_default() * &scale;
    Exact::ratio(scaled.round().to_integer(), scale)
}
