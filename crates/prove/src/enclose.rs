//! Both bounds, on knots and grids that are refined until the gap is met.
//!
//! The upper bound leads: each round halves the cells in which it is binding. For few tasks, its
//! binding points are the lower bound's grid. For many, a sum of squares on its knots, or the next
//! finer ones, is the lower bound, and its weights guide the search for the mixture.

use truthbound_check::{Certificate, Exact, Limit, Proof, Side, Tasks};

use crate::game::Adversary;
use crate::lower::{MOST_ENUMERATED_TASKS, best_dual_multipliers, best_sum_of_squares, binding_grid, boxes};
use crate::rounding::float;
use crate::upper::{Binding, MixtureSearch, RationalSearch, best_step_cdf};
use crate::{Error, Family, Grid, Monitor};

/// Above this many tasks, a sum of squares loses little.
const FEW_TASKS: usize = 10;
/// A sum of squares on more points takes minutes, so it waits until the upper bound has used them.
const QUICK_SQUARES_POINTS: usize = 128;
const FIRST_TOLERANCE: f64 = 4e-4;
/// Floating point holds the interior-point methods to about this.
const LAST_TOLERANCE: f64 = 1e-10;
/// Rounds that may fail to narrow the gap by a tenth before refinement gives up.
const PATIENCE: usize = 3;

/// A gap that [`enclose`] reaches well within a minute.
pub fn default_gap(tasks: Tasks) -> f64 {
    match tasks {
        Tasks::Count(..=2) => 1e-9,
        Tasks::Count(3) => 1e-7,
        Tasks::Count(4) => 3e-6,
        Tasks::Count(5) => 2e-5,
        Tasks::Count(6) => 5e-5,
        Tasks::Count(7..=FEW_TASKS) => 2e-4,
        // A sum of squares loses more the fewer the tasks.
        Tasks::Count(..50) => 5e-4,
        _ => 2.5e-4,
    }
}

/// Proves ever tighter bounds until they are `gap` apart, the monitor stops it, or refinement no
/// longer helps. Whatever ends it, both sides are bounded by then.
///
/// It goes on from `known`, certificates that the checker has accepted, and ignores those for other
/// numbers of tasks. Each certificate that is stronger than all before it is checked and handed to
/// `keep`.
///
/// ```
/// use truthbound_check::{Side, Tasks};
/// use truthbound_prove::{Error, Family, enclose};
///
/// let (mut lower, mut upper) = (String::new(), String::new());
/// enclose(Tasks::Count(2), Family::Rational, 1e-6, &[], &(), |certificate| {
///     let claim = &certificate.claim;
///     *(if claim.side == Side::Lower { &mut lower } else { &mut upper }) = claim.bound.decimal(5, false);
///     Ok::<(), Error>(())
/// })?;
/// assert_eq!([lower, upper], ["1.50599", "1.50599"]);
/// # Ok::<(), Error>(())
/// ```
pub fn enclose<E: From<Error>>(
    tasks: Tasks,
    family: Family,
    gap: f64,
    known: &[Certificate],
    monitor: &dyn Monitor,
    mut keep: impl FnMut(&Certificate) -> Result<(), E>,
) -> Result<(), E> {
    family.require_fit(tasks)?;
    let mut known: Vec<_> = known.iter().filter(|certificate| certificate.claim.tasks == tasks).collect();
    known.sort_by_key(|certificate| &certificate.claim.bound);
    let mut bounds = Bounds { lower: None, upper: None };
    known.iter().for_each(|certificate| _ = bounds.improve(certificate));
    let mut search = Search::new(tasks, family, &known)?;

    let (mut tolerance, mut narrowest, mut idle) = (4.0 * FIRST_TOLERANCE, f64::INFINITY, 0);
    for round in 0.. {
        tolerance = (tolerance / 4.0).min(bounds.gap() / 12.0).max(gap / 4.0).max(LAST_TOLERANCE);
        for stage in [Stage::SumOfSquares, Stage::Upper, Stage::DualMultipliers] {
            let enclosed = bounds.gap().is_finite();
            if bounds.gap() <= gap || (enclosed && monitor.should_stop()) {
                return Ok(());
            }
            match search.run(stage, round, tolerance, bounds.gap(), monitor) {
                Ok(Some(certificate)) if bounds.improve(&certificate) => keep(&certificate)?,
                Err(error) if !(enclosed && error.is_past_limit()) => return Err(error.into()),
                Err(_) if stage == Stage::Upper => return Ok(()),
                _ => (),
            }
        }
        (narrowest, idle) = if bounds.gap() < 0.9 * narrowest { (bounds.gap(), 0) } else { (narrowest, idle + 1) };
        if idle == PATIENCE || search.refine().is_err() {
            break;
        }
    }
    Ok(())
}

struct Bounds {
    lower: Option<Exact>,
    upper: Option<Exact>,
}

