//! Which rows are titles, header and tasks, and which columns are times and names.

use std::collections::BTreeSet;

use super::rows::{Row, SAMPLE_ROWS, Table};
use super::{Problem, notation::is_number};
use crate::text::show::quoted;

/// Headings of a column that identifies the tasks, even if it holds numbers.
const NAME_WORDS: [&str; 13] =
    ["name", "task", "job", "id", "index", "label", "item", "no", "nr", "number", "#", "j", "row"];
/// What programs write in place of a number. A row of these is a broken task, not a header.
const NOT_AVAILABLE: [&str; 9] = ["nan", "na", "n/a", "null", "none", "nil", "inf", "infinity", "tbd"];

/// A wider table has its tasks in columns, or is no table of times at all.
const MAX_COLUMNS: usize = 200;

/// Columns count from 0, and rows from 1.
pub struct Layout {
    pub first_row: u64,
    pub times: [usize; 2],
    pub name: Option<usize>,
    pub machines: Option<[String; 2]>,
    /// What was left out, for the user to see.
    pub notes: Vec<String>,
    /// The columns in which a task may have something.
    known: BTreeSet<usize>,
}

impl Layout {
    pub fn find(table: &Table, chosen: Option<[usize; 2]>) -> Result<Self, Problem> {
        let sample: Vec<_> = table.rows().take(SAMPLE_ROWS).collect();
        sample.iter().try_for_each(|row| table.require_closed_quotes(row))?;
        if let Some((row, column)) = sample.iter().find_map(|row| Some((row, row.filled().nth(MAX_COLUMNS)?.0))) {
            let what = format!("past the limit of {MAX_COLUMNS} cells in a row; put one task in each row");
            return Err(Problem { status: 3, ..Problem::at(row, column, what) });
        }
        let (titles, header, tasks) = split(&sample)?;
        let columns_of = |row: &Row| row.filled().map(|(column, _)| column).collect::<Vec<_>>();
        let in_tasks: BTreeSet<_> = tasks.iter().flat_map(columns_of).collect();
        let mut known: BTreeSet<_> = match header {
            // A column of row labels often has no heading.
            Some(header) => columns_of(header).into_iter().chain(in_tasks.first().copied()).collect(),
            None if chosen.is_some() => in_tasks,
            None => {
                (in_tasks.into_iter()).filter(|&column| column < tasks[0].width().max(usual_width(tasks))).collect()
            }
        };
        let heading = |column: usize| header.map_or("", |header| header.cell(column));
        let times = match chosen {
            Some(times) => times,
            None => time_columns(&known, header, tasks)?,
        };
        known.extend(times);
        let others: Vec<_> = known.iter().copied().filter(|column| !times.contains(column)).collect();
        let has_text = |column: &usize| tasks.iter().any(|row| is_text(row.cell(*column)));
        let labelled = || others.iter().copied().filter(|&column| names_tasks(heading(column)));
        let name = labelled().find(has_text).or(labelled().next());
        let name = name.or(others.iter().copied().find(has_text)).or(others.first().copied());

        let title = |row: &Row| format!("row {} is read as a title: {}", row.number, quoted(first_cell(row)));
        let unused = others.iter().filter(|&&column| Some(column) != name);
        let notes = titles.iter().map(title).chain(unused.map(|column| format!("column {} is not used", column + 1)));
        let doubtful = header.filter(|header| header.numbers() > 0);
        let notes = notes.chain(doubtful.map(|header| format!("row {} is read as the header", header.number)));
        let machines = header.map(|_| times.map(|column| heading(column).to_string()));
        Ok(Self { first_row: tasks[0].number, times, name, machines, notes: notes.collect(), known })
    }

    pub fn require_no_stray_cell(&self, row: &Row) -> Result<(), Problem> {
        let Some((column, cell)) = row.filled().find(|(column, _)| !self.known.contains(column)) else { return Ok(()) };
        let advice = "a name or a decimal comma that holds the delimiter needs quotes around it";
        Err(Problem::at(row, column, format!("{} is outside the table's columns; {advice}", quoted(cell))))
    }
}

/// The titles, the header, and at least one task.
type Parts<'a> = (&'a [Row], Option<&'a Row>, &'a [Row]);

fn split(rows: &[Row]) -> Result<Parts<'_>, Problem> {
    let first_whole = rows.iter().position(|row| row.numbers() >= 2 && !is_header(row)).unwrap_or(rows.len());
    let (titles, header, tasks) = match rows[..first_whole].iter().rposition(is_header) {
        Some(last) => {
            // Of two rows of words with one shape, the later is a broken task unless it is plainly the header.
            let says = |test: fn(&str) -> bool| rows[last].filled().any(|(_, cell)| test(cell));
            let is_plain =
                says(names_tasks) || says(|cell| cell.contains('2') || cell.to_lowercase().contains("machine"));
            let same_shape = |row: &Row| is_header(row) && row.filled().count() == rows[last].filled().count();
            let at = rows[..last].iter().position(same_shape).filter(|_| !is_plain).unwrap_or(last);
            (&rows[..at], Some(&rows[at]), &rows[at + 1..])
        }
        None => {
            // With names, "a,," is as much a task without times as a padded title.
            let has_names = rows.get(first_whole).is_some_and(|row| row.filled().count() > 2);
            let is_title = |row: &&Row| {
                row.filled().count() == 1 && is_heading(first_cell(row)) && !(has_names && row.width() > 1)
            };
            let (titles, tasks) = rows.split_at(rows.iter().take_while(is_title).count());
            (titles, None, tasks)
        }
    };
    match tasks.is_empty() {
        true => Err(Problem::new("there are no tasks; each row needs two times, as in 3,1.5")),
        false => Ok((titles, header, tasks)),
    }
}

