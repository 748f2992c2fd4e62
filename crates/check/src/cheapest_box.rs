//! The search over all multisets of cells (SPEC.md, section 6).

use crate::parallel::map_in_parallel;

/// The multiset of `tasks` cells with the least sum of `cost` over its unordered pairs, and that
/// sum, if it is below `ceiling`. Of equals, the lexicographically first.
pub(crate) fn cheapest_box(cost: &[Vec<i128>], tasks: usize, ceiling: i128) -> Option<(i128, Vec<usize>)> {
    let cells = cost.len();
    // The searches share nothing, so the result cannot depend on the number of threads.
    let starting_at = |first: usize| {
        let mut search = Search {
            cost,
            tasks,
            chosen: vec![first],
            pulls: vec![cost[first].clone(); tasks],
            solved: vec![vec![None; cells]; tasks],
            ceiling,
            cheapest: None,
        };
        search.complete(first, 0);
        search.cheapest.map(|cells| (search.ceiling, cells))
    };
    map_in_parallel(cells, starting_at).into_iter().flatten().min()
}

/// The pulls that a finished search began with, and the floor that it proved.
type Solved = (Vec<i128>, i128);

struct Search<'a> {
    cost: &'a [Vec<i128>],
    tasks: usize,
    /// The cells chosen so far, in order.
    chosen: Vec<usize>,
    /// `pulls[k][c]`: the cost of cell c with the first k chosen cells.
    pulls: Vec<Vec<i128>>,
    /// `solved[k][from]`: the last search of that shape.
    solved: Vec<Vec<Option<Solved>>>,
    ceiling: i128,
    cheapest: Option<Vec<usize>>,
}

impl Search<'_> {
    /// Covers every way to complete the chosen cells, which cost `spent`, with cells from `from`
    /// up. Returns a floor: no such completion adds less.
    fn complete(&mut self, from: usize, spent: i128) -> i128 {
        let depth = self.chosen.len();
        let pull = &self.pulls[depth][from..];
        let missing = i128::try_from(self.tasks - depth).expect("a count of tasks fits");
        // With one cell missing, or only one to choose from, the missing cells are all the same.
        if missing == 1 || pull.len() == 1 {
            let (&least, cell) = pull.iter().zip(from..).fold((&pull[0], from), Ord::min);
            let floor = least * missing + self.cost[cell][cell] * (missing * (missing - 1) / 2);
            if spent + floor < self.ceiling {
                self.ceiling = spent + floor;
                let cheapest = self.cheapest.get_or_insert_default();
                cheapest.clone_from(&self.chosen);
                cheapest.resize(self.tasks, cell);
            }
            return floor;
        }

        // Two searches of one shape differ only in their pulls, and each missing cell pays one.
        if let Some((old_pull, old_floor)) = &self.solved[depth][from]
            && let Some(change) = pull.iter().zip(old_pull).map(|(new, old)| new - old).min()
            && let floor = old_floor + change * missing
            && spent + floor >= self.ceiling
        {
            return floor;
        }

        let mut floor = i128::MAX;
        for cell in from..self.cost.len() {
            let (shallow, deep) = self.pulls.split_at_mut(depth + 1);
            let (pull, next) = (&shallow[depth][cell..], &mut deep[0][cell..]);
            for ((next, pull), cost) in next.iter_mut().zip(pull).zip(&self.cost[cell][cell..]) {
                *next = pull + cost;
            }
            let added = pull[0];
            self.chosen.push(cell);
            floor = floor.min(added + self.complete(cell, spent + added));
            self.chosen.pop();
        }
        let (old_pull, old_floor) = self.solved[depth][from].get_or_insert_default();
        self.pulls[depth][from..].clone_into(old_pull);
        *old_floor = floor;
        floor
    }
}
