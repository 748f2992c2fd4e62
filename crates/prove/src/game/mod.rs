//! Row and column generation for the game between a mechanism and an adversary.
//!
//! The lower bound's LP, the best step CDF and the best mixture are all this game. The mechanism
//! mixes placements of thresholds in cells, the adversary mixes two-task instances, and the payoff
//! is phi. Only the board differs.

mod arena;
mod board;
mod interior;
mod ladder;
mod pricing;
mod simplex;

use std::collections::HashSet;

pub(crate) use arena::{Adversary, Arena, Instance, PARTS, Placement, placement_of};
pub(crate) use board::{Board, Rung, peaks_above, summits_and_ridges};

use crate::{Error, monitor::Watch};
use arena::blend;
use simplex::Simplex;

/// How far from optimal the starting strategies are taken to be.
const FIRST_DISTANCE: f64 = 0.01;
/// The present adversary's shares in the blends that are priced.
const BLENDS: [f64; 2] = [0.1, 0.5];
/// With fewer replies to the blends, the present adversary is priced too.
const FEW_REPLIES: usize = 20;
/// A local search that is cut short stays near its start, which gives more varied replies.
const QUICK_SWEEPS: usize = 2;
const FULL_SWEEPS: usize = 12;
/// The most moves that a player keeps when pruned, which bounds the memory.
const MOST_MOVES: usize = 4000;

/// How the restricted game is solved.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Master<'a> {
    Simplex,
    /// `guide` is a nearly optimal adversary, or empty.
    Interior {
        guide: &'a [(f64, Instance)],
    },
}

impl Master<'_> {
    /// Rounds without a narrower bracket after which generation gives up.
    fn patience(self) -> usize {
        if self == Self::Simplex { 500 } else { 15 }
    }
}

/// Distributions over the instances and the placements of a restricted game.
struct Strategies {
    rows: Vec<f64>,
    columns: Vec<f64>,
}

impl Strategies {
    fn normalised(rows: Vec<f64>, columns: Vec<f64>) -> Self {
        let normalise = |weights: Vec<f64>| {
            let total: f64 = weights.iter().map(|weight| weight.max(0.0)).sum();
            weights.iter().map(|weight| weight.max(0.0) / total).collect()
        };
        Self { rows: normalise(rows), columns: normalise(columns) }
    }
}

/// The best strategy found for each player.
#[derive(Clone)]
pub(crate) struct Solution {
    pub mechanism: Vec<(f64, Placement)>,
    /// The mechanism's largest payoff on the board.
    pub upper: f64,
    pub adversary: Adversary,
    /// The least payoff that local search found against the adversary. The true one may be lower.
    pub lower: f64,
}

/// The moves generated so far, with their weights in the last restricted solution.
pub(crate) struct Game {
    arena: Arena,
    board: Board,
    placements: Vec<(f64, Placement)>,
    instances: Adversary,
    /// One list for each placement.
    payoffs: Vec<Vec<f64>>,
    /// Holds the same moves in the same order, or a beginning of them.
    simplex: Option<Simplex>,
    rounds: u64,
}

impl Game {
    /// A game that starts from these strategies. Either may be empty.
    pub fn new(arena: Arena, board: Board, mechanism: Vec<(f64, Placement)>, adversary: Adversary) -> Self {
        let (placements, instances, payoffs) = Default::default();
        let mut game = Self { arena, board, placements, instances, payoffs, simplex: None, rounds: 0 };
        game.add_placements(mechanism);
        if game.placements.is_empty() {
            game.add_placements([(1.0, vec![(arena.cells / 2, arena.size())])]);
        }
        game.add_instances(adversary);
        if game.instances.is_empty() {
            let mut found = game.board.above(&arena, arena.marginals(&game.placements), 0.0);
            found.sort_by(|a, b| b.phi.total_cmp(&a.phi));
            game.add_instances(found.iter().take(game.placements.len()).map(|found| (1.0, found.instance)));
        }
        game
    }

