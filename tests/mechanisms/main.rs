//! `allocate`, `ratio`, `certify` and `plot`, run as a user runs them.

#[path = "../support/mod.rs"]
mod support;

mod allocate;
mod certify;
mod guide;
mod plot;
mod ratio;
mod scratch;
mod times_file;
