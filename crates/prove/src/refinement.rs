//! The knots and grids of an enclosure, from round to round.
//!
//! For few tasks the upper bound leads: each round halves the cells in which it is binding, and its
//! binding points are the lower bound's grid. For many, the sides go their own ways: a mixture whose
//! knots move grows, and a sum of squares is solved on a grid that follows its own last weights.

use truthbound_check::{Certificate, Mixture, Proof, Tasks};

use crate::lower::{SquaresSearch, binding_grid, boxes, on_moved_grid};
use crate::upper::{Binding, MixtureSearch, RationalSearch, best_step_cdf, first_knots, require_step_tasks};
use crate::{Error, Family, Grid, Prover, moving::Growth, settings::SETTINGS};

/// The searches of one round, in order.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    SumOfSquares,
    Upper,
    /// Generation on the knots that have just moved.
    Polish,
    DualMultipliers,
}

pub(crate) struct Refinement<'a> {
    prover: Prover<'a>,
    tasks: Tasks,
    knots: Knots,
    /// From the last upper bound.
    binding: Binding,
    /// The last upper bound's mechanism, if it is to be polished.
    rough: Option<Mixture>,
    squares: SquaresSearch,
    worthwhile_boxes: f64,
}

enum Knots {
    /// The paper's uniform grid of parameter k, for n tasks.
    Step {
        n: usize,
        k: usize,
    },
    Rational(RationalSearch),
    Mixture(MixtureSearch),
    Moving(Box<Growth>),
}

impl Knots {
    fn count(&self) -> usize {
        match self {
            Self::Step { k, .. } => 2 * k - 1,
            Self::Rational(search) => search.knot_count(),
            Self::Mixture(search) => search.knot_count(),
            Self::Moving(growth) => 2 * growth.cells_per_side() + 1,
        }
    }
}

impl<'a> Refinement<'a> {
    /// Starts from the first of the known upper bounds that the family can go on from.
    pub fn new(prover: Prover<'a>, tasks: Tasks, family: Family, known: &[&Certificate]) -> Result<Self, Error> {
        let many = tasks > SETTINGS.few_tasks;
        let moving = |growth| Knots::Moving(Box::new(growth));
        let resume = |certificate: &&Certificate| match (family, &certificate.proof) {
            (Family::Mixture, Proof::Mixture(proof)) if many => Growth::resume(tasks, proof).map(moving),
            (Family::Mixture, Proof::Mixture(proof)) => MixtureSearch::resume(tasks, proof).map(Knots::Mixture),
            (Family::Rational, Proof::PiecewiseRational(proof)) => {
                let knots = proof.nodes.iter().map(|node| node.knot.clone()).chain(first_knots());
                Grid::new(knots).and_then(|grid| RationalSearch::new(&grid)).ok().map(Knots::Rational)
            }
            _ => None,
        };
        let knots = match (known.iter().find_map(resume), family, tasks) {
            (Some(resumed), ..) => resumed,
            (None, Family::Step, Tasks::Count(n)) => {
                require_step_tasks(n)?;
                Knots::Step { n, k: SETTINGS.first_step_grid }
            }
            (None, Family::Rational, _) => Knots::Rational(RationalSearch::new(&Grid::new(first_knots())?)?),
            (None, Family::Mixture, _) if many => moving(Growth::new(tasks)),
            (None, ..) => Knots::Mixture(MixtureSearch::new(tasks, &Grid::new(first_knots())?)?),
        };
        let (binding, worthwhile_boxes) = (Binding::of(&[]), SETTINGS.first_boxes);
        let squares = SquaresSearch::new(tasks, Grid::new(first_knots())?);
        Ok(Self { prover, tasks, knots, binding, rough: None, squares, worthwhile_boxes })
    }

    /// The stage's certificate, or `None` if the stage has nothing to add for this number of tasks.
    ///
    /// How the stage ended does not matter here: the gap shows it.
    pub fn run(&mut self, stage: Stage, tolerance: f64, gap: f64) -> Result<Option<Certificate>, Error> {
        let (prover, cells_per_side) = (self.prover, self.knots.count() / 2);
        let polishes = matches!(self.knots, Knots::Moving(_))
            && self.tasks <= SETTINGS.most_polished_tasks
            && cells_per_side >= SETTINGS.fewest_polished_cells;
        let certificate;
        match (stage, &mut self.knots, self.tasks) {
            (Stage::SumOfSquares, _, tasks) if tasks > SETTINGS.few_tasks => {
                let worth = cells_per_side as f64 * if polishes { SETTINGS.polished_cell_worth } else { 1.0 };
                let count = SETTINGS.most_squares_points.min((SETTINGS.squares_points_by_root * worth.sqrt()) as usize);
                return self.squares.solve(count, tolerance * SETTINGS.squares_tolerance_share, prover);
            }
            (Stage::Upper, Knots::Moving(growth), _) => {
                let grown = growth.solve(prover)?;
                if polishes && let Some(Certificate { proof: Proof::Mixture(mixture), .. }) = &grown {
                    self.rough = Some(mixture.clone());
                }
                return Ok(grown);
            }
            (Stage::Polish, _, tasks) => {
                let Some(rough) = self.rough.take() else { return Ok(None) };
                let tolerance = SETTINGS.polish_tolerance / cells_per_side.pow(2) as f64;
                (certificate, _) = MixtureSearch::starting_from(tasks, &rough)?.solve(tolerance, prover)?.best;
            }
            (Stage::Upper, &mut Knots::Step { n, k }, _) => {
                (certificate, self.binding) = best_step_cdf(n, &Grid::uniform(k)?, prover)?.best;
            }
            (Stage::Upper, Knots::Rational(search), _) => (certificate, self.binding) = search.solve(prover)?.best,
            (Stage::Upper, Knots::Mixture(search), _) => {
                (certificate, self.binding) = search.solve(tolerance, prover)?.best;
            }
            (Stage::DualMultipliers, Knots::Moving(_), _) => return Ok(None),
            (Stage::DualMultipliers, _, Tasks::Count(n)) => {
                // Early rounds, with wide gaps, are not worth a long enumeration or a fine grid.
                let worthwhile = self.worthwhile_boxes.max(SETTINGS.boxes_by_gap / gap);
                let most = worthwhile.min(boxes(self.knots.count(), n)).min(prover.limits.max_work as f64);
                let grid = binding_grid(self.tasks, &self.binding, most)?;
                certificate = on_moved_grid(n, &grid, tolerance * SETTINGS.boxes_tolerance_share, prover)?;
            }
            _ => return Ok(None),
        }
        Ok(Some(certificate))
    }

    /// Goes on to the next round.
    pub fn refine(&mut self) -> Result<(), Error> {
        self.worthwhile_boxes *= SETTINGS.boxes_per_round;
        match &mut self.knots {
            Knots::Step { k, .. } => *k += *k / 2,
            Knots::Rational(search) => search.refine()?,
            Knots::Mixture(search) => search.refine()?,
            Knots::Moving(growth) => growth.refine(),
        }
        Ok(())
    }
}
