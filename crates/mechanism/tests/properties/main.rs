//! Seeded properties of random mechanisms of every kind.

mod evaluation;
mod reference;
mod running;
mod samples;
