//! The paper's cutting-plane method for two tasks, with z_2 = 1/z_1.

use highs::Col;
use truthbound_check::{Certificate, Exact, Limits, Node, PiecewiseRational, Proof, Side, Tasks};

use super::{Binding, halving::halved};
use crate::game::{Adversary, Instance, peaks_above, summits_and_ridges};
use crate::lp::{Lp, scaled, scaled_slope, unscaled};
use crate::monitor::{Monitor, Watch};
use crate::rounding::{checked, decimal, float};
use crate::surface::{Surface, mirrored_knots, phi_coefficients};
use crate::{Error, Grid};

const TOLERANCE: f64 = 5e-12;
const PLACES: u32 = 13;
/// Rounds without a better mechanism after which the method gives up.
const PATIENCE: usize = 50;

/// A search among CDFs that are linear between knots above 1, and may jump at them.
pub(crate) struct RationalSearch {
    /// The knots from 1 up.
    knots: Vec<Exact>,
    cuts: Adversary,
}

impl RationalSearch {
    /// On these knots, their reciprocals and 1.
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        Ok(Self { knots: grid.upper_half()?, cuts: Vec::new() })
    }

    /// Those below 1 too.
    pub fn knot_count(&self) -> usize {
        2 * self.knots.len() - 1
    }

    pub fn binding(&self) -> Binding {
        Binding::of(&self.cuts)
    }

    pub fn refine(&mut self) -> Result<(), Error> {
        self.knots = Grid::new(halved(&self.knots, &self.binding()))?.points().to_vec();
        Ok(())
    }

    /// Certifies the best CDF on the present knots.
    pub fn solve(&mut self, monitor: &dyn Monitor) -> Result<Certificate, Error> {
        // Each piece has a node at each end, and a last node takes F to 1.
        let twice = self.knots.iter().flat_map(|knot| [knot, knot]).skip(1);
        let mut nodes: Vec<_> = twice.map(|knot| Node { knot: knot.clone(), cdf: Exact::ratio(1, 1) }).collect();
        let (values, mut least) = (self.cutting_planes(&nodes, monitor)?, 0.5);
        for (node, cdf) in nodes.iter_mut().zip(values) {
            least = cdf.clamp(least, 1.0);
            node.cdf = decimal(least, PLACES);
        }
        nodes.dedup();
        let reaches_one = nodes.iter().position(|node| float(&node.cdf) == 1.0);
        nodes.truncate(reaches_one.map_or(nodes.len(), |last| last + 1));
        let (proof, supremum) = PiecewiseRational::from_nodes(nodes, Limits::default())?;
        checked(Tasks::Count(2), Side::Upper, &supremum, Proof::PiecewiseRational(proof))
    }

    /// The best value of F at each node.
    fn cutting_planes(&mut self, nodes: &[Node], monitor: &dyn Monitor) -> Result<Vec<f64>, Error> {
        let watch = Watch { monitor, tasks: Tasks::Count(2), side: Side::Upper, knots: self.knot_count() };
        let (knots, mut relaxation) = (mirrored_knots(nodes), Relaxation::new(nodes.len())?);
        let (mut best, mut idle, mut cuts) = ((f64::INFINITY, Vec::new()), 0, Vec::new());
        loop {
            let solution = relaxation.lp.solve()?;
            let (lower, cdf) = (unscaled(solution.columns()[0]), &solution.columns()[1..]);
            let duals = &solution.dual_rows()[nodes.len() - 1..];
            self.cuts = duals.iter().map(|dual| -dual).zip(cuts.iter().copied()).collect();

            let found = peaks_above(&Surface::mirrored(&knots, cdf), lower + TOLERANCE, true);
            let upper = found.iter().map(|found| found.phi).fold(lower, f64::max);
            idle += 1;
            if upper < best.0 {
                (best, idle) = ((upper, cdf.to_vec()), 0);
            }
            if !watch.go_on([lower, best.0]) || found.is_empty() || idle > PATIENCE {
                return Ok(best.1);
            }
            for cut in summits_and_ridges(&found, nodes.len()) {
                relaxation.add(&cut)?;
                cuts.push(cut);
            }
        }
    }
}

/// Minimises the largest phi at finitely many points, over the values of F at the nodes.
struct Relaxation {
    lp: Lp,
    value: Col,
    cdf: Vec<Col>,
}

impl Relaxation {
    fn new(nodes: usize) -> Result<Self, Error> {
        let mut lp = Lp::new()?;
        let value = lp.add_column(1.0, scaled(1.0).., Vec::new())?;
        let least = |node: usize| if node + 1 == nodes { 1.0 } else { 0.5 };
        let cdf = (0..nodes).map(|node| lp.add_column(0.0, least(node)..=1.0, Vec::new()));
        let cdf = cdf.collect::<Result<Vec<_>, _>>()?;
        for pair in cdf.windows(2) {
            lp.add_row(0.0.., vec![(pair[1], scaled_slope(1.0)), (pair[0], scaled_slope(-1.0))])?;
        }
        Ok(Self { lp, value, cdf })
    }

    fn add(&mut self, cut: &Instance) -> Result<(), Error> {
        // F at a level is linear in the two values around it. The lower half of the levels holds
        // 1 - F at the nodes, in reverse.
        let nodes = self.cdf.len();
        let [mut constant, of_x, of_y, of_both] = phi_coefficients(cut.times);
        // H is F(x) + F(y) - 1 where that is positive, and 0 elsewhere.
        let of_both = if cut.levels[0] + cut.levels[1] >= (2 * nodes - 1) as f64 { of_both } else { 0.0 };
        constant -= of_both;
        let mut slopes = vec![0.0; nodes];
        for (level, slope) in cut.levels.into_iter().zip([of_x + of_both, of_y + of_both]) {
            let below = (level as usize).min(2 * nodes - 2);
            let s = level - below as f64;
            for (level, slope) in [(below, slope * (1.0 - s)), (below + 1, slope * s)] {
                if level >= nodes {
                    slopes[level - nodes] += slope;
                } else {
                    slopes[nodes - 1 - level] -= slope;
                    constant += slope;
                }
            }
        }
        let entries = self.cdf.iter().zip(slopes).filter(|(_, slope)| *slope != 0.0);
        let entries = entries.map(|(&column, slope)| (column, scaled_slope(slope))).chain([(self.value, -1.0)]);
        self.lp.add_row(..=-scaled(constant), entries.collect()).map(drop)
    }
}
