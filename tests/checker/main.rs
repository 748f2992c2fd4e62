//! The checker, held against SPEC.md and against brute force from the definitions.

mod definition;
mod random;
mod support;

mod accepted;
mod cell_check;
mod checked;
mod cuts;
mod kkt;
mod lattice;
mod limits;
mod lower_bounds;
mod malformed;
mod mutations;
mod numbers;
mod rejected;
mod search;
mod sizes;
mod spec;
mod threads;
mod verdicts;
