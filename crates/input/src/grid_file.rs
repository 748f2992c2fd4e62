//! A grid: `uniform:K`, or a file of points.

mod lines;
mod table;

use std::path::Path;

use num_traits::Signed;
use truthbound_check::Exact;

use crate::{Error, foreign, text};

/// A grid has at most 2,000 points. This leaves room for labels, repeats and remarks.
const MOST_CELLS: usize = 1_000_000;

/// A grid as the user gave it. The prover's `Grid` makes either, and holds the limit on their size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GivenGrid {
    /// 1/k, 2/k, ..., 1 and their reciprocals, for this k.
    Uniform(usize),
    /// Positive numbers in the file's order. They may repeat, and there may be none.
    Points(Vec<Exact>),
}

/// Reads `uniform:K`, or else the file of that name, which for `-` is standard input.
pub fn read(argument: &Path) -> Result<GivenGrid, Error> {
    let Some(k) = argument.to_str().and_then(|text| text.strip_prefix("uniform:")) else {
        let text = text::read(argument)?;
        let points = points(&text).map_err(|error| foreign::named_in(error, &text).in_file(argument))?;
        return Ok(GivenGrid::Points(points));
    };
    let not_whole = |_| Error::Malformed(format!("in uniform:K, K must be a whole number, not {k:?}"));
    k.parse().map(GivenGrid::Uniform).map_err(not_whole)
}

/// Every number in the text is a point, but for the labels that programs print beside numbers.
fn points(text: &str) -> Result<Vec<Exact>, Error> {
    let point = |cell: &str| match text::number(cell)? {
        point if point.is_positive() => Ok(point),
        point => Err(Error::Malformed(format!("the grid point {point} is not positive"))),
    };
    let marks = text.bytes().filter(|byte| b",;\t\n[(".contains(byte)).count();
    text::require_at_most(marks.max(text.split_whitespace().count()), MOST_CELLS, "cells in a grid file")?;
    let cells = lines::read(text).and_then(table::without_labels).map_err(Error::Malformed)?;
    cells.iter().map(|cell| point(&cell.text).map_err(|error| error.at(format_args!("line {}", cell.line)))).collect()
}

#[cfg(test)]
mod tests;
