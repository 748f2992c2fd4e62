//! A symmetric matrix whose entries are affine in the unknowns.

use faer::{Col, Mat};

use super::cone::symmetric_part;
use crate::affine::Affine;

/// A place in the matrix to which an unknown is added, times a factor.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub factor: f64,
}

pub(crate) struct Block {
    /// The matrix when all unknowns are 0.
    pub(super) constant: Mat<f64>,
    /// One list for each unknown.
    pub(super) entries: Vec<Vec<Entry>>,
    /// The row that each row becomes in the mirror image, if the block has one.
    mirror: Option<Vec<usize>>,
}

impl Block {
    pub fn new(matrix: &[Vec<Affine>], unknowns: usize) -> Self {
        let (size, mut entries) = (matrix.len(), vec![Vec::new(); unknowns]);
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            for (unknown, factor) in matrix[row][column].terms() {
                entries[unknown].push(Entry { row, column, factor });
            }
        }
        Self { constant: Mat::from_fn(size, size, |row, column| matrix[row][column].constant), entries, mirror: None }
    }

    /// Declares that the matrix stays the same when rows and columns go to their images, all but the
    /// first with a change of sign.
    pub fn with_mirror(self, images: Vec<usize>) -> Self {
        Self { mirror: Some(images), ..self }
    }

    /// How much the matrix changes when the unknowns change by so much.
    pub(super) fn change(&self, unknowns: &Col<f64>) -> Mat<f64> {
        let mut matrix = Mat::zeros(self.constant.nrows(), self.constant.ncols());
        for (entries, unknown) in self.entries.iter().zip(unknowns.iter()) {
            entries.iter().for_each(|entry| matrix[(entry.row, entry.column)] += entry.factor * unknown);
        }
        matrix
    }

    /// Adds each unknown's slope in the inner product of the matrix and `multiplier`.
    pub(super) fn add_slopes(&self, multiplier: &Mat<f64>, slopes: &mut Col<f64>) {
        for (entries, slope) in self.entries.iter().zip(slopes.iter_mut()) {
            *slope += entries.iter().map(|entry| entry.factor * multiplier[(entry.row, entry.column)]).sum::<f64>();
        }
    }

    /// The part of a multiplier that has the block's symmetries. No equation holds the rest at zero, so rounding
    /// would pile up in it.
    pub(super) fn symmetrised(&self, multiplier: &Mat<f64>) -> Mat<f64> {
        let even = symmetric_part(multiplier);
        let Some(image) = &self.mirror else { return even };
        let sign = |i: usize| if i == 0 { 1.0 } else { -1.0 };
        let mean = |i: usize, j: usize| (even[(i, j)] + sign(i) * sign(j) * even[(image[i], image[j])]) / 2.0;
        Mat::from_fn(even.nrows(), even.ncols(), mean)
    }
}
