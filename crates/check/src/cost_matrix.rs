//! The cost matrix that both lower bounds share (SPEC.md, section 5).

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use serde::{Deserialize, Serialize};

use crate::require::{require_instances, require_knots};
use crate::{Error, Exact, Limits, number::scaled};

/// The weight of the instance with the two tasks (1, 1/x) and (y, 1).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weight {
    /// The index of x in the grid.
    pub x: usize,
    /// The index of y in the grid.
    pub y: usize,
    /// The instance's weight.
    pub weight: Exact,
}

const MAX_SCALE: u64 = 10_000_000_000_000_000_000;
/// Terms are cut to this. With at most 2^22 instances and 2^19 pairs of tasks, no sum overflows.
const MAX_TERM: i128 = 1 << 84;

/// C(a, b) is at least `entries[a][b] / denominator`.
pub(crate) struct CostMatrix {
    pub entries: Vec<Vec<i128>>,
    pub denominator: BigInt,
}

impl CostMatrix {
    pub fn of(grid: &[Exact], weights: &[Weight], limits: Limits) -> Result<Self, Error> {
        require_knots("grid", grid, false)?;
        require_instances(weights.iter().map(|Weight { x, y, weight }| (vec![*x, *y], weight)).collect(), grid.len())?;
        limits.allow_arithmetic(BigInt::from(weights.len()) * 100, 1000)?;
        let (terms, scale) =
            rounded_down(&Vec::from_iter(weights.iter().flat_map(|weight| outcome_terms(grid, weight))));

        // A threshold in cell a is at most grid point i when a <= i. So each instance adds to four
        // rectangles of the matrix: mark their corners, then sum towards cell 0.
        let last = grid.len();
        let mut cost = vec![vec![0i128; last + 1]; last + 1];
        for (&Weight { x, y, .. }, [neither, first, second, both]) in weights.iter().zip(terms.as_chunks().0) {
            cost[last][last] += neither;
            cost[x][last] += first - neither;
            cost[last][y] += second - neither;
            cost[x][y] += both - first - second + neither;
        }
        for a in (0..=last).rev() {
            let mut row_sum = 0;
            for b in (0..=last).rev() {
                row_sum += cost[a][b];
                cost[a][b] = row_sum + cost.get(a + 1).map_or(0, |next| next[b]);
            }
        }
        let symmetric = |a: usize| (0..=last).map(|b| cost[a][b] + cost[b][a]).collect();
        Ok(Self { entries: (0..=last).map(symmetric).collect(), denominator: scale * 2 })
    }
}

/// Weight times makespan when machine 2 gets neither task, the first, the second, and both.
fn outcome_terms(grid: &[Exact], instance: &Weight) -> [BigRational; 4] {
    let (u, y, one) = (grid[instance.x].recip(), &*grid[instance.y], BigRational::one());
    let makespans = [&one + y, u.clone().max(y.clone()), one.clone(), one + u];
    makespans.map(|makespan| makespan * &*instance.weight)
}

/// The terms as integers over one scale: their common denominator if it is small, else `MAX_SCALE`.
pub(crate) fn rounded_down(terms: &[BigRational]) -> (Vec<i128>, BigInt) {
    let extend = |so_far: BigInt, term: &BigRational| Some(so_far.lcm(term.denom())).filter(|s| *s <= MAX_SCALE.into());
    let scale = terms.iter().try_fold(BigInt::one(), extend).unwrap_or(MAX_SCALE.into());
    let round_down = |term: &BigRational| scaled(term, &scale).to_i128().unwrap_or(MAX_TERM).min(MAX_TERM);
    (terms.iter().map(round_down).collect(), scale)
}
