//! Seeded properties of random mechanisms of every kind.

mod evaluation;
mod in_expectation;
mod optimum;
mod reference;
mod running;
mod samples;
