//! The linear relaxation, in which one task may be split between the machines.
//!
//! With the tasks in the order of their ratios of times, machine 1 takes a beginning of them, and machine 2 the rest.
//! A Fenwick tree of the times finds that place quickly, while tasks are taken out.

/// The tasks that are not yet placed, in the order of their ratios.
#[derive(Clone)]
pub struct Relaxation<'a> {
    times: &'a [[u64; 2]],
    /// Entry i, from 1, holds the sums over the last `i & -i` tasks up to task i.
    tree: Vec<[u128; 2]>,
    total_second: u128,
}

/// The best way to add the remaining tasks to given loads.
pub struct Completion {
    /// No way has a smaller makespan.
    pub at_least: u128,
    /// Each way to round it: how many places of the order go to machine 1, and the two loads.
    pub rounded: [(usize, [u128; 2]); 2],
}

impl<'a> Relaxation<'a> {
    pub fn new(times: &'a [[u64; 2]]) -> Self {
        let mut tree = Vec::from_iter([[0; 2]].into_iter().chain(times.iter().map(|time| time.map(u128::from))));
        for node in 1..tree.len() {
            let ([first, second], parent) = (tree[node], node + lowest_bit(node));
            tree.get_mut(parent).into_iter().for_each(|sums| *sums = [sums[0] + first, sums[1] + second]);
        }
        Self { times, tree, total_second: times.iter().map(|time| u128::from(time[1])).sum() }
    }

    pub fn take_out(&mut self, place: usize) {
        let ([first, second], mut node) = (self.times[place].map(u128::from), place + 1);
        self.total_second -= second;
        while let Some(sums) = self.tree.get_mut(node) {
            *sums = [sums[0] - first, sums[1] - second];
            node += lowest_bit(node);
        }
    }

    pub fn complete(&self, [mut first, second]: [u128; 2]) -> Completion {
        let (mut second, mut places) = (second + self.total_second, 0);
        if first >= second {
            return Completion { at_least: first, rounded: [(0, [first, second]); 2] };
        }
        // The longest beginning that leaves machine 1 no more than machine 2.
        for step in (0..=self.tree.len().ilog2()).rev().map(|bit| 1 << bit) {
            if let Some([more, less]) =
                self.tree.get(places + step).filter(|[more, less]| first + more <= second - less)
            {
                (first, second, places) = (first + more, second - less, places + step);
            }
        }
        let short = (places, [first, second]);
        let Some([more, less]) = self.times.get(places).map(|split| split.map(u128::from)) else {
            return Completion { at_least: second, rounded: [short; 2] };
        };
        Completion {
            at_least: first + more * (second - first) / (more + less),
            rounded: [short, (places + 1, [first + more, second - less])],
        }
    }
}

fn lowest_bit(node: usize) -> usize {
    node & node.wrapping_neg()
}
