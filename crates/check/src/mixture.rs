//! Upper bounds from a mixture (SPEC.md, section 10).

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde::{Deserialize, Serialize};

use crate::cell_check::{Cell, Marginals, allow_cell_work, bound_phi, with_tails};
use crate::number::{common_denominator, scaled};
use crate::require::{require_distribution, require_index, require_knots, require_non_negative};
use crate::{Condition, Error, Exact, Limits, Tasks};

/// A mechanism that picks a component by weight, and from it a cell for each threshold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mixture {
    /// The knots, in order. Cell c runs from knot c to knot c + 1, and is a point if they are equal.
    pub knots: Vec<Exact>,
    /// The components.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub components: Vec<Component>,
}

/// One way to place the thresholds in cells.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Component {
    /// The probability of this component.
    pub weight: Exact,
    /// Cells with their shares: for n tasks, how many of the n thresholds lie in the cell; for any
    /// number, the probability with which each threshold does.
    pub shares: Vec<(usize, Exact)>,
}

impl Mixture {
    pub(crate) fn verify(&self, tasks: Tasks, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let knots = &self.knots;
        require_knots("knots", knots, true)?;
        let (top, one) = (knots.len() - 1, BigRational::one());
        if let Some(c) = (0..top).find(|&c| *knots[c] < one && one < *knots[c + 1]) {
            let (place, end) = (format!("cell {c}"), knots[c + 1].clone());
            return Err(Condition::CellOnOneSide.fails(place, "an end at or below 1", end));
        }
        let weights: Vec<_> = self.components.iter().map(|component| &component.weight).collect();
        let weight_unit = require_distribution("components", &weights)?;
        let share_unit = self.require_components(tasks)?;
        let pairs = if let Tasks::Count(n) = tasks { BigInt::from(n) * (n - 1) } else { &share_unit * &share_unit };
        let denominator = &weight_unit * pairs;

        // Level i is F at knot i. A point mass is only a jump between its neighbours.
        let spans = (0..top).filter(|&c| knots[c] != knots[c + 1]);
        let cells = with_tails(knots, top, spans.map(|c| Cell::between(&knots[c], &knots[c + 1], [c, c + 1])));
        allow_cell_work(knots.len(), &cells, denominator.bits() + bound.denom().bits(), limits)?;
        let products = self.components.iter().map(|c| BigInt::from(c.shares.len()).pow(2));
        limits.allow_arithmetic(products.sum(), denominator.bits())?;
        let table = self.joint_cdf(tasks, &weight_unit, &share_unit);
        bound_phi(&cells, &Marginals { table, denominator }, bound, limits)
    }

    /// Verifies each component's shares, and returns the common denominator of them all.
    fn require_components(&self, tasks: Tasks) -> Result<BigInt, Error> {
        let all_shares = self.components.iter().flat_map(|component| &component.shares);
        let unit = common_denominator(all_shares.map(|(_, share)| share))?;
        let size = if let Tasks::Count(n) = tasks { n } else { 1 };
        let mut seen = BTreeSet::new();
        for (k, Component { shares, .. }) in self.components.iter().enumerate() {
            let mut cells = BTreeMap::new();
            for (cell, share) in shares {
                let place = format_args!("components[{k}], cell {cell}");
                require_index(place, *cell, self.knots.len() - 1)?;
                let is_new = cells.insert(cell, scaled(share, &unit)).is_none();
                Condition::NoRepeats.require(is_new, place, "a new cell", None)?;
                require_non_negative(place, share)?;
                let fits = tasks == Tasks::Any || share.is_integer();
                Condition::ComponentSize.require(fits, place, "a whole number", Some(share))?;
            }
            let place = format_args!("components[{k}]");
            let total = Exact::ratio(cells.values().sum::<BigInt>(), unit.clone());
            Condition::ComponentSize.require(total == Exact::ratio(size, 1), place, size, Some(&total))?;
            Condition::NoRepeats.require(seen.insert(Vec::from_iter(cells)), place, "a new component", None)?;
        }
        Ok(unit)
    }

    /// The numerators of H(i, j) for j <= i: one threshold below knot i, and another below knot j.
    fn joint_cdf(&self, tasks: Tasks, weight_unit: &BigInt, share_unit: &BigInt) -> Vec<Vec<BigInt>> {
        let mut table: Vec<_> = (0..self.knots.len()).map(|i| vec![BigInt::zero(); i + 1]).collect();
        for Component { weight, shares } in &self.components {
            let weight = scaled(weight, weight_unit);
            let shares: Vec<_> = shares.iter().map(|(c, s)| (c, scaled(s, share_unit))).collect();
            for (a, first) in &shares {
                let weighted = &weight * first;
                for (b, second) in shares.iter().filter(|(b, _)| b <= a) {
                    // Of n thresholds, the first one drawn cannot be drawn again.
                    let taken = u8::from(a == b && tasks != Tasks::Any);
                    table[*a + 1][*b + 1] += &weighted * (second - taken);
                }
            }
        }
        // From the masses of pairs of cells to their sums over rectangles.
        for i in 1..table.len() {
            for j in 1..=i {
                let below = if j < i { &table[i - 1][j] } else { &table[i][i - 1] };
                let rectangle = below + &table[i][j - 1] - &table[i - 1][j - 1];
                table[i][j] += rectangle;
            }
        }
        table
    }
}
