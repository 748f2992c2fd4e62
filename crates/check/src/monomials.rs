//! The polynomials of a lattice proof (SPEC.md, section 12).

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Signed;

/// A facet with its types in place of their indices.
pub(crate) type Facet = [Option<[i32; 2]>; 2];

/// The mean of a product of allocations at distinct places. It lies between 0 and 1.
///
/// Its types are in order, and shifted so that the first has j = 0. With none, it is the constant 1.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial(Vec<[i32; 2]>);

impl Monomial {
    pub fn of(mut types: Vec<[i32; 2]>) -> Self {
        types.sort_unstable();
        let shift = types.first().map_or(0, |[_, j]| *j);
        Self(types.into_iter().map(|[i, j]| [i - shift, j - shift]).collect())
    }

    /// A bound from above, or else from below, on Q: the mean with both factors at one place.
    pub fn at_one_place(&self, from_above: bool) -> Self {
        match self.0[..] {
            [[i, j], [k, l]] if from_above => Self(vec![[(i - j).max(k - l), 0]]),
            // A place that gives machine 1 the type (max i, min j) gives it both types.
            [[i, j], [k, l]] => Self::of(vec![[i.max(k), j.min(l)]]),
            _ => self.clone(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Polynomial(pub BTreeMap<Monomial, BigInt>);

impl Polynomial {
    pub fn add(&mut self, monomial: Monomial, coefficient: BigInt) {
        *self.0.entry(monomial).or_default() += coefficient;
    }

    /// Adds the coefficient times the product of the facets, and of the allocations of `taken`.
    pub fn add_product(&mut self, facets: &[Facet], taken: Vec<[i32; 2]>, coefficient: BigInt) {
        let Some(([s, t], others)) = facets.split_first() else { return self.add(Monomial::of(taken), coefficient) };
        if let Some(t) = t {
            self.add_product(others, [&taken[..], &[*t]].concat(), -&coefficient);
        }
        self.add_product(others, taken.into_iter().chain(*s).collect(), coefficient);
    }

    /// This times a positive factor, with each monomial of three types set to 0 or 1, whichever gives less.
    /// The square has none, so their coefficients are final, and need not fill memory beside it.
    pub fn without_triples(mut self, factor: &BigInt) -> Self {
        let least_of_triples = least(self.0.extract_if(.., |monomial, _| monomial.0.len() == 3));
        self.add(Monomial::of(Vec::new()), least_of_triples);
        self.0.values_mut().for_each(|coefficient| *coefficient *= factor);
        self
    }
}

/// The least sum of these terms, if each monomial may be anywhere between 0 and 1.
pub(crate) fn least(terms: impl IntoIterator<Item = (Monomial, BigInt)>) -> BigInt {
    terms.into_iter().filter(|(monomial, c)| monomial.0.is_empty() || c.is_negative()).map(|(_, c)| c).sum()
}
