//! Step 3: which columns are times and names. With the machines in rows, the table has been turned.

use std::collections::{BTreeSet, HashSet};

use super::notation::{is_duration, is_number};
use super::rows::{MAX_COLUMNS, Row};
use super::words::{self, counts_from, heads_names, whole};
use super::{header::Parts, layout::MachinesIn, problem::Problem};
use crate::{Error, text::show::quoted};

/// Columns count from 0.
pub struct Columns {
    pub times: [usize; 2],
    pub name: Option<usize>,
    /// The columns in which a task may have something.
    known: BTreeSet<usize>,
}

/// What is settled before the columns are looked at.
#[derive(Clone, Copy)]
pub struct Given {
    pub machines_in: MachinesIn,
    pub times: Option<[usize; 2]>,
    pub name: Option<usize>,
}

impl Columns {
    pub fn find(parts: &Parts, delimiter: u8, given: Given) -> Result<Self, Problem> {
        let (header, tasks) = (parts.header.as_ref(), &parts.body);
        let too_wide = |row| Some((row, Row::filled(row).nth(MAX_COLUMNS)?.0));
        if let Some((row, column)) = header.into_iter().chain(tasks).find_map(too_wide) {
            let what = format!("past the limit of {MAX_COLUMNS} cells in a row");
            return Err(Problem::of(Error::PastLimit(what)).at(row.number, column));
        }
        let columns_of = |row: &Row| row.filled().map(|(column, _)| column).collect::<Vec<_>>();
        let in_tasks: BTreeSet<_> = tasks.iter().flat_map(columns_of).collect();
        let mut known: BTreeSet<_> = match header {
            // A column of row labels often has no heading.
            Some(header) => columns_of(header).into_iter().chain(in_tasks.first().copied()).collect(),
            None if given.times.is_some() => in_tasks,
            None => {
                (in_tasks.into_iter()).filter(|&column| column < tasks[0].width().max(usual_width(tasks))).collect()
            }
        };
        let times = match given.times {
            Some(times) => times,
            None => unless_machine_labels(time_columns(&known, parts, delimiter, given)?, &known, parts)?,
        };
        known.extend(times);
        let others = || known.iter().copied().filter(|column| !times.contains(column));
        let has_text = |column: &usize| parts.cells(*column).any(is_text);
        let labelled = || others().filter(|&column| heads_names(parts.heading(column)));
        let name = labelled().find(has_text).or(labelled().next()).or(others().find(has_text)).or(others().next());
        Ok(Self { times, name, known })
    }

    pub fn unused(&self) -> impl Iterator<Item = usize> {
        self.known.iter().copied().filter(|&column| !self.times.contains(&column) && Some(column) != self.name)
    }

    pub fn require_no_stray_cell(&self, row: &Row) -> Result<(), Problem> {
        let Some((column, cell)) = row.filled().find(|(column, _)| !self.known.contains(column)) else { return Ok(()) };
        let advice = "a name or a decimal comma that holds the delimiter needs quotes around it";
        Err(Problem::new(format!("{} is outside the table's columns; {advice}", quoted(cell))).at(row.number, column))
    }
}

fn usual_width(tasks: &[Row]) -> usize {
    let mut widths: Vec<_> = tasks.iter().map(Row::width).collect();
    widths.sort_unstable();
    widths[(widths.len() - 1) / 2]
}

fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_number(cell)
}

