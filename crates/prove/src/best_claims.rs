//! The strongest bounds so far.

use truthbound_check::{Certificate, Claim, Side};
use truthbound_store::is_stronger;

use crate::rounding::float;

#[derive(Default)]
pub(crate) struct BestClaims {
    lower: Option<Claim>,
    upper: Option<Claim>,
}

impl BestClaims {
    /// Takes the certificate's claim if it is stronger, and tells whether it was.
    pub fn improve(&mut self, Certificate { claim, .. }: &Certificate) -> bool {
        let best = if claim.side == Side::Lower { &mut self.lower } else { &mut self.upper };
        let improves = best.as_ref().is_none_or(|old| is_stronger(claim, old));
        if improves {
            *best = Some(claim.clone());
        }
        improves
    }

    pub fn has_lower(&self) -> bool {
        self.lower.is_some()
    }

    /// Infinite until both sides are bounded.
    pub fn gap(&self) -> f64 {
        let both = self.lower.as_ref().zip(self.upper.as_ref());
        both.map_or(f64::INFINITY, |(lower, upper)| float(&(&*upper.bound - &*lower.bound).into()))
    }
}
