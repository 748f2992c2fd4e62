//! The best mixture on given knots, by row and column generation, and the refinement of those knots.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Component, Exact, Mixture, Proof, Side, Tasks};

use super::claim::{RATIO_AT_ONE, Searched};
use super::knots::{FIRST_REACH_TENTHS, useful_knots};
use super::{binding::Binding, halving::halved};
use crate::game::{
    Adversary, Game, Instance, InstanceSet, Master, Mechanism, Placement, PlacementSpace, Solution, placement_of,
};
use crate::grid::{Added, and_reciprocals};
use crate::rounding::{WEIGHT_UNITS, apportion, float};
use crate::surface::{Cell, SAMPLES, Surface};
use crate::weighted::{Weighted, weighted, weights};
use crate::{Error, Grid, Outcome, Prover, lp::LINEAR_ACCURACY};

/// The share of its tolerance that a mixture may lose by having fewer components.
const THINNING_TOLERANCE_SHARE: f64 = 0.25;
/// A mixture's weights have this many places more than its tolerance. Rounding thousands costs a hundredth of it.
const SPARE_WEIGHT_PLACES: u32 = 4;
/// Thresholds that are spread evenly over a first cell longer than this do worse than the threshold 1.
const LONGEST_FIRST_CELL: f64 = 3.0;

/// A search among mixtures that are symmetric under z -> 1/z.
pub(crate) struct MixtureSearch {
    tasks: Tasks,
    knots: Vec<Exact>,
    mechanism: Mechanism,
    adversary: Adversary,
}

impl MixtureSearch {
    /// On these knots, their reciprocals and 1.
    pub fn new(tasks: Tasks, grid: &Grid) -> Result<Self, Error> {
        let above = useful_knots(&grid.upper_half());
        let mut knots = grid.grown(Added::OneAndReciprocals, and_reciprocals(&above))?.points().to_vec();
        let one = knots.len() / 2;
        if knots.get(one + 1).is_none_or(|next| float(next) > LONGEST_FIRST_CELL) {
            knots.insert(one, knots[one].clone());
        }
        Ok(Self { tasks, knots, mechanism: Vec::new(), adversary: Vec::new() })
    }

    /// Goes on from a checked mixture, if its knots are of the kind that refinement makes.
    pub fn resume(tasks: Tasks, proof: &Mixture) -> Option<Self> {
        let search = Self::starting_from(tasks, proof).ok()?;
        // Refinement only halves cells, so it could never leave too short a range, or an atom.
        let reaches = float(search.knots.last()?) * 10.0 >= FIRST_REACH_TENTHS as f64;
        (reaches && search.knots.len() % 2 == 1 && search.knots == proof.knots).then_some(search)
    }

    /// On a checked mixture's knots, from its components. A threshold at a point goes to the cell above it.
    pub fn starting_from(tasks: Tasks, proof: &Mixture) -> Result<Self, Error> {
        let mut search = Self::new(tasks, &Grid::new(proof.knots.clone())?)?;
        let space = search.space();
        let own_cell =
            |cell: usize| search.knots.partition_point(|knot| *knot < proof.knots[cell]).min(space.cells - 1);
        let mut merged = BTreeMap::new();
        for Component { weight, shares } in &proof.components {
            let mut dense = vec![0.0; space.cells];
            shares.iter().for_each(|(cell, share)| dense[own_cell(*cell)] += float(share));
            let counts: Vec<_> = apportion(&dense, space.size() as u64).iter().map(|&count| count as usize).collect();
            *merged.entry(space.canonical(placement_of(&counts))).or_default() += float(weight);
        }
        search.mechanism = merged.into_iter().map(|(placement, weight)| weighted(weight, placement)).collect();
        Ok(search)
    }

    pub fn knot_count(&self) -> usize {
        self.knots.len()
    }

    fn space(&self) -> PlacementSpace {
        PlacementSpace { tasks: self.tasks, cells: self.knots.len() - 1, mirrored: true }
    }

    /// Certifies a mixture within about `tolerance` of the best on the present knots.
    pub fn solve(&mut self, tolerance: f64, prover: Prover) -> Searched {
        let watch = prover.watch(self.tasks, Side::Upper, self.knots.len());
        let plane = InstanceSet::Plane(self.knots.clone());
        let mut game = Game::new(self.space(), plane, self.mechanism.clone(), self.adversary.clone());
        let solution = game.solve(Master::Interior, tolerance, watch)?;
        self.mechanism = game.thinned(&solution, tolerance * THINNING_TOLERANCE_SHARE, prover);
        let (lower, upper);
        Solution { adversary: self.adversary, lower, upper, .. } = solution;

        // Checking many knots takes long, which a search that has found nothing yet is not worth.
        let has_nothing = upper >= RATIO_AT_ONE && prover.must_stop();
        let mixture = if has_nothing { self.all_at_one() } else { self.rounded(tolerance) };
        let supremum = Surface::of_mixture(self.tasks, &mixture).highest_peak(SAMPLES).phi;
        let certificate = prover.claim_supremum(self.tasks, supremum, Proof::Mixture(mixture))?;
        let status = prover.judge(&certificate, lower, (4.0 * tolerance).max(LINEAR_ACCURACY));
        Ok(Outcome { best: (certificate, self.binding()), status })
    }

