//! What a solver of the restricted game gives.

/// Distributions over the instances and the placements of a restricted game.
#[derive(Clone)]
pub(super) struct Strategies {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

impl Strategies {
    pub fn normalised(rows: Vec<f64>, columns: Vec<f64>) -> Self {
        let normalise = |weights: Vec<f64>| {
            let total: f64 = weights.iter().map(|weight| weight.max(0.0)).sum();
            weights.iter().map(|weight| weight.max(0.0) / total).collect()
        };
        Self { rows: normalise(rows), columns: normalise(columns) }
    }

    /// What each row, and each column, pays against the other player's strategy. `payoffs` holds the columns.
    pub fn replies_pay(&self, payoffs: &[Vec<f64>]) -> (Vec<f64>, Vec<f64>) {
        let (mut rows, mut columns) = (vec![0.0; self.rows.len()], Vec::new());
        for (weight, payoffs) in self.columns.iter().zip(payoffs) {
            rows.iter_mut().zip(payoffs).for_each(|(row, payoff)| *row += weight * payoff);
            columns.push(self.rows.iter().zip(payoffs).map(|(weight, payoff)| weight * payoff).sum());
        }
        (rows, columns)
    }

    pub fn exchanged(self) -> Self {
        Self { rows: self.columns, columns: self.rows }
    }
}
