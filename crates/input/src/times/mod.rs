//! The times file: a table as people and programs save it.
//!
//! The layout is found in four steps: the header, whether the machines are in columns or in rows, which
//! columns hold the times, and which rows are no tasks. A [`Layout`] overrides each of them.
//!
//! A refusal suggests a flag only if the file gives a reason for it and the flag has been tried, and shows the
//! tasks that it reads. Any other refusal of a table shows what each column holds.

mod array;
mod columns;
mod doubts;
mod frame;
mod header;
mod hints;
mod layout;
mod notation;
mod orientation;
mod problem;
mod reading;
mod rows;
mod selection;
mod words;

use std::path::Path;

use crate::text::{self, Encoding};
use crate::{Error, foreign};
pub use frame::{Frame, Refusal, from_frame};
pub use layout::{Header, Layout, MachinesIn};
pub use notation::Mark;
pub use reading::{Reading, Times};
pub use rows::Column;
use rows::Table;
pub use selection::Selection;

/// Reads a file, or standard input for `-`. The encoding is for a file without a byte-order mark.
pub fn read(path: &Path, encoding: Option<Encoding>, layout: &Layout) -> Result<Reading, Error> {
    let text = text::read_as(path, encoding)?;
    let reading = parse(&text.contents, layout).map_err(|error| error.in_file(path))?;
    let Times { names, machines, .. } = &reading.times;
    let is_ascii = || names.iter().all(|name| name.is_ascii()) && machines.iter().flatten().all(|name| name.is_ascii());
    Ok(Reading { names_are_guessed: text.code_page_guessed && !is_ascii(), ..reading })
}

/// Reads the text of a table. An error names the row and the column, and may have further lines.
pub fn parse(text: &str, layout: &Layout) -> Result<Reading, Error> {
    if text::is_certificate(text) {
        return Err(Error::Malformed("this is a certificate; give the certificate first, and then the times".into()));
    }
    let text = text::with_plain_line_ends(text);
    let read = || {
        rows::require_few_wide_cells(&text)?;
        let matrix = array::as_csv(&text)?;
        let table = Table::new(matrix.as_deref().unwrap_or(&text));
        reading::read(&table, layout).map_err(|problem| hints::explain(problem, &table, layout))
    };
    read().map_err(|error| foreign::named_in(error, &text))
}
