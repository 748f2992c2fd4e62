//! Cutting the text into rows and cells.

use std::iter;

use csv::{ReaderBuilder, StringRecord};

use super::notation::{is_duration, is_number};
use super::{problem::Problem, selection::Selection, words};
use crate::literal::{ELIDED, is_ellipsis};
use crate::{Error, text::require_at_most, text::show::quoted};

/// How many rows from the top settle the delimiter and the columns.
pub const SAMPLE_ROWS: usize = 1000;

/// A wider table has its tasks in columns, or is no table of times at all.
pub const MAX_COLUMNS: usize = 200;

/// The cells of all the rows that are wider, together: room for machines in rows, with millions of tasks.
const MOST_WIDE_CELLS: usize = 10_000_000;

/// Commas come late, because the others leave room for decimal commas.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub struct Table<'a> {
    source: Source<'a>,
    pub delimiter: u8,
}

enum Source<'a> {
    Text(&'a str),
    /// The first row is the headings.
    Cells(&'a [&'a Column]),
    /// The columns of these rows are the table's rows, and the row on line k is its column k.
    Turned(Vec<Row>),
}

/// A heading and the cells below it. A number has a decimal point or is `p/q`, and a missing value is empty.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// Its heading.
    pub heading: String,
    /// One for each row.
    pub cells: Vec<String>,
}

/// A row that is neither blank nor a comment.
#[derive(Clone, Default)]
pub struct Row {
    /// The line on which it starts, from 1.
    pub number: u64,
    record: StringRecord,
    /// The file ends inside one of its quotes.
    is_unclosed: bool,
    pub starts_quoted: bool,
    pub is_indented: bool,
}

impl Row {
    /// The text of a cell, without padding. Past the end of the row it is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", trimmed)
    }

    pub fn cells(&self) -> Vec<&str> {
        self.record.iter().map(trimmed).collect()
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.record.iter().map(trimmed).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// The number of cells, empty ones included.
    pub fn width(&self) -> usize {
        self.record.len()
    }

    /// The number of cells up to the last that is not empty.
    pub fn end(&self) -> usize {
        self.filled().last().map_or(0, |(column, _)| column + 1)
    }

    pub fn first_cell(&self) -> &str {
        self.filled().next().map_or("", |(_, cell)| cell)
    }

    /// The row with an empty cell before it.
    pub fn shifted(self) -> Self {
        Self { record: iter::once("").chain(&self.record).collect(), ..self }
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
        let with = |delimiter| Self { source: Source::Text(text), delimiter };
        let splits = |wanted: fn(&Row) -> bool| {
            DELIMITERS.into_iter().find(|&delimiter| with(delimiter).rows().take(SAMPLE_ROWS).any(|row| wanted(&row)))
        };
        // The times are side by side, which tells "1,5 2,5" from three cells between commas.
        let has_times = |row: &Row| (1..row.width()).any(|at| is_number(row.cell(at - 1)) && is_number(row.cell(at)));
        // Without such a row, the delimiter mostly decides which error is reported.
        let has_a_time =
            |row: &Row| row.filled().any(|(_, cell)| is_number(cell) || is_duration(cell)) && row.width() >= 2;
        let declared = text.lines().next().and_then(declared_delimiter);
        let fallback = || splits(has_a_time).filter(|&delimiter| delimiter != b' ');
        with(declared.or_else(|| splits(has_times)).or_else(fallback).unwrap_or(b','))
    }

    /// The table of these columns, under their headings.
    pub fn of_columns(columns: &'a [&'a Column]) -> Self {
        Self { source: Source::Cells(columns), delimiter: b',' }
    }

    /// The table whose rows are the columns of these, which are in order.
    pub fn turned(&self, rows: Vec<Row>) -> Self {
        Self { source: Source::Turned(rows), delimiter: self.delimiter }
    }

    pub fn rows(&self) -> Box<dyn Iterator<Item = Row> + '_> {
        match &self.source {
            Source::Text(text) => Box::new(Self::rows_of(text, self.delimiter)),
            Source::Cells(columns) => {
                let cell = |column: &Column, row: usize| match row.checked_sub(1) {
                    None => column.heading.clone(),
                    Some(index) => column.cells.get(index).cloned().unwrap_or_default(),
                };
                let row = move |row: usize| Row {
                    number: row as u64 + 1,
                    record: columns.iter().map(|column| cell(column, row)).collect(),
                    ..Row::default()
                };
                Box::new((0..=columns.iter().map(|column| column.cells.len()).max().unwrap_or(0)).map(row))
            }
            Source::Turned(rows) => {
                let turned = |column: usize| {
                    let mut cells = vec![""; rows.last().map_or(0, |row| row.number as usize)];
                    rows.iter().for_each(|row| cells[row.number as usize - 1] = row.cell(column));
                    Row { number: column as u64 + 1, record: cells.into(), ..Row::default() }
                };
                Box::new((0..rows.iter().map(Row::width).max().unwrap_or(0)).map(turned).filter(|row| row.end() > 0))
            }
        }
    }

    /// The rows from this number on, as far as they are chosen.
    pub fn rows_from(&self, first: u64, chosen: Option<&Selection>) -> impl Iterator<Item = Row> {
        self.rows().filter(move |row| row.number >= first && chosen.is_none_or(|chosen| chosen.contains(row.number)))
    }

    /// The lines above this one, without comment marks or a leading `columns:`, each cut at its own delimiter.
    pub fn remarks_above(&self, end: u64) -> impl Iterator<Item = Row> {
        let text = if let Source::Text(text) = self.source { text } else { "" };
        text.lines().zip(1..end).filter_map(|(line, number)| {
            let line = line.trim_start_matches(['#', ' ']);
            let line = line.split_once(": ").map_or(line, |(_, headings)| headings);
            let delimiter = DELIMITERS.into_iter().find(|delimiter| line.as_bytes().contains(delimiter))?;
            Some(Row { number, ..Self::rows_of(line, delimiter).next()? })
        })
    }

    fn rows_of(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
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
                        b' ' => between_spaces(&record),
                        _ => record.clone(),
                    },
                    is_unclosed: !is_one_line && line.matches('"').count() % 2 == 1,
                    starts_quoted: line.starts_with('"'),
                    is_indented: line.starts_with(' '),
                };
                let is_remark = is_one_line && (is_comment(line) || declared_delimiter(line).is_some());
                if row.filled().next().is_some() && !is_remark {
                    return Some(row);
                }
            }
        })
    }

    /// A stray quote makes one cell of the rows after it, which must not vanish into a name.
    /// Nor may the rows or columns that a printed table leaves out go unnoticed.
    pub fn require_whole(&self, row: &Row) -> Result<(), Problem> {
        if let Some((column, cell)) = row.filled().find(|(_, cell)| self.delimiter == b' ' && is_ellipsis(cell)) {
            return Err(Problem::new(format!("{} {ELIDED}", quoted(cell))).at(row.number, column));
        }
        let is_task =
            |line: &str| line.split(char::from(self.delimiter)).filter(|cell| is_number(cell.trim())).count() >= 2;
        let swallows = |cell: &str| cell.contains('\n') && (row.is_unclosed || cell.lines().any(is_task));
        let Some((column, _)) = row.filled().find(|(_, cell)| swallows(cell)) else { return Ok(()) };
        Err(Problem::new("a quote opens here and takes in the rows below; close it").at(row.number, column))
    }
}

