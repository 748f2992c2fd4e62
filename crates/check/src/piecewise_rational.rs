//! Upper bounds for two tasks from a piecewise rational CDF (SPEC.md, section 11).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde::{Deserialize, Serialize};

use crate::kkt::{Candidate, Quadratic};
use crate::require::{require_knots, require_length};
use crate::{Condition, Error, Exact, Limits, Witness, number::integers};

/// The CDF of z_1, linear between nodes above 1 and mirrored below, with z_2 = 1/z_1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PiecewiseRational {
    /// The graph of F from x = 1 up. Two nodes at one knot are a jump.
    #[serde(deserialize_with = "crate::parse::objects")]
    pub nodes: Vec<Node>,
    /// For each interval of y, the winning KKT candidate with each interval of 1/x.
    pub winners: Vec<String>,
}

/// A point on the graph of F.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    /// The value of x.
    pub knot: Exact,
    /// The value of F.
    pub cdf: Exact,
}

impl PiecewiseRational {
    pub(crate) fn verify(&self, bound: &Exact, limits: Limits) -> Result<(), Error> {
        let intervals = intervals(&self.nodes, limits)?;
        let first_y = intervals.len() / 2;
        require_length("winners", self.winners.len(), first_y.into())?;
        for (row, (y, listed)) in intervals[first_y..].iter().zip(&self.winners).enumerate() {
            let length = first_y + row + 1;
            require_length(&format!("winners[{row}]"), listed.chars().count(), length.into())?;
            for (u, listed) in intervals.iter().zip(listed.chars()) {
                let pair = Pair::of(u, y);
                let best = pair.best();
                let claimed = pair.candidates.iter().find(|candidate| candidate.name == listed);
                if claimed.is_none_or(|claimed| best.beats(claimed)) {
                    let value = claimed.map_or("none".into(), |c| pair.phi(c).to_string());
                    let claimed = format!("candidate {listed:?} with value {value}");
                    return Err(Condition::KktWinner.fails(pair.place(), claimed, pair.phi(best)));
                }
                if &best.value * bound.denom() > &best.divisor * &pair.denominator * bound.numer() {
                    return Err(pair.witness(&intervals).rejects(pair.place(), bound, pair.phi(best)));
                }
            }
        }
        Ok(())
    }

    /// The proof for a CDF, with its winners filled in, and the exact supremum of phi.
    pub fn from_nodes(nodes: Vec<Node>, limits: Limits) -> Result<(Self, Exact), Error> {
        let intervals = intervals(&nodes, limits)?;
        let (mut winners, mut supremum) = (Vec::new(), Exact::ratio(0, 1));
        for (j, y) in intervals.iter().enumerate().skip(intervals.len() / 2) {
            let winner = |u: &Interval| {
                let pair = Pair::of(u, y);
                let Candidate { name, value, divisor, .. } = pair.best();
                if value * supremum.denom() > divisor * &pair.denominator * supremum.numer() {
                    supremum = pair.phi(pair.best());
                }
                *name
            };
            winners.push(intervals[..=j].iter().map(winner).collect());
        }
        Ok((Self { nodes, winners }, supremum))
    }
}

/// Verifies that F is a CDF. Returns its intervals in order: half below 1, half above, with tails.
fn intervals(nodes: &[Node], limits: Limits) -> Result<Vec<Interval>, Error> {
    let knots: Vec<_> = nodes.iter().map(|node| node.knot.clone()).collect();
    require_knots("nodes", &knots, true)?;
    let (first, last, half) = (&nodes[0], &nodes[nodes.len() - 1], Exact::ratio(1, 2));
    Condition::CdfBoundary.require(first.knot.is_one(), "the first knot", 1, Some(&first.knot))?;
    Condition::CdfBoundary.require(first.cdf >= half, "the first node", "at least 0.5", Some(&first.cdf))?;
    Condition::CdfBoundary.require(last.cdf.is_one(), "the last node", 1, Some(&last.cdf))?;
    for (i, (previous, Node { cdf, .. })) in (1..).zip(nodes.iter().zip(&nodes[1..])) {
        let (place, claimed) = (format_args!("nodes[{i}]"), format_args!("at least {}", previous.cdf));
        Condition::CdfNonDecreasing.require(*cdf >= previous.cdf, place, claimed, Some(cdf))?;
    }
    let bits = |node: &Node| node.knot.numer().bits() + node.cdf.denom().bits();
    let widest = nodes.iter().map(bits).max().unwrap_or(0);
    // Four nodes go into the coefficients of each quadratic.
    limits.allow_arithmetic(BigInt::from(nodes.len()).pow(2) * 100, 4 * widest)?;

    let tail = Node { knot: (&*last.knot * BigInt::from(2)).into(), cdf: last.cdf.clone() };
    let ends = nodes.iter().zip(nodes[1..].iter().chain([&tail]));
    let pieces: Vec<_> = ends.filter(|(from, to)| from.knot != to.knot).collect();
    let mirror = |node: &Node| [node.knot.recip(), BigRational::one() - &*node.cdf];
    let itself = |node: &Node| [(*node.knot).clone(), (*node.cdf).clone()];
    let below = pieces.iter().rev().map(|(from, to)| Interval::between(mirror(to), mirror(from)));
    let above = pieces.iter().map(|(from, to)| Interval::between(itself(from), itself(to)));
    Ok(below.chain(above).collect())
}

