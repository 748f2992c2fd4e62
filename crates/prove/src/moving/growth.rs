//! The upper bound of an enclosure for many tasks: a design that gains cells and components in each round.
//!
//! Each round begins at a blunt focus, because a sharp one sees too little to leave a poor design.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Certificate, Component, Mixture, Proof, Side, Tasks};

use super::descent::{Descent, LEAST_RATIO};
use super::design::{Design, Shape};
use super::jumps::{Jumps, Room, lift};
use super::soft_maximum::{Focus, SoftMaximum};
use super::{dealing::dealt, exact, start::random_design};
use crate::{Error, Grid, Prover, rounding::float, settings::SETTINGS};

pub(crate) struct Growth {
    tasks: Tasks,
    /// It is mirrored, and its shares are never whole. For a given number of tasks, each round deals a copy.
    design: Design,
    /// The cells that this round has on each side of 1.
    per_side: usize,
    /// Whether the design comes from a mixture that has been certified.
    started: bool,
    random: ChaCha8Rng,
}

impl Growth {
    pub fn new(tasks: Tasks) -> Self {
        let (per_side, mut random) = (SETTINGS.first_cells_per_side, ChaCha8Rng::seed_from_u64(0));
        let mut design = random_design(per_side, 2 * SETTINGS.grown_shapes_per_cell * per_side, &mut random);
        design.dealt = if let Tasks::Count(count) = tasks { Some(count) } else { None };
        Self { tasks, design, per_side, started: false, random }
    }

    /// Goes on from a checked mixture, if its knots are mirrored, and as many and as near 1 as a round's may be.
    pub fn resume(tasks: Tasks, proof: &Mixture) -> Option<Self> {
        let grid = Grid::new(proof.knots.clone()).ok().filter(Grid::is_mirrored)?;
        let (knots, start) = (grid.points(), Self::new(tasks));
        let (cells, reaches) = (knots.len() - 1, Vec::from_iter(knots.iter().map(float).map(|z| z.max(z.recip()))));
        let fits = (start.per_side..=SETTINGS.most_cells_per_side).contains(&(cells / 2)) && cells % 2 == 0;
        if !fits || !SETTINGS.resumed_reach.contains(&reaches[0]) {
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
        let widths = reaches.windows(2).map(|ends| (ends[1] - ends[0]).abs()).collect();
        let design =
            Design { below: cells / 2, widths, shapes: merged.into_iter().map(shape).collect(), ..start.design };

        let mut resumed = Self { design, per_side: cells / 2, started: true, ..start };
        resumed.design.normalise();
        let sampling = resumed.focus().on(&resumed.design);
        resumed.design.binding = SoftMaximum::default().of(&resumed.design, &sampling).binding;
        resumed.refine();
        Some(resumed)
    }

    pub fn cells_per_side(&self) -> usize {
        self.per_side
    }

    pub fn refine(&mut self) {
        self.per_side = SETTINGS.most_cells_per_side.min((self.per_side as f64 * SETTINGS.cells_per_round) as usize);
    }

    /// Certifies what this round's descents reach, unless they are stopped before they can improve on the last.
    pub fn solve(&mut self, prover: Prover) -> Result<Option<Certificate>, Error> {
        let (tasks, per_side, focus) = (self.tasks, self.per_side, self.focus());
        let go_on = |design: &Design, ratio: f64| {
            prover.watch(tasks, Side::Upper, design.cells() + 1).go_on([LEAST_RATIO, ratio])
        };
        let mut descent = Descent::new(&go_on);
        self.grow(&mut descent);
        let design = match tasks {
            _ if descent.stopped && self.started => return Ok(None),
            Tasks::Count(count) => dealt(&self.design, count, focus, &mut descent, &mut self.random, prover),
            Tasks::Any => self.design.clone(),
        };
        self.started = true;

        let (sharper, samples) = SETTINGS.grown_last_focus;
        let last = Focus { sharpness: focus.sharpness * sharper, samples: samples * per_side };
        descent.most_steps = Some(SETTINGS.grown_steps_per_cell * per_side);
        let mixture = exact::finished(design, last, SETTINGS.grown_allowance / per_side.pow(2) as f64, &mut descent);
        prover.claim_supremum(tasks, exact::supremum(tasks, &mixture), Proof::Mixture(mixture)).map(Some)
    }

    /// The round's focus. What its softness costs falls as fast as what the cells' widths cost.
    fn focus(&self) -> Focus {
        let (sharpness, samples) = SETTINGS.grown_focus;
        Focus { sharpness: sharpness * self.per_side.pow(2) as f64, samples: samples * self.per_side }
    }

    /// Fills the round's room for cells and shapes, and descends.
    fn grow(&mut self, descent: &mut Descent) {
        if !self.started {
            let [_, blunt, sharp] = SETTINGS.short_first_foci.map(Focus::from);
            descent.knots_move = false;
            descent.settle(&mut self.design, blunt);
            descent.knots_move = true;
            descent.settle(&mut self.design, sharp);
        }
        let shapes = SETTINGS.grown_shapes_per_cell * self.per_side;
        self.design.keep_heaviest(shapes);
        let room = Room { components: 2 * shapes, cells: 2 * self.per_side };
        Jumps { room, random: self.random.clone() }.regrid(&mut self.design, SETTINGS.grown_regridded_share);

        descent.most_steps = Some(SETTINGS.grown_steps_per_cell * self.per_side);
        for share in SETTINGS.grown_sharpness_shares {
            if descent.stopped {
                break;
            }
            let focus = self.focus().blunted(share);
            self.split_heaviest(shapes);
            lift(&mut self.design, SETTINGS.grown_lift / focus.sharpness);
            descent.settle(&mut self.design, focus);
        }
    }

    /// Drops the shapes that have died, and halves the heaviest until there are so many.
    ///
    /// Two halves differ at random, in opposite ways, which keeps F as it was.
    fn split_heaviest(&mut self, count: usize) {
        let Self { design, random, .. } = self;
        let dead = SETTINGS.grown_dead_share / design.shapes.len() as f64;
        design.shapes.retain(|shape| shape.weight > dead);
        while design.shapes.len() < count {
            let heaviest = design.shapes.iter_mut().max_by(|a, b| a.weight.total_cmp(&b.weight));
            let heaviest = heaviest.expect("some shape has an even share of the weight");
            heaviest.weight /= 2.0;
            let mut twin = heaviest.clone();
            for (first, second) in heaviest.shares.iter_mut().zip(&mut twin.shares) {
                let change = *first * random.random_range(-1.0..1.0);
                (*first, *second) = (*first + change, *second - change);
            }
            design.shapes.push(twin);
        }
        design.normalise();
    }
}
