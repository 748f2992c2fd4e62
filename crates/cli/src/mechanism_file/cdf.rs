//! One threshold's distribution: the graph of its CDF, and the pieces that carry its mass.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use truthbound_check::{Limit, Node};

use super::entry::Entry;
use crate::{failure::Failure, text::show::exact};

const ACROSS_ONE: &str = "a threshold is uniform in 1/x below 1 and in x above it";

/// An interval on one side of 1 in which a threshold is uniform, or a point if its ends are equal.
pub struct Piece {
    pub from: BigRational,
    pub to: BigRational,
}

impl Piece {
    /// A number, or a pair of ends.
    pub fn read(entry: &Entry) -> Result<Self, Failure> {
        let [from, to] = if entry.is_list() { entry.pair("[from, to]")? } else { [entry.clone(), entry.clone()] };
        let piece = Self { from: threshold(&from)?, to: threshold(&to)? };
        if piece.to < piece.from {
            Err(to.error(format!("the interval ends at {}, before it starts", exact(&piece.to))))
        } else if piece.straddles_one() {
            Err(entry.error(format!("an interval cannot have 1 inside it: {ACROSS_ONE}")))
        } else {
            Ok(piece)
        }
    }

    fn straddles_one(&self) -> bool {
        self.from < BigRational::one() && BigRational::one() < self.to
    }
}

fn threshold(entry: &Entry) -> Result<BigRational, Failure> {
    match entry.number()? {
        value if value.is_positive() => Ok(value),
        value => Err(entry.error(format!("a threshold must be above 0, but this is {}", exact(&value)))),
    }
}

/// Points (x, F) in order, from F = 0 up to F = 1. Two at one x are a jump.
pub struct Graph(Vec<(BigRational, BigRational)>);

impl Graph {
    /// From the keys `cdf` and `symmetric` of a table.
    pub fn read(table: &Entry) -> Result<Self, Failure> {
        let cdf = table.require("cdf")?;
        let symmetric = table.get("symmetric").map(|entry| entry.boolean()).transpose()?;
        let points = read_points(&cdf, symmetric == Some(true))?;
        if symmetric == Some(true) {
            let mirrored = points.iter().rev().map(|(x, value)| (x.recip(), BigRational::one() - value));
            Ok(Self(mirrored.chain(points.iter().cloned()).collect()))
        } else if symmetric.is_none() && points[0].0 >= BigRational::one() {
            let choice = "add symmetric = true for F(x) = 1 - F(1/x), or symmetric = false for F = 0";
            Err(cdf.error(format!("F is not given below 1; {choice}")))
        } else {
            Ok(Self(points))
        }
    }

    /// The half from 1 up of a graph that has to be symmetric.
    pub fn read_symmetric(table: &Entry) -> Result<Vec<Node>, Failure> {
        if let Some(entry) = table.get("symmetric")
            && !entry.boolean()?
        {
            return Err(entry.error("z_2 = 1/z_1 needs F(x) = 1 - F(1/x), so that both tasks are treated alike"));
        }
        let points = read_points(&table.require("cdf")?, true)?;
        Ok(points.into_iter().map(|(x, value)| Node { knot: x.into(), cdf: value.into() }).collect())
    }

    /// The pieces on which F rises, with their probabilities.
    pub fn pieces(&self) -> Vec<(Piece, BigRational)> {
        let rises = self.0.windows(2).filter(|ends| ends[0].1 != ends[1].1);
        rises.map(|ends| (Piece { from: ends[0].0.clone(), to: ends[1].0.clone() }, &ends[1].1 - &ends[0].1)).collect()
    }
}

/// The listed points, after those that the start of F implies: 0 below the first point, or, for the
/// upper half of a symmetric graph, 1/2 from 1 up to it.
fn read_points(cdf: &Entry, upper_half: bool) -> Result<Vec<(BigRational, BigRational)>, Failure> {
    let (entries, one) = (cdf.list()?, BigRational::one());
    if entries.len() as u64 > Limit::Knots.most() {
        return Err(cdf.past_limit(Limit::Knots.most(), "knots"));
    }
    let start = if upper_half { BigRational::new(1.into(), 2.into()) } else { BigRational::zero() };
    let mut points = if upper_half { vec![(one.clone(), start.clone())] } else { Vec::new() };
    for (index, entry) in entries.iter().enumerate() {
        let [x_entry, value_entry] = entry.pair("[x, F(x)]")?;
        let (x, value) = (threshold(&x_entry)?, value_entry.number()?);
        let (at, found) = (exact(&x), exact(&value));
        if value.is_negative() || value > one {
            return Err(value_entry.error(format!("F({at}) is {found}, which is not a probability")));
        } else if upper_half && x < one {
            return Err(x_entry.error(format!("x is {at}, but a symmetric F is given from 1 up")));
        } else if index == 0 && value < start {
            return Err(value_entry.error(format!("F({at}) is {found}, but a symmetric F is at least 1/2 from 1 up")));
        } else if index == 0 {
            points.push((x.clone(), start.clone()));
        }
        let (last_x, last_value) = &points[points.len() - 1];
        if x < *last_x {
            return Err(x_entry.error(format!("x goes back from {} to {at}; list the points in order", exact(last_x))));
        } else if value < *last_value {
            return Err(value_entry.error(format!("F falls from {} to {found} at x = {at}", exact(last_value))));
        } else if value != *last_value && (Piece { from: last_x.clone(), to: x.clone() }).straddles_one() {
            return Err(entry.error(format!("F rises across 1, so it needs a point at x = 1: {ACROSS_ONE}")));
        }
        points.push((x, value));
    }
    points.dedup();
    match (entries.last(), points.last()) {
        (Some(_), Some((_, value))) if value.is_one() => Ok(points),
        (Some(entry), Some((_, value))) => Err(entry.error(format!("F ends at {}, not at 1", exact(value)))),
        _ => Err(cdf.error("the list is empty; F needs points [x, F(x)] up to one where it is 1")),
    }
}
