//! The adversary's moves.

use std::collections::BTreeMap;

use crate::rounding::WEIGHT_UNITS;
use crate::weighted::{Weighted, weighted};

/// The adversary's move: the two tasks (1, u) and (y, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Instance {
    /// Where x = 1/u and y lie among the cells: at level c + s, the fraction s of cell c is below.
    pub levels: [f64; 2],
    /// u and y.
    pub times: [f64; 2],
}

impl Instance {
    /// Tells equal instances from others.
    pub fn key(&self) -> [[u64; 2]; 2] {
        [self.levels, self.times].map(|pair| pair.map(f64::to_bits))
    }
}

/// Instances with weights that sum to 1.
pub(crate) type Adversary = Vec<Weighted<Instance>>;

/// Plays `other` with probability `share`, and otherwise `centre`.
pub(super) fn blend(centre: &Adversary, other: &Adversary, share: f64) -> Adversary {
    let mut merged = BTreeMap::new();
    for (share, part) in [(1.0 - share, centre), (share, other)] {
        for &Weighted { weight, item } in part {
            merged.entry(item.key()).or_insert(weighted(0.0, item)).weight += share * weight;
        }
    }
    merged.into_values().filter(|entry| entry.weight * WEIGHT_UNITS as f64 > 1.0).collect()
}
