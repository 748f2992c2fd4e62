//! When a search that no longer gains gives up.

/// Counts the rounds since a figure that should fall last did.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    idle_share: f64,
    most_idle: usize,
    least: f64,
    idle: usize,
}

impl Patience {
    /// A round is idle unless it brings the figure below `idle_share` of what the last other round left.
    /// `most_idle` of them in a row are put up with.
    pub const fn new(idle_share: f64, most_idle: usize) -> Self {
        Self { idle_share, most_idle, least: f64::INFINITY, idle: 0 }
    }

    /// Counts a round that ended with this figure, and tells whether it was one too many.
    pub fn runs_out(&mut self, figure: f64) -> bool {
        if figure < self.idle_share * self.least {
            (self.least, self.idle) = (figure, 0);
        } else {
            self.idle += 1;
        }
        self.idle > self.most_idle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_gains_add_up_and_only_idle_rounds_in_a_row_count() {
        let mut patience = Patience::new(0.9, 2);
        let ran_out = [100.0, 96.0, 92.0, 88.0, 88.0, f64::NAN, 80.0].map(|figure| patience.runs_out(figure));
        assert_eq!(ran_out, [false, false, false, false, false, false, true]);
    }
}
