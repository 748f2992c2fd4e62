//! Sequential linear programming with a trust region, for the best F from which all tasks draw independently.
//!
//! phi is bilinear in F(x) and F(y). Each step linearises it at the worst instances so far, and solves an LP for the
//! change of F at the knots. The problem is not convex, but the lower bound shows how little that loses.

use std::collections::BTreeMap;

use truthbound_check::{Checked, Component, Exact, Mixture, Proof, Side, Tasks};

use crate::game::{Adversary, Instance, peaks_above, summits_and_ridges};
use crate::grid::{Added, and_reciprocals};
use crate::lp::Lp;
use crate::rounding::{apportion, float};
use crate::surface::{Marginals, SAMPLES_OF_GIVEN, Surface, between, phi, phi_coefficients};
use crate::upper::{Binding, halved};
use crate::{Error, Grid, Outcome, Prover, Status, weighted::weighted};

/// The first F rises evenly from 1 to here. The published mechanisms reach 1 near there too.
const FIRST_REACH: f64 = 1.7;
/// How far F may move at a knot in the first step on any knots, times the square root of the tolerance.
const FIRST_RADIUS: f64 = 10.0;
/// Over three times what a solve usually takes.
const MOST_STEPS: usize = 200;
/// The shares have this many places more than the tolerance, so that rounding costs a small part of it.
const SPARE_PLACES: u32 = 2;

/// A search among continuous CDFs with F(x) = 1 - F(1/x), which are linear between the knots above 1.
pub(super) struct CdfSearch {
    /// From 1 up.
    knots: Grid,
    /// F at each of them: 1/2 at the first, and 1 at the last.
    cdf: Vec<f64>,
    /// The last LP's instances, with their dual weights.
    adversary: Adversary,
}

