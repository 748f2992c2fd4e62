//! The soft maximum (log-sum-exp): a smooth stand-in for the supremum of phi, with its gradient.
//!
//! It is log(sum of exp(sharpness * phi)) / sharpness over a grid of samples, which move with the knots.

use super::candidate::{Candidate, symmetrise};
use super::lanes::{add_multiple, largest};
use crate::surface::between;

/// A sample whose weight in the soft maximum is below exp(-this) is skipped. Most are.
const FAINTEST_EXPONENT: f64 = 16.0;

/// How closely the soft maximum follows the supremum.
#[derive(Clone, Copy)]
pub(super) struct Resolution {
    pub sharpness: f64,
    /// About how many samples lie along each axis.
    pub samples: usize,
}

/// A resolution, with its samples shared out among the cells of one candidate.
pub(super) struct Sampling {
    pub sharpness: f64,
    in_cell: Vec<usize>,
}

impl Resolution {
    pub const fn new(sharpness: f64, samples: usize) -> Self {
        Self { sharpness, samples }
    }

    /// With this share of the sharpness.
    pub fn softened(self, share: f64) -> Self {
        Self { sharpness: self.sharpness * share, ..self }
    }

    /// Across a cell, phi bulges by about its mass times its width. Samples in proportion to the root of
    /// that miss equally much in every cell.
    pub fn on(self, candidate: &Candidate) -> Sampling {
        let needs = Vec::from_iter(candidate.bulges().into_iter().map(f64::sqrt));
        let per_need = self.samples as f64 / (needs.iter().sum::<f64>() + 1e-3);
        let in_cell = needs.iter().map(|need| ((need * per_need).ceil() as usize).max(2)).collect();
        Sampling { sharpness: self.sharpness, in_cell }
    }
}

/// The soft maximum of a candidate, and its derivatives.
pub(super) struct Slopes {
    pub value: f64,
    /// The largest sample.
    pub highest: f64,
    /// By the probability that two thresholds lie in cells c and d, at c * cells + d. It is symmetric.
    pub by_pair: Vec<f64>,
    pub by_width: Vec<f64>,
    /// For each cell, the weight in the soft maximum of the samples with x or y in it.
    pub binding: Vec<f64>,
    /// About how many multiplications it took.
    pub work: usize,
}

/// A value of x or y.
struct Sample {
    cell: usize,
    coordinate: f64,
    z: f64,
}

/// Space for phi at every pair of samples, kept from one evaluation to the next.
#[derive(Default)]
pub(super) struct SoftMaximum {
    phi: Vec<f64>,
}

impl SoftMaximum {
    pub fn of(&mut self, candidate: &Candidate, sampling: &Sampling) -> Slopes {
        let (cells, samples) = (candidate.cells(), samples(candidate, sampling));
        let count = samples.len();
        // H with its first argument at each knot, and its second at each sample. The last row is F.
        let at = |row: &[f64], sample: &Sample| between([row[sample.cell], row[sample.cell + 1]], sample.coordinate);
        let mut joint = Vec::with_capacity((cells + 1) * count);
        for row in joint_cdf(candidate).chunks(cells + 1) {
            joint.extend(samples.iter().map(|sample| at(row, sample)));
        }
        let (cdf, ys) = (&joint[cells * count..], Vec::from_iter(samples.iter().map(|sample| sample.z)));
        let of_y = Vec::from_iter(ys.iter().zip(cdf).map(|(y, fy)| 1.0 + y * (1.0 - fy)));
        // A mirrored candidate has phi(x, y) = phi(1/y, 1/x), so xy >= 1 suffices.
        let first_y = |i: usize| if candidate.mirrored { count - 1 - i } else { 0 };

        self.phi.clear();
        for (i, x) in samples.iter().enumerate() {
            let (from, u, fx, s) = (first_y(i), x.z.recip(), cdf[i], x.coordinate);
            let [low, high] = [x.cell, x.cell + 1].map(|knot| &joint[knot * count..][from..count]);
            let row = low.iter().zip(high).zip(ys[from..].iter().zip(&of_y[from..]));
            self.phi.extend(row.map(|((&low, &high), (&y, of_y))| {
                let less = if u < y { u } else { y };
                of_y + fx * (u - less - 1.0) + between([low, high], s) * (1.0 + less)
            }));
        }
        let highest = largest(&self.phi);
        let floor = highest - FAINTEST_EXPONENT / sampling.sharpness;

        let (mut by_joint, mut by_z) = (vec![0.0; joint.len()], vec![0.0; count]);
        let mut binding = vec![0.0; cells];
        let (mut sum, mut near, mut rest) = (0.0, 0, &self.phi[..]);
        for (i, x) in samples.iter().enumerate() {
            let (from, u, fx, s, low) = (first_y(i), x.z.recip(), cdf[i], x.coordinate, x.cell * count);
            let (mut by_fx, mut by_u, before) = (0.0, 0.0, sum);
            let row = rest.split_off(..count - from).expect("phi has every row");
            for (j, phi) in (from..count).zip(row).filter(|(_, phi)| **phi > floor) {
                let (weight, y) = ((sampling.sharpness * (phi - highest)).exp(), ys[j]);
                let h = between([joint[low + j], joint[low + count + j]], s);
                let (less, per_u, per_y) = if u <= y { (u, h, 0.0) } else { (y, fx, h - fx) };
                by_joint[low + j] += weight * (1.0 + less) * (1.0 - s);
                by_joint[low + count + j] += weight * (1.0 + less) * s;
                by_joint[cells * count + j] -= weight * y;
                by_fx += weight * (u - less - 1.0);
                by_u += weight * per_u;
                by_z[j] += weight * (1.0 - cdf[j] + per_y);
                binding[samples[j].cell] += weight;
                (sum, near) = (sum + weight, near + 1);
            }
            by_joint[cells * count + i] += by_fx;
            by_z[i] -= by_u * u * u;
            binding[x.cell] += sum - before;
        }
        by_joint.iter_mut().chain(&mut by_z).chain(&mut binding).for_each(|slope| *slope /= sum);
        if candidate.mirrored {
            symmetrise(&mut binding);
        }
        Slopes {
            value: highest + sum.ln() / sampling.sharpness,
            highest,
            by_pair: by_pair(candidate, &samples, &by_joint),
            by_width: by_width(candidate, &samples, &by_z),
            binding,
            work: 4 * self.phi.len() + 30 * near + cells * (10 * count + cells * (20 + 2 * candidate.shapes.len())),
        }
    }
}

