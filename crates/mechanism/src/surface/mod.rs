//! A mechanism's phi in floating point, and where it is largest.
//!
//! Only [`Surface`] is for users. The rest is public for `truthbound_prove`, and may change.

mod marginals;
mod patch;

use std::array::from_fn;

use truthbound_check::{Certificate, Exact, Mixture, Node, Proof, StepCdf, Tasks};

use crate::floating::float;
pub use marginals::{Marginals, phi, phi_coefficients};
pub use patch::{Cell, between};
use patch::{Height, Patch};

/// Samples across a cell that tell its local maxima apart.
pub const SAMPLES: usize = 4;
/// The same for a user's mechanism or a short one, which may have wide cells with several maxima each.
pub const SAMPLES_OF_GIVEN: usize = 64;

/// F and phi of an upper bound's mechanism, in floating point: for pictures, not for proofs.
pub struct Surface {
    knots: Vec<f64>,
    /// The cells of positive length, between the two massless tails.
    cells: Vec<Cell>,
    law: Law,
}

enum Law {
    Table(Marginals),
    /// F at each level, for two thresholds with z_2 = 1 / z_1.
    Mirrored(Vec<f64>),
}

/// The maximum of phi on a pair of cells.
#[derive(Clone, Copy)]
pub struct Peak {
    pub cells: [usize; 2],
    pub coordinates: [f64; 2],
    pub phi: f64,
}

impl Surface {
    /// The surface of an upper bound, or `None` for a lower bound.
    ///
    /// # Panics
    ///
    /// May panic on a certificate that the checker does not accept.
    pub fn of(certificate: &Certificate) -> Option<Self> {
        match &certificate.proof {
            Proof::StepCdf(proof) => Some(Self::of_step_cdf(proof)),
            Proof::Mixture(proof) => Some(Self::of_mixture(certificate.claim.tasks, proof)),
            Proof::PiecewiseRational(proof) => Some(Self::of_nodes(&proof.nodes)),
            _ => None,
        }
    }

    /// The distinct knots, in order. Every threshold lies between the first and the last.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// F(x), the probability that a threshold is at most `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        let (cell, s) = self.locate(x);
        between(self.cdf_at_ends(cell), s)
    }

    /// The expected makespan on the two tasks (1, 1/x) and (y, 1).
    pub fn phi(&self, x: f64, y: f64) -> f64 {
        let ((a, s), (b, t)) = (self.locate(x), self.locate(y));
        self.phi_in([a, b], [s, t], [x, y])
    }

    /// Points (x, y) where phi comes within `within` of its supremum: at most one for each pair
    /// of cells, the worst first.
    pub fn worst_points(&self, within: f64) -> Vec<[f64; 2]> {
        let floor = self.highest_peak(SAMPLES).phi - within;
        let mut peaks = Vec::from_iter((0..self.cells.len()).flat_map(|cell| self.peaks_with_x_in(cell, floor, false)));
        peaks.sort_by(|a, b| b.phi.total_cmp(&a.phi));
        let mut seen = std::collections::HashSet::new();
        peaks.iter().map(|peak| self.point(peak)).filter(|point| seen.insert(point.map(f64::to_bits))).collect()
    }
}

#[doc(hidden)]
impl Surface {
    fn of_step_cdf(proof: &StepCdf) -> Self {
        let (knots, top) = (Vec::from_iter(proof.knots.iter().map(float)), proof.knots.len());
        // In the last rows, all thresholds but two are left free.
        let rows = &proof.table[proof.table.len() - top..];
        let marginals = Marginals::from_fn(top, |i, j| if j == 0 { 0.0 } else { float(&rows[i - 1][j - 1]) });
        let steps = (1..top).map(|i| Cell { ends: [knots[i - 1], knots[i]], levels: [i, i] }).collect();
        Self::with_tails(knots, steps, top, Law::Table(marginals))
    }

    pub fn of_mixture(tasks: Tasks, proof: &Mixture) -> Self {
        let shares = |shares: &[(usize, Exact)]| shares.iter().map(|(cell, share)| (*cell, float(share))).collect();
        let components = proof.components.iter().map(|component| (float(&component.weight), shares(&component.shares)));
        Self::on_knots(&proof.knots, Marginals::of_mixture(tasks, proof.knots.len() - 1, components))
    }

    /// Level i of the marginals lies at knot i.
    pub fn on_knots(knots: &[Exact], marginals: Marginals) -> Self {
        Self::interpolating(knots, Law::Table(marginals))
    }

    pub(crate) fn of_nodes(nodes: &[Node]) -> Self {
        Self::mirrored(&mirrored_knots(nodes), &Vec::from_iter(nodes.iter().map(|node| float(&node.cdf))))
    }

    /// From all knots, and F at the upper half of them.
    pub fn mirrored(knots: &[Exact], upper_cdf: &[f64]) -> Self {
        let cdf = upper_cdf.iter().rev().map(|cdf| 1.0 - cdf).chain(upper_cdf.iter().copied());
        Self::interpolating(knots, Law::Mirrored(cdf.collect()))
    }

    fn interpolating(exact: &[Exact], law: Law) -> Self {
        let knots: Vec<_> = exact.iter().map(float).collect();
        let cells = spans(exact).map(|c| Cell { ends: [knots[c], knots[c + 1]], levels: [c, c + 1] }).collect();
        Self::with_tails(knots, cells, exact.len() - 1, law)
    }

