//! Coarse-to-fine continuation, for the upper bound with many tasks: a candidate gains cells and components in each
//! round, and descends again.
//!
//! What is counted per cell here is for each cell on one side of 1.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Checked, Component, Mixture, Proof, Side, Tasks};

use super::candidate::{Candidate, Shape, symmetrise};
use super::descent::{Descent, LEAST_RATIO};
use super::jumps::{Jumps, Room, lift};
use super::schedule::{Schedule, Stage};
use super::soft_maximum::{Resolution, SoftMaximum};
use super::start::{FIRST_RESOLUTIONS, random_candidate};
use super::{exact, whole_shares::rounded_to_whole_shares};
use crate::{Error, Grid, Prover, rounding::float};

/// The cells on each side of 1 in the first round. They come within 1e-3, in a moment.
const FIRST_CELLS_PER_SIDE: usize = 12;
/// Each round has this many times more, which halves their error. Skipping rounds ends in worse candidates.
const CELLS_PER_ROUND: f64 = 1.4;
/// A round with more would take hours.
const MOST_CELLS_PER_SIDE: usize = 320;
/// A stored mixture whose last knot is outside this is a worse start than a random one.
const RESUMED_REACH: std::ops::Range<f64> = 1.6..10.0;
/// Shapes, each a component and its mirror image. With 1.5 or 2.5, the ratio differs by under 1e-5.
const SHAPES_PER_CELL: usize = 2;
/// More would gain little for their time.
const MOST_SHAPES: usize = 230;
/// Each round takes away this share of the knots, and puts them where they are needed.
const REGRIDDED_SHARE: f64 = 0.3;
/// A shape with less of an even share of the weight gives its place to half of the heaviest.
const DEAD_SHARE: f64 = 0.03;
/// What fewer digits may add to the ratio, times the cells squared: a fiftieth of the cells' own error.
const ALLOWANCE: f64 = 0.003;

pub(crate) struct Growth {
    tasks: Tasks,
    /// It is mirrored, and its shares are never whole. For a given number of tasks, each round deals a copy.
    candidate: Candidate,
    /// The cells that this round has on each side of 1.
    per_side: usize,
    /// Whether the candidate comes from a mixture that has been certified.
    started: bool,
    random: ChaCha8Rng,
}

impl Growth {
    pub fn new(tasks: Tasks) -> Self {
        let (per_side, mut random) = (FIRST_CELLS_PER_SIDE, ChaCha8Rng::seed_from_u64(0));
        let mut candidate = random_candidate(per_side, 2 * SHAPES_PER_CELL * per_side, &mut random);
        candidate.dealt = if let Tasks::Count(count) = tasks { Some(count) } else { None };
        Self { tasks, candidate, per_side, started: false, random }
    }

    /// Goes on from a checked mixture, if its knots are mirrored, and as many and as near 1 as a round's may be.
    pub fn resume(tasks: Tasks, proof: &Mixture) -> Option<Self> {
        let grid = Grid::new(proof.knots.clone()).ok().filter(Grid::is_mirrored)?;
        let (knots, start) = (grid.points(), Self::new(tasks));
        let (cells, reaches) = (knots.len() - 1, Vec::from_iter(knots.iter().map(float).map(|z| z.max(z.recip()))));
        let fits = (start.per_side..=MOST_CELLS_PER_SIDE).contains(&(cells / 2)) && cells % 2 == 0;
        if !fits || !RESUMED_REACH.contains(&reaches[0]) {
            return None;
        }
        // A component and its mirror image are one shape. A threshold at a point goes to the cell above it.
        let mut merged = BTreeMap::new();
        for Component { weight, shares } in &proof.components {
            let mut dense = vec![0.0; cells];
            for (cell, share) in shares {
                dense[knots.partition_point(|knot| *knot < proof.knots[*cell]).min(cells - 1)] += float(share);
            }
            let bits = Vec::from_iter(dense.into_iter().map(f64::to_bits));
            *merged.entry(Vec::from_iter(bits.iter().rev().copied()).min(bits)).or_default() += float(weight);
        }
        let shape =
            |(bits, weight): (Vec<u64>, f64)| Shape { weight, shares: bits.into_iter().map(f64::from_bits).collect() };
        let mut widths = Vec::from_iter(reaches.windows(2).map(|ends| (ends[1] - ends[0]).abs()));
        // Exactly so, or a knot and its image could be rounded apart.
        symmetrise(&mut widths);
        let candidate =
            Candidate { below: cells / 2, widths, shapes: merged.into_iter().map(shape).collect(), ..start.candidate };

        let mut resumed = Self { candidate, per_side: cells / 2, started: true, ..start };
        resumed.candidate.normalise();
        let sampling = resumed.resolution().on(&resumed.candidate);
        resumed.candidate.binding = SoftMaximum::default().of(&resumed.candidate, &sampling).binding;
        resumed.refine();
        Some(resumed)
    }

