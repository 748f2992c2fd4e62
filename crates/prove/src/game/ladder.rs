//! A start for the game on a fine ladder, from the same game on every other rung.

use super::{Arena, Board, Game, Master, Rung};
use crate::{Error, monitor::Watch};

/// With so few rungs, generation from nothing is quick.
const FEW_RUNGS: usize = 12;
const COARSE_TOLERANCE: f64 = 1e-3;

impl Game {
    /// From nothing, a fine ladder's far rungs draw in many moves that are never played, and these
    /// slow every later solve.
    pub fn on_ladder(arena: Arena, rungs: Vec<Rung>, watch: Watch) -> Result<Self, Error> {
        if rungs.len() <= FEW_RUNGS {
            return Ok(Self::new(arena, Board::Ladder(rungs), Vec::new(), Vec::new()));
        }
        // Counting from the middle keeps a mirrored ladder mirrored.
        let last = rungs.len() - 1;
        let kept = (0..=last).filter(|&i| (i.max(last - i) - last.div_ceil(2)).is_multiple_of(2));
        let coarse: Vec<_> = kept.map(|i| rungs[i]).collect();
        let watch = Watch { knots: coarse.len(), ..watch };
        let mut game = Self::on_ladder(arena, coarse, watch)?;
        game.solve(Master::Simplex, COARSE_TOLERANCE, watch)?;
        game.placements.retain(|(weight, _)| *weight > 0.0);
        game.instances.retain(|(weight, _)| *weight > 0.0);
        Ok(Self::new(arena, Board::Ladder(rungs), game.placements, game.instances))
    }
}
