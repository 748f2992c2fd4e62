//! The paper's cutting-plane method for two tasks, with z_2 = 1/z_1.

use truthbound_check::{Exact, Node, PiecewiseRational, Proof, Side, Tasks};

use super::claim::{RATIO_AT_ONE, Searched};
use super::{binding::Binding, halving::halved, knots::useful_knots};
use crate::game::{Adversary, Instance, peaks_above, summits_and_ridges};
use crate::lp::{Column, LINEAR_ACCURACY, Lp, Scale};
use crate::rounding::{decimal, float};
use crate::surface::{Surface, mirrored_knots, phi_coefficients};
use crate::{Error, Grid, Outcome, Prover, grid::Added, patience::Patience, prover::CLAIM_PLACES, weighted::weighted};

/// How closely the cutting planes go. Two tasks have the best conditioned LP.
const TOLERANCE: f64 = 5e-12;
/// Decimal places of a piecewise rational CDF: one more than a claim.
const CDF_PLACES: u32 = CLAIM_PLACES + 1;
/// Cutting planes that find no better CDF for so many rounds have stalled.
const PATIENCE: Patience = Patience::new(1.0, 50);

/// The best CDF that the cutting planes found.
struct Solution {
    /// F at each node.
    cdf: Vec<f64>,
    /// Its largest phi.
    upper: f64,
    /// No CDF on these knots does better.
    lower: f64,
}

/// A search among CDFs that are linear between knots above 1, and may jump at them.
pub(crate) struct RationalSearch {
    /// The knots from 1 up.
    knots: Grid,
    cuts: Adversary,
}

impl RationalSearch {
    /// On these knots, their reciprocals and 1.
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        let knots = grid.grown(Added::One, useful_knots(&grid.upper_half()))?;
        Ok(Self { knots, cuts: Vec::new() })
    }

    /// Those below 1 too.
    pub fn knot_count(&self) -> usize {
        2 * self.knots.points().len() - 1
    }

    /// The knots from 1 up, and the last solve's cuts with their dual weights.
    pub fn knots_and_cuts(&self) -> (&[Exact], &Adversary) {
        (self.knots.points(), &self.cuts)
    }

    fn binding(&self) -> Binding {
        Binding::of(&self.cuts)
    }

    pub fn refine(&mut self) -> Result<(), Error> {
        self.knots = self.knots.grown(Added::Midpoints, halved(self.knots.points(), &self.binding()))?;
        Ok(())
    }

    /// Certifies the best CDF on the present knots.
    pub fn solve(&mut self, prover: Prover) -> Searched {
        // Each piece has a node at each end, and a last node takes F to 1.
        let twice = self.knots.points().iter().flat_map(|knot| [knot, knot]).skip(1);
        let mut nodes: Vec<_> = twice.map(|knot| Node { knot: knot.clone(), cdf: Exact::ratio(1, 1) }).collect();
        let (solution, mut least) = (self.cutting_planes(&nodes, prover)?, 0.5);
        for (node, cdf) in nodes.iter_mut().zip(solution.cdf) {
            least = cdf.clamp(least, 1.0);
            node.cdf = decimal(least, CDF_PLACES + prover.extra_places);
        }
        nodes.dedup();
        let reaches_one = nodes.iter().position(|node| float(&node.cdf) == 1.0);
        nodes.truncate(reaches_one.map_or(nodes.len(), |last| last + 1));
        let (proof, supremum) = PiecewiseRational::from_nodes(nodes, prover.limits)?;
        let certificate = prover.checked(Tasks::Count(2), Side::Upper, &supremum, Proof::PiecewiseRational(proof))?;
        let status = prover.judge(&certificate, solution.lower, LINEAR_ACCURACY);
        Ok(Outcome { best: (certificate, self.binding()), status })
    }

    fn cutting_planes(&mut self, nodes: &[Node], prover: Prover) -> Result<Solution, Error> {
        let watch = prover.watch(Tasks::Count(2), Side::Upper, self.knot_count());
        let (knots, mut relaxation) = (mirrored_knots(nodes), Relaxation::new(nodes.len(), Scale::of(prover))?);
        // The first few relaxations do worse than all mass at 1.
        let mut best = Solution { cdf: vec![1.0; nodes.len()], upper: RATIO_AT_ONE, lower: 1.0 };
        let (mut patience, mut cuts) = (PATIENCE, Vec::new());
        loop {
            // The bracket tells the caller if a stop or a failure of HiGHS came too early.
            let Ok(solution) = relaxation.lp.solve(prover) else { return Ok(best) };
            let cdf = &solution.columns()[1..];
            best.lower = relaxation.scale.phi(solution.columns()[0]);
            let duals = &solution.dual_rows()[nodes.len() - 1..];
            self.cuts = duals.iter().zip(&cuts).map(|(dual, &cut)| weighted(-dual, cut)).collect();

            let floor = best.lower + TOLERANCE / prover.closeness();
            let Ok(found) = peaks_above(&Surface::mirrored(&knots, cdf), floor, true, prover) else { return Ok(best) };
            let upper = found.iter().map(|found| found.phi).fold(best.lower, f64::max);
            if upper < best.upper {
                (best.upper, best.cdf) = (upper, cdf.to_vec());
            }
            if !watch.go_on([best.lower, best.upper]) || found.is_empty() || patience.runs_out(upper) {
                return Ok(best);
            }
            for cut in summits_and_ridges(&found, nodes.len()) {
                relaxation.add(&cut);
                cuts.push(cut);
            }
        }
    }
}

/// Minimises the largest phi at finitely many points, over the values of F at the nodes.
struct Relaxation {
    lp: Lp,
    scale: Scale,
    value: Column,
    cdf: Vec<Column>,
}

impl Relaxation {
    fn new(nodes: usize, scale: Scale) -> Result<Self, Error> {
        let mut lp = Lp::new()?;
        let value = lp.add_column(1.0, scale.value(1.0).., Vec::new());
        let least = |node: usize| if node + 1 == nodes { 1.0 } else { 0.5 };
        let cdf = Vec::from_iter((0..nodes).map(|node| lp.add_column(0.0, least(node)..=1.0, Vec::new())));
        for pair in cdf.windows(2) {
            lp.add_row(0.0.., vec![(pair[1], scale.slope(1.0)), (pair[0], scale.slope(-1.0))]);
        }
        Ok(Self { lp, scale, value, cdf })
    }

    fn add(&mut self, cut: &Instance) {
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
        let entries = entries.map(|(&column, slope)| (column, self.scale.slope(slope))).chain([(self.value, -1.0)]);
        self.lp.add_row(..=-self.scale.value(constant), entries.collect());
    }
}
