//! Constraint propagation on intervals, which finds the cuts of SPEC.md, section 13, in floating point.
//!
//! Each grid point has a range for F. A sweep makes the deepest valid cut at each end of each range. Sweeps go on
//! until a range is empty, which proves the bound, or until no end moves.

use crate::{Prover, surface::phi};

/// A cut is made for a bound this much above the one that is sought, so that rounding errors cannot make it invalid.
const MARGIN: f64 = 1e-14;
/// New ends are multiples of one over this, rounded towards the old end.
const END_UNITS: f64 = 10u64.pow(END_PLACES) as f64;
pub(super) const END_PLACES: u32 = 12;
/// Just below the best bound, the ranges shrink ever more slowly. A proof of more sweeps is too long to be worth its gain.
const MOST_SWEEPS: usize = 60;

/// A cut, in floating point. An end is 0 for the lower one, and 1 for the upper one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The grid point whose range is cut, and the instance's other point.
    pub point: usize,
    pub other: usize,
    /// Whether `point` is the instance's x, and not its y.
    pub is_x: bool,
    pub end: usize,
    pub value: f64,
}

type Range = [f64; 2];
const WHOLE: Range = [0.0, 1.0];

impl Step {
    /// phi, when machine 2 gets the task at `point` with the probability `own`, and the other task with `others`.
    fn cost(&self, grid: &[f64], own: f64, others: f64) -> f64 {
        let ([x, y], [p, q]) = if self.is_x {
            ([self.point, self.other], [own, others])
        } else {
            ([self.other, self.point], [others, own])
        };
        phi([grid[x].recip(), grid[y]], [p, q], p * q)
    }

    /// How far the end can move, from 0 to 1 as a part of the range. phi is linear along the way.
    fn reach(&self, grid: &[f64], bound: f64, [own, others]: [Range; 2]) -> f64 {
        let reach = |others: f64| {
            let [near, far] = [self.end, 1 - self.end].map(|end| self.cost(grid, own[end], others) - bound - MARGIN);
            match (near < 0.0, far < 0.0) {
                (true, _) => 0.0,
                (false, false) => 1.0,
                (false, true) => near / (near - far),
            }
        };
        reach(others[0]).min(reach(others[1]))
    }

    fn is_valid(&self, grid: &[f64], bound: f64, old_end: f64, others: Range) -> bool {
        [old_end, self.value].iter().all(|&own| others.iter().all(|&others| self.cost(grid, own, others) >= bound))
    }
}

/// Cuts that prove the bound on this grid, if propagation finds them before it must stop. The last one empties its range.
pub(super) fn cuts_for(grid: &[f64], bound: f64, prover: Prover) -> Option<Vec<Step>> {
    let (mut ranges, mut steps) = (vec![WHOLE; grid.len()], Vec::new());
    for _ in 0..MOST_SWEEPS {
        prover.poll().ok()?;
        let before = steps.len();
        for (point, end) in (0..grid.len()).flat_map(|point| [(point, 0), (point, 1)]) {
            let own = ranges[point];
            let candidates = (0..grid.len())
                .flat_map(|other| [true, false].map(|is_x| Step { point, other, is_x, end, value: 0.0 }));
            let reaches = candidates.map(|step| (step.reach(grid, bound, [own, ranges[step.other]]), step));
            let (reach, step) = reaches.max_by(|a, b| a.0.total_cmp(&b.0))?;
            if reach == 1.0 {
                steps.push(Step { value: own[1 - end], ..step });
                return Some(steps);
            }
            let units = (own[end] + reach * (own[1 - end] - own[end])) * END_UNITS;
            let value = if end == 0 { units.floor() } else { units.ceil() } / END_UNITS;
            if (value - own[end]) * (own[1 - end] - own[end]) > 0.0 {
                ranges[point][end] = value;
                steps.push(Step { value, ..step });
            }
        }
        if steps.len() == before {
            break;
        }
    }
    None
}

/// The best bound that has cuts, to within `tolerance`, and those cuts. `None` if even `least` has none.
pub(super) fn best_cuts(grid: &[f64], least: f64, tolerance: f64, prover: Prover) -> Option<(f64, Vec<Step>)> {
    let mut best = (least, cuts_for(grid, least, prover)?);
    let mut gains =
        |step: f64| cuts_for(grid, best.0 + step, prover).map(|cuts| best = (best.0 + step, cuts)).is_some();
    // The best is mostly close to the least, so steps grow from there before they are bisected.
    let mut step = 4.0 * tolerance;
    while gains(step) {
        step *= 4.0;
    }
    while step > tolerance {
        step /= 2.0;
        gains(step);
    }
    Some(best)
}

/// Drops each cut without which the later ones are still valid.
pub(super) fn without_needless(grid: &[f64], bound: f64, mut steps: Vec<Step>) -> Vec<Step> {
    // Backwards, a cut is dropped if the next cuts that use its end can do with the end as it was before.
    let mut earlier = Vec::with_capacity(steps.len());
    let mut ranges = vec![WHOLE; grid.len()];
    for step in &steps {
        earlier.push([ranges[step.point], ranges[step.other]]);
        ranges[step.point][step.end] = step.value;
    }
    let last = steps.len() - 1;
    let mut kept = vec![(steps[last], earlier[last])];
    for (step, [own, others]) in steps.drain(..last).zip(earlier).rev() {
        let relaxed = |&(later, mut ranges): &(Step, [Range; 2])| {
            for (range, point) in ranges.iter_mut().zip([later.point, later.other]) {
                if point == step.point && range[step.end] == step.value {
                    range[step.end] = own[step.end];
                }
            }
            (later, ranges)
        };
        let without = Vec::from_iter(kept.iter().map(relaxed));
        let (closing, [closed, _]) = without[0];
        let holds = |(later, [own, others]): &(Step, [Range; 2])| later.is_valid(grid, bound, own[later.end], *others);
        if closing.value == closed[1 - closing.end] && without.iter().all(holds) {
            kept = without;
        } else {
            kept.push((step, [own, others]));
        }
    }
    kept.into_iter().rev().map(|(step, _)| step).collect()
}
