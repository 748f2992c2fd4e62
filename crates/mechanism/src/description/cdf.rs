//! One threshold's distribution: the graph of its CDF, and the pieces that carry its mass.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use truthbound_check::{Exact, Limit, Node};

use super::{Error, Fault, Part};

/// An interval on one side of 1, or a point. A threshold in it is uniform in 1/x below 1, and in x above.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    pub(super) from: BigRational,
    pub(super) to: BigRational,
}

impl Piece {
    /// The piece with these ends, which are equal for a point.
    pub fn new(from: &Exact, to: &Exact) -> Result<Self, Error> {
        require_threshold(from, Part::End(0))?;
        require_threshold(to, Part::End(1))?;
        if to < from {
            Err(Fault::IntervalReversed(to.clone()).at(Part::End(1)))
        } else if straddle_one(from, to) {
            Err(Fault::IntervalAcrossOne.at(Part::Whole))
        } else {
            Ok(Self { from: (**from).clone(), to: (**to).clone() })
        }
    }
}

fn straddle_one(from: &BigRational, to: &BigRational) -> bool {
    *from < BigRational::one() && BigRational::one() < *to
}

fn require_threshold(value: &Exact, part: Part) -> Result<(), Error> {
    if value.is_positive() { Ok(()) } else { Err(Fault::ThresholdNotPositive(value.clone()).at(part)) }
}

/// A CDF through points `[x, F(x)]`, linear between them in 1/x below 1 and in x above.
///
/// The points are in order, and end at F = 1. Two at one x are a jump.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cdf {
    /// From F = 0 up, or if it is symmetric from x = 1 up.
    points: Vec<[Exact; 2]>,
    symmetric: bool,
}

impl Cdf {
    /// F is 0 below the first point.
    pub fn new(points: &[[Exact; 2]]) -> Result<Self, Error> {
        Self::through(points, false)
    }

    /// The points give F from 1 up. It is 1/2 from 1 to the first of them, and F(x) = 1 - F(1/x) below 1.
    pub fn symmetric(points: &[[Exact; 2]]) -> Result<Self, Error> {
        Self::through(points, true)
    }

    /// The graph from 1 up, if the CDF was made [`symmetric`](Self::symmetric). It describes the
    /// two-task mechanism with z_2 = 1/z_1, as `truthbound_prove::certify_mirrored` takes it.
    pub fn nodes(&self) -> Option<Vec<Node>> {
        self.symmetric.then(|| self.points.iter().cloned().map(|[knot, cdf]| Node { knot, cdf }).collect())
    }

    /// The pieces on which F rises, with their probabilities.
    pub(super) fn pieces(&self) -> Vec<(Piece, BigRational)> {
        let mirrored = self.points.iter().rev().filter(|_| self.symmetric);
        let below = mirrored.map(|[x, value]| (x.recip(), BigRational::one() - &**value));
        let graph =
            Vec::from_iter(below.chain(self.points.iter().map(|[x, value]| ((**x).clone(), (**value).clone()))));
        let rises = graph.windows(2).filter(|ends| ends[0].1 != ends[1].1);
        rises.map(|ends| (Piece { from: ends[0].0.clone(), to: ends[1].0.clone() }, &ends[1].1 - &ends[0].1)).collect()
    }

    fn through(given: &[[Exact; 2]], symmetric: bool) -> Result<Self, Error> {
        let Some(([first_x, _], [_, last_value])) = given.first().zip(given.last()) else {
            return Err(Fault::NoPoints.at(Part::Whole));
        };
        if given.len() as u64 > Limit::Knots.most() {
            return Err(Fault::TooManyKnots.at(Part::Whole));
        }
        let (one, half) = (Exact::ratio(1, 1), Exact::ratio(1, 2));
        let mut points = match symmetric {
            true => vec![[one.clone(), half.clone()], [first_x.clone(), half.clone()]],
            false => vec![[first_x.clone(), BigRational::zero().into()]],
        };
        for (index, [x, value]) in given.iter().cloned().enumerate() {
            require_threshold(&x, Part::X(index))?;
            let [previous_x, previous_value] = points[points.len() - 1].clone();
            if value.is_negative() || value > one {
                return Err(Fault::NotAProbability(x, value).at(Part::Value(index)));
            } else if symmetric && x < one {
                return Err(Fault::SymmetricBelowOne(x).at(Part::X(index)));
            } else if symmetric && index == 0 && value < half {
                return Err(Fault::SymmetricBelowHalf(x, value).at(Part::Value(index)));
            } else if x < previous_x {
                return Err(Fault::OutOfOrder(previous_x, x).at(Part::X(index)));
            } else if value < previous_value {
                return Err(Fault::Falls { from: previous_value, to: value, x }.at(Part::Value(index)));
            } else if value != previous_value && straddle_one(&previous_x, &x) {
                return Err(Fault::RisesAcrossOne.at(Part::Point(index)));
            }
            points.push([x, value]);
        }
        if !last_value.is_one() {
            return Err(Fault::EndsBelowOne(last_value.clone()).at(Part::Point(given.len() - 1)));
        }
        points.dedup();
        Ok(Self { points, symmetric })
    }
}
