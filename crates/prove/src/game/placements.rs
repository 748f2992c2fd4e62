//! The mechanism's moves, and the expected makespan when one meets an instance.

use truthbound_check::Tasks;

use super::instances::{Adversary, Instance};
use crate::surface::{Marginals, between, phi, phi_coefficients};
use crate::weighted::{Weighted, played, weighted};

/// For any number of tasks, a placement deals out so many equal parts: shares of five decimals.
const PARTS: usize = 100_000;

/// The mechanism's move: cells in increasing order, each with its number of thresholds or parts.
pub(crate) type Placement = Vec<(usize, usize)>;

/// Placements with weights that sum to 1.
pub(crate) type Mechanism = Vec<Weighted<Placement>>;

pub(crate) fn placement_of(counts: &[usize]) -> Placement {
    counts.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect()
}

/// All placements of the tasks' thresholds in a row of cells.
#[derive(Clone, Copy)]
pub(crate) struct PlacementSpace {
    pub tasks: Tasks,
    pub cells: usize,
    /// Whether z -> 1/z reverses the cells. Then each move stands for an even mix of itself and
    /// its mirror image, which halves the game.
    pub mirrored: bool,
}

impl PlacementSpace {
    /// The sum of a placement's counts.
    pub fn size(&self) -> usize {
        if let Tasks::Count(n) = self.tasks { n } else { PARTS }
    }

    /// 1 if a threshold cannot be paired with itself, else 0.
    pub fn taken(&self) -> f64 {
        f64::from(self.tasks != Tasks::Any)
    }

    /// The number of ordered pairs within a placement.
    pub fn pairs(&self) -> f64 {
        self.size() as f64 * (self.size() as f64 - self.taken())
    }

    pub fn mirror(&self, placement: &Placement) -> Placement {
        placement.iter().rev().map(|&(cell, count)| (self.cells - 1 - cell, count)).collect()
    }

    pub fn mirror_instance(&self, &Instance { levels: [x, y], times }: &Instance) -> Instance {
        Instance { levels: [self.cells as f64 - y, self.cells as f64 - x], times: [times[1], times[0]] }
    }

    /// The one name of a placement and its mirror image.
    pub fn canonical(&self, placement: Placement) -> Placement {
        if self.mirrored { self.mirror(&placement).min(placement) } else { placement }
    }

    /// The weighted placements with their mirror images written out.
    pub fn unfold(&self, mechanism: &[Weighted<Placement>]) -> Mechanism {
        let both = |Weighted { weight, item: placement }: &Weighted<Placement>| match self.mirror(placement) {
            image if self.mirrored && image != *placement => {
                vec![weighted(weight / 2.0, placement.clone()), weighted(weight / 2.0, image)]
            }
            _ => vec![weighted(*weight, placement.clone())],
        };
        played(mechanism).flat_map(both).collect()
    }

    /// The weighted instances with their mirror images written out.
    pub fn unfold_instances(&self, adversary: &[Weighted<Instance>]) -> Adversary {
        let both = |&Weighted { weight, item: instance }: &Weighted<Instance>| match self.mirrored {
            true => vec![weighted(weight / 2.0, instance), weighted(weight / 2.0, self.mirror_instance(&instance))],
            false => vec![weighted(weight, instance)],
        };
        played(adversary).flat_map(both).collect()
    }

    pub fn marginals(&self, mechanism: &[Weighted<Placement>]) -> Marginals {
        let shares = |placement: Placement| placement.into_iter().map(|(cell, count)| (cell, count as f64)).collect();
        let components = self.unfold(mechanism).into_iter().map(|part| (part.weight, shares(part.item)));
        Marginals::of_mixture(self.tasks, self.cells, components)
    }

    /// The expected makespan of a placement on each instance.
    pub fn payoffs(&self, placement: &Placement, instances: &[Instance]) -> Vec<f64> {
        let mut below = vec![0.0; self.cells + 1];
        placement.iter().for_each(|&(cell, count)| below[cell + 1] = count as f64);
        (1..=self.cells).for_each(|level| below[level] += below[level - 1]);
        let (each, each_pair, taken) = ((self.size() as f64).recip(), self.pairs().recip(), self.taken());
        let payoff = |instance: &Instance| {
            let [(a, s), (b, t)] = instance.levels.map(|level| self.split(level));
            let count = |cell: usize, fraction: f64| between([below[cell], below[cell + 1]], fraction);
            let (x, y) = (count(a, s), count(b, t));
            let below_both = if a == b { count(a, s * t) } else { x.min(y) };
            phi(instance.times, [x * each, y * each], (x * y - taken * below_both) * each_pair)
        };
        let mixed = |instance: &Instance| match self.mirrored {
            true => (payoff(instance) + payoff(&self.mirror_instance(instance))) / 2.0,
            false => payoff(instance),
        };
        instances.iter().map(mixed).collect()
    }

    /// The cost matrix: the mean makespan when two thresholds lie in cells a and b.
    pub fn costs(&self, adversary: &[Weighted<Instance>]) -> Vec<Vec<f64>> {
        // A threshold in cell a is below every level above a. So mark each term at its levels, with
        // the top level for a threshold that it ignores, and sum towards cell 0.
        let top = self.cells;
        let mut sums = vec![vec![0.0; top + 2]; top + 2];
        for Weighted { weight, item: Instance { levels, times } } in self.unfold_instances(adversary) {
            let [x, y] = levels.map(|level| self.split(level)).map(|(cell, s)| [(cell, 1.0 - s), (cell + 1, s)]);
            let [constant, of_x, of_y, of_both] = phi_coefficients(times).map(|c| c * weight);
            sums[top][top] += constant;
            for ((i, s), (j, t)) in x.into_iter().zip(y) {
                sums[i][top] += of_x * s;
                sums[top][j] += of_y * t;
                y.iter().for_each(|&(j, t)| sums[i][j] += of_both * s * t);
            }
        }
        for i in (1..=top).rev() {
            let mut row_sum = 0.0;
            for j in (1..=top).rev() {
                row_sum += sums[i][j];
                sums[i][j] = sums[i + 1][j] + row_sum;
            }
        }
        (1..=top).map(|i| (1..=top).map(|j| (sums[i][j] + sums[j][i]) / 2.0).collect()).collect()
    }

    /// A level's cell, and its fraction of that cell.
    pub fn split(&self, level: f64) -> (usize, f64) {
        let cell = (level as usize).min(self.cells - 1);
        (cell, level - cell as f64)
    }
}
