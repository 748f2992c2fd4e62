//! An interval in which a threshold is uniform (SPEC.md, section 10).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use crate::arithmetic::integers;

/// A threshold here is uniform in 1/x if the cell ends at or below 1, and otherwise in x.
/// A cell whose ends are equal is a point.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub end: BigRational,
    inverted: bool,
    /// The coordinate is (`offset` + `slope` t) / `unit`, for t from 0 to 1.
    offset: BigInt,
    slope: BigInt,
    unit: BigInt,
}

impl Cell {
    pub fn new(start: &BigRational, end: &BigRational) -> Self {
        let inverted = *end <= BigRational::one();
        let coordinates = [start, end].map(|x| if inverted { x.recip() } else { x.clone() });
        let (ends, unit) = integers(coordinates.iter());
        Self { end: end.clone(), inverted, offset: ends[0].clone(), slope: &ends[1] - &ends[0], unit }
    }

    /// The numerator and denominator, not reduced, of the threshold `position` / 2^64 of the way along.
    pub fn at(&self, position: u64) -> (BigInt, BigInt) {
        let (above, below) = ((&self.offset << 64) + &self.slope * position, &self.unit << 64);
        if self.inverted { (below, above) } else { (above, below) }
    }

    /// The probability that a threshold in this cell is at most x, for x below the cell's end.
    pub fn cdf(&self, x: &BigRational) -> BigRational {
        if self.slope == BigInt::ZERO {
            return BigRational::default();
        }
        let coordinate = if self.inverted { x.recip() } else { x.clone() };
        ((coordinate * &self.unit - &self.offset) / &self.slope).max(BigRational::default())
    }
}
