//! The ratio of a given mechanism.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use truthbound_check::{Certificate, Condition, Exact, Mixture, Node, PiecewiseRational, Proof, Side, Tasks};

use crate::rounding::{decimal, float};
use crate::surface::{Peak, SAMPLES_OF_GIVEN, Surface, mirrored_knots, spans};
use crate::{Error, Prover};

/// How far apart the claim and phi at the worst point may be.
const ACCURACY: f64 = 5e-10;

/// A mechanism's checked upper bound, and an instance that shows it to be nearly tight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// The certificate, which the checker has accepted.
    pub certificate: Certificate,
    /// A point (x, y), at no knot, where phi is within 1e-9 of the bound.
    pub worst: [Exact; 2],
}

impl Prover<'_> {
    /// Bounds the ratio of a mixture to within 1e-9, or gives [`Error::Stopped`].
    ///
    /// Nearly all the time goes to the exact checker, and grows with the square of the knots. It cannot be
    /// interrupted, so after a stop it finishes its pass on a thread of its own.
    ///
    /// ```
    /// use truthbound_check::{Component, Exact, Mixture, Tasks};
    /// use truthbound_prove::Prover;
    ///
    /// // Nisan and Ronen: each threshold is 3/4 or 4/3, by a fair coin.
    /// let (low, high, half) = (Exact::ratio(3, 4), Exact::ratio(4, 3), Exact::ratio(1, 2));
    /// let knots = vec![low.clone(), low, Exact::ratio(1, 1), high.clone(), high];
    /// let coins = Component { weight: Exact::ratio(1, 1), shares: vec![(0, half.clone()), (3, half)] };
    /// let certified = Prover::new(&()).certify_mixture(Tasks::Any, Mixture { knots, components: vec![coins] })?;
    /// assert_eq!(certified.certificate.claim.bound.decimal(9, false), "1.750000000");
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn certify_mixture(&self, tasks: Tasks, mixture: Mixture) -> Result<Certified, Error> {
        self.on_worker(move |prover| {
            prover.require_mechanism(tasks, &mixture)?;
            prover.poll()?;
            let (surface, knots) = (Surface::of_mixture(tasks, &mixture), mixture.knots.clone());
            let peak = surface.highest_peak(SAMPLES_OF_GIVEN);
            prover.poll()?;
            let certificate = prover.claim_supremum(tasks, peak.phi, Proof::Mixture(mixture))?;
            with_worst_point(certificate, &surface, &knots, &peak)
        })
    }

    /// As [`certify_mixture`](Self::certify_mixture), for the two-task mechanism with z_2 = 1/z_1 and this CDF.
    pub fn certify_mirrored(&self, nodes: Vec<Node>) -> Result<Certified, Error> {
        self.on_worker(move |prover| {
            let (proof, supremum) = PiecewiseRational::from_nodes(nodes, prover.limits)?;
            prover.poll()?;
            let (surface, knots) = (Surface::of_nodes(&proof.nodes), mirrored_knots(&proof.nodes));
            let peak = surface.highest_peak(SAMPLES_OF_GIVEN);
            prover.poll()?;
            let proof = Proof::PiecewiseRational(proof);
            let certificate = prover.checked(Tasks::Count(2), Side::Upper, &supremum, proof)?;
            with_worst_point(certificate, &surface, &knots, &peak)
        })
    }

    /// The checker comes to phi only once it has found the mixture sound, and then rejects the bound 0 at once.
    fn require_mechanism(&self, tasks: Tasks, mixture: &Mixture) -> Result<(), Error> {
        use truthbound_check::Error::Rejected;
        match self.checked(tasks, Side::Upper, &Exact::ratio(0, 1), Proof::Mixture(mixture.clone())) {
            Err(Error::Checker(Rejected(why))) if why.condition == Condition::PhiAtMostBound => Ok(()),
            other => other.map(drop),
        }
    }
}

/// [`Prover::certify_mixture`] within the default limits, and without a monitor.
pub fn certify_mixture(tasks: Tasks, mixture: Mixture) -> Result<Certified, Error> {
    Prover::new(&()).certify_mixture(tasks, mixture)
}

/// [`Prover::certify_mirrored`] within the default limits, and without a monitor.
pub fn certify_mirrored(nodes: Vec<Node>) -> Result<Certified, Error> {
    Prover::new(&()).certify_mirrored(nodes)
}

/// Adds the shortest decimal point near the peak, strictly inside its cells, that is bad enough.
fn with_worst_point(
    certificate: Certificate,
    surface: &Surface,
    knots: &[Exact],
    peak: &Peak,
) -> Result<Certified, Error> {
    let two = BigInt::from(2);
    let mut ends = vec![&*knots[0] / &two, (*knots[0]).clone()];
    ends.extend(spans(knots).map(|c| (*knots[c + 1]).clone()));
    ends.push(&*knots[knots.len() - 1] * two);

    let (bound, point) = (float(&certificate.claim.bound), surface.point(peak));
    let bad_enough = |places: u32| {
        let near = |k: usize| decimal_inside(&ends[peak.cells[k]..][..2], point[k], peak.coordinates[k], places);
        let [(x, s), (y, t)] = [near(0)?, near(1)?];
        (bound - surface.phi_in(peak.cells, [s, t], [float(&x), float(&y)]) <= ACCURACY).then_some([x, y])
    };
    let worst = (0..100).find_map(bad_enough).ok_or_else(|| {
        Error::TooLarge(format!("the ratio is about {bound:.3e}, and floating point cannot place it to within 1e-9"))
    })?;
    Ok(Certified { certificate, worst })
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
