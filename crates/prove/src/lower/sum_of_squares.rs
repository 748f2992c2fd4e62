//! The best sum-of-squares bound on a grid, from the dual of the semidefinite relaxation in `moments.rs`.

use faer::{ColRef, Mat};
use truthbound_check::{Checked, Exact, Proof, Side, SumOfSquares, Tasks};
use truthbound_store::is_stronger;

use super::moments::Relaxation;
use super::weights::{at_least_one, bound_of_one, rounded_weights, times_at};
use crate::game::{Adversary, PlacementSpace};
use crate::semidefinite::Iterate;
use crate::surface::{Marginals, phi};
use crate::{Error, Grid, Outcome, Prover, family::one_in, rounding::decimal, weighted::weighted};

/// A program that ends with a wider bracket has stalled. Its Newton systems lose more digits than a linear one.
const ACCURACY: f64 = 1e-7;
/// Rounding ends the progress near this, times the points squared: every instance has its part of the bracket.
const FINEST_PER_INSTANCE: f64 = 2e-12;
/// On more points, a weight for every instance would pass the checker's limit on brackets.
const MOST_POINTS: usize = 545;
/// A sum of squares first leaves out the points beyond this. On fine grids, none beyond 1.65 has had weight.
pub(super) const FIRST_REACH: f64 = 1.7;
/// If one does, the reach grows by this, which about doubles the time.
const REACH_GROWTH: f64 = 1.15;
/// On more points, the exact check takes a noticeable time.
const QUICKLY_CHECKED_POINTS: usize = 100;
/// If a search on more is stopped with a wider bracket, its proof is not worth that time: a few points give more.
const WIDEST_WORTH_CHECKING: f64 = 2e-4;
/// A stopped search keeps only so many coordinates. The hundreds after them take seconds to check, and prove little.
const COORDINATES_AFTER_STOP: usize = 32;
/// The most decimal places of a vector's entries, which keeps their products within the solver's precision.
const VECTOR_PLACES: u32 = 11;

/// The certificate, on the grid and its reciprocals, and the weighted instances behind it.
///
/// The time grows with the fourth power of the points, and far ones seldom matter. So they are left out
/// until the solution for the near ones does too badly on an instance at one of them.
pub(crate) fn best_sum_of_squares(
    tasks: Tasks,
    grid: &Grid,
    tolerance: f64,
    prover: Prover,
) -> Result<Outcome<(Checked, Adversary)>, Error> {
    let grid = grid.with_reciprocals()?;
    let times = Vec::from_iter(grid.points().iter().map(times_at));
    let (accuracy, mut reach) = (tolerance + ACCURACY, FIRST_REACH);
    let mut best: Option<(Checked, Adversary)> = None;
    loop {
        // The first point beyond the reach is kept, so that one always is.
        let far = times.iter().filter(|[_, point]| *point > reach).count().saturating_sub(1);
        let near = Grid::new(grid.points()[far..times.len() - far].to_vec())?;
        let BothSides { certificate, adversary, marginals, objective } =
            match (solve(tasks, &near, tolerance, prover), best.take()) {
                (Ok(solved), Some((certificate, adversary)))
                    if is_stronger(&certificate.claim, &solved.certificate.claim) =>
                {
                    BothSides { certificate, adversary, ..solved }
                }
                (Ok(solved), _) => solved,
                (Err(error), Some(best)) => return Ok(Outcome { best, status: error.into_status()? }),
                (Err(error), None) => return Err(error),
            };
        let worst = worst_phi(&times, far, &marginals);
        if worst <= objective + accuracy / 2.0 || far == 0 || prover.must_stop() {
            let status = prover.judge(&certificate, worst.max(objective), accuracy);
            return Ok(Outcome { best: (certificate, adversary), status });
        }
        (best, reach) = (Some((certificate, adversary)), times[times.len() - 1 - far][1] * REACH_GROWTH);
    }
}

/// The largest phi on the whole grid, when no threshold lies beyond the `far` outermost points at either end.
fn worst_phi(times: &[[f64; 2]], far: usize, marginals: &Marginals) -> f64 {
    let level = |point: usize| (point + 1).clamp(far, times.len() + 1 - far) - far;
    let at = |i: usize, j: usize| {
        phi([times[i][0], times[j][1]], [i, j].map(|k| marginals.cdf(level(k))), marginals.joint(level(i), level(j)))
    };
    (0..times.len()).flat_map(|i| (0..times.len()).map(move |j| at(i, j))).fold(0.0, f64::max)
}

/// Both sides of the semidefinite program on one grid.
struct BothSides {
    certificate: Checked,
    adversary: Adversary,
    marginals: Marginals,
    objective: f64,
}