    pub fn cells_per_side(&self) -> usize {
        self.per_side
    }

    pub fn refine(&mut self) {
        self.per_side = MOST_CELLS_PER_SIDE.min((self.per_side as f64 * CELLS_PER_ROUND) as usize);
    }

    /// Certifies what this round's descents reach, unless they are stopped before they can improve on the last.
    pub fn solve(&mut self, prover: Prover) -> Result<Option<Checked>, Error> {
        let (tasks, per_side, resolution) = (self.tasks, self.per_side, self.resolution());
        let go_on = |candidate: &Candidate, ratio: f64| {
            prover.watch(tasks, Side::Upper, candidate.cells() + 1).go_on([LEAST_RATIO, ratio])
        };
        let mut descent = Descent::new(&go_on);
        self.grow(&mut descent);
        let candidate = match tasks {
            _ if descent.stopped && self.started => return Ok(None),
            Tasks::Count(count) => {
                rounded_to_whole_shares(&self.candidate, count, resolution, &mut descent, &mut self.random, prover)
            }
            Tasks::Any => self.candidate.clone(),
        };
        self.started = true;

        let (schedule, allowance) = (self.schedule(), ALLOWANCE / per_side.pow(2) as f64);
        descent.most_steps = Some(schedule.last_steps_per_cell * per_side);
        let mixture = exact::finished(
            candidate,
            schedule.last_resolution(per_side),
            schedule.knot_places,
            allowance,
            &mut descent,
        );
        prover.claim_supremum(tasks, exact::supremum(tasks, &mixture), Proof::Mixture(mixture)).map(Some)
    }

    fn schedule(&self) -> &'static Schedule {
        Schedule::of_round(self.per_side)
    }

    fn resolution(&self) -> Resolution {
        self.schedule().resolution(self.per_side)
    }

    /// Fills the round's room for cells and shapes, and descends.
    fn grow(&mut self, descent: &mut Descent) {
        if !self.started {
            let [_, coarse, fine] = FIRST_RESOLUTIONS;
            descent.knots_move = false;
            descent.settle(&mut self.candidate, coarse);
            descent.knots_move = true;
            descent.settle(&mut self.candidate, fine);
        }
        let shapes = MOST_SHAPES.min(SHAPES_PER_CELL * self.per_side);
        self.candidate.keep_heaviest(shapes);
        let room = Room { components: 2 * shapes, cells: 2 * self.per_side };
        Jumps { room, random: self.random.clone() }.regrid(&mut self.candidate, REGRIDDED_SHARE);

        let schedule = self.schedule();
        (descent.smooths, descent.most_steps) = (schedule.smooths, Some(schedule.steps_per_cell * self.per_side));
        for &Stage { sharpness_share, lift: least, knots_move } in schedule.stages {
            if descent.stopped {
                break;
            }
            let resolution = self.resolution().softened(sharpness_share);
            if let Some(least) = least {
                self.split_heaviest(shapes);
                lift(&mut self.candidate, least / resolution.sharpness);
            }
            descent.knots_move = knots_move;
            descent.settle(&mut self.candidate, resolution);
        }
    }

    /// Drops the shapes that have died, and halves the heaviest until there are so many.
    ///
    /// Two halves differ at random, in opposite ways, which keeps F as it was.
    fn split_heaviest(&mut self, count: usize) {
        let Self { candidate, random, .. } = self;
        let dead = DEAD_SHARE / candidate.shapes.len() as f64;
        candidate.shapes.retain(|shape| shape.weight > dead);
        while candidate.shapes.len() < count {
            let heaviest = candidate.shapes.iter_mut().max_by(|a, b| a.weight.total_cmp(&b.weight));
            let heaviest = heaviest.expect("some shape has an even share of the weight");
            heaviest.weight /= 2.0;
            let mut twin = heaviest.clone();
            for (first, second) in heaviest.shares.iter_mut().zip(&mut twin.shares) {
                let change = *first * random.random_range(-1.0..1.0);
                (*first, *second) = (*first + change, *second - change);
            }
            candidate.shapes.push(twin);
        }
        candidate.normalise();
    }
}
