//! The Newton matrix without the blocks' light terms, inverted by Woodbury's formula.
//!
//! It is S + BB', where S comes from the inequalities and is banded, and B has a column for each heavy term.

use std::ops::Range;

use faer::{Col, Mat};

use super::banded::Banded;
use super::cone::Point;
use super::heavy_terms::HeavyTerms;
use super::scaling::Scaling;
use super::{iterate::Iterate, program::Program, program::Stencil};
use crate::{Prover, dense::Cholesky};

/// Near the optimum, S is singular to rounding. The first of these shares of its diagonal that cures it is added.
const RIDGES: [f64; 3] = [1e-13, 1e-11, 1e-9];
/// A term is light if its weight is below this many mean products, times the square of its block's size. Conjugate
/// gradients then take about as long as the factors do.
const LIGHT_WEIGHT: f64 = 15.0;
/// Woodbury's formula subtracts vectors that cancel by about the capacitance's largest entry. Above this, a second
/// pass must mend the first one's rounding.
const LARGEST_FOR_ONE_PASS: f64 = 1e12;

pub(super) struct Preconditioner<'a> {
    banded: Banded,
    /// For each block.
    terms: Vec<HeavyTerms<'a>>,
    /// The factor of I + B' S^-1 B.
    capacitance: Cholesky,
    passes: usize,
}

impl<'a> Preconditioner<'a> {
    /// `None` if rounding has ruined it, or the search must stop.
    pub fn new(
        program: &'a Program,
        stencil: &Stencil,
        at: &Iterate,
        scaling: &Scaling,
        prover: Prover,
    ) -> Option<Self> {
        let (inequalities, roots) = (&program.inequalities, &scaling.roots);
        let factor = |ridge: f64| Banded::new(inequalities, &roots.numbers, &stencil.starts, ridge, prover);
        let banded = RIDGES.into_iter().find_map(factor)?;

        let mut terms = Vec::new();
        for ((block, root), metric) in program.blocks.iter().zip(&roots.matrices).zip((stencil.metrics)(&at.unknowns)) {
            let light_weight = LIGHT_WEIGHT * program.mean_product(at) * root.nrows().pow(2) as f64;
            terms.push(HeavyTerms::new(block, root, &metric, light_weight)?);
        }

        let mut capacitance = banded.inverse_between(|unknowns| slopes_of(&terms, unknowns), prover)?;
        let diagonal = capacitance.diagonal_mut().column_vector_mut();
        let passes = if diagonal.norm_max() > LARGEST_FOR_ONE_PASS { 2 } else { 1 };
        diagonal.iter_mut().for_each(|entry| *entry += 1.0);
        Some(Self { banded, terms, capacitance: Cholesky::new(capacitance, prover)?, passes })
    }

    /// The part of a scaled change of the slacks that counts here.
    pub fn without_light_terms(&self, scaled: Point) -> Point {
        let matrices = self.terms.iter().zip(&scaled.matrices).map(|(terms, matrix)| terms.heavy_part(matrix));
        Point { matrices: matrices.collect(), ..scaled }
    }

    pub fn solve(&self, right: &Col<f64>) -> Col<f64> {
        let mut solution = self.banded.solve(right.clone());
        let mut multipliers = Col::zeros(self.terms.iter().map(HeavyTerms::count).sum());
        for _ in 0..self.passes {
            let values: Col<f64> = self.terms.iter().flat_map(|terms| terms.values(&solution)).collect();
            let change = self.capacitance.solve(&(values - &multipliers));
            let (mut slopes, mut rest) = (Col::zeros(right.nrows()), change.as_ref());
            for terms in &self.terms {
                let (own, later) = rest.split_at_row(terms.count());
                terms.add_slopes(own, &mut slopes);
                rest = later;
            }
            solution -= self.banded.solve(slopes);
            multipliers += change;
        }
        solution
    }
}

/// The columns of B' for these unknowns.
fn slopes_of(terms: &[HeavyTerms], unknowns: Range<usize>) -> Mat<f64> {
    let mut slopes = Mat::zeros(terms.iter().map(HeavyTerms::count).sum(), unknowns.len());
    for (column, unknown) in unknowns.enumerate() {
        let mut rest = slopes.col_as_slice_mut(column);
        for terms in terms {
            let (own, later) = rest.split_at_mut(terms.count());
            terms.add_slopes_of(unknown, own);
            rest = later;
        }
    }
    slopes
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{affine::Affine, semidefinite::Block};

    /// Inequalities that join the border and two neighbouring bands, and a block in all unknowns.
    fn random_program(starts: &[usize], size: usize, random: &mut ChaCha8Rng) -> Program {
        let mut random_sum = |constant: f64, unknowns: &mut dyn Iterator<Item = usize>| {
            let add = |sum: Affine, k: usize| sum.plus(random.random_range(-1.0..1.0), &Affine::unknown(k));
            unknowns.fold(Affine::constant(constant), add)
        };
        let neighbours = starts.windows(3).cycle().take(20 * starts.len());
        let inequalities =
            neighbours.map(|ends| random_sum(1.0, &mut (0..starts[0]).chain(ends[0]..ends[2]))).collect();

        let (unknowns, mut matrix) = (starts[starts.len() - 1], vec![vec![Affine::default(); size]; size]);
        for (i, j) in (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            matrix[i][j] = random_sum(f64::from(i == j), &mut (0..unknowns));
            matrix[j][i] = matrix[i][j].clone();
        }
        Program {
            inequalities,
            blocks: vec![Block::new(&matrix, unknowns)],
            start: Col::zeros(unknowns),
            stencil: None,
        }
    }

    /// A wrong inverse would still converge, and only take longer.
    #[test]
    fn it_inverts_the_newton_matrix_without_the_light_terms() {
        let (starts, size) = ([3, 4, 6, 9, 13, 16, 18, 19], 5);
        let (prover, random) = (Prover::new(&()), &mut ChaCha8Rng::seed_from_u64(1));
        let program = random_program(&starts, size, random);
        let at = program.centre().unwrap();
        let scaling = Scaling::new(&at.slacks, &at.multipliers).unwrap();
        // The larger the metric, the more terms are heavy: the longest column's, then some, then all.
        let counts = [1e-9, 1.0, 1e9].map(|scale| {
            let metric = Mat::from_fn(size, size, |i, j| f64::from(i == j) * scale * 4f64.powi(i as i32));
            let stencil = Stencil { starts: starts.to_vec(), metrics: Box::new(move |_| vec![metric.clone()]) };
            let preconditioner = Preconditioner::new(&program, &stencil, &at, &scaling, prover).unwrap();

            let unknowns = Col::from_fn(program.start.nrows(), |_| random.random_range(-1.0..1.0));
            let scaled = preconditioner.without_light_terms(scaling.scaled_slacks(&program.change(&unknowns)));
            let right = program.slopes(&scaling.unscaled_multipliers(&scaled));
            assert!((preconditioner.solve(&right) - unknowns).norm_max() < 1e-9, "{scale}");
            preconditioner.terms[0].count()
        });
        assert!(
            counts[0] == size && counts.is_sorted_by(|a, b| a < b) && counts[2] == size * (size + 1) / 2,
            "{counts:?}"
        );
    }
}
