//! The thresholds' joint CDF and the expected makespan, by brute force from SPEC.md.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use truthbound_check::{Certificate, Mixture, Node, Proof, StepCdf, Tasks};

use crate::samples::fraction;

/// All orders of the items, with repeats.
pub fn orders(items: &[usize]) -> Vec<Vec<usize>> {
    let starting_with = |i: usize| {
        let rest = orders(&[&items[..i], &items[i + 1..]].concat());
        rest.into_iter().map(move |rest| [&[items[i]], &rest[..]].concat())
    };
    if items.is_empty() { vec![Vec::new()] } else { (0..items.len()).flat_map(starting_with).collect() }
}

/// The probability that the first thresholds are at most these values.
pub fn joint_cdf(certificate: &Certificate, at: &[BigRational]) -> BigRational {
    match (&certificate.proof, certificate.claim.tasks) {
        (Proof::Mixture(proof), tasks) => of_mixture(proof, tasks, at),
        (Proof::StepCdf(proof), Tasks::Count(tasks)) => of_step_cdf(proof, tasks, at),
        (Proof::PiecewiseRational(proof), _) => {
            let misses: BigRational = at.iter().map(|x| BigRational::one() - of_nodes(&proof.nodes, x)).sum();
            (BigRational::one() - misses).max(BigRational::zero())
        }
        _ => panic!("not an upper bound"),
    }
}

fn of_mixture(proof: &Mixture, tasks: Tasks, at: &[BigRational]) -> BigRational {
    let in_cell = |cell: usize, x: &BigRational| {
        let (from, to) = (&*proof.knots[cell], &*proof.knots[cell + 1]);
        if x >= to || x < from {
            fraction((x >= to).into(), 1)
        } else if *to <= BigRational::one() {
            (from.recip() - x.recip()) / (from.recip() - to.recip())
        } else {
            (x - from) / (to - from)
        }
    };
    let chances: Vec<Vec<_>> = at.iter().map(|x| (0..proof.knots.len() - 1).map(|c| in_cell(c, x)).collect()).collect();
    let of_component = |shares: &[(usize, truthbound_check::Exact)]| -> BigRational {
        if tasks == Tasks::Any {
            let cdf = |chance: &Vec<_>| shares.iter().map(|(c, share)| &chance[*c] * &**share).sum::<BigRational>();
            return chances.iter().map(cdf).product();
        }
        let cells: Vec<_> = shares.iter().flat_map(|(c, count)| vec![*c; count.to_usize().unwrap()]).collect();
        let deals = orders(&cells);
        let all_low = |deal: &Vec<usize>| deal.iter().zip(&chances).map(|(c, p)| &p[*c]).product::<BigRational>();
        deals.iter().map(all_low).sum::<BigRational>() * fraction(1, deals.len())
    };
    proof.components.iter().map(|component| &*component.weight * of_component(&component.shares)).sum()
}

fn of_step_cdf(proof: &StepCdf, tasks: usize, at: &[BigRational]) -> BigRational {
    let mut passed: Vec<_> = at.iter().map(|x| proof.knots.iter().filter(|knot| ***knot <= *x).count()).collect();
    passed.resize(tasks, proof.knots.len());
    passed.sort();
    if passed[0] == 0 {
        return BigRational::zero();
    }
    let rank = passed.iter().enumerate().map(|(place, passed)| num_integer::binomial(passed - 1 + place, place + 1));
    (**proof.table.iter().flatten().nth(rank.sum()).unwrap()).clone()
}

fn of_nodes(nodes: &[Node], x: &BigRational) -> BigRational {
    let below_one = *x < BigRational::one();
    let point = if below_one { x.recip() } else { x.clone() };
    // The mirror image of a value from the right is one from the left.
    let beyond = nodes.iter().position(|node| if below_one { *node.knot >= point } else { *node.knot > point });
    let value = beyond.map_or(BigRational::one(), |i| {
        let (from, to) = (&nodes[i - 1], &nodes[i]);
        &*from.cdf + (&*to.cdf - &*from.cdf) * (&point - &*from.knot) / (&*to.knot - &*from.knot)
    });
    if below_one { BigRational::one() - value } else { value }
}

/// The expected and the least makespan.
pub fn makespans(certificate: &Certificate, times: &[[BigRational; 2]]) -> (BigRational, BigRational) {
    let sets = 0..1usize << times.len();
    let members = |set: usize| (0..times.len()).filter(move |task| set >> task & 1 == 1).map(|task| &times[task]);
    let ratios = |set| members(set).map(|[first, second]| first / second).collect::<Vec<_>>();
    let all_on_second: Vec<_> = sets.clone().map(|set| joint_cdf(certificate, &ratios(set))).collect();
    let probability = |set: usize| -> BigRational {
        let signed = |larger: usize| match (larger ^ set).count_ones() % 2 {
            0 => all_on_second[larger].clone(),
            _ => -&all_on_second[larger],
        };
        sets.clone().filter(|larger| larger & set == set).map(signed).sum()
    };
    let load = |set, machine: usize| members(set).map(|times| &times[machine]).sum::<BigRational>();
    let makespan = |set: usize| load(!set, 0).max(load(set, 1));
    (sets.clone().map(|set| probability(set) * makespan(set)).sum(), sets.clone().map(makespan).min().unwrap())
}
