//! Lower bounds that do not assume scale-freeness (SPEC.md, section 12).

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Arguments;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Deserializer, Serialize};

use crate::cost_matrix::rounded_down;
use crate::monomials::{Facet, Monomial, Polynomial, least};
use crate::number::{common_denominator, scaled};
use crate::require::{require_index, require_instances, require_non_negative};
use crate::{Class, Condition, Error, Exact, Limit, Limits, Tasks, sum_of_squares::Vectors};

/// Weighted instances with times that are powers of `rho`, and an identity that bounds their cost.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lattice {
    /// The mechanisms of which the claim speaks. A file has this in its claim.
    #[serde(skip)]
    pub class: Class,
    /// The step from one scale to the next, above 1.
    pub rho: Exact,
    /// The type `[i, j]` is a task with the times (rho^i, rho^j).
    pub types: Vec<[i32; 2]>,
    /// The weighted instances.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub weights: Vec<LatticeWeight>,
    /// The products of facets.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub products: Vec<Product>,
    /// One vector for the constant and then one for each type, all of one length.
    pub vectors: Vec<Vec<Exact>>,
}

/// The weight of an instance of two or three tasks, which are given by their indices into `types`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LatticeWeight {
    /// The first task.
    pub x: usize,
    /// The second task.
    pub y: usize,
    /// The third task, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    pub z: Option<usize>,
    /// The instance's weight.
    pub weight: Exact,
}

/// A key that may be left out is still never null.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<usize>, D::Error> {
    usize::deserialize(deserializer).map(Some)
}

impl LatticeWeight {
    /// The indices of its tasks' types.
    pub fn tasks(&self) -> Vec<usize> {
        [self.x, self.y].into_iter().chain(self.z).collect()
    }
}

/// Two or three facets at distinct places, multiplied.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    /// The facet `[s, t]` is a(s) - a(t), where a is 1 if machine 1 gets the type with that index.
    /// Without s the first term is 1, and without t the second is 0.
    pub facets: Vec<[Option<usize>; 2]>,
    /// The product's multiplier, at least 0.
    pub multiplier: Exact,
}

impl Lattice {
    pub(crate) fn verify(&self, tasks: Tasks, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let best = self.best_bound(tasks, &limits)?;
        Condition::LeastRest.require(best >= *bound, "the rest", bound, Some(&best))
    }

    /// The best bound that this proves: the constant of the rest plus its negative coefficients.
    pub fn best_bound(&self, tasks: Tasks, limits: &Limits) -> Result<Exact, Error> {
        tasks.validate()?;
        self.require_types()?;
        let instances = Vec::from_iter(self.weights.iter().map(|instance| (instance.tasks(), &instance.weight)));
        for (k, (types, _)) in instances.iter().enumerate() {
            require_places(format_args!("weights[{k}]"), types.len(), tasks)?;
        }
        require_instances(instances, self.types.len())?;
        let multiplier_unit = self.require_products(tasks)?;
        let vectors = Vectors::of(&self.vectors, self.types.len() + 1, *limits)?;
        let (terms, scale) = rounded_down(&self.outcome_terms(*limits)?);
        let others = if let Tasks::Count(n) = tasks { n - 1 } else { 1 };
        let square_unit = vectors.unit.pow(2) * others;

        // The cost and the products are brought over the product of their denominators, and then the square's.
        let (mut rest, mut terms) = (Polynomial::default(), terms.into_iter());
        for instance in self.weights.iter().map(LatticeWeight::tasks) {
            for (outcome, term) in (0..1 << instance.len()).zip(&mut terms) {
                // "Machine 1 gets s" is the facet a(s) - 0, and "machine 2 gets s" is 1 - a(s).
                let gets = |(k, s)| self.facet(&if outcome >> k & 1 == 0 { [Some(s), None] } else { [None, Some(s)] });
                let facets = Vec::from_iter(instance.iter().copied().enumerate().map(gets));
                rest.add_product(&facets, Vec::new(), &multiplier_unit * term);
            }
        }
        for Product { facets, multiplier } in &self.products {
            let facets = Vec::from_iter(facets.iter().map(|indices| self.facet(indices)));
            rest.add_product(&facets, Vec::new(), -scaled(multiplier, &multiplier_unit) * &scale);
        }
        let (mut rest, factor) = (rest.without_triples(&square_unit), scale * multiplier_unit);
        for (monomial, coefficient) in self.square(&vectors).0 {
            let coefficient = coefficient * &factor;
            rest.add(monomial.clone(), -(&coefficient * others));
            if tasks != Tasks::Any {
                rest.add(monomial.at_one_place(coefficient.is_positive()), -coefficient);
            }
        }
        Ok(Exact::ratio(least(rest.0), factor * square_unit))
    }

