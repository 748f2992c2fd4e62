//! The space in which a program's slacks and multipliers lie.

use faer::{Col, Mat};

use crate::dense::{dot, eigen, times};

/// A number for each inequality, and a symmetric matrix for each block.
#[derive(Clone)]
pub(crate) struct Point {
    pub numbers: Col<f64>,
    pub matrices: Vec<Mat<f64>>,
}

impl Point {
    /// Of the same shape, with `number` for each inequality and `diagonal` times the identity for each block.
    pub(super) fn filled(&self, number: f64, diagonal: f64) -> Self {
        let matrix = |like: &Mat<f64>| diagonal * Mat::<f64>::identity(like.nrows(), like.ncols());
        Self { numbers: Col::full(self.numbers.nrows(), number), matrices: self.matrices.iter().map(matrix).collect() }
    }

    pub(super) fn plus(&self, factor: f64, other: &Self) -> Self {
        let matrices = self.matrices.iter().zip(&other.matrices).map(|(own, other)| own + factor * other);
        Self { numbers: &self.numbers + factor * &other.numbers, matrices: matrices.collect() }
    }

    pub(super) fn dot(&self, other: &Self) -> f64 {
        let pairs = self.matrices.iter().zip(&other.matrices);
        let columns = pairs.flat_map(|(own, other)| own.col_iter().zip(other.col_iter()));
        dot(&self.numbers, &other.numbers) + columns.map(|(own, other)| own.transpose() * other).sum::<f64>()
    }

    /// The products of the numbers, and the symmetric parts of those of the matrices.
    pub(super) fn times(&self, other: &Self) -> Self {
        let matrices = self.matrices.iter().zip(&other.matrices).map(|(own, other)| symmetric_part(&(own * other)));
        Self { numbers: times(&self.numbers, &other.numbers), matrices: matrices.collect() }
    }

    /// Changes each number, and each eigenvalue of a matrix.
    pub(super) fn map(&self, of_number: impl Fn(f64) -> f64, of_eigenvalue: impl Fn(f64) -> f64) -> Option<Self> {
        let of_matrix = |matrix: &Mat<f64>| {
            let (values, vectors) = eigen(matrix)?;
            Some(&vectors * values.map(|&value| of_eigenvalue(value)).as_diagonal() * vectors.transpose())
        };
        let matrices = self.matrices.iter().map(of_matrix).collect::<Option<_>>()?;
        Some(Self { numbers: self.numbers.map(|&number| of_number(number)), matrices })
    }
}

pub(super) fn symmetric_part(matrix: &Mat<f64>) -> Mat<f64> {
    0.5 * (matrix + matrix.transpose())
}
