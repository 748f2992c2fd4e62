//! The Newton system of a program with a stencil, by preconditioned conjugate gradients.

use faer::Col;

use super::{cone::Point, newton::NormalEquations, preconditioner::Preconditioner, program::Program, scaling::Scaling};
use crate::{Prover, dense::dot};

/// Five times what a solve usually takes. A direction that is still rough then only gives a shorter step.
const MOST_ITERATIONS: usize = 50;

pub(super) struct Iterative<'a> {
    pub program: &'a Program,
    pub scaling: &'a Scaling,
    pub preconditioner: Preconditioner<'a>,
    pub prover: Prover<'a>,
}

impl Iterative<'_> {
    fn scaled_change(&self, unknowns: &Col<f64>) -> Point {
        self.scaling.scaled_slacks(&self.program.change(unknowns))
    }

    /// The Newton matrix times these unknowns.
    fn times(&self, unknowns: &Col<f64>) -> Col<f64> {
        self.program.slopes(&self.scaling.unscaled_multipliers(&self.scaled_change(unknowns)))
    }
}

impl NormalEquations for Iterative<'_> {
    fn solve(&self, right: &Col<f64>, error: f64) -> Option<Col<f64>> {
        let (mut solution, mut residual) = (Col::zeros(right.nrows()), right.clone());
        let mut direction = self.preconditioner.solve(&residual);
        // The preconditioner is the smaller matrix, so this is no less than the solution's true error.
        let mut estimate = dot(&residual, &direction);
        for _ in 0..MOST_ITERATIONS {
            self.prover.poll().ok()?;
            if estimate <= error {
                break;
            }
            let image = self.times(&direction);
            let length = estimate / dot(&direction, &image);
            solution += length * &direction;
            residual -= length * &image;

            let guess = self.preconditioner.solve(&residual);
            let next = dot(&residual, &guess);
            (direction, estimate) = (guess + next / estimate * &direction, next);
        }
        estimate.is_finite().then_some(solution)
    }

    fn multipliers_with_slopes(&self, slopes: &Col<f64>) -> Point {
        self.preconditioner.without_light_terms(self.scaled_change(&self.preconditioner.solve(slopes)))
    }
}