/// An interval of z, run through linearly by r in [0, 1]. Each list holds the coefficients of a
/// polynomial in r, over `denominator`.
struct Interval {
    ends: [Exact; 2],
    z: [BigInt; 2],
    /// F(z). Used only above 1, where it is linear.
    cdf: [BigInt; 2],
    /// z F(z), which is linear below 1.
    product: [BigInt; 3],
    denominator: BigInt,
}

impl Interval {
    fn between([from, start]: [BigRational; 2], [to, end]: [BigRational; 2]) -> Self {
        let (width, rise) = (&to - &from, &end - &start);
        let curve = if to <= BigRational::one() { BigRational::zero() } else { &width * &rise };
        let constant = &from * &start;
        let slope = &to * end - &constant - &curve;
        let ([z0, z1, f0, f1, p0, p1, p2], denominator) =
            integers([&from, &width, &start, &rise, &constant, &slope, &curve]);
        Self { ends: [from.into(), to.into()], z: [z0, z1], cdf: [f0, f1], product: [p0, p1, p2], denominator }
    }

    /// Whether the next interval starts where this ends, but with a higher F.
    fn jumps_to(&self, next: &Self) -> bool {
        let end = &self.cdf[0] + &self.cdf[1];
        self.ends[1] == next.ends[0] && end * &next.denominator != &next.cdf[0] * &self.denominator
    }
}

/// phi = y + F(y) - y F(y) + u F(y) - u F(u) on an interval of u = 1/x and one of y, with u <= y.
struct Pair<'a> {
    u: &'a Interval,
    y: &'a Interval,
    candidates: Vec<Candidate>,
    denominator: BigInt,
}

impl<'a> Pair<'a> {
    fn of(u: &'a Interval, y: &'a Interval) -> Self {
        let of_y = |k: usize| (&y.z[k] + &y.cdf[k] - &y.product[k]) * &u.denominator;
        let of_u = |k: usize| &u.product[k] * &y.denominator;
        let quadratic = Quadratic {
            constant: of_y(0) + &u.z[0] * &y.cdf[0] - of_u(0),
            s: &u.z[1] * &y.cdf[0] - of_u(1),
            t: of_y(1) + &u.z[0] * &y.cdf[1],
            ss: -of_u(2),
            st: &u.z[1] * &y.cdf[1],
            tt: -(&y.product[2] * &u.denominator),
        };
        let candidates = quadratic.candidates(std::ptr::eq(u, y));
        Self { u, y, candidates, denominator: &u.denominator * &y.denominator }
    }

    fn best(&self) -> &Candidate {
        self.candidates.iter().fold(&self.candidates[0], |best, next| if next.beats(best) { next } else { best })
    }

    fn phi(&self, candidate: &Candidate) -> Exact {
        Exact::ratio(candidate.value.clone(), &candidate.divisor * &self.denominator)
    }

    /// The best candidate's point, for the first pair that is above the bound.
    fn witness(&self, intervals: &[Interval]) -> Witness {
        let Candidate { point, divisor, .. } = self.best();
        let [s, t] = point.clone().map(|at| BigRational::new(at, divisor.clone()));
        let at = |Interval { z, denominator, .. }: &Interval, r: &BigRational| (r * &z[1] + &z[0]) / denominator;
        Witness {
            x: at(self.u, &s).recip().into(),
            y: at(self.y, &t).into(),
            // It would be a limit at u's lower end, but there the pair before has at least as much.
            x_from_left: false,
            y_from_left: t.is_one() && intervals.iter().any(|next| self.y.jumps_to(next)),
        }
    }

    fn place(&self) -> String {
        let ([a, b], [c, d], name) = (&self.u.ends, &self.y.ends, self.best().name);
        format!("candidate {name:?} of 1/x in [{a}, {b}], y in [{c}, {d}]")
    }
}
