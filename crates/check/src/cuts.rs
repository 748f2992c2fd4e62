//! Lower bounds for independent thresholds (SPEC.md, section 13).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use serde::{Deserialize, Serialize};

use crate::number::integers;
use crate::require::{require_index, require_knots};
use crate::{Condition, Error, Exact, Limits, Side};

/// Cuts that narrow the range of F at each grid point, until nothing is left of one range.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cuts {
    /// The grid points, in increasing order.
    pub grid: Vec<Exact>,
    /// The cuts, in the order in which they are made.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub cuts: Vec<Cut>,
}

/// A new end for the range at x or at y, which the instance with the tasks (1, 1/x) and (y, 1) justifies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cut {
    /// The index of x in the grid.
    pub x: usize,
    /// The index of y in the grid.
    pub y: usize,
    /// The point whose range is cut.
    pub point: CutPoint,
    /// The end of that range which moves.
    pub side: Side,
    /// Its new value.
    pub value: Exact,
}

/// One of the two points of a cut's instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum CutPoint {
    /// The ratio of the first task.
    X,
    /// The ratio of the second task.
    Y,
}

impl TryFrom<String> for CutPoint {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.as_str() {
            "x" => Ok(Self::X),
            "y" => Ok(Self::Y),
            _ => Err("point must be \"x\" or \"y\""),
        }
    }
}

impl Cuts {
    pub(crate) fn verify(&self, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let (cost, k, [p, q]) = self.cheapest_corner(limits)?;
        let place = format_args!("cuts[{k}], with p = {p} and q = {q}");
        Condition::CutCost.require(cost >= *bound, place, bound, Some(&cost))
    }

    /// The best bound that this proves.
    pub fn best_bound(&self, limits: Limits) -> Result<Exact, Error> {
        self.cheapest_corner(limits).map(|(cost, ..)| cost)
    }

    /// Makes the cuts. Returns the least cost at a corner of a rectangle, its cut's index, and that corner.
    fn cheapest_corner(&self, limits: Limits) -> Result<(Exact, usize, [Exact; 2]), Error> {
        require_knots("grid", &self.grid, false)?;
        limits.allow_arithmetic(BigInt::from(self.cuts.len()) * 1000, 1000)?;
        let (zero, one) = (Exact::ratio(0, 1), Exact::ratio(1, 1));
        let mut ranges = vec![[&zero, &one]; self.grid.len()];
        let mut corners = Vec::new();
        for (k, &Cut { x, y, point, side, ref value }) in self.cuts.iter().enumerate() {
            let place = format_args!("cuts[{k}]");
            [x, y].into_iter().try_for_each(|index| require_index(place, index, self.grid.len()))?;
            let (narrowed, other) = if point == CutPoint::X { (x, y) } else { (y, x) };
            let [low, high] = ranges[narrowed];
            let in_range = low <= value && value <= high;
            Condition::CutInRange.require(in_range, place, format_args!("from {low} to {high}"), Some(value))?;

            // The other task has its whole range, even at the same grid point: it is in another place.
            let (cut_off, kept) =
                if side == Side::Lower { ([low, value], [value, high]) } else { ([value, high], [low, value]) };
            let [ps, qs] = if point == CutPoint::X { [cut_off, ranges[other]] } else { [ranges[other], cut_off] };
            let rectangle = ps.into_iter().flat_map(|p| qs.map(|q| [p, q]));
            corners.extend(rectangle.map(|[p, q]| (phi(&self.grid[x], &self.grid[y], p, q), k, [p, q])).min());
            ranges[narrowed] = kept;

            if k + 1 == self.cuts.len() {
                let claimed = format_args!("all of the range from {low} to {high}");
                Condition::NothingLeft.require(cut_off == [low, high], place, claimed, Some(value))?;
            }
        }
        let cheapest = corners.into_iter().min().map(|(cost, k, corner)| (cost, k, corner.map(Exact::clone)));
        cheapest.ok_or_else(|| Condition::Length.fails("cuts", "length at least 1", zero.clone()))
    }
}

/// The expected makespan when machine 2 gets the two tasks independently, with the probabilities p and q.
fn phi(x: &BigRational, y: &BigRational, p: &BigRational, q: &BigRational) -> Exact {
    let ([one, u, y], unit) = integers([&BigRational::one(), &x.recip(), y]);
    let [neither, first, second, both] = [&one + &y, u.clone().max(y), one.clone(), one + u];
    let (not_p, not_q) = (p.denom() - p.numer(), q.denom() - q.numer());
    let first_on_one = neither * &not_q + second * q.numer();
    let first_on_two = first * not_q + both * q.numer();
    Exact::ratio(first_on_one * not_p + first_on_two * p.numer(), unit * p.denom() * q.denom())
}
