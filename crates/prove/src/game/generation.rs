//! The double oracle method: in each round, each player adds its best replies to the restricted game.

use super::instances::{Adversary, blend};
use super::pricing::{self, Effort, LIGHT_SEARCH, Reply, THOROUGH_SEARCH, VARIED_SEARCH};
use super::restricted::{Game, Master};
use super::{instance_set::summits_and_ridges, placements::Mechanism};
use crate::weighted::{normalised, played, weighted};
use crate::{Error, Prover, patience::Patience, watch::Watch};

/// How far from optimal the starting strategies are taken to be: about what a coarser game leaves.
const FIRST_DISTANCE: f64 = 0.01;
/// The present adversary's shares in the blends that are priced: one cautious and one bold.
const BLENDS: [f64; 2] = [0.1, 0.5];
/// With fewer replies to the blends, the present adversary is priced too.
const FEW_REPLIES: usize = 20;

/// The best strategy found for each player.
#[derive(Clone)]
pub(crate) struct Solution {
    pub mechanism: Mechanism,
    /// The mechanism's largest payoff on any instance of the set. Infinite if a stop came before it was known.
    pub upper: f64,
    pub adversary: Adversary,
    /// The least payoff that local search found against the adversary. The true one may be lower.
    pub lower: f64,
}

/// Rounds on vertices are cheap, and often degenerate.
const SIMPLEX_PATIENCE: Patience = Patience::new(0.99, 500);
/// Rounds on central strategies are dear, and rarely idle.
const INTERIOR_PATIENCE: Patience = Patience::new(0.99, 15);

impl Game {
    /// Generates moves until the value is bracketed within `tolerance`, the bracket stops narrowing, or it must stop.
    ///
    /// The caller tells which by the bracket. An error means that the solver failed in the first round.
    pub fn solve(&mut self, master: Master, tolerance: f64, watch: Watch) -> Result<Solution, Error> {
        let mut best = Solution { mechanism: Vec::new(), upper: f64::INFINITY, adversary: Vec::new(), lower: 0.0 };
        if let Err(error) = self.generate(master, tolerance, watch, &mut best) {
            self.vertex_solver = None;
            match error {
                Error::Stopped(_) => self.wind_up(master, watch.prover, &mut best)?,
                _ if best.mechanism.is_empty() => return Err(error),
                _ => (),
            }
            if let Some((adversary, lower)) = self.coarser_best.clone().filter(|(_, lower)| *lower > best.lower) {
                (best.adversary, best.lower) = (adversary, lower);
            }
        }
        Ok(best)
    }

    fn generate(&mut self, master: Master, tolerance: f64, watch: Watch, best: &mut Solution) -> Result<(), Error> {
        let prover = watch.prover;
        if self.instances.is_empty() {
            self.add_first_instances(prover)?;
        }
        let full_patience = if master == Master::Simplex { SIMPLEX_PATIENCE } else { INTERIOR_PATIENCE };
        let (mut distance, mut patience) = (FIRST_DISTANCE, full_patience);
        loop {
            prover.poll()?;
            let accuracy = (distance.min(best.upper - best.lower) / 10.0).max(tolerance / 4.0);
            self.solve_restricted(master, [distance, accuracy], prover)?;
            let (row_payoffs, column_payoffs) = self.restricted_payoffs();
            let most = row_payoffs.iter().copied().fold(0.0, f64::max);
            let least = column_payoffs.iter().copied().fold(f64::INFINITY, f64::min);

            let found = self.instances_above(most + tolerance / 16.0, prover)?;
            let upper = found.iter().map(|found| found.phi).fold(most, f64::max);
            if upper < best.upper {
                (best.upper, best.mechanism) = (upper, self.placements.clone());
            }
            let cheap = self.cheaper_than(least - tolerance / 16.0, master, prover, best)?;
            let lower = cheap.iter().map(|reply| reply.cost).fold(least, f64::min);
            watch.report([best.lower, best.upper]);

            let width = best.upper - best.lower;
            let finished = patience.runs_out(width) || width <= tolerance;
            let exhausted =
                found.is_empty() && cheap.is_empty() && (master == Master::Simplex || most - least > accuracy);
            if finished || exhausted {
                if !(master == Master::Simplex && self.add_missed(tolerance, prover, best)?) {
                    return Ok(());
                }
                patience = full_patience;
                continue;
            }

            distance = (upper - lower).min(0.1);
            let row_slacks = row_payoffs.iter().map(|payoff| most - payoff).collect();
            self.prune(master, row_slacks, column_payoffs.iter().map(|payoff| payoff - least).collect());
            let batch = master.batch(self.support());
            self.add_placements(cheap.into_iter().take(batch).map(|reply| weighted(0.0, reply.placement)));
            self.add_instances(summits_and_ridges(&found, batch).into_iter().map(|instance| weighted(0.0, instance)));
        }
    }

