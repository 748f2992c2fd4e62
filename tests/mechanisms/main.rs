//! `allocate`, `ratio`, `certify` and `plot`, run as a user runs them.

#[path = "../support/mod.rs"]
mod support;

mod allocate;
mod arguments;
mod certify;
mod explain;
mod in_expectation;
mod plot;
mod ratio;
mod times_file;
mod times_hints;
