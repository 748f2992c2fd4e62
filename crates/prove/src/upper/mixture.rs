//! The best mixture on given knots, and its refinement.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Certificate, Component, Exact, Mixture, Proof, Side, Tasks};

use super::{Binding, claim_supremum, halving::halved};
use crate::game::{Adversary, Arena, Board, Game, Instance, Master, PARTS, Placement, Solution, placement_of};
use crate::monitor::{Monitor, Watch};
use crate::rounding::{WEIGHT_UNITS, apportion, float};
use crate::surface::{Cell, SAMPLES, Surface};
use crate::{Error, Grid};

/// A search among mixtures that are symmetric under z -> 1/z.
pub(crate) struct MixtureSearch {
    tasks: Tasks,
    knots: Vec<Exact>,
    mechanism: Vec<(f64, Placement)>,
    adversary: Adversary,
}

impl MixtureSearch {
    /// On these knots, their reciprocals and 1.
    pub fn new(tasks: Tasks, grid: &Grid) -> Result<Self, Error> {
        let mut knots = Grid::new(grid.upper_half()?)?.with_reciprocals()?.points().to_vec();
        if let [only] = &knots[..] {
            knots.push(only.clone());
        }
        Ok(Self { tasks, knots, mechanism: Vec::new(), adversary: Vec::new() })
    }

    /// Goes on from a checked mixture, if its knots are of the kind that this search makes.
    pub fn resume(tasks: Tasks, proof: &Mixture) -> Option<Self> {
        let mut search = Self::new(tasks, &Grid::new(proof.knots.clone()).ok()?).ok()?;
        let arena = search.arena();
        let mut merged = BTreeMap::new();
        for Component { weight, shares } in (search.knots == proof.knots).then_some(&proof.components)? {
            let mut dense = vec![0.0; arena.cells];
            shares.iter().for_each(|(cell, share)| dense[*cell] = float(share));
            let counts: Vec<_> = apportion(&dense, arena.size() as u64).iter().map(|&count| count as usize).collect();
            *merged.entry(arena.canonical(placement_of(&counts))).or_default() += float(weight);
        }
        search.mechanism = merged.into_iter().map(|(placement, weight)| (weight, placement)).collect();
        Some(search)
    }

    pub fn knot_count(&self) -> usize {
        self.knots.len()
    }

    fn arena(&self) -> Arena {
        Arena { tasks: self.tasks, cells: self.knots.len() - 1, mirrored: true }
    }

    /// Certifies a mixture within about `tolerance` of the best on the present knots.
    ///
    /// `guide` is a lower bound's adversary, on a grid of its own, or is empty.
    pub fn solve(&mut self, tolerance: f64, guide: Adversary, monitor: &dyn Monitor) -> Result<Certificate, Error> {
        let watch = Watch { monitor, tasks: self.tasks, side: Side::Upper, knots: self.knots.len() };
        let board = Board::Plane(self.knots.clone());
        let mut game = Game::new(self.arena(), board, self.mechanism.clone(), self.adversary.clone());
        let master = Master::Interior { guide: &self.relocated(guide) };
        Solution { mechanism: self.mechanism, adversary: self.adversary, .. } = game.solve(master, tolerance, watch)?;

        let mixture = self.rounded(tolerance);
        let supremum = Surface::of_mixture(self.tasks, &mixture).highest_peak(SAMPLES).phi;
        claim_supremum(self.tasks, supremum, Proof::Mixture(mixture))
    }

    /// The mechanism in exact numbers, without the components that are too light to matter.
    fn rounded(&self, tolerance: f64) -> Mixture {
        let mut components = self.arena().unfold(&self.mechanism);
        let negligible = tolerance / components.len() as f64;
        components.retain(|(weight, _)| *weight > negligible);
        components.sort_by(|a, b| a.1.cmp(&b.1));
        let weights = apportion(&Vec::from_iter(components.iter().map(|(weight, _)| *weight)), WEIGHT_UNITS);
        let unit = if self.tasks == Tasks::Any { PARTS } else { 1 };
        let component = |(weight, (_, placement)): (u64, (f64, Placement))| Component {
            weight: Exact::ratio(weight, WEIGHT_UNITS),
            shares: placement.into_iter().map(|(cell, count)| (cell, Exact::ratio(count, unit))).collect(),
        };
        let components = weights.into_iter().zip(components).filter(|(weight, _)| *weight > 0).map(component);
        Mixture { knots: self.knots.clone(), components: components.collect() }
    }

    pub fn binding(&self) -> Binding {
        Binding::of(&self.adversary)
    }

    pub fn knots(&self) -> Result<Grid, Error> {
        Grid::new(self.knots.clone())
    }

    /// The knots that `refine` would go on to.
    pub fn finer_knots(&self) -> Result<Grid, Error> {
        Grid::new(halved(&self.knots[self.knots.len() / 2..], &self.binding()))?.with_reciprocals()
    }

    /// Halves the cells that the adversary plays in, and carries both strategies over.
    pub fn refine(&mut self) -> Result<(), Error> {
        let finer = self.finer_knots()?.points().to_vec();
        let level_of: Vec<_> = self.knots.iter().map(|knot| finer.partition_point(|new| new < knot)).collect();

        let mut random = ChaCha8Rng::seed_from_u64(finer.len() as u64);
        let mut mechanism = BTreeMap::new();
        for (weight, placement) in &self.mechanism {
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
        self.mechanism = mechanism.into_iter().map(|(placement, weight)| (weight, placement)).collect();
        self.knots = finer;
        // The best adversary is a blend of many, with far more instances than a game should start from.
        let mut adversary = std::mem::take(&mut self.adversary);
        adversary.sort_by(|a, b| b.0.total_cmp(&a.0));
        adversary.truncate(self.mechanism.len() / 2 + self.knots.len());
        self.adversary = self.relocated(adversary);
        Ok(())
    }

    /// The same instances, with their levels among the present knots. F has no jumps, so it does
    /// not matter on which side of a knot rounding puts a point.
    fn relocated(&self, mut adversary: Adversary) -> Adversary {
        let ends: Vec<_> = self.knots.iter().map(float).collect();
        for (_, Instance { levels, times }) in &mut adversary {
            *levels = [times[0].recip(), times[1]].map(|point| {
                let cell = ends[1..ends.len() - 1].partition_point(|&end| end <= point);
                cell as f64 + Cell { ends: [ends[cell], ends[cell + 1]], levels: [cell, cell + 1] }.coordinate(point)
            });
        }
        adversary
    }
}
