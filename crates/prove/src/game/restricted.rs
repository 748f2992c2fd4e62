//! The game on the moves that have been generated so far.

use std::collections::HashSet;

use super::instance_set::{Found, InstanceSet};
use super::instances::{Adversary, Instance};
use super::placements::{Mechanism, Placement, PlacementSpace};
use super::{interior, strategies::Strategies, vertex::VertexSolver};
use crate::weighted::{Weighted, weighted, weights};
use crate::{Error, Prover};

/// The fewest moves that a round may add for each player, so that small games grow quickly.
const LEAST_BATCH: usize = 20;
/// A move counts as played if it has this much of an even share. Central strategies give all a sliver.
pub(crate) const PLAYED_SHARE: f64 = 0.02;

/// How the restricted game is solved.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Master {
    Simplex,
    Interior,
}

impl Master {
    /// The most moves that a round adds for each player, when about `support` are played.
    pub(super) fn batch(self, support: usize) -> usize {
        let whole = LEAST_BATCH + support / 2;
        // The simplex method pays for each new move in pivots.
        if self == Self::Simplex { whole / 2 } else { whole }
    }
}

/// The moves generated so far, with their weights in the last restricted solution.
pub(crate) struct Game {
    pub(super) space: PlacementSpace,
    instance_set: InstanceSet,
    pub(super) placements: Mechanism,
    pub(super) instances: Adversary,
    /// One list for each placement.
    pub(super) payoffs: Vec<Vec<f64>>,
    /// Holds the same moves in the same order, or a beginning of them.
    pub(super) vertex_solver: Option<VertexSolver>,
    pub(super) rounds: u64,
    /// The placements that have been pruned once.
    pub(super) forgotten: HashSet<Placement>,
    /// The best adversary of a coarser game, with its least payoff. A stop may come before this game has a better one.
    pub(super) coarser_best: Option<(Adversary, f64)>,
}

impl Game {
    /// A game that starts from these strategies. Either may be empty.
    pub fn new(space: PlacementSpace, instance_set: InstanceSet, mechanism: Mechanism, adversary: Adversary) -> Self {
        let (placements, instances, payoffs, forgotten, coarser_best) = Default::default();
        let mut game = Self {
            space,
            instance_set,
            placements,
            instances,
            payoffs,
            vertex_solver: None,
            rounds: 0,
            forgotten,
            coarser_best,
        };
        game.add_placements(mechanism);
        if game.placements.is_empty() {
            game.add_placements([weighted(1.0, vec![(space.cells / 2, space.size())])]);
        }
        game.add_instances(adversary);
        game
    }

    /// Adds those that are new, and tells whether any was.
    pub fn add_placements(&mut self, placements: impl IntoIterator<Item = Weighted<Placement>>) -> bool {
        let old = self.placements.len();
        let mut known: HashSet<_> = self.placements.iter().map(|placement| placement.item.clone()).collect();
        let instances: Vec<_> = self.instances.iter().map(|instance| instance.item).collect();
        for Weighted { weight, item } in placements {
            let placement = self.space.canonical(item);
            if known.insert(placement.clone()) {
                self.payoffs.push(self.space.payoffs(&placement, &instances));
                self.placements.push(weighted(weight, placement));
            }
        }
        self.placements.len() > old
    }

    pub(super) fn add_instances(&mut self, instances: impl IntoIterator<Item = Weighted<Instance>>) {
        let mut known: HashSet<_> = self.instances.iter().map(|instance| instance.item.key()).collect();
        let old = self.instances.len();
        self.instances.extend(instances.into_iter().filter(|instance| known.insert(instance.item.key())));
        let new: Vec<_> = self.instances[old..].iter().map(|instance| instance.item).collect();
        for (placement, payoffs) in self.placements.iter().zip(&mut self.payoffs) {
            payoffs.extend(self.space.payoffs(&placement.item, &new));
        }
    }

    /// Gives the moves their best weights.
    pub(super) fn solve_restricted(
        &mut self,
        master: Master,
        [distance, accuracy]: [f64; 2],
        prover: Prover,
    ) -> Result<(), Error> {
        let Strategies { rows, columns } = match master {
            Master::Simplex => self.vertex_solver.get_or_insert_with(VertexSolver::new).solve(&self.payoffs, prover)?,
            Master::Interior => {
                let start = Strategies::normalised(weights(&self.instances), weights(&self.placements));
                interior::solve(&self.payoffs, &start, distance, accuracy, prover)
            }
        };
        if !rows.iter().chain(&columns).all(|weight| weight.is_finite()) {
            return Err(Error::overflow());
        }
        self.instances.iter_mut().zip(rows).for_each(|(instance, new)| instance.weight = new);
        self.placements.iter_mut().zip(columns).for_each(|(placement, new)| placement.weight = new);
        self.rounds += 1;
        Ok(())
    }

    /// What each instance, and each placement, pays against the other player's strategy.
    pub(super) fn restricted_payoffs(&self) -> (Vec<f64>, Vec<f64>) {
        Strategies { rows: weights(&self.instances), columns: weights(&self.placements) }.replies_pay(&self.payoffs)
    }

    /// The instances on which the present mechanism pays more than `floor`.
    pub(super) fn instances_above(&self, floor: f64, prover: Prover) -> Result<Vec<Found>, Error> {
        self.instance_set.above(&self.space, &self.placements, floor, prover)
    }

    /// About how many moves an optimal vertex would mix.
    pub(super) fn support(&self) -> usize {
        heavy(&self.instances).min(heavy(&self.placements))
    }
}

/// How many moves have more than a sliver of an even share.
fn heavy<T>(strategy: &[Weighted<T>]) -> usize {
    strategy.iter().filter(|entry| entry.weight * strategy.len() as f64 > PLAYED_SHARE).count()
}
