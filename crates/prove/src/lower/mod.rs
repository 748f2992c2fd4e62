//! Lower bounds: the best weighted instances on a given grid.

mod boxes;
mod direct;
mod direct_duals;
mod dual_multipliers;
#[cfg(test)]
mod exact_game;
mod moments;
mod moved_grid;
mod spacing;
mod sum_of_squares;
mod weights;

pub(crate) use boxes::{binding_grid, boxes};
pub use direct::{DirectMethod, direct_lower_bound};
pub(crate) use dual_multipliers::best_dual_multipliers;
pub(crate) use moved_grid::on_moved_grid;
pub(crate) use spacing::SquaresSearch;
pub(crate) use sum_of_squares::best_sum_of_squares;
