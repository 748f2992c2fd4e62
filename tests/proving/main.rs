//! `prove`, `audit` and `table`, the stored certificates, and the pages that show them.

#[path = "../support/mod.rs"]
mod support;

mod audit;
mod audit_claims;
mod audit_files;
mod baseline;
mod changed_files;
mod classes;
mod conventions;
mod endings;
mod far_points;
mod grid_file;
mod limits;
mod on_a_grid;
mod pages;
mod reader;
mod refining;
mod refusals;
mod released;
mod setup;
mod sharing;
mod short;
mod stored;
mod sum_of_squares;
mod table;
mod task_independent;
mod truthful;
