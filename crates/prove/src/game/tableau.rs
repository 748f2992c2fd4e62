//! A small restricted game by the simplex method on a dense tableau.
//!
//! On such games a pivot here takes a small part of what HiGHS's sparse factors do. That saves from 30% to
//! 75% of the time of a bound on a given grid, as docs/performance.md measures. Rounding errors add up
//! from pivot to pivot, so each answer is measured against the payoffs, and HiGHS takes over if it is poor.

use super::strategies::Strategies;
use crate::Prover;

/// A larger game goes to HiGHS, whose pivots do not touch every entry.
const MOST_ENTRIES: usize = 100_000;
/// A tableau's weights and prices may be this far below 0, which is about their rounding error.
const SLACK: f64 = 1e-13;
/// A smaller pivot is likely a rounded 0.
const LEAST_PIVOT: f64 = 1e-9;
/// A tableau that needs more pivots for each of its moves is cycling.
const PIVOTS_PER_MOVE: usize = 4;

/// A variable of the LP: maximise the sum of the columns' weights, with each row's payoff and slack adding up to 1.
#[derive(Clone, Copy)]
enum Variable {
    Column(usize),
    Slack(usize),
}

/// Each line is a constant, and then what each free variable takes from it.
pub(super) struct Tableau {
    /// The objective, and then one for each basic variable.
    lines: Vec<Vec<f64>>,
    basic: Vec<Variable>,
    free: Vec<Variable>,
}

impl Tableau {
    pub fn new() -> Self {
        Self { lines: vec![vec![0.0]], basic: Vec::new(), free: Vec::new() }
    }

    /// Strategies within `tolerance` of each other. `payoffs` holds the columns, and may only have grown since
    /// the last call. `None` if it fails or must stop, and the tableau is then of no more use.
    pub fn solve(&mut self, payoffs: &[Vec<f64>], tolerance: f64, prover: Prover) -> Option<Strategies> {
        let (rows, columns) = (payoffs[0].len(), payoffs.len());
        if rows * columns > MOST_ENTRIES {
            return None;
        }
        // New rows leave the adversary feasible, and new columns the mechanism, so they come in turn.
        (self.basic.len()..rows).for_each(|row| self.add_row(row, payoffs));
        self.optimise(Self::dual_pivot, prover)?;
        (self.free.len()..columns).for_each(|column| self.add_column(column, &payoffs[column]));
        self.optimise(Self::primal_pivot, prover)?;
        Some(self.strategies()).filter(|strategies| are_within(strategies, payoffs, tolerance))
    }

    fn add_row(&mut self, row: usize, payoffs: &[Vec<f64>]) {
        let payoff = |variable: &Variable| match *variable {
            Variable::Column(column) => payoffs[column][row],
            Variable::Slack(_) => 0.0,
        };
        let mut new = Vec::from_iter([1.0].into_iter().chain(self.free.iter().map(payoff)));
        self.basic.iter().zip(&self.lines[1..]).for_each(|(basic, line)| subtract(&mut new, payoff(basic), line));
        self.lines.push(new);
        self.basic.push(Variable::Slack(row));
    }

    fn add_column(&mut self, column: usize, payoffs: &[f64]) {
        let payoff = |variable: &Variable| match *variable {
            Variable::Column(_) => 0.0,
            Variable::Slack(row) => payoffs[row],
        };
        let tight = Vec::from_iter((1..).zip(self.free.iter().map(payoff)).filter(|&(_, payoff)| payoff != 0.0));
        for (line, own) in self.lines.iter_mut().zip([-1.0].into_iter().chain(self.basic.iter().map(payoff))) {
            line.push(own + tight.iter().map(|&(place, payoff)| payoff * line[place]).sum::<f64>());
        }
        self.free.push(Variable::Column(column));
    }

    /// Pivots while `choose` finds a line and a place. `None` if that seems to cycle, or it must stop.
    fn optimise(&mut self, choose: fn(&Self) -> Option<[usize; 2]>, prover: Prover) -> Option<()> {
        for _ in 0..PIVOTS_PER_MOVE * (self.lines.len() + self.free.len()) {
            let Some([leaving, entering]) = choose(self) else { return Some(()) };
            if prover.must_stop() {
                return None;
            }
            let mut pivot = std::mem::take(&mut self.lines[leaving]);
            let size = std::mem::replace(&mut pivot[entering], 1.0);
            pivot.iter_mut().for_each(|entry| *entry /= size);
            for line in self.lines.iter_mut().filter(|line| !line.is_empty()) {
                let factor = std::mem::take(&mut line[entering]);
                subtract(line, factor, &pivot);
            }
            self.lines[leaving] = pivot;
            std::mem::swap(&mut self.basic[leaving - 1], &mut self.free[entering - 1]);
        }
        None
    }

    fn primal_pivot(&self) -> Option<[usize; 2]> {
        let lines = &self.lines[1..];
        let entering = steepest(self.lines[0][1..].iter().copied(), |place| lines.iter().map(move |line| line[place]))?;
        Some([blocking(lines.iter().map(|line| [line[0], line[entering]]))?, entering])
    }

    fn dual_pivot(&self) -> Option<[usize; 2]> {
        let leaving = steepest(self.lines[1..].iter().map(|line| line[0]), |line| self.lines[line].iter().copied())?;
        let pairs = self.lines[0].iter().zip(&self.lines[leaving]).skip(1);
        Some([leaving, blocking(pairs.map(|(&room, &rate)| [room, -rate]))?])
    }

