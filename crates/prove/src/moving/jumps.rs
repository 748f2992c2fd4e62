//! The perturbations of an iterated local search. They change what descent cannot: the number of knots, whole shares,
//! and which components there are.

use rand::Rng;
use rand::distr::weighted::WeightedIndex;
use rand_chacha::ChaCha8Rng;

use super::candidate::{Candidate, Shape, parts, symmetrise};

/// The chance that a jump brings in a new component. It is the only way for a dead one to come back.
const NEW_SHAPE_CHANCE: f64 = 0.3;
/// The chance that it changes the knots, if shares are whole. The other jumps then move thresholds.
const NEW_KNOT_CHANCE: f64 = 0.2;
/// The chance that such a change only takes a knot away. Thresholds that share a cell often do better.
const FEWER_KNOTS_CHANCE: f64 = 0.3;
/// The chance that a new component of whole shares is its own mirror image, as the best for two tasks are.
const OWN_MIRROR_CHANCE: f64 = 0.25;
/// A new component is put together from at most so many parts. Descent does the rest.
const REPLY_PARTS: usize = 24;
/// After a jump, no width, weight or share is less. Descent can raise one from here within a few steps.
pub(super) const LEAST_PART: f64 = 1e-4;

/// How large a candidate may be.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub components: usize,
    pub cells: usize,
}

pub(super) struct Jumps {
    pub room: Room,
    pub random: ChaCha8Rng,
}

impl Jumps {
    /// A candidate near this one that fits the room. `by_pair` is the gradient at this one.
    pub fn near(&mut self, candidate: &Candidate, by_pair: &[f64]) -> Candidate {
        let mut candidate = candidate.clone();
        let roll = self.random.random::<f64>();
        if roll < NEW_SHAPE_CHANCE {
            self.bring_in_shape(&mut candidate, by_pair);
        } else if !candidate.whole || roll < NEW_SHAPE_CHANCE + NEW_KNOT_CHANCE {
            self.change_knots(&mut candidate);
        } else {
            self.shift_thresholds(&mut candidate);
        }
        self.make_fit(&mut candidate);
        lift(&mut candidate, LEAST_PART);
        candidate
    }

    /// An index, with a chance in proportion to its weight.
    fn pick(&mut self, weights: impl Iterator<Item = f64>) -> usize {
        let weights = WeightedIndex::new(weights.map(|weight| weight + 1e-12));
        self.random.sample(weights.expect("the weights are positive"))
    }

    /// Halves a cell in which phi bulges, or takes a knot away.
    fn change_knots(&mut self, candidate: &mut Candidate) {
        if candidate.whole && self.random.random_bool(FEWER_KNOTS_CHANCE) {
            return self.join_straight_knot(candidate);
        }
        if candidate.cells() + 2 > self.room.cells {
            self.join_straight_knot(candidate);
        }
        let cell = self.pick(candidate.losses().into_iter());
        self.split(candidate, cell);
    }

    /// Takes away this share of the knots, the straightest, and fills the room with knots where phi bulges most.
    pub fn regrid(&mut self, candidate: &mut Candidate, share: f64) {
        for _ in 0..(candidate.cells() as f64 * share / 2.0) as usize {
            candidate.straightest_knot().into_iter().for_each(|knot| candidate.join(knot));
        }
        while candidate.cells() < self.room.cells {
            let losses = candidate.losses().into_iter().enumerate();
            losses.max_by(|a, b| a.1.total_cmp(&b.1)).into_iter().for_each(|(cell, _)| self.split(candidate, cell));
        }
    }

    fn split(&mut self, candidate: &mut Candidate, cell: usize) {
        let dealt = candidate.whole_tasks();
        candidate.split(cell, |share| {
            let Some(tasks) = dealt else { return [share / 2.0; 2] };
            let count = (share * tasks as f64).round() as usize;
            let lower = (count + usize::from(self.random.random::<bool>())) / 2;
            [lower, count - lower].map(|count| count as f64 / tasks as f64)
        });
    }

    /// Takes away a knot, and likely one at which the components' CDFs hardly bend.
    fn join_straight_knot(&mut self, candidate: &mut Candidate) {
        let knots = candidate.inner_knots();
        if !knots.is_empty() {
            let knot = knots[self.pick(knots.iter().map(|&knot| (candidate.bend(knot) + 1e-9).recip()))];
            candidate.join(knot);
        }
    }

