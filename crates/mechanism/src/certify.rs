//! Bounds the ratio of a given mechanism to within 1e-9, without a solver.
//!
//! Floating point finds the highest point of phi, and the exact checker then verifies a bound just above it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use truthbound_check::Error::{PastLimit, Rejected};
use truthbound_check::{Certificate, Checked, Claim, Condition, Exact, Limit, Limits, Mixture, Node};
use truthbound_check::{PiecewiseRational, Proof, Side, Tasks, verify};

use crate::floating::{decimal, float};
use crate::surface::{Peak, SAMPLES_OF_GIVEN, Surface, mirrored_knots, spans};

/// How far apart the claim and phi at the worst point may be.
const ACCURACY: f64 = 5e-10;
/// Decimal places of a claim: a little below the precision of floating point.
const CLAIM_PLACES: usize = 12;

/// Why a mechanism gets no certificate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The checker did not accept the mechanism, or its bound.
    #[error(transparent)]
    Checker(#[from] truthbound_check::Error),
    /// The ratio is about this, which is too large for floating point to find a point that comes close to it.
    #[error("the ratio is about {0:.3e}, and floating point cannot place it to within 1e-9")]
    Imprecise(f64),
    /// The caller asked for a stop.
    #[error("interrupted")]
    Stopped,
}

/// How mechanisms are certified.
#[derive(Clone, Copy)]
pub struct Certifier<'a> {
    /// The checker's limits.
    pub limits: Limits,
    /// The checker: [`Checked::new`], or a function that first writes the certificate out and reads it back.
    pub check: fn(Certificate, Limits) -> Result<Checked, truthbound_check::Error>,
    /// Whether to give up. It is asked between the steps, since the checker cannot be interrupted.
    pub should_stop: &'a dyn Fn() -> bool,
}

impl Certifier<'_> {
    /// A mixture's upper bound, and a point (x, y), at no knot, where phi is within 1e-9 of it.
    pub fn mixture(&self, tasks: Tasks, mixture: Mixture) -> Result<(Checked, [Exact; 2]), Error> {
        let proof = Proof::Mixture(mixture.clone());
        // The checker comes to phi only once it has found the mixture sound, and then rejects the bound 0 at once.
        match verify(&upper_bound(tasks, Exact::ratio(0, 1), proof.clone()), self.limits) {
            Err(Rejected(why)) if why.condition == Condition::PhiAtMostBound => self.poll()?,
            other => other?,
        }
        let surface = Surface::of_mixture(tasks, &mixture);
        let peak = surface.highest_peak(SAMPLES_OF_GIVEN);
        self.poll()?;
        let check = |bound: Exact| (self.check)(upper_bound(tasks, bound, proof.clone()), self.limits);
        let (upper, with_slack) = claim_supremum(peak.phi, |bound| {
            let bound: Exact = bound.decimal(CLAIM_PLACES, true).parse()?;
            let round = round_bound(&bound, peak.phi).and_then(|round| check(round).ok());
            Ok((round.map_or_else(|| check(bound.clone()), Ok)?, bound))
        })?;
        Ok((upper, worst_point(&with_slack, &surface, &mixture.knots, &peak)?))
    }

    /// As [`mixture`](Self::mixture), for the two-task mechanism with z_2 = 1/z_1 and this CDF.
    pub fn mirrored(&self, nodes: Vec<Node>) -> Result<(Checked, [Exact; 2]), Error> {
        let (proof, supremum) = PiecewiseRational::from_nodes(nodes, self.limits)?;
        self.poll()?;
        let (surface, knots) = (Surface::of_nodes(&proof.nodes), mirrored_knots(&proof.nodes));
        let peak = surface.highest_peak(SAMPLES_OF_GIVEN);
        self.poll()?;
        let bound = supremum.decimal(CLAIM_PLACES, true).parse()?;
        let upper = (self.check)(upper_bound(Tasks::Count(2), bound, Proof::PiecewiseRational(proof)), self.limits)?;
        let worst = worst_point(&upper.claim.bound, &surface, &knots, &peak)?;
        Ok((upper, worst))
    }

    fn poll(&self) -> Result<(), Error> {
        if (self.should_stop)() { Err(Error::Stopped) } else { Ok(()) }
    }
}

