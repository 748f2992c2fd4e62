//! The instances that keep the piecewise rational CDFs on a grid from doing better.

use num_bigint::BigInt;
use num_rational::BigRational;
use truthbound_check::Exact;
use truthbound_claims::WeightedInstance;

use super::piecewise_rational::RationalSearch;
use crate::rounding::{WEIGHT_UNITS, apportion, decimal};
use crate::{Error, Grid, Outcome, Prover, prover::CLAIM_PLACES, weighted::weights};

impl Prover<'_> {
    /// The dual solution of the rational family's cutting planes: instances whose weights sum to 1.
    ///
    /// On their weighted average, no CDF on these knots should do much better than the best one found.
    /// [`truthbound_claims::Obstacle`] checks that. All numbers are decimals, and no time is a knot.
    pub fn worst_instances(&self, knots: &Grid) -> Result<Outcome<Vec<WeightedInstance>>, Error> {
        let mut search = RationalSearch::new(knots)?;
        let outcome = search.solve(*self)?;
        let (knots, cuts) = search.knots_and_cuts();
        let units = apportion(&weights(cuts), WEIGHT_UNITS);
        let played = units.into_iter().zip(cuts).filter(|(units, _)| *units > 0).map(|(units, cut)| {
            // The first level is that of x = 1/u, and the levels are mirrored as the knots are.
            let top = (4 * knots.len() - 3) as f64;
            let levels = [top - cut.item.levels[0], cut.item.levels[1]];
            let times = [0, 1].map(|k| inside_piece(knots, levels[k] - top / 2.0, cut.item.times[k]));
            WeightedInstance { weight: Exact::ratio(units, WEIGHT_UNITS), times }
        });
        Ok(outcome.map(|_| played.collect()))
    }
}

/// The decimal nearest to `time` that is strictly inside its piece. A cut at a knot is a limit from one
/// side, which only its level tells: `offset` is that, less the level of 1.
fn inside_piece(knots: &[Exact], offset: f64, time: f64) -> Exact {
    // Each piece spans one level, and so does the jump before it.
    let piece = ((offset.abs() / 2.0) as usize).min(knots.len() - 1);
    let from = (*knots[piece]).clone();
    let to = knots.get(piece + 1).map_or(&from * BigInt::from(4), |knot| (**knot).clone());
    let [low, high] = if offset > 0.0 { [from, to] } else { [to.recip(), from.recip()] };
    let scale = BigRational::from(BigInt::from(10).pow(CLAIM_PLACES));
    let (least, most) = ((low * &scale).floor() + BigInt::from(1), (high * &scale).ceil() - BigInt::from(1));
    ((&*decimal(time, CLAIM_PLACES) * &scale).min(most).max(least) / scale).into()
}
