//! The weighted instances of a lower bound.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Certificate, Checked, DualMultipliers, Exact, Lattice, Limits, Proof, SumOfSquares, Tasks};
use truthbound_mechanism::floating::decimal;

use super::Times;
use super::placements::{Game, Placement};

/// How many placements are listed.
const LISTED: usize = 3;

/// A few tasks, which the adversary plays with some probability.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Each task's times.
    pub times: Vec<Times>,
    /// That probability. Cuts have none.
    pub weight: Option<Exact>,
}

/// The random instance of a lower bound, and what a mechanism can do against it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Adversary {
    /// Those with weight, the heaviest first.
    pub instances: Vec<Instance>,
    /// The best placements of thresholds that a local search finds, the best first.
    pub placements: Vec<Placement>,
    /// Whether it is known that no placement does better than the first.
    pub first_is_best: bool,
}

/// The instances of a lower bound: those with weight, the heaviest first, or those of cuts, as they are first used.
pub fn instances(checked: &Checked) -> Vec<Instance> {
    match &checked.proof {
        Proof::Cuts(proof) => {
            let mut seen = std::collections::BTreeSet::new();
            let distinct = proof.cuts.iter().filter(|cut| seen.insert((cut.x, cut.y)));
            distinct
                .map(|cut| Instance { times: two_tasks(&proof.grid[cut.x], &proof.grid[cut.y]).into(), weight: None })
                .collect()
        }
        proof => weighted_instances(proof),
    }
}

/// The tasks (1, 1/x) and (y, 1).
pub(super) fn two_tasks(x: &BigRational, y: &BigRational) -> [Times; 2] {
    [[BigRational::one(), x.recip()], [y.clone(), BigRational::one()]]
}

fn weighted_instances(proof: &Proof) -> Vec<Instance> {
    let mut all: Vec<(Vec<Times>, &Exact)> = match proof {
        Proof::DualMultipliers(DualMultipliers { grid, weights })
        | Proof::SumOfSquares(SumOfSquares { grid, weights, .. }) => {
            weights.iter().map(|one| (two_tasks(&grid[one.x], &grid[one.y]).into(), &one.weight)).collect()
        }
        Proof::Lattice(Lattice { rho, types, weights, .. }) => {
            let mut powers = BTreeMap::new();
            let mut times = |index: usize| types[index].map(|e| powers.entry(e).or_insert_with(|| rho.pow(e)).clone());
            weights.iter().map(|one| (one.tasks().into_iter().map(&mut times).collect(), &one.weight)).collect()
        }
        _ => Vec::new(),
    };
    all.retain(|(_, weight)| weight.is_positive());
    all.sort_by(|(_, first), (_, second)| second.cmp(first));
    all.into_iter().map(|(times, weight)| Instance { times, weight: Some(weight.clone()) }).collect()
}

impl Adversary {
    /// The checker must have found the instances well formed, though it may have rejected the bound.
    pub(super) fn of(Certificate { claim, proof }: &Certificate, limits: Limits) -> Self {
        let game = Game::of(proof, claim.tasks);
        let (mut placements, mut first_is_best) = (game.good_placements(), false);
        if let (Proof::DualMultipliers(proof), Tasks::Count(tasks), Some(found)) =
            (proof, claim.tasks, placements.first())
            && let Ok(Some((cells, _))) =
                proof.cheapest_box_below(tasks, &decimal(found.mean * (1.0 + 1e-9), 15), limits)
        {
            let best = game.placement_in(proof.grid.as_slice(), &cells);
            placements.retain(|other| other.groups != best.groups);
            placements.insert(0, best);
            first_is_best = true;
        }
        placements.truncate(LISTED);
        Self { instances: weighted_instances(proof), placements, first_is_best }
    }
}
