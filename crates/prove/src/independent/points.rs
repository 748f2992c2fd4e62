//! Compass search for the grid on which cuts prove most.
//!
//! The grid is 1, some points above it, and their reciprocals. A round tries to add a point in each gap, to move each
//! point by one stride, and to do without each. Every trial is one propagation, for a bound a little above the best.

use super::propagation::{best_cuts, cuts_for};
use crate::{Error, Grid, Prover, rounding::decimal};

/// The first points are one stride apart, from 1 to 2. No threshold of a good mechanism lies further out.
const FIRST_STRIDE: f64 = 0.125;
/// A trial must gain this much, times the stride squared. A point that is one stride off costs about 1000 times that.
const LEAST_GAIN: f64 = 1e-4;
/// The ends of the ranges are rounded to a tenth of this.
pub(super) const FINEST_GAIN: f64 = 1e-11;
/// The decimal places of a point. A shorter stride would gain less than the finest gain.
const POINT_PLACES: u32 = 5;
const POINT_UNITS: f64 = 10u64.pow(POINT_PLACES) as f64;

pub(super) struct PointSearch {
    /// The points above 1, in increasing order.
    above: Vec<f64>,
    /// What cuts prove on them.
    pub bound: f64,
    stride: f64,
}

/// The reciprocals of the points, 1, and the points.
fn mirrored(above: &[f64]) -> Vec<f64> {
    above.iter().rev().map(|point| point.recip()).chain([1.0]).chain(above.iter().copied()).collect()
}

impl PointSearch {
    pub fn new() -> Self {
        let above = (1..=(1.0 / FIRST_STRIDE) as u32).map(|k| 1.0 + f64::from(k) * FIRST_STRIDE).collect();
        Self { above, bound: 1.0, stride: FIRST_STRIDE }
    }

    pub fn grid(&self) -> Result<Grid, Error> {
        Grid::new(self.above.iter().chain(&[1.0]).map(|&point| decimal(point, POINT_PLACES)))?.with_reciprocals()
    }

    /// Rounds at one stride until they gain no more. The next call has half the stride.
    pub fn improve(&mut self, prover: Prover) {
        let (stride, gain) = (self.stride, (LEAST_GAIN * self.stride.powi(2)).max(FINEST_GAIN));
        let mut before = f64::NEG_INFINITY;
        self.try_points(self.above.clone(), gain, prover);
        while self.bound >= before + gain && stride * POINT_UNITS >= 1.0 {
            before = self.bound;
            let ends = Vec::from_iter([1.0].into_iter().chain(self.above.iter().copied()));
            for new in ends.windows(2).map(|gap| gap[0].midpoint(gap[1])).chain([ends[ends.len() - 1] + stride]) {
                self.try_points([&self.above[..], &[new]].concat(), gain, prover);
            }
            for (from, to) in Vec::from_iter(self.above.iter().flat_map(|&at| [(at, at + stride), (at, at - stride)])) {
                self.try_points(self.above.iter().map(|&at| if at == from { to } else { at }).collect(), gain, prover);
            }
            self.drop_needless(self.bound - gain / 2.0, prover);
        }
        self.stride /= 2.0;
    }

    /// Takes these points if they prove so much more.
    fn try_points(&mut self, mut above: Vec<f64>, gain: f64, prover: Prover) {
        above.iter_mut().for_each(|point| *point = (*point * POINT_UNITS).round() / POINT_UNITS);
        above.retain(|&point| point > 1.0);
        above.sort_by(f64::total_cmp);
        above.dedup();
        if let Some((bound, _)) = best_cuts(&mirrored(&above), self.bound + gain, gain / 4.0, prover) {
            (self.above, self.bound) = (above, bound);
        }
    }

    /// Fewer points make every later trial quicker, and the proof shorter.
    fn drop_needless(&mut self, enough: f64, prover: Prover) {
        for index in (0..self.above.len()).rev() {
            let fewer = [&self.above[..index], &self.above[index + 1..]].concat();
            if cuts_for(&mirrored(&fewer), enough, prover).is_some() {
                (self.above, self.bound) = (fewer, enough);
            }
        }
    }
}
