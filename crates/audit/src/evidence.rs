//! The checked certificates that an audit may rest on.

use truthbound_check::{Checked, Side};
use truthbound_claims::{Enclosure, Ratio, best_on};
use truthbound_input::to_json;

#[derive(Default)]
pub struct Evidence {
    /// Each with the length of its text, which stands for the cost of checking it.
    sized: Vec<(Checked, usize)>,
}

impl Evidence {
    pub fn of(certificates: impl IntoIterator<Item = Checked>) -> Self {
        let mut evidence = Self::default();
        certificates.into_iter().for_each(|checked| evidence.add(checked));
        evidence
    }

    pub fn all(&self) -> impl Iterator<Item = &Checked> + Clone {
        self.sized.iter().map(|(checked, _)| checked)
    }

    /// Those that bound the ratio, each with the ratio from which it does, the cheapest to check first. The paths make
    /// that order the same for every reader.
    pub fn bounding(&self, ratio: Ratio) -> Vec<(&Checked, Ratio)> {
        let mut sized = Vec::from_iter(&self.sized);
        sized.sort_by_key(|(checked, size)| (*size, checked.path()));
        sized.into_iter().filter_map(|(checked, _)| Some((checked, ratio.origin_in(checked)?))).collect()
    }

    #[cfg_attr(not(feature = "search"), allow(dead_code))]
    pub fn enclosure(&self, ratio: Ratio) -> Enclosure {
        let bound = |side| best_on(self.all(), ratio, side).map(|best| best.claim.bound.clone());
        Enclosure { lower: bound(Side::Lower), upper: bound(Side::Upper) }
    }

    /// Adds a certificate, in place of what its file held.
    pub fn add(&mut self, new: Checked) {
        self.sized.retain(|(old, _)| old.path().is_none() || old.path() != new.path());
        let size = to_json(&new).len();
        self.sized.push((new, size));
    }
}
