//! Lower bounds from dual multipliers (SPEC.md, section 6).

use std::collections::BTreeSet;

use num_traits::{Signed, ToPrimitive};
use serde::{Deserialize, Serialize};

use crate::{Condition, Error, Exact, Limit, Limits, Tasks, Weight};
use crate::{cheapest_box::cheapest_box, cost_matrix::CostMatrix, limits::multisets};

/// A distribution of two-task instances on which every choice of thresholds does badly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DualMultipliers {
    /// The grid points, in increasing order. Cell a lies between points a - 1 and a.
    pub grid: Vec<Exact>,
    /// The weighted instances.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub weights: Vec<Weight>,
}

impl DualMultipliers {
    pub(crate) fn verify(&self, tasks: usize, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let Some((cells, mean)) = self.cheapest_box_below(tasks, bound, limits)? else { return Ok(()) };
        Err(Condition::BoxCost.fails(format!("cells {cells:?}"), bound, mean))
    }

    /// The cells and mean cost of the cheapest box of `tasks` cells, if that is below `bound`.
    pub fn cheapest_box_below(
        &self,
        tasks: usize,
        bound: &Exact,
        limits: Limits,
    ) -> Result<Option<(Vec<usize>, Exact)>, Error> {
        Tasks::Count(tasks).validate()?;
        Limit::EnumeratedTasks.allow(tasks)?;
        Limit::Knots.allow(self.grid.len())?;
        // Cells on the two sides of a point without weight cost the same: keep the lower one.
        let weighted = self.weights.iter().filter(|instance| instance.weight.is_positive());
        let points = weighted.flat_map(|instance| [instance.x, instance.y]);
        let above = points.filter(|&point| point < self.grid.len()).map(|point| point + 1);
        let cells = Vec::from_iter(above.chain([0]).collect::<BTreeSet<_>>());
        limits.allow_work(multisets(cells.len() + 1, tasks))?;

        let CostMatrix { entries, denominator } = CostMatrix::of(&self.grid, &self.weights, limits)?;
        let row = |&a: &usize| cells.iter().map(|&b| entries[a][b]).collect();
        let cost: Vec<Vec<i128>> = cells.iter().map(row).collect();
        let denominator = denominator * (tasks * (tasks - 1) / 2);
        // Sums are integers and never negative, so neither rounding up nor clamping changes a verdict.
        let ceiling = (&**bound * &denominator).ceil().to_integer().max(0.into());
        let cheapest = cheapest_box(&cost, tasks, ceiling.to_i128().unwrap_or(i128::MAX));
        Ok(cheapest.map(|(sum, kept)| (kept.iter().map(|&k| cells[k]).collect(), Exact::ratio(sum, denominator))))
    }
}
