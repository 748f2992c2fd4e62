//! The points at which a mechanism is at its worst, and the lower bound's grid that they give.

use crate::weighted::{Weighted, played, weighted};
use crate::{Error, Grid, game::Instance, rounding::decimal};

/// Decimal places of a grid point, as in section 5.3 of the paper, but only above 1, so that reciprocals stay exact.
pub(crate) const BINDING_PLACES: u32 = 8;
/// Clustering takes time in the square of this.
const MOST_CLUSTERED_POINTS: usize = 1500;

/// The coordinates of the instances that carry dual weight, or their reciprocals if those are larger.
pub(crate) struct Binding {
    /// In increasing order.
    pub points: Vec<Weighted<f64>>,
}

/// The cheapest clustering of some first points: its cost, and the start and centre of its last cluster.
#[derive(Clone, Copy)]
struct Clustering {
    cost: f64,
    start: usize,
    centre: f64,
}

impl Binding {
    pub fn of(adversary: &[Weighted<Instance>]) -> Self {
        let both = |&Weighted { weight, item }: &Weighted<Instance>| {
            item.times.map(|time| weighted(weight, time.max(time.recip())))
        };
        let mut points: Vec<_> = played(adversary).flat_map(both).collect();
        points.sort_by(|a, b| a.item.total_cmp(&b.item));
        Self { points }
    }

    /// A grid of at most `most` points, closed under reciprocals. Near points are merged.
    pub fn grid(&self, most: usize) -> Result<Grid, Error> {
        let points = self.thinned().centres((most - 1) / 2).into_iter().chain([1.0]);
        Grid::new(points.map(|point| decimal(point, BINDING_PLACES)))?.with_reciprocals()
    }

    /// Few enough points to cluster: runs of neighbours are replaced by their means.
    fn thinned(&self) -> Self {
        let mean = |run: &[Weighted<f64>]| {
            let total: f64 = run.iter().map(|point| point.weight).sum();
            weighted(total, run.iter().map(|point| point.weight / total * point.item).sum())
        };
        let mut gaps: Vec<_> = self.points.windows(2).map(|pair| separation(&pair[0], &pair[1])).collect();
        gaps.sort_by(|a, b| b.total_cmp(a));
        let least = gaps.get(MOST_CLUSTERED_POINTS).copied().unwrap_or(0.0);
        Self { points: self.points.chunk_by(|a, b| separation(a, b) <= least).map(mean).collect() }
    }

    /// The centres of the clusters that move the weight least, in the sum of squares. One more
    /// cluster is fixed at 1. The clusters are runs of points, so dynamic programming finds them.
    fn centres(&self, clusters: usize) -> Vec<f64> {
        let count = self.points.len();
        // best[k][i] is for the first i points, with k free clusters.
        let none = Clustering { cost: f64::INFINITY, start: 0, centre: 1.0 };
        let mut best = vec![vec![none; count + 1]; clusters.min(count) + 1];
        best[0][0].cost = 0.0;
        for (i, point) in self.points.iter().enumerate() {
            best[0][i + 1].cost = best[0][i].cost + point.weight * (point.item - 1.0).powi(2);
        }
        for end in 1..=count {
            let (mut total, mut centre, mut spread) = (0.0, 0.0, 0.0);
            for (start, &Weighted { weight, item: point }) in self.points[..end].iter().enumerate().rev() {
                spread += weight * total / (total + weight) * (point - centre) * (point - centre);
                total += weight;
                centre += (point - centre) * weight / total;
                for k in 1..best.len() {
                    let cost = best[k - 1][start].cost + spread;
                    if cost < best[k][end].cost {
                        best[k][end] = Clustering { cost, start, centre };
                    }
                }
            }
        }
        let mut end = count;
        let trace_back = |row: &Vec<Clustering>| {
            let Clustering { start, centre, .. } = row[end];
            end = start;
            centre
        };
        best[1..].iter().rev().map(trace_back).collect()
    }
}

/// What merging two weighted points would cost, roughly.
fn separation(low: &Weighted<f64>, high: &Weighted<f64>) -> f64 {
    (high.item - low.item) * low.weight.max(high.weight).sqrt()
}