    fn with_tails(mut knots: Vec<f64>, mut cells: Vec<Cell>, top: usize, law: Law) -> Self {
        let (first, last) = (knots[0], knots[knots.len() - 1]);
        cells.insert(0, Cell { ends: [first / 2.0, first], levels: [0, 0] });
        cells.push(Cell { ends: [last, 2.0 * last], levels: [top, top] });
        knots.dedup();
        Self { knots, cells, law }
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub fn point(&self, peak: &Peak) -> [f64; 2] {
        from_fn(|k| self.cells[peak.cells[k]].point(peak.coordinates[k]))
    }

    /// phi at a point whose cells and coordinates are known.
    pub(crate) fn phi_in(&self, cells: [usize; 2], [s, t]: [f64; 2], [x, y]: [f64; 2]) -> f64 {
        let (fx, fy) = (between(self.cdf_at_ends(cells[0]), s), between(self.cdf_at_ends(cells[1]), t));
        let joint = self.joint_at_corners(cells, true).map(|edge| between(edge, t));
        phi([x.recip(), y], [fx, fy], between(joint, s).max(0.0))
    }

    pub fn highest_peak(&self, samples: usize) -> Peak {
        let mut best = Peak { cells: [0, 0], coordinates: [0.0; 2], phi: f64::NEG_INFINITY };
        for cells in (0..self.cells.len()).flat_map(|cell| self.pairs_with_x_in(cell, false)) {
            best = self.peak(cells, best.phi, samples).unwrap_or(best);
        }
        best
    }

    /// The peaks above `floor`. With `mirrored`, only of the pairs that reach xy >= 1.
    pub fn peaks_with_x_in(&self, cell: usize, floor: f64, mirrored: bool) -> impl Iterator<Item = Peak> {
        self.pairs_with_x_in(cell, mirrored).filter_map(move |cells| self.peak(cells, floor, SAMPLES))
    }

    fn pairs_with_x_in(&self, cell: usize, mirrored: bool) -> impl Iterator<Item = [usize; 2]> {
        let count = self.cells.len();
        let first = if mirrored { count - 1 - cell } else { 0 };
        (first..count).map(move |of_y| [cell, of_y])
    }

    fn peak(&self, cells: [usize; 2], mut floor: f64, samples: usize) -> Option<Peak> {
        let ([x, y], [fx, fy]) = (cells.map(|c| &self.cells[c]), cells.map(|c| self.cdf_at_ends(c)));
        let mut best = None;
        for takes_y in [true, false] {
            // A branch matters only on its own side of xy = 1.
            if if takes_y { x.ends[1] * y.ends[1] < 1.0 } else { x.ends[0] * y.ends[0] > 1.0 } {
                continue;
            }
            let joint = self.joint_at_corners(cells, takes_y);
            let corner = |i: usize, j: usize| {
                let one = 1.0 - fx[i] + joint[i][j];
                if takes_y { [one, joint[i][j], 1.0 - fy[j]] } else { [one, fx[i], one - fy[j]] }
            };
            let patch = Patch { x, y, corners: from_fn(|i| from_fn(|j| corner(i, j))) };
            if patch.ceiling([fx[1] - fx[0], fy[1] - fy[0]]) > floor
                && let Height { phi, at: coordinates } = patch.maximum(samples)
                && phi > floor
            {
                (floor, best) = (phi, Some(Peak { cells, coordinates, phi }));
            }
        }
        best
    }

    fn locate(&self, x: f64) -> (usize, f64) {
        let cell = self.cells[1..].partition_point(|cell| cell.ends[0] <= x);
        (cell, self.cells[cell].coordinate(x))
    }

    fn cdf_at_ends(&self, cell: usize) -> [f64; 2] {
        self.cells[cell].levels.map(|level| match &self.law {
            Law::Table(marginals) => marginals.cdf(level),
            Law::Mirrored(cdf) => cdf[level],
        })
    }

    /// For mirrored thresholds H is not bilinear. Each branch gets the piece of it that holds on
    /// its own side of xy = 1, which is too low on the other side and so does no harm there.
    fn joint_at_corners(&self, [a, b]: [usize; 2], takes_y: bool) -> [[f64; 2]; 2] {
        let joint = |i: usize, j: usize| match &self.law {
            Law::Table(marginals) => marginals.joint(i, j),
            Law::Mirrored(cdf) if takes_y => cdf[i] + cdf[j] - 1.0,
            Law::Mirrored(_) => 0.0,
        };
        self.cells[a].levels.map(|i| self.cells[b].levels.map(|j| joint(i, j)))
    }
}

/// The cells of positive length.
pub(crate) fn spans(knots: &[Exact]) -> impl Iterator<Item = usize> {
    (0..knots.len() - 1).filter(|&c| knots[c] != knots[c + 1])
}

/// The reciprocals of the nodes' knots, and then the knots.
pub fn mirrored_knots(nodes: &[Node]) -> Vec<Exact> {
    let below = nodes.iter().rev().map(|node| node.knot.recip().into());
    below.chain(nodes.iter().map(|node| node.knot.clone())).collect()
}
