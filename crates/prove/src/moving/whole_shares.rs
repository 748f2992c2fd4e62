//! Rounding to whole shares, for a given number of tasks: each component must put a whole threshold for each task.
//!
//! Whole shares cannot move. So each shape is rounded in several ways, and then light shapes give way to the
//! best replies to the gradient: column generation, with a descent of weights and knots in place of the LP.
//! What is counted per cell here is for each cell on one side of 1.

use std::collections::HashSet;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use truthbound_check::Tasks;

use super::candidate::{Candidate, Shape, parts};
use super::{descent::Descent, soft_maximum::Resolution};
use crate::game::{PlacementSpace, Reply, THOROUGH_SEARCH, cheap_placements, placement_of};
use crate::{Error, Prover};

/// With more tasks, rounding costs less, so there are fewer whole shapes and passes, by the root.
const DEAREST_TASKS: usize = 100;
/// Whole shapes. For 20 tasks, more passes gain more than more shapes do, and keep the file small.
const SHAPES_PER_CELL: f64 = 12.0;
/// How often new shapes are brought in.
const PASSES_PER_CELL: f64 = 0.9;
/// The steps of the descent after each time. Many short ones do better than few long ones.
const STEPS_PER_PASS: usize = 110;
/// The first of them has this share of the round's sharpness, and the last has all.
const FIRST_SHARPNESS_SHARE: f64 = 0.3;
/// The share of the shapes that a pass may replace. A tenth does as well.
const FRESH_SHARE: f64 = 0.2;
/// Their weight together, times the sharpness. At 3000, they undo the descents before.
const FRESH_WEIGHT: f64 = 60.0;

/// A candidate for so many tasks that is nearly as good as the mirrored `relaxed`, whose shares are not whole.
pub(super) fn rounded_to_whole_shares(
    relaxed: &Candidate,
    tasks: usize,
    resolution: Resolution,
    descent: &mut Descent,
    random: &mut ChaCha8Rng,
    prover: Prover,
) -> Candidate {
    let effort = relaxed.below as f64 * (DEAREST_TASKS as f64 / tasks as f64).sqrt().min(1.0);
    let room = relaxed.shapes.len().max((SHAPES_PER_CELL * effort) as usize);
    let passes = (PASSES_PER_CELL * effort).ceil() as usize;
    let roundings =
        |shape: &Shape| roundings(shape, tasks, (shape.weight * room as f64).ceil() as usize, random.random());
    let mut candidate =
        Candidate { whole: true, shapes: relaxed.shapes.iter().flat_map(roundings).collect(), ..relaxed.clone() };

    descent.most_steps = Some(STEPS_PER_PASS);
    for pass in 0..=passes {
        if descent.stopped {
            break;
        }
        let resolution = resolution.softened(FIRST_SHARPNESS_SHARE.powf(1.0 - pass as f64 / passes as f64));
        if pass > 0 {
            let fresh = (room as f64 * FRESH_SHARE) as usize;
            let by_pair = descent.slopes(&candidate, resolution).by_pair;
            let Ok(replies) = replies(&candidate, tasks, &by_pair, pass as u64, prover) else { break };
            let weight = FRESH_WEIGHT / resolution.sharpness / fresh as f64;
            candidate.keep_heaviest(room - fresh.min(replies.len()));
            candidate.shapes.extend(replies.into_iter().take(fresh).map(|shares| Shape { weight, shares }));
        }
        descent.settle(&mut candidate, resolution);
    }
    candidate
}

/// So many shapes with whole shares, whose mean CDF is within 1 / (tasks * copies) of this one's.
///
/// Each rounds the running count down, after adding an offset of its own. `start` is between 0 and 1.
fn roundings(shape: &Shape, tasks: usize, copies: usize, start: f64) -> Vec<Shape> {
    let rounding = |copy: usize| {
        let (mut running, mut given) = ((start + copy as f64) / copies as f64, 0);
        let count = |(cell, share): (usize, &f64)| {
            running += share * tasks as f64;
            let due = if cell + 1 == shape.shares.len() { tasks } else { tasks.min(running as usize) };
            (due - std::mem::replace(&mut given, due)) as u64
        };
        let counts = Vec::from_iter(shape.shares.iter().enumerate().map(count));
        Shape { weight: shape.weight / copies as f64, shares: parts(&counts) }
    };
    (0..copies).map(rounding).collect()
}

/// New whole shares that local search finds against the gradient `by_pair`, the best first.
fn replies(
    candidate: &Candidate,
    tasks: usize,
    by_pair: &[f64],
    seed: u64,
    prover: Prover,
) -> Result<Vec<Vec<f64>>, Error> {
    let space = PlacementSpace { tasks: Tasks::Count(tasks), cells: candidate.cells(), mirrored: true };
    let placement = |shape: &Shape| {
        let counts = shape.shares.iter().map(|share| (share * tasks as f64).round() as usize);
        space.canonical(placement_of(&Vec::from_iter(counts)))
    };
    let present = Vec::from_iter(candidate.shapes.iter().map(placement));
    let (starts, known) = (Vec::from_iter(&present), HashSet::<_>::from_iter(&present));
    let costs = Vec::from_iter(by_pair.chunks(space.cells).map(<[f64]>::to_vec));
    let shares = |reply: Reply| {
        let mut counts = vec![0; space.cells];
        reply.placement.into_iter().for_each(|(cell, count)| counts[cell] = count as u64);
        parts(&counts)
    };
    let found = cheap_placements(&space, &costs, &starts, THOROUGH_SEARCH, seed, prover)?;
    Ok(found.into_iter().filter(|reply| !known.contains(&reply.placement)).map(shares).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roundings_are_whole_and_keep_the_mean() {
        let shape = Shape { weight: 0.5, shares: vec![0.125, 0.0, 0.3, 0.575] };
        let rounded = roundings(&shape, 10, 4, 0.3);
        for (cell, share) in shape.shares.iter().enumerate() {
            assert!(
                rounded.iter().map(|copy| copy.shares[cell] * 10.0).all(|count| (count - count.round()).abs() < 1e-12)
            );
            let mass: f64 = rounded.iter().map(|copy| copy.weight * copy.shares[cell]).sum();
            assert!((mass - 0.5 * share).abs() < 1e-12, "cell {cell} has {mass}");
        }
    }
}
