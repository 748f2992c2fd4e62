//! The four steps in turn, from a table to its tasks.

use num_traits::Signed;
use truthbound_check::Exact;
use truthbound_mechanism::{Machine, Task};

use super::columns::{Columns, Given};
use super::doubts::{self, Doubts};
use super::layout::{Layout, MachinesIn};
use super::notation::{Notation, is_number};
use super::rows::{MAX_COLUMNS, Row, Table};
use super::{header::Parts, orientation, problem::Problem, selection::Selection};
use crate::{Error, text::show::quoted};

/// The tasks of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Times {
    /// In the file's order. There is at least one.
    pub tasks: Vec<Task>,
    /// One for each task, or none if the file has no names.
    pub names: Vec<Box<str>>,
    /// What the header calls the two machines.
    pub machines: Option<[String; 2]>,
}

/// The tasks, with what the user should be told of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// What was read.
    pub times: Times,
    /// From which rows and columns, in words.
    pub source: String,
    /// The columns of machines 1 and 2, from 0, or `None` if the machines are in rows.
    pub time_columns: Option<[usize; 2]>,
    /// What was left out or assumed.
    pub notes: Vec<String>,
    /// The file names no code page, and a name or a heading that is not ASCII was read as windows-1252.
    pub names_are_guessed: bool,
}

pub fn read(table: &Table, layout: &Layout) -> Result<Reading, Problem> {
    let parts = Parts::find(table, layout.header, layout.rows.as_ref())?;
    let has_chosen_pair = layout.columns.as_ref().is_some_and(|columns| columns.pair().is_some());
    let mut reading = match layout.machines_in.map_or_else(|| orientation::guess(&parts, has_chosen_pair), Ok)? {
        MachinesIn::Columns => tasks(table, &parts, layout, MachinesIn::Columns, None)?,
        MachinesIn::Rows => tasks_in_columns(table, &parts, layout)?,
    };
    let title = |row: &Row| format!("row {} is read as a title: {}", row.number, quoted(row.first_cell()));
    let titles = parts.titles.iter().filter(|_| layout.rows.is_none()).map(title);
    let numbered = parts.header.iter().filter(|header| header.numbers() > 0 && layout.header.is_none());
    let numbered = numbered.map(|row| format!("row {} is read as the header, though it holds numbers", row.number));
    if layout.machines_in.is_none() && orientation::may_be_rows(&reading.times.names, reading.times.machines.as_ref()) {
        reading.notes.push("the two rows are read as tasks; if they are machines, pass --machines-in rows".into());
    }
    reading.notes.splice(..0, titles.chain(numbered));
    Ok(reading)
}

/// Turns the table, and reads it as any other.
fn tasks_in_columns(table: &Table, parts: &Parts, layout: &Layout) -> Result<Reading, Problem> {
    if let Some(row) = parts.body.iter().find(|row| row.number > MAX_COLUMNS as u64) {
        let what = format!("past the limit of {MAX_COLUMNS} rows for a table with its machines in rows");
        return Err(Problem::of(Error::PastLimit(what)).at(row.number, 0));
    }
    let turned = table.turned(parts.header.iter().chain(&parts.body).cloned().collect());
    let names = parts.header.as_ref().map(|header| header.number as usize - 1);
    let parts = Parts::find(&turned, None, layout.columns.as_ref());
    parts.and_then(|parts| tasks(&turned, &parts, layout, MachinesIn::Rows, names)).map_err(|mut problem| {
        if layout.machines_in.is_none() {
            problem.error = problem.error.reworded(|what| what + "; the labels put the machines in rows");
        }
        Problem { place: problem.place.map(|[column, row]| [row, column]), time_columns: None, ..problem }
    })
}

