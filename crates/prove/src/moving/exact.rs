//! From a candidate to a mixture in exact numbers, with few knots and few digits.

use std::collections::{BTreeMap, BTreeSet};

use truthbound_check::{Component, Exact, Mixture, Tasks};

use super::candidate::{Candidate, Shape};
use super::{descent::Descent, soft_maximum::Resolution};
use crate::rounding::{apportion, decimal, float};
use crate::{Surface, surface::SAMPLES_OF_GIVEN};

/// The last resolutions. The soft maximum's optimum is then within about 3e-6 of the supremum's.
const SHORT_LAST_RESOLUTIONS: [Resolution; 2] = [Resolution::new(3e5, 256), Resolution::new(1e6, 384)];
/// In the end, a short mixture drops smaller weights and shares. They are left from the lift after a jump.
const SHORT_DUST: f64 = 3e-4;
/// The multiplications after which no more knots are taken away. Each costs a whole polish.
const SHORT_PRUNING_WORK: usize = 30_000_000_000;
/// The most decimal places that are tried. They cost under 1e-6.
pub(super) const MOST_PLACES: u32 = 7;
/// A large candidate drops the weights that have less of an even share. They are left from the lift.
const GROWN_WEIGHT_DUST: f64 = 0.003;
/// The same for its shares.
const GROWN_SHARE_DUST: f64 = 0.01;

/// Polishes the candidate, and then gives up at most `allowance` of its ratio for brevity: a third each for
/// fewer knots, for shorter knots, and for shorter probabilities.
pub(super) fn shortened(mut candidate: Candidate, allowance: f64, descent: &mut Descent) -> Mixture {
    let polish = |candidate: &mut Candidate, descent: &mut Descent| {
        for resolution in SHORT_LAST_RESOLUTIONS {
            descent.settle(candidate, resolution);
        }
        ratio(candidate, MOST_PLACES)
    };
    descent.settle(&mut candidate, SHORT_LAST_RESOLUTIONS[0]);
    sweep(&mut candidate, [SHORT_DUST; 2]);
    let best = polish(&mut candidate, descent);

    while let Some(knot) = candidate.straightest_knot() {
        let mut fewer = candidate.clone();
        fewer.join(knot);
        let spent = descent.stopped || descent.work > SHORT_PRUNING_WORK;
        if spent || polish(&mut fewer, descent) > best + allowance / 3.0 {
            break;
        }
        candidate = fewer;
    }

    descent.knots_move = false;
    let on_short_knots = |places: u32| {
        let mut rounded = candidate.clone();
        round_knots(&mut rounded, places);
        (!descent.stopped && polish(&mut rounded, descent) <= best + allowance * 2.0 / 3.0).then_some(rounded)
    };
    let candidate = (0..MOST_PLACES).find_map(on_short_knots).unwrap_or(candidate);
    if descent.stopped {
        return mixture(&candidate, MOST_PLACES);
    }
    mixture(
        &candidate,
        (0..MOST_PLACES).find(|&places| ratio(&candidate, places) <= best + allowance).unwrap_or(MOST_PLACES),
    )
}

/// Rounds the knots, polishes the rest, and gives up at most `allowance` for shorter probabilities.
pub(super) fn finished(
    mut candidate: Candidate,
    resolution: Resolution,
    knot_places: u32,
    allowance: f64,
    descent: &mut Descent,
) -> Mixture {
    let dust = [GROWN_WEIGHT_DUST / candidate.shapes.len() as f64, GROWN_SHARE_DUST / candidate.cells() as f64];
    sweep(&mut candidate, dust);
    if !descent.stopped {
        round_knots(&mut candidate, knot_places);
        descent.knots_move = false;
        descent.settle(&mut candidate, resolution);
    }
    if descent.stopped {
        return mixture(&candidate, MOST_PLACES);
    }
    let best = ratio(&candidate, MOST_PLACES);
    let short_enough = |&places: &u32| ratio(&candidate, places) <= best + allowance;
    mixture(&candidate, (0..MOST_PLACES).rev().take_while(short_enough).last().unwrap_or(MOST_PLACES))
}

