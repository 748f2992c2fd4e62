//! Which simplex method solves the restricted game: the tableau until it fails, and then HiGHS.

use super::{highs::HighsGame, strategies::Strategies, tableau::Tableau};
use crate::{Error, Prover, lp::Scale};

/// A tableau's strategies must be this close: as close as HiGHS's tolerances hold its own.
const TABLEAU_ACCURACY: f64 = 4e-12;

pub(super) enum VertexSolver {
    Tableau(Tableau),
    Highs(HighsGame),
}

impl VertexSolver {
    pub fn new() -> Self {
        Self::Tableau(Tableau::new())
    }

    /// `payoffs` holds the columns. It may only have grown since the last call.
    pub fn solve(&mut self, payoffs: &[Vec<f64>], prover: Prover) -> Result<Strategies, Error> {
        let tableau = match self {
            Self::Highs(game) => return game.solve(payoffs, prover),
            Self::Tableau(tableau) => tableau,
        };
        let accuracy = TABLEAU_ACCURACY / prover.closeness();
        // The second try is on a new one, which has none of the errors of earlier rounds.
        for _ in 0..2 {
            if let Some(strategies) = tableau.solve(payoffs, accuracy, prover) {
                return Ok(strategies);
            }
            prover.poll()?;
            *tableau = Tableau::new();
        }
        *self = Self::Highs(HighsGame::new(Scale::of(prover))?);
        self.solve(payoffs, prover)
    }
}
