//! L-BFGS's two-loop recursion, which turns the gradient and the last steps into the next direction.

use std::collections::VecDeque;

use super::lanes::{add_multiple, dot};
use super::smoothing::Smoothing;

/// More converge in fewer steps, but no sooner.
const REMEMBERED_STEPS: usize = 24;
/// Without smoothing, the first step is the gradient times this over the sharpness.
const FIRST_LENGTH: f64 = 10.0;

/// A past step, the change that it made to the gradient, and their product.
struct Step {
    moved: Vec<f64>,
    turned: Vec<f64>,
    curvature: f64,
}

/// The newest step comes first.
#[derive(Default)]
pub(super) struct History(VecDeque<Step>);

impl History {
    pub fn steps(&self) -> usize {
        self.0.len()
    }

    /// A step along which the slope did not rise is passed over.
    pub fn remember(&mut self, moved: Vec<f64>, turned: Vec<f64>) {
        let curvature = dot(&moved, &turned);
        if curvature > 0.0 {
            self.0.truncate(REMEMBERED_STEPS - 1);
            self.0.push_front(Step { moved, turned, curvature });
        }
    }

    /// The quasi-Newton step, by the two-loop recursion.
    pub fn direction(&self, gradient: &[f64], sharpness: f64, smoothing: Option<Smoothing>) -> Vec<f64> {
        let mut direction = Vec::from_iter(gradient.iter().map(|slope| -slope));
        let mut factors = Vec::with_capacity(self.steps());
        for Step { moved, turned, curvature } in &self.0 {
            factors.push(dot(moved, &direction) / curvature);
            add_multiple(&mut direction, -factors[factors.len() - 1], turned);
        }
        let scale = match (&smoothing, self.0.front()) {
            (None, None) => FIRST_LENGTH / sharpness,
            (None, Some(last)) => last.curvature / dot(&last.turned, &last.turned),
            // It promises as much as the soft maximum can see. A shorter one may meet no curvature, and never grow.
            (Some(smoothing), None) => sharpness.recip() / smoothing.gain(gradient),
            (Some(smoothing), Some(last)) => last.curvature / smoothing.gain(&last.turned),
        };
        if let Some(smoothing) = smoothing {
            smoothing.damp(&mut direction);
        }
        direction.iter_mut().for_each(|entry| *entry *= scale);
        for (Step { moved, turned, curvature }, factor) in self.0.iter().zip(factors).rev() {
            let correction = factor - dot(turned, &direction) / curvature;
            add_multiple(&mut direction, correction, moved);
        }
        direction
    }
}