fn round_knots(candidate: &mut Candidate, places: u32) {
    let reaches = Vec::from_iter(candidate.reaches().into_iter().map(|reach| float(&decimal(reach, places))));
    candidate.widths = reaches.windows(2).map(|ends| (ends[1] - ends[0]).abs()).collect();
}

/// Drops the weights and shares that are too small to matter. Descent leaves them at zero.
fn sweep(candidate: &mut Candidate, [least_weight, least_share]: [f64; 2]) {
    candidate.shapes.retain(|shape| shape.weight >= least_weight);
    if !candidate.whole {
        let shares = candidate.shapes.iter_mut().flat_map(|shape| &mut shape.shares);
        shares.filter(|share| **share < least_share).for_each(|share| *share = 0.0);
    }
    candidate.normalise();
}

fn ratio(candidate: &Candidate, places: u32) -> f64 {
    supremum(candidate.dealt.map_or(Tasks::Any, Tasks::Count), &mixture(candidate, places))
}

/// In floating point. A short mixture may have wide cells, as a user's may.
pub(super) fn supremum(tasks: Tasks, mixture: &Mixture) -> f64 {
    Surface::of_mixture(tasks, mixture).highest_peak(SAMPLES_OF_GIVEN).phi
}

/// A cell, by its ends.
type Interval = [Exact; 2];

/// The candidate with so many decimal places in its probabilities. Its shares must be whole if it deals thresholds.
///
/// Knots below 1 are the reciprocals of decimals. The heaviest component comes first, and then its mirror image.
pub(super) fn mixture(candidate: &Candidate, places: u32) -> Mixture {
    let knot = |(index, reach): (usize, f64)| {
        let reach = decimal(reach, MOST_PLACES);
        if index < candidate.below { reach.recip().into() } else { reach }
    };
    let knots: Vec<Exact> = candidate.reaches().into_iter().enumerate().map(knot).collect();
    let unit = 10u64.pow(places);
    let (total, share_unit) = candidate.dealt.map_or((unit, unit), |tasks| (tasks as u64, 1));

    let mut shapes: Vec<&Shape> = candidate.shapes.iter().collect();
    shapes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let copies = 1 + usize::from(candidate.mirrored);
    let weights = apportion(&Vec::from_iter(shapes.iter().map(|shape| shape.weight)), unit / copies as u64);
    // Rounding can make cells, and so components, equal. A certificate lists each once.
    let mut components = Vec::<(BTreeMap<Interval, u64>, u64)>::new();
    for (shape, weight) in shapes.into_iter().zip(weights).filter(|(_, weight)| *weight > 0) {
        let mut counts = candidate.counts(shape, total);
        for _ in 0..copies {
            let mut shares = BTreeMap::new();
            for (ends, count) in knots.windows(2).zip(&counts).filter(|(_, count)| **count > 0) {
                *shares.entry([ends[0].clone(), ends[1].clone()]).or_default() += count;
            }
            match components.iter_mut().find(|(listed, _)| *listed == shares) {
                Some((_, listed)) => *listed += weight,
                None => components.push((shares, weight)),
            }
            counts.reverse();
        }
    }

    let knots = knots_of(components.iter().flat_map(|(shares, _)| shares.keys()));
    let share = |([from, to], count): (Interval, u64)| {
        (knots.partition_point(|knot| *knot < to) - usize::from(from < to), Exact::ratio(count, share_unit))
    };
    let component = |(shares, weight): (BTreeMap<Interval, u64>, u64)| Component {
        weight: Exact::ratio(weight, unit),
        shares: shares.into_iter().map(share).collect(),
    };
    Mixture { components: components.into_iter().map(component).collect(), knots }
}

/// The knots that these cells need: their ends, twice for a point, and 1.
fn knots_of<'a>(cells: impl Iterator<Item = &'a Interval>) -> Vec<Exact> {
    let (cells, one) = (BTreeSet::from_iter(cells), Exact::ratio(1, 1));
    let ends = BTreeSet::from_iter(cells.iter().copied().flatten().chain([&one]));
    let points = cells.iter().filter(|[from, to]| from == to).map(|[point, _]| point);
    let mut knots = Vec::from_iter(ends.into_iter().chain(points).cloned());
    knots.sort();
    knots
}
