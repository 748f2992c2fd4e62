//! The distance between two bounds, as text.

use truthbound_check::Exact;

/// A gap rounded up to two significant digits, as in `1.3e-7`.
pub fn gap_text(gap: &Exact) -> String {
    let digits = |places: usize, up: bool| gap.decimal(places, up).replace('.', "").trim_start_matches('0').to_string();
    match (0..MOST_GAP_PLACES).find(|&places| digits(places, false).len() > 1) {
        Some(places) => {
            let digits = digits(places, true);
            let (exponent, digits) = (digits.len() as i64 - 1 - places as i64, digits.trim_end_matches('0'));
            format!("{}.{:0<1}e{exponent}", &digits[..1], &digits[1..])
        }
        None => "0".into(),
    }
}

/// Two exact numbers with 100 digits in each part differ within this many places, if at all.
const MOST_GAP_PLACES: usize = 203;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_round_up_to_two_digits() {
        let cases = [("0.0000001201", "1.3e-7"), ("0.0002", "2.0e-4"), ("0.001", "1.0e-3"), ("0.000991", "1.0e-3")];
        for (gap, text) in cases.into_iter().chain([("0.00095", "9.5e-4"), ("1/3", "3.4e-1"), ("0", "0")]) {
            assert_eq!(gap_text(&gap.parse().unwrap()), text);
        }
    }
}
