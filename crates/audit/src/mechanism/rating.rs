//! The ratio of a mechanism: a certificate from above, and an instance from below.

use std::path::PathBuf;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use truthbound_check::{Certificate, Checked, Exact, Limits, Proof, Side};
use truthbound_claims::{Enclosure, Figure, Inequality, Verdict};
use truthbound_input::{Error, rate, to_json};
use truthbound_mechanism::{Instance, Mechanism, Rated};

/// How near an instance comes to a jump of F, and how finely a bound is placed, in decimal places.
const FINEST: usize = 30;

#[derive(Clone)]
pub struct Rating {
    pub upper: Checked,
    pub worst: Instance,
    pub worst_path: Option<PathBuf>,
}

/// Encloses the ratio to 1e-9, or closer where the claims need it.
///
/// It shows the bounds after each step, for as long as `show` says that they are wanted.
pub fn narrow_in_steps(
    text: &str,
    parts: &[Inequality],
    limits: Limits,
    show: impl Fn(&Rating) -> bool,
) -> Result<(), Error> {
    let Rated { upper, worst, mechanism, .. } = rate(text, limits, &|| false)?;
    let [[_, u], [y, _]] = &worst.times;
    let point = [u.recip(), y.clone()];
    let mut bounds = Rating { upper, worst, worst_path: None };
    if show(&bounds) {
        bounds.try_bound(Figure::rounded(&bounds.worst.ratio, 9, true).value(), limits);
    }
    for part in parts {
        if show(&bounds) {
            bounds.narrow(part, &mechanism, &point, limits);
        }
    }
    show(&bounds);
    Ok(())
}

impl Rating {
    /// Whether the certificate is of this very mechanism. The number of tasks says how a mixture is drawn.
    pub fn is_in(&self, other: &Certificate) -> bool {
        (self.upper.claim.tasks, &self.upper.proof) == (other.claim.tasks, &other.proof)
    }

    fn leaves_open(&self, part: &Inequality) -> bool {
        let [lower, upper] = [&self.worst.ratio, &self.upper.claim.bound].map(|bound| Some(bound.clone()));
        part.verdict(&Enclosure { lower, upper }) == Verdict::Open
    }

    /// A figure within 1e-9 of the ratio is often the ratio itself, which is met at a knot or beside one.
    fn narrow(&mut self, part: &Inequality, mechanism: &Mechanism, [x, y]: &[BigRational; 2], limits: Limits) {
        if !self.leaves_open(part) {
            return;
        }
        // A tie goes to machine 2, so what is only a limit at the point may be met at its mirror image.
        for point in [[x.clone(), y.clone()], [y.recip(), x.recip()]] {
            let [xs, ys] = point.map(|z| near_knot(&self.upper.proof, z));
            let points = xs.iter().flat_map(|x| ys.iter().map(move |y| [x, y]));
            for instance in points.filter_map(|point| Instance::at(mechanism, point).ok()) {
                if self.leaves_open(part) && instance.ratio > self.worst.ratio {
                    self.worst = instance;
                }
            }
        }
        let figure = part.figure.value();
        let halfway = Exact::from((&*self.worst.ratio + &**figure) / BigInt::from(2));
        for bound in [figure, Figure::rounded(&halfway, FINEST, false).value()] {
            if self.leaves_open(part) && part.verdict_by(Side::Upper, bound) != Verdict::Open {
                self.try_bound(bound, limits);
            }
        }
    }

    /// Lowers the certificate's bound to this, if the checker accepts the text that would be written.
    fn try_bound(&mut self, bound: &Exact, limits: Limits) {
        if (&self.worst.ratio..&self.upper.claim.bound).contains(&bound) {
            let mut tighter = (*self.upper).clone();
            tighter.claim.bound = bound.clone();
            if let Ok(checked) = Checked::from_bytes(to_json(&tighter).as_bytes(), limits) {
                self.upper = checked;
            }
        }
    }
}

/// The point, the knot nearest to it, and a point just on either side of that knot.
fn near_knot(proof: &Proof, point: BigRational) -> Vec<BigRational> {
    let knots: Vec<BigRational> = match proof {
        Proof::Mixture(proof) => proof.knots.iter().map(|knot| (**knot).clone()).collect(),
        Proof::PiecewiseRational(proof) => {
            proof.nodes.iter().flat_map(|node| [(*node.knot).clone(), node.knot.recip()]).collect()
        }
        _ => Vec::new(),
    };
    let nearest = knots.into_iter().min_by_key(|knot| (knot - &point).abs());
    let step = BigRational::new(1.into(), BigInt::from(10).pow(FINEST as u32));
    let around = nearest.into_iter().flat_map(|knot| [knot.clone(), &knot - &knot * &step, &knot + &knot * &step]);
    around.chain([point]).collect()
}
