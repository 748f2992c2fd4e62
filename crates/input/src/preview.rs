//! What each column of a refused table holds, so that the user can choose where the reader cannot.

use crate::text::show::quoted;

const MOST_COLUMNS: usize = 40;

/// An indented line for each column that has something in these rows. Each starts with a line end.
pub fn of_columns(rows: &[Vec<&str>]) -> String {
    let cells = |column: usize| rows.iter().map(move |row| row.get(column).copied().unwrap_or_default());
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut filled = (0..width).filter(|&column| cells(column).any(|cell| !cell.is_empty()));
    let line = |column| format!("\n  column {}: {}", column + 1, Vec::from_iter(cells(column).map(quoted)).join(", "));
    let shown = String::from_iter(filled.by_ref().take(MOST_COLUMNS).map(line));
    if filled.next().is_some() { format!("{shown}\n  and so on, up to column {width}") } else { shown }
}
