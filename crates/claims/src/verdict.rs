//! What checked bounds say of a claim.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use truthbound_check::{Exact, Side};

use crate::{Figure, Inequality, Statement};

/// What is proved of a quantity: it is at least `lower` and at most `upper`, and may equal either.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Enclosure {
    /// The best lower bound, if there is one.
    pub lower: Option<Exact>,
    /// The best upper bound, if there is one.
    pub upper: Option<Exact>,
}

impl Enclosure {
    /// The bound from that side.
    pub fn bound(&self, side: Side) -> Option<&Exact> {
        if side == Side::Lower { self.lower.as_ref() } else { self.upper.as_ref() }
    }
}

/// The answer to a claim. The greatest of several is the answer to them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It is true of every value in the enclosure.
    Holds,
    /// The enclosure does not decide it.
    Open,
    /// It is false of every value in the enclosure.
    Refuted,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Holds => "holds",
            Self::Open => "open",
            Self::Refuted => "refuted",
        })
    }
}

/// A figure with fewer decimals says something of its own, such as that 3/2 is tight. It is not taken for a rounding.
const FEWEST_ROUNDED_PLACES: usize = 3;

/// A refuted figure of three or more decimals that misses by less than one in its last place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slip {
    /// Whether it misses by less than half of that, as the true value does when it is rounded to nearest.
    pub is_nearest: bool,
    /// The bound with one more, or one less, in its last place. That holds.
    pub right: Inequality,
}

impl Statement {
    /// The verdict, given an enclosure of the subject.
    pub fn verdict(&self, enclosure: &Enclosure) -> Verdict {
        self.inequalities().iter().map(|part| part.verdict(enclosure)).fold(Verdict::Holds, Verdict::max)
    }
}

impl Inequality {
    /// The verdict, given an enclosure of the subject.
    pub fn verdict(&self, enclosure: &Enclosure) -> Verdict {
        let by = |side| enclosure.bound(side).map_or(Verdict::Open, |bound| self.verdict_by(side, bound));
        [by(Side::Lower), by(Side::Upper)]
            .into_iter()
            .filter(|&found| found != Verdict::Open)
            .max()
            .unwrap_or(Verdict::Open)
    }

    /// The verdict, given one proved bound on the subject from that side.
    pub fn verdict_by(&self, side: Side, bound: &Exact) -> Verdict {
        let excess = self.excess(bound);
        let is_true_there = if self.strict { excess.is_negative() } else { !excess.is_positive() };
        match (side == self.side, is_true_there) {
            (true, true) => Verdict::Holds,
            (false, false) => Verdict::Refuted,
            _ => Verdict::Open,
        }
    }

    /// The slip, if the enclosure proves that the figure misses by less than one in its last place.
    pub fn slip(&self, enclosure: &Enclosure) -> Option<Slip> {
        let (unit, [_, most]) = self.misses_by(enclosure)?;
        let step = if self.side == Side::Upper { (*unit).clone() } else { -&*unit };
        let figure = Figure::rounded(&(&*self.figure.value + step).into(), self.figure.places()?, true);
        let most = most.filter(|most| *most < *unit)?;
        Some(Slip { is_nearest: most * BigInt::from(2) < *unit, right: Self { figure, ..*self } })
    }

    /// Whether the figure is refuted, and a tighter enclosure could change what [`slip`](Self::slip) says.
    pub fn slip_is_unsettled(&self, enclosure: &Enclosure) -> bool {
        self.misses_by(enclosure).is_some_and(|(unit, [least, _])| {
            let least = least.unwrap_or_default();
            match self.slip(enclosure) {
                Some(slip) => !slip.is_nearest && least * BigInt::from(2) < *unit,
                None => least < *unit,
            }
        })
    }

    /// For a decimal that is proved to miss: one in its last place, and the least and most that it misses by.
    fn misses_by(&self, enclosure: &Enclosure) -> Option<(Exact, [Option<BigRational>; 2])> {
        let other = if self.side == Side::Lower { Side::Upper } else { Side::Lower };
        let excesses = [other, self.side].map(|side| enclosure.bound(side).map(|bound| self.excess(bound)));
        self.figure.places().filter(|&places| places >= FEWEST_ROUNDED_PLACES)?;
        excesses[0].as_ref()?.is_positive().then_some((self.figure.unit()?, excesses))
    }

    /// How far a value lies on the wrong side of the figure.
    fn excess(&self, value: &Exact) -> BigRational {
        let above = &**value - &*self.figure.value;
        if self.side == Side::Upper { above } else { -above }
    }
}
