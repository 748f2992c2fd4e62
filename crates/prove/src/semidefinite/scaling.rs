//! Nesterov and Todd's scaling: the coordinates in which an iterate's slacks and multipliers are one diagonal point.

use faer::linalg::triangular_solve::solve_upper_triangular_in_place;
use faer::{Col, Mat, Par, Side};

use super::cone::Point;
use crate::dense::{eigen, least_eigenvalue, over, room, times};

pub(super) struct Scaling {
    /// A slack is multiplied by its root, and a block's matrix M becomes R'MR.
    pub roots: Point,
    /// What both the slacks and the multipliers become. Its matrices are diagonal.
    pub middle: Point,
}

impl Scaling {
    /// `None` if rounding has taken a matrix out of its cone.
    pub fn new(slacks: &Point, multipliers: &Point) -> Option<Self> {
        let square_roots = |numbers: Col<f64>| numbers.map(|number| number.sqrt());
        let mut roots = Point { numbers: square_roots(over(&multipliers.numbers, &slacks.numbers)), matrices: vec![] };
        let mut middle = Point { numbers: times(&roots.numbers, &slacks.numbers), matrices: vec![] };
        for (slack, multiplier) in slacks.matrices.iter().zip(&multipliers.matrices) {
            let factor = slack.llt(Side::Lower).ok()?;
            let (values, vectors) = eigen(&(factor.L().transpose() * multiplier * factor.L()))?;
            let values = square_roots(values);
            if !values.iter().all(|&value| value > 0.0) {
                return None;
            }
            let mut root = vectors * square_roots(values.clone()).as_diagonal();
            solve_upper_triangular_in_place(factor.L().transpose(), root.as_mut(), Par::Seq);
            roots.matrices.push(root);
            middle.matrices.push(Mat::from_fn(slack.nrows(), slack.ncols(), |i, j| f64::from(i == j) * values[i]));
        }
        Some(Self { roots, middle })
    }

    /// Takes a change of the slacks into these coordinates.
    pub fn scaled_slacks(&self, slacks: &Point) -> Point {
        let pairs = self.roots.matrices.iter().zip(&slacks.matrices);
        let matrices = pairs.map(|(root, matrix)| root.transpose() * matrix * root).collect();
        Point { numbers: times(&self.roots.numbers, &slacks.numbers), matrices }
    }

    /// Takes a change of the multipliers out of them.
    pub fn unscaled_multipliers(&self, scaled: &Point) -> Point {
        let pairs = self.roots.matrices.iter().zip(&scaled.matrices);
        let matrices = pairs.map(|(root, matrix)| root * matrix * root.transpose()).collect();
        Point { numbers: times(&self.roots.numbers, &scaled.numbers), matrices }
    }

    /// The point that gives these `products` when it is multiplied by the middle.
    pub fn over_middle(&self, products: &Point) -> Point {
        let divide = |(matrix, middle): (&Mat<f64>, &Mat<f64>)| {
            let entry = |i: usize, j: usize| 2.0 * matrix[(i, j)] / (middle[(i, i)] + middle[(j, j)]);
            Mat::from_fn(matrix.nrows(), matrix.ncols(), entry)
        };
        let matrices = products.matrices.iter().zip(&self.middle.matrices).map(divide).collect();
        Point { numbers: over(&products.numbers, &self.middle.numbers), matrices }
    }

    /// How far the middle can go in a direction before it leaves the cone.
    pub fn room(&self, direction: &Point) -> Option<f64> {
        let mut least = room(&self.middle.numbers, &direction.numbers);
        for (change, middle) in direction.matrices.iter().zip(&self.middle.matrices) {
            let relative = |i: usize, j: usize| change[(i, j)] / (middle[(i, i)] * middle[(j, j)]).sqrt();
            let relative = Mat::from_fn(change.nrows(), change.ncols(), relative);
            let fall = -least_eigenvalue(&relative)?;
            if fall > 0.0 {
                least = least.min(fall.recip());
            }
        }
        Some(least)
    }
}
