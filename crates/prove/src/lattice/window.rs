//! A finite part of a lattice of types, and its facets.

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::One;
use truthbound_check::{Exact, Limit, Tasks};

use crate::{Error, grid::LONGEST_TIME, rounding::float, tuples::multisets};

/// The type `[i, j]` is a task with the times (rho^i, rho^j).
pub(super) type Type = [i32; 2];

/// The type with min(i, j) = `scale` and i - j = `slant`.
pub(super) fn type_at(scale: i32, slant: i32) -> Type {
    [scale + slant.max(0), scale + (-slant).max(0)]
}

/// a(s) - a(t), where a is 1 if machine 1 gets the type. A missing s counts 1, and a missing t counts 0.
pub(super) type Facet = [Option<Type>; 2];

/// The types (i, j) with |i - j| <= R, on W consecutive scales min(i, j).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub(super) rho: Exact,
    /// R.
    pub(super) slant: i32,
    /// W.
    scales: i32,
    /// T, if there are instances of three tasks.
    pub(super) triples: Option<i32>,
}

impl Window {
    /// The window of times that are powers of `rho`, with R = `slant` and W = `scales`.
    pub fn new(rho: Exact, slant: u32, scales: u32) -> Result<Self, Error> {
        let types = (2 * u128::from(slant) + 1) * u128::from(scales);
        let exponent = (u128::from(slant) + u128::from(scales)).saturating_sub(1);
        if *rho <= BigRational::one() {
            return Err(Error::Request(format!("RHO must be above 1, not {rho}")));
        } else if scales == 0 {
            return Err(Error::Request("W must be at least 1".into()));
        }
        for (amount, limit, what) in [(types, Limit::Types, "types"), (exponent, Limit::Exponent, "steps of rho")] {
            if amount > limit.most().into() {
                return Err(Error::TooLarge(format!(
                    "the lattice has {amount} {what}, past the limit of {}",
                    limit.most()
                )));
            }
        }
        if float(&rho).powi(slant as i32) > LONGEST_TIME {
            let why = format!("RHO^R is past the limit of {LONGEST_TIME}; good lattices have it near 2");
            return Err(Error::TooLarge(why));
        }
        Ok(Self { rho, slant: slant as i32, scales: scales as i32, triples: None })
    }

    /// The same window, with instances of three tasks too, whose slants are at most T = `slant`.
    pub fn with_triples(self, slant: u32) -> Result<Self, Error> {
        match i32::try_from(slant) {
            Ok(slant) if slant <= self.slant => Ok(Self { triples: Some(slant), ..self }),
            _ => Err(Error::Request(format!("T must be at most R, which is {}", self.slant))),
        }
    }

    /// For each number of tasks that an instance may have, the window of its types.
    pub(super) fn by_tasks(&self) -> impl Iterator<Item = (usize, Self)> {
        let narrowed = |slant: i32| Self { slant, ..self.clone() };
        [(2, self.clone())].into_iter().chain(self.triples.map(|slant| (3, narrowed(slant))))
    }

    /// About how many unknowns its program has: one for each instance, but half as many with the mirror
    /// image, and else one more for each mean at one place.
    pub(super) fn unknowns(&self, tasks: Tasks) -> usize {
        let instances = |(count, window): (usize, Self)| {
            let [all, above] = [0, 1].map(|less| (2 * window.slant as usize + 1) * (window.scales as usize - less));
            multisets(all, count) - multisets(above, count)
        };
        let instances: Vec<_> = self.by_tasks().map(instances).collect();
        let all: f64 = instances.iter().sum();
        (if tasks == Tasks::Any { all / 2.0 } else { all + instances[0] }) as usize
    }

    /// By scale, and then by slant.
    pub(super) fn types(&self) -> Vec<Type> {
        let on_scale = |scale: i32| (-self.slant..=self.slant).map(move |slant| type_at(scale, slant));
        (0..self.scales).flat_map(on_scale).collect()
    }

    /// The place of a type in [`types`](Self::types), if it is there.
    pub(super) fn index(&self, [i, j]: Type) -> Option<usize> {
        let inside = (i - j).abs() <= self.slant && (0..self.scales).contains(&i.min(j));
        inside.then(|| (i.min(j) * (2 * self.slant + 1) + i - j + self.slant) as usize)
    }

    /// The forms that monotonicity keeps from being negative. All others are sums of these.
    pub(super) fn facets(&self) -> Vec<Facet> {
        let mut facets = Vec::new();
        for [i, j] in self.types() {
            let worse_for_first = [[i + 1, j], [i, j - 1]].into_iter().filter(|&next| self.index(next).is_some());
            facets.extend(worse_for_first.map(|next| [Some([i, j]), Some(next)]));
            facets.extend((i - j == -self.slant).then_some([None, Some([i, j])]));
            facets.extend((i - j == self.slant).then_some([Some([i, j]), None]));
        }
        facets
    }
}

/// What is made of types, and can be shifted and have the machines exchanged.
pub(super) trait OfTypes: Copy + Ord {
    /// The least scale of its types.
    fn scale(self) -> i32;
    fn shifted(self, by: i32) -> Self;
    fn mirrored(self) -> Self;
}

impl OfTypes for Type {
    fn scale(self) -> i32 {
        self[0].min(self[1])
    }

    fn shifted(self, by: i32) -> Self {
        self.map(|exponent| exponent + by)
    }

    fn mirrored(self) -> Self {
        [self[1], self[0]]
    }
}

impl OfTypes for Facet {
    fn scale(self) -> i32 {
        self.into_iter().flatten().map(OfTypes::scale).min().unwrap_or(0)
    }

    fn shifted(self, by: i32) -> Self {
        self.map(|end| end.map(|end| end.shifted(by)))
    }

    /// Exchanging the machines turns a into 1 - a, and so turns a facet round.
    fn mirrored(self) -> Self {
        [self[1], self[0]].map(|end| end.map(OfTypes::mirrored))
    }
}

/// The one name of some shapes in any order, under all common shifts.
pub(super) fn unshifted<S: OfTypes>(shapes: &[S]) -> Vec<S> {
    let least = shapes.iter().map(|shape| shape.scale()).min().unwrap_or(0);
    shapes.iter().map(|shape| shape.shifted(-least)).sorted().collect()
}

pub(super) fn mirror_image<S: OfTypes>(shapes: &[S]) -> Vec<S> {
    unshifted(&Vec::from_iter(shapes.iter().map(|shape| shape.mirrored())))
}

/// The names of all choices of `count` shapes. With `mirrored`, of one of each choice and its mirror image.
pub(super) fn classes<S: OfTypes>(mut shapes: Vec<S>, count: usize, mirrored: bool) -> impl Iterator<Item = Vec<S>> {
    shapes.sort();
    let choices = shapes.into_iter().combinations_with_replacement(count);
    choices.filter(move |choice| choice.iter().any(|s| s.scale() == 0) && !(mirrored && mirror_image(choice) < *choice))
}