fn time_columns(known: &BTreeSet<usize>, parts: &Parts, delimiter: u8, given: Given) -> Result<[usize; 2], Problem> {
    // No time is 0. Between commas, though, "0,5,2" may start with a half.
    let has_points = || parts.body.iter().any(|row| row.filled().any(|(_, cell)| cell.contains('.')));
    let is_index = |column| {
        let has_two_more = parts.body.iter().all(|row| row.numbers() > 2);
        counts_from(parts.cells(column)) == Some(0) && has_two_more && (delimiter != b',' || has_points())
    };
    let is_label = |column: usize| match parts.header {
        _ if given.name == Some(column) => true,
        Some(_) => parts.heading(column).is_empty() || heads_names(parts.heading(column)),
        None => Some(&column) == known.first() && is_index(column),
    };
    let columns: Vec<_> = known.iter().copied().filter(|&column| !is_label(column)).collect();
    if let Some(pair) = parts.numbered_pair(&columns) {
        return Ok(pair);
    }
    let is_machine = |&column: &usize| {
        let heading = parts.heading(column);
        words::may_be_a_machine(heading)
            && words::words(heading).len() > 1
            && parts.cells(column).any(|cell| is_number(cell) || is_duration(cell))
    };
    let [first, second] = match columns.iter().copied().filter(is_machine).collect::<Vec<_>>()[..] {
        [first, second] => [first, second],
        _ => {
            let times = columns_of_numbers(columns.clone(), known, parts, delimiter, given)?;
            if !times.iter().all(|&column| words::may_be_a_machine(parts.heading(column))) {
                require_no_other_reading(times, &columns, known, parts, given.machines_in)?;
            }
            times
        }
    };
    let is_reversed = words::are_first_and_second(parts.heading(second), parts.heading(first));
    Ok(if is_reversed { [second, first] } else { [first, second] })
}

/// Benchmarks put a machine's label before each time. Headings may point to the labels, or hide that their order varies.
fn unless_machine_labels(times: [usize; 2], known: &BTreeSet<usize>, parts: &Parts) -> Result<[usize; 2], Problem> {
    let top = &parts.body[0];
    // In how many orders the columns hold the same two cells throughout.
    let orders = |columns: [usize; 2]| {
        let [a, b] = columns.map(|column| top.cell(column));
        let pairs = HashSet::<_>::from_iter(parts.body.iter().map(|row| columns.map(|column| row.cell(column))));
        (a != b && pairs.iter().all(|pair| [[a, b], [b, a]].contains(pair))).then_some(pairs.len())
    };
    let could_be_times = |&&column: &&usize| {
        !times.contains(&column) && !heads_names(parts.heading(column)) && parts.cells(column).all(is_number)
    };
    let repeats = parts.body.len() > 1 || times.map(|column| whole(top.cell(column))) == [Some(1), Some(2)];
    let before = times.map(|column| column.saturating_sub(1));
    let what = if repeats && orders(times).is_some() && known.iter().filter(could_be_times).count() >= 2 {
        "it is ambiguous whether these are the times or the machines' numbers"
    } else if before.iter().all(|column| !times.contains(column)) && orders(before) == Some(2) {
        "the labels before the times change places, but each machine needs a column of its own"
    } else {
        return Ok(times);
    };
    Err(Problem::new(what).at(top.number, times[0]))
}

/// The only two of the columns that hold numbers.
fn columns_of_numbers(
    mut columns: Vec<usize>,
    known: &BTreeSet<usize>,
    parts: &Parts,
    delimiter: u8,
    given: Given,
) -> Result<[usize; 2], Problem> {
    let (has_header, tasks, line) = (parts.header.is_some(), &parts.body, given.machines_in.machine_line());
    let numeric: Vec<_> = columns.iter().copied().filter(|&column| parts.cells(column).any(is_number)).collect();
    // Without a header, only neighbours can be the two times.
    if numeric.len() > 2 || matches!(numeric[..], [first, second] if has_header || first + 1 == second) {
        columns = numeric;
    }
    // Names may be numbers here and there, and come first.
    if columns.len() > 2 && Some(&columns[0]) == known.first() && parts.cells(columns[0]).any(is_text) {
        columns.remove(0);
    }
    match columns[..] {
        [first, second] => Ok([first, second]),
        // Reading the first task then reports what is missing.
        [] => Ok([known.len(), known.len() + 1]),
        [only] if !has_header && only > 0 && given.name != Some(only - 1) => Ok([only - 1, only]),
        [only] => Ok([only, known.last().map_or(0, |last| last + 1)]),
        [first, second, third, ..] if tasks.iter().all(|row| row.numbers() <= 2) => {
            Ok(if parts.cells(first).any(is_number) { [first, second] } else { [second, third] })
        }
        [_, _, third, ..] => {
            let row = tasks.iter().find(|row| row.numbers() > 2).unwrap_or(&tasks[0]);
            let what = format!("it is ambiguous which two of {} {line}s of numbers are the times", columns.len());
            // Two times with decimal commas make at most four numbers. Two rows of numbers may be the matrix T.
            // But benchmarks start each row with a machine's number.
            let is_numbered = parts.cells(columns[0]).all(|cell| matches!(whole(cell), Some(..=2)));
            let are_numbers = tasks.iter().all(|row| row.numbers() == columns.len());
            let is_matrix = !has_header && tasks.len() == 2 && are_numbers && !is_numbered;
            let has_commas = delimiter == b',' && !has_header && !(is_matrix && columns.len() > 4);
            let what = what + if has_commas { "; decimal commas need semicolons between the cells" } else { "" };
            Err(Problem::new(what).at(row.number, third).settled_by(is_matrix.then_some("--machines-in rows")))
        }
    }
}

