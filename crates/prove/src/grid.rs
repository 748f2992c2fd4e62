//! Grids of exact points.

use num_traits::{One, Signed};
use truthbound_check::{Exact, Limit};

use crate::{Error, rounding::float};

/// Lower bounds count a longer task as this long, and upper bounds leave knots beyond it unused. A good mechanism has
/// under 1e-4 of its mass out there, and larger coefficients drown the rest.
pub(crate) const LONGEST_TIME: f64 = 1e4;

/// Positive numbers in increasing order, at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    points: Vec<Exact>,
}

/// The points that the prover adds to a grid.
#[derive(Clone, Copy)]
pub(crate) enum Added {
    One,
    Reciprocals,
    OneAndReciprocals,
    Midpoints,
}

impl Grid {
    /// The grid of these points, which may be in any order and may repeat.
    pub fn new(points: impl IntoIterator<Item = Exact>) -> Result<Self, Error> {
        let points = in_order(points);
        match points.first() {
            None => Err(Error::Request("the grid is empty".into())),
            Some(least) if !least.is_positive() => {
                Err(Error::Request(format!("the grid point {least} is not positive")))
            }
            Some(_) => allow_points(points.len(), "the grid has").map(|()| Self { points }),
        }
    }

    /// The paper's uniform grid: 1/k, 2/k, ..., 1 and their reciprocals.
    pub fn uniform(k: usize) -> Result<Self, Error> {
        allow_growth(k, Added::Reciprocals, k.saturating_mul(2).saturating_sub(1))?;
        Self::new((1..=k).map(|i| Exact::ratio(i, k)))?.with_reciprocals()
    }

    /// The points, in increasing order.
    pub fn points(&self) -> &[Exact] {
        &self.points
    }

    pub(crate) fn floats(&self) -> Vec<f64> {
        self.points.iter().map(float).collect()
    }

    /// The grid of points that were made from this one. Every step that adds points ends here, so that a
    /// refusal tells how many there were, and what was added.
    pub(crate) fn grown(&self, added: Added, points: impl IntoIterator<Item = Exact>) -> Result<Self, Error> {
        let points = in_order(points);
        allow_growth(self.points.len(), added, points.len())?;
        Self::new(points)
    }

    pub(crate) fn with_reciprocals(&self) -> Result<Self, Error> {
        self.grown(Added::Reciprocals, and_reciprocals(&self.points))
    }

    /// Whether z -> 1/z maps the grid to itself.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.points.iter().zip(self.points.iter().rev()).all(|(low, high)| (&**low * &**high).is_one())
    }

    /// 1, and each point or its reciprocal, whichever is larger.
    pub(crate) fn upper_half(&self) -> Vec<Exact> {
        let larger = self.points.iter().map(|point| point.clone().max(point.recip().into()));
        in_order(larger.chain([Exact::ratio(1, 1)]))
    }
}

/// Each point, and then its reciprocal.
pub(crate) fn and_reciprocals(points: &[Exact]) -> impl Iterator<Item = Exact> {
    points.iter().flat_map(|point| [point.clone(), point.recip().into()])
}

fn in_order(points: impl IntoIterator<Item = Exact>) -> Vec<Exact> {
    let mut points = Vec::from_iter(points);
    points.sort();
    points.dedup();
    points
}

fn allow_growth(given: usize, added: Added, count: usize) -> Result<(), Error> {
    let added = match added {
        Added::One => "the point 1",
        Added::Reciprocals => "their reciprocals",
        Added::OneAndReciprocals => "1 and their reciprocals",
        Added::Midpoints => "the midpoints of the halved cells",
    };
    allow_points(count, &format!("the grid's {given} points, with {added}, make"))
}

fn allow_points(count: usize, lead: &str) -> Result<(), Error> {
    let most = Limit::Knots.most();
    let too_large = || Error::TooLarge(format!("{lead} {count} points, past the limit of {most}"));
    (count as u64 <= most).then_some(()).ok_or_else(too_large)
}