/// Evenly spaced in each cell, from the first knot to the last. Beyond those, phi is no larger.
fn samples(candidate: &Candidate, Sampling { in_cell, .. }: &Sampling) -> Vec<Sample> {
    let reaches = candidate.reaches();
    let sample = |cell: usize, coordinate: f64| {
        let reach = between([reaches[cell], reaches[cell + 1]], coordinate);
        Sample { cell, coordinate, z: if cell < candidate.below { reach.recip() } else { reach } }
    };
    let within = |(cell, &count): (usize, &usize)| (0..count).map(move |k| sample(cell, k as f64 / count as f64));
    in_cell.iter().enumerate().flat_map(within).chain([sample(candidate.cells() - 1, 1.0)]).collect()
}

/// H at knots i and j, at i * (cells + 1) + j.
fn joint_cdf(candidate: &Candidate) -> Vec<f64> {
    let (cells, mut pairs) = (candidate.cells(), candidate.pairs());
    if candidate.mirrored {
        symmetrise(&mut pairs);
    }
    let mut table = vec![0.0; (cells + 1) * (cells + 1)];
    for (c, row) in pairs.chunks(cells).enumerate() {
        let mut row_sum = 0.0;
        for (d, pair) in row.iter().enumerate() {
            row_sum += pair;
            table[(c + 1) * (cells + 1) + d + 1] = table[c * (cells + 1) + d + 1] + row_sum;
        }
    }
    table
}

/// Takes the derivatives by H back through `joint_cdf`.
fn by_pair(candidate: &Candidate, samples: &[Sample], by_joint: &[f64]) -> Vec<f64> {
    let cells = candidate.cells();
    let (mut slopes, mut above) = (vec![0.0; cells * cells], vec![0.0; samples.len()]);
    for (row, by_joint) in slopes.chunks_mut(cells).zip(by_joint.chunks(samples.len()).skip(1)).rev() {
        add_multiple(&mut above, 1.0, by_joint);
        // A cell counts in full for the samples beyond it, and in part for its own.
        let (mut beyond, mut within, mut own) = (0.0, 0.0, 0.0);
        for (sample, slope) in samples.iter().zip(&above).rev() {
            (within, own) = (within + slope, own + slope * sample.coordinate);
            if sample.coordinate == 0.0 {
                row[sample.cell] = beyond + own;
                (beyond, within, own) = (beyond + within, 0.0, 0.0);
            }
        }
    }
    for (c, d) in (0..cells).flat_map(|c| (0..c).map(move |d| (c, d))) {
        let mean = (slopes[c * cells + d] + slopes[d * cells + c]) / 2.0;
        (slopes[c * cells + d], slopes[d * cells + c]) = (mean, mean);
    }
    if candidate.mirrored {
        symmetrise(&mut slopes);
    }
    slopes
}

/// Takes the derivatives by the samples back to the widths: a wider cell pushes out all beyond it.
fn by_width(candidate: &Candidate, samples: &[Sample], by_z: &[f64]) -> Vec<f64> {
    let mut by_reach = vec![0.0; candidate.cells() + 1];
    for (&Sample { cell, coordinate, z }, slope) in samples.iter().zip(by_z) {
        let slope = if cell < candidate.below { -slope * z * z } else { *slope };
        by_reach[cell] += slope * (1.0 - coordinate);
        by_reach[cell + 1] += slope * coordinate;
    }
    by_reach.remove(candidate.below);
    (1..candidate.below).for_each(|cell| by_reach[cell] += by_reach[cell - 1]);
    (candidate.below..candidate.cells() - 1).rev().for_each(|cell| by_reach[cell] += by_reach[cell + 1]);
    if candidate.mirrored {
        symmetrise(&mut by_reach);
    }
    by_reach
}
