//! How an upper bound's mechanism draws its thresholds, and where it is at its worst.

use num_rational::BigRational;
use num_traits::Signed;
use truthbound_check::{Checked, Error, Exact, Limits, Proof};
use truthbound_mechanism::floating::float;
use truthbound_mechanism::{Error as MechanismError, Mechanism, Surface, Task};

use super::{Times, adversary::two_tasks};

/// The ratios of times at which F is shown.
const SHOWN: [(u8, u8); 7] = [(1, 2), (2, 3), (4, 5), (1, 1), (5, 4), (3, 2), (2, 1)];
/// How many bad instances are listed, if as many come this close to the worst.
const LISTED: usize = 3;
const CLOSE: f64 = 1e-6;
/// Listed instances differ by at least this share in one of their ratios.
const APART: f64 = 0.05;

/// The mechanism of an upper bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The number of components, if it is a mixture.
    pub components: Option<usize>,
    /// Some ratios x, each with the exact chance F(x) that a threshold is at most x.
    pub cdf: Vec<[Exact; 2]>,
    /// Instances on which it comes close to its ratio, the worst first.
    pub worst: Vec<Outcome>,
}

/// How a mechanism does on two tasks, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The tasks.
    pub times: [Times; 2],
    /// The expected makespan.
    pub expected_makespan: Exact,
    /// The least makespan.
    pub optimum: Exact,
}

impl Outcome {
    /// On the tasks (1, 1/x) and (y, 1).
    pub(super) fn at(mechanism: &Mechanism, [x, y]: &[Exact; 2]) -> Option<Self> {
        let times = two_tasks(x, y);
        let [first, second] = times.each_ref().map(|[first, second]| Task::new(first, second).ok());
        let found = mechanism.evaluate(&[first?, second?]).ok()?;
        Some(Self { times, expected_makespan: found.expected_makespan.into(), optimum: found.optimum.into() })
    }

    /// The expected makespan over the optimum.
    pub fn ratio(&self) -> Exact {
        (&*self.expected_makespan / &*self.optimum).into()
    }
}

/// The points with so many decimals around this one. A jump of F may lie on either side of it.
pub(super) fn around(point: [&BigRational; 2], places: u32) -> Vec<[Exact; 2]> {
    let unit = Exact::ratio(1, 10).pow(places as i32);
    let near = |at: &BigRational| {
        let nearest = (at / &unit).round() * &unit;
        Vec::from_iter(
            [nearest.clone(), &nearest - &unit, nearest + &unit]
                .into_iter()
                .filter(Signed::is_positive)
                .map(Exact::from),
        )
    };
    let [xs, ys] = point.map(near);
    xs.iter().flat_map(|x| ys.iter().map(move |y| [x.clone(), y.clone()])).collect()
}

impl Drawing {
    pub(super) fn of(checked: &Checked, limits: Limits) -> Result<Self, Error> {
        let mechanism = Mechanism::of(checked, limits).map_err(|error| match error {
            MechanismError::Unproved(error) => error,
            other => Error::Malformed(other.to_string()),
        })?;
        let cdf = SHOWN.map(|(above, below)| Exact::ratio(above, below)).map(|x| [x.clone(), mechanism.cdf(&x).into()]);
        let points = Surface::of(checked).map(|surface| worst_points(&surface)).unwrap_or_default();
        let mut worst = Vec::from_iter(points.iter().filter_map(|point| Outcome::at(&mechanism, point)));
        worst.sort_by_cached_key(|outcome| std::cmp::Reverse(outcome.ratio()));
        let components =
            if let Proof::Mixture(mixture) = &checked.proof { Some(mixture.components.len()) } else { None };
        Ok(Self { components, cdf: cdf.into(), worst })
    }
}

/// Short decimals near peaks of phi that lie apart from each other.
fn worst_points(surface: &Surface) -> Vec<[Exact; 2]> {
    let mut peaks: Vec<[f64; 2]> = Vec::new();
    for peak in surface.worst_points(CLOSE) {
        let is_apart = |other: &[f64; 2]| (0..2).any(|k| (peak[k] / other[k]).ln().abs() > APART);
        if peaks.len() < LISTED && peaks.iter().all(is_apart) {
            peaks.push(peak);
        }
    }
    let phi = |[x, y]: &[Exact; 2]| surface.phi(float(x), float(y));
    let shortened = |peak: &[f64; 2]| {
        let [x, y] = [BigRational::from_float(peak[0])?, BigRational::from_float(peak[1])?];
        let best = |places| around([&x, &y], places).into_iter().rev().max_by(|a, b| phi(a).total_cmp(&phi(b)));
        let height = phi(&best(12)?);
        (1..=12).filter_map(best).find(|point| phi(point) >= height - CLOSE)
    };
    peaks.iter().filter_map(shortened).collect()
}
