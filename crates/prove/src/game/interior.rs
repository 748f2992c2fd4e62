//! The restricted game by a dense interior-point method, stopped early.
//!
//! Its strategies are central: they spread over all moves that are nearly best. That keeps
//! generation from stalling on large degenerate games, as it does on the simplex method's vertices.

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, Col, Mat, Par};

use super::strategies::Strategies;
use crate::Prover;
use crate::dense::{Cholesky, PANEL, dot, over, room, times};

/// A warm start that needs more interior-point steps has jammed.
const MOST_STEPS: usize = 40;
/// A warm start nearer than this to the boundary jams.
pub(super) const LEAST_DISTANCE: f64 = 1e-5;
/// A game's Newton matrix gets this share of its diagonal added, for each of its rows. Nearly equal moves make it
/// singular to rounding, and with a twentieth of this, factors of 3,000 rows still blow up.
const RIDGE_PER_ROW: f64 = 7e-16;
/// The payoffs are shifted until the value is known to be at least this, which keeps it positive.
const LEAST_VALUE: f64 = 0.05;
/// How far a step goes towards the boundary in a game. Going further loses centrality.
const STEP_SHARE: f64 = 0.95;

/// A point or a direction for the pair of LPs
///   maximise the sum of `columns` with A `columns` + `row_slacks` = 1,
///   minimise the sum of `rows` with A' `rows` - `column_slacks` = 1.
/// The game's value is positive, so their solutions are its strategies over that value.
struct Point {
    columns: Col<f64>,
    row_slacks: Col<f64>,
    rows: Col<f64>,
    column_slacks: Col<f64>,
}

/// Strategies within `tolerance` of each other, or the nearest that rounding allows.
///
/// `start` is a pair of strategies that are about `distance` from optimal.
pub(super) fn solve(
    payoffs: &[Vec<f64>],
    start: &Strategies,
    distance: f64,
    tolerance: f64,
    prover: Prover,
) -> Strategies {
    let (rows, columns) = (payoffs[0].len(), payoffs.len());
    if rows <= columns {
        let payoffs = Mat::from_fn(rows, columns, |row, column| payoffs[column][row]);
        return solve_wide(payoffs, start, distance, tolerance, prover);
    }
    // A step factors a matrix with one row for each of the game's, so the players change places.
    let losses = Mat::from_fn(columns, rows, |column, row| -payoffs[column][row]);
    solve_wide(losses, &start.clone().exchanged(), distance, tolerance, prover).exchanged()
}

fn solve_wide(mut payoffs: Mat<f64>, start: &Strategies, distance: f64, tolerance: f64, prover: Prover) -> Strategies {
    // What all payoffs have in common would only cost digits. The start shows how much can go.
    let secured = (payoffs.transpose() * Col::from_iter(start.rows.clone())).min().unwrap_or(f64::NAN);
    let shift = secured - LEAST_VALUE;
    payoffs.col_iter_mut().flat_map(|column| column.iter_mut()).for_each(|payoff| *payoff -= shift);
    let distance = distance.max(LEAST_DISTANCE);
    let from = |distance: f64| converge(&payoffs, Point::near(&payoffs, start, distance.min(1.0)), tolerance, prover);
    // A start that hugs the boundary jams if it is further from optimal than it was said to be.
    let first = from(distance);
    let second = (first.gap > 3.0 * tolerance && !prover.must_stop()).then(|| from(30.0 * first.gap.max(distance)));
    second.filter(|second| second.gap < first.gap).unwrap_or(first).strategies
}

/// Strategies, how far apart their payoffs are, and the step that reached them.
struct Reached {
    strategies: Strategies,
    gap: f64,
    step: usize,
}

/// The best strategies on the way from this point.
fn converge(payoffs: &Mat<f64>, mut point: Point, tolerance: f64, prover: Prover) -> Reached {
    let mut best = Reached { strategies: point.strategies(), gap: f64::INFINITY, step: 0 };
    for step in 1..=MOST_STEPS {
        let Some(next) = point.step(payoffs, prover) else { break };
        point = next;
        let most = (payoffs * &point.columns).max().unwrap_or(f64::NAN) / point.columns.sum();
        let least = (payoffs.transpose() * &point.rows).min().unwrap_or(f64::NAN) / point.rows.sum();
        if most - least < best.gap {
            best = Reached { strategies: point.strategies(), gap: most - least, step };
        }
        // The point is the strategies over the value, so a large value makes its products look small.
        let complementarity = point.complementarity() * most.max(1.0).powi(2);
        let rounding_rules = step > best.step + 3 && complementarity < best.gap / 100.0;
        if best.gap <= tolerance || rounding_rules || prover.must_stop() {
            break;
        }
    }
    best
}

impl Point {
    fn near(payoffs: &Mat<f64>, start: &Strategies, distance: f64) -> Self {
        let (rows, columns) = (Col::from_iter(start.rows.clone()), Col::from_iter(start.columns.clone()));
        let (row_payoffs, column_payoffs) = (payoffs * &columns, payoffs.transpose() * &rows);
        let value = dot(&rows, &row_payoffs);
        let distance = distance / value;
        let slacks = |payoffs: &Col<f64>, sign: f64| payoffs.map(|p| (sign * (p / value - 1.0)).max(0.0) + distance);
        let (row_slacks, column_slacks) = (slacks(&row_payoffs, -1.0), slacks(&column_payoffs, 1.0));
        let lifted = |weights: &Col<f64>, slacks: &Col<f64>| {
            let product = distance / weights.nrows() as f64;
            Col::from_fn(weights.nrows(), |i| (weights[i] + product / slacks[i]) / value)
        };
        Self { columns: lifted(&columns, &column_slacks), rows: lifted(&rows, &row_slacks), row_slacks, column_slacks }
    }

