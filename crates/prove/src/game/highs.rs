//! The restricted game as an LP for HiGHS, whose vertices make sparse certificates.

use super::strategies::Strategies;
use crate::lp::{Column, Lp, Row, Scale};
use crate::{Error, Prover, grid::LONGEST_TIME};

/// Minimises t over distributions on the columns, with each row's payoff at most t.
pub(super) struct HighsGame {
    lp: Lp,
    scale: Scale,
    value: Column,
    total: Row,
    rows: Vec<Row>,
    columns: Vec<Column>,
}

impl HighsGame {
    pub fn new(scale: Scale) -> Result<Self, Error> {
        let mut lp = Lp::new()?;
        let value = lp.add_column(1.0, .., Vec::new());
        let total = lp.add_row(1.0..=1.0, Vec::new());
        Ok(Self { lp, scale, value, total, rows: Vec::new(), columns: Vec::new() })
    }

    /// `payoffs` holds the columns. It may only have grown since the last call.
    pub fn solve(&mut self, payoffs: &[Vec<f64>], prover: Prover) -> Result<Strategies, Error> {
        // Only where all knots are far from 1 is the first payoff this large, and then all are.
        let unit = Some(payoffs[0][0]).filter(|&first| first > 2.0 * LONGEST_TIME).unwrap_or(1.0);
        let scaled = |payoff: f64| self.scale.value(payoff / unit);
        for row in self.rows.len()..payoffs[0].len() {
            let entries = self.columns.iter().zip(payoffs).map(|(&column, payoffs)| (column, scaled(payoffs[row])));
            self.rows.push(self.lp.add_row(..=0.0, entries.chain([(self.value, -1.0)]).collect()));
        }
        for payoffs in &payoffs[self.columns.len()..] {
            let entries = self.rows.iter().zip(payoffs).map(|(&row, &payoff)| (row, scaled(payoff)));
            self.columns.push(self.lp.add_column(0.0, 0.0.., entries.chain([(self.total, 1.0)]).collect()));
        }
        let solution = self.lp.solve(prover)?;
        let rows = solution.dual_rows()[1..].iter().map(|dual| -dual).collect();
        Ok(Strategies::normalised(rows, solution.columns()[1..].to_vec()))
    }
}