    /// Generates moves until the value is bracketed within `tolerance`, or the bracket stops narrowing.
    pub fn solve(&mut self, master: Master, tolerance: f64, watch: Watch) -> Result<Solution, Error> {
        let mut best = Solution { mechanism: Vec::new(), upper: f64::INFINITY, adversary: Vec::new(), lower: 0.0 };
        if let Master::Interior { guide: guide @ [_, ..] } = master {
            (best.lower, best.adversary) = (self.price(&self.arena.costs(guide), QUICK_SWEEPS)[0].0, guide.to_vec());
        }
        let (mut distance, mut narrowest, mut idle) = (FIRST_DISTANCE, f64::INFINITY, 0);
        loop {
            let accuracy = (distance.min(best.upper - best.lower) / 10.0).max(tolerance / 4.0);
            self.solve_restricted(master, distance, accuracy, watch)?;
            let (row_payoffs, column_payoffs) = self.restricted_payoffs();
            let most = row_payoffs.iter().copied().fold(0.0, f64::max);
            let least = column_payoffs.iter().copied().fold(f64::INFINITY, f64::min);

            let found = self.board.above(&self.arena, self.arena.marginals(&self.placements), most + tolerance / 16.0);
            let upper = found.iter().map(|found| found.phi).fold(most, f64::max);
            if upper < best.upper {
                (best.upper, best.mechanism) = (upper, self.placements.clone());
            }
            let cheap = self.cheaper_than(least - tolerance / 16.0, master, &mut best);
            let lower = cheap.iter().map(|(cost, _)| *cost).fold(least, f64::min);

            let width = best.upper - best.lower;
            (narrowest, idle) = if width < 0.99 * narrowest { (width, 0) } else { (narrowest, idle + 1) };
            let finished = width <= tolerance || idle > master.patience();
            let exhausted =
                found.is_empty() && cheap.is_empty() && (master == Master::Simplex || most - least > accuracy);
            if !watch.go_on([best.lower, best.upper]) || finished || exhausted {
                return Ok(best);
            }

            distance = (upper - lower).min(0.1);
            let row_slacks = row_payoffs.iter().map(|payoff| most - payoff).collect();
            self.prune(master, row_slacks, column_payoffs.iter().map(|payoff| payoff - least).collect());
            let batch = 20 + self.support() / 2;
            self.add_placements(cheap.into_iter().take(batch).map(|(_, placement)| (0.0, placement)));
            self.add_instances(summits_and_ridges(&found, batch).into_iter().map(|instance| (0.0, instance)));
        }
    }

