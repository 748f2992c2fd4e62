//! Random certificates and instances.

use num_rational::BigRational;
use num_traits::{One, Zero};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use truthbound_check::{
    Certificate, Claim, Component, Exact, Limits, Mixture, Node, PiecewiseRational, Proof, Side, StepCdf, Tasks, verify,
};
use truthbound_mechanism::{Mechanism, Task};

use crate::reference::orders;

pub fn fraction(numerator: usize, denominator: usize) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

pub struct Sample {
    pub certificate: Certificate,
    pub mechanism: Mechanism,
    /// The most tasks to give it.
    pub tasks: usize,
    pub rng: ChaCha8Rng,
}

/// `count` mechanisms, of each kind in turn.
pub fn samples(count: u64) -> impl Iterator<Item = Sample> {
    (0..count).map(|seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let n = rng.random_range(2..=4);
        let (tasks, proof) = match seed % 4 {
            0 => (Tasks::Any, mixture(Tasks::Any, &mut rng)),
            1 => (Tasks::Count(n + 1), mixture(Tasks::Count(n + 1), &mut rng)),
            2 => (Tasks::Count(n), step_cdf(n, &mut rng)),
            _ => (Tasks::Count(2), piecewise_rational(&mut rng)),
        };
        let certificate = with_tight_bound(tasks, proof);
        let mechanism = Mechanism::new(&certificate, Limits::default()).unwrap();
        Sample { certificate, mechanism, tasks: if let Tasks::Count(n) = tasks { n } else { 5 }, rng }
    })
}

impl Sample {
    /// Half of the ratios are exactly on possible knots, where ties happen.
    pub fn ratio(&mut self) -> BigRational {
        match self.rng.random() {
            true => knot(&mut self.rng),
            false => fraction(self.rng.random_range(30..260), 100),
        }
    }

    pub fn instance(&mut self) -> Vec<[BigRational; 2]> {
        let task = |sample: &mut Self| {
            let second = fraction(sample.rng.random_range(1..20), sample.rng.random_range(1..5));
            [sample.ratio() * &second, second]
        };
        (0..self.rng.random_range(1..=self.tasks)).map(|_| task(self)).collect()
    }
}

pub fn tasks(times: &[[BigRational; 2]]) -> Vec<Task> {
    times.iter().map(|[first, second]| Task::new(first, second).unwrap()).collect()
}

/// The least bound that the checker accepts, to within 1/1000.
pub fn with_tight_bound(tasks: Tasks, proof: Proof) -> Certificate {
    let claiming = |thousandths: &usize| Certificate {
        claim: Claim { tasks, side: Side::Upper, bound: fraction(*thousandths, 1000).into() },
        proof: proof.clone(),
    };
    let bounds = Vec::from_iter(1500..4000);
    claiming(&bounds[bounds.partition_point(|bound| verify(&claiming(bound), Limits::default()).is_err())])
}

fn knot(rng: &mut ChaCha8Rng) -> BigRational {
    let &(p, q) = [(1, 2), (2, 3), (4, 5), (1, 1), (5, 4), (3, 2), (2, 1)].choose(rng).unwrap();
    fraction(p, q)
}

/// Probabilities, some of them zero.
fn distribution(length: usize, rng: &mut ChaCha8Rng) -> Vec<BigRational> {
    let mut odds: Vec<usize> = (0..length).map(|_| rng.random_range(0..4)).collect();
    odds[rng.random_range(0..length)] += 1;
    odds.iter().map(|&one| fraction(one, odds.iter().sum())).collect()
}

pub fn mixture(tasks: Tasks, rng: &mut ChaCha8Rng) -> Proof {
    let mut knots: Vec<Exact> = (0..4).map(|_| knot(rng)).chain([BigRational::one()]).map(Exact::from).collect();
    knots.sort();
    let mut shares = || -> Vec<(usize, Exact)> {
        let shares = match tasks {
            Tasks::Any => distribution(4, rng),
            Tasks::Count(n) => {
                let cells: Vec<_> = (0..n).map(|_| rng.random_range(0..4)).collect();
                (0..4).map(|cell| fraction(cells.iter().filter(|&&c| c == cell).count(), 1)).collect()
            }
        };
        // The format allows any order.
        shares.into_iter().map(Exact::from).enumerate().rev().collect()
    };
    let lists = std::collections::BTreeSet::from([shares(), shares(), shares()]);
    let weighted = distribution(lists.len(), rng).into_iter().zip(lists);
    let components = weighted.map(|(weight, shares)| Component { weight: weight.into(), shares }).collect();
    Proof::Mixture(Mixture { knots, components })
}

fn step_cdf(tasks: usize, rng: &mut ChaCha8Rng) -> Proof {
    let knots = [(2, 3), (1, 1), (3, 2)].map(|(p, q)| Exact::ratio(p, q)).to_vec();
    let mut atoms = Vec::new();
    for weight in distribution(3, rng) {
        let all = orders(&(0..tasks).map(|_| rng.random_range(0..3)).collect::<Vec<_>>());
        atoms.extend(all.iter().map(|order| (order.clone(), &weight * fraction(1, all.len()))));
    }
    let cdf = |tuple: &[usize]| {
        let under = atoms.iter().filter(|(atom, _)| atom.iter().zip(tuple).all(|(a, t)| a <= t));
        Exact::from(under.map(|(_, mass)| mass).sum::<BigRational>())
    };
    // Counting in base 3, least index first, visits the sorted tuples in the table's order.
    let digits = |code: usize| (0..tasks as u32).map(|place| code / 3usize.pow(place) % 3).collect::<Vec<_>>();
    let tuples: Vec<_> = (0..3usize.pow(tasks as u32)).map(digits).filter(|tuple| tuple.is_sorted()).collect();
    let rows = tuples.chunk_by(|a, b| a[1..] == b[1..]);
    Proof::StepCdf(StepCdf { knots, table: rows.map(|row| row.iter().map(|tuple| cdf(tuple)).collect()).collect() })
}

fn piecewise_rational(rng: &mut ChaCha8Rng) -> Proof {
    let mut knots: Vec<_> = (0..3).map(|_| knot(rng)).map(|x| x.recip().max(x)).chain([BigRational::one()]).collect();
    knots.sort();
    let mut risen = BigRational::zero();
    let nodes = knots.into_iter().zip(distribution(4, rng)).map(|(knot, rise)| {
        risen += rise;
        Node { knot: knot.into(), cdf: ((&risen + BigRational::one()) * fraction(1, 2)).into() }
    });
    Proof::PiecewiseRational(PiecewiseRational::from_nodes(nodes.collect(), Limits::default()).unwrap().0)
}
