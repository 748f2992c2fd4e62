//! Grids of exact points.

use num_traits::{One, Signed};
use truthbound_check::{Exact, Limit};

use crate::{Error, rounding::float};

/// Positive numbers in increasing order, at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    points: Vec<Exact>,
}

impl Grid {
    /// The grid of these points, which may be in any order and may repeat.
    pub fn new(points: impl IntoIterator<Item = Exact>) -> Result<Self, Error> {
        let mut points = Vec::from_iter(points);
        points.sort();
        points.dedup();
        match points.first() {
            None => Err(Error::Request("the grid is empty".into())),
            Some(least) if !least.is_positive() => {
                Err(Error::Request(format!("the grid point {least} is not positive")))
            }
            Some(_) => allow_points(points.len()).map(|()| Self { points }),
        }
    }

    /// The paper's uniform grid: 1/k, 2/k, ..., 1 and their reciprocals.
    pub fn uniform(k: usize) -> Result<Self, Error> {
        allow_points(k.saturating_mul(2).saturating_sub(1))?;
        Self::new((1..=k).map(|i| Exact::ratio(i, k)))?.with_reciprocals()
    }

    /// The points, in increasing order.
    pub fn points(&self) -> &[Exact] {
        &self.points
    }

    pub(crate) fn floats(&self) -> Vec<f64> {
        self.points.iter().map(float).collect()
    }

    pub(crate) fn with_reciprocals(&self) -> Result<Self, Error> {
        Self::new(self.points.iter().flat_map(|point| [point.clone(), point.recip().into()]))
    }

    /// Whether z -> 1/z maps the grid to itself.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.points.iter().zip(self.points.iter().rev()).all(|(low, high)| (&**low * &**high).is_one())
    }

    /// 1, and each point or its reciprocal, whichever is larger.
    pub(crate) fn upper_half(&self) -> Result<Vec<Exact>, Error> {
        let larger = self.points.iter().map(|point| point.clone().max(point.recip().into()));
        Ok(Self::new(larger.chain([Exact::ratio(1, 1)]))?.points)
    }
}

fn allow_points(count: usize) -> Result<(), Error> {
    let most = Limit::Knots.most();
    let too_large = || Error::TooLarge(format!("the grid has {count} points, past the limit of {most}"));
    (count as u64 <= most).then_some(()).ok_or_else(too_large)
}
