//! A point on the way to the optimum.

use faer::{Col, Mat};

use super::cone::Point;
use crate::dense::eigen;

/// The unknowns stay strictly feasible, and the multipliers become so.
#[derive(Clone)]
pub(crate) struct Iterate {
    pub(super) unknowns: Col<f64>,
    pub(super) slacks: Point,
    pub(super) multipliers: Point,
}

impl Iterate {
    /// One for each inequality.
    pub fn multipliers(&self) -> &Col<f64> {
        &self.multipliers.numbers
    }

    /// Columns whose outer products sum to a block's multiplier, the largest first.
    pub fn square_roots(&self, block: usize) -> Option<Mat<f64>> {
        let (values, vectors) = eigen(&self.multipliers.matrices[block])?;
        let lengths = values.map(|value| value.max(0.0).sqrt());
        Some((vectors * lengths.as_diagonal()).reverse_cols().to_owned())
    }
}
