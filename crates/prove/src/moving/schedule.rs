//! Graduated optimisation: the resolutions at which one round of growth descends.
//!
//! A round begins at a coarse resolution, because a fine one sees too little to leave a poor candidate.
//! What is counted per cell here is for each cell on one side of 1.

use super::soft_maximum::Resolution;

/// A round with more cells would lose more to unfinished descents than to its cells. It follows `FINE`.
const MOST_COARSE_CELLS: usize = 100;
/// A round's sharpness. Twice as fine, descents end higher.
const SHARPNESS_PER_CELL_SQUARED: f64 = 25.0;

pub(super) struct Schedule {
    /// Whether the descents use [`Smoothing`](super::smoothing::Smoothing).
    pub smooths: bool,
    /// Along each axis.
    samples_per_cell: usize,
    pub stages: &'static [Stage],
    pub steps_per_cell: usize,
    /// The last descent is this many times finer than the round, so that no bulge hides.
    last_sharpening: f64,
    pub last_steps_per_cell: usize,
    /// Decimal places of the knots, whose rounding the last descent makes up for.
    pub knot_places: u32,
}

pub(super) struct Stage {
    /// Of the round's.
    pub sharpness_share: f64,
    /// Dead shapes are first replaced, and no share is left below this over the sharpness. `None` goes straight on.
    pub lift: Option<f64>,
    pub knots_move: bool,
}

/// About half of its descents settle before their steps run out.
const COARSE: Schedule = Schedule {
    smooths: false,
    samples_per_cell: 4,
    stages: &[
        Stage { sharpness_share: 0.15, lift: Some(5.0), knots_move: true },
        Stage { sharpness_share: 0.39, lift: Some(5.0), knots_move: true },
        Stage { sharpness_share: 1.0, lift: Some(5.0), knots_move: true },
    ],
    steps_per_cell: 20,
    last_sharpening: 8.0,
    last_steps_per_cell: 20,
    knot_places: 4,
};

/// The knots wait for a fine resolution. A coarse one gains more by moving samples away from the hills than by fitting them.
const FINE: Schedule = Schedule {
    smooths: true,
    samples_per_cell: 3,
    stages: &[
        Stage { sharpness_share: 0.1, lift: Some(1.0), knots_move: false },
        Stage { sharpness_share: 0.3, lift: Some(1.0), knots_move: false },
        Stage { sharpness_share: 1.0, lift: None, knots_move: true },
        Stage { sharpness_share: 3.0, lift: None, knots_move: true },
    ],
    steps_per_cell: 27,
    last_sharpening: 10.0,
    last_steps_per_cell: 10,
    knot_places: 5,
};

/// The last descent has more samples too.
const LAST_SAMPLES_PER_CELL: usize = 7;

impl Schedule {
    pub fn of_round(cells_per_side: usize) -> &'static Self {
        if cells_per_side <= MOST_COARSE_CELLS { &COARSE } else { &FINE }
    }

    /// The round's resolution. What its softness costs falls as fast as what the cells' widths cost.
    pub fn resolution(&self, cells_per_side: usize) -> Resolution {
        Resolution::new(
            SHARPNESS_PER_CELL_SQUARED * cells_per_side.pow(2) as f64,
            self.samples_per_cell * cells_per_side,
        )
    }

    pub fn last_resolution(&self, cells_per_side: usize) -> Resolution {
        Resolution::new(
            self.resolution(cells_per_side).sharpness * self.last_sharpening,
            LAST_SAMPLES_PER_CELL * cells_per_side,
        )
    }
}
