//! An upper bound's mechanism, written for people: as a mechanism file, or as a table for a paper.

mod latex;
mod toml;

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use truthbound_check::{Certificate, Checked, Exact, Limits, Mixture, Node, Proof, StepCdf, Tasks};

use crate::Error;

/// Verifies an upper bound, and writes its mechanism as a file that `truthbound certify` reads.
///
/// ```
/// let certificate = truthbound_check::parse(br#"{
///   "format": "truthbound/1",
///   "claim": {"tasks": "any", "side": "upper", "bound": "2"},
///   "proof": {"kind": "mixture", "knots": ["1", "1"], "components": [{"weight": "1", "shares": [[0, "1"]]}]}
/// }"#)?;
/// let text = truthbound_export::to_toml(&certificate, Default::default())?;
/// assert!(text.ends_with("weight = 1\nsymmetric = false\ncdf = [[1, 0], [1, 1]]\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn to_toml(certificate: &Certificate, limits: Limits) -> Result<String, Error> {
    as_toml(&Checked::new(certificate.clone(), limits)?, limits)
}

/// Verifies an upper bound, and writes its mechanism in exact numbers as a LaTeX table, with a caption.
///
/// A table that does not fit on a page needs the package `longtable`.
pub fn to_latex(certificate: &Certificate, limits: Limits) -> Result<String, Error> {
    as_latex(&Checked::new(certificate.clone(), limits)?, limits)
}

pub(crate) fn as_toml(certificate: &Checked, limits: Limits) -> Result<String, Error> {
    Ok(toml::write(&certificate.claim, &Mechanism::of(certificate, limits)?))
}

pub(crate) fn as_latex(certificate: &Checked, limits: Limits) -> Result<String, Error> {
    Ok(latex::write(&certificate.claim, &Mechanism::of(certificate, limits)?))
}

enum Mechanism<'a> {
    Mixture(Vec<Component>),
    /// Two tasks with z_2 = 1/z_1, and the graph of F from 1 up.
    Reciprocal(&'a [Node]),
}

/// A cell's ends, which are equal for a point.
type Cell = [Exact; 2];

/// Its weight and all its shares are positive.
struct Component {
    weight: Exact,
    shares: BTreeMap<Cell, Exact>,
}

impl<'a> Mechanism<'a> {
    fn of(certificate: &'a Checked, limits: Limits) -> Result<Self, Error> {
        match (&certificate.proof, certificate.claim.tasks) {
            (Proof::Mixture(proof), _) => Ok(Self::of_mixture(proof)),
            (Proof::StepCdf(proof), Tasks::Count(tasks)) => Self::of_step_cdf(proof, tasks, limits),
            (Proof::PiecewiseRational(proof), _) => Ok(Self::Reciprocal(&proof.nodes)),
            (proof, _) => Err(Error::NoMechanism(proof.kind())),
        }
    }

    fn of_mixture(Mixture { knots, components }: &Mixture) -> Self {
        let component = |listed: &truthbound_check::Component| {
            // Three equal knots make two cells of one point.
            let mut shares = BTreeMap::<Cell, Exact>::new();
            for (cell, share) in listed.shares.iter().filter(|(_, share)| !share.is_zero()) {
                let entry = shares.entry([knots[*cell].clone(), knots[cell + 1].clone()]);
                entry.and_modify(|sum| *sum = (&**sum + &**share).into()).or_insert_with(|| share.clone());
            }
            Component { weight: listed.weight.clone(), shares }
        };
        Self::Mixture(components.iter().filter(|listed| listed.weight.is_positive()).map(component).collect())
    }

    /// Each box with mass is a component that deals out its points.
    fn of_step_cdf(proof: &StepCdf, tasks: usize, limits: Limits) -> Result<Self, Error> {
        let factorial = |n: usize| (1..=n).map(BigInt::from).product::<BigInt>();
        let point = |knot: usize| [proof.knots[knot].clone(), proof.knots[knot].clone()];
        let component = |(tuple, volume): (Vec<usize>, Exact)| {
            let counts = Vec::from_iter(tuple.into_iter().dedup_with_count());
            let orders = factorial(tasks) / counts.iter().map(|&(count, _)| factorial(count)).product::<BigInt>();
            let shares = counts.into_iter().map(|(count, knot)| (point(knot), Exact::ratio(count, 1))).collect();
            Component { weight: (&*volume * orders).into(), shares }
        };
        Ok(Self::Mixture(proof.boxes(tasks, limits)?.into_iter().map(component).collect()))
    }
}

/// A threshold. The reciprocal of a decimal is written as such, so that mirror images can be seen.
fn threshold(z: &Exact) -> String {
    let (plain, reciprocal) = (z.to_string(), Exact::from(z.recip()).to_string());
    if z.numer() < z.denom() && plain.contains('/') && !reciprocal.contains('/') {
        format!("1/{reciprocal}")
    } else {
        plain
    }
}