    /// After a stop, a player without a best strategy gets the present one.
    fn wind_up(&self, master: Master, prover: Prover, best: &mut Solution) -> Result<(), Error> {
        if best.mechanism.is_empty() {
            best.mechanism = normalised(&self.placements);
        }
        let was_priced = !best.adversary.is_empty();
        if !was_priced {
            best.adversary = normalised(&self.instances);
        }
        // On vertices, the rounds' searches are light, and a thorough one takes only a moment.
        if master == Master::Simplex {
            let costs = self.space.costs(&best.adversary);
            let least = self.price(&costs, THOROUGH_SEARCH, prover.unwatched())?[0].cost;
            best.lower = if was_priced { best.lower.min(least) } else { least };
        }
        Ok(())
    }

    /// The worst instances for the first placements.
    fn add_first_instances(&mut self, prover: Prover) -> Result<(), Error> {
        let mut found = self.instances_above(0.0, prover)?;
        found.sort_by(|a, b| b.phi.total_cmp(&a.phi));
        self.add_instances(found.iter().take(self.placements.len()).map(|found| weighted(1.0, found.instance)));
        Ok(())
    }

    /// Searches thoroughly against the best adversary, and corrects its value. Tells whether that
    /// reopened the bracket.
    fn add_missed(&mut self, tolerance: f64, prover: Prover, best: &mut Solution) -> Result<bool, Error> {
        let mut replies = self.price(&self.space.costs(&best.adversary), THOROUGH_SEARCH, prover)?;
        replies.retain(|reply| reply.cost < best.lower - tolerance / 16.0);
        best.lower = replies.iter().map(|reply| reply.cost).fold(best.lower, f64::min);
        replies.truncate(Master::Simplex.batch(self.support()));
        let missed = !replies.is_empty() && best.upper - best.lower > tolerance;
        self.add_placements(replies.into_iter().map(|reply| weighted(0.0, reply.placement)));
        Ok(missed)
    }

    /// Placements that cost less than `ceiling` against the present adversary, the most promising
    /// first. Keeps the best adversary that it tries.
    fn cheaper_than(
        &self,
        ceiling: f64,
        master: Master,
        prover: Prover,
        best: &mut Solution,
    ) -> Result<Vec<Reply>, Error> {
        let (costs, centre) = (self.space.costs(&self.instances), best.adversary.clone());
        let mut replies = |adversary: &Adversary, its_costs: &[Vec<f64>], effort: Effort| {
            let mut found = self.price(its_costs, effort, prover)?;
            if found[0].cost > best.lower {
                (best.lower, best.adversary) = (found[0].cost, adversary.clone());
            }
            found.iter_mut().for_each(|reply| reply.cost = pricing::mean_cost(&self.space, &costs, &reply.placement));
            found.retain(|reply| reply.cost < ceiling);
            found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            Ok::<_, Error>(found.into_iter().enumerate())
        };
        // The present adversary has holes that the optimal one lacks. Replies to a blend with the
        // best one so far stay useful for longer (Wentges's smoothing).
        let mut ranked = Vec::new();
        if master != Master::Simplex && !centre.is_empty() {
            for share in BLENDS {
                let blended = blend(&centre, &self.instances, share);
                ranked.extend(replies(&blended, &self.space.costs(&blended), VARIED_SEARCH)?);
            }
        }
        if ranked.len() < FEW_REPLIES {
            let effort = if master == Master::Simplex { LIGHT_SEARCH } else { THOROUGH_SEARCH };
            ranked.extend(replies(&self.instances, &costs, effort)?);
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        Ok(ranked.into_iter().map(|(_, reply)| reply).collect())
    }

    fn price(&self, costs: &[Vec<f64>], effort: Effort, prover: Prover) -> Result<Vec<Reply>, Error> {
        let mut heaviest: Vec<_> = played(&self.placements).collect();
        heaviest.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let starts: Vec<_> = heaviest.iter().take(10 + self.support()).map(|placement| &placement.item).collect();
        pricing::cheap_placements(&self.space, costs, &starts, effort, self.rounds, prover)
    }
}
