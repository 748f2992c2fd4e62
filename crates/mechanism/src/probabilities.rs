//! The exact probability of each allocation of a few tasks.
//!
//! A set of tasks is a bit mask. Machine 2 gets a task when its threshold is at most its ratio. The
//! probability that this happens for every task of a set is counted directly. Inclusion and exclusion
//! then give the probability that it happens for exactly that set.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::law::{Component, Coupling, Law};
use crate::{Machine, arithmetic::integers};

/// For each set, the probability that machine 2 gets just those tasks, times a common factor.
/// The ratios must be in increasing order.
pub(crate) fn of_allocations(law: &Law, ratios: &[BigRational]) -> Vec<BigInt> {
    let mut levels: Vec<_> = ratios.iter().map(|ratio| Level::new(law, ratio)).collect();
    let start = group_components(law, &mut levels);
    let mut count = Count { law, levels: &levels, at_least: vec![BigInt::ZERO; 1 << ratios.len()] };
    count.visit(0, 0, start, &BigInt::one());
    let mut odds = count.at_least;
    if let (Coupling::Reciprocal, [all, first, second, both]) = (law.coupling, &mut odds[..]) {
        // The second threshold is low exactly when the first is high, so the events overlap least.
        *both = (&*first + &*second - &*all).max(BigInt::ZERO);
    }
    for task in (0..ratios.len()).map(|j| 1 << j) {
        for without in (0..odds.len()).filter(|set| set & task == 0) {
            odds[without] = &odds[without] - &odds[without | task];
        }
    }
    odds
}

/// The same, when each task uses the first or the second of two thresholds, as its side says.
pub(crate) fn with_two_thresholds(law: &Law, ratios: &[BigRational], sides: &[Machine]) -> Vec<BigInt> {
    let [first, second] =
        Machine::BOTH.map(|side| Vec::from_iter((0..ratios.len()).filter(|&task| sides[task] == side)));
    // The probability that machine 2 gets each side's tasks from these on, since their ratios rise.
    let from_on = |[i, j]: [usize; 2]| {
        let mut least = Vec::from_iter(first.get(i).into_iter().chain(second.get(j)).map(|&task| ratios[task].clone()));
        least.sort();
        let odds = if least.is_empty() { vec![BigInt::one()] } else { of_allocations(law, &least) };
        BigRational::new(odds[odds.len() - 1].clone(), odds.iter().sum())
    };
    let table = Vec::from_iter((0..=first.len()).map(|i| Vec::from_iter((0..=second.len()).map(|j| from_on([i, j])))));
    let at = |i: Option<usize>, j: Option<usize>| i.zip(j).map(|(i, j)| table[i][j].clone()).unwrap_or_default();

    let mut chances = vec![BigRational::zero(); 1 << ratios.len()];
    for (i, j) in (0..=first.len()).flat_map(|i| (0..=second.len()).map(move |j| (i, j))) {
        let set: usize = first[i..].iter().chain(&second[j..]).map(|task| 1 << task).sum();
        let (before_i, before_j) = (i.checked_sub(1), j.checked_sub(1));
        chances[set] = at(Some(i), Some(j)) - at(before_i, Some(j)) - at(Some(i), before_j) + at(before_i, before_j);
    }
    integers(chances.iter()).0
}

/// One task, and the components as it and the later tasks see them.
struct Level {
    /// The first cell that does not lie wholly at or below the task's ratio.
    cell: usize,
    /// The part of that cell that does.
    part: BigRational,
    groups: Vec<Group>,
}

/// Components that look alike from a task on. Counting them together saves most of the work.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Group {
    /// The shares in the cells below the task's cell, and in that cell.
    below: BigInt,
    within: BigInt,
    /// Their group at the next task.
    next: usize,
}

/// For each group, the weighted number of ways in which the chosen tasks can all have low thresholds,
/// split by how many of those thresholds were dealt from the current cell.
type Ways = Vec<Vec<BigInt>>;

impl Level {
    fn new(law: &Law, ratio: &BigRational) -> Self {
        let cell = law.cells.partition_point(|cell| cell.end <= *ratio);
        let part = law.cells.get(cell).map_or_else(BigRational::zero, |cell| cell.cdf(ratio));
        Self { cell, part, groups: Vec::new() }
    }

    fn group_of(&self, component: &Component, next: usize) -> Group {
        let shares = || component.shares.iter();
        let below = shares().take_while(|(cell, _)| *cell < self.cell).map(|(_, share)| share).sum();
        let within = shares().filter(|(cell, _)| *cell == self.cell).map(|(_, share)| share).sum();
        Group { below, within, next }
    }
}

/// Fills in the groups of each level, and returns the weights of the first level's.
fn group_components(law: &Law, levels: &mut [Level]) -> Ways {
    let mut known = vec![HashMap::new(); levels.len()];
    let mut start = Ways::new();
    for component in &law.components {
        let mut index = 0;
        for (level, known) in levels.iter_mut().zip(&mut known).rev() {
            index = *known.entry(level.group_of(component, index)).or_insert_with_key(|group| {
                level.groups.push(group.clone());
                level.groups.len() - 1
            });
        }
        start.resize(start.len().max(index + 1), Vec::new());
        add(&mut start[index], 0, component.weight.clone());
    }
    start
}

fn add(ways: &mut Vec<BigInt>, index: usize, amount: BigInt) {
    if index < ways.len() {
        ways[index] += amount;
    } else if !amount.is_zero() {
        ways.resize(index, BigInt::ZERO);
        ways.push(amount);
    }
}

struct Count<'a> {
    law: &'a Law,
    levels: &'a [Level],
    /// For each set, the probability that machine 2 gets all of it, times the common factor.
    at_least: Vec<BigInt>,
}

impl Count<'_> {
    /// Extends a set of the tasks before `task` in both ways. `padding` holds the denominators of the
    /// tasks that were left out, so that all sets end up over the same one.
    fn visit(&mut self, task: usize, set: usize, ways: Ways, padding: &BigInt) {
        let chosen = set.count_ones() as usize;
        let dealt = self.law.coupling == Coupling::Dealt;
        let Some(level) = self.levels.get(task) else {
            let undrawn = (chosen..task).map(|gone| &self.law.total_share - if dealt { gone } else { 0 });
            self.at_least[set] = ways.iter().flatten().sum::<BigInt>() * undrawn.product::<BigInt>() * padding;
            return;
        };
        let next = self.levels.get(task + 1);
        // Once the cell is passed, what was dealt from it counts as dealt from below.
        let carries = dealt && next.is_some_and(|next| next.cell == level.cell);
        let carried = |from_cell: usize| if carries { from_cell } else { 0 };
        let (part, whole) = (level.part.numer(), level.part.denom());
        let mut left_out = vec![Vec::new(); next.map_or(1, |next| next.groups.len())];
        let mut taken = left_out.clone();
        for (Group { below, within, next }, ways) in level.groups.iter().zip(ways) {
            for (from_cell, ways) in ways.into_iter().enumerate() {
                // Earlier tasks have lower ratios, so what they were dealt is among this task's low thresholds.
                let gone_from_below = if dealt { chosen - from_cell } else { 0 };
                add(&mut taken[*next], carried(from_cell), &ways * ((below - gone_from_below) * whole));
                if !within.is_zero() {
                    add(&mut taken[*next], carried(from_cell + 1), &ways * ((within - from_cell) * part));
                }
                add(&mut left_out[*next], carried(from_cell), ways);
            }
        }
        self.visit(task + 1, set, left_out, &(padding * whole));
        self.visit(task + 1, set | 1 << task, taken, padding);
    }
}
