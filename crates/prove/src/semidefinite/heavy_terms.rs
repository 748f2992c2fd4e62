//! The few terms that make up most of a block's part of the Newton matrix.
//!
//! With the scaling's root R, that part takes a change D of the block to the squared length of R'DR. R may be
//! rotated, and in the right basis a few of its columns are far longer than the rest. Each entry of R'DR is a
//! term, and the heavy ones are those of a long column with another that is not too short.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use faer::{Col, ColRef, Mat};

use super::block::{Block, Entry};
use crate::dense::eigen;

/// For each row of the block. It bounds the memory, and is twice what fine grids need.
const MOST_TERMS_PER_ROW: usize = 24;

pub(super) struct HeavyTerms<'a> {
    block: &'a Block,
    rotation: Mat<f64>,
    /// The transpose of the rotated root, so the longest row comes first.
    rows: Mat<f64>,
    /// For each of the first rows, those with which it makes a heavy term. They begin with itself.
    partners: Vec<Range<usize>>,
}

impl<'a> HeavyTerms<'a> {
    /// A term's weight is the product of its two columns' squared lengths under `metric`. The heavy ones weigh more
    /// than `light_weight`, or have the longest column: leaving those out triples the iterations of the first steps.
    pub fn new(block: &'a Block, root: &Mat<f64>, metric: &Mat<f64>, light_weight: f64) -> Option<Self> {
        let (values, vectors) = eigen(&(root.transpose() * metric * root))?;
        let squares = Vec::from_iter(values.iter().rev().map(|square| square.max(0.0)));
        let light_weight = light_weight.max(first_weight_without_room(&squares));
        let partners = |k: usize| k..squares.partition_point(|other| k == 0 || squares[k] * other > light_weight);
        let partners = (0..squares.len()).map(partners).take_while(|partners| !partners.is_empty()).collect();
        let rotation = vectors.reverse_cols().to_owned();
        Some(Self { block, rows: rotation.transpose() * root.transpose(), rotation, partners })
    }

    pub fn count(&self) -> usize {
        self.partners.iter().map(Range::len).sum()
    }

    /// Each term's place in R'DR, and a factor that lets it stand for its transpose too.
    fn places(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let of_row = |(k, partners): (usize, &Range<usize>)| partners.clone().map(move |l| (k, l));
        self.partners.iter().enumerate().flat_map(of_row).map(|(k, l)| (k, l, if k == l { 1.0 } else { SQRT_2 }))
    }

    /// R'DR without its light terms, both for the root as it was given.
    pub fn heavy_part(&self, scaled: &Mat<f64>) -> Mat<f64> {
        let rotated = self.rotation.transpose() * scaled * &self.rotation;
        let mut heavy = Mat::<f64>::zeros(rotated.nrows(), rotated.ncols());
        for (k, l, _) in self.places() {
            (heavy[(k, l)], heavy[(l, k)]) = (rotated[(k, l)], rotated[(k, l)]);
        }
        &self.rotation * heavy * self.rotation.transpose()
    }

    /// The terms, when the unknowns change by so much.
    pub fn values(&self, unknowns: &Col<f64>) -> impl Iterator<Item = f64> {
        let scaled = self.rows.subrows(0, self.partners.len()) * self.block.change(unknowns) * self.rows.transpose();
        self.places().map(move |(k, l, factor)| factor * scaled[(k, l)])
    }

    /// Adds each unknown's slope in the sum of the terms times their multipliers.
    pub fn add_slopes(&self, multipliers: ColRef<f64>, slopes: &mut Col<f64>) {
        let mut scaled = Mat::<f64>::zeros(self.partners.len(), self.rows.nrows());
        for ((k, l, factor), multiplier) in self.places().zip(multipliers.iter()) {
            scaled[(k, l)] = factor * multiplier;
        }
        self.block.add_slopes(&(self.rows.subrows(0, self.partners.len()).transpose() * (scaled * &self.rows)), slopes);
    }

    /// Adds one unknown's slope in each term.
    pub fn add_slopes_of(&self, unknown: usize, slopes: &mut [f64]) {
        for &Entry { row, column, factor } in &self.block.entries[unknown] {
            let (left, right, mut rest) = (self.rows.col_as_slice(row), self.rows.col_as_slice(column), &mut *slopes);
            for (k, partners) in self.partners.iter().enumerate() {
                let (own, later) = rest.split_at_mut(partners.len());
                own[0] += factor * left[k] * right[k];
                let factor = SQRT_2 * factor * left[k];
                own[1..].iter_mut().zip(&right[k + 1..]).for_each(|(slope, right)| *slope += factor * right);
                rest = later;
            }
        }
    }
}

/// The weight of the heaviest term beyond the most that are kept, or 0 if all fit.
fn first_weight_without_room(squares: &[f64]) -> f64 {
    let of_column = |k: usize| squares[k..].iter().map(move |other| squares[k] * other);
    let mut weights = Vec::from_iter((0..squares.len()).flat_map(of_column));
    weights.sort_by(|a, b| b.total_cmp(a));
    weights.get(MOST_TERMS_PER_ROW * squares.len()).copied().unwrap_or(0.0)
}
