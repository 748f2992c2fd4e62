//! Cutting the text into rows and cells.

use std::iter;

use csv::{ReaderBuilder, StringRecord};

use super::{Problem, notation::is_number};

/// How many rows from the top settle the delimiter and the columns.
pub const SAMPLE_ROWS: usize = 1000;

/// Commas come late, because the others leave room for decimal commas.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub struct Table<'a> {
    text: &'a str,
    pub delimiter: u8,
}

/// A row that is neither blank nor a comment.
pub struct Row {
    /// The line on which it starts, from 1.
    pub number: u64,
    record: StringRecord,
    /// The file ends inside one of its quotes.
    is_unclosed: bool,
}

impl Row {
    /// The text of a cell, without padding. Past the end of the row it is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", trimmed)
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.record.iter().map(trimmed).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// The number of cells, empty ones included.
    pub fn width(&self) -> usize {
        self.record.len()
    }

    pub fn numbers(&self) -> usize {
        self.filled().filter(|(_, cell)| is_number(cell)).count()
    }
}

/// A quote after a space is not CSV's own, but people type it: `a, "1.5"`.
fn trimmed(cell: &str) -> &str {
    let bare = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    let unquoted = bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).map_or(bare, str::trim)
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Self {
        let with = |delimiter| Self { text, delimiter };
        let splits = |wanted: fn(&Row) -> bool| {
            DELIMITERS.into_iter().find(|&delimiter| with(delimiter).rows().take(SAMPLE_ROWS).any(|row| wanted(&row)))
        };
        // The times are side by side, which tells "1,5 2,5" from three cells between commas.
        let has_times = |row: &Row| (1..row.width()).any(|at| is_number(row.cell(at - 1)) && is_number(row.cell(at)));
        // Without such a row, the delimiter mostly decides which error is reported.
        let has_a_time = |row: &Row| row.numbers() >= 1 && row.width() >= 2;
        let declared = text.lines().next().and_then(declared_delimiter);
        let fallback = || splits(has_a_time).filter(|&delimiter| delimiter != b' ');
        with(declared.or_else(|| splits(has_times)).or_else(fallback).unwrap_or(b','))
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> + use<'a> {
        let (text, delimiter) = (self.text, self.delimiter);
        let mut builder = ReaderBuilder::new();
        let mut reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
        let mut record = StringRecord::new();
        iter::from_fn(move || {
            loop {
                let before = reader.position().clone();
                // Valid UTF-8 in memory, with rows of any width, leaves the reader nothing to fail on.
                if !reader.read_record(&mut record).expect("the text can be read") {
                    return None;
                }
                let source = &text[before.byte() as usize..reader.position().byte() as usize];
                let line = source.trim_start_matches('\n');
                // A stray quote in a comment takes in further lines, and those are no comment.
                let is_one_line = !line.trim_end().contains('\n');
                let row = Row {
                    number: before.line() + (source.len() - line.len()) as u64,
                    record: match delimiter {
                        b' ' => record.iter().filter(|cell| !cell.is_empty()).collect(),
                        _ => record.clone(),
                    },
                    is_unclosed: !is_one_line && line.matches('"').count() % 2 == 1,
                };
                let is_remark = is_one_line && (is_comment(line) || declared_delimiter(line).is_some());
                if row.filled().next().is_some() && !is_remark {
                    return Some(row);
                }
            }
        })
    }

    /// A stray quote makes one cell of the rows after it, which must not vanish into a name.
    pub fn require_closed_quotes(&self, row: &Row) -> Result<(), Problem> {
        let is_task =
            |line: &str| line.split(char::from(self.delimiter)).filter(|cell| is_number(cell.trim())).count() >= 2;
        let swallows = |cell: &str| cell.contains('\n') && (row.is_unclosed || cell.lines().any(is_task));
        match row.filled().find(|(_, cell)| swallows(cell)) {
            Some((column, _)) => {
                Err(Problem::at(row, column, "a quote opens here and takes in the rows below; close it"))
            }
            None => Ok(()),
        }
    }
}

/// "#1" may be a name, and "#" a heading, so a comment needs a space after its marks.
fn is_comment(line: &str) -> bool {
    let rest = line.trim().strip_prefix('#').map(|rest| rest.trim_start_matches('#'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
}

/// Excel's `sep=;` line.
fn declared_delimiter(line: &str) -> Option<u8> {
    match line.trim_end_matches('\n').trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}
