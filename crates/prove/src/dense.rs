//! Dense linear algebra that the two interior-point methods share.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::{LdltRegularization, cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::prelude::{Reborrow, ReborrowMut};
use faer::{Accum, Col, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use crate::Prover;

/// So many columns stay in the cache, and take well under a second however large the matrix.
pub(crate) const PANEL: usize = 256;

/// A Cholesky factor that passes over the pivots that rounding has ruined, and fixes their unknowns at zero.
pub(crate) struct Cholesky {
    factor: Mat<f64>,
    scales: Col<f64>,
}

impl Cholesky {
    /// Reads the lower triangle. `None` if it holds what is not a number, or the search must stop.
    pub fn new(mut matrix: Mat<f64>, prover: Prover) -> Option<Self> {
        let size = matrix.nrows();
        let scales = Col::from_fn(size, |i| if matrix[(i, i)] > 0.0 { matrix[(i, i)].sqrt().recip() } else { 0.0 });
        for j in 0..size {
            let column = &mut matrix.col_as_slice_mut(j)[j..];
            column.iter_mut().zip(j..).for_each(|(entry, i)| *entry *= scales[i] * scales[j]);
        }
        for start in (0..size).step_by(PANEL) {
            if start > 0 && prover.must_stop() {
                return None;
            }
            factor_panel(matrix.as_mut().subrows_mut(start, size - start), start)?;
        }
        Some(Self { factor: matrix, scales })
    }

    pub fn solve(&self, right: &Col<f64>) -> Col<f64> {
        let mut solution = times(right, &self.scales);
        solve_lower_triangular_in_place(self.factor.as_ref(), solution.as_mat_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.factor.transpose(), solution.as_mat_mut(), Par::Seq);
        times(&solution, &self.scales)
    }
}

/// The eigenvalues of a symmetric matrix, the least first, and its eigenvectors.
pub(crate) fn eigen(matrix: &Mat<f64>) -> Option<(Col<f64>, Mat<f64>)> {
    let scale = scale_of(matrix);
    let found = (matrix / scale).self_adjoint_eigen(Side::Lower).ok()?;
    Some((scale * found.S().column_vector(), found.U().to_owned()))
}

pub(crate) fn least_eigenvalue(matrix: &Mat<f64>) -> Option<f64> {
    let scale = scale_of(matrix);
    Some(scale * (matrix / scale).self_adjoint_eigenvalues(Side::Lower).ok()?[0])
}

/// Above 128 rows, faer's eigenvalues have an absolute tolerance, so a matrix is first divided by about its largest
/// entry. A power of two loses no digits.
fn scale_of(matrix: &Mat<f64>) -> f64 {
    Some(matrix.norm_max().log2().round().exp2()).filter(|scale| scale.is_normal()).unwrap_or(1.0)
}

/// Extends a factor by one panel. `rows` are those from `start` down, and the columns before it are done.
///
/// The two halves are the same for any number of threads, and so is the result.
fn factor_panel(rows: MatMut<f64>, start: usize) -> Option<()> {
    let width = PANEL.min(rows.nrows());
    let (done, rest) = rows.split_at_col_mut(start);
    let (done, (mut corner, below)) = (done.rb(), rest.subcols_mut(0, width).split_at_row_mut(width));
    let subtract_done = |part: MatMut<f64>, first_row: usize| {
        let left = done.subrows(first_row, part.nrows());
        matmul(part, Accum::Add, left, done.subrows(0, width).transpose(), -1.0, Par::Seq);
    };
    subtract_done(corner.rb_mut(), 0);
    factor_corner(corner.rb_mut())?;
    if below.nrows() > 0 {
        let finish = |mut part: MatMut<f64>, first_row: usize| {
            subtract_done(part.rb_mut(), first_row);
            solve_lower_triangular_in_place(corner.rb(), part.transpose_mut(), Par::Seq);
        };
        let half = below.nrows() / 2;
        let (first, second) = below.split_at_row_mut(half);
        rayon::join(|| finish(first, width), || finish(second, width + half));
    }
    Some(())
}

/// faer's LLT does not write a replaced pivot back, so this goes by its LDLT, with the signs that it expects.
fn factor_corner(mut corner: MatMut<f64>) -> Option<()> {
    let size = corner.nrows();
    // A huge pivot fixes its unknown at zero.
    let ruined = LdltRegularization {
        dynamic_regularization_signs: Some(&[1; PANEL][..size]),
        dynamic_regularization_epsilon: 1e-15,
        dynamic_regularization_delta: 1e30,
    };
    let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
    cholesky_in_place(corner.rb_mut(), ruined, Par::Seq, MemStack::new(&mut memory), Default::default()).ok()?;
    for j in 0..size {
        let root = Some(corner[(j, j)].sqrt()).filter(|root| root.is_finite())?;
        corner[(j, j)] = root;
        (j + 1..size).for_each(|i| corner[(i, j)] *= root);
    }
    Some(())
}

/// Adds `root` times its transpose to the lower triangle of `sum`, unless the search must stop.
///
/// The panels are the same for any number of threads, and so is the result.
pub(crate) fn add_square(mut sum: MatMut<f64>, root: MatRef<f64>, prover: Prover) -> Option<()> {
    let mut panels = Vec::new();
    while sum.ncols() > 0 {
        let width = PANEL.min(sum.ncols());
        let (corner, _, below, rest) = sum.split_at_mut(width, width);
        panels.push((corner, below));
        sum = rest;
    }
    panels.into_par_iter().enumerate().try_for_each(|(k, (corner, below))| {
        prover.poll().ok()?;
        let (own, later) = root.split_at_row(k * PANEL).1.split_at_row(corner.nrows());
        let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        triangular::matmul(corner, lower, Accum::Add, own, whole, own.transpose(), whole, 1.0, Par::Seq);
        matmul(below, Accum::Add, later, own.transpose(), 1.0, Par::Seq);
        Some(())
    })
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

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn solve(matrix: &Mat<f64>, right: &Col<f64>) -> Option<Col<f64>> {
        Some(Cholesky::new(matrix.clone(), Prover::new(&()))?.solve(right))
    }

    #[test]
    fn a_ruined_pivot_fixes_its_unknown_at_zero() {
        let twice_one_equation = Mat::from_fn(2, 2, |_, _| 4.0);
        let empty_row = Mat::from_fn(2, 2, |i, j| if i + j == 0 { 4.0 } else { 0.0 });
        let negative_pivot = Mat::from_fn(2, 2, |i, j| if i + j == 2 { 4.0 - 1e-13 } else { 4.0 });
        for matrix in [twice_one_equation, empty_row, negative_pivot] {
            let solution = solve(&matrix, &(2.0 * matrix.col(0))).unwrap();
            assert!((solution[0] - 2.0).abs() < 1e-15 && solution[1].abs() < 1e-15, "{matrix:?}: {solution:?}");
        }
    }

    #[test]
    fn consistent_systems_are_solved_whatever_their_rank() {
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        for (size, rank) in [(5, 1), (40, 13), (40, 80), (PANEL + 1, 100), (2 * PANEL + 50, PANEL + 30), (600, 900)] {
            let root = Mat::from_fn(size, rank, |_, _| random.random_range(-1.0..1.0));
            let matrix = &root * root.transpose();
            let right = &matrix * Col::from_fn(size, |_| random.random_range(-1.0..1.0));
            let residual = &matrix * solve(&matrix, &right).unwrap() - &right;
            assert!(residual.norm_l2() < 1e-7 * right.norm_l2(), "{size}, {rank}: {}", residual.norm_l2());
        }
    }

    #[test]
    fn what_is_not_a_number_is_refused() {
        for (place, entry) in [((0, 0), f64::NAN), ((2, 1), f64::NAN), ((1, 1), f64::INFINITY)] {
            let mut matrix = Mat::<f64>::identity(3, 3);
            matrix[place] = entry;
            assert!(solve(&matrix, &Col::zeros(3)).is_none(), "{place:?}");
        }
    }
}
