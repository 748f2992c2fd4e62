//! A warm start, coarse to fine: the game on many ratios begins from the same game on every other one.

use super::generation::Solution;
use super::instance_set::{InstanceSet, TaskRatio};
use super::placements::PlacementSpace;
use super::restricted::{Game, Master};
use crate::{Error, watch::Watch};

/// With so few ratios, generation from nothing is quick.
const FEW_RATIOS: usize = 12;
/// A coarse grid only has to show roughly where the players play.
const COARSE_TOLERANCE: f64 = 1e-2;

impl Game {
    /// From nothing, a fine grid's far ratios draw in many moves that are never played, and these
    /// slow every later solve.
    pub fn on_ratios(space: PlacementSpace, ratios: Vec<TaskRatio>, watch: Watch) -> Result<Self, Error> {
        if ratios.len() <= FEW_RATIOS {
            return Ok(Self::new(space, InstanceSet::Finite(ratios), Vec::new(), Vec::new()));
        }
        // Counting from the middle keeps mirrored ratios mirrored.
        let last = ratios.len() - 1;
        let kept = (0..=last).filter(|&i| (i.max(last - i) - last.div_ceil(2)).is_multiple_of(2));
        let coarse: Vec<_> = kept.map(|i| ratios[i]).collect();
        let watch = Watch { knots: coarse.len(), ..watch };
        let mut game = Self::on_ratios(space, coarse, watch)?;
        // After a stop, the strategies only pass through: even pricing them takes a while on many cells.
        if game.instances.is_empty() || !watch.prover.must_stop() {
            let Solution { adversary, lower, .. } = game.solve(Master::Simplex, COARSE_TOLERANCE, watch)?;
            if game.coarser_best.as_ref().is_none_or(|(_, best)| lower > *best) {
                game.coarser_best = Some((adversary, lower));
            }
        }
        game.placements.retain(|placement| placement.weight > 0.0);
        game.instances.retain(|instance| instance.weight > 0.0);
        let mut finer = Self::new(space, InstanceSet::Finite(ratios), game.placements, game.instances);
        finer.coarser_best = game.coarser_best;
        Ok(finer)
    }
}
