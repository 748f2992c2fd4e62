//! From distributions as a person writes them to the mixture that a certificate holds.
//!
//! Each [`Recipe`] has intervals of its own. [`build_mixture`] cuts them into common cells, and
//! `truthbound_prove::certify_mixture` bounds the ratio of the result.
//!
//! ```
//! use truthbound_check::{Certificate, Claim, Exact, Limits, Proof, Side, Tasks, verify};
//! use truthbound_mechanism::description::{Cdf, Draws, Recipe, build_mixture};
//!
//! // Nisan and Ronen: F jumps from 1/2 to 1 at 4/3, and so from 0 to 1/2 at 3/4.
//! let cdf = Cdf::symmetric(&[[Exact::ratio(4, 3), Exact::ratio(1, 1)]])?;
//! let (tasks, mixture) = build_mixture(None, &[Recipe::new(Exact::ratio(1, 1), Draws::Independent(cdf))])?;
//! assert_eq!(tasks, Tasks::Any);
//!
//! let claim = Claim { tasks, side: Side::Upper, bound: Exact::ratio(7, 4) };
//! verify(&Certificate { claim, proof: Proof::Mixture(mixture) }, Limits::default())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cdf;
mod cells;
mod error;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Exact, Limit, Mixture, Tasks};

pub use cdf::{Cdf, Piece};
pub use error::{Error, Fault, Part};

/// One way to draw all the thresholds, and its probability.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    weight: Exact,
    draws: Draws,
}

impl Recipe {
    /// With probability `weight`, the thresholds are drawn like this.
    pub fn new(weight: Exact, draws: Draws) -> Self {
        Self { weight, draws }
    }
}

/// How the tasks get their thresholds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Draws {
    /// Every task draws its own from this distribution.
    Independent(Cdf),
    /// So many thresholds lie in each piece, and are dealt to the tasks in random order.
    Dealt(Vec<(Piece, usize)>),
}

/// The mixture that picks a recipe by its weight, and the number of tasks that it is for.
///
/// Where thresholds are dealt, that is their number, which must be `tasks` if that is given. Independent
/// draws alone have the same ratio for every number of tasks, and give [`Tasks::Any`].
pub fn build_mixture(tasks: Option<Tasks>, recipes: &[Recipe]) -> Result<(Tasks, Mixture), Error> {
    let (mut dealt, mut unit) = (None, BigInt::one());
    for (index, Recipe { weight, draws }) in recipes.iter().enumerate() {
        if !unit.is_multiple_of(weight.denom()) {
            unit = unit.lcm(weight.denom());
        }
        if unit.bits() > Limit::DenominatorBits.most() {
            return Err(Fault::WeightTooLong.at(Part::Weight(index)));
        } else if weight.is_negative() {
            return Err(Fault::NegativeWeight(weight.clone()).at(Part::Weight(index)));
        } else if let Draws::Dealt(pieces) = draws {
            dealt = Some(number_dealt(pieces, dealt.or(tasks), Part::Draws(index))?);
        }
    }
    let total: BigRational = recipes.iter().map(|recipe| &*recipe.weight).sum();
    if !total.is_one() {
        let last = recipes.len().checked_sub(1).map_or(Part::Whole, Part::Weight);
        return Err(Fault::WeightsSum(total.into()).at(last));
    }
    let tasks = dealt.unwrap_or(Tasks::Any);
    Ok((tasks, cells::on_common_cells(tasks, recipes)?))
}

fn number_dealt(pieces: &[(Piece, usize)], tasks: Option<Tasks>, part: Part) -> Result<Tasks, Error> {
    let given = pieces.iter().fold(0, |total: usize, (_, count)| total.saturating_add(*count));
    match tasks.unwrap_or(Tasks::Count(given.max(2))) {
        _ if given as u64 > Limit::Tasks.most() => Err(Fault::TooManyTasks.at(part)),
        Tasks::Any => Err(Fault::DealtToAnyNumber.at(part)),
        Tasks::Count(..2) => Err(Fault::TooFewTasks.at(part)),
        Tasks::Count(wanted) if wanted != given => Err(Fault::ThresholdCount { wanted, given }.at(part)),
        tasks => Ok(tasks),
    }
}
