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
        if cost >= *bound { Ok(()) } else { Err(Condition::PairCost.fails(format!("cells [{a}, {b}]"), bound, cost)) }
    }

    /// The pair of cells with the least reduced cost, and that cost: the best bound this proves.
    pub fn cheapest_pair(&self, tasks: Tasks, limits: Limits) -> Result<([usize; 2], Exact), Error> {
        tasks.validate()?;
        let cells = self.grid.len() + 1;
        require_length("vectors", self.vectors.len(), cells.into())?;
        let dimension = self.vectors[0].len();
        for (a, vector) in self.vectors.iter().enumerate() {
            require_length(&format!("vectors[{a}]"), vector.len(), dimension.into())?;
        }
        let unit = common_denominator(self.vectors.iter().flatten())?;
        let to_integers = |vector: &Vec<Exact>| vector.iter().map(|g| scaled(g, &unit)).collect();
        let bits = self.vectors.iter().flatten().map(|g| g.numer().bits()).max().unwrap_or(0);
        limits.allow_arithmetic(BigInt::from(cells).pow(2) * (dimension + 10), bits + unit.bits())?;
        let cost = CostMatrix::of(&self.grid, &self.weights, limits)?;
        let vectors: Vec<Vec<BigInt>> = self.vectors.iter().map(to_integers).collect();

        let dot = |a: usize, b: usize| -> BigInt { vectors[a].iter().zip(&vectors[b]).map(|(g, h)| g * h).sum() };
        // Each squared length counts 1 / (2 (n - 1)) times, and not at all for any number of tasks.
        let (divisor, squares): (usize, Vec<BigInt>) = match tasks {
            Tasks::Count(n) => (2 * (n - 1), (0..cells).map(|a| dot(a, a)).collect()),
            Tasks::Any => (1, vec![BigInt::zero(); cells]),
        };
        let square_denominator = &unit * &unit * divisor;
        let reduced_cost = |a: usize, b: usize| {
            let square = dot(a, b) * divisor + &squares[a] + &squares[b];
            (&square_denominator * cost.entries[a][b] - square * &cost.denominator, [a, b])
        };
        let pairs = (0..cells).flat_map(|a| (a..cells).map(move |b| (a, b)));
        let (least, pair) = pairs.map(|(a, b)| reduced_cost(a, b)).fold(reduced_cost(0, 0), Ord::min);
        Ok((pair, Exact::ratio(least, square_denominator * cost.denominator)))
    }
}
