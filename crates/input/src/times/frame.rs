//! Times in a data frame: cells that another program has already cut from their text.

use super::layout::{Header, Layout};
use super::notation::{Mark, is_number};
use super::{problem::Problem, reading, reading::Reading, rows::Column, rows::Table};
use crate::Error;

/// A table in which each row should be a task.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// The columns of values.
    pub columns: Vec<Column>,
    /// Each level of the rows' labels, if they have any besides their places.
    pub index: Vec<Column>,
    /// Whether the headings are text, and so may be the first task of a file that had no header.
    pub has_text_headings: bool,
}

/// Why a frame is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Refusal {
    /// What is wrong, without its place or any advice about files.
    pub cause: Error,
    /// The row at which that shows, from 0.
    pub row: Option<usize>,
    /// The columns of machines 1 and 2, from 0, if they were found and only a time in them is wrong.
    pub time_columns: Option<[usize; 2]>,
}

impl Refusal {
    fn because(why: impl Into<String>) -> Self {
        Self { cause: Error::Malformed(why.into()), row: None, time_columns: None }
    }
}

/// Finds the times as in a file, and refuses what a file would be refused for. No row is left out.
///
/// ```
/// use truthbound_input::times::{Column, Frame, from_frame};
///
/// let column = |heading: &str, cells: [&str; 2]| Column { heading: heading.into(), cells: cells.map(String::from).into() };
/// let mut frame = Frame::default();
/// frame.columns = vec![column("job", ["a", "b"]), column("m2", ["3", "0.5"]), column("m1", ["4", "7"])];
/// assert_eq!(from_frame(&frame).unwrap().time_columns, Some([2, 1]));
///
/// frame.columns[1].cells[1].clear();
/// let refusal = from_frame(&frame).unwrap_err();
/// assert_eq!((refusal.row, refusal.time_columns), (Some(1), Some([2, 1])));
/// ```
pub fn from_frame(frame: &Frame) -> Result<Reading, Refusal> {
    // Any level of the index may name the machines, or a total, so each must allow the same reading.
    let mut levels = frame.index.iter().map(|level| read(frame, Some(&as_labels(level))));
    let reading = levels.next().unwrap_or_else(|| read(frame, None))?;
    let mut agree = true;
    for other in levels {
        agree &= other?.time_columns == reading.time_columns;
    }
    let has_all_rows = frame.columns.iter().all(|column| column.cells.len() == reading.times.tasks.len());
    let headings = reading
        .time_columns
        .filter(|_| agree && has_all_rows)
        .map(|places| places.map(|at| frame.columns[at].heading.trim()));
    let is_alone =
        |heading: &&str| frame.columns.iter().filter(|column| column.heading.trim() == *heading).count() == 1;
    match headings.filter(|headings| headings.iter().all(is_alone)) {
        None => Err(Refusal::because("each machine must have one column, and each task a row")),
        Some(["1", "2"]) if reading.time_columns.is_some_and(|[first, _]| first > 0) => Ok(reading),
        Some([first, second]) if frame.has_text_headings && [first, second].into_iter().all(is_a_time) => {
            Err(Refusal::because(format!(
                "the headings {first} and {second} may be a task, so read the file without a header"
            )))
        }
        Some(_) => Ok(reading),
    }
}

fn is_a_time(heading: &str) -> bool {
    crate::text::number(heading).is_ok_and(|time| time > truthbound_check::Exact::ratio(0, 1))
}

/// Numbers would pass for times, so each follows the level's name, as in `machine 1`.
fn as_labels(Column { heading, cells }: &Column) -> Column {
    let name = if heading.is_empty() { "task" } else { heading };
    let label = |cell: &String| if is_number(cell) { format!("{name} {cell}") } else { cell.clone() };
    Column { heading: heading.clone(), cells: cells.iter().map(label).collect() }
}

fn read(frame: &Frame, labels: Option<&Column>) -> Result<Reading, Refusal> {
    let (columns, before) = (Vec::from_iter(labels.into_iter().chain(&frame.columns)), usize::from(labels.is_some()));
    let in_frame = |places: Option<[usize; 2]>| {
        let [first, second] = places?.map(|at| at.checked_sub(before).filter(|&at| at < frame.columns.len()));
        Some([first?, second?])
    };
    let layout = Layout { header: Some(Header::InRow(1)), decimal: Some(Mark::Point), ..Layout::default() };
    match reading::read(&Table::of_columns(&columns), &layout) {
        Ok(reading) => Ok(Reading { time_columns: in_frame(reading.time_columns), ..reading }),
        Err(Problem { error, place, time_columns, .. }) => Err(Refusal {
            cause: error,
            row: place.and_then(|[row, _]| (row as usize).checked_sub(2)),
            time_columns: in_frame(time_columns),
        }),
    }
}
