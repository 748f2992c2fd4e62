//! L-BFGS (Nocedal's limited-memory quasi-Newton method), which lowers the soft maximum of phi by moving a
//! candidate's knots, weights and shares.
//!
//! The variables are square roots: of the widths, and of the probabilities up to a common factor. So
//! there are no constraints, and a light component takes steps that are as bold as a heavy one's.

use super::candidate::{Candidate, Shape, symmetrise};
use super::history::History;
use super::lanes::{add_multiple, dot};
use super::smoothing::Smoothing;
use super::soft_maximum::{Resolution, Sampling, Slopes, SoftMaximum};

/// What an evaluation's allocations cost, in multiplications. They matter for the smallest candidates.
const OVERHEAD: usize = 5000;
/// Widths are measured in this. At 1, knots move too boldly beside shares, and descent takes twice as long.
const WIDTH_UNIT: f64 = 0.1;
/// No step takes a variable beyond this. They start near 1, and a width of 1e5 is of no use.
const LARGEST_ROOT: f64 = 1e3;
/// A longer descent gains less than a jump would.
const MOST_STEPS: usize = 600;
/// A large candidate needs longer: one step for so many of its variables.
const VARIABLES_PER_STEP: usize = 6;
/// A descent is judged by what it gained in so many steps. Single steps vary too much.
const RECENT_STEPS: usize = 10;
/// It has settled if that gain, times the sharpness, is below this: far less than the softness costs.
const SETTLED_GAIN: f64 = 1e-3;
/// With smoothing, small gains go on for thousands of steps, and add up.
const SMOOTHED_SETTLED_GAIN: f64 = 1e-4;
/// It is given up if it would need more than so many such gains to beat its rival. Most jumps fail.
const MOST_GAINS_TO_RIVAL: f64 = 5.0;
/// No mechanism of the class does better, even for two tasks. Progress shows it as the other end.
pub(super) const LEAST_RATIO: f64 = 1.5;

/// Is shown a candidate with its highest sample, and tells whether to go on.
pub(super) type GoOn<'a> = &'a (dyn Fn(&Candidate, f64) -> bool + Sync);

/// Descends from one candidate after another, and counts the work.
pub(super) struct Descent<'a> {
    go_on: GoOn<'a>,
    pub knots_move: bool,
    /// Whether it uses [`Smoothing`], where shares move.
    pub smooths: bool,
    /// Of one descent. `None` leaves it to the size of the candidate.
    pub most_steps: Option<usize>,
    /// About how many multiplications it has made. Effort is bounded by this, and not by the clock.
    pub work: usize,
    pub stopped: bool,
    soft_maximum: SoftMaximum,
}

/// What holds for the length of one descent.
struct Fixed {
    sampling: Sampling,
    /// For each shape, whether it counts once because it is its own mirror image.
    own_mirror: Vec<bool>,
}

/// The variables, with the soft maximum and its gradient there.
struct Point {
    roots: Vec<f64>,
    value: f64,
    highest: f64,
    gradient: Vec<f64>,
}

impl<'a> Descent<'a> {
    pub fn new(go_on: GoOn<'a>) -> Self {
        Self {
            go_on,
            knots_move: true,
            smooths: false,
            most_steps: None,
            work: 0,
            stopped: false,
            soft_maximum: SoftMaximum::default(),
        }
    }

    /// Descends until it gains no more, and returns the soft maximum.
    pub fn settle(&mut self, candidate: &mut Candidate, resolution: Resolution) -> f64 {
        self.race(candidate, resolution, f64::INFINITY)
    }

