//! The data for `formal/checkers/Lattice.v`.

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use truthbound_check::{Lattice, LatticeWeight, Product, Tasks};

use super::terms::{Parts, argument, common_denominator, cost_scale, fraction, list, numerator};

pub(super) fn lattice(proof: &Lattice, tasks: Tasks, parts: &mut Parts) -> String {
    let task_type = |t: usize| format!("At {}", proof.types[t].map(argument).iter().join(" "));
    let sizes = proof.weights.iter().map(|instance| instance.tasks().len());
    let degree = sizes.chain(proof.products.iter().map(|product| product.facets.len())).fold(2, Ord::max);

    let weight_unit = common_denominator(proof.weights.iter().map(|instance| &instance.weight));
    let mut terms = Vec::new();
    let instances = parts.list(proof.weights.iter().map(|instance| {
        let makespans = makespans(proof, instance);
        let best = makespans.iter().position_min().expect("there is an outcome");
        terms.extend(makespans.iter().map(|makespan| makespan / &makespans[best] * &*instance.weight));
        let on_first = |(k, t)| format!("({}, {})", task_type(t), best >> k & 1 == 0);
        let rival = list(instance.tasks().into_iter().enumerate().map(on_first));
        format!("Instance {rival} {}", numerator(&instance.weight, &weight_unit))
    }));
    let scale = cost_scale(terms);

    let multiplier_unit = common_denominator(proof.products.iter().map(|product| &product.multiplier));
    let facet = |facet: &[Option<usize>; 2]| match facet.map(|t| t.map(task_type)) {
        [None, None] => "Always".into(),
        [Some(s), None] => format!("Wins ({s})"),
        [None, Some(t)] => format!("Loses ({t})"),
        [Some(s), Some(t)] => format!("Gap ({s}) ({t})"),
    };
    let products = parts.list(proof.products.iter().map(|Product { facets, multiplier }| {
        format!("Product {} {}", list(facets.iter().map(facet)), numerator(multiplier, &multiplier_unit))
    }));

    let types = parts.list((0..proof.types.len()).map(task_type));
    let (width, vectors, vector_unit) = parts.vectors(&proof.vectors);
    let square_unit = vector_unit.pow(2) * if let Tasks::Count(n) = tasks { n - 1 } else { 1 };

    // Each of the three parts is multiplied by the denominators of the other two.
    let factors: [BigInt; 3] = [&multiplier_unit * &square_unit, &scale * square_unit, &scale * multiplier_unit];
    let (rho, factors) = (fraction(&proof.rho), factors.iter().join(" "));
    format!("Lattice ({rho}) {degree} {instances} {scale} {products} {types} {width} {vectors} {factors}")
}

/// The makespan of each outcome. In outcome c, machine 2 gets task k if bit k of c is set.
fn makespans(proof: &Lattice, instance: &LatticeWeight) -> Vec<BigRational> {
    let times: Vec<_> = instance.tasks().iter().map(|&t| proof.types[t].map(|e| proof.rho.pow(e))).collect();
    let load = |outcome: usize, machine: usize| -> BigRational {
        times.iter().enumerate().filter(|(k, _)| outcome >> k & 1 == machine).map(|(_, time)| &time[machine]).sum()
    };
    (0..1 << times.len()).map(|outcome| load(outcome, 0).max(load(outcome, 1))).collect()
}
