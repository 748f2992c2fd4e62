//! Adaptive bisection: halves the cells in which the adversary plays.

use num_bigint::BigInt;
use truthbound_check::Exact;

use super::binding::Binding;
use crate::{rounding::float, weighted::Weighted};

/// A cell is halved if its error is at least this share of the largest, which halving would quarter.
const HALVED_ERROR_SHARE: f64 = 1.0 / 6.0;

/// The knots from 1 up with more between them.
///
/// A cell's error is about its weight times its width squared.
pub(crate) fn halved(knots: &[Exact], binding: &Binding) -> Vec<Exact> {
    let ends: Vec<_> = knots.iter().map(float).collect();
    let widths: Vec<_> = ends.windows(2).map(|cell| cell[1] - cell[0]).collect();
    let mut errors = vec![0.0; widths.len()];
    for &Weighted { weight, item: point } in &binding.points {
        for (cell, width) in widths.iter().enumerate() {
            // A point near an end may be in the neighbour next time.
            if ends[cell] - width / 8.0 <= point && point <= ends[cell + 1] + width / 8.0 {
                errors[cell] += weight * width * width;
            }
        }
    }
    let worst = errors.iter().copied().fold(0.0, f64::max);
    let mut halve: Vec<_> = errors.iter().map(|&error| error >= worst * HALVED_ERROR_SHARE).collect();

    // No cell is left more than twice as wide as its neighbour.
    let new_width = |halve: &[bool], cell: usize| if halve[cell] { widths[cell] / 2.0 } else { widths[cell] };
    let neighbours = (1..widths.len()).map(|cell| (cell - 1, cell));
    for (cell, next) in neighbours.clone().chain(neighbours.rev().map(|(low, high)| (high, low))) {
        halve[next] |= halve[cell] && widths[next] > 2.01 * new_width(&halve, cell);
    }

    let mut finer = vec![knots[0].clone()];
    for (cell, halve) in knots.windows(2).zip(halve) {
        finer.extend(halve.then(|| ((&*cell[0] + &*cell[1]) / BigInt::from(2)).into()));
        finer.push(cell[1].clone());
    }
    finer
}
