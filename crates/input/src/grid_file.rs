//! The value of `--grid`: `uniform:K`, or a file of points.

mod lines;
mod table;

use std::path::Path;

use num_traits::Signed;
use truthbound_check::Exact;
use truthbound_prove::Grid;

use crate::{failure::Failure, text};

pub fn read(argument: &Path) -> Result<Grid, Failure> {
    let Some(k) = argument.to_str().and_then(|text| text.strip_prefix("uniform:")) else {
        let points = points(&text::read(argument)?).map_err(|why| Failure::usage(format!("{argument:?}: {why}")))?;
        return Grid::new(points).map_err(|error| Failure::in_file(argument, &error));
    };
    let k = k.parse().map_err(|_| Failure::usage(format!("in uniform:K, K must be a whole number, not {k:?}")))?;
    Ok(Grid::uniform(k)?)
}

/// Every number in the text is a point, but for the labels that programs print beside numbers.
fn points(text: &str) -> Result<Vec<Exact>, String> {
    let point = |cell: lines::Cell| match text::number(&cell.text) {
        Ok(point) if point.is_positive() => Ok(point),
        Ok(point) => Err(format!("line {}: the grid point {point} is not positive", cell.line)),
        Err(why) => Err(format!("line {}: {why}", cell.line)),
    };
    table::without_labels(lines::read(text)?)?.into_iter().map(point).collect()
}

#[cfg(test)]
mod tests;
