//! A primal-dual interior-point method for a few semidefinite blocks and many sparse inequalities.
//!
//! Nearly all its time goes to the Newton system. That is factored whole, unless the inequalities are a
//! [`Stencil`]: conjugate gradients then solve it far sooner.

mod banded;
mod block;
mod cone;
mod factored;
mod heavy_terms;
mod iterative;
mod preconditioner;
mod program;
mod scaling;
mod step;

use faer::{Col, Mat, Side};

pub(crate) use block::Block;
pub(crate) use factored::MOST_UNKNOWNS;
pub(crate) use program::{Program, Stencil};

use crate::{Error, patience::Patience, watch::Watch};
use cone::Point;

/// Over three times what a semidefinite program usually takes.
const MOST_STEPS: usize = 100;
/// After more steps that leave the bracket as it is, rounding has ended the progress.
const PATIENCE: Patience = Patience::new(0.99, 5);

/// The unknowns stay strictly feasible, and the multipliers become so.
#[derive(Clone)]
pub(crate) struct Iterate {
    unknowns: Col<f64>,
    slacks: Point,
    multipliers: Point,
}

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

impl Iterate {
    /// One for each inequality.
    pub fn multipliers(&self) -> &Col<f64> {
        &self.multipliers.numbers
    }

    /// Columns whose outer products sum to a block's multiplier, the largest first.
    pub fn square_roots(&self, block: usize) -> Option<Mat<f64>> {
        let eigen = self.multipliers.matrices[block].self_adjoint_eigen(Side::Lower).ok()?;
        let lengths = eigen.S().column_vector().map(|value| value.max(0.0).sqrt());
        Some((eigen.U() * lengths.as_diagonal()).reverse_cols().to_owned())
    }
}