/// Counts delimiters, before any row is built. Narrow rows need no limit, since only a sample of them is ever held.
pub fn require_few_wide_cells(text: &str) -> Result<(), Error> {
    let (mut wide, mut in_row) = (0, [0; DELIMITERS.len()]);
    let (mut is_quoted, mut previous) = (false, b'\n');
    for byte in text.bytes().chain([b'\n']) {
        if let Some(kind) = DELIMITERS.iter().position(|&delimiter| delimiter == byte) {
            in_row[kind] += 1;
        } else if byte == b'"' {
            // A quote opens only at the start of a cell. A line end inside it does not end the row.
            is_quoted = !is_quoted && (previous == b'\n' || previous == b'"' || DELIMITERS.contains(&previous));
        } else if byte == b'\n' && !is_quoted {
            wide += std::mem::take(&mut in_row).into_iter().max().filter(|&cells| cells > MAX_COLUMNS).unwrap_or(0);
        }
        previous = byte;
    }
    let unclosed = in_row.into_iter().max().unwrap_or(0);
    require_at_most(wide + unclosed, MOST_WIDE_CELLS, &format!("cells in rows of more than {MAX_COLUMNS} cells"))
}

/// Between spaces, `machine 1`, `time 1  time 2` and `T1 (s)` keep their words together.
fn between_spaces(record: &StringRecord) -> StringRecord {
    let pieces: Vec<_> = record.iter().filter(|piece| !piece.is_empty()).collect();
    let before = |number| pieces.windows(2).find(|pair| pair[1] == number && !is_number(pair[0])).map(|pair| pair[0]);
    let numbered = match [before("1"), before("2")] {
        [Some(first), Some(second)] if first == second => Some(first),
        [first, second] => first.or(second).filter(|word| words::heads_machines(word) && pieces[1..] != ["1", "2"]),
    };
    let mut cells: Vec<String> = Vec::new();
    for piece in pieces.iter().copied() {
        let is_unit = piece.starts_with(['(', '[']) && words::is_unit(piece);
        match cells.last_mut() {
            Some(last)
                if Some(last.as_str()) == numbered && words::whole(piece).is_some() || is_unit && !is_number(last) =>
            {
                *last += &format!(" {piece}");
            }
            _ => cells.push(piece.into()),
        }
    }
    cells.into()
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