    /// Placements that cost less than `ceiling` against the present adversary, the most promising
    /// first. Keeps the best adversary that it tries.
    fn cheaper_than(&self, ceiling: f64, master: Master, best: &mut Solution) -> Vec<(f64, Placement)> {
        let (costs, centre) = (self.arena.costs(&self.instances), best.adversary.clone());
        let mut replies = |adversary: &Adversary, its_costs: &[Vec<f64>], sweeps: usize| {
            let mut found = self.price(its_costs, sweeps);
            if found[0].0 > best.lower {
                (best.lower, best.adversary) = (found[0].0, adversary.clone());
            }
            found.iter_mut().for_each(|(cost, placement)| *cost = pricing::mean_cost(&self.arena, &costs, placement));
            found.retain(|(cost, _)| *cost < ceiling);
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            found
        };
        // The present adversary has holes that the optimal one lacks. Replies to a blend with the
        // best one so far stay useful for longer (Wentges's smoothing).
        let mut ranked = Vec::new();
        if master != Master::Simplex && !centre.is_empty() {
            for share in BLENDS {
                let blended = blend(&centre, &self.instances, share);
                ranked.extend(replies(&blended, &self.arena.costs(&blended), QUICK_SWEEPS).into_iter().enumerate());
            }
        }
        if ranked.len() < FEW_REPLIES {
            ranked.extend(replies(&self.instances, &costs, FULL_SWEEPS).into_iter().enumerate());
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, reply)| reply).collect()
    }

    /// Adds those that are new, and tells whether any was.
    pub fn add_placements(&mut self, placements: impl IntoIterator<Item = (f64, Placement)>) -> bool {
        let old = self.placements.len();
        let mut known: HashSet<_> = self.placements.iter().map(|(_, placement)| placement.clone()).collect();
        let instances: Vec<_> = self.instances.iter().map(|&(_, instance)| instance).collect();
        for (weight, placement) in placements {
            let placement = self.arena.canonical(placement);
            if known.insert(placement.clone()) {
                self.payoffs.push(self.arena.payoffs(&placement, &instances));
                self.placements.push((weight, placement));
            }
        }
        self.placements.len() > old
    }

    fn add_instances(&mut self, instances: impl IntoIterator<Item = (f64, Instance)>) {
        let mut known: HashSet<_> = self.instances.iter().map(|(_, instance)| instance.key()).collect();
        let old = self.instances.len();
        self.instances.extend(instances.into_iter().filter(|(_, instance)| known.insert(instance.key())));
        let new: Vec<_> = self.instances[old..].iter().map(|&(_, instance)| instance).collect();
        for ((_, placement), payoffs) in self.placements.iter().zip(&mut self.payoffs) {
            payoffs.extend(self.arena.payoffs(placement, &new));
        }
    }

    fn solve_restricted(&mut self, master: Master, distance: f64, accuracy: f64, watch: Watch) -> Result<(), Error> {
        let Strategies { rows, columns } = match (master, &mut self.simplex) {
            (Master::Simplex, Some(simplex)) => simplex.solve(&self.payoffs)?,
            (Master::Simplex, empty) => empty.insert(Simplex::new()?).solve(&self.payoffs)?,
            (Master::Interior { .. }, _) => {
                let start = Strategies::normalised(weights(&self.instances), weights(&self.placements));
                interior::solve(&self.payoffs, &start, distance, accuracy, watch.monitor)
            }
        };
        if !rows.iter().chain(&columns).all(|weight| weight.is_finite()) {
            return Err(Error::overflow());
        }
        self.instances.iter_mut().zip(rows).for_each(|((weight, _), new)| *weight = new);
        self.placements.iter_mut().zip(columns).for_each(|((weight, _), new)| *weight = new);
        self.rounds += 1;
        Ok(())
    }

    /// What each instance, and each placement, pays against the other player's strategy.
    fn restricted_payoffs(&self) -> (Vec<f64>, Vec<f64>) {
        let (mut rows, mut columns) = (vec![0.0; self.instances.len()], Vec::new());
        for ((weight, _), payoffs) in self.placements.iter().zip(&self.payoffs) {
            rows.iter_mut().zip(payoffs).for_each(|(row, payoff)| *row += weight * payoff);
            columns.push(self.instances.iter().zip(payoffs).map(|((weight, _), payoff)| weight * payoff).sum());
        }
        (rows, columns)
    }

    fn price(&self, costs: &[Vec<f64>], sweeps: usize) -> Vec<(f64, Placement)> {
        let mut heaviest: Vec<_> = self.placements.iter().filter(|(weight, _)| *weight > 0.0).collect();
        heaviest.sort_by(|a, b| b.0.total_cmp(&a.0));
        let starts: Vec<_> = heaviest.iter().take(10 + self.support()).map(|(_, placement)| placement).collect();
        pricing::cheap_placements(&self.arena, costs, &starts, sweeps, self.rounds)
    }

    /// About how many moves an optimal vertex would mix.
    fn support(&self) -> usize {
        heavy(&self.instances).min(heavy(&self.placements))
    }

    /// Forgets the moves that are furthest from being played.
    fn prune(&mut self, master: Master, row_slacks: Vec<f64>, column_slacks: Vec<f64>) {
        let usual = 2 * (self.arena.cells + self.support()) + 50;
        let (keep, room) = match master {
            // HiGHS has to start afresh after this, so it is put off.
            Master::Simplex => (usual, 2),
            // With few tasks few instances bind, but the mechanism needs its many placements to
            // stay below all the others.
            Master::Interior { guide: [] } => (usual.max(heavy(&self.placements) * 5 / 4), 2),
            Master::Interior { .. } => (usual, 1),
        };
        let keep = keep.min(MOST_MOVES);
        if self.instances.len().max(self.placements.len()) > room * keep {
            let rows = most_promising(weights(&self.instances), &row_slacks, keep);
            let columns = most_promising(weights(&self.placements), &column_slacks, keep);
            self.instances = rows.iter().map(|&row| self.instances[row]).collect();
            self.placements = columns.iter().map(|&column| self.placements[column].clone()).collect();
            self.payoffs = columns.iter().map(|&c| rows.iter().map(|&row| self.payoffs[c][row]).collect()).collect();
            self.simplex = None;
        }
    }
}

fn weights<T>(strategy: &[(f64, T)]) -> Vec<f64> {
    strategy.iter().map(|(weight, _)| *weight).collect()
}

/// How many moves have more than a sliver of an even share.
fn heavy<T>(strategy: &[(f64, T)]) -> usize {
    strategy.iter().filter(|(weight, _)| weight * strategy.len() as f64 > 0.02).count()
}

/// The indices of the heaviest moves and, among those without weight, of the ones with least slack.
fn most_promising(weights: Vec<f64>, slacks: &[f64], count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..weights.len()).collect();
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]).then(slacks[a].total_cmp(&slacks[b])));
    order.truncate(count);
    order
}