    /// Moves a threshold to a cell nearby. Often another makes the opposite move, which keeps F much as it was.
    fn shift_thresholds(&mut self, candidate: &mut Candidate) {
        let shape = self.random.random_range(0..candidate.shapes.len());
        let from = self.pick(candidate.shapes[shape].shares.iter().map(|share| share.sqrt()));
        let to = self.pick((0..candidate.cells()).map(|cell| match cell.abs_diff(from) {
            0 => 0.0,
            distance => (distance as f64).powi(-2),
        }));
        shift(candidate, shape, [from, to]);
        if self.random.random::<bool>() {
            let others = candidate.shapes.iter().enumerate();
            let other = self.pick(others.map(|(other, Shape { shares, .. })| f64::from(other != shape) * shares[to]));
            shift(candidate, other, [to, from]);
        }
    }

    /// Adds a shape that the gradient asks for.
    fn bring_in_shape(&mut self, candidate: &mut Candidate, by_pair: &[f64]) {
        let total = candidate.dealt.unwrap_or(usize::MAX).min(REPLY_PARTS);
        let mut counts = vec![0; candidate.cells()];
        let model = self.random.random_range(0..candidate.shapes.len());
        for _ in 0..total {
            counts[self.pick(candidate.shapes[model].shares.iter().map(|share| share + 0.01))] += 1;
        }
        for _ in 0..self.random.random_range(1..=total) {
            improve_reply(&mut counts, candidate, by_pair);
        }
        let mut shape = Shape { weight: 0.5 / candidate.shapes.len() as f64, shares: parts(&counts) };
        let one_place_left = self.room.components == 1 || candidate.components() + 1 == self.room.components;
        if candidate.mirrored && (one_place_left || (candidate.whole && self.random.random_bool(OWN_MIRROR_CHANCE))) {
            symmetrise(&mut shape.shares);
        }
        if let Some(tasks) = candidate.whole_tasks() {
            shape.shares = parts(&candidate.counts(&shape, tasks as u64));
        }
        candidate.shapes.push(shape);
    }

    /// Drops light shapes other than the newest, while there are too many components.
    fn make_fit(&mut self, candidate: &mut Candidate) {
        while candidate.components() > self.room.components && candidate.shapes.len() > 1 {
            let older = &candidate.shapes[..candidate.shapes.len() - 1];
            candidate.shapes.remove(self.pick(older.iter().map(|shape| (shape.weight + 1e-6).powi(-2))));
        }
    }
}

/// Moves one of a shape's thresholds, if it has one there. A shape that is its own mirror image stays so.
fn shift(candidate: &mut Candidate, shape: usize, [from, to]: [usize; 2]) {
    let (last, one) = (candidate.cells() - 1, candidate.dealt.map_or(0.0, |tasks| (tasks as f64).recip()));
    let twice = candidate.mirrored && candidate.shapes[shape].is_own_mirror();
    let shares = &mut candidate.shapes[shape].shares;
    if shares[from] > 0.0 {
        for [from, to] in [[from, to], [last - from, last - to]].into_iter().take(1 + usize::from(twice)) {
            shares[from] -= one;
            shares[to] += one;
        }
    }
    candidate.recount();
}

/// Makes the move of one part that lowers the soft maximum most, to first order in the shape's weight.
fn improve_reply(counts: &mut [u64], candidate: &Candidate, by_pair: &[f64]) {
    let (cells, shares, [both, same]) = (candidate.cells(), parts(counts), candidate.pair_factors());
    let (one, pair) = ((counts.iter().sum::<u64>() as f64).recip(), |c: usize, d: usize| by_pair[c * cells + d]);
    let pull = |c: usize| (0..cells).map(|d| 2.0 * both * shares[d] * pair(c, d)).sum::<f64>() - same * pair(c, c);
    let pulls = Vec::from_iter((0..cells).map(pull));
    let change = |&[from, to]: &[usize; 2]| {
        pulls[to] - pulls[from] + one * both * (pair(to, to) + pair(from, from) - 2.0 * pair(from, to))
    };
    let moves = (0..cells).filter(|&from| counts[from] > 0).flat_map(|from| (0..cells).map(move |to| [from, to]));
    if let Some([from, to]) = moves.min_by(|a, b| change(a).total_cmp(&change(b))) {
        counts[from] -= 1;
        counts[to] += 1;
    }
}

/// Lifts whatever has fallen to zero, where its square root has no slope and would stay.
pub(super) fn lift(candidate: &mut Candidate, least: f64) {
    candidate.widths.iter_mut().for_each(|width| *width = width.max(least));
    for Shape { weight, shares } in &mut candidate.shapes {
        *weight = weight.max(least);
        shares.iter_mut().filter(|_| !candidate.whole).for_each(|share| *share = share.max(least));
    }
    candidate.normalise();
}
