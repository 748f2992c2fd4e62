//! From the relaxation's multipliers to a proof in exact numbers.

use std::collections::BTreeMap;

use faer::Mat;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use truthbound_check::{Class, Exact, Lattice, LatticeWeight, Product, Tasks};

use super::relaxation::Relaxation;
use super::window::{Facet, OfTypes, Type, Window, mirror_image, type_at};
use crate::rounding::{apportion, decimal};
use crate::weighted::{Weighted, weighted, weights};
use crate::{family::one_in, semidefinite::Iterate};

/// The proof with numbers of so many decimal places. The checker charges for what rounding moves.
pub(super) fn rounded(
    tasks: Tasks,
    window: &Window,
    relaxation: &Relaxation,
    at: &Iterate,
    places: u32,
) -> Option<Lattice> {
    let Relaxation { instances, products, ranges, mirrored, .. } = relaxation;
    let total = at.multipliers().subrows(0, instances.len()).sum();
    let mut multipliers = at.multipliers().iter().map(|multiplier| multiplier / total);
    let mut instances = unfolded(instances, &mut multipliers, *mirrored);
    let mut products = unfolded(products, &mut multipliers, *mirrored);
    products.extend(single_facets(window, ranges, &Vec::from_iter(multipliers)));

    let unit = 10u64.pow(places);
    let heaviest = instances.iter().map(|instance| instance.weight).fold(0.0, f64::max);
    instances.retain(|instance| instance.weight >= heaviest.min(0.5 / unit as f64));
    let weight = |(units, instance): (u64, &Weighted<Vec<Type>>)| {
        let mut tasks = instance.item.iter().filter_map(|&task| window.index(task));
        Some(LatticeWeight { x: tasks.next()?, y: tasks.next()?, z: tasks.next(), weight: Exact::ratio(units, unit) })
    };
    let weights = apportion(&weights(&instances), unit).into_iter().zip(&instances).filter(|(units, _)| *units > 0);

    let product = |product: Weighted<Vec<Facet>>| Product {
        facets: product.item.iter().map(|facet| facet.map(|end| window.index(end?))).collect(),
        multiplier: decimal(product.weight, places),
    };
    let vectors = vectors(at.square_roots(0)? * ((1.0 - one_in(tasks)) / total).sqrt(), places);
    Some(Lattice {
        class: Class::TaskIndependent,
        rho: window.rho.clone(),
        types: window.types(),
        weights: weights.map(weight).collect::<Option<_>>()?,
        products: products.into_iter().map(product).filter(|product| !product.multiplier.is_zero()).collect(),
        vectors,
    })
}

/// The instances or products with their multipliers, and their mirror images written out.
fn unfolded<S: OfTypes>(
    classes: &[Vec<S>],
    multipliers: impl Iterator<Item = f64>,
    mirrored: bool,
) -> Vec<Weighted<Vec<S>>> {
    let both = |(own, multiplier): (Vec<S>, f64)| match mirror_image(&own) {
        image if mirrored && image != own => vec![weighted(multiplier / 2.0, own), weighted(multiplier / 2.0, image)],
        _ => vec![weighted(multiplier, own)],
    };
    classes.iter().cloned().zip(multipliers).flat_map(both).collect()
}

/// The checker uses only one end of each range. What both ends' multipliers share is a facet, times 1.
fn single_facets(window: &Window, ranges: &[[i32; 2]], multipliers: &[f64]) -> Vec<Weighted<Vec<Facet>>> {
    let mut sums = BTreeMap::new();
    for (range, ends) in ranges.iter().zip(multipliers.chunks(2)).filter(|([_, worst], _)| *worst <= window.slant) {
        *sums.entry(range.map(|slant| Some(type_at(0, slant)))).or_default() += ends[0].min(ends[1]);
    }
    sums.into_iter().map(|(facet, sum)| weighted(sum, vec![facet, [None, None]])).collect()
}

/// The vectors of the constant and the types, from forms in 1 and X = a - 1/2, one in each column.
fn vectors(forms: Mat<f64>, places: u32) -> Vec<Vec<Exact>> {
    // A form whose square rounds to nothing is the solver's noise.
    let kept = forms.col_iter().take_while(|form| form.squared_norm_l2() > 0.1f64.powi(places as i32));
    let mut vectors = vec![Vec::new(); forms.nrows()];
    for form in kept {
        let mut form = Vec::from_iter(form.iter().map(|&entry| (*decimal(entry, places)).clone()));
        let half_of_rest = form[1..].iter().sum::<BigRational>() / BigInt::from(2);
        form[0] -= half_of_rest;
        vectors.iter_mut().zip(form).for_each(|(vector, entry)| vector.push(entry.into()));
    }
    vectors
}