    fn strategies(&self) -> Strategies {
        let (mut rows, mut columns) = (vec![0.0; self.basic.len()], vec![0.0; self.free.len()]);
        for (basic, line) in self.basic.iter().zip(&self.lines[1..]) {
            if let Variable::Column(column) = *basic {
                columns[column] = line[0];
            }
        }
        for (free, &price) in self.free.iter().zip(&self.lines[0][1..]) {
            if let Variable::Slack(row) = *free {
                rows[row] = price;
            }
        }
        Strategies::normalised(rows, columns)
    }
}

fn subtract(line: &mut [f64], factor: f64, other: &[f64]) {
    if factor != 0.0 {
        line.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
    }
}

/// Counting from 1, the negative value that is largest beside the length of its edge.
fn steepest<E: Iterator<Item = f64>>(values: impl Iterator<Item = f64>, edge: impl Fn(usize) -> E) -> Option<usize> {
    let negative = (1..).zip(values).filter(|&(_, value)| value < -SLACK);
    let slopes = negative.map(|(k, value)| (k, value * value / (1.0 + edge(k).map(|x| x * x).sum::<f64>())));
    slopes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(k, _)| k)
}

/// Counting from 1, the room that its rate uses up first. Near ties go to the largest rate, as Harris proposed.
fn blocking(pairs: impl Iterator<Item = [f64; 2]> + Clone) -> Option<usize> {
    let falling = (1..).zip(pairs).filter(|(_, [_, rate])| *rate > LEAST_PIVOT);
    let steps = falling.clone().map(|(_, [room, rate])| (room.max(0.0) + SLACK) / rate);
    let longest = steps.fold(f64::INFINITY, f64::min);
    let ties = falling.filter(|(_, [room, rate])| room / rate <= longest);
    ties.max_by(|(_, [_, a]), (_, [_, b])| a.total_cmp(b)).map(|(k, _)| k)
}

/// Whether no row pays more than `tolerance` above what any column does. Not so if a weight is not a number.
fn are_within(strategies: &Strategies, payoffs: &[Vec<f64>], tolerance: f64) -> bool {
    let (rows, columns) = strategies.replies_pay(payoffs);
    let least = columns.iter().copied().fold(f64::INFINITY, f64::min);
    rows.iter().chain(&columns).all(|payoff| payoff.is_finite()) && rows.iter().all(|row| row - least <= tolerance)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{game::highs::HighsGame, lp::Scale, monitor::StopAfter};

    fn value(Strategies { rows, columns }: &Strategies, payoffs: &[Vec<f64>]) -> f64 {
        let mean = |payoffs: &Vec<f64>| rows.iter().zip(payoffs).map(|(a, b)| a * b).sum::<f64>();
        columns.iter().zip(payoffs).map(|(weight, payoffs)| weight * mean(payoffs)).sum()
    }

    /// Few distinct payoffs make many ties.
    #[test]
    fn growing_games_have_the_values_that_highs_finds() {
        let prover = Prover::new(&());
        for (seed, distinct) in (0..40).zip([3, 1000].into_iter().cycle()) {
            let mut random = ChaCha8Rng::seed_from_u64(seed);
            let mut payoff = || 1.0 + f64::from(random.random_range(0..distinct)) / f64::from(distinct);
            let whole = Vec::from_iter((0..30).map(|_| Vec::from_iter((0..40).map(|_| payoff()))));
            let (mut tableau, mut highs) = (Tableau::new(), HighsGame::new(Scale::of(prover)).unwrap());
            for (rows, columns) in [(1, 1), (1, 6), (9, 6), (20, 15), (40, 30)] {
                let payoffs = Vec::from_iter(whole[..columns].iter().map(|column| column[..rows].to_vec()));
                let found = [tableau.solve(&payoffs, 1e-11, prover), highs.solve(&payoffs, prover).ok()];
                let [ours, theirs] = found.map(|strategies| value(&strategies.unwrap(), &payoffs));
                assert!((ours - theirs).abs() < 1e-9, "{seed}: {ours} against {theirs}");
            }
        }
    }

    #[test]
    fn a_tableau_that_has_drifted_gives_no_answer() {
        let payoffs = [vec![2.0, 1.0], vec![1.0, 4.0]];
        for (drift, answers) in [(0.0, true), (1e-6, false), (f64::NAN, false)] {
            let mut tableau = Tableau::new();
            tableau.solve(&payoffs, 1e-12, Prover::new(&())).unwrap();
            tableau.lines[1][0] += drift;
            assert_eq!(tableau.solve(&payoffs, 1e-12, Prover::new(&())).is_some(), answers, "{drift}");
        }
    }

    /// Each player mixes all five moves, so each takes a pivot.
    #[test]
    fn a_stop_comes_between_any_two_pivots() {
        let payoffs = Vec::from_iter((0..5).map(|i| Vec::from_iter((0..5).map(|j| 1.0 + f64::from(i == j)))));
        for polls in 0..=5 {
            let solved = Tableau::new().solve(&payoffs, 1e-12, Prover::new(&StopAfter::polls(polls)));
            assert_eq!(solved.is_some(), polls == 5, "{polls}");
        }
    }
}
