//! The maximum of one branch of phi on one pair of cells.

/// An interval on which F runs from one level to another, linearly in x above 1 and in 1/x below.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub ends: [f64; 2],
    pub levels: [usize; 2],
}

impl Cell {
    fn below_one(&self) -> bool {
        self.ends[1] <= 1.0
    }

    /// The point at coordinate `s`.
    pub fn point(&self, s: f64) -> f64 {
        if self.below_one() { between(self.ends.map(f64::recip), s).recip() } else { between(self.ends, s) }
    }

    /// The coordinate of `x`, or of the nearer end if it lies outside.
    pub fn coordinate(&self, x: f64) -> f64 {
        let [from, to, x] = [self.ends[0], self.ends[1], x].map(|z| if self.below_one() { z.recip() } else { z });
        if from == to { 0.0 } else { ((x - from) / (to - from)).clamp(0.0, 1.0) }
    }
}

pub(crate) fn between([from, to]: [f64; 2], s: f64) -> f64 {
    from + (to - from) * s
}

/// One branch: at each corner, its coefficients of 1, 1/x and y. They are bilinear in between.
pub(crate) struct Patch<'a> {
    pub x: &'a Cell,
    pub y: &'a Cell,
    pub corners: [[[f64; 3]; 2]; 2],
}

impl Patch<'_> {
    /// No value is larger: the best corner, plus the most that the branch can bend upward.
    pub fn ceiling(&self, [x_mass, y_mass]: [f64; 2]) -> f64 {
        let ([x0, x1], [y0, y1]) = (self.x.ends, self.y.ends);
        let corner = |i: usize, j: usize| {
            let [one, of_u, of_y] = self.corners[i][j];
            one + of_u / self.x.ends[i] + of_y * self.y.ends[j]
        };
        let bend = x_mass * (x1 - x0) / (x0 * x0) + y_mass * (y1 - y0) * y1 / y0;
        corner(0, 0).max(corner(0, 1)).max(corner(1, 0)).max(corner(1, 1)) + bend / 4.0
    }

    /// The largest value and its coordinates: in closed form across x, and by search across y.
    pub fn maximum(&self, samples: usize) -> (f64, [f64; 2]) {
        let at = |k: usize| k.min(samples) as f64 / samples as f64;
        let sampled: Vec<_> = (0..=samples).map(|k| self.best_across(at(k))).collect();
        let is_peak = |&k: &usize| {
            (k == 0 || sampled[k].0 > sampled[k - 1].0) && (k == samples || sampled[k].0 >= sampled[k + 1].0)
        };
        let climb = |k: usize| higher(sampled[k], self.golden_section(at(k.saturating_sub(1)), at(k + 1)));
        (0..=samples).filter(is_peak).map(climb).fold(sampled[0], higher)
    }

    fn golden_section(&self, mut from: f64, mut to: f64) -> (f64, [f64; 2]) {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let mut left = self.best_across(between([to, from], GOLDEN));
        let mut right = self.best_across(between([from, to], GOLDEN));
        while to - from > 1e-7 {
            if left.0 >= right.0 {
                (to, right) = (right.1[1], left);
                left = self.best_across(between([to, from], GOLDEN));
            } else {
                (from, left) = (left.1[1], right);
                right = self.best_across(between([from, to], GOLDEN));
            }
        }
        higher(left, right)
    }

    /// The largest value at coordinate `t` of y, where the branch is rest(s) + of_u(s) / x.
    fn best_across(&self, t: f64) -> (f64, [f64; 2]) {
        let y = self.y.point(t);
        let edge = |i: usize, k: usize| between([self.corners[i][0][k], self.corners[i][1][k]], t);
        let (rest, of_u) = ([0, 1].map(|i| edge(i, 0) + edge(i, 2) * y), [0, 1].map(|i| edge(i, 1)));
        let ([x0, x1], slope, rise) = (self.x.ends, rest[1] - rest[0], of_u[1] - of_u[0]);
        let stationary = if self.x.below_one() {
            let fall = x0.recip() - x1.recip();
            (slope + rise / x0 - of_u[0] * fall) / (2.0 * rise * fall)
        } else {
            (((of_u[0] * (x1 - x0) - rise * x0) / slope).sqrt() - x0) / (x1 - x0)
        };
        let value = |s: f64| (between(rest, s) + between(of_u, s) / self.x.point(s), [s, t]);
        let ends = higher(value(0.0), value(1.0));
        if 0.0 < stationary && stationary < 1.0 { higher(ends, value(stationary)) } else { ends }
    }
}

fn higher(first: (f64, [f64; 2]), second: (f64, [f64; 2])) -> (f64, [f64; 2]) {
    if second.0 > first.0 { second } else { first }
}
