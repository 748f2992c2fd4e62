//! What the two interior-point methods share.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{LltRegularization, cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::{Col, Mat, Par};

/// A Cholesky factor that passes over the pivots that rounding has ruined.
pub(crate) struct Cholesky {
    factor: Mat<f64>,
    scales: Col<f64>,
}

impl Cholesky {
    /// Reads the lower triangle. `None` if it holds what is not a number.
    pub fn new(mut matrix: Mat<f64>) -> Option<Self> {
        let size = matrix.nrows();
        let scales = Col::from_fn(size, |i| matrix[(i, i)].sqrt().recip());
        for j in 0..size {
            (j..size).for_each(|i| matrix[(i, j)] *= scales[i] * scales[j]);
        }
        // A huge pivot fixes its unknown at zero.
        let ruined = LltRegularization { dynamic_regularization_epsilon: 1e-15, dynamic_regularization_delta: 1e30 };
        // One thread, so that the order of summation, and with it the result, is always the same.
        let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
        cholesky_in_place(matrix.as_mut(), ruined, Par::Seq, MemStack::new(&mut memory), Default::default()).ok()?;
        Some(Self { factor: matrix, scales })
    }

    pub fn solve(&self, right: &Col<f64>) -> Col<f64> {
        let mut solution = times(right, &self.scales);
        solve_lower_triangular_in_place(self.factor.as_ref(), solution.as_mat_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.factor.transpose(), solution.as_mat_mut(), Par::Seq);
        times(&solution, &self.scales)
    }
}

/// The entrywise product.
pub(crate) fn times(left: &Col<f64>, right: &Col<f64>) -> Col<f64> {
    Col::from_fn(left.nrows(), |i| left[i] * right[i])
}

/// The entrywise quotient.
pub(crate) fn over(left: &Col<f64>, right: &Col<f64>) -> Col<f64> {
    Col::from_fn(left.nrows(), |i| left[i] / right[i])
}

pub(crate) fn dot(left: &Col<f64>, right: &Col<f64>) -> f64 {
    left.transpose() * right
}

/// How far a positive point can go in a direction before an entry reaches zero.
pub(crate) fn room(point: &Col<f64>, direction: &Col<f64>) -> f64 {
    let falling = point.iter().zip(direction.iter()).filter(|(_, change)| **change < 0.0);
    falling.map(|(value, change)| -value / change).fold(f64::INFINITY, f64::min)
}
