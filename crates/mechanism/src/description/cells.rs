//! From components with pieces of their own to a mixture on common cells (SPEC.md, section 10).

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use truthbound_check::{Component, Exact, Limit, Mixture, Tasks};

use super::{Draws, Error, Fault, Part, Piece, Recipe};

/// The most products that dealing thresholds into cells may take, and so the most components that it adds.
pub(super) const MAX_PLACEMENTS: usize = 200_000;

/// One threshold's probability of each cell.
type Chances = BTreeMap<usize, BigRational>;

pub(super) fn on_common_cells(tasks: Tasks, recipes: &[Recipe]) -> Result<Mixture, Error> {
    let recipes = distinct(recipes);
    let knots = common_knots(&recipes)?;
    require_few_shares(&knots, &recipes)?;
    // A certificate may not list a component twice, so equal ones are merged.
    let mut weights = BTreeMap::<Vec<(usize, Exact)>, BigRational>::new();
    let mut budget = MAX_PLACEMENTS;
    for (index, Recipe { weight, draws }) in &recipes {
        let part = Part::Draws(*index);
        let components = match (draws, tasks) {
            (Draws::Independent(cdf), Tasks::Any) => {
                let shares = spread(&knots, &cdf.pieces()).into_iter().map(|(cell, share)| (cell, share.into()));
                vec![(shares.collect(), BigRational::one())]
            }
            (Draws::Independent(cdf), Tasks::Count(n)) => {
                deal(&[(spread(&knots, &cdf.pieces()), n)], &mut budget, part)?
            }
            (Draws::Dealt(pieces), _) => {
                let chances = |piece: &Piece| spread(&knots, &[(piece.clone(), BigRational::one())]);
                deal(&Vec::from_iter(pieces.iter().map(|(piece, count)| (chances(piece), *count))), &mut budget, part)?
            }
        };
        for (shares, chance) in components {
            *weights.entry(shares).or_default() += &**weight * chance;
        }
    }
    let components = weights.into_iter().map(|(shares, weight)| Component { weight: weight.into(), shares });
    Ok(Mixture { knots: knots.into_iter().map(Exact::from).collect(), components: components.collect() })
}

/// The recipes that have weight, with their indices. Of equal ones, the first gets the weight of all.
fn distinct(recipes: &[Recipe]) -> Vec<(usize, Recipe)> {
    let mut merged = BTreeMap::<&Draws, (usize, BigRational)>::new();
    for (index, Recipe { weight, draws }) in recipes.iter().enumerate().filter(|(_, recipe)| !recipe.weight.is_zero()) {
        merged.entry(draws).or_insert((index, BigRational::zero())).1 += &**weight;
    }
    let merged = merged.into_iter().map(|(draws, (index, weight))| (index, Recipe::new(weight.into(), draws.clone())));
    BTreeMap::from_iter(merged).into_iter().collect()
}

/// Counts the cells that each distribution covers, which takes far less than working out its shares of them.
fn require_few_shares(knots: &[BigRational], recipes: &[(usize, Recipe)]) -> Result<(), Error> {
    let (level, mut shares) = (|end: &BigRational| knots.partition_point(|knot| knot < end), 0);
    for (index, recipe) in recipes {
        let Draws::Independent(cdf) = &recipe.draws else { continue };
        for (Piece { from, to }, _) in cdf.pieces() {
            shares += knots[level(&from)..level(&to)].chunk_by(PartialEq::eq).count().max(1);
        }
        if shares as u64 > Limit::Brackets.most() {
            return Err(Fault::TooManyShares.at(Part::Draws(*index)));
        }
    }
    Ok(())
}

/// The ends of all pieces, twice where a piece is a point, and 1 if it lies between them.
fn common_knots(recipes: &[(usize, Recipe)]) -> Result<Vec<BigRational>, Error> {
    let (mut ends, mut points, one) = (BTreeSet::new(), BTreeSet::new(), BigRational::one());
    for (index, recipe) in recipes {
        let pieces: Vec<_> = match &recipe.draws {
            Draws::Independent(cdf) => cdf.pieces().into_iter().map(|(piece, _)| piece).collect(),
            Draws::Dealt(pieces) => pieces.iter().map(|(piece, _)| piece.clone()).collect(),
        };
        for Piece { from, to } in pieces {
            points.extend((from == to).then(|| from.clone()));
            ends.extend([from, to]);
        }
        if ends.first() < Some(&one) && Some(&one) < ends.last() {
            ends.insert(one.clone());
        }
        if (ends.len() + points.len()) as u64 > Limit::Knots.most() {
            return Err(Fault::TooManyKnots.at(Part::Draws(*index)));
        }
    }
    let mut knots: Vec<_> = ends.into_iter().chain(points).collect();
    knots.sort();
    Ok(knots)
}

/// Shares out each piece's mass among the cells that it covers.
fn spread(knots: &[BigRational], pieces: &[(Piece, BigRational)]) -> Chances {
    let mut chances = Chances::new();
    for (Piece { from, to }, mass) in pieces {
        let first = knots.partition_point(|knot| knot < from);
        if from == to {
            *chances.entry(first).or_default() += mass;
            continue;
        }
        let length =
            |a: &BigRational, b: &BigRational| if *to <= BigRational::one() { a.recip() - b.recip() } else { b - a };
        for cell in (first..knots.partition_point(|knot| knot < to)).filter(|&cell| knots[cell] != knots[cell + 1]) {
            *chances.entry(cell).or_default() += mass * length(&knots[cell], &knots[cell + 1]) / length(from, to);
        }
    }
    chances
}

/// A component's shares, and its probability within its recipe.
type Placement = (Vec<(usize, Exact)>, BigRational);

/// Every way in which independent thresholds, so many of each sort, can fall into the cells.
fn deal(thresholds: &[(Chances, usize)], budget: &mut usize, part: Part) -> Result<Vec<Placement>, Error> {
    // Thresholds that have only one cell to go to make no new ways, and so cost nothing.
    let (forced, free): (Vec<_>, Vec<_>) =
        thresholds.iter().filter(|(_, count)| *count > 0).partition(|(chances, _)| chances.len() == 1);
    let mut placed = BTreeMap::<usize, usize>::new();
    for (chances, count) in forced {
        chances.keys().for_each(|cell| *placed.entry(*cell).or_default() += count);
    }
    let mut ways = BTreeMap::from([(placed, BigRational::one())]);
    for (chances, count) in free {
        for _ in 0..*count {
            *budget =
                budget.checked_sub(ways.len() * chances.len()).ok_or_else(|| Fault::TooManyPlacements.at(part))?;
            let mut extended = BTreeMap::new();
            for ((counts, so_far), (cell, chance)) in ways.iter().flat_map(|way| chances.iter().map(move |c| (way, c)))
            {
                let mut counts = counts.clone();
                *counts.entry(*cell).or_default() += 1;
                *extended.entry(counts).or_default() += so_far * chance;
            }
            ways = extended;
            if ways.values().any(|chance: &BigRational| chance.denom().bits() > Limit::DenominatorBits.most()) {
                return Err(Fault::WeightTooLong.at(part));
            }
        }
    }
    let shares = |counts: BTreeMap<_, usize>| {
        counts.into_iter().map(|(cell, count)| (cell, Exact::ratio(BigInt::from(count), 1))).collect()
    };
    Ok(ways.into_iter().map(|(counts, chance)| (shares(counts), chance)).collect())
}
