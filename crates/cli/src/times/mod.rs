//! The times file: CSV as people save it, one task a row.

mod columns;
mod notation;
mod rows;

use std::fmt::Display;
use std::path::PathBuf;

use encoding_rs::Encoding;
use num_traits::{Signed, ToPrimitive};
use truthbound_mechanism::{Machine, Task};

use crate::text::{self, show::quoted};
use crate::{failure::Failure, output::Console};
use columns::Layout;
use notation::{Mark, Notation};
use rows::{Row, Table};

/// The argument and options of every command that reads times.
#[derive(clap::Args)]
#[group(id = "times-file")]
pub struct TimesFile {
    /// CSV with one task a row: its times on machines 1 and 2, and perhaps a name; - is standard input
    #[arg(value_name = "TIMES")]
    pub path: PathBuf,
    /// The columns of the two machines' times, counted from 1, if the file does not make them clear
    #[arg(long, value_name = "FIRST,SECOND", value_parser = column_pair, help_heading = "Reading the times")]
    columns: Option<[usize; 2]>,
    /// The decimal mark, if the file does not make it clear
    #[arg(long, value_name = "MARK", help_heading = "Reading the times")]
    decimal: Option<Mark>,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading the times")]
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

/// What is wrong with the file, and where.
struct Problem {
    status: u8,
    message: String,
}

impl Problem {
    fn new(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    fn at(row: &Row, column: usize, what: impl Display) -> Self {
        Self::new(format!("row {}, column {}: {what}", row.number, column + 1))
    }
}

impl TimesFile {
    pub fn read(&self, console: Console) -> Result<Times, Failure> {
        let text = text::read_as(&self.path, self.encoding)?;
        let note = |note: &str| console.progress(format_args!("note: {:?}: {note}", self.path));
        let times = self.parse(&text.contents, note);
        let times =
            times.map_err(|Problem { status, message }| Failure::new(status, format!("{:?}: {message}", self.path)))?;
        let mut words = times.names.iter().map(|name| &**name).chain(times.machines.iter().flatten().map(|s| &**s));
        if text.code_page_guessed && words.any(|word| !word.is_ascii()) {
            let advice = "so names were read as windows-1252; --encoding sets another code page";
            console.warn(format_args!("warning: {:?} is not Unicode, {advice}", self.path));
        }
        Ok(times)
    }

    fn parse(&self, text: &str, note: impl Fn(&str)) -> Result<Times, Problem> {
        let table = Table::new(text);
        let layout = Layout::find(&table, self.columns)?;
        let task_rows = || table.rows().filter(|row| row.number >= layout.first_row);
        let mut notation = Notation::new(self.decimal, table.delimiter);
        task_rows().for_each(|row| layout.times.iter().for_each(|&column| notation.observe(row.cell(column))));

        let (mut tasks, mut names, mut last) = (Vec::new(), Vec::new(), None);
        for row in task_rows() {
            table.require_closed_quotes(&row)?;
            layout.require_no_stray_cell(&row)?;
            let [first, second] = layout.times.map(|column| time(&row, column, &notation));
            tasks.push(Task::new(&*first?, &*second?).map_err(Problem::new)?);
            names.extend(layout.name.map(|column| Box::from(row.cell(column))));
            last = Some(row);
        }
        if let (Some(row), Some(column)) = (last, layout.name)
            && is_total(row.cell(column), &tasks)
        {
            let what = format!(
                "{} is the sum of the rows above; delete it, or rename it if it is a task",
                quoted(row.cell(column))
            );
            return Err(Problem::at(&row, column, what));
        }
        layout.notes.iter().for_each(|text| note(text));
        Ok(Times { tasks, names, machines: layout.machines })
    }
}

fn time(row: &Row, column: usize, notation: &Notation) -> Result<truthbound_check::Exact, Problem> {
    let cell = row.cell(column);
    if cell.is_empty() {
        let advice = match row.numbers() {
            0 => "if the row is a title or a remark, start it with \"# \"",
            _ => "each task needs one for each machine",
        };
        return Err(Problem::at(row, column, format!("the time is missing; {advice}")));
    }
    match notation.read(cell) {
        Ok(time) if time.is_positive() => Ok(time),
        Ok(_) => Err(Problem::at(row, column, format!("{} is not above 0, as a time must be", quoted(cell)))),
        Err(why) => {
            Err(Problem { status: why.exit_status(), ..Problem::at(row, column, format!("{} {why}", quoted(cell))) })
        }
    }
}

/// Whether the last task, with this name, is a spreadsheet's row of totals, which may be rounded.
fn is_total(name: &str, tasks: &[Task]) -> bool {
    const WORDS: [&str; 8] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme", "totale"];
    let Some((last, others)) = tasks.split_last() else { return false };
    let adds_up = |machine: Machine| {
        let time = |task: &Task| task.time(machine).to_f64().unwrap_or(f64::NAN);
        (others.iter().map(time).sum::<f64>() / time(last) - 1.0).abs() < 0.01
    };
    WORDS.contains(&name.to_lowercase().trim_end_matches(':')) && Machine::BOTH.into_iter().all(adds_up)
}

fn column_pair(text: &str) -> Result<[usize; 2], &'static str> {
    let columns: Vec<_> = text.split(',').map(|column| column.trim().parse::<usize>()).collect();
    match columns[..] {
        [Ok(first @ 1..), Ok(second @ 1..)] if first != second => Ok([first - 1, second - 1]),
        _ => Err("expected two different column numbers, such as 2,3"),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("expected a name such as windows-1251 or shift_jis")
}
