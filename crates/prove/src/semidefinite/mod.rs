//! A primal-dual interior-point method for semidefinite programs, with Nesterov and Todd's scaling and Mehrotra's
//! predictor and corrector. It solves programs with a few semidefinite blocks and many sparse inequalities.
//!
//! Nearly all its time goes to the Newton equations, which `newton.rs` states. Their matrix is factored whole, unless
//! the inequalities are a [`Stencil`]. Conjugate gradients then solve them far sooner.

mod banded;
mod block;
mod cone;
mod factored;
mod heavy_terms;
mod iterate;
mod iterative;
mod newton;
mod preconditioner;
mod program;
mod scaling;
mod step;

use faer::{Col, Side};

pub(crate) use block::Block;
pub(crate) use factored::MOST_UNKNOWNS;
pub(crate) use iterate::Iterate;
pub(crate) use program::{Program, Stencil};

use crate::{Error, patience::Patience, watch::Watch};

/// Over three times what a semidefinite program usually takes.
const MOST_STEPS: usize = 100;
/// After more steps that leave the bracket as it is, rounding has ended the progress.
const PATIENCE: Patience = Patience::new(0.99, 5);

/// The iterate whose multipliers prove most, and the feasible unknowns with the least objective.
pub(crate) struct Solution {
    pub iterate: Iterate,
    pub unknowns: Col<f64>,
}

impl Program {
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
        let (constant, residual) = (self.constant().dot(&at.multipliers), self.dual_residual(&at.multipliers));
        (-constant - residual.subrows(1, residual.nrows() - 1).norm_l1()) / (1.0 + residual[0])
    }

    /// The central point around the start.
    fn centre(&self) -> Option<Iterate> {
        let slacks = self.constant().plus(1.0, &self.change(&self.start));
        // The multipliers of the rows that bound the objective then sum to 1, as they will in the end.
        let rows = self.inequalities.iter().zip(slacks.numbers.iter());
        let bounding = rows.filter(|(row, _)| row.terms().any(|(unknown, _)| unknown == 0));
        let centre = bounding.map(|(_, slack)| slack.recip()).sum::<f64>().recip();
        let multipliers = slacks.map(|slack| centre / slack, |value| self.block_weight() * centre / value)?;
        let matrices_fit = slacks.matrices.iter().all(|matrix| matrix.llt(Side::Lower).is_ok());
        let feasible = matrices_fit && slacks.numbers.iter().all(|&slack| slack > 0.0);
        feasible.then(|| Iterate { unknowns: self.start.clone(), slacks, multipliers })
    }
}

#[cfg(test)]
mod tests {
    use faer::Mat;
    use truthbound_check::Tasks;

    use super::*;
    use crate::{Prover, affine::Affine};

    /// Minimise t, with t >= 1 - a - b, |a - b| <= 1, and [1 a b; a 1 0; b 0 1] semidefinite. That matrix says that
    /// a^2 + b^2 <= 1, so the optimum is 1 - sqrt(2), at a = b = 1 / sqrt(2).
    fn on_a_disc(stencil: Option<Stencil>) -> Program {
        let ([t, a, b], [zero, one]) = ([0, 1, 2].map(Affine::unknown), [0.0, 1.0].map(Affine::constant));
        let sum = |terms: [(f64, &Affine); 3]| terms.iter().fold(zero.clone(), |sum, (k, term)| sum.plus(*k, term));
        let inequalities = vec![
            sum([(1.0, &a), (1.0, &b), (-1.0, &one)]).plus(1.0, &t),
            sum([(1.0, &a), (-1.0, &b), (1.0, &one)]),
            sum([(-1.0, &a), (1.0, &b), (1.0, &one)]),
            sum([(1.0, &a), (1.0, &b), (2.0, &one)]),
        ];
        let matrix = [[&one, &a, &b], [&a, &one, &zero], [&b, &zero, &one]].map(|row| row.map(Affine::clone).to_vec());
        let start = Col::from_iter([2.0, 0.0, 0.0]);
        Program { inequalities, blocks: vec![Block::new(&matrix, 3)], start, stencil }
    }

    #[test]
    fn both_ways_of_solving_the_newton_equations_reach_a_known_optimum() {
        let stencil = Stencil { starts: vec![1, 2, 3], metrics: Box::new(|_| vec![Mat::identity(3, 3)]) };
        for program in [on_a_disc(None), on_a_disc(Some(stencil))] {
            let watch = Prover::new(&()).watch(Tasks::Any, truthbound_check::Side::Lower, 0);
            let solution = program.solve(1e-9, watch, |at| program.dual_bound(at)).unwrap();
            let (optimum, proved) = (1.0 - 2f64.sqrt(), program.dual_bound(&solution.iterate));
            assert!((optimum - 1e-8..=optimum + 1e-15).contains(&proved), "{proved}");
            assert!((optimum..optimum + 1e-8).contains(&solution.unknowns[0]), "{:?}", solution.unknowns);
            assert!((solution.unknowns[1] - 0.5f64.sqrt()).abs() < 1e-4, "{:?}", solution.unknowns);
        }
    }

    #[test]
    fn a_tiny_matrix_has_eigenvalues_as_accurate_as_any() {
        // The second differences on n points have the eigenvalues 2 - 2 cos(k pi / (n + 1)).
        let (size, scale) = (200, 1e-15);
        let matrix = Mat::from_fn(size, size, |i, j| scale * [2.0, -1.0, 0.0][i.abs_diff(j).min(2)]);
        let (values, _) = crate::dense::eigen(&matrix).unwrap();
        for (k, value) in (1..).zip(values.iter()) {
            let exact = 2.0 - 2.0 * (f64::from(k) * std::f64::consts::PI / (size + 1) as f64).cos();
            assert!((value / scale - exact).abs() < 1e-12, "{k}: {value}");
        }
    }
}
