//! A mechanism with fewer placements, for a smaller certificate.
//!
//! A central strategy spreads over all placements that are nearly best, and most can stand in for each other.

use super::generation::Solution;
use super::instance_set::summits_and_ridges;
use super::interior::LEAST_DISTANCE;
use super::placements::Mechanism;
use super::pruning::FEW_PLACEMENTS;
use super::restricted::{Game, Master};
use crate::{Error, Prover, weighted::weighted};

/// The share of the placements that each try at thinning keeps. The first failure ends it.
const THINNED_SHARE: f64 = 0.7;
/// A try that needs more rounds of new instances has failed.
const MOST_ROUNDS: usize = 15;

impl Game {
    /// Drops the lightest placements again and again, while new weights keep the ratio within `allowance`.
    pub fn thinned(mut self, solution: &Solution, allowance: f64, prover: Prover) -> Mechanism {
        let mut kept = solution.mechanism.clone();
        while kept.len() > FEW_PLACEMENTS && !prover.must_stop() {
            let mut fewer = kept.clone();
            fewer.sort_by(|a, b| b.weight.total_cmp(&a.weight));
            let mut dropped = 0.0;
            let mut negligible = |weight: f64| {
                dropped += weight;
                dropped < allowance
            };
            let free = fewer.iter().rev().take_while(|placement| negligible(placement.weight)).count();
            fewer.truncate(((fewer.len() - free) as f64 * THINNED_SHARE) as usize);
            (self.placements, self.payoffs) = Default::default();
            self.add_placements(fewer);
            if self.reweigh(solution.upper + allowance, allowance, prover) != Ok(true) {
                break;
            }
            kept = self.placements.clone();
        }
        kept
    }

    /// Generates instances alone. Tells whether it found weights under which none pays more than `ceiling`.
    fn reweigh(&mut self, ceiling: f64, allowance: f64, prover: Prover) -> Result<bool, Error> {
        let mut distance = LEAST_DISTANCE;
        for _ in 0..MOST_ROUNDS {
            self.solve_restricted(Master::Interior, [distance, allowance / 2.0], prover)?;
            let (row_payoffs, column_payoffs) = self.restricted_payoffs();
            let most = row_payoffs.into_iter().fold(0.0, f64::max);
            let found = self.instances_above(most, prover)?;
            let upper = found.iter().map(|found| found.phi).fold(most, f64::max);
            let least = column_payoffs.into_iter().fold(f64::INFINITY, f64::min);
            if upper <= ceiling || least > ceiling - allowance / 4.0 {
                return Ok(upper <= ceiling);
            }
            distance = upper - least;
            let batch = Master::Interior.batch(self.support());
            self.add_instances(summits_and_ridges(&found, batch).into_iter().map(|instance| weighted(0.0, instance)));
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use truthbound_check::{Exact, Side, Tasks};

    use super::super::{InstanceSet, PlacementSpace};
    use super::*;
    use crate::Grid;

    #[test]
    fn a_thinned_mechanism_is_smaller_and_within_its_allowance() {
        let (prover, allowance) = (Prover::new(&()), 2e-5);
        let grid = Grid::new((30..=66).map(|k| Exact::ratio(k, 30))).unwrap().with_reciprocals().unwrap();
        let space = PlacementSpace { tasks: Tasks::Count(8), cells: grid.points().len() - 1, mirrored: true };
        let plane = || InstanceSet::Plane(grid.points().to_vec());
        let mut game = Game::new(space, plane(), Vec::new(), Vec::new());
        let solution = game.solve(Master::Interior, 1e-4, prover.watch(space.tasks, Side::Upper, 0)).unwrap();

        let thinned = game.thinned(&solution, allowance, prover);
        assert!(thinned.len() < solution.mechanism.len(), "{}", thinned.len());
        assert!(plane().above(&space, &thinned, solution.upper + allowance, prover).unwrap().is_empty());
    }
}
