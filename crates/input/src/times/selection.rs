//! The value of `--rows` and `--columns`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::Error;

/// Row or column numbers, from 1, parsed from a list such as `2-5,7,9-`. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection(Vec<RangeInclusive<u64>>);

impl Selection {
    /// The numbers from `first` to `last`, but for those left out, which are in order.
    pub(super) fn without(first: u64, last: u64, left_out: &[u64]) -> Option<Self> {
        let starts = [first].into_iter().chain(left_out.iter().map(|number| number + 1));
        let ends = left_out.iter().map(|number| number - 1).chain([last]);
        Self::of(starts.zip(ends).map(|(start, end)| start..=end))
    }

    /// Those from `first` to `last`.
    pub(super) fn within(&self, first: u64, last: u64) -> Option<Self> {
        Self::of(self.0.iter().map(|span| first.max(*span.start())..=last.min(*span.end())))
    }

    fn of(spans: impl Iterator<Item = RangeInclusive<u64>>) -> Option<Self> {
        Some(Self(spans.filter(|span| !span.is_empty()).collect())).filter(|selection| !selection.0.is_empty())
    }

    pub(super) fn contains(&self, number: u64) -> bool {
        self.0.iter().any(|span| span.contains(&number))
    }

    pub(super) fn least(&self) -> u64 {
        self.0.iter().map(|span| *span.start()).min().unwrap_or(1)
    }

    /// Exactly two different numbers, in the order given, counted from 0.
    pub(super) fn pair(&self) -> Option<[usize; 2]> {
        match self.0.iter().cloned().flatten().take(3).collect::<Vec<_>>()[..] {
            [first, second] if first != second => Some([first, second].map(|number| number as usize - 1)),
            _ => None,
        }
    }
}

impl FromStr for Selection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse::<u64>().ok().filter(|&number| number > 0);
        let span = |text: &str| match text.trim().split_once('-') {
            None => Some(number(text)?..=number(text)?),
            Some((start, "")) => Some(number(start)?..=u64::MAX),
            Some((start, end)) => Some(number(start)?..=number(end)?).filter(|span| !span.is_empty()),
        };
        let spans: Option<_> = text.split(',').map(span).collect();
        spans
            .map(Self)
            .ok_or_else(|| Error::Malformed("expected numbers from 1 and ranges, such as 2,3 or 2-5,7-".into()))
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const MOST_SHOWN: usize = 20;
        let span = |span: &RangeInclusive<u64>| match (span.start(), span.end()) {
            (start, end) if start == end => start.to_string(),
            (start, end) => format!("{start}-{end}"),
        };
        let shown: Vec<_> = self.0.iter().take(MOST_SHOWN).map(span).collect();
        write!(out, "{}{}", shown.join(","), if self.0.len() > MOST_SHOWN { ",..." } else { "" })
    }
}
