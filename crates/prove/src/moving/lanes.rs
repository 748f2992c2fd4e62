//! Loops over lists of numbers, written so that they are vectorised.

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((first, first_rest), (second, second_rest)) = (first.as_chunks::<8>(), second.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in first.iter().zip(second) {
        lanes = std::array::from_fn(|k| lanes[k] + a[k] * b[k]);
    }
    lanes.iter().sum::<f64>() + first_rest.iter().zip(second_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub(super) fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

pub(super) fn largest(values: &[f64]) -> f64 {
    let ((chunks, rest), mut lanes) = (values.as_chunks::<8>(), [f64::NEG_INFINITY; 8]);
    for chunk in chunks {
        lanes = std::array::from_fn(|k| if chunk[k] > lanes[k] { chunk[k] } else { lanes[k] });
    }
    lanes.iter().chain(rest).copied().fold(f64::NEG_INFINITY, f64::max)
}
