//! The KKT candidates of a quadratic on the unit square (SPEC.md, section 11).

use num_bigint::BigInt;
use num_traits::{One, Signed};

/// `constant + s S + t T + ss S^2 + st S T + tt T^2` in the variables S and T.
pub(crate) struct Quadratic {
    pub constant: BigInt,
    pub s: BigInt,
    pub t: BigInt,
    pub ss: BigInt,
    pub st: BigInt,
    pub tt: BigInt,
}

/// A point that may be the maximum, named by its place on a numeric keypad, or `/` for S = T.
pub(crate) struct Candidate {
    pub name: char,
    /// S and T are these over `divisor`.
    pub point: [BigInt; 2],
    /// The quadratic's value there is this over `divisor`, which is positive.
    pub value: BigInt,
    pub divisor: BigInt,
}

impl Candidate {
    pub fn beats(&self, other: &Self) -> bool {
        &self.value * &other.divisor > &other.value * &self.divisor
    }
}

impl Quadratic {
    /// Every candidate on the square, or on its `triangle` with S <= T. One of them is a maximum.
    pub fn candidates(&self, triangle: bool) -> Vec<Candidate> {
        let Self { constant, s, t, ss, st, tt } = self;
        let (right, top) = (constant + s + ss, constant + t + tt);
        let top_right = &right + t + tt + st;
        let corner = |name, point: [u8; 2], value: &BigInt| {
            Some(Candidate { name, point: point.map(BigInt::from), value: value.clone(), divisor: BigInt::one() })
        };
        let mut all = vec![
            corner('1', [0, 0], constant),
            corner('7', [0, 1], &top),
            corner('9', [1, 1], &top_right),
            edge('4', [0, 0], [0, 1], constant, t, tt),
            edge('8', [0, 1], [1, 1], &top, &(s + st), ss),
            self.interior(triangle),
        ];
        if triangle {
            all.push(edge('/', [0, 0], [1, 1], constant, &(s + t), &(ss + st + tt)));
        } else {
            all.push(corner('3', [1, 0], &right));
            all.push(edge('2', [0, 0], [1, 0], constant, s, ss));
            all.push(edge('6', [1, 0], [1, 1], &right, &(t + st), tt));
        }
        all.into_iter().flatten().collect()
    }

    /// The stationary point, if the quadratic is strictly concave and the point strictly inside.
    fn interior(&self, triangle: bool) -> Option<Candidate> {
        let Self { constant, s, t, ss, st, tt } = self;
        let determinant: BigInt = ss * tt * 4 - st * st;
        if !ss.is_negative() || !determinant.is_positive() {
            return None;
        }
        // The point is (at_s, at_t) / determinant.
        let (at_s, at_t): (BigInt, BigInt) = (st * t - tt * s * 2, st * s - ss * t * 2);
        let inside = |at: &BigInt| at.is_positive() && *at < determinant;
        (inside(&at_s) && inside(&at_t) && (!triangle || at_s < at_t)).then(|| {
            let divisor = &determinant * 2;
            let point = [&at_s * 2, &at_t * 2];
            Candidate { name: '5', point, value: constant * &divisor + s * at_s + t * at_t, divisor }
        })
    }
}

/// The maximum of `start + slope r + curve r^2`, if it lies strictly between r = 0 at `from` and r = 1 at `to`.
fn edge(name: char, from: [u8; 2], to: [u8; 2], start: &BigInt, slope: &BigInt, curve: &BigInt) -> Option<Candidate> {
    (slope.is_positive() && (slope + curve + curve).is_negative()).then(|| {
        let divisor = curve * -4;
        let point = [0, 1].map(|k| &divisor * from[k] + slope * 2 * (to[k] - from[k]));
        Candidate { name, point, value: start * &divisor + slope * slope, divisor }
    })
}
