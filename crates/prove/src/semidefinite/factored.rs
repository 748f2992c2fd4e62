//! The Newton system of any program, by a dense Cholesky factor.

use faer::{Col, Mat};
use rayon::prelude::*;

use super::{block::Block, cone::Point, newton::NormalEquations, program::Program, scaling::Scaling};
use crate::{Prover, dense::Cholesky};

/// The factor then takes 1.3 GB.
pub(crate) const MOST_UNKNOWNS: usize = 12_800;

pub(super) struct Factored<'a> {
    program: &'a Program,
    scaling: &'a Scaling,
    factor: Cholesky,
}

impl<'a> Factored<'a> {
    /// `None` if the matrix holds what is not a number, or the search must stop.
    pub fn new(program: &'a Program, scaling: &'a Scaling, prover: Prover) -> Option<Self> {
        let mut matrix = Mat::zeros(program.start.nrows(), program.start.nrows());
        for (block, root) in program.blocks.iter().zip(&scaling.roots.matrices) {
            add_block(&mut matrix, block, &(root * root.transpose()), prover)?;
        }
        for (row, root) in program.inequalities.iter().zip(scaling.roots.numbers.iter()) {
            for (k, first) in row.terms() {
                row.terms().for_each(|(l, second)| matrix[(k, l)] += root * root * first * second);
            }
        }
        Some(Self { program, scaling, factor: Cholesky::new(matrix, prover)? })
    }
}

impl NormalEquations for Factored<'_> {
    fn solve(&self, right: &Col<f64>, _error: f64) -> Option<Col<f64>> {
        Some(self.factor.solve(right))
    }

    fn multipliers_with_slopes(&self, slopes: &Col<f64>) -> Point {
        self.scaling.scaled_slacks(&self.program.change(&self.factor.solve(slopes)))
    }
}

/// Adds a block's part of the lower triangle, unless the search must stop. `square` is its root times the transpose.
fn add_block(matrix: &mut Mat<f64>, block: &Block, square: &Mat<f64>, prover: Prover) -> Option<()> {
    let (size, columns) = (square.nrows(), Vec::from_iter(matrix.col_iter_mut()));
    columns.into_par_iter().enumerate().try_for_each(|(k, column)| {
        // This unknown's matrix, with the square on both sides.
        let own = &block.entries[k];
        let left = Mat::from_fn(size, own.len(), |i, e| own[e].factor * square[(i, own[e].row)]);
        let product = left * Mat::from_fn(size, own.len(), |i, e| square[(i, own[e].column)]).transpose();
        for (sum, entries) in column.iter_mut().zip(&block.entries).skip(k) {
            *sum += entries.iter().map(|entry| entry.factor * product[(entry.column, entry.row)]).sum::<f64>();
        }
        prover.poll().ok()
    })
}
