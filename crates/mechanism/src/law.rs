//! The distribution of the thresholds, in one form for every kind of upper bound.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use truthbound_check::{Certificate, Limits, Mixture, Node, Proof, StepCdf, Tasks};

use crate::random::{Random, running_totals};
use crate::{Error, arithmetic::integers, cell::Cell};

/// How a component's shares become one cell for each task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coupling {
    /// Each task draws its own cell, in proportion to the shares.
    Independent,
    /// The shares count thresholds, which are dealt to the tasks in random order.
    Dealt,
    /// The first task draws in proportion to the shares, and the second takes the reciprocal.
    /// The cells and their shares are symmetric about 1.
    Reciprocal,
}

#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub weight: BigInt,
    /// Cells with their shares, in the order of the cells.
    pub shares: Vec<(usize, BigInt)>,
}

/// Weights and shares are integers, in proportion to the probabilities.
#[derive(Clone, Debug)]
pub(crate) struct Law {
    /// In increasing order.
    pub cells: Vec<Cell>,
    pub components: Vec<Component>,
    pub coupling: Coupling,
    /// The sum of each component's shares.
    pub total_share: BigInt,
}

/// A drawn threshold, which is worked out only when it is needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drawn {
    pub cell: usize,
    pub position: u64,
}

/// A component's weight and shares, as probabilities or counts.
type Described = (BigRational, Vec<(usize, BigRational)>);

impl Law {
    /// The certificate must have passed the checker.
    pub fn of(certificate: &Certificate, limits: Limits) -> Result<Self, Error> {
        match (&certificate.proof, certificate.claim.tasks) {
            (Proof::Mixture(proof), Tasks::Any) => Ok(Self::of_mixture(proof, Coupling::Independent)),
            (Proof::Mixture(proof), Tasks::Count(_)) => Ok(Self::of_mixture(proof, Coupling::Dealt)),
            (Proof::StepCdf(proof), Tasks::Count(tasks)) => Self::of_step_cdf(proof, tasks, limits),
            (Proof::PiecewiseRational(proof), _) => Ok(Self::of_nodes(&proof.nodes)),
            _ => Err(Error::NotAMechanism),
        }
    }

    fn of_mixture(proof: &Mixture, coupling: Coupling) -> Self {
        let cells = proof.knots.windows(2).map(|ends| Cell::new(&ends[0], &ends[1]));
        let components = proof.components.iter().map(|component| {
            let shares = component.shares.iter().map(|(cell, share)| (*cell, (**share).clone()));
            ((*component.weight).clone(), shares.collect())
        });
        Self::new(cells.collect(), components.collect(), coupling)
    }

    /// Each box with mass is a component whose cells are points.
    fn of_step_cdf(proof: &StepCdf, tasks: usize, limits: Limits) -> Result<Self, Error> {
        let factorial = |n: usize| (1..=n).map(BigInt::from).product::<BigInt>();
        let components = proof.boxes(tasks, limits)?.into_iter().map(|(tuple, one_order)| {
            let runs = || tuple.chunk_by(|a, b| a == b);
            let orders = runs().fold(factorial(tasks), |orders, run| orders / factorial(run.len()));
            (&*one_order * orders, runs().map(|run| (run[0], BigInt::from(run.len()).into())).collect())
        });
        let cells = proof.knots.iter().map(|knot| Cell::new(knot, knot));
        Ok(Self::new(cells.collect(), components.collect(), Coupling::Dealt))
    }

    fn of_nodes(nodes: &[Node]) -> Self {
        let below = nodes.iter().rev().map(|node| (node.knot.recip(), BigRational::one() - &*node.cdf));
        let above = nodes.iter().map(|node| ((*node.knot).clone(), (*node.cdf).clone()));
        let graph: Vec<_> = below.chain(above).collect();
        let cells = graph.windows(2).map(|ends| Cell::new(&ends[0].0, &ends[1].0));
        let shares = graph.windows(2).map(|ends| &ends[1].1 - &ends[0].1).enumerate();
        Self::new(cells.collect(), vec![(BigRational::one(), shares.collect())], Coupling::Reciprocal)
    }

    fn new(cells: Vec<Cell>, described: Vec<Described>, coupling: Coupling) -> Self {
        let (weights, _) = integers(described.iter().map(|(weight, _)| weight));
        let (amounts, _) = integers(described.iter().flat_map(|(_, shares)| shares).map(|(_, share)| share));
        let mut amounts = amounts.into_iter();
        let components = described.iter().zip(weights).map(|((_, shares), weight)| {
            let mut shares: Vec<_> = shares.iter().map(|(cell, _)| *cell).zip(&mut amounts).collect();
            shares.sort();
            Component { weight, shares }
        });
        let components: Vec<_> = components.collect();
        let total_share = components[0].shares.iter().map(|(_, share)| share).sum();
        Self { cells, components, coupling, total_share }
    }

    /// Thresholds for no more tasks than the law serves. The first ones do not depend on `tasks`.
    pub fn draw(&self, tasks: usize, seed: u64) -> Vec<Drawn> {
        let mut random = Random::new(seed);
        let weights = running_totals(self.components.iter().map(|component| &component.weight));
        let shares = &self.components[random.pick(&weights)].shares;
        let totals = running_totals(shares.iter().map(|(_, share)| share));
        let mut by_share = || Drawn { cell: shares[random.pick(&totals)].0, position: random.position() };
        match self.coupling {
            Coupling::Independent => (0..tasks).map(|_| by_share()).collect(),
            Coupling::Reciprocal => {
                let first = by_share();
                let second = Drawn { cell: self.cells.len() - 1 - first.cell, position: first.position.wrapping_neg() };
                [first, second].into_iter().take(tasks).collect()
            }
            Coupling::Dealt => {
                let copies = |(cell, count): &(usize, BigInt)| vec![*cell; count.to_usize().expect("it counts tasks")];
                let mut deck = shares.iter().flat_map(copies).collect();
                (0..tasks).map(|_| Drawn { cell: random.take(&mut deck), position: random.position() }).collect()
            }
        }
    }

    /// The probability that any one threshold is at most x.
    pub fn cdf(&self, x: &BigRational) -> BigRational {
        // Only the first cell that ends above x can lie across it.
        let across = self.cells.partition_point(|cell| cell.end <= *x);
        let mass = |cells: std::ops::Range<usize>| -> BigInt {
            let own = |shares: &[(usize, BigInt)]| {
                shares.iter().filter(|(cell, _)| cells.contains(cell)).map(|(_, share)| share).sum::<BigInt>()
            };
            self.components.iter().map(|component| &component.weight * own(&component.shares)).sum()
        };
        let part = self.cells.get(across).filter(|_| x.is_positive()).map(|cell| cell.cdf(x)).unwrap_or_default();
        (part * mass(across..across + 1) + mass(0..across)) / mass(0..self.cells.len())
    }

    /// The numerator and denominator of a threshold, not reduced.
    pub fn threshold(&self, drawn: Drawn) -> (BigInt, BigInt) {
        self.cells[drawn.cell].at(drawn.position)
    }
}
