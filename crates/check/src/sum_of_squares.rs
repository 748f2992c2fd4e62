//! Lower bounds from a sum of squares (SPEC.md, section 7).

use num_bigint::BigInt;
use num_traits::Zero;
use serde::{Deserialize, Serialize};

use crate::number::{common_denominator, scaled};
use crate::{Condition, Error, Exact, Limits, Tasks, Weight};
use crate::{cost_matrix::CostMatrix, require::require_length};

/// Weighted instances, and one vector for each cell that makes enumeration unnecessary.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SumOfSquares {
    /// The grid points, in increasing order. Cell a lies between points a - 1 and a.
    pub grid: Vec<Exact>,
    /// The weighted instances.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub weights: Vec<Weight>,
    /// One vector for each cell, all of one length.
    pub vectors: Vec<Vec<Exact>>,
}

impl SumOfSquares {
    pub(crate) fn verify(&self, tasks: Tasks, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let ([a, b], cost) = self.cheapest_pair(tasks, limits)?;
        Condition::PairCost.require(cost >= *bound, format_args!("cells [{a}, {b}]"), bound, Some(&cost))
    }

    /// The pair of cells with the least reduced cost, and that cost: the best bound this proves.
    pub fn cheapest_pair(&self, tasks: Tasks, limits: Limits) -> Result<([usize; 2], Exact), Error> {
        tasks.validate()?;
        let cells = self.grid.len() + 1;
        let vectors = Vectors::of(&self.vectors, cells, limits)?;
        let cost = CostMatrix::of(&self.grid, &self.weights, limits)?;

        // Each squared length counts 1 / (2 (n - 1)) times, and not at all for any number of tasks.
        let (divisor, squares): (usize, Vec<BigInt>) = match tasks {
            Tasks::Count(n) => (2 * (n - 1), (0..cells).map(|a| vectors.dot(a, a)).collect()),
            Tasks::Any => (1, vec![BigInt::zero(); cells]),
        };
        let square_denominator = vectors.unit.pow(2) * divisor;
        let reduced_cost = |a: usize, b: usize| {
            let square = vectors.dot(a, b) * divisor + &squares[a] + &squares[b];
            (&square_denominator * cost.entries[a][b] - square * &cost.denominator, [a, b])
        };
        let pairs = (0..cells).flat_map(|a| (a..cells).map(move |b| (a, b)));
        let (least, pair) = pairs.map(|(a, b)| reduced_cost(a, b)).fold(reduced_cost(0, 0), Ord::min);
        Ok((pair, Exact::ratio(least, square_denominator * cost.denominator)))
    }
}

/// Vectors of one length, as integers over their common denominator.
pub(crate) struct Vectors {
    numerators: Vec<Vec<BigInt>>,
    pub unit: BigInt,
}

impl Vectors {
    /// Verifies that there are `count` of them, at least one, and allows the work of all their products.
    pub fn of(vectors: &[Vec<Exact>], count: usize, limits: Limits) -> Result<Self, Error> {
        require_length("vectors", vectors.len(), count.into())?;
        let dimension = vectors[0].len();
        for (a, vector) in vectors.iter().enumerate() {
            require_length(&format!("vectors[{a}]"), vector.len(), dimension.into())?;
        }
        let unit = common_denominator(vectors.iter().flatten())?;
        let bits = vectors.iter().flatten().map(|g| g.numer().bits()).max().unwrap_or(0);
        limits.allow_arithmetic(BigInt::from(count).pow(2) * (dimension + 10), bits + unit.bits())?;
        let to_integers = |vector: &Vec<Exact>| vector.iter().map(|g| scaled(g, &unit)).collect();
        Ok(Self { numerators: vectors.iter().map(to_integers).collect(), unit })
    }

    /// The inner product, times the unit squared.
    pub fn dot(&self, a: usize, b: usize) -> BigInt {
        self.numerators[a].iter().zip(&self.numerators[b]).map(|(g, h)| g * h).sum()
    }
}
