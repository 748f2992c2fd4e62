//! A primal-dual interior-point method for one semidefinite block and many sparse inequalities.
//!
//! It takes the HKM direction with Mehrotra's corrector, on faer's dense factorisations.

use faer::linalg::solvers::DenseSolveCore;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Col, Mat, Par, Side};
use rayon::prelude::*;

use crate::dense::{Cholesky, dot, over, room, times};

/// A constant plus multiples of some unknowns.
#[derive(Clone, Default)]
pub(super) struct Affine {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

impl Affine {
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.constant += factor * other.constant;
        self.terms.extend(other.terms.iter().map(|&(unknown, own)| (unknown, factor * own)));
        self
    }

    fn change(&self, unknowns: &Col<f64>) -> f64 {
        self.terms.iter().map(|&(unknown, factor)| factor * unknowns[unknown]).sum()
    }
}

/// Minimise unknown 0, with every inequality at least 0 and the matrix positive semidefinite.
pub(super) struct Program {
    pub inequalities: Vec<Affine>,
    /// The matrix when all unknowns are 0.
    pub constant: Mat<f64>,
    /// For each unknown, the entries of the matrix that it is added to, with a sign.
    pub entries: Vec<Vec<(usize, usize, f64)>>,
}

/// A point or a direction. The unknowns stay strictly feasible, and the multipliers become so.
pub(super) struct Iterate {
    pub unknowns: Col<f64>,
    slacks: Col<f64>,
    matrix: Mat<f64>,
    pub multipliers: Col<f64>,
    pub matrix_multiplier: Mat<f64>,
}

impl Program {
    /// The central point around strictly feasible unknowns.
    pub fn start(&self, unknowns: Col<f64>) -> Option<Iterate> {
        let slacks = Col::from_iter(self.inequalities.iter().map(|row| row.constant + row.change(&unknowns)));
        let matrix = &self.constant + self.matrix_change(&unknowns);
        let centre = (slacks.nrows() as f64).recip();
        let (multipliers, matrix_multiplier) = (slacks.map(|slack| centre / slack), centre * inverse(&matrix)?);
        Some(Iterate { unknowns, slacks, matrix, multipliers, matrix_multiplier })
    }

    /// The next iterate, or `None` once rounding has ended the progress.
    pub fn step(&self, at: &Iterate) -> Option<Iterate> {
        let (inverse, ratios) = (inverse(&at.matrix)?, over(&at.multipliers, &at.slacks));
        let schur = Cholesky::new(self.schur_complement(&ratios, &at.matrix_multiplier, &inverse))?;
        // The Newton direction towards these products of each multiplier and its slack.
        let direction = |targets: Col<f64>, matrix_target: Mat<f64>| {
            let (mut multipliers, mut multiplier) = (over(&targets, &at.slacks), matrix_target * &inverse);
            let mut unknowns = Col::zeros(self.entries.len());
            // The second pass mends the first one's rounding.
            for _ in 0..2 {
                let change = schur.solve(&self.dual_residual(&multipliers, &multiplier));
                multipliers -= times(&ratios, &self.slack_change(&change));
                multiplier -= &at.matrix_multiplier * self.matrix_change(&change) * &inverse;
                unknowns += change;
            }
            Iterate {
                slacks: self.slack_change(&unknowns),
                matrix: self.matrix_change(&unknowns),
                unknowns,
                multipliers: multipliers - &at.multipliers,
                matrix_multiplier: 0.5 * (&multiplier + multiplier.transpose()) - &at.matrix_multiplier,
            }
        };

        let (rows, size) = (at.slacks.nrows(), at.matrix.nrows());
        let guess = direction(Col::zeros(rows), Mat::zeros(size, size));
        let shrink = at.moved(&guess, 1.0)?.complementarity() / at.complementarity();
        let centre = shrink.powi(2).clamp(0.05, 1.0) * at.complementarity() / (rows + size) as f64;
        let targets = times(&guess.multipliers, &guess.slacks).map(|error| centre - error);
        let matrix_target = centre * Mat::<f64>::identity(size, size) - &guess.matrix_multiplier * &guess.matrix;
        at.moved(&direction(targets, matrix_target), 0.9)
    }

    fn slack_change(&self, unknowns: &Col<f64>) -> Col<f64> {
        self.inequalities.iter().map(|row| row.change(unknowns)).collect()
    }

