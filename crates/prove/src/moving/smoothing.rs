//! A preconditioner for L-BFGS: its first guess at the curvature, for candidates with many cells.
//!
//! Phi sees a shape through its CDF, and the knots through their distance from 1. Both are running sums of the
//! variables' squares. So a step that moves many cells one way is stiffer than one that moves neighbours apart, by up
//! to the cells squared. A descent that does not know this never gets to the second kind, and seems to have settled.

use super::lanes::dot;

/// The stiffness of a shape's CDF. Half of it does nearly as well.
const STIFFNESS_PER_SHARPNESS: f64 = 20.0;
/// Beyond this, even single cells would be damped. It is per cube of the cells on one side of 1.
const MOST_STIFFNESS: f64 = 4.0;
/// The knots' stiffness, as a share of that, times the cells. Ten times more or less changes little.
const KNOTS_SHARE: f64 = 0.1;
/// The last sum counts this much beside the mean of all. It is a shape's weight, which scales its whole part of H.
const LAST_SUM: f64 = 0.3;

/// It is for a mirrored candidate whose shares move.
pub(super) struct Smoothing<'a> {
    /// The descent's variables: first one for each cell's width, and then as many for each shape.
    pub roots: &'a [f64],
    pub cells: usize,
    pub sharpness: f64,
}

impl Smoothing<'_> {
    /// Shortens the stiff parts of a step.
    pub fn damp(&self, step: &mut [f64]) {
        let (cells, per_side) = (self.cells, self.cells / 2);
        let stiffness = (STIFFNESS_PER_SHARPNESS * self.sharpness).min(MOST_STIFFNESS * (per_side as f64).powi(3));
        let ((of_widths, of_masses), (width_roots, mass_roots)) =
            (step.split_at_mut(cells), self.roots.split_at(cells));
        let total = dot(mass_roots, mass_roots);
        for (step, roots) in of_masses.chunks_mut(cells).zip(mass_roots.chunks(cells)) {
            damp_sums(step, roots, stiffness / total);
        }
        let (below, above) = of_widths.split_at_mut(per_side);
        damp_sums(above, &width_roots[per_side..], stiffness * KNOTS_SHARE / cells as f64);
        below.iter_mut().zip(above.iter().rev()).for_each(|(image, step)| *image = *step);
    }

    /// What the damped step against these slopes gains, to first order.
    pub fn gain(&self, slopes: &[f64]) -> f64 {
        let mut step = slopes.to_vec();
        self.damp(&mut step);
        dot(slopes, &step)
    }
}

/// Replaces d by the step e that minimises |e - d|^2, plus `stiffness` times the mean square of the running sums of
/// e times the roots.
///
/// That is a tridiagonal system in the sums. This form of it divides by no root, since many are 0.
fn damp_sums(step: &mut [f64], roots: &[f64], stiffness: f64) {
    // What a sum of s after this cell costs from there on: bend s^2 - 2 pull s.
    let (mut bend, mut pull, each) = (stiffness * LAST_SUM, 0.0, stiffness / roots.len() as f64);
    let mut per_sum = vec![0.0; roots.len()];
    for ((step, &root), per_sum) in step.iter_mut().zip(roots).zip(&mut per_sum).rev() {
        bend += each;
        let kept = (1.0 + bend * root * root).recip();
        (*step, pull) = ((*step + root * pull) * kept, (pull - bend * root * *step) * kept);
        bend *= kept;
        *per_sum = bend * root;
    }
    let mut sum = 0.0;
    for ((step, root), per_sum) in step.iter_mut().zip(roots).zip(per_sum) {
        *step -= per_sum * sum;
        sum += root * *step;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_slope_is_left_at_the_damped_step() {
        let (wanted, roots, stiffness) = ([0.3, -1.0, 2.0, 0.5, 0.7], [0.1, 0.0, -0.8, 0.02, 0.4], 500.0);
        let cost = |step: [f64; 5]| {
            let sum = |end: usize| (0..end).map(|k| step[k] * roots[k]).sum::<f64>();
            let sums = (1..=5).map(|end| sum(end).powi(2) / 5.0).sum::<f64>() + LAST_SUM * sum(5).powi(2);
            (0..5).map(|k| (step[k] - wanted[k]).powi(2)).sum::<f64>() + stiffness * sums
        };
        let mut step = wanted;
        damp_sums(&mut step, &roots, stiffness);
        for moved in 0..5 {
            let at = |change: f64| cost(std::array::from_fn(|k| step[k] + f64::from(k == moved) * change));
            assert!((at(1.0) - at(-1.0)).abs() < 1e-10, "{step:?}");
        }
    }
}