    fn require_types(&self) -> Result<(), Error> {
        Condition::RhoAboveOne.require(*self.rho > BigRational::one(), "rho", "above 1", Some(&self.rho))?;
        Limit::Types.allow(self.types.len())?;
        let mut seen = BTreeSet::new();
        for (t, &[i, j]) in self.types.iter().enumerate() {
            Limit::Exponent.allow(i.unsigned_abs().max(j.unsigned_abs()))?;
            Condition::NoRepeats.require(seen.insert([i, j]), format_args!("types[{t}]"), "a new type", None)?;
        }
        Ok(())
    }

    fn facet(&self, indices: &[Option<usize>; 2]) -> Facet {
        indices.map(|index| index.map(|index| self.types[index]))
    }

    /// Verifies that no product can be negative, and returns the multipliers' common denominator.
    fn require_products(&self, tasks: Tasks) -> Result<BigInt, Error> {
        for (k, Product { facets, multiplier }) in self.products.iter().enumerate() {
            let place = format_args!("products[{k}]");
            require_non_negative(place, multiplier)?;
            require_places(place, facets.len(), tasks)?;
            facets.iter().flatten().flatten().try_for_each(|&index| require_index(place, index, self.types.len()))?;
            for facet in facets {
                let [Some(s), Some(t)] = self.facet(facet) else { continue };
                let claimed = format_args!("a({s:?}) >= a({t:?})");
                Condition::FacetInOrder.require(s[0] <= t[0] && s[1] >= t[1], place, claimed, None)?;
            }
        }
        common_denominator(self.products.iter().map(|product| &product.multiplier))
    }

    /// Weight times makespan over optimum, instance by instance. In outcome c, machine 2 gets task k if bit k of c is set.
    fn outcome_terms(&self, limits: Limits) -> Result<Vec<BigRational>, Error> {
        let exponents = || self.types.iter().flatten().copied();
        let (low, high) = (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0));
        let bits = self.rho.numer().bits() * u64::from(high.abs_diff(low));
        // Reducing a fraction takes about one operation for each of its bits.
        let outcomes_in_fours: usize = self.weights.iter().map(|instance| 1 + usize::from(instance.z.is_some())).sum();
        limits.allow_arithmetic(BigInt::from(outcomes_in_fours) * (bits + 1000), bits + 1000)?;
        // A common factor makes all times whole, and changes no ratio.
        let time = |e: i32| self.rho.numer().pow(e.abs_diff(low)) * self.rho.denom().pow(e.abs_diff(high));
        let times: BTreeMap<i32, BigInt> = (low..=high).map(|e| (e, time(e))).collect();
        let terms = |instance: &LatticeWeight| {
            let (tasks, weight) = (instance.tasks(), &instance.weight);
            let load = |outcome: usize, machine: usize| -> BigInt {
                let own = tasks.iter().enumerate().filter(|(k, _)| outcome >> k & 1 == machine);
                own.map(|(_, &s)| &times[&self.types[s][machine]]).sum()
            };
            let makespans = Vec::from_iter((0..1 << tasks.len()).map(|outcome| load(outcome, 0).max(load(outcome, 1))));
            let optimum = makespans.iter().fold(&makespans[0], Ord::min) * weight.denom();
            let share = weight.numer().clone();
            makespans.into_iter().map(move |makespan| BigRational::new(makespan * &share, optimum.clone()))
        };
        Ok(self.weights.iter().flat_map(terms).collect())
    }

    /// The sum of <g_s, g_t> J(s, t) over all ordered pairs of factors, times the vectors' unit squared.
    fn square(&self, vectors: &Vectors) -> Polynomial {
        let factors = Vec::from_iter([None].into_iter().chain(self.types.iter().copied().map(Some)));
        let mut square = Polynomial::default();
        for (s, t) in (0..factors.len()).flat_map(|t| (0..=t).map(move |s| (s, t))) {
            let dot = vectors.dot(s, t);
            if !dot.is_zero() {
                let monomial = Monomial::of(factors[s].into_iter().chain(factors[t]).collect());
                square.add(monomial, if s == t { dot } else { dot * 2 });
            }
        }
        square
    }
}

/// Each task of an instance, and each facet of a product, takes a place of its own.
fn require_places(place: Arguments, count: usize, tasks: Tasks) -> Result<(), Error> {
    let fits = (2..=3).contains(&count) && Tasks::Count(count) <= tasks;
    Condition::PlacesFit.require(fits, place, format_args!("2 or 3 places, of {tasks}"), Some(&Exact::ratio(count, 1)))
}
