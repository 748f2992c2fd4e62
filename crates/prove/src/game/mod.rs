//! Row and column generation for the game between a mechanism and an adversary.
//!
//! The lower bound's LP, the best step CDF and the best mixture are all this game. The mechanism
//! mixes placements of thresholds in cells, the adversary mixes two-task instances, and the payoff
//! is phi. Only the set of instances differs.

mod coarse;
mod generation;
mod highs;
mod instance_set;
mod instances;
mod interior;
mod placements;
mod pricing;
mod pruning;
mod restricted;
mod strategies;
mod tableau;
mod thinning;
mod vertex;

pub(crate) use generation::Solution;
pub(crate) use instance_set::{InstanceSet, TaskRatio, peaks_above, summits_and_ridges};
pub(crate) use instances::{Adversary, Instance};
pub(crate) use placements::{Mechanism, Placement, PlacementSpace, placement_of};
pub(crate) use pricing::{Reply, THOROUGH_SEARCH, cheap_placements};
pub(crate) use restricted::{Game, Master, PLAYED_SHARE};