    /// The mechanism whose thresholds are all 1.
    fn all_at_one(&self) -> Mixture {
        let one = Exact::ratio(1, 1);
        let all = if let Tasks::Count(n) = self.tasks { Exact::ratio(n, 1) } else { one.clone() };
        Mixture { knots: vec![one.clone(); 2], components: vec![Component { weight: one, shares: vec![(0, all)] }] }
    }

    /// The mechanism in exact numbers, without the components that are too light to matter.
    fn rounded(&self, tolerance: f64) -> Mixture {
        let mut components = self.space().unfold(&self.mechanism);
        let negligible = tolerance / components.len() as f64;
        components.retain(|component| component.weight > negligible);
        components.sort_by(|a, b| a.item.cmp(&b.item));
        let places = (-tolerance.log10()).ceil() as u32 + SPARE_WEIGHT_PLACES;
        let weight_units = 10u64.saturating_pow(places).min(WEIGHT_UNITS);
        let weights = apportion(&weights(&components), weight_units);
        let unit = if self.tasks == Tasks::Any { self.space().size() } else { 1 };
        let component = |(weight, placement): (u64, Weighted<Placement>)| Component {
            weight: Exact::ratio(weight, weight_units),
            shares: placement.item.into_iter().map(|(cell, count)| (cell, Exact::ratio(count, unit))).collect(),
        };
        let components = weights.into_iter().zip(components).filter(|(weight, _)| *weight > 0).map(component);
        Mixture { knots: self.knots.clone(), components: components.collect() }
    }

    fn binding(&self) -> Binding {
        Binding::of(&self.adversary)
    }

    /// Halves the cells that the adversary plays in, and carries both strategies over.
    pub fn refine(&mut self) -> Result<(), Error> {
        let above = halved(&self.knots[self.knots.len() / 2..], &self.binding());
        let finer = Grid::new(self.knots.clone())?.grown(Added::Midpoints, and_reciprocals(&above))?.points().to_vec();
        let level_of: Vec<_> = self.knots.iter().map(|knot| finer.partition_point(|new| new < knot)).collect();

        let mut random = ChaCha8Rng::seed_from_u64(finer.len() as u64);
        let mut mechanism = BTreeMap::new();
        for Weighted { weight, item: placement } in &self.mechanism {
            // Two opposite ways of splitting odd counts keep F as it was.
            let mut twins = [vec![0; finer.len() - 1], vec![0; finer.len() - 1]];
            for &(cell, count) in placement {
                let (halves, lucky) = ([level_of[cell], level_of[cell + 1] - 1], usize::from(random.random::<bool>()));
                for (k, twin) in twins.iter_mut().enumerate() {
                    twin[halves[k ^ lucky]] += count.div_ceil(2);
                    twin[halves[1 ^ k ^ lucky]] += count / 2;
                }
            }
            twins.iter().for_each(|twin| *mechanism.entry(placement_of(twin)).or_default() += weight / 2.0);
        }
        self.mechanism = mechanism.into_iter().map(|(placement, weight)| weighted(weight, placement)).collect();
        self.knots = finer;
        // The best adversary is a blend of many, with far more instances than a game should start from.
        let mut adversary = std::mem::take(&mut self.adversary);
        adversary.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        adversary.truncate(self.mechanism.len() / 2 + self.knots.len());
        self.adversary = self.relocated(adversary);
        Ok(())
    }

    /// The same instances, with their levels among the present knots. F has no jumps, so it does
    /// not matter on which side of a knot rounding puts a point.
    fn relocated(&self, mut adversary: Adversary) -> Adversary {
        let ends: Vec<_> = self.knots.iter().map(float).collect();
        for Weighted { item: Instance { levels, times }, .. } in &mut adversary {
            *levels = [times[0].recip(), times[1]].map(|point| {
                let cell = ends[1..ends.len() - 1].partition_point(|&end| end <= point);
                cell as f64 + Cell { ends: [ends[cell], ends[cell + 1]], levels: [cell, cell + 1] }.coordinate(point)
            });
        }
        adversary
    }
}
