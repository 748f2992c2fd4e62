//! Numbers and lists as Coq terms.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use truthbound_check::Exact;

/// Coq's parser recurses along a list, so long ones are cut into definitions of this many items.
const PART_LENGTH: usize = 200;
/// `sparse` in `formal/checkers/Certificates.v` reads the last four digits as a count of zeros.
const GAP_BASE: usize = 10_000;

/// The definitions that hold the parts of lists.
#[derive(Default)]
pub(super) struct Parts(Vec<String>);

impl Parts {
    /// A list with one item to a line, as a term that names its parts.
    pub fn list(&mut self, items: impl IntoIterator<Item = String>) -> String {
        let first = self.0.len();
        for mut part in &items.into_iter().chunks(PART_LENGTH) {
            self.0.push(part.join(";\n  "));
        }
        format!("(concat {})", list((first..self.0.len()).map(|k| format!("part_{k}"))))
    }

    pub fn fractions<'a>(&mut self, values: impl IntoIterator<Item = &'a BigRational>) -> String {
        self.list(values.into_iter().map(fraction))
    }

    /// The vectors' length, their numerators, and their common denominator.
    pub fn vectors(&mut self, vectors: &[Vec<Exact>]) -> (usize, String, BigInt) {
        let unit = common_denominator(vectors.iter().flatten());
        let length = vectors.first().map_or(0, Vec::len);
        // Coq could not infer the type of a part with only empty lists, and it reads a missing vector as 0.
        let rows = vectors.iter().filter(|_| length > 0).map(|row| list(row.iter().map(|g| numerator(g, &unit))));
        (length, self.list(rows), unit)
    }
}

impl Display for Parts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(k, items)| writeln!(out, "Definition part_{k} := [\n  {items}]."))
    }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().format("; "))
}

/// An integer as a function's argument.
pub(super) fn argument(value: impl Into<BigInt>) -> String {
    let value = value.into();
    if value.is_negative() { format!("({value})") } else { value.to_string() }
}

pub(super) fn fraction(value: &BigRational) -> String {
    format!("Fraction {} {}", value.numer(), value.denom())
}

/// A vector without negative entries, from its entries by index.
pub(super) fn sparse(entries: &BTreeMap<usize, BigInt>) -> String {
    let mut next = 0;
    let packed = entries.iter().filter(|(_, value)| !value.is_zero()).map(|(&index, value)| {
        let zeros = index - std::mem::replace(&mut next, index + 1);
        value * GAP_BASE + zeros
    });
    format!("sparse {}", list(packed))
}

pub(super) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Exact>) -> BigInt {
    values.into_iter().fold(BigInt::one(), |so_far, value| so_far.lcm(value.denom()))
}

/// The numerator of `value` over `unit`, which is a multiple of its denominator.
pub(super) fn numerator(value: &BigRational, unit: &BigInt) -> BigInt {
    value.numer() * unit / value.denom()
}

/// The scale S of SPEC.md, section 5. With it, Coq rounds each term as the checker does.
pub(super) fn cost_scale(terms: impl IntoIterator<Item = BigRational>) -> BigInt {
    let most = BigInt::from(10).pow(19);
    let extend = |so_far: BigInt, term: BigRational| Some(so_far.lcm(term.denom())).filter(|scale| *scale <= most);
    terms.into_iter().try_fold(BigInt::one(), extend).unwrap_or(most)
}
