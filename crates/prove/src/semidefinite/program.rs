//! A semidefinite program, and the linear maps that it defines.

use faer::{Col, Mat};

use super::{block::Block, cone::Point, iterate::Iterate};
use crate::affine::Affine;

/// The blocks together count as this share of the inequalities. With less, they are the first to block a step.
const BLOCKS_SHARE: f64 = 0.1;

/// Minimise unknown 0, with every inequality at least 0 and every block positive semidefinite.
pub(crate) struct Program {
    pub inequalities: Vec<Affine>,
    pub blocks: Vec<Block>,
    /// Strictly feasible unknowns.
    pub start: Col<f64>,
    pub stencil: Option<Stencil>,
}

/// Says that the unknowns are a border and then a row of bands, and that no inequality joins two bands that are not
/// neighbours.
pub(crate) struct Stencil {
    /// Where each band begins, and where the last ends.
    pub starts: Vec<usize>,
    /// For given unknowns, a matrix G for each block. The inequalities should resist a change D of the block about
    /// as much as the trace of the square of D G^-1. A poor choice only costs time.
    pub metrics: Metrics,
}

type Metrics = Box<dyn Fn(&Col<f64>) -> Vec<Mat<f64>>>;

impl Program {
    /// The slacks when all unknowns are 0.
    pub(super) fn constant(&self) -> Point {
        let numbers = self.inequalities.iter().map(|row| row.constant).collect();
        Point { numbers, matrices: self.blocks.iter().map(|block| block.constant.clone()).collect() }
    }

    /// How much the slacks change when the unknowns change by so much.
    pub(super) fn change(&self, unknowns: &Col<f64>) -> Point {
        let numbers = self.inequalities.iter().map(|row| row.change(unknowns)).collect();
        Point { numbers, matrices: self.blocks.iter().map(|block| block.change(unknowns)).collect() }
    }

    /// The multiplied constraints' slope in each unknown.
    pub(super) fn slopes(&self, multipliers: &Point) -> Col<f64> {
        let mut slopes = Col::zeros(self.start.nrows());
        for (row, multiplier) in self.inequalities.iter().zip(multipliers.numbers.iter()) {
            row.terms().for_each(|(unknown, factor)| slopes[unknown] += factor * multiplier);
        }
        for (block, multiplier) in self.blocks.iter().zip(&multipliers.matrices) {
            block.add_slopes(multiplier, &mut slopes);
        }
        slopes
    }

    /// Those slopes less the objective's. Feasible multipliers make it 0.
    pub(super) fn dual_residual(&self, multipliers: &Point) -> Col<f64> {
        let mut residual = self.slopes(multipliers);
        residual[0] -= 1.0;
        residual
    }

    /// As how many inequalities each row of a block counts on the central path.
    pub(super) fn block_weight(&self) -> f64 {
        (BLOCKS_SHARE * self.inequalities.len() as f64 / self.block_rows() as f64).max(1.0)
    }

    /// The product of each inequality's slack and its multiplier, at the central point with the same gap.
    pub(super) fn mean_product(&self, at: &Iterate) -> f64 {
        let count = self.inequalities.len() as f64 + self.block_weight() * self.block_rows() as f64;
        at.slacks.dot(&at.multipliers) / count
    }

    fn block_rows(&self) -> usize {
        self.blocks.iter().map(|block| block.constant.nrows()).sum()
    }
}