    /// The same, but gives up once it is too slow to get below `rival`.
    pub fn race(&mut self, candidate: &mut Candidate, resolution: Resolution, rival: f64) -> f64 {
        let own_mirror = candidate.shapes.iter().map(|shape| candidate.mirrored && shape.is_own_mirror()).collect();
        let fixed = Fixed { sampling: resolution.on(candidate), own_mirror };
        let mut here = self.point(roots(candidate), candidate, &fixed);
        let (mut history, mut values) = (History::default(), vec![here.value]);
        let by_size = MOST_STEPS.max(here.roots.len() / VARIABLES_PER_STEP);
        let smooths = self.smooths && !candidate.whole;
        let settled = if smooths { SMOOTHED_SETTLED_GAIN } else { SETTLED_GAIN } / resolution.sharpness;
        for _ in 0..self.most_steps.unwrap_or(by_size) {
            self.stopped = self.stopped || !(self.go_on)(candidate, here.highest);
            let gained = values.iter().rev().nth(RECENT_STEPS).map(|before| before - here.value);
            let wanted = ((here.value - rival) / MOST_GAINS_TO_RIVAL).max(settled);
            if self.stopped || gained.is_some_and(|gained| gained < wanted) {
                break;
            }
            let smoothing = Smoothing { roots: &here.roots, cells: candidate.cells(), sharpness: resolution.sharpness };
            let direction = history.direction(&here.gradient, resolution.sharpness, smooths.then_some(smoothing));
            self.work += 4 * direction.len() * history.steps();
            let Some(next) = self.line_search(&here, &direction, candidate, &fixed) else { break };

            let less = |new: &[f64], old: &[f64]| Vec::from_iter(new.iter().zip(old).map(|(new, old)| new - old));
            history.remember(less(&next.roots, &here.roots), less(&next.gradient, &here.gradient));
            values.push(next.value);
            here = next;
        }
        self.place(candidate, &here.roots);
        // Sampled afresh, since the descent may have hidden a bulge between its samples.
        let Slopes { value, binding, .. } = self.slopes(candidate, resolution);
        candidate.binding = binding;
        value
    }

    pub fn slopes(&mut self, candidate: &Candidate, resolution: Resolution) -> Slopes {
        self.soft_maximum.of(candidate, &resolution.on(candidate))
    }

    /// Backs off from the whole step until the value falls by a fair part of what the slope promises.
    fn line_search(
        &mut self,
        from: &Point,
        direction: &[f64],
        candidate: &mut Candidate,
        fixed: &Fixed,
    ) -> Option<Point> {
        let (slope, mut length) = (dot(&from.gradient, direction), 1.0);
        while slope * length < -f64::EPSILON {
            let mut roots = from.roots.clone();
            add_multiple(&mut roots, length, direction);
            // Where the soft maximum is flat, a step can be so long that phi would overflow, and seem low.
            if roots.iter().any(|root| root.abs() > LARGEST_ROOT) {
                length *= 0.1;
                continue;
            }
            let point = self.point(roots, candidate, fixed);
            let rise = point.value - from.value;
            if rise <= 1e-4 * slope * length {
                return Some(point);
            }
            // The lowest point of the parabola, within reason.
            length *= (0.5 / (1.0 - rise / (slope * length))).max(0.1);
        }
        None
    }

    fn point(&mut self, roots: Vec<f64>, candidate: &mut Candidate, fixed: &Fixed) -> Point {
        self.place(candidate, &roots);
        let slopes = self.soft_maximum.of(candidate, &fixed.sampling);
        self.work += slopes.work + OVERHEAD;
        let mut gradient = gradient(candidate, &roots, &slopes, &fixed.own_mirror);
        if !self.knots_move {
            gradient[..candidate.cells()].fill(0.0);
        }
        Point { roots, value: slopes.value, highest: slopes.highest, gradient }
    }

    /// The inverse of `roots`.
    fn place(&self, candidate: &mut Candidate, roots: &[f64]) {
        let (of_widths, of_masses) = roots.split_at(candidate.cells());
        if self.knots_move {
            candidate.widths.iter_mut().zip(of_widths).for_each(|(width, root)| *width = root * root * WIDTH_UNIT);
        }
        let (total, each) = (dot(of_masses, of_masses), of_masses.len() / candidate.shapes.len());
        for (Shape { weight, shares }, roots) in candidate.shapes.iter_mut().zip(of_masses.chunks(each)) {
            let mass = dot(roots, roots);
            *weight = mass / total;
            if !candidate.whole && mass > 0.0 {
                shares.iter_mut().zip(roots).for_each(|(share, root)| *share = root * root / mass);
            }
        }
    }
}

/// Of each width, and then of each shape's weight, or of its weight in each cell if its shares move.
fn roots(candidate: &Candidate) -> Vec<f64> {
    let mut squares = Vec::from_iter(candidate.widths.iter().map(|width| width / WIDTH_UNIT));
    for Shape { weight, shares } in &candidate.shapes {
        squares.extend(if candidate.whole { &[1.0] } else { &shares[..] }.iter().map(|share| weight * share));
    }
    squares.into_iter().map(f64::sqrt).collect()
}