fn first_cell(row: &Row) -> &str {
    row.filled().next().map_or("", |(_, cell)| cell)
}

fn usual_width(tasks: &[Row]) -> usize {
    let mut widths: Vec<_> = tasks.iter().map(Row::width).collect();
    widths.sort_unstable();
    widths[(widths.len() - 1) / 2]
}

fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_number(cell)
}

/// Whether the cell could head a column, rather than being a mistyped or missing time.
fn is_heading(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    let is_spreadsheet_error = lower.starts_with('#') && (lower.ends_with(['!', '?']) || lower == "#n/a");
    let starts_as_number = lower.trim_start_matches(['+', '-', '.', ',']).starts_with(|c: char| c.is_ascii_digit());
    let is_ordinal = lower.starts_with("1st") || lower.starts_with("2nd");
    let has_words = lower.contains(char::is_alphabetic) || lower == "#";
    has_words && (is_ordinal || !starts_as_number) && !is_spreadsheet_error && !NOT_AVAILABLE.contains(&lower.as_str())
}

fn is_header(row: &Row) -> bool {
    let cells: Vec<_> = row.filled().map(|(_, cell)| cell).collect();
    match cells[..] {
        // The machines' own numbers as headings.
        [label, "1", "2"] if row.number == 1 => ["task", "job", "name"].contains(&label.to_lowercase().as_str()),
        _ => cells.len() >= 2 && cells.into_iter().all(is_heading),
    }
}

fn names_tasks(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    let mut words = lower.split([' ', '_', '-', '.']).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some() && words.all(|word| NAME_WORDS.contains(&word))
}

/// The two columns whose headings differ only in a 1 and a 2, unless there is a third.
fn numbered_pair(columns: &[usize], header: &Row) -> Option<[usize; 2]> {
    let headed = |text: String| columns.iter().copied().find(|&column| header.cell(column).eq_ignore_ascii_case(&text));
    let mut pairs = columns.iter().filter(|&&first| header.cell(first).contains('1')).filter_map(|&first| {
        let sibling = |digit| headed(header.cell(first).replacen('1', digit, 1));
        let second = sibling("2")?;
        (sibling("3").is_none() && sibling("0").is_none()).then_some([first, second])
    });
    pairs.next().filter(|_| pairs.next().is_none())
}

fn time_columns(known: &BTreeSet<usize>, header: Option<&Row>, tasks: &[Row]) -> Result<[usize; 2], Problem> {
    let is_label =
        |column: usize| header.is_some_and(|header| header.cell(column).is_empty() || names_tasks(header.cell(column)));
    let mut columns: Vec<_> = known.iter().copied().filter(|&column| !is_label(column)).collect();
    if let Some(pair) = header.and_then(|header| numbered_pair(&columns, header)) {
        return Ok(pair);
    }
    let any_cell = |column: usize, test: fn(&str) -> bool| tasks.iter().any(|row| test(row.cell(column)));
    let numeric: Vec<_> = columns.iter().copied().filter(|&column| any_cell(column, is_number)).collect();
    // Without a header, only neighbours can be the two times.
    if numeric.len() > 2 || matches!(numeric[..], [first, second] if header.is_some() || first + 1 == second) {
        columns = numeric;
    }
    // Names may be numbers here and there, and come first.
    if columns.len() > 2 && Some(&columns[0]) == known.first() && any_cell(columns[0], is_text) {
        columns.remove(0);
    }
    match columns[..] {
        [first, second] => Ok([first, second]),
        // Reading the first task then reports what is missing.
        [] => Ok([known.len(), known.len() + 1]),
        [only] if header.is_none() && only > 0 => Ok([only - 1, only]),
        [only] => Ok([only, known.last().map_or(0, |last| last + 1)]),
        [first, second, third, ..] if tasks.iter().all(|row| row.numbers() <= 2) => {
            Ok(if any_cell(first, is_number) { [first, second] } else { [second, third] })
        }
        [.., second, third] => {
            let row = tasks.iter().find(|row| row.numbers() > 2).unwrap_or(&tasks[0]);
            let what = format!(
                "it is ambiguous which two of {} columns of numbers are the times; choose them, as in --columns {},{}, \
                 or add a header such as task,machine 1,machine 2; decimal commas need semicolons between the cells",
                columns.len(),
                second + 1,
                third + 1,
            );
            Err(Problem::at(row, columns[2], what))
        }
    }
}
