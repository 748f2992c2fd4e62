//! The best sum-of-squares bound on a grid.

use faer::{ColRef, Mat};
use truthbound_check::{Certificate, Exact, Proof, Side, SumOfSquares, Tasks};
use truthbound_store::is_stronger;

use super::moments::{Relaxation, feature};
use super::weights::{at_least_one, rounded_weights, times_at};
use crate::game::{Adversary, Instance, PlacementSpace};
use crate::semidefinite::{Iterate, MOST_UNKNOWNS};
use crate::surface::{Marginals, phi};
use crate::{Error, Grid, Outcome, Prover, family::one_in, rounding::decimal, weighted::weighted};

/// A program that ends with a wider bracket has stalled. Its Newton systems lose more digits than a linear one.
const ACCURACY: f64 = 1e-7;
/// A sum of squares first leaves out the points beyond this. On fine grids, none beyond 1.65 has had weight.
pub(super) const FIRST_REACH: f64 = 1.7;
/// If one does, the reach grows by this, which about doubles the time.
const REACH_GROWTH: f64 = 1.15;
/// The most decimal places of a vector's entries, which keeps their products within the solver's precision.
const VECTOR_PLACES: u32 = 11;

/// The certificate, on the grid and its reciprocals, and the weighted instances behind it.
///
/// The time grows with the sixth power of the points, and far ones seldom matter. So they are left out
/// until the solution for the near ones does too badly on an instance at one of them.
pub(crate) fn best_sum_of_squares(
    tasks: Tasks,
    grid: &Grid,
    tolerance: f64,
    prover: Prover,
) -> Result<Outcome<(Certificate, Adversary)>, Error> {
    let grid = grid.with_reciprocals()?;
    let times = Vec::from_iter(grid.points().iter().map(times_at));
    let (accuracy, mut reach) = (tolerance + ACCURACY, FIRST_REACH);
    let mut best: Option<(Certificate, Adversary)> = None;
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
    certificate: Certificate,
    adversary: Adversary,
    marginals: Marginals,
    objective: f64,
}

fn solve(tasks: Tasks, grid: &Grid, tolerance: f64, prover: Prover) -> Result<BothSides, Error> {
    // There is an unknown for each pair of cells, up to their order and the mirror image.
    let (count, most) = (grid.points().len(), (4 * MOST_UNKNOWNS).isqrt() - 1);
    if count > most {
        let why = format!("the grid has {count} points near 1 with their reciprocals, past the limit of {most}");
        return Err(Error::TooLarge(why + " for a sum of squares"));
    }
    let space = PlacementSpace { tasks, cells: count + 1, mirrored: true };
    let relaxation = Relaxation::new(tasks, &Vec::from_iter(grid.points().iter().map(times_at)));
    let candidate = |at: &Iterate| Candidate::new(&space, &relaxation.instances, at);
    let proves = |at: &Iterate| candidate(at).map_or(f64::NAN, |proof| proof.bound(&space));
    let solution = relaxation.program.solve(tolerance / 2.0, prover.watch(tasks, Side::Lower, count), proves)?;
    let candidate = candidate(&solution.iterate).ok_or_else(Error::overflow)?;

    // Rounding may cost the other half of the tolerance.
    let places = ((2.0 - tolerance.log10()) as u32).min(VECTOR_PLACES);
    let weights = rounded_weights(&space, &candidate.adversary, 10u64.pow(places + 1));
    let proof =
        SumOfSquares { grid: grid.points().to_vec(), weights, vectors: candidate.rounded_vectors(tolerance, places) };
    let (_, bound) = proof.cheapest_pair(tasks, prover.limits)?;
    let certificate = prover.checked(tasks, Side::Lower, &bound, Proof::SumOfSquares(proof))?;
    Ok(BothSides {
        certificate: at_least_one(certificate, grid, prover)?,
        adversary: candidate.adversary,
        marginals: relaxation.marginals(&solution.unknowns),
        objective: solution.unknowns[0],
    })
}

/// The proof that an iterate's multipliers give.
struct Candidate {
    adversary: Adversary,
    /// One column for each cell.
    vectors: Mat<f64>,
}

impl Candidate {
    fn new(space: &PlacementSpace, instances: &[Instance], at: &Iterate) -> Option<Self> {
        let total = at.multipliers.subrows(0, instances.len()).sum();
        let adversary = at.multipliers.iter().zip(instances).map(|(weight, &item)| weighted(weight / total, item));
        let features = Mat::from_fn(space.cells, space.cells, feature);
        let vectors = ((1.0 - one_in(space.tasks)) / total).sqrt() * at.square_roots()?.transpose() * features;
        Some(Self { adversary: adversary.collect(), vectors })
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