fn gradient(candidate: &Candidate, roots: &[f64], slopes: &Slopes, own_mirror: &[bool]) -> Vec<f64> {
    let (cells, [_, same]) = (candidate.cells(), candidate.pair_factors());
    let mut by_square = Vec::with_capacity(roots.len());
    by_square.extend(slopes.by_width.iter().map(|slope| slope * WIDTH_UNIT));
    let mut mean = 0.0;
    if candidate.whole {
        by_square.extend(candidate.mean_slopes(&slopes.by_pair));
        mean = candidate.shapes.iter().zip(&by_square[cells..]).map(|(shape, slope)| shape.weight * slope).sum();
    } else {
        let diagonal = Vec::from_iter(slopes.by_pair.iter().step_by(cells + 1).map(|slope| slope * same));
        let mut pulls = candidate.pulls(&slopes.by_pair);
        for ((shape, &own_mirror), pull) in candidate.shapes.iter().zip(own_mirror).zip(pulls.chunks_mut(cells)) {
            let quadratic = dot(pull, &shape.shares);
            mean += shape.weight * (quadratic - dot(&diagonal, &shape.shares));
            // Exactly so, or rounding errors would grow until the shape counted twice.
            if own_mirror {
                symmetrise(pull);
            }
            by_square.extend(pull.iter().zip(&diagonal).map(|(pull, diagonal)| 2.0 * pull - diagonal - quadratic));
        }
    }
    let total = dot(&roots[cells..], &roots[cells..]);
    by_square[cells..].iter_mut().for_each(|slope| *slope = (*slope - mean) / total);
    by_square.iter_mut().zip(roots).for_each(|(slope, root)| *slope *= 2.0 * root);
    by_square
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::moving::pairs::DENSE_CELLS;
    use crate::moving::start::{FIRST_RESOLUTIONS, random_candidate};

    /// Wrong smoothing would still descend too.
    #[test]
    fn smoothed_steps_get_further_than_plain_ones() {
        let mut start = random_candidate(40, 80, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1));
        let mut descent = Descent { knots_move: false, most_steps: Some(300), ..Descent::new(&|_, _| true) };
        descent.settle(&mut start, FIRST_RESOLUTIONS[2]);
        let [plain, smoothed] = [false, true].map(|smooths| {
            descent.smooths = smooths;
            descent.settle(&mut start.clone(), Resolution::new(4e4, 120))
        });
        assert!(smoothed < plain, "{smoothed} against {plain}");
    }

    /// A wrong gradient would still descend, and only give weaker mechanisms.
    #[test]
    fn the_gradient_agrees_with_finite_differences() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut parts = |count: usize| Vec::from_iter((0..count).map(|_| random.random_range(0.1..0.5)));
        let many = DENSE_CELLS;
        for (dealt, whole, mirrored, cells) in [
            (None, false, true, 6),
            (None, false, false, 6),
            (Some(9), false, true, 6),
            (Some(5), true, false, 6),
            (Some(9), false, true, many),
        ] {
            let shapes = parts(3).into_iter().map(|weight| Shape { weight, shares: parts(cells) }).collect();
            let (below, mut widths) = (if mirrored { cells / 2 } else { 2 }, parts(cells));
            if mirrored {
                symmetrise(&mut widths);
            }
            let mut candidate = Candidate { dealt, whole: false, mirrored, below, widths, shapes, binding: Vec::new() };
            candidate.normalise();
            candidate.whole = whole;

            let mut heading = parts(roots(&candidate).len());
            if mirrored {
                symmetrise(&mut heading[..cells]);
            }
            let fixed = Fixed { sampling: Resolution::new(30.0, 20).on(&candidate), own_mirror: vec![false; 3] };
            let [before, here, after] = [-1e-6, 0.0, 1e-6].map(|length| {
                let mut roots = roots(&candidate);
                add_multiple(&mut roots, length, &heading);
                Descent::new(&|_, _| true).point(roots, &mut candidate.clone(), &fixed)
            });
            let (slope, measured) = (dot(&here.gradient, &heading), (after.value - before.value) / 2e-6);
            assert!(slope.abs() > 1e-4 && (slope - measured).abs() < 1e-7, "{slope} against {measured}");
        }
    }
}