impl Bounds {
    /// Takes the certificate's bound if it is stronger, and tells whether it was.
    fn improve(&mut self, Certificate { claim, .. }: &Certificate) -> bool {
        let (bound, stronger): (_, fn(&Exact, &Exact) -> bool) = match claim.side {
            Side::Lower => (&mut self.lower, Exact::gt),
            Side::Upper => (&mut self.upper, Exact::lt),
        };
        let improves = bound.as_ref().is_none_or(|old| stronger(&claim.bound, old));
        if improves {
            *bound = Some(claim.bound.clone());
        }
        improves
    }

    fn gap(&self) -> f64 {
        let both = self.lower.as_ref().zip(self.upper.as_ref());
        both.map_or(f64::INFINITY, |(lower, upper)| float(&(&**upper - &**lower).into()))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    SumOfSquares,
    Upper,
    DualMultipliers,
}

struct Search {
    tasks: Tasks,
    knots: Knots,
    /// From the last upper bound.
    binding: Binding,
    /// From the last sum of squares.
    guide: Adversary,
    guide_grid: Option<Grid>,
}

enum Knots {
    /// The paper's uniform grid of parameter k, for n tasks.
    Step {
        n: usize,
        k: usize,
    },
    Rational(RationalSearch),
    Mixture(MixtureSearch),
}

impl Knots {
    fn count(&self) -> usize {
        match self {
            Self::Step { k, .. } => 2 * k - 1,
            Self::Rational(search) => search.knot_count(),
            Self::Mixture(search) => search.knot_count(),
        }
    }
}

impl Search {
    /// Starts from the first of the known upper bounds that the family can go on from.
    fn new(tasks: Tasks, family: Family, known: &[&Certificate]) -> Result<Self, Error> {
        let resume = |certificate: &&Certificate| match (family, &certificate.proof) {
            (Family::Mixture, Proof::Mixture(proof)) => MixtureSearch::resume(tasks, proof).map(Knots::Mixture),
            (Family::Rational, Proof::PiecewiseRational(proof)) => {
                let knots = proof.nodes.iter().map(|node| node.knot.clone()).chain(first_knots());
                Grid::new(knots).and_then(|grid| RationalSearch::new(&grid)).ok().map(Knots::Rational)
            }
            _ => None,
        };
        let knots = match (known.iter().find_map(resume), family, tasks) {
            (Some(resumed), ..) => resumed,
            (None, Family::Step, Tasks::Count(n)) => Knots::Step { n, k: 4 },
            (None, Family::Rational, _) => Knots::Rational(RationalSearch::new(&Grid::new(first_knots())?)?),
            (None, ..) => Knots::Mixture(MixtureSearch::new(tasks, &Grid::new(first_knots())?)?),
        };
        Ok(Self { tasks, knots, binding: Binding::of(&[]), guide: Vec::new(), guide_grid: None })
    }

    /// The stage's certificate, or `None` if the stage has nothing to add for this number of tasks.
    fn run(
        &mut self,
        stage: Stage,
        round: i32,
        tolerance: f64,
        gap: f64,
        monitor: &dyn Monitor,
    ) -> Result<Option<Certificate>, Error> {
        let certificate = match (stage, &mut self.knots, self.tasks) {
            (Stage::SumOfSquares, Knots::Mixture(search), tasks) if tasks > Tasks::Count(FEW_TASKS) => {
                let finer = search.finer_knots()?;
                let grid = if finer.points().len() <= QUICK_SQUARES_POINTS { finer } else { search.knots()? };
                if self.guide_grid.replace(grid.clone()).is_some_and(|last| last == grid) {
                    return Ok(None);
                }
                let certificate;
                (certificate, self.guide) = best_sum_of_squares(tasks, &grid, tolerance / 100.0, monitor)?;
                certificate
            }
            (Stage::Upper, &mut Knots::Step { n, k }, _) => {
                let certificate;
                (certificate, self.binding) = best_step_cdf(n, &Grid::uniform(k)?, monitor)?;
                certificate
            }
            (Stage::Upper, Knots::Rational(search), _) => {
                let certificate = search.solve(monitor)?;
                self.binding = search.binding();
                certificate
            }
            (Stage::Upper, Knots::Mixture(search), _) => {
                let certificate = search.solve(tolerance, self.guide.clone(), monitor)?;
                self.binding = search.binding();
                certificate
            }
            (Stage::DualMultipliers, _, Tasks::Count(n @ ..=MOST_ENUMERATED_TASKS)) => {
                // Early rounds, with wide gaps, are not worth a long enumeration or a fine grid.
                let worthwhile = (1e7 * 8f64.powi(round)).max(1e5 / gap).min(boxes(self.knots.count(), n));
                let grid = binding_grid(self.tasks, &self.binding, worthwhile.min(Limit::Work.most() as f64))?;
                best_dual_multipliers(n, &grid, monitor)?
            }
            _ => return Ok(None),
        };
        Ok(Some(certificate))
    }

    fn refine(&mut self) -> Result<(), Error> {
        match &mut self.knots {
            Knots::Step { k, .. } => *k += *k / 2,
            Knots::Rational(search) => search.refine()?,
            Knots::Mixture(search) => search.refine()?,
        }
        Ok(())
    }
}

/// No good mechanism has a threshold much above 2.2.
fn first_knots() -> impl Iterator<Item = Exact> {
    (10..=25).map(|tenths| Exact::ratio(tenths, 10))
}