    fn matrix_change(&self, unknowns: &Col<f64>) -> Mat<f64> {
        let mut matrix = Mat::zeros(self.constant.nrows(), self.constant.ncols());
        for (entries, unknown) in self.entries.iter().zip(unknowns.iter()) {
            entries.iter().for_each(|&(i, j, sign)| matrix[(i, j)] += sign * unknown);
        }
        matrix
    }

    /// The multiplied constraints' slope in each unknown, less the objective's.
    fn dual_residual(&self, multipliers: &Col<f64>, matrix_multiplier: &Mat<f64>) -> Col<f64> {
        let slope = |entries: &Vec<(usize, usize, f64)>| -> f64 {
            entries.iter().map(|&(i, j, sign)| sign * matrix_multiplier[(i, j)]).sum()
        };
        let mut residual: Col<f64> = self.entries.iter().map(slope).collect();
        for (row, multiplier) in self.inequalities.iter().zip(multipliers.iter()) {
            row.terms.iter().for_each(|&(unknown, factor)| residual[unknown] += factor * multiplier);
        }
        residual[0] -= 1.0;
        residual
    }

    /// The lower triangle of the Newton system in the unknowns.
    fn schur_complement(&self, ratios: &Col<f64>, multiplier: &Mat<f64>, inverse: &Mat<f64>) -> Mat<f64> {
        let mut schur = Mat::zeros(self.entries.len(), self.entries.len());
        let columns: Vec<_> = schur.col_iter_mut().collect();
        columns.into_par_iter().enumerate().for_each(|(k, mut column)| {
            for &(i, j, sign) in &self.entries[k] {
                let (left, right) = (multiplier.col_as_slice(i), inverse.col_as_slice(j));
                for (sum, entries) in column.as_mut().iter_mut().zip(&self.entries).skip(k) {
                    *sum += sign * entries.iter().map(|&(a, b, sign)| sign * left[a] * right[b]).sum::<f64>();
                }
            }
        });
        for (row, ratio) in self.inequalities.iter().zip(ratios.iter()) {
            for &(k, first) in &row.terms {
                row.terms.iter().for_each(|&(l, second)| schur[(k, l)] += ratio * first * second);
            }
        }
        schur
    }
}

impl Iterate {
    pub fn complementarity(&self) -> f64 {
        let matrix_part = (&self.matrix_multiplier * &self.matrix).diagonal().column_vector().sum();
        dot(&self.multipliers, &self.slacks) + matrix_part
    }

    /// A full step, or this fraction of the way to the boundary.
    fn moved(&self, by: &Self, fraction: f64) -> Option<Self> {
        let length = |linear: f64, matrix: f64| (fraction * linear.min(matrix)).min(1.0);
        let primal = length(room(&self.slacks, &by.slacks), matrix_room(&self.matrix, &by.matrix)?);
        let dual_room = matrix_room(&self.matrix_multiplier, &by.matrix_multiplier)?;
        let dual = length(room(&self.multipliers, &by.multipliers), dual_room);
        Some(Self {
            unknowns: &self.unknowns + primal * &by.unknowns,
            slacks: &self.slacks + primal * &by.slacks,
            matrix: &self.matrix + primal * &by.matrix,
            multipliers: &self.multipliers + dual * &by.multipliers,
            matrix_multiplier: &self.matrix_multiplier + dual * &by.matrix_multiplier,
        })
    }
}

fn inverse(matrix: &Mat<f64>) -> Option<Mat<f64>> {
    Some(matrix.llt(Side::Lower).ok()?.inverse())
}

/// How far a positive definite matrix can go in a direction before it turns singular.
fn matrix_room(matrix: &Mat<f64>, direction: &Mat<f64>) -> Option<f64> {
    let (factor, mut relative) = (matrix.llt(Side::Lower).ok()?, direction.clone());
    solve_lower_triangular_in_place(factor.L(), relative.as_mut(), Par::Seq);
    solve_lower_triangular_in_place(factor.L(), relative.as_mut().transpose_mut(), Par::Seq);
    let least = relative.self_adjoint_eigenvalues(Side::Lower).ok()?[0];
    Some(if least < 0.0 { -least.recip() } else { f64::INFINITY })
}
