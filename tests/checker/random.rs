//! Small seeded proofs of every kind.

use std::collections::{BTreeMap, BTreeSet};

use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Component, DualMultipliers, Exact, Mixture, Node, StepCdf, SumOfSquares, Tasks, Weight};

use crate::definition::{sorted, sorted_tuples, tuples};
use crate::support::{Q, q};

pub struct Random(pub ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.0.random_range(least..=most)
    }

    /// `count` different values from the range, in order.
    fn choose(&mut self, count: usize, range: std::ops::Range<usize>) -> Vec<usize> {
        let mut all = Vec::from_iter(range);
        all.shuffle(&mut self.0);
        sorted(&all[..count.min(all.len())])
    }

    /// Increasing ratios from 1/3 to 3.
    fn knots(&mut self, count: usize) -> Vec<Exact> {
        let ratio = |k: usize| if k < 12 { Exact::ratio(6, 18 - k) } else { Exact::ratio(k - 6, 6) };
        self.choose(count, 0..25).into_iter().map(ratio).collect()
    }

    /// Some of the parts may be zero.
    fn distribution(&mut self, count: usize) -> Vec<Exact> {
        let mut parts: Vec<_> = (0..count).map(|_| self.between(0, 9)).collect();
        parts[self.between(0, count - 1)] += 1;
        parts.iter().map(|&part| Exact::ratio(part, parts.iter().sum::<usize>())).collect()
    }

    pub fn tasks(&mut self, most: usize) -> Tasks {
        Some(self.between(1, most)).filter(|&n| n > 1).map_or(Tasks::Any, Tasks::Count)
    }

    pub fn dual_multipliers(&mut self, points: usize) -> DualMultipliers {
        let count = self.between(1, 2 * points);
        let pairs = self.choose(count, 0..points * points);
        let weights = self.distribution(pairs.len()).into_iter().zip(pairs);
        let weights = weights.map(|(weight, pair)| Weight { x: pair / points, y: pair % points, weight }).collect();
        DualMultipliers { grid: self.knots(points), weights }
    }

    pub fn sum_of_squares(&mut self, points: usize) -> SumOfSquares {
        let (DualMultipliers { grid, weights }, length) = (self.dual_multipliers(points), self.between(0, 3));
        let mut vector = |_| (0..length).map(|_| Exact::ratio(self.0.random_range(-9..=9), 30)).collect();
        SumOfSquares { grid, weights, vectors: (0..=points).map(&mut vector).collect() }
    }

    pub fn step_cdf(&mut self, knots: usize, tasks: usize) -> StepCdf {
        let boxes = sorted_tuples(knots, tasks);
        let chosen = self.choose(3, 0..boxes.len());
        let weights = self.distribution(chosen.len());
        let weights = chosen.iter().zip(weights).map(|(&b, weight)| (boxes[b].clone(), Q::clone(&weight)));
        step_cdf(self.knots(knots), tasks, &weights.collect())
    }

    /// 1 is a knot, and one knot is repeated, which makes a point mass.
    pub fn mixture(&mut self, tasks: Tasks) -> Mixture {
        let mut knots = self.knots(3);
        knots.extend([Exact::ratio(1, 1), knots[self.between(0, 2)].clone()]);
        knots.sort();
        let cells = knots.len() - 1;
        let mut component = |_| -> Vec<(usize, Exact)> {
            let Tasks::Count(n) = tasks else { return self.distribution(cells).into_iter().enumerate().collect() };
            let drawn = sorted(&Vec::from_iter((0..n).map(|_| self.between(0, cells - 1))));
            drawn.chunk_by(|a, b| a == b).map(|run| (run[0], Exact::ratio(run.len(), 1))).collect()
        };
        let all: BTreeSet<_> = (0..2).map(&mut component).collect();
        let weights = self.distribution(all.len());
        let mut components: Vec<_> =
            all.into_iter().zip(weights).map(|(shares, weight)| Component { weight, shares }).collect();
        components[0].shares.shuffle(&mut self.0);
        Mixture { knots, components }
    }

    /// Jumps and flat pieces come up often.
    pub fn nodes(&mut self, count: usize) -> Vec<Node> {
        let (mut knot, mut cdf) = (q(1, 1), q(1, 2));
        let mut nodes = Vec::new();
        for rise in self.distribution(count) {
            cdf += &*rise / q(2, 1);
            nodes.push(Node { knot: knot.clone().into(), cdf: cdf.clone().into() });
            knot += q(self.0.random_range(0..=6), 5);
        }
        if self.0.random() {
            nodes[0].cdf = Exact::ratio(1, 2);
        }
        nodes
    }
}

/// The CDF of thresholds that are each sorted tuple of knots, in a random order, with its weight.
pub fn step_cdf(knots: Vec<Exact>, tasks: usize, weights: &BTreeMap<Vec<usize>, Q>) -> StepCdf {
    let mut masses = Vec::new();
    for (tuple, weight) in weights {
        let orders = Vec::from_iter(tuples(knots.len(), tasks.try_into().unwrap()).filter(|t| sorted(t) == *tuple));
        let mass = weight / q(orders.len().try_into().unwrap(), 1);
        masses.extend(orders.into_iter().map(|order| (order, mass.clone())));
    }
    let cdf = |tuple: &Vec<usize>| -> Exact {
        let below = masses.iter().filter(|(order, _)| order.iter().zip(tuple).all(|(a, b)| a <= b));
        below.map(|(_, mass)| mass).sum::<Q>().into()
    };
    let entries = sorted_tuples(knots.len(), tasks);
    let table = entries.chunk_by(|a, b| a[1..] == b[1..]).map(|row| row.iter().map(cdf).collect()).collect();
    StepCdf { knots, table }
}
