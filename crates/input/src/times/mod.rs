//! The times file: a table as people and programs save it.
//!
//! The layout is found in four steps: the header, whether the machines are in columns or in rows, which
//! columns hold the times, and which rows are no tasks. A [`Layout`] overrides each of them.

mod array;
mod columns;
mod doubts;
mod header;
mod layout;
mod notation;
mod orientation;
mod problem;
mod reading;
mod rows;
mod selection;
mod words;

use std::path::Path;

use crate::Error;
use crate::text::{self, Encoding};
pub use layout::{Header, Layout, MachinesIn};
pub use notation::Mark;
use problem::Problem;
pub use reading::{Reading, Times};
pub use selection::Selection;

/// Reads a file, or standard input for `-`. The encoding is for a file without a byte-order mark.
pub fn read(path: &Path, encoding: Option<Encoding>, layout: &Layout) -> Result<Reading, Error> {
    let text = text::read_as(path, encoding)?;
    let reading = parse(&text.contents, layout).map_err(|error| error.in_file(path))?;
    let Times { names, machines, .. } = &reading.times;
    let is_ascii = || names.iter().all(|name| name.is_ascii()) && machines.iter().flatten().all(|name| name.is_ascii());
    Ok(Reading { names_are_guessed: text.code_page_guessed && !is_ascii(), ..reading })
}

/// Reads a table whose lines end in `\n`. An error names the row and the column.
pub fn parse(text: &str, layout: &Layout) -> Result<Reading, Error> {
    layout.parse(text).map_err(|Problem { error, place }| match place {
        Some([row, column]) => error.at(format_args!("row {row}, column {column}")),
        None => error,
    })
}
