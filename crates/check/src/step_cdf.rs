//! Upper bounds from a step CDF (SPEC.md, section 9).

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};

use crate::cell_check::{Cell, Marginals, allow_cell_work, bound_phi, with_tails};
use crate::number::{common_denominator, scaled};
use crate::require::{require_knots, require_length};
use crate::{Condition, Error, Exact, Limit, Limits, Tasks, limits::multisets};

/// The joint CDF of exchangeable thresholds that take their values in the knots.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StepCdf {
    /// The knots, in increasing order.
    pub knots: Vec<Exact>,
    /// The CDF at each sorted tuple of knots. The least index varies fastest, along a row.
    pub table: Vec<Vec<Exact>>,
}

impl StepCdf {
    pub(crate) fn verify(&self, tasks: usize, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let denominator = self.require_shape(tasks, limits)?;
        // Level i + 1 holds from knot i up to the next.
        let top = self.knots.len();
        let steps = (1..top).map(|i| Cell::between(&self.knots[i - 1], &self.knots[i], [i, i]));
        let cells = with_tails(&self.knots, top, steps);
        allow_cell_work(top, &cells, denominator.bits() + bound.denom().bits(), limits)?;
        let cdf = Table::of(self, tasks, denominator);
        cdf.for_each_box(|_, _| ())?;

        let others_at_top = |j, i| [vec![j, i], vec![top - 1; tasks - 2]].concat();
        let joint = |i, j| if j == 0 { BigInt::zero() } else { cdf.at(&others_at_top(j - 1, i - 1)).clone() };
        let table = (0..=top).map(|i| (0..=i).map(|j| joint(i, j)).collect()).collect();
        bound_phi(&cells, &Marginals { table, denominator: cdf.denominator }, bound, limits)
    }

    /// The sorted tuples of knots that have mass, each with the probability of one of its orders.
    pub fn boxes(&self, tasks: usize, limits: Limits) -> Result<Vec<(Vec<usize>, Exact)>, Error> {
        let (cdf, mut boxes) = (Table::of(self, tasks, self.require_shape(tasks, limits)?), Vec::new());
        cdf.for_each_box(|tuple, volume| boxes.push((tuple.to_vec(), Exact::ratio(volume, cdf.denominator.clone()))))?;
        Ok(boxes)
    }

    /// Verifies the table's shape and its boundary value, and returns its common denominator.
    fn require_shape(&self, tasks: usize, limits: Limits) -> Result<BigInt, Error> {
        Tasks::Count(tasks).validate()?;
        Limit::EnumeratedTasks.allow(tasks)?;
        require_knots("knots", &self.knots, false)?;
        let knots = self.knots.len();
        require_length("table", self.table.len(), multisets(knots, tasks - 1))?;
        let mut rest = vec![0; tasks - 1];
        for (r, row) in self.table.iter().enumerate() {
            require_length(&format!("table[{r}]"), row.len(), (rest[0] + 1).into())?;
            advance(&mut rest, knots);
        }
        let top = &self.table[self.table.len() - 1][knots - 1];
        Condition::CdfBoundary.require(top.is_one(), "the table's last entry", 1, Some(top))?;
        let denominator = common_denominator(self.table.iter().flatten())?;
        limits.allow_arithmetic((multisets(knots, tasks) * tasks) << tasks, denominator.bits())?;
        Ok(denominator)
    }
}

/// A table of the right shape, over its common denominator.
struct Table {
    rows: Vec<Vec<BigInt>>,
    denominator: BigInt,
    /// `offsets[k][i]`: the rows that index i in place k + 1 of a tuple skips.
    offsets: Vec<Vec<usize>>,
}

impl Table {
    fn of(proof: &StepCdf, tasks: usize, denominator: BigInt) -> Self {
        let skipped = |k, i| usize::try_from(multisets(i, k)).expect("no more rows are skipped than there are");
        let offsets = (1..tasks).map(|k| (0..proof.knots.len()).map(|i| skipped(k, i)).collect()).collect();
        let to_integers = |row: &Vec<Exact>| row.iter().map(|g| scaled(g, &denominator)).collect();
        Self { rows: proof.table.iter().map(to_integers).collect(), denominator, offsets }
    }

    fn at(&self, sorted: &[usize]) -> &BigInt {
        let row: usize = sorted[1..].iter().zip(&self.offsets).map(|(&i, skips)| skips[i]).sum();
        &self.rows[row][sorted[0]]
    }

    /// Verifies that no box has a negative volume, and visits those with a positive one.
    fn for_each_box(&self, mut visit: impl FnMut(&[usize], BigInt)) -> Result<(), Error> {
        let (knots, tasks) = (self.offsets[0].len(), self.offsets.len() + 1);
        let (mut tuple, mut corner) = (vec![0usize; tasks], Vec::new());
        for _ in self.rows.iter().flatten() {
            let mut volume = BigInt::zero();
            // Bit k of `lowered` takes the lower face in place k. The work limit keeps tasks < 64.
            for lowered in 0..1u64 << tasks {
                corner.clear();
                let step = |k: usize| usize::from(lowered >> k & 1 == 1);
                corner.extend((0..tasks).map_while(|k| tuple[k].checked_sub(step(k))));
                corner.sort_unstable();
                // Below the first knot the CDF is 0.
                match (corner.len() == tasks, lowered.count_ones() % 2) {
                    (true, 0) => volume += self.at(&corner),
                    (true, _) => volume -= self.at(&corner),
                    (false, _) => (),
                }
            }
            if volume.is_negative() {
                let volume = Exact::ratio(volume, self.denominator.clone());
                return Err(Condition::BoxVolume.fails(format!("box {tuple:?}"), "at least 0", volume));
            } else if volume.is_positive() {
                visit(&tuple, volume);
            }
            advance(&mut tuple, knots);
        }
        Ok(())
    }
}

/// Steps to the next sorted tuple of indices below `end`, the least index varying fastest.
fn advance(tuple: &mut [usize], end: usize) {
    let has_room = |k: &usize| tuple[*k] < tuple.get(k + 1).copied().unwrap_or(end - 1);
    if let Some(k) = (0..tuple.len()).find(has_room) {
        tuple[k] += 1;
        tuple[..k].fill(0);
    }
}
