//! Placements of thresholds that do well against weighted instances, by local search in floating point.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::Signed;
use truthbound_check::{DualMultipliers, Exact, Lattice, Proof, SumOfSquares, Tasks};
use truthbound_mechanism::floating::float;

/// The thresholds move in at most so many groups, which keeps a placement short enough to read.
const GROUPS: usize = 12;
const MOST_STARTS: usize = 40;
const MOST_SWEEPS: usize = 10;
/// The products that all starts may take in one sweep. A proof for which one start takes more gets no placements.
const WORK: usize = 30_000_000;

/// Where a deterministic mechanism puts its thresholds, and how it then does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// In increasing order.
    pub groups: Vec<Group>,
    /// The mean makespan on the weighted instances, in floating point. For a lattice, it is over each one's optimum.
    pub mean: f64,
}

/// Thresholds between two consecutive ratios of the instances' tasks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The thresholds are above this ratio, if there is one.
    pub above: Option<Exact>,
    /// They are at most this ratio, if there is one.
    pub at_most: Option<Exact>,
    /// Their share of all the thresholds.
    pub share: Exact,
}

/// The mean makespan, as a polynomial in the events that a task goes to machine 2.
///
/// Cell c holds the thresholds that are above c of the `ratios`. One there gives machine 2 the tasks from ratio c up.
pub(super) struct Game {
    tasks: Tasks,
    ratios: Vec<Exact>,
    /// The terms in at most two tasks, summed for each two cells.
    pairs: Vec<Vec<f64>>,
    /// The terms in three tasks, by their ratios' indices in order.
    triples: BTreeMap<[usize; 3], f64>,
}

impl Game {
    pub fn of(proof: &Proof, tasks: Tasks) -> Self {
        match proof {
            Proof::DualMultipliers(DualMultipliers { grid, weights })
            | Proof::SumOfSquares(SumOfSquares { grid, weights, .. }) => {
                let instances = weights.iter().filter(|one| one.weight.is_positive()).map(|one| {
                    let times = vec![[1.0, float(&grid[one.x]).recip()], [float(&grid[one.y]), 1.0]];
                    (vec![one.x, one.y], makespans(&times), float(&one.weight))
                });
                Self::new(tasks, instances.collect(), |index| grid[index].clone())
            }
            Proof::Lattice(Lattice { rho, types, weights, .. }) => {
                let instances = weights.iter().filter(|one| one.weight.is_positive()).map(|one| {
                    let own = Vec::from_iter(one.tasks().into_iter().map(|index| types[index]));
                    let costs =
                        makespans(&Vec::from_iter(own.iter().map(|task| task.map(|e| float(rho).powi(e - own[0][0])))));
                    let optimum = costs.iter().copied().fold(f64::INFINITY, f64::min);
                    (own.iter().map(|[i, j]| i - j).collect(), costs, float(&one.weight) / optimum)
                });
                Self::new(tasks, instances.collect(), |slant| rho.pow(slant).into())
            }
            _ => Self::new(tasks, Vec::new(), |()| Exact::ratio(1, 1)),
        }
    }

    /// Each instance has its tasks' keys, which are in the order of their ratios, its makespans, and its weight.
    fn new<K: Ord + Copy>(tasks: Tasks, instances: Vec<(Vec<K>, Vec<f64>, f64)>, ratio: impl Fn(K) -> Exact) -> Self {
        let keys = Vec::from_iter(BTreeSet::from_iter(instances.iter().flat_map(|(keys, ..)| keys.iter().copied())));
        let (last, mut triples) = (keys.len(), BTreeMap::new());
        let mut pairs = vec![vec![0.0; last + 1]; last + 1];
        for (own, mut terms, weight) in instances {
            // Inclusion and exclusion turns the makespans into the coefficient of each set of tasks on machine 2.
            for bit in (0..own.len()).map(|task| 1 << task) {
                (0..terms.len()).filter(|set| set & bit != 0).for_each(|set| terms[set] -= terms[set ^ bit]);
            }
            for (set, term) in terms.into_iter().enumerate() {
                let mut levels = [last; 3];
                for task in (0..own.len()).filter(|task| set >> task & 1 == 1) {
                    levels[task] = keys.partition_point(|&key| key < own[task]);
                }
                levels.sort_unstable();
                *if levels[2] < last {
                    triples.entry(levels).or_default()
                } else {
                    &mut pairs[levels[0]][levels[1]]
                } += weight * term;
            }
        }
        for a in (0..=last).rev() {
            let mut row_sum = 0.0;
            for b in (0..=last).rev() {
                row_sum += pairs[a][b];
                pairs[a][b] = row_sum + pairs.get(a + 1).map_or(0.0, |next| next[b]);
            }
        }
        Self { tasks, ratios: keys.into_iter().map(ratio).collect(), pairs, triples }
    }

