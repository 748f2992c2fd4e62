//! Upper bounds from mixtures whose components move.
//!
//! Generation adds components and never moves them, so it needs thousands. Here a few are moved,
//! with their knots. That problem is not convex, so the result is a good mixture and not a proved best one.

mod candidate;
mod descent;
mod exact;
mod growth;
mod history;
mod jumps;
mod lanes;
mod pairs;
mod schedule;
mod short;
mod smoothing;
mod soft_maximum;
mod start;
mod walks;
mod whole_shares;

pub(crate) use growth::Growth;
