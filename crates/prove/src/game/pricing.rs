//! Pricing by local search: finds placements that are cheap against a cost matrix, to add as columns.

use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::placements::{Placement, PlacementSpace, placement_of};
use crate::{Error, Prover};

/// A local search that is cut short stays near its start, which gives more varied replies.
pub(super) const VARIED_SEARCH: Effort = Effort { sweeps: 2, shaken_starts: 200 };
/// Nearly every local search ends within these sweeps. Fewer starts miss boxes.
pub(crate) const THOROUGH_SEARCH: Effort = Effort { sweeps: 12, shaken_starts: 200 };
/// A round of the simplex method is so cheap that more would take most of the time. Its last is thorough.
pub(super) const LIGHT_SEARCH: Effort = Effort { sweeps: 12, shaken_starts: 10 };

/// How hard local search tries.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The most passes over a placement's cells.
    pub sweeps: usize,
    /// Searches from shaken starts, beyond one from each start as it is.
    pub shaken_starts: usize,
}

/// A placement, and its mean cost against an adversary.
pub(crate) struct Reply {
    pub cost: f64,
    pub placement: Placement,
}

/// Moving `count` thresholds or parts to the cell `to` changes the total cost by `change`.
struct Shift {
    to: usize,
    count: f64,
    change: f64,
}

/// Where local search gets to from the starts, with mean costs: the cheapest first and none twice.
///
/// After a stop it gives none, since a part of the searches would make the costs seem higher than they are.
pub(crate) fn cheap_placements(
    space: &PlacementSpace,
    costs: &[Vec<f64>],
    starts: &[&Placement],
    Effort { sweeps, shaken_starts }: Effort,
    seed: u64,
    prover: Prover,
) -> Result<Vec<Reply>, Error> {
    let diagonal: Vec<_> = (0..space.cells).map(|cell| costs[cell][cell]).collect();
    let search = |k: usize| {
        prover.poll()?;
        // Each search has its own stream, so the number of threads changes nothing.
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(k as u64);
        let mut search = LocalSearch::new(space, costs, &diagonal, starts[k % starts.len()]);
        if k >= starts.len() {
            search.shake(&mut random);
        }
        search.descend(sweeps, &mut random);
        let placement = space.canonical(placement_of(&search.counts));
        Ok(Reply { cost: mean_cost(space, costs, &placement), placement })
    };
    let searches = (0..starts.len() + shaken_starts).into_par_iter().with_min_len(32).map(search);
    let mut found = searches.collect::<Result<Vec<_>, Error>>()?;
    found.sort_by(|a, b| a.placement.cmp(&b.placement));
    found.dedup_by(|a, b| a.placement == b.placement);
    found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Ok(found)
}

/// The mean of the costs over the placement's ordered pairs.
pub(crate) fn mean_cost(space: &PlacementSpace, costs: &[Vec<f64>], placement: &Placement) -> f64 {
    let with_all = |&(a, count): &(usize, usize)| {
        let pull: f64 = placement.iter().map(|&(b, other)| other as f64 * costs[a][b]).sum();
        count as f64 * (pull - space.taken() * costs[a][a])
    };
    placement.iter().map(with_all).sum::<f64>() / space.pairs()
}

struct LocalSearch<'a> {
    space: &'a PlacementSpace,
    costs: &'a [Vec<f64>],
    diagonal: &'a [f64],
    counts: Vec<usize>,
    /// Half the derivative of the total cost by each cell's count.
    slopes: Vec<f64>,
}

impl<'a> LocalSearch<'a> {
    fn new(space: &'a PlacementSpace, costs: &'a [Vec<f64>], diagonal: &'a [f64], start: &Placement) -> Self {
        let mut slopes: Vec<_> = diagonal.iter().map(|own| -own * space.taken() / 2.0).collect();
        let mut counts = vec![0; space.cells];
        for &(cell, count) in start {
            counts[cell] = count;
            slopes.iter_mut().zip(&costs[cell]).for_each(|(slope, cost)| *slope += count as f64 * cost);
        }
        Self { space, costs, diagonal, counts, slopes }
    }

    fn occupied(&self) -> Vec<usize> {
        (0..self.space.cells).filter(|&cell| self.counts[cell] > 0).collect()
    }

    fn shift(&mut self, from: usize, to: usize, count: usize) {
        self.counts[from] -= count;
        self.counts[to] += count;
        for ((slope, new), old) in self.slopes.iter_mut().zip(&self.costs[to]).zip(&self.costs[from]) {
            *slope += count as f64 * (new - old);
        }
    }

    /// Moves the contents of a few cells to random places, near or far.
    fn shake(&mut self, random: &mut ChaCha8Rng) {
        let (occupied, cells) = (self.occupied(), self.space.cells);
        let reach = if random.random() { cells } else { 1 + cells / 16 };
        for _ in 0..random.random_range(1..=occupied.len() + 1) {
            let from = occupied[random.random_range(..occupied.len())];
            let to = random.random_range(from.saturating_sub(reach)..cells.min(from + reach + 1));
            self.shift(from, to, random.random_range(self.counts[from].min(1)..=self.counts[from]));
        }
    }

    fn descend(&mut self, sweeps: usize, random: &mut ChaCha8Rng) {
        for _ in 0..sweeps {
            let mut occupied = self.occupied();
            occupied.shuffle(random);
            if occupied.into_iter().filter(|&from| self.improve(from)).count() == 0 {
                return;
            }
        }
    }

    /// Makes the best move out of a cell, if there is one that gains.
    fn improve(&mut self, from: usize) -> bool {
        let (slope, own, most) = (self.slopes[from], self.diagonal[from], self.counts[from] as f64);
        let mut best = Shift { to: from, count: 0.0, change: -1e-13 * self.space.pairs() };
        for (to, ((other_slope, other_own), cost)) in
            self.slopes.iter().zip(self.diagonal).zip(&self.costs[from]).enumerate()
        {
            // Moving k changes the total by k (2 rise + k bend).
            let (rise, bend) = (other_slope - slope, (own + other_own - 2.0 * cost).max(1e-300));
            if 2.0 * rise + bend < 0.0 {
                let count = if most == 1.0 { 1.0 } else { ((0.5 - rise / bend).min(most) as u32).into() };
                let change = count * (2.0 * rise + count * bend);
                if change < best.change {
                    best = Shift { to, count, change };
                }
            }
        }
        let Shift { to, count, .. } = best;
        if count > 0.0 {
            self.shift(from, to, count as usize);
        }
        count > 0.0
    }
}
