//! Column and row deletion: drops the moves that are no longer played, to keep the restricted game small.

use super::placements::PlacementSpace;
use super::restricted::{Game, Master};
use crate::{family::FEW_TASKS, weighted::weights};

/// The most moves that a player keeps when pruned, which bounds the memory.
const MOST_MOVES: usize = 4000;
/// The most placements that central strategies keep for each cell. They keep no more than there are tasks: a step
/// takes time in the cube of their number, and loses digits as they crowd.
const PER_CELL_FOR_FEW_TASKS: usize = 10;
/// The same for many tasks.
const PER_CELL_FOR_MANY_TASKS: usize = 20;
/// So few placements cost little, in a step or in a file, and are neither pruned nor thinned.
pub(super) const FEW_PLACEMENTS: usize = 500;
/// Counted on the most placements, however few the tasks. With 0.4, the game for three tasks finds the same instances
/// again and again.
const KEPT_INSTANCES_PER_PLACEMENT: usize = 2;

impl Game {
    /// Forgets the moves that are furthest from being played.
    pub(super) fn prune(&mut self, master: Master, row_slacks: Vec<f64>, column_slacks: Vec<f64>) {
        let [row_count, column_count] = match master {
            Master::Simplex => {
                let keep = (2 * (self.space.cells + self.support()) + 50).min(MOST_MOVES);
                // The simplex method has to start afresh after pruning, so it is put off.
                if self.instances.len().max(self.placements.len()) <= 2 * keep {
                    return;
                }
                [keep; 2]
            }
            // Central strategies play every move, so their support says nothing about how many are needed.
            Master::Interior => {
                let PlacementSpace { tasks, cells, .. } = self.space;
                let per_cell = if tasks > FEW_TASKS { PER_CELL_FOR_MANY_TASKS } else { PER_CELL_FOR_FEW_TASKS };
                let keep = |per_cell: usize| (per_cell * cells).clamp(FEW_PLACEMENTS, MOST_MOVES);
                [KEPT_INSTANCES_PER_PLACEMENT * keep(per_cell), keep(per_cell.min(self.space.size()))]
            }
        };
        let mut rows = by_promise(weights(&self.instances), &row_slacks);
        rows.truncate(row_count);
        let mut columns = by_promise(weights(&self.placements), &column_slacks);
        let spare = columns.split_off(column_count.min(columns.len()));
        if master == Master::Interior && self.space.tasks <= FEW_TASKS {
            // A placement that closes a hole in the adversary needs almost no weight to do so. If it went each
            // time, the hole would open again, and generation would cycle. For many tasks, keeping it is slower.
            columns.extend(spare.into_iter().filter(|&c| !self.forgotten.insert(self.placements[c].item.clone())));
        }
        self.instances = rows.iter().map(|&row| self.instances[row]).collect();
        self.placements = columns.iter().map(|&column| self.placements[column].clone()).collect();
        self.payoffs = columns.iter().map(|&c| rows.iter().map(|&row| self.payoffs[c][row]).collect()).collect();
        self.vertex_solver = None;
    }
}

/// The indices of the moves: the heaviest first and, among those without weight, the ones with least slack.
fn by_promise(weights: Vec<f64>, slacks: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..weights.len()).collect();
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]).then(slacks[a].total_cmp(&slacks[b])));
    order
}

#[cfg(test)]
mod tests {
    use truthbound_check::Tasks;

    use super::*;
    use crate::game::{InstanceSet, TaskRatio};
    use crate::weighted::weighted;

    #[test]
    fn a_placement_that_comes_back_is_not_pruned_again() {
        let space = PlacementSpace { tasks: Tasks::Count(2), cells: 40, mirrored: false };
        let heavy = (0..40).flat_map(|a| (a + 1..40).map(move |b| weighted(1.0, vec![(a, 1), (b, 1)])));
        let instances = InstanceSet::Finite(vec![TaskRatio { level: 20, times: [1.0, 1.0] }]);
        let mut game = Game::new(space, instances, heavy.collect(), Vec::new());
        let light = vec![(0, 2)];
        let survives = [(); 3].map(|()| {
            game.add_placements([weighted(0.0, light.clone())]);
            game.prune(Master::Interior, vec![0.0; game.instances.len()], vec![0.0; game.placements.len()]);
            game.placements.iter().any(|placement| placement.item == light)
        });
        assert_eq!(survives, [false, true, true]);
        assert_eq!([game.placements.len(), game.payoffs.len()], [FEW_PLACEMENTS + 1; 2]);
    }
}