    fn strategies(&self) -> Strategies {
        Strategies::normalised(self.rows.iter().copied().collect(), self.columns.iter().copied().collect())
    }

    fn complementarity(&self) -> f64 {
        dot(&self.rows, &self.row_slacks) + dot(&self.columns, &self.column_slacks)
    }

    /// One step of Mehrotra's predictor and corrector. `None` if rounding or the monitor ends it.
    fn step(&self, payoffs: &Mat<f64>, prover: Prover) -> Option<Self> {
        let (ratios, row_ratios) = (over(&self.columns, &self.column_slacks), over(&self.row_slacks, &self.rows));
        let mut normal = weighted_gram(payoffs, &ratios, prover)?;
        let ridge = RIDGE_PER_ROW * payoffs.nrows() as f64;
        (0..payoffs.nrows()).for_each(|row| normal[(row, row)] += row_ratios[row] + ridge * normal[(row, row)]);
        let normal = Cholesky::new(normal, prover)?;

        let row_residual = (payoffs * &self.columns).map(|payoff| payoff - 1.0);
        let column_residual = (payoffs.transpose() * &self.rows).map(|payoff| 1.0 - payoff);
        // The Newton direction towards these products of each weight and its slack.
        let direction = |row_targets: Col<f64>, column_targets: Col<f64>| {
            let (row_aims, column_aims) = (over(&row_targets, &self.rows), over(&column_targets, &self.columns));
            let mut columns = times(&ratios, &(&column_residual + &column_aims));
            let mut rows = Col::zeros(payoffs.nrows());
            // Later passes mend what rounding and the ridge did to the first.
            for _ in 0..3 {
                let change =
                    normal.solve(&(payoffs * &columns + &row_residual + &row_aims - times(&row_ratios, &rows)));
                columns -= times(&ratios, &(payoffs.transpose() * &change));
                rows += change;
            }
            let row_slacks = row_aims - &self.row_slacks - times(&row_ratios, &rows);
            let column_slacks = column_aims - &self.column_slacks - over(&columns, &ratios);
            Self { columns, row_slacks, rows, column_slacks }
        };

        let guess = direction(Col::zeros(payoffs.nrows()), Col::zeros(payoffs.ncols()));
        let shrink = self.moved(&guess, 1.0).complementarity() / self.complementarity();
        let centre = shrink.powi(3).max(0.1) * self.complementarity() / (payoffs.nrows() + payoffs.ncols()) as f64;
        let targets = |weights: &Col<f64>, slacks: &Col<f64>| times(weights, slacks).map(|error| centre - error);
        let corrected =
            direction(targets(&guess.rows, &guess.row_slacks), targets(&guess.columns, &guess.column_slacks));
        Some(self.moved(&corrected, STEP_SHARE))
    }

    /// A full step, or this fraction of the way to the boundary.
    fn moved(&self, by: &Self, fraction: f64) -> Self {
        let length = |first: f64, second: f64| (fraction * first.min(second)).min(1.0);
        let primal = length(room(&self.columns, &by.columns), room(&self.row_slacks, &by.row_slacks));
        let dual = length(room(&self.rows, &by.rows), room(&self.column_slacks, &by.column_slacks));
        Self {
            columns: &self.columns + primal * &by.columns,
            row_slacks: &self.row_slacks + primal * &by.row_slacks,
            rows: &self.rows + dual * &by.rows,
            column_slacks: &self.column_slacks + dual * &by.column_slacks,
        }
    }
}

/// The lower triangle of A diag(weights) A', which is most of a step's work.
///
/// The two halves are the same for any number of threads, and so is the result.
fn weighted_gram(matrix: &Mat<f64>, weights: &Col<f64>, prover: Prover) -> Option<Mat<f64>> {
    let (size, count) = matrix.shape();
    let part = |from: usize, to: usize| {
        let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        let mut sum = Mat::zeros(size, size);
        for start in (from..to).step_by(PANEL) {
            if start > from && prover.must_stop() {
                return None;
            }
            let width = PANEL.min(to - start);
            let block = matrix.subcols(start, width);
            let scaled = block * weights.subrows(start, width).as_diagonal();
            matmul(&mut sum, lower, Accum::Add, &scaled, full, block.transpose(), full, 1.0, Par::Seq);
        }
        Some(sum)
    };
    let (first, second) = rayon::join(|| part(0, count / 2), || part(count / 2, count));
    let mut sum = first?;
    sum += second?;
    Some(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Matching pennies with the stakes 1 and 3 has the value 3/4, and both players mix 3 to 1.
    #[test]
    fn tall_and_wide_games_give_the_optimal_strategies() {
        let with_a_poor_row = vec![vec![1.0, 0.0, 0.1], vec![0.0, 3.0, 0.1]];
        let with_a_poor_column = vec![vec![1.0, 0.0], vec![0.0, 3.0], vec![2.0, 2.0]];
        for payoffs in [with_a_poor_row, with_a_poor_column] {
            let start = Strategies::normalised(vec![1.0; payoffs[0].len()], vec![1.0; payoffs.len()]);
            let Strategies { rows, columns } = solve(&payoffs, &start, 1.0, 1e-10, Prover::new(&()));
            assert_eq!([rows.len(), columns.len()], [payoffs[0].len(), payoffs.len()]);
            for found in [rows, columns] {
                assert!(found.iter().zip([0.75, 0.25, 0.0]).all(|(a, b)| (a - b).abs() < 1e-8), "{found:?}");
            }
        }
    }
}
