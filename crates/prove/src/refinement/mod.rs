//! Both bounds, on knots and grids that are refined until the gap is met.

mod enclose;
mod few_tasks;
mod many_tasks;
mod rounds;

pub use enclose::default_gap;
