//! A primal-dual interior-point method for one semidefinite block and many sparse inequalities.
//!
//! It takes the HKM direction with Mehrotra's corrector, on faer's dense factorisations.

use faer::linalg::solvers::DenseSolveCore;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Col, Mat, Par, Side};
use rayon::prelude::*;

use crate::dense::{Cholesky, dot, over, room, times};
use crate::{Error, Prover, affine::Affine, patience::Patience, watch::Watch};

/// How far a step goes towards the boundary. The cone is curved, so this is less than in a game.
const STEP_SHARE: f64 = 0.9;
/// Three times what a semidefinite program usually takes.
const MOST_STEPS: usize = 150;
/// The dense Newton system of a semidefinite program then takes 1.3 GB.
pub(crate) const MOST_UNKNOWNS: usize = 12_800;
/// After more steps that leave the bracket as it is, rounding has ended the progress.
const PATIENCE: Patience = Patience::new(0.99, 5);

/// A place in the matrix to which an unknown is added, times a factor.
#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    column: usize,
    factor: f64,
}

/// Minimise unknown 0, with every inequality at least 0 and the matrix positive semidefinite.
pub(crate) struct Program {
    inequalities: Vec<Affine>,
    /// The matrix when all unknowns are 0.
    constant: Mat<f64>,
    /// One list for each unknown.
    entries: Vec<Vec<Entry>>,
    /// Strictly feasible unknowns.
    start: Col<f64>,
    /// The row that each row of the matrix becomes in the mirror image, if the program has one.
    mirror: Option<Vec<usize>>,
}

/// A point or a direction. The unknowns stay strictly feasible, and the multipliers become so.
#[derive(Clone)]
pub(crate) struct Iterate {
    unknowns: Col<f64>,
    slacks: Col<f64>,
    matrix: Mat<f64>,
    pub multipliers: Col<f64>,
    pub matrix_multiplier: Mat<f64>,
}

/// The iterate whose multipliers prove most, and the feasible unknowns with the least objective.
pub(crate) struct Solution {
    pub iterate: Iterate,
    pub unknowns: Col<f64>,
}

impl Program {
    /// The program with this symmetric matrix, and a strictly feasible start.
    pub fn new(inequalities: Vec<Affine>, matrix: &[Vec<Affine>], start: Vec<f64>) -> Self {
        let mut entries = vec![Vec::new(); start.len()];
        for (row, column) in (0..matrix.len()).flat_map(|row| (0..matrix.len()).map(move |column| (row, column))) {
            for (unknown, factor) in matrix[row][column].terms() {
                entries[unknown].push(Entry { row, column, factor });
            }
        }
        let constant = Mat::from_fn(matrix.len(), matrix.len(), |row, column| matrix[row][column].constant);
        Self { inequalities, constant, entries, start: Col::from_iter(start), mirror: None }
    }

    /// Declares that the matrix stays the same when rows and columns go to their images, all but the
    /// first with a change of sign.
    pub fn with_mirror(self, images: Vec<usize>) -> Self {
        Self { mirror: Some(images), ..self }
    }

    /// Steps until `proves`, the bound that an iterate's multipliers give, is within `tolerance` of
    /// the objective, or rounding or the monitor ends it.
    pub fn solve(&self, tolerance: f64, watch: Watch, proves: impl Fn(&Iterate) -> f64) -> Result<Solution, Error> {
        let mut at = self.centre().ok_or_else(Error::overflow)?;
        let mut best = Solution { iterate: at.clone(), unknowns: at.unknowns.clone() };
        let (mut proved, mut patience) = (f64::NEG_INFINITY, PATIENCE);
        for _ in 0..MOST_STEPS {
            let bound = proves(&at);
            if bound > proved {
                (proved, best.iterate) = (bound, at.clone());
            }
            if at.unknowns[0] < best.unknowns[0] {
                best.unknowns.clone_from(&at.unknowns);
            }
            let width = best.unknowns[0] - proved;
            let finished = patience.runs_out(width) || width <= tolerance;
            if !watch.go_on([proved.max(1.0), best.unknowns[0]]) || finished {
                break;
            }
            let Some(next) = self.step(&at, watch.prover) else { break };
            at = next;
        }
        Ok(best)
    }

    /// A bound on the objective from an iterate's multipliers, if no other unknown exceeds 1 in size.
    pub fn dual_bound(&self, at: &Iterate) -> f64 {
        let residual = self.dual_residual(&at.multipliers, &at.matrix_multiplier);
        let constants: Col<f64> = self.inequalities.iter().map(|row| row.constant).collect();
        let constant = dot(&constants, &at.multipliers) + inner(&self.constant, &at.matrix_multiplier);
        (-constant - residual.subrows(1, residual.nrows() - 1).norm_l1()) / (1.0 + residual[0])
    }

    /// The central point around the start.
    fn centre(&self) -> Option<Iterate> {
        let unknowns = self.start.clone();
        let slacks = Col::from_iter(self.inequalities.iter().map(|row| row.value(&unknowns)));
        let matrix = &self.constant + self.matrix_change(&unknowns);
        // The multipliers of the rows that bound the objective then sum to 1, as they will in the end.
        let bounding = self.inequalities.iter().zip(slacks.iter()).filter(|(row, _)| row.terms().any(|(k, _)| k == 0));
        let centre = bounding.map(|(_, slack)| slack.recip()).sum::<f64>().recip();
        let (multipliers, matrix_multiplier) = (slacks.map(|slack| centre / slack), centre * inverse(&matrix)?);
        let feasible = slacks.iter().all(|&slack| slack > 0.0);
        feasible.then_some(Iterate { unknowns, slacks, matrix, multipliers, matrix_multiplier })
    }