fn upper_bound(tasks: Tasks, bound: Exact, proof: Proof) -> Certificate {
    Certificate { claim: Claim { tasks, side: Side::Upper, bound }, proof }
}

/// Has `check` verify a little more than the floating-point supremum of phi. That slack lets subdivision end.
///
/// The checker has the last word: if it finds a higher point, the bound is raised above that.
#[doc(hidden)]
pub fn claim_supremum<T>(
    mut supremum: f64,
    check: impl Fn(&Exact) -> Result<T, truthbound_check::Error>,
) -> Result<T, truthbound_check::Error> {
    let mut slack = 3e-12 + 1e-15 * supremum;
    let size = supremum.max(1.0);
    loop {
        match check(&decimal(supremum + slack, 15)) {
            Err(Rejected(why)) if why.condition == Condition::PhiAtMostBound && slack < size => {
                supremum = why.derived.as_ref().map_or(supremum, float);
            }
            Err(PastLimit { limit: Limit::Subdivisions, .. }) if slack < 1e-6 * size => (),
            result => return result,
        }
        slack *= 10.0;
    }
}

/// The bound without its slack, if that is all that keeps it from nine places: 7/4 is to be claimed as 1.75.
///
/// A number that is clearly below a value of phi is not worth a pass of the checker.
fn round_bound(bound: &Exact, phi: f64) -> Option<Exact> {
    let round: Exact = bound.decimal(9, false).parse().ok()?;
    (round < *bound && float(&round) >= phi * (1.0 - 1e-12)).then_some(round)
}

/// The shortest decimal point near the peak, strictly inside its cells, where phi comes close to the bound.
fn worst_point(bound: &Exact, surface: &Surface, knots: &[Exact], peak: &Peak) -> Result<[Exact; 2], Error> {
    let two = BigInt::from(2);
    let mut ends = vec![&*knots[0] / &two, (*knots[0]).clone()];
    ends.extend(spans(knots).map(|c| (*knots[c + 1]).clone()));
    ends.push(&*knots[knots.len() - 1] * two);

    let (bound, point) = (float(bound), surface.point(peak));
    let bad_enough = |places: u32| {
        let near = |k: usize| decimal_inside(&ends[peak.cells[k]..][..2], point[k], peak.coordinates[k], places);
        let [(x, s), (y, t)] = [near(0)?, near(1)?];
        (bound - surface.phi_in(peak.cells, [s, t], [float(&x), float(&y)]) <= ACCURACY).then_some([x, y])
    };
    (0..100).find_map(bad_enough).ok_or(Error::Imprecise(bound))
}

/// The number with so many places that is strictly inside the cell and nearest to the point, which
/// has the coordinate `s` there. Also its own coordinate.
fn decimal_inside(cell: &[BigRational], point: f64, s: f64, places: u32) -> Option<(Exact, f64)> {
    let scale = BigInt::from(10).pow(places);
    let (least, most) = ((&cell[0] * &scale).floor().to_integer() + 1, (&cell[1] * &scale).ceil().to_integer() - 1);
    if least > most {
        return None;
    }
    let inside = match s {
        ..=0.0 => least,
        1.0.. => most,
        _ => (&*decimal(point, places) * &scale).to_integer().clamp(least, most),
    };
    let inside = Exact::ratio(inside, scale);
    let linear = |z: &BigRational| if cell[1] <= BigRational::one() { z.recip() } else { z.clone() };
    let coordinate = (linear(&inside) - linear(&cell[0])) / (linear(&cell[1]) - linear(&cell[0]));
    Some((inside, float(&coordinate.into())))
}
