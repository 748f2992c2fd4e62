//! How fine a grid the checker's enumeration of boxes allows.

use truthbound_check::Tasks;

use crate::{Error, Grid, tuples::multisets, upper::Binding};

/// Above this many tasks, the boxes of a useful grid cannot be enumerated.
const MOST_ENUMERATED_TASKS: usize = 20;
/// Fewer binding points give a bound that is not worth having.
const FEWEST_POINTS: usize = 13;
/// More gain nothing measurable.
const MOST_POINTS: usize = 161;
/// A sum of squares on so many binding points takes seconds.
const SQUARES_BINDING_POINTS: usize = 81;

/// The work that the checker counts for dual multipliers on so many weighted points.
pub(crate) fn boxes(points: usize, tasks: usize) -> f64 {
    multisets(points + 2, tasks)
}

/// The finest grid of binding points that has at most so many boxes.
pub(crate) fn binding_grid(tasks: Tasks, binding: &Binding, most_boxes: f64) -> Result<Grid, Error> {
    let enumerable = |&points: &usize| matches!(tasks, Tasks::Count(n) if boxes(points, n) <= most_boxes);
    let enumerated = tasks <= Tasks::Count(MOST_ENUMERATED_TASKS);
    let fewest = if enumerated { FEWEST_POINTS } else { SQUARES_BINDING_POINTS };
    binding.grid((fewest..=MOST_POINTS).rfind(enumerable).unwrap_or(fewest))
}