    /// The next iterate, or `None` once rounding or the monitor has ended the progress.
    fn step(&self, at: &Iterate, prover: Prover) -> Option<Iterate> {
        let (inverse, ratios) = (inverse(&at.matrix)?, over(&at.multipliers, &at.slacks));
        let schur = Cholesky::new(self.schur_complement(at, &ratios, &inverse, prover)?, prover)?;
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
                matrix_multiplier: self.symmetric_part(&multiplier) - &at.matrix_multiplier,
            }
        };

        let (rows, size) = (at.slacks.nrows(), at.matrix.nrows());
        let guess = direction(Col::zeros(rows), Mat::zeros(size, size));
        let shrink = at.moved(&guess, 1.0)?.complementarity() / at.complementarity();
        let centre = shrink.powi(2).clamp(0.05, 1.0) * at.complementarity() / (rows + size) as f64;
        let targets = times(&guess.multipliers, &guess.slacks).map(|error| centre - error);
        let matrix_target = centre * Mat::<f64>::identity(size, size) - &guess.matrix_multiplier * &guess.matrix;
        at.moved(&direction(targets, matrix_target), STEP_SHARE)
    }

    /// No equation holds the other part at zero, so rounding would pile up in it.
    fn symmetric_part(&self, matrix: &Mat<f64>) -> Mat<f64> {
        let even = |i: usize, j: usize| (matrix[(i, j)] + matrix[(j, i)]) / 2.0;
        let sign = |i: usize| if i == 0 { 1.0 } else { -1.0 };
        Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| match &self.mirror {
            Some(image) => (even(i, j) + sign(i) * sign(j) * even(image[i], image[j])) / 2.0,
            None => even(i, j),
        })
    }

    fn slack_change(&self, unknowns: &Col<f64>) -> Col<f64> {
        self.inequalities.iter().map(|row| row.change(unknowns)).collect()
    }

    fn matrix_change(&self, unknowns: &Col<f64>) -> Mat<f64> {
        let mut matrix = Mat::zeros(self.constant.nrows(), self.constant.ncols());
        for (entries, unknown) in self.entries.iter().zip(unknowns.iter()) {
            entries.iter().for_each(|entry| matrix[(entry.row, entry.column)] += entry.factor * unknown);
        }
        matrix
    }

    /// The multiplied constraints' slope in each unknown, less the objective's.
    fn dual_residual(&self, multipliers: &Col<f64>, matrix_multiplier: &Mat<f64>) -> Col<f64> {
        let slope = |entries: &Vec<Entry>| -> f64 {
            entries.iter().map(|entry| entry.factor * matrix_multiplier[(entry.row, entry.column)]).sum()
        };
        let mut residual: Col<f64> = self.entries.iter().map(slope).collect();
        for (row, multiplier) in self.inequalities.iter().zip(multipliers.iter()) {
            row.terms().for_each(|(unknown, factor)| residual[unknown] += factor * multiplier);
        }
        residual[0] -= 1.0;
        residual
    }

    /// The lower triangle of the Newton system in the unknowns, unless the search must stop.
    fn schur_complement(
        &self,
        at: &Iterate,
        ratios: &Col<f64>,
        inverse: &Mat<f64>,
        prover: Prover,
    ) -> Option<Mat<f64>> {
        let (size, mut schur) = (inverse.nrows(), Mat::zeros(self.entries.len(), self.entries.len()));
        let columns: Vec<_> = schur.col_iter_mut().collect();
        columns.into_par_iter().enumerate().try_for_each(|(k, column)| {
            // The multiplier, times this unknown's matrix, times the inverse.
            let own = &self.entries[k];
            let left = Mat::from_fn(size, own.len(), |i, e| own[e].factor * at.matrix_multiplier[(i, own[e].row)]);
            let product = left * Mat::from_fn(size, own.len(), |i, e| inverse[(i, own[e].column)]).transpose();
            for (sum, entries) in column.iter_mut().zip(&self.entries).skip(k) {
                *sum = entries.iter().map(|entry| entry.factor * product[(entry.column, entry.row)]).sum();
            }
            (!prover.must_stop()).then_some(())
        })?;
        for (row, ratio) in self.inequalities.iter().zip(ratios.iter()) {
            for (k, first) in row.terms() {
                row.terms().for_each(|(l, second)| schur[(k, l)] += ratio * first * second);
            }
        }
        Some(schur)
    }
}

impl Iterate {
    /// Columns whose outer products sum to the matrix multiplier, the largest first.
    pub fn square_roots(&self) -> Option<Mat<f64>> {
        let eigen = self.matrix_multiplier.self_adjoint_eigen(Side::Lower).ok()?;
        let last = self.matrix.nrows() - 1;
        Some(Mat::from_fn(last + 1, last + 1, |i, k| eigen.U()[(i, last - k)] * eigen.S()[last - k].max(0.0).sqrt()))
    }

    fn complementarity(&self) -> f64 {
        dot(&self.multipliers, &self.slacks) + inner(&self.matrix_multiplier, &self.matrix)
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

fn inner(left: &Mat<f64>, right: &Mat<f64>) -> f64 {
    left.col_iter().zip(right.col_iter()).map(|(left, right)| left.transpose() * right).sum()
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
