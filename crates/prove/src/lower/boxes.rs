//! How fine a grid the checker's enumeration of boxes allows.

use truthbound_check::Tasks;

use crate::{Error, Grid, settings::SETTINGS, tuples::multisets, upper::Binding};

/// The work that the checker counts for dual multipliers on so many weighted points.
pub(crate) fn boxes(points: usize, tasks: usize) -> f64 {
    multisets(points + 2, tasks)
}

/// The finest grid of binding points that has at most so many boxes.
pub(crate) fn binding_grid(tasks: Tasks, binding: &Binding, most_boxes: f64) -> Result<Grid, Error> {
    let enumerable = |&points: &usize| matches!(tasks, Tasks::Count(n) if boxes(points, n) <= most_boxes);
    let [fewest, most] = SETTINGS.binding_points;
    let enumerated = tasks <= Tasks::Count(SETTINGS.most_enumerated_tasks);
    let fewest = if enumerated { fewest } else { SETTINGS.squares_binding_points };
    binding.grid((fewest..=most).rfind(enumerable).unwrap_or(fewest))
}
