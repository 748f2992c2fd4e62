//! What the user says of a table.

use std::str::FromStr;

use super::{notation::Mark, selection::Selection};
use crate::Error;

/// What the user says of a table. The reader finds the rest. Messages name each field as an option,
/// such as `--machines-in`.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Where the headings are.
    pub header: Option<Header>,
    /// Whether each machine has a column or a row.
    pub machines_in: Option<MachinesIn>,
    /// The columns of machines 1 and 2; with the machines in rows, those of the tasks.
    pub columns: Option<Selection>,
    /// The rows of the tasks; with the machines in rows, those of machines 1 and 2.
    pub rows: Option<Selection>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
}

impl Layout {
    /// The layout with one more flag, read from the text that the user would type.
    pub(super) fn with(&self, flag: &str) -> Option<Self> {
        let mut layout = self.clone();
        match flag.split_once(' ')? {
            ("--header", row) => layout.header = Some(row.parse().ok()?),
            ("--machines-in", "columns") => layout.machines_in = Some(MachinesIn::Columns),
            ("--machines-in", "rows") => layout.machines_in = Some(MachinesIn::Rows),
            ("--columns", list) => layout.columns = Some(list.parse().ok()?),
            ("--rows", list) => layout.rows = Some(list.parse().ok()?),
            ("--decimal", "point") => layout.decimal = Some(Mark::Point),
            ("--decimal", "comma") => layout.decimal = Some(Mark::Comma),
            _ => return None,
        }
        Some(layout)
    }
}

/// Where the headings are, parsed from `none` or a row's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// There are none.
    Absent,
    /// In this row, counted from 1.
    InRow(u64),
}

impl FromStr for Header {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(number @ 1..) => Ok(Self::InRow(number)),
            _ if text == "none" => Ok(Self::Absent),
            _ => Err(Error::Malformed("expected a row number from 1, or none".into())),
        }
    }
}

/// Where each machine's times are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachinesIn {
    /// A task is a row.
    Columns,
    /// A task is a column, as in the matrix T.
    Rows,
}

impl MachinesIn {
    /// What messages call the cells of one task.
    pub(super) fn task_line(self) -> &'static str {
        if self == Self::Columns { "row" } else { "column" }
    }

    /// What messages call the cells of one machine.
    pub(super) fn machine_line(self) -> &'static str {
        if self == Self::Columns { "column" } else { "row" }
    }
}
