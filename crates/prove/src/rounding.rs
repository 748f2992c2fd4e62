//! Between floats and exact numbers.

pub(crate) use truthbound_mechanism::floating::{decimal, float};

/// Weights are multiples of one over this, so that rounding them all costs less than the claim's last place.
pub(crate) const WEIGHT_UNITS: u64 = 100_000_000_000_000;

/// The greatest denominator that is tried for weights which the solver has found as floats.
const SMALL_DENOMINATORS: u64 = 100_000;
/// How far the solver's weights may be from the fractions that they stand for.
const NOISE: f64 = 1e-11;

/// The least small denominator over which all the weights are whole but for noise, if there is one.
pub(crate) fn common_denominator(weights: &[f64]) -> Option<u64> {
    let is_whole = |weight: f64, unit: f64| (weight - (weight * unit).round() / unit).abs() <= NOISE;
    (1..=SMALL_DENOMINATORS).find(|&unit| weights.iter().all(|&weight| is_whole(weight, unit as f64)))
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
