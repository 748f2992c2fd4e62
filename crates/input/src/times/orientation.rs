//! Step 2: whether the machines are in columns or in rows.

use super::rows::{MAX_COLUMNS, Row};
use super::words::{self, are_first_and_second, heads_names, is_a_machine, is_a_task, may_be_a_machine};
use super::{header::Parts, layout::MachinesIn, notation::is_number, problem::Problem};

/// Whether two tasks are named more like machines than the machines are.
pub fn may_be_rows(names: &[Box<str>], machines: Option<&[String; 2]>) -> bool {
    let likeness = |pair: [&str; 2]| match pair {
        _ if pair.into_iter().all(may_be_a_machine) => 2,
        [first, _] => u8::from(is_numbered_pair(pair) && !is_a_task(first)),
    };
    let [first, second] = names else { return false };
    likeness([first, second]) > machines.map_or(0, |[first, second]| likeness([first, second]))
}

/// In columns, unless the labels say otherwise. Two columns that the user has chosen outweigh a mere hint.
pub fn guess(parts: &Parts, has_chosen_pair: bool) -> Result<MachinesIn, Problem> {
    let labels = Labels::of(parts);
    if parts.body.len() > MAX_COLUMNS || several(&labels.of_columns, may_be_a_machine) {
        return Ok(MachinesIn::Columns);
    }
    match (labels.say_rows(), labels.say_columns()) {
        (true, false) => Ok(MachinesIn::Rows),
        (false, says_columns) if says_columns || has_chosen_pair || !labels.hint_at_rows() => Ok(MachinesIn::Columns),
        // Only so can three numbers in a row all be times.
        (false, _) if labels.is_wide() => Ok(MachinesIn::Rows),
        _ => Err(Problem::new("it is ambiguous whether the rows are machines or tasks")
            .at(parts.body[0].number, labels.left)
            .settled_by(["--machines-in rows", "--machines-in columns"])),
    }
}

/// The first column and the header of a table.
struct Labels<'a> {
    /// The place of the first column.
    left: usize,
    corner: &'a str,
    of_rows: Vec<&'a str>,
    /// With the corner, unless it is empty.
    of_columns: Vec<&'a str>,
    /// The headings are numbers.
    are_numbers: bool,
    /// Two headings in words differ only in 1 and 2.
    has_pair: bool,
    /// Another heading than the corner is over the tasks' names, or pandas prints one below it.
    has_task_heading: bool,
    /// How many numbers follow the first row's label.
    width: usize,
}

impl<'a> Labels<'a> {
    fn of(parts: &'a Parts) -> Self {
        let top = &parts.body[0];
        let left = top.filled().next().map_or(0, |(column, _)| column);
        let headed = parts.header.iter().flat_map(|header| header.filled()).take(MAX_COLUMNS);
        let (columns, of_columns): (Vec<_>, Vec<_>) = headed.unzip();
        let are_numbers = several(&of_columns, is_number);
        let below = parts.titles.iter().filter(|row| parts.header.as_ref().is_some_and(|top| top.number < row.number));
        let others = parts.header.iter().flat_map(|header| header.filled()).filter(|&(column, _)| column > left);
        Self {
            left,
            corner: parts.heading(left),
            of_rows: parts.cells(left).collect(),
            of_columns,
            are_numbers,
            has_pair: !are_numbers && parts.numbered_pair(&columns).is_some(),
            has_task_heading: others.map(|(_, cell)| cell).chain(below.map(Row::first_cell)).any(heads_names),
            width: top.filled().filter(|&(column, cell)| column > left && is_number(cell)).count(),
        }
    }

    fn is_wide(&self) -> bool {
        self.width > 2
    }

    fn say_rows(&self) -> bool {
        // M1 and M2 are machines, perhaps above a total, but M1 to M9 are tasks.
        let initials = self.of_rows.iter().filter(|label| matches!(&words::words(label)[..], [m, _] if m == "m"));
        several(&self.of_rows, is_a_machine)
            || several(&self.of_columns, is_a_task)
            || (self.of_rows.len() <= 3 && initials.count() == 2)
    }

    fn say_columns(&self) -> bool {
        several(&self.of_rows, is_a_task) || (heads_names(self.corner) && self.has_pair)
    }

    /// Whether there are two rows, whose labels would suit machines better than tasks.
    fn hint_at_rows(&self) -> bool {
        let [first, second] = self.of_rows[..] else { return false };
        let speak_of_machines =
            words::may_head_machines(self.corner) || [first, second].into_iter().all(words::mentions_machine);
        if self.width == 2 && speak_of_machines && !self.has_task_heading {
            // Both readings give two tasks, so the wrong one would not show.
            true
        } else if self.has_pair || several(&self.of_columns, words::mentions_time) {
            false
        } else if words::heads_machines(self.corner) {
            !self.has_task_heading
        } else if heads_names(self.corner) && !(self.are_numbers && self.is_wide()) {
            false
        } else {
            let is_matrix_t = !self.of_columns.is_empty() && self.corner.is_empty() && first.starts_with('T');
            (may_be_a_machine(first) && may_be_a_machine(second))
                || (is_numbered_pair([first, second]) && (self.is_wide() || self.are_numbers || is_matrix_t))
        }
    }
}

fn several(labels: &[&str], test: fn(&str) -> bool) -> bool {
    labels.iter().filter(|label| test(label)).count() >= 2
}

/// `T1` and `T2`, in either order.
fn is_numbered_pair([first, second]: [&str; 2]) -> bool {
    first.starts_with(char::is_alphabetic)
        && (are_first_and_second(first, second) || are_first_and_second(second, first))
}
