//! The restricted game as an LP for HiGHS, whose vertices make sparse certificates.

use highs::{Col, Row};

use super::Strategies;
use crate::Error;
use crate::lp::{Lp, scaled};

/// Minimises t over distributions on the columns, with each row's payoff at most t.
pub(super) struct Simplex {
    lp: Lp,
    value: Col,
    total: Row,
    rows: Vec<Row>,
    columns: Vec<Col>,
}

impl Simplex {
    pub fn new() -> Result<Self, Error> {
        let mut lp = Lp::new()?;
        let value = lp.add_column(1.0, .., Vec::new())?;
        let total = lp.add_row(1.0..=1.0, Vec::new())?;
        Ok(Self { lp, value, total, rows: Vec::new(), columns: Vec::new() })
    }

    /// `payoffs` holds the columns. It may only have grown since the last call.
    pub fn solve(&mut self, payoffs: &[Vec<f64>]) -> Result<Strategies, Error> {
        for row in self.rows.len()..payoffs[0].len() {
            let entries = self.columns.iter().zip(payoffs).map(|(&column, payoffs)| (column, scaled(payoffs[row])));
            self.rows.push(self.lp.add_row(..=0.0, entries.chain([(self.value, -1.0)]).collect())?);
        }
        for payoffs in &payoffs[self.columns.len()..] {
            let entries = self.rows.iter().zip(payoffs).map(|(&row, &payoff)| (row, scaled(payoff)));
            self.columns.push(self.lp.add_column(0.0, 0.0.., entries.chain([(self.total, 1.0)]).collect())?);
        }
        let solution = self.lp.solve()?;
        let rows = solution.dual_rows()[1..].iter().map(|dual| -dual).collect();
        Ok(Strategies::normalised(rows, solution.columns()[1..].to_vec()))
    }
}
