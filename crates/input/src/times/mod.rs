//! The times file: a table as people and programs save it.
//!
//! The layout is found in four steps, each in its own module and each with an option that overrides it:
//! [`header`], [`orientation`], [`columns`] and [`doubts`].

mod array;
mod columns;
mod doubts;
mod header;
mod notation;
mod orientation;
mod rows;
mod selection;
mod words;

use std::fmt::Display;
use std::path::PathBuf;

use encoding_rs::Encoding;
use num_traits::Signed;
use truthbound_mechanism::{Machine, Task};

use crate::text::{self, show::quoted};
use crate::{failure::Failure, output::Console};
use columns::{Columns, Given, MAX_COLUMNS};
use doubts::Doubts;
use header::{Header, Parts};
use notation::{Mark, Notation};
use orientation::MachinesIn;
use rows::{Row, Table};
use selection::Selection;

const READING: &str = "Reading the times";

/// The argument and options of every command that reads times.
#[derive(clap::Args)]
#[group(id = "times-file")]
pub struct TimesFile {
    /// CSV with one task a row: its times on machines 1 and 2, and perhaps a name; - is standard input
    #[arg(value_name = "TIMES")]
    pub path: PathBuf,
    /// The row of the headings, counted from 1, or none
    #[arg(long, value_name = "ROW", value_parser = Header::parse, help_heading = READING)]
    header: Option<Header>,
    /// Whether each machine has a column or a row
    #[arg(long, value_name = "LINES", help_heading = READING)]
    machines_in: Option<MachinesIn>,
    /// The columns of machines 1 and 2, such as 2,3; with the machines in rows, those of the tasks
    #[arg(long, value_name = "LIST", help_heading = READING)]
    columns: Option<Selection>,
    /// The rows of the tasks, such as 2-5,7-; with the machines in rows, those of machines 1 and 2
    #[arg(long, value_name = "LIST", help_heading = READING)]
    rows: Option<Selection>,
    /// The decimal mark, if the file does not make it clear
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<Mark>,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = READING)]
    encoding: Option<&'static Encoding>,
}

/// The tasks of a file.
pub struct Times {
    pub tasks: Vec<Task>,
    /// One for each task, or none if the file has no names.
    pub names: Vec<Box<str>>,
    /// What the header calls the two machines.
    pub machines: Option<[String; 2]>,
}

/// The tasks, with what the user is told of them.
struct Reading {
    times: Times,
    /// From which rows and columns they are.
    source: String,
    /// What was left out or assumed.
    notes: Vec<String>,
}

/// What is wrong with the file, and where.
struct Problem {
    status: u8,
    /// The row and the column, from 1.
    place: Option<[u64; 2]>,
    message: String,
}

impl Problem {
    fn new(message: impl Display) -> Self {
        Self { status: 2, place: None, message: message.to_string() }
    }

    fn at(row: &Row, column: usize, what: impl Display) -> Self {
        Self::in_row(row.number, column, what)
    }

    fn in_row(row: u64, column: usize, what: impl Display) -> Self {
        Self { place: Some([row, column as u64 + 1]), ..Self::new(what) }
    }

    fn with_status(self, status: u8) -> Self {
        Self { status, ..self }
    }
}

impl TimesFile {
    pub fn read(&self, console: Console) -> Result<Times, Failure> {
        let text = text::read_as(&self.path, self.encoding)?;
        let Reading { times, source, notes } = self.parse(&text.contents).map_err(|problem| {
            let place = problem.place.map_or(String::new(), |[row, column]| format!("row {row}, column {column}: "));
            Failure::new(problem.status, format!("{:?}: {place}{}", self.path, problem.message))
        })?;
        let (count, plural) = (times.tasks.len(), if times.tasks.len() == 1 { "" } else { "s" });
        console.progress(format_args!("read {count} task{plural} from {:?}: {source}", self.path));
        notes.iter().for_each(|note| console.progress(format_args!("note: {:?}: {note}", self.path)));
        let mut words = times.names.iter().map(|name| &**name).chain(times.machines.iter().flatten().map(|s| &**s));
        if text.code_page_guessed && words.any(|word| !word.is_ascii()) {
            let advice = "so names were read as windows-1252; --encoding sets another code page";
            console.warn(format_args!("warning: {:?} is not Unicode, {advice}", self.path));
        }
        Ok(times)
    }

