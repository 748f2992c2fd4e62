//! The points at which a mechanism is at its worst, and the lower bound's grid that they give.

use crate::game::Instance;
use crate::rounding::decimal;
use crate::{Error, Grid};

/// As in section 5.3 of the paper, but only above 1, so that reciprocals stay exact.
const PLACES: u32 = 8;
/// Clustering takes time in the square of this.
const MOST_POINTS: usize = 1500;

/// The coordinates of the instances that carry dual weight, or their reciprocals if those are larger.
pub(crate) struct Binding {
    /// Weights and points, by increasing point.
    pub points: Vec<(f64, f64)>,
}

impl Binding {
    pub fn of(adversary: &[(f64, Instance)]) -> Self {
        let weighted = adversary.iter().filter(|(weight, _)| *weight > 0.0);
        let both = weighted.flat_map(|(weight, instance)| instance.times.map(|time| (*weight, time.max(time.recip()))));
        let mut points: Vec<_> = both.collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        Self { points }
    }

    /// A grid of at most `most` points, closed under reciprocals. Near points are merged.
    pub fn grid(&self, most: usize) -> Result<Grid, Error> {
        let points = self.thinned().centres((most - 1) / 2).into_iter().chain([1.0]);
        Grid::new(points.map(|point| decimal(point, PLACES)))?.with_reciprocals()
    }

    /// At most about `MOST_POINTS` points: runs of neighbours are replaced by their means.
    fn thinned(&self) -> Self {
        let mean = |run: &[(f64, f64)]| {
            let total: f64 = run.iter().map(|(weight, _)| weight).sum();
            (total, run.iter().map(|(weight, point)| weight / total * point).sum())
        };
        let mut gaps: Vec<_> = self.points.windows(2).map(|pair| separation(&pair[0], &pair[1])).collect();
        gaps.sort_by(|a, b| b.total_cmp(a));
        let least = gaps.get(MOST_POINTS).copied().unwrap_or(0.0);
        Self { points: self.points.chunk_by(|a, b| separation(a, b) <= least).map(mean).collect() }
    }

    /// The centres of the clusters that move the weight least, in the sum of squares. One more
    /// cluster is fixed at 1. The clusters are runs of points, so dynamic programming finds them.
    fn centres(&self, clusters: usize) -> Vec<f64> {
        let count = self.points.len();
        // best[k][i]: the least cost of the first i points with k free clusters, the start of the
        // last of them, and its centre.
        let mut best = vec![vec![(f64::INFINITY, 0, 1.0); count + 1]; clusters.min(count) + 1];
        best[0][0].0 = 0.0;
        for (i, (weight, point)) in self.points.iter().enumerate() {
            best[0][i + 1].0 = best[0][i].0 + weight * (point - 1.0).powi(2);
        }
        for end in 1..=count {
            let (mut total, mut centre, mut spread) = (0.0, 0.0, 0.0);
            for (start, &(weight, point)) in self.points[..end].iter().enumerate().rev() {
                spread += weight * total / (total + weight) * (point - centre) * (point - centre);
                total += weight;
                centre += (point - centre) * weight / total;
                for k in 1..best.len() {
                    if best[k - 1][start].0 + spread < best[k][end].0 {
                        best[k][end] = (best[k - 1][start].0 + spread, start, centre);
                    }
                }
            }
        }
        let mut end = count;
        let trace_back = |row: &Vec<(f64, usize, f64)>| {
            let (_, start, centre) = row[end];
            end = start;
            centre
        };
        best[1..].iter().rev().map(trace_back).collect()
    }
}

/// What merging two weighted points would cost, roughly.
fn separation(low: &(f64, f64), high: &(f64, f64)) -> f64 {
    (high.1 - low.1) * low.0.max(high.0).sqrt()
}
