//! The products of a candidate's shares that take most of a descent's time.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::candidate::{Candidate, Shape};
use super::lanes::add_multiple;

/// From so many cells on, a matrix product is faster than a loop over the shares.
pub(super) const DENSE_CELLS: usize = 64;

impl Shape {
    /// Fills the list with the cells that have a share, and those shares. It has no branch to mispredict.
    fn list_occupied(&self, list: &mut Vec<(usize, f64)>) {
        list.resize(self.shares.len(), (0, 0.0));
        let mut count = 0;
        for (cell, &share) in self.shares.iter().enumerate() {
            list[count] = (cell, share);
            count += usize::from(share > 0.0);
        }
        list.truncate(count);
    }
}

impl Candidate {
    /// The probability that two thresholds of a shape lie in cells c and d, at c * cells + d.
    pub fn pairs(&self) -> Vec<f64> {
        let (cells, [both, same]) = (self.cells(), self.pair_factors());
        let mut pairs = vec![0.0; cells * cells];
        if let Some(shares) = self.dense_shares() {
            let weighted = Mat::from_fn(cells, shares.ncols(), |cell, k| self.shapes[k].weight * shares[(cell, k)]);
            let table = MatMut::from_column_major_slice_mut(&mut pairs, cells, cells);
            matmul(table, Accum::Replace, weighted.as_ref(), shares.transpose(), both, Par::Seq);
            if same > 0.0 {
                (0..cells).for_each(|c| pairs[c * cells + c] -= same * weighted.row(c).sum());
            }
            return pairs;
        }
        let mut occupied = Vec::new();
        for shape @ Shape { weight, shares } in &self.shapes {
            shape.list_occupied(&mut occupied);
            for &(c, share) in &occupied {
                let (row, factor) = (&mut pairs[c * cells..][..cells], weight * share * both);
                if self.whole {
                    occupied.iter().for_each(|&(d, other)| row[d] += factor * other);
                } else {
                    add_multiple(row, factor, shares);
                }
                row[c] -= weight * share * same;
            }
        }
        pairs
    }

    /// For one shape after another, the symmetric `by_pair` times its shares and the first pair factor.
    pub fn pulls(&self, by_pair: &[f64]) -> Vec<f64> {
        let (cells, [both, _]) = (self.cells(), self.pair_factors());
        let mut pulls = vec![0.0; cells * self.shapes.len()];
        if let Some(shares) = self.dense_shares() {
            let table = MatMut::from_column_major_slice_mut(&mut pulls, cells, self.shapes.len());
            let by_pair = MatRef::from_column_major_slice(by_pair, cells, cells);
            matmul(table, Accum::Replace, by_pair, shares.as_ref(), both, Par::Seq);
            return pulls;
        }
        for (Shape { shares, .. }, pull) in self.shapes.iter().zip(pulls.chunks_mut(cells)) {
            for (share, row) in shares.iter().zip(by_pair.chunks(cells)).filter(|(share, _)| **share > 0.0) {
                add_multiple(pull, share * both, row);
            }
        }
        pulls
    }

    /// For each shape, the mean of `by_pair` over two of its thresholds. It is quick if few cells are occupied.
    pub fn mean_slopes(&self, by_pair: &[f64]) -> Vec<f64> {
        let (cells, [both, same], mut occupied) = (self.cells(), self.pair_factors(), Vec::new());
        let mean = |shape: &Shape| {
            shape.list_occupied(&mut occupied);
            let from = |&(c, share): &(usize, f64)| {
                let row = &by_pair[c * cells..][..cells];
                share * (both * occupied.iter().map(|&(d, other)| other * row[d]).sum::<f64>() - same * row[c])
            };
            occupied.iter().map(from).sum()
        };
        self.shapes.iter().map(mean).collect()
    }

    /// One column for each shape, if a matrix product is the faster way.
    fn dense_shares(&self) -> Option<Mat<f64>> {
        let dense = !self.whole && self.cells() >= DENSE_CELLS;
        dense.then(|| Mat::from_fn(self.cells(), self.shapes.len(), |cell, k| self.shapes[k].shares[cell]))
    }
}
