//! The ways in which published figures are derived, and how to tell a proof made in each way.

use std::{fmt, str::FromStr};

use num_bigint::BigInt;
use truthbound_check::{Component, Exact, Limit, Mixture, Node, Proof, Side, Tasks};
use truthbound_input::{mechanism_file::Described, text};

/// The paper describes one grid of binding points: that of this k, with so many points.
const BINDING_K: usize = 100;
const BINDING_POINTS: usize = 82;

/// How a published figure is derived. The uniform grid of k is 1/k, 2/k, ..., 1 and their reciprocals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Method {
    /// The best lower bound on the uniform grid of `k`.
    Uniform { k: usize },
    /// The lower-bound LP on the binding points of the cutting-plane method for `k`.
    BindingPoints { k: usize },
    /// The best step CDF on the uniform grid of `k`.
    Step { k: usize },
    /// The best piecewise rational CDF on the uniform grid of `k`.
    CuttingPlanes { k: usize },
    /// Chen, Du and Zuluaga's F, which is linear through (1, 1/2), ((a+1)/2, b) and (a, 1).
    Reconstructed { a: Exact, b: Exact },
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Uniform { k } => write!(out, "uniform grid, k={k}"),
            Self::BindingPoints { k } => write!(out, "binding points, k={k}"),
            Self::Step { k } => write!(out, "step CDF, k={k}"),
            Self::CuttingPlanes { k } => write!(out, "cutting planes, k={k}"),
            Self::Reconstructed { .. } => write!(out, "reconstructed"),
        }
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let packed = text.to_lowercase().replace(char::is_whitespace, "");
        let parts = Vec::from_iter(packed.split([',', '=']));
        let size = |k: &str| {
            // The grid of k has 2k - 1 points.
            let most = Limit::Knots.most() as usize / 2;
            k.parse()
                .ok()
                .filter(|k| (1..=most).contains(k))
                .ok_or(format!("k must be a whole number from 1 to {most}"))
        };
        let number = |text| text::number(text).map_err(|error| error.to_string());
        match parts[..] {
            ["uniformgrid", "k", k] => Ok(Self::Uniform { k: size(k)? }),
            ["bindingpoints", "k", k] => Ok(Self::BindingPoints { k: size(k)? }),
            ["stepcdf", "k", k] => Ok(Self::Step { k: size(k)? }),
            ["cuttingplanes", "k", k] => Ok(Self::CuttingPlanes { k: size(k)? }),
            ["reconstructed", "a", a, "b", b] => match (number(a)?, number(b)?) {
                (a, b) if a > exact("1") && (exact("1/2")..=exact("1")).contains(&b) => {
                    Ok(Self::Reconstructed { a, b })
                }
                _ => Err("a must be above 1, and b from 1/2 to 1".into()),
            },
            _ => Err("the methods are \"uniform grid, k=K\", \"binding points, k=K\", \"step CDF, k=K\", \
                      \"cutting planes, k=K\" and \"reconstructed, a=A, b=B\""
                .into()),
        }
    }
}

impl Method {
    /// The text that parses back to it.
    pub fn in_full(&self) -> String {
        if let Self::Reconstructed { a, b } = self { format!("{self}, a={a}, b={b}") } else { self.to_string() }
    }

    /// Whether it gives bounds on R for so many tasks, from that side.
    pub(crate) fn fits(&self, tasks: Tasks, side: Side) -> bool {
        let is_for_two = tasks == Tasks::Count(2);
        match self {
            Self::Uniform { .. } => side == Side::Lower,
            Self::BindingPoints { .. } => side == Side::Lower && is_for_two,
            Self::Step { .. } => side == Side::Upper && tasks != Tasks::Any,
            Self::CuttingPlanes { .. } => side == Side::Upper && is_for_two,
            Self::Reconstructed { .. } => side == Side::Upper && (is_for_two || tasks == Tasks::Any),
        }
    }

    /// The mechanism that it names, if it is one that needs no search: a mixture for any number of tasks, and else
    /// the nodes of a CDF for two.
    pub fn mechanism(&self, tasks: Tasks) -> Option<Described> {
        let Self::Reconstructed { a, b } = self else { return None };
        Some(match tasks {
            Tasks::Any => Described::Mixture(tasks, independent(a, b)),
            Tasks::Count(_) => Described::Reciprocal(nodes(a, b)),
        })
    }

    /// Whether the proof is of this method's kind, and stays on its grid.
    pub fn could_give(&self, proof: &Proof) -> bool {
        let on_uniform = |&k: &usize, points: &[Exact]| {
            points.iter().all(|point| ((**point).clone().min(point.recip()) * BigInt::from(k)).is_integer())
        };
        match (self, proof) {
            (Self::Uniform { k }, Proof::DualMultipliers(proof)) => on_uniform(k, &proof.grid),
            (Self::Uniform { k }, Proof::SumOfSquares(proof)) => on_uniform(k, &proof.grid),
            // Only a solver finds the binding points of a k, so a proof does not show whose they are.
            (Self::BindingPoints { k: BINDING_K }, Proof::DualMultipliers(proof)) => proof.grid.len() <= BINDING_POINTS,
            (Self::Step { k }, Proof::StepCdf(proof)) => on_uniform(k, &proof.knots),
            (Self::CuttingPlanes { k }, Proof::PiecewiseRational(proof)) => {
                on_uniform(k, &Vec::from_iter(proof.nodes.iter().map(|node| node.knot.clone())))
            }
            (Self::Reconstructed { a, b }, Proof::PiecewiseRational(proof)) => proof.nodes == nodes(a, b),
            (Self::Reconstructed { a, b }, Proof::Mixture(proof)) => *proof == independent(a, b),
            _ => false,
        }
    }

    /// Whether a proof that it could give is one that the same method on a coarser grid could not.
    pub fn is_evident_in(&self, proof: &Proof) -> bool {
        let no_coarser =
            |k: usize, on: fn(usize) -> Self| !(1..k).any(|d| k.is_multiple_of(d) && on(d).could_give(proof));
        match *self {
            Self::Uniform { k } => no_coarser(k, |k| Self::Uniform { k }),
            Self::Step { k } => no_coarser(k, |k| Self::Step { k }),
            Self::CuttingPlanes { k } => no_coarser(k, |k| Self::CuttingPlanes { k }),
            Self::BindingPoints { .. } => false,
            Self::Reconstructed { .. } => true,
        }
    }
}

fn exact(constant: &str) -> Exact {
    constant.parse().expect("it is an exact number")
}

fn nodes(a: &Exact, b: &Exact) -> Vec<Node> {
    let middle = ((&**a + BigInt::from(1)) / BigInt::from(2)).into();
    let graph = [(exact("1"), exact("1/2")), (middle, b.clone()), (a.clone(), exact("1"))];
    graph.into_iter().map(|(knot, cdf)| Node { knot, cdf }).collect()
}

/// Thresholds drawn independently from that F, with F(x) = 1 - F(1/x) below 1.
fn independent(a: &Exact, b: &Exact) -> Mixture {
    let nodes = nodes(a, b);
    let below = nodes[1..].iter().rev().map(|node| node.knot.recip().into());
    let rises: Vec<Exact> = nodes.windows(2).map(|piece| (&*piece[1].cdf - &*piece[0].cdf).into()).collect();
    let shares = rises.iter().rev().chain(&rises).cloned().enumerate().collect();
    let knots = below.chain(nodes.iter().map(|node| node.knot.clone())).collect();
    Mixture { knots, components: vec![Component { weight: exact("1"), shares }] }
}
