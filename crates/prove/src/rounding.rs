//! Between floats and exact numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use truthbound_check::Exact;

/// Weights are multiples of one over this, so that rounding them all costs less than the claim's last place.
pub(crate) const WEIGHT_UNITS: u64 = 100_000_000_000_000;

pub(crate) fn float(value: &Exact) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The nearest number with so many decimal places.
pub(crate) fn decimal(value: f64, places: u32) -> Exact {
    let scale = BigInt::from(10).pow(places);
    let scaled = BigRational::from_float(value).unwrap_or_default() * &scale;
    Exact::ratio(scaled.round().to_integer(), scale)
}

/// Whole numbers in the proportions of `weights` that sum to exactly `total`.
///
/// Rounding the running sum keeps every partial sum within one unit, and zero weights at zero.
pub(crate) fn apportion(weights: &[f64], total: u64) -> Vec<u64> {
    let sum: f64 = weights.iter().map(|weight| weight.max(0.0)).sum();
    let (mut running, mut given) = (0.0, 0);
    let part = |weight: &f64| {
        running += weight.max(0.0);
        let due = (running / sum * total as f64).round() as u64;
        due - std::mem::replace(&mut given, due)
    };
    weights.iter().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn apportioning_repairs_signs_and_the_sum() {
        assert_eq!(apportion(&[0.3334, -1e-9, 0.3334, 0.0, 0.3334], 100), [33, 0, 34, 0, 33]);
        assert_eq!(apportion(&[1e-3; 7], 10u64.pow(14)).iter().sum::<u64>(), 10u64.pow(14));
    }
}
