//! The best sum-of-squares bound on a grid.

use faer::{Col, Mat};
use truthbound_check::{Certificate, Limits, Proof, Side, SumOfSquares, Tasks};

use super::moments::{Relaxation, features, one_in};
use super::{rounded_weights, semidefinite::Iterate};
use crate::game::{Adversary, Arena, Instance};
use crate::monitor::{Monitor, Watch};
use crate::rounding::{checked, decimal};
use crate::{Error, GRID_TOLERANCE, Grid};

/// The Newton system has a quarter of the square of this many unknowns, and is dense: 1.3 GB.
const MOST_POINTS: usize = 225;
const MOST_STEPS: usize = 150;
const PLACES: u32 = 11;

/// The certificate, on the grid and its reciprocals, and the weighted instances behind it.
pub(crate) fn best_sum_of_squares(
    tasks: Tasks,
    grid: &Grid,
    tolerance: f64,
    monitor: &dyn Monitor,
) -> Result<(Certificate, Adversary), Error> {
    let grid = grid.with_reciprocals()?;
    let points = grid.floats();
    if points.len() > MOST_POINTS {
        let count = points.len();
        let why = format!("the grid has {count} points with its reciprocals, past the limit of {MOST_POINTS}");
        return Err(Error::TooLarge(why + " for a sum of squares"));
    }
    let arena = Arena { tasks, cells: points.len() + 1, mirrored: true };
    let watch = Watch { monitor, tasks, side: Side::Lower, knots: points.len() };
    let Relaxation { program, instances, start } = Relaxation::new(tasks, &points);

    let (mut iterate, mut best) = (program.start(start), None::<Candidate>);
    for _ in 0..MOST_STEPS {
        let Some(at) = iterate else { break };
        let candidate = Candidate::new(&arena, &instances, &at);
        best = best.into_iter().chain(candidate).max_by(|a, b| a.bound.total_cmp(&b.bound));
        let between = [best.as_ref().map_or(0.0, |best| best.bound), at.unknowns[0]];
        if !watch.go_on(between) || between[1] - between[0] <= tolerance || at.complementarity() < GRID_TOLERANCE {
            break;
        }
        iterate = program.step(&at);
    }
    let Candidate { adversary, vectors, .. } = best.ok_or_else(Error::overflow)?;

    let vector = |cell: usize| vectors.col(cell).iter().map(|&entry| decimal(entry, PLACES)).collect();
    let (weights, vectors) = (rounded_weights(&arena, &adversary), (0..arena.cells).map(vector).collect());
    let proof = SumOfSquares { grid: grid.points().to_vec(), weights, vectors };
    let (_, bound) = proof.cheapest_pair(tasks, Limits::default())?;
    Ok((checked(tasks, Side::Lower, &bound, Proof::SumOfSquares(proof))?, adversary))
}

/// The proof that an iterate's multipliers give, and the bound that it proves in floating point.
struct Candidate {
    adversary: Adversary,
    /// One column for each cell.
    vectors: Mat<f64>,
    bound: f64,
}

impl Candidate {
    fn new(arena: &Arena, instances: &[Instance], at: &Iterate) -> Option<Self> {
        let total = at.multipliers.subrows(0, instances.len()).sum();
        let adversary: Vec<_> = at.multipliers.iter().map(|weight| weight / total).zip(instances.to_vec()).collect();

        let own = one_in(arena.tasks);
        let root = at.matrix_multiplier.llt(faer::Side::Lower).ok()?;
        let features: Vec<Col<f64>> = (0..arena.cells).map(|cell| features(cell, arena.cells - 1)).collect();
        let features = Mat::from_fn(arena.cells, arena.cells, |level, cell| features[cell][level]);
        let vectors = ((1.0 - own) / total).sqrt() * root.L().transpose() * features;

        let (costs, products) = (arena.costs(&adversary), vectors.transpose() * &vectors);
        let reduced_cost = |(a, b): (usize, usize)| {
            costs[a][b] - products[(a, b)] - (products[(a, a)] + products[(b, b)]) * own / (2.0 * (1.0 - own))
        };
        let pairs = (0..arena.cells).flat_map(|a| (0..=a).map(move |b| (a, b)));
        let bound = pairs.map(reduced_cost).min_by(f64::total_cmp)?;
        bound.is_finite().then_some(Self { adversary, vectors, bound })
    }
}