/// No heading marks these two columns of numbers as the machines', so nothing may speak against it.
fn require_no_other_reading(
    times: [usize; 2],
    candidates: &[usize],
    known: &BTreeSet<usize>,
    parts: &Parts,
    machines_in: MachinesIn,
) -> Result<(), Problem> {
    let (line, task_line) = (machines_in.machine_line(), machines_in.task_line());
    let refusal = |column, what: String| Problem::new(what).at(parts.body[0].number, column);
    let has_numbers = |&column: &usize| parts.cells(column).any(is_number);
    let durations = candidates.iter().copied().filter(|&column| !words::is_a_moment(parts.heading(column)));
    let durations = durations.filter(|&column| parts.cells(column).any(is_duration));
    if let [first, second, ref more @ ..] = durations.collect::<Vec<_>>()[..] {
        let are_alone = more.is_empty() && !candidates.iter().any(has_numbers);
        let flag = are_alone.then(|| format!("--{line}s {},{}", first + 1, second + 1));
        return Err(refusal(first, "it is ambiguous whether these are the times".into()).settled_by(flag));
    } else if !times.iter().all(has_numbers) {
        return Ok(());
    }
    let refuse = |column, what| Err(refusal(column, format!("{what}, but a task needs two times side by side")));
    for [column, other] in [times, [times[1], times[0]]] {
        let heading = parts.heading(column);
        let names_the_machine = words::heads_machines(heading) && parts.cells(column).all(|cell| whole(cell).is_some());
        let is_crossed = |&label: &usize| is_crossed(parts, label, column) || is_crossed(parts, column, label);
        if names_the_machine
            || known.iter().filter(|&label| !times.contains(label) && *label < times[1]).any(is_crossed)
        {
            return refuse(column, format!("there seems to be a {task_line} for each task and machine"));
        }
        let is_the_only_time = words::is_just_time(parts.heading(other)) && !words::mentions_time(heading);
        if (is_the_only_time && !words::may_be_a_machine(heading)) || numbers_one_column(parts, column, other) {
            return refuse(column, format!("only {line} {} seems to hold times", other + 1));
        }
    }
    Ok(())
}

/// Whether one column has two values, and the other has each of its own once with each of those.
fn is_crossed(parts: &Parts, machines: usize, tasks: usize) -> bool {
    let (count, distinct) = (parts.body.len(), |column| parts.cells(column).collect::<HashSet<_>>().len());
    count >= 4
        && distinct(machines) == 2
        && distinct(tasks) * 2 == count
        && parts.cells(machines).zip(parts.cells(tasks)).collect::<HashSet<_>>().len() == count
}

/// Whether the column is the row numbers of a single column with a heading, as R writes a vector.
fn numbers_one_column(parts: &Parts, column: usize, other: usize) -> bool {
    let heads_other = |title: &Row| {
        title.filled().count() == 1 && (!title.cell(other).is_empty() || title.is_indented || title.starts_quoted)
    };
    let counts = parts.body.len() >= 2 && counts_from(parts.cells(column)) == Some(1);
    counts && column < other && parts.header.is_none() && parts.titles.last().is_some_and(heads_other)
}
