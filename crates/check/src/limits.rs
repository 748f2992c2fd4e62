//! Limits on size and work (SPEC.md, section 4).

use num_bigint::BigInt;

use crate::Error;

/// A quantity that the checker limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in a file.
    FileBytes,
    /// Commas in a file, which bound its number of values.
    Commas,
    /// Opening brackets and braces in a file.
    Brackets,
    /// Backslashes and bytes above `~` in a file, which swell in a message that quotes them.
    Escapes,
    /// Digits in a row within an exact number.
    Digits,
    /// Digits of a file in runs too long for a machine word, which are slow to read.
    LongDigits,
    /// Bits in the common denominator of a list of numbers.
    DenominatorBits,
    /// Knots, nodes or grid points.
    Knots,
    /// Tasks.
    Tasks,
    /// Tasks of a kind that enumerates boxes.
    EnumeratedTasks,
    /// Nested halvings of one pair of cells.
    SubdivisionDepth,
    /// Halvings in one certificate. It grows with [`Limits::max_work`].
    Subdivisions,
    /// Steps of work, counted before they are taken. [`Limits::max_work`] sets it.
    Work,
    /// Types on a lattice.
    Types,
    /// The size of an exponent on a lattice.
    Exponent,
}

impl Limit {
    /// The most that is allowed by default, and what is counted.
    pub(crate) const fn stated(self) -> (u64, &'static str) {
        match self {
            Self::FileBytes => (32 << 20, "bytes in a file"),
            Self::Commas => (2_000_000, "commas in a file"),
            Self::Brackets => (300_000, "opening brackets in a file"),
            Self::Escapes => (2_000_000, "backslashes and bytes beyond ASCII in a file"),
            Self::Digits => (100, "digits in a row"),
            Self::LongDigits => (8_000_000, "digits in long numbers"),
            Self::DenominatorBits => (512, "bits in a common denominator"),
            Self::Knots => (2_000, "knots"),
            Self::Tasks => (1_000_000, "tasks"),
            Self::EnumeratedTasks => (1_000, "tasks for this kind of proof"),
            Self::SubdivisionDepth => (120, "nested subdivisions"),
            Self::Subdivisions => (300_000, "subdivisions; --max-work raises this"),
            Self::Work => (100_000_000_000, "steps of work; --max-work raises this"),
            Self::Types => (1_000, "types"),
            Self::Exponent => (100, "for the size of an exponent"),
        }
    }

    /// The most that is allowed by default.
    pub const fn most(self) -> u64 {
        self.stated().0
    }

    pub(crate) fn allow(self, amount: impl TryInto<u64>) -> Result<(), Error> {
        self.allow_up_to(self.most(), amount)
    }

    fn allow_up_to(self, most: u64, amount: impl TryInto<u64>) -> Result<(), Error> {
        let is_within = amount.try_into().is_ok_and(|amount| amount <= most);
        if is_within { Ok(()) } else { Err(Error::PastLimit { limit: self, most }) }
    }
}

/// The limits that a caller may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps of work for one stage of one certificate.
    pub max_work: u64,
    /// Whether checking a file gives a notice on standard error after five seconds. By default it does not.
    pub notices: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self::with_max_work(Limit::Work.most())
    }
}

impl Limits {
    /// The default limits, but for the work.
    pub fn with_max_work(max_work: u64) -> Self {
        Self { max_work, notices: false }
    }

    /// These limits, with or without [`notices`](Self::notices).
    pub fn with_notices(self, notices: bool) -> Self {
        Self { notices, ..self }
    }

    pub(crate) fn allow_work(self, steps: BigInt) -> Result<(), Error> {
        Limit::Work.allow_up_to(self.max_work, steps)
    }

    /// Allows `count` operations on integers of about `bits` bits.
    pub(crate) fn allow_arithmetic(self, count: BigInt, bits: u64) -> Result<(), Error> {
        self.allow_work(count * (100 + bits))
    }

    pub(crate) fn allow_halvings(self, count: u64) -> Result<(), Error> {
        let most = self.max_work / (Limit::Work.most() / Limit::Subdivisions.most());
        Limit::Subdivisions.allow_up_to(most, count)
    }
}

/// The number of multisets of `size` items from `kinds` kinds.
pub(crate) fn multisets(kinds: usize, size: usize) -> BigInt {
    (0..size).fold(BigInt::from(1), |count, i| count * (kinds + i) / (i + 1))
}