    /// Of groups, each a cell and a size. For any number of tasks, a draw takes nothing away from its group.
    fn mean(&self, groups: &[(usize, usize)]) -> f64 {
        let (total, taken) =
            (groups.iter().map(|&(_, size)| size as f64).sum::<f64>(), f64::from(self.tasks != Tasks::Any));
        let with_all = |a: usize| groups.iter().map(|&(b, size)| size as f64 * self.pairs[a][b]).sum::<f64>();
        let pairs: f64 = groups.iter().map(|&(a, size)| size as f64 * (with_all(a) - taken * self.pairs[a][a])).sum();
        let at_most =
            |level: usize| groups.iter().filter(|&&(cell, _)| cell <= level).map(|&(_, size)| size as f64).sum::<f64>();
        let chance = |levels: &[usize; 3]| -> f64 {
            (0u8..)
                .zip(levels)
                .map(|(k, &level)| (at_most(level) - f64::from(k) * taken) / (total - f64::from(k) * taken))
                .product()
        };
        pairs / (total * (total - taken)) + self.triples.iter().map(|(levels, term)| term * chance(levels)).sum::<f64>()
    }

    /// Distinct local optima, the best first.
    pub fn good_placements(&self) -> Vec<Placement> {
        let total = if let Tasks::Count(tasks) = self.tasks { tasks } else { GROUPS };
        let (count, cells) = (total.min(GROUPS), self.pairs.len());
        let sweep = (count * count * cells).saturating_mul(count + 3 * self.triples.len());
        let descend = |start: usize| {
            // Each start has the groups at another stride through the cells.
            let group = |k: usize| {
                ((start * cells / MOST_STARTS + k * (start + 1) * cells / (count + 7)) % cells, (total + k) / count)
            };
            self.descend(Vec::from_iter((0..count).map(group)))
        };
        let mut found =
            Vec::from_iter((0..MOST_STARTS.min(WORK / sweep)).map(descend).filter(|one| one.mean.is_finite()));
        found.sort_by(|a, b| a.mean.total_cmp(&b.mean));
        let is_new = |(k, one): &(usize, &Placement)| found[..*k].iter().all(|earlier| earlier.groups != one.groups);
        found.iter().enumerate().filter(is_new).map(|(_, one)| one.clone()).collect()
    }

    /// Moves one group at a time to its best cell.
    fn descend(&self, mut groups: Vec<(usize, usize)>) -> Placement {
        let mut least = self.mean(&groups);
        for _ in 0..MOST_SWEEPS {
            let before = least;
            for (k, cell) in (0..groups.len()).flat_map(|k| (0..self.pairs.len()).map(move |cell| (k, cell))) {
                let old = std::mem::replace(&mut groups[k].0, cell);
                match self.mean(&groups) {
                    mean if mean < least - 1e-13 => least = mean,
                    _ => groups[k].0 = old,
                }
            }
            if least == before {
                break;
            }
        }
        self.placement(&groups)
    }

    /// One threshold in each of these cells of a grid that has all the ratios.
    pub fn placement_in(&self, grid: &[Exact], cells: &[usize]) -> Placement {
        let own = |cell: usize| self.ratios.partition_point(|ratio| grid.get(cell).is_none_or(|end| ratio < end));
        self.placement(&Vec::from_iter(cells.iter().map(|&cell| (own(cell), 1))))
    }

    fn placement(&self, groups: &[(usize, usize)]) -> Placement {
        let mut sizes = BTreeMap::<usize, usize>::new();
        groups.iter().for_each(|&(cell, size)| *sizes.entry(cell).or_default() += size);
        let (total, merged) = (sizes.values().sum::<usize>(), Vec::from_iter(sizes));
        let group = |&(cell, size): &(usize, usize)| Group {
            above: cell.checked_sub(1).map(|below| self.ratios[below].clone()),
            at_most: self.ratios.get(cell).cloned(),
            share: Exact::ratio(size, total),
        };
        Placement { groups: merged.iter().map(group).collect(), mean: self.mean(&merged) }
    }
}

impl Group {
    /// How many thresholds it has, for a given number of tasks.
    pub fn count(&self, tasks: Tasks) -> Option<BigRational> {
        if let Tasks::Count(tasks) = tasks { Some(&*self.share * &*Exact::ratio(tasks, 1)) } else { None }
    }
}

/// For each set of tasks on machine 2, as a bit mask.
fn makespans(times: &[[f64; 2]]) -> Vec<f64> {
    let load = |set: usize, machine: usize| -> f64 {
        times.iter().enumerate().filter(|(task, _)| set >> task & 1 == machine).map(|(_, time)| time[machine]).sum()
    };
    (0..1 << times.len()).map(|set| load(set, 0).max(load(set, 1))).collect()
}
