//! The paper's lower-bound LP, by row and column generation.

use truthbound_check::{Certificate, DualMultipliers, Limits, Proof, Side, Tasks};

use super::{rounded_weights, without_unused_points};
use crate::game::{Arena, Game, Master, Rung, placement_of};
use crate::monitor::{Monitor, Watch};
use crate::rounding::{checked, decimal, float};
use crate::{Error, GRID_TOLERANCE, Grid};

pub(crate) fn best_dual_multipliers(tasks: usize, grid: &Grid, monitor: &dyn Monitor) -> Result<Certificate, Error> {
    let points = grid.floats();
    let rungs = points.iter().zip(1..).map(|(&point, level)| Rung { level, times: [point.recip(), point] }).collect();
    let arena = Arena { tasks: Tasks::Count(tasks), cells: points.len() + 1, mirrored: grid.is_mirrored() };
    let watch = Watch { monitor, tasks: arena.tasks, side: Side::Lower, knots: points.len() };
    let mut game = Game::on_ladder(arena, rungs, watch)?;
    loop {
        let solution = game.solve(Master::Simplex, GRID_TOLERANCE, watch)?;
        let weights = rounded_weights(&arena, &solution.adversary);
        let proof = DualMultipliers { grid: grid.points().to_vec(), weights };

        // Local search may have missed a box, so the claim comes from the exact minimum.
        let ceiling = decimal(solution.lower + GRID_TOLERANCE, 15);
        let (cells, least) =
            proof.cheapest_box_below(tasks, &ceiling, Limits::default())?.unwrap_or((Vec::new(), ceiling));
        let mut counts = vec![0; arena.cells];
        cells.iter().for_each(|&cell| counts[cell] += 1);
        let missed = float(&least) < solution.lower - GRID_TOLERANCE && !monitor.should_stop();
        if !(missed && game.add_placements([(0.0, placement_of(&counts))])) {
            let (grid, weights) = without_unused_points(&proof.grid, &proof.weights);
            return checked(
                arena.tasks,
                Side::Lower,
                &least,
                Proof::DualMultipliers(DualMultipliers { grid, weights }),
            );
        }
    }
}