fn solve(tasks: Tasks, grid: &Grid, tolerance: f64, prover: Prover) -> Result<BothSides, Error> {
    let count = grid.points().len();
    if count > MOST_POINTS {
        let why = format!("the grid has {count} points near 1 with their reciprocals, past the limit of {MOST_POINTS}");
        return Err(Error::TooLarge(why + " for a sum of squares"));
    }
    let tolerance = tolerance.max((FINEST_PER_INSTANCE * count.pow(2) as f64).min(ACCURACY));
    let space = PlacementSpace { tasks, cells: count + 1, mirrored: true };
    let relaxation = Relaxation::new(tasks, &Vec::from_iter(grid.points().iter().map(times_at)));
    let candidate = |at: &Iterate| Candidate::new(tasks, &relaxation, at);
    let proves = |at: &Iterate| candidate(at).map_or(f64::NAN, |proof| proof.bound(&space));
    let solution = relaxation.program.solve(tolerance / 2.0, prover.watch(tasks, Side::Lower, count), proves)?;
    let mut candidate = candidate(&solution.iterate).ok_or_else(Error::overflow)?;
    let (objective, stopped) = (solution.unknowns[0], prover.must_stop());
    if stopped {
        candidate.keep_coordinates(COORDINATES_AFTER_STOP);
    }
    let cut_early = stopped && objective - candidate.bound(&space) > WIDEST_WORTH_CHECKING;
    let certificate = if cut_early && count > QUICKLY_CHECKED_POINTS {
        bound_of_one(tasks, grid, prover)?
    } else {
        // Rounding may cost the other half of the tolerance.
        candidate.certified(&space, grid, tolerance, prover)?
    };
    let marginals = relaxation.marginals(&solution.unknowns);
    Ok(BothSides { certificate, adversary: candidate.adversary, marginals, objective })
}

/// The proof that an iterate's multipliers give.
struct Candidate {
    adversary: Adversary,
    /// One column for each cell. The largest coordinates come first.
    vectors: Mat<f64>,
}

impl Candidate {
    fn new(tasks: Tasks, Relaxation { instances, features, .. }: &Relaxation, at: &Iterate) -> Option<Self> {
        let total = at.multipliers().subrows(0, instances.len()).sum();
        let adversary = at.multipliers().iter().zip(instances).map(|(weight, &item)| weighted(weight / total, item));
        let mut coordinates = Vec::new();
        for (block, features) in features.iter().enumerate() {
            let own = ((1.0 - one_in(tasks)) / total).sqrt() * at.square_roots(block)?.transpose() * features;
            coordinates.extend(own.row_iter().map(|coordinate| (coordinate.norm_max(), coordinate.to_owned())));
        }
        coordinates.sort_by(|(first, _), (second, _)| second.total_cmp(first));
        let vectors = Mat::from_fn(coordinates.len(), features[0].ncols(), |k, cell| coordinates[k].1[cell]);
        Some(Self { adversary: adversary.collect(), vectors })
    }

    fn keep_coordinates(&mut self, most: usize) {
        let (coordinates, cells) = self.vectors.shape();
        self.vectors.truncate(coordinates.min(most), cells);
    }

    /// In exact numbers, at a cost of about half the tolerance.
    fn certified(&self, space: &PlacementSpace, grid: &Grid, tolerance: f64, prover: Prover) -> Result<Checked, Error> {
        let places = ((2.0 - tolerance.log10()) as u32).min(VECTOR_PLACES);
        let weights = rounded_weights(space, &self.adversary, 10u64.pow(places + 1));
        let proof =
            SumOfSquares { grid: grid.points().to_vec(), weights, vectors: self.rounded_vectors(tolerance, places) };
        let (_, bound) = proof.cheapest_pair(space.tasks, prover.limits)?;
        at_least_one(prover.checked(space.tasks, Side::Lower, &bound, Proof::SumOfSquares(proof))?, grid, prover)
    }

    /// Without the last coordinates, which are mostly the solver's noise. Leaving them out changes no
    /// product of two vectors by more than the largest squared length that is left out.
    fn rounded_vectors(&self, tolerance: f64, places: u32) -> Vec<Vec<Exact>> {
        let matters = |from: usize| {
            let tails = self.vectors.subrows(from, self.vectors.nrows() - from);
            tails.col_iter().any(|tail| tail.squared_norm_l2() > tolerance / 4.0)
        };
        let length = (1..self.vectors.nrows()).find(|&from| !matters(from)).unwrap_or(self.vectors.nrows());
        let rounded = |vector: ColRef<f64>| vector.iter().take(length).map(|&entry| decimal(entry, places)).collect();
        self.vectors.col_iter().map(rounded).collect()
    }

    /// The bound that it proves, in floating point.
    fn bound(&self, space: &PlacementSpace) -> f64 {
        let (costs, products) = (space.costs(&self.adversary), self.vectors.transpose() * &self.vectors);
        let own = one_in(space.tasks);
        let reduced_cost = |(a, b): (usize, usize)| {
            costs[a][b] - products[(a, b)] - (products[(a, a)] + products[(b, b)]) * own / (2.0 * (1.0 - own))
        };
        let pairs = (0..space.cells).flat_map(|a| (0..=a).map(move |b| (a, b)));
        pairs.map(reduced_cost).fold(f64::NAN, f64::min)
    }
}
