//! The argument and options of every command that reads times.

use std::path::PathBuf;

use truthbound_input::text::Encoding;
use truthbound_input::times::{self, Header, Layout, MachinesIn, Mark, Reading, Selection, Times};

use crate::{failure::Failure, output::Console};

const READING: &str = "Reading the times";

#[derive(clap::Args)]
#[group(id = "times-file")]
pub struct TimesFile {
    /// CSV with one task a row: its times on machines 1 and 2, and perhaps a name; - is standard input
    #[arg(value_name = "TIMES")]
    pub path: PathBuf,
    /// The row of the headings, counted from 1, or none
    #[arg(long, value_name = "ROW", help_heading = READING)]
    header: Option<Header>,
    /// Whether each machine has a column or a row
    #[arg(long, value_name = "LINES", help_heading = READING)]
    machines_in: Option<Lines>,
    /// The columns of machines 1 and 2, such as 2,3; with the machines in rows, those of the tasks
    #[arg(long, value_name = "LIST", help_heading = READING)]
    columns: Option<Selection>,
    /// The rows of the tasks, such as 2-5,7-; with the machines in rows, those of machines 1 and 2
    #[arg(long, value_name = "LIST", help_heading = READING)]
    rows: Option<Selection>,
    /// The decimal mark, if the file does not make it clear
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<Decimal>,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Lines {
    /// A task is a row
    Columns,
    /// A task is a column, as in the matrix T
    Rows,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl TimesFile {
    pub fn read(&self, console: Console) -> Result<Times, Failure> {
        let Reading { times, source, notes, names_are_guessed, .. } =
            times::read(&self.path, self.encoding, &self.layout())?;
        let (count, plural) = (times.tasks.len(), if times.tasks.len() == 1 { "" } else { "s" });
        console.progress(format_args!("read {count} task{plural} from {:?}: {source}", self.path));
        notes.iter().for_each(|note| console.progress(format_args!("note: {:?}: {note}", self.path)));
        if names_are_guessed {
            let advice = "so names were read as windows-1252; --encoding sets another code page";
            console.warn(format_args!("warning: {:?} is not Unicode, {advice}", self.path));
        }
        Ok(times)
    }

    fn layout(&self) -> Layout {
        let machines_in = self.machines_in.map(|lines| match lines {
            Lines::Columns => MachinesIn::Columns,
            Lines::Rows => MachinesIn::Rows,
        });
        let decimal = self.decimal.map(|mark| match mark {
            Decimal::Point => Mark::Point,
            Decimal::Comma => Mark::Comma,
        });
        Layout { header: self.header, machines_in, columns: self.columns.clone(), rows: self.rows.clone(), decimal }
    }
}
