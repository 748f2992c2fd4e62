//! The maximum of one branch of phi on one pair of cells.

/// An interval on which F runs from one level to another, linearly in x above 1 and in 1/x below.
#[derive(Clone, Copy)]
pub struct Cell {
    pub ends: [f64; 2],
    pub levels: [usize; 2],
}

impl Cell {
    #[inline]
    fn below_one(&self) -> bool {
        self.ends[1] <= 1.0
    }

    /// z or 1/z, whichever is linear across the cell. It is its own inverse.
    #[inline]
    fn linear(&self, z: f64) -> f64 {
        if self.below_one() { z.recip() } else { z }
    }

    #[inline]
    fn linear_ends(&self) -> [f64; 2] {
        self.ends.map(|end| self.linear(end))
    }

    /// The point at coordinate `s`.
    #[inline]
    pub fn point(&self, s: f64) -> f64 {
        self.linear(between(self.linear_ends(), s))
    }

    /// The coordinate of `x`, or of the nearer end if it lies outside.
    #[inline]
    pub fn coordinate(&self, x: f64) -> f64 {
        let [from, to] = self.linear_ends();
        if from == to { 0.0 } else { ((self.linear(x) - from) / (to - from)).clamp(0.0, 1.0) }
    }
}

#[inline]
pub fn between([from, to]: [f64; 2], s: f64) -> f64 {
    from + (to - from) * s
}

/// The value of a branch at a place, given by one coordinate or two.
#[derive(Clone, Copy)]
pub(crate) struct Height<Place> {
    pub phi: f64,
    pub at: Place,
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
    pub fn maximum(&self, samples: usize) -> Height<[f64; 2]> {
        let at = |k: usize| k.min(samples) as f64 / samples as f64;
        let sampled: Vec<_> = (0..=samples).map(|k| self.best_across(at(k))).collect();
        let is_peak = |&k: &usize| {
            (k == 0 || sampled[k].phi > sampled[k - 1].phi) && (k == samples || sampled[k].phi >= sampled[k + 1].phi)
        };
        let climb = |k: usize| higher(sampled[k], self.golden_section(at(k.saturating_sub(1)), at(k + 1)));
        // A hill on an edge can hide between samples, behind one on the opposite edge.
        (0..=samples).filter(is_peak).map(climb).fold(higher(self.best_along(0), self.best_along(1)), higher)
    }

    fn golden_section(&self, mut from: f64, mut to: f64) -> Height<[f64; 2]> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let mut left = self.best_across(between([to, from], GOLDEN));
        let mut right = self.best_across(between([from, to], GOLDEN));
        while to - from > 1e-6 {
            if left.phi >= right.phi {
                (to, right) = (right.at[1], left);
                left = self.best_across(between([to, from], GOLDEN));
            } else {
                (from, left) = (left.at[1], right);
                right = self.best_across(between([from, to], GOLDEN));
            }
        }
        higher(left, right)
    }

    /// The largest value at coordinate `t` of y.
    fn best_across(&self, t: f64) -> Height<[f64; 2]> {
        let (y, ends) = (self.y.point(t), self.corners.map(|[low, high]| mix(low, high, t)));
        let (rest, of_u) = (ends.map(|[one, _, of_y]| one + of_y * y), ends.map(|[_, of_u, _]| of_u));
        let Height { phi, at: s } = line_maximum(rest, of_u, self.x.linear_ends(), !self.x.below_one());
        Height { phi, at: [s, t] }
    }

    /// The largest value at one end of x's cell.
    fn best_along(&self, end: usize) -> Height<[f64; 2]> {
        let (x, ends) = (self.x.ends[end], self.corners[end]);
        let (rest, of_y) = (ends.map(|[one, of_u, _]| one + of_u / x), ends.map(|[.., of_y]| of_y));
        let Height { phi, at: t } = line_maximum(rest, of_y, self.y.linear_ends(), self.y.below_one());
        Height { phi, at: [end as f64, t] }
    }
}

/// The maximum on [0, 1], and its place, of rest + factor * z, or of rest + factor / z. All three
/// are linear, and given by their ends.
fn line_maximum(rest: [f64; 2], factor: [f64; 2], z: [f64; 2], divide: bool) -> Height<f64> {
    let [slope, rise, width] = [rest, factor, z].map(|[from, to]| to - from);
    let stationary = match divide {
        true => (((factor[0] * width - rise * z[0]) / slope).sqrt() - z[0]) / width,
        false => -(slope + rise * z[0] + factor[0] * width) / (2.0 * rise * width),
    };
    let time = |s: f64| if divide { between(z, s).recip() } else { between(z, s) };
    let value = |s: f64| Height { phi: between(rest, s) + between(factor, s) * time(s), at: s };
    let ends = higher(value(0.0), value(1.0));
    if 0.0 < stationary && stationary < 1.0 { higher(ends, value(stationary)) } else { ends }
}

fn mix(low: [f64; 3], high: [f64; 3], t: f64) -> [f64; 3] {
    std::array::from_fn(|k| between([low[k], high[k]], t))
}

fn higher<T>(first: Height<T>, second: Height<T>) -> Height<T> {
    if second.phi > first.phi { second } else { first }
}