impl CdfSearch {
    /// On these knots, their reciprocals and 1.
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        let knots = grid.grown(Added::One, grid.upper_half())?;
        grid.grown(Added::OneAndReciprocals, and_reciprocals(knots.points()))?;
        let reach = FIRST_REACH.min(float(&knots.points()[knots.points().len() - 1]));
        let cdf =
            knots.floats().iter().map(|knot| between([0.5, 1.0], (knot - 1.0) / (reach - 1.0)).min(1.0)).collect();
        Ok(Self { knots, cdf, adversary: Vec::new() })
    }

    /// Halves the cells in which the worst instances lie.
    pub fn refine(&mut self) -> Result<(), Error> {
        let surface = self.surface(&self.cdf);
        self.knots = self.knots.grown(Added::Midpoints, halved(self.knots.points(), &Binding::of(&self.adversary)))?;
        self.cdf = self.knots.floats().iter().map(|&knot| surface.cdf(knot)).collect();
        Ok(())
    }

    /// Certifies an F that no small change improves by more than `tolerance`.
    pub fn solve(&mut self, tolerance: f64, prover: Prover) -> Result<Outcome<Checked>, Error> {
        let status = self.descend(tolerance, prover).or_else(Error::into_status)?;
        let mixture = self.rounded(tolerance);
        let supremum = Surface::of_mixture(Tasks::Any, &mixture).highest_peak(SAMPLES_OF_GIVEN).phi;
        Ok(Outcome { best: prover.claim_supremum(Tasks::Any, supremum, Proof::Mixture(mixture))?, status })
    }

    /// Steps until none promises to gain more than `tolerance`.
    pub fn descend(&mut self, tolerance: f64, prover: Prover) -> Result<Status, Error> {
        if self.cdf.len() <= 2 {
            return Ok(Status::Solved);
        }
        let watch = prover.watch(Tasks::Any, Side::Upper, 2 * self.cdf.len() - 1);
        let (mut radius, mut instances) = (FIRST_RADIUS * tolerance.sqrt(), Vec::new());
        let mut ratio = self.add_worst(&self.cdf, 1.0, &mut instances, prover)?;
        for _ in 0..MOST_STEPS {
            let (next, predicted) = self.step(&instances, [ratio, radius, tolerance], prover)?;
            watch.report([predicted, ratio]);
            if predicted > ratio - tolerance {
                return Ok(Status::Solved);
            }
            let on_known =
                instances.iter().map(|instance| self.linearised(&next, instance).0).fold(predicted, f64::max);
            let reached = self.add_worst(&next, predicted, &mut instances, prover)?;
            // Only the linearisation's own error is a reason to trust it less. A new worst instance is none.
            match (ratio - on_known) / (ratio - predicted) {
                ..0.5 => radius /= 2.0,
                0.9.. if ratio - reached > 0.9 * (ratio - predicted) => radius *= 2.0,
                _ => (),
            }
            if reached < ratio {
                (self.cdf, ratio) = (next, reached);
            }
        }
        Ok(Status::Stalled("the linear programs no longer lower the bound".into()))
    }

    /// Adds the instances on which this F does worse than `floor`, and returns its ratio, or else the floor.
    fn add_worst(&self, cdf: &[f64], floor: f64, instances: &mut Vec<Instance>, prover: Prover) -> Result<f64, Error> {
        let found = peaks_above(&self.surface(cdf), floor, true, prover)?;
        instances.extend(summits_and_ridges(&found, 4 * cdf.len()));
        Ok(found.iter().map(|found| found.phi).fold(floor, f64::max))
    }

    /// The best F within the radius by the linearised phi, and its ratio by that.
    ///
    /// The LP's unit is the radius, so that its tolerances shrink with the steps. Most of F is not pinned down by the
    /// worst instances, and a small price on each change keeps that part still.
    fn step(
        &mut self,
        instances: &[Instance],
        [ratio, radius, tolerance]: [f64; 3],
        prover: Prover,
    ) -> Result<(Vec<f64>, f64), Error> {
        let (mut lp, count) = (Lp::new()?, self.cdf.len());
        let (value, price) = (lp.add_column(1.0, .., Vec::new()), tolerance / radius / (4 * count) as f64);
        let most = |knot: usize| f64::from(0 < knot && knot + 1 < count);
        let changes =
            Vec::from_iter((0..count).map(|knot| [(); 2].map(|()| lp.add_column(price, 0.0..=most(knot), Vec::new()))));
        let terms = |(knot, slope): (usize, f64)| [(changes[knot][0], slope), (changes[knot][1], -slope)];

        let mut listed = Vec::new();
        for instance in instances {
            let (phi, slopes) = self.linearised(&self.cdf, instance);
            // An instance that no step can bring near the top is left out.
            if ratio - phi <= 2.0 * radius * (slopes.iter().map(|(_, slope)| slope.abs()).sum::<f64>() + 1.0) {
                lp.add_row(
                    ..=(ratio - phi) / radius,
                    slopes.into_iter().flat_map(terms).chain([(value, -1.0)]).collect(),
                );
                listed.push(*instance);
            }
        }
        for knot in 1..count {
            let rise = (self.cdf[knot] - self.cdf[knot - 1]).max(0.0) / radius;
            lp.add_row(-rise.., [(knot, 1.0), (knot - 1, -1.0)].into_iter().flat_map(terms).collect());
        }
        let solution = lp.solve(prover)?;
        self.adversary =
            solution.dual_rows().iter().zip(listed).map(|(dual, instance)| weighted(-dual, instance)).collect();
        let changed = |(cdf, change): (&f64, &[f64])| cdf + radius * (change[0] - change[1]);
        let next = self.cdf.iter().zip(solution.columns()[1..].chunks(2)).map(changed).collect();
        Ok((next, ratio + radius * solution.columns()[0]))
    }

    /// phi on an instance, and its slope by F at each knot above 1 on which it depends.
    fn linearised(&self, cdf: &[f64], instance: &Instance) -> (f64, Vec<(usize, f64)>) {
        let one = cdf.len() - 1;
        let around = instance.levels.map(|level| {
            let below = (level as usize).min(2 * one - 1);
            [(below, 1.0 - (level - below as f64)), (below + 1, level - below as f64)]
        });
        let [p, q] = around.map(|levels| levels.iter().map(|&(level, part)| part * at_level(cdf, level)).sum::<f64>());
        let [_, of_x, of_y, of_both] = phi_coefficients(instance.times);
        let mut slopes = BTreeMap::new();
        for (levels, slope) in around.into_iter().zip([of_x + of_both * q, of_y + of_both * p]) {
            for (level, part) in levels {
                *slopes.entry(level.abs_diff(one)).or_default() +=
                    if level < one { -slope * part } else { slope * part };
            }
        }
        (phi(instance.times, [p, q], p * q), slopes.into_iter().collect())
    }

    /// The reciprocals of the knots, and then the knots. A lone 1 is a cell that is a point.
    fn all_knots(&self) -> Vec<Exact> {
        let above = self.knots.points();
        let below = above.iter().skip(usize::from(above.len() > 1)).rev().map(|knot| knot.recip().into());
        below.chain(above.iter().cloned()).collect()
    }

    fn surface(&self, cdf: &[f64]) -> Surface {
        Surface::on_knots(
            &self.all_knots(),
            Marginals::from_fn(2 * cdf.len() - 2, |i, j| at_level(cdf, i) * at_level(cdf, j)),
        )
    }

    /// The mechanism in exact numbers, without the knots beyond its last threshold.
    fn rounded(&self, tolerance: f64) -> Mixture {
        let unit = 10u64.pow((-tolerance.log10()).ceil() as u32 + SPARE_PLACES);
        let mut rises = apportion(&Vec::from_iter(self.cdf.windows(2).map(|cell| cell[1] - cell[0])), unit / 2);
        let unused = rises.iter().rev().take_while(|&&rise| rise == 0).count();
        rises.truncate(rises.len() - unused);
        let shares = if rises.is_empty() { vec![unit] } else { rises.iter().rev().chain(&rises).copied().collect() };
        let shares = shares.into_iter().enumerate().filter(|(_, share)| *share > 0);
        let shares = shares.map(|(cell, share)| (cell, Exact::ratio(share, unit))).collect();
        let knots = self.all_knots();
        Mixture {
            knots: knots[unused..knots.len() - unused].to_vec(),
            components: vec![Component { weight: Exact::ratio(1, 1), shares }],
        }
    }
}

/// F at one of all the knots, from its values at those from 1 up.
fn at_level(cdf: &[f64], level: usize) -> f64 {
    let one = cdf.len() - 1;
    if level < one { 1.0 - cdf[one - level] } else { cdf[level - one] }
}