/// Reads a table whose rows are tasks.
fn tasks(
    table: &Table,
    parts: &Parts,
    layout: &Layout,
    machines_in: MachinesIn,
    name: Option<usize>,
) -> Result<Reading, Problem> {
    let (chosen, pair) = match machines_in {
        MachinesIn::Columns => (layout.rows.as_ref(), layout.columns.as_ref()),
        MachinesIn::Rows => (layout.columns.as_ref(), layout.rows.as_ref()),
    };
    let line = machines_in.machine_line();
    let no_pair =
        || Problem::new(format!("the machines are in {line}s, so --{line}s needs two different numbers, such as 2,3"));
    let times = pair.map(|pair| pair.pair().ok_or_else(no_pair)).transpose()?;
    let columns = Columns::find(parts, table.delimiter, Given { machines_in, times, name })?;

    let task_rows = || table.rows_from(parts.body[0].number, chosen);
    let mut notation = Notation::new(layout.decimal, table.delimiter);
    task_rows().for_each(|row| columns.times.iter().for_each(|&column| notation.observe(row.cell(column))));
    let has_numbers_for_names = parts.cells(0).any(is_number);
    let (mut tasks, mut names, mut rows, mut marked) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for row in task_rows() {
        table.require_whole(&row)?;
        columns.require_no_stray_cell(&row)?;
        let bad_time =
            |why: Problem, column| Problem { time_columns: Some(columns.times), ..why.at(row.number, column) };
        let [first, second] =
            columns.times.map(|column| time(row.cell(column), &notation).map_err(|why| bad_time(why, column)));
        marked.extend(doubts::is_marked(&row, has_numbers_for_names).then_some(tasks.len()));
        tasks.push(Task::new(&*first?, &*second?).expect("the times are positive"));
        names.extend(columns.name.map(|column| Box::from(row.cell(column))));
        rows.push(row.number);
    }

    let mut notes: Vec<_> = columns.unused().map(|column| format!("{line} {} is not used", column + 1)).collect();
    if chosen.is_none() {
        let (tasks, names, rows, marked, columns) = (&tasks, &names, &rows, &marked, &columns);
        notes.extend(Doubts { tasks, names, rows, marked, parts, columns, machines_in }.settle()?);
    }
    let machines = parts.header.as_ref().map(|_| columns.times.map(|column| parts.heading(column).to_string()));
    let source = source(&rows, chosen, parts, &columns, machines_in);
    let time_columns = (machines_in == MachinesIn::Columns).then_some(columns.times);
    Ok(Reading { times: Times { tasks, names, machines }, source, time_columns, notes, names_are_guessed: false })
}

/// Such as `rows 2-6, machine 1 in column 2 ("cpu"), machine 2 in column 3 ("gpu")`.
fn source(
    rows: &[u64],
    chosen: Option<&Selection>,
    parts: &Parts,
    columns: &Columns,
    machines_in: MachinesIn,
) -> String {
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    let span = chosen.map_or_else(|| Selection::without(first, last, &[]), |chosen| chosen.within(first, last));
    let span = span.expect("the first task is among them");
    let [one, two] = Machine::BOTH.map(|machine| {
        let column = columns.times[usize::from(machine.number() - 1)];
        let heading =
            Some(parts.heading(column)).filter(|h| !h.is_empty() && !h.eq_ignore_ascii_case(&machine.to_string()));
        let heading = heading.map_or(String::new(), |heading| format!(" ({})", quoted(heading)));
        format!("{machine} in {} {}{heading}", machines_in.machine_line(), column + 1)
    });
    format!("{}{} {span}, {one}, {two}", machines_in.task_line(), if first == last { "" } else { "s" })
}

fn time(cell: &str, notation: &Notation) -> Result<Exact, Problem> {
    if cell.is_empty() {
        return Err(Problem::new("the time is missing, and each task needs one for each machine"));
    }
    let not_positive = || Problem::new(format!("{} is not above 0, as a time must be", quoted(cell)));
    Some(notation.read(cell)?).filter(|time| time.is_positive()).ok_or_else(not_positive)
}