    fn parse(&self, text: &str) -> Result<Reading, Problem> {
        if text::is_certificate(text) {
            return Err(Problem::new("this is a certificate; give the certificate first, and then the times"));
        }
        let matrix = array::as_csv(text)?;
        let table = Table::new(matrix.as_deref().unwrap_or(text));
        let parts = Parts::find(&table, self.header, self.rows.as_ref())?;
        let has_chosen_pair = self.columns.as_ref().is_some_and(|columns| columns.pair().is_some());
        let mut reading = match self.machines_in.map_or_else(|| MachinesIn::guess(&parts, has_chosen_pair), Ok)? {
            MachinesIn::Columns => self.tasks(&table, &parts, MachinesIn::Columns, None)?,
            MachinesIn::Rows => self.tasks_in_columns(&table, &parts)?,
        };
        let title = |row: &Row| format!("row {} is read as a title: {}", row.number, quoted(row.first_cell()));
        let titles = parts.titles.iter().filter(|_| self.rows.is_none()).map(title);
        let numbered = parts.header.iter().filter(|header| header.numbers() > 0 && self.header.is_none());
        let numbered =
            numbered.map(|row| format!("row {} is read as the header; --header none makes it a task", row.number));
        if self.machines_in.is_none() && MachinesIn::may_be_rows(&reading.times) {
            reading.notes.push("the two rows are read as tasks; if they are machines, pass --machines-in rows".into());
        }
        reading.notes.splice(..0, titles.chain(numbered));
        Ok(reading)
    }

    /// Turns the table, and reads it as any other.
    fn tasks_in_columns(&self, table: &Table, parts: &Parts) -> Result<Reading, Problem> {
        if let Some(row) = parts.body.iter().find(|row| row.number > MAX_COLUMNS as u64) {
            let what = format!("past the limit of {MAX_COLUMNS} rows for a table with its machines in rows");
            return Err(Problem::at(row, 0, what).with_status(3));
        }
        let turned = table.turned(parts.header.iter().chain(&parts.body).cloned().collect());
        let names = parts.header.as_ref().map(|header| header.number as usize - 1);
        let parts = Parts::find(&turned, None, self.columns.as_ref());
        parts.and_then(|parts| self.tasks(&turned, &parts, MachinesIn::Rows, names)).map_err(|mut problem| {
            if self.machines_in.is_none() {
                problem.message += "; the labels put the machines in rows, which --machines-in columns overrides";
            }
            Problem { place: problem.place.map(|[column, row]| [row, column]), ..problem }
        })
    }

    /// Reads a table whose rows are tasks.
    fn tasks(
        &self,
        table: &Table,
        parts: &Parts,
        machines_in: MachinesIn,
        name: Option<usize>,
    ) -> Result<Reading, Problem> {
        let (chosen, pair) = match machines_in {
            MachinesIn::Columns => (self.rows.as_ref(), self.columns.as_ref()),
            MachinesIn::Rows => (self.columns.as_ref(), self.rows.as_ref()),
        };
        let line = machines_in.machine_line();
        let no_pair = || {
            Problem::new(format!("the machines are in {line}s, so --{line}s needs two different numbers, such as 2,3"))
        };
        let times = pair.map(|pair| pair.pair().ok_or_else(no_pair)).transpose()?;
        let columns = Columns::find(parts, table.delimiter, Given { machines_in, times, name })?;

        let task_rows = || table.rows_from(parts.body[0].number, chosen);
        let mut notation = Notation::new(self.decimal, table.delimiter);
        task_rows().for_each(|row| columns.times.iter().for_each(|&column| notation.observe(row.cell(column))));
        let has_numbers_for_names = parts.cells(0).any(notation::is_number);
        let (mut tasks, mut names, mut rows, mut marked) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for row in task_rows() {
            table.require_whole(&row)?;
            columns.require_no_stray_cell(&row)?;
            let [first, second] = columns.times.map(|column| time(&row, column, &notation, machines_in));
            marked.extend(doubts::is_marked(&row, has_numbers_for_names).then_some(tasks.len()));
            tasks.push(Task::new(&*first?, &*second?).map_err(Problem::new)?);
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
        Ok(Reading { times: Times { tasks, names, machines }, source, notes })
    }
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

fn time(
    row: &Row,
    column: usize,
    notation: &Notation,
    machines_in: MachinesIn,
) -> Result<truthbound_check::Exact, Problem> {
    let (cell, task, machine) = (row.cell(column), machines_in.task_line(), machines_in.machine_line());
    let refuse = |what: String| {
        Problem::at(row, column, format!("{what}; --{task}s chooses the tasks, and --{machine}s the machines"))
    };
    if cell.is_empty() {
        return Err(refuse("the time is missing, and each task needs one for each machine".into()));
    }
    match notation.read(cell) {
        Ok(time) if time.is_positive() => Ok(time),
        Ok(_) => Err(refuse(format!("{} is not above 0, as a time must be", quoted(cell)))),
        Err(why @ notation::Unreadable::Bad(text::BadNumber::Malformed)) => {
            Err(refuse(format!("{} {why}", quoted(cell))))
        }
        Err(why) => Err(Problem::at(row, column, format!("{} {why}", quoted(cell))).with_status(why.exit_status())),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("expected a name such as windows-1251 or shift_jis")
}
