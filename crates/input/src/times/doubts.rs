//! Step 4: rows that read as tasks but may be none. The likely ones are refused, and the others get a note.

use std::collections::HashMap;
use std::ops::Range;

use num_traits::ToPrimitive;
use truthbound_mechanism::{Machine, Task};

use super::words::{self, counts_from, whole};
use super::{columns::Columns, header::Parts, layout::MachinesIn, problem::Problem, rows::Row, selection::Selection};
use crate::text::show::quoted;

#[derive(Clone, Copy, PartialEq)]
enum Statistic {
    Sum,
    Mean,
    Median,
    Least,
    Most,
}

/// The words with which spreadsheets and pivot tables label a summary.
const SUMMARIES: [(Statistic, &str); 5] = [
    (
        Statistic::Sum,
        "total totals subtotal sum sums all overall combined both σ summe gesamt insgesamt zwischensumme gesamtsumme \
         ergebnis gesamtergebnis somme totaux totale suma soma totaal totalt summa razem celkem итого всего сумма \
         合計 合计 总计 総計 합계",
    ),
    (Statistic::Mean, "mean average avg all overall mittelwert durchschnitt moyenne media média promedio среднее 平均"),
    (Statistic::Median, "median"),
    (Statistic::Least, "min minimum"),
    (Statistic::Most, "max maximum"),
];
/// A summary may have been rounded by this share.
const ROUNDING: f64 = 0.01;
const COMMENT_MARKS: [&str; 3] = ["#", "//", "%"];

/// The tasks as read, and where they came from.
pub struct Doubts<'a> {
    pub tasks: &'a [Task],
    pub names: &'a [Box<str>],
    /// The row of each task.
    pub rows: &'a [u64],
    /// The tasks for which [`is_marked`] holds.
    pub marked: &'a [usize],
    pub parts: &'a Parts,
    pub columns: &'a Columns,
    pub machines_in: MachinesIn,
}

/// Whether the row starts as a comment does. Among names in words, `#12` is one more name.
pub fn is_marked(row: &Row, has_numbers_for_names: bool) -> bool {
    let rest = COMMENT_MARKS.iter().find_map(|mark| row.cell(0).strip_prefix(mark));
    !row.starts_quoted && rest.is_some_and(|rest| has_numbers_for_names || !rest.starts_with(char::is_numeric))
}

impl Doubts<'_> {
    /// The notes, unless a row must be refused.
    pub fn settle(&self) -> Result<Vec<String>, Problem> {
        let suspects = self.suspects();
        let mut summaries = if suspects.is_empty() { Vec::new() } else { self.summaries(&suspects) };
        if summaries.is_empty() {
            summaries.extend(self.set_apart().filter(|&task| self.adds_up(task)).map(|task| (task, Statistic::Sum)));
        }
        let all_marked = || self.names.iter().all(|name| COMMENT_MARKS.iter().any(|mark| name.starts_with(mark)));
        let marked = if self.names.is_empty() || all_marked() { &[] } else { self.marked };

        let mut left_out: Vec<_> = summaries.iter().map(|&(task, _)| task).chain(marked.iter().copied()).collect();
        left_out.sort_unstable();
        let (task, what) = match (summaries.first(), marked.first()) {
            (Some(&(task, Statistic::Sum)), _) => (task, "is the sum of other tasks"),
            (Some(&(task, _)), _) => (task, "is a summary of other tasks"),
            (None, Some(&task)) => (task, "may be commented out"),
            (None, None) => {
                let is_one_word = |&task: &usize| words::words(&self.names[task]).len() == 1;
                return Ok(self.notes(suspects.iter().map(|&(task, _)| task).find(is_one_word)));
            }
        };
        let name = self
            .names
            .get(task)
            .filter(|name| !name.is_empty())
            .map_or("this task without a name".into(), |name| quoted(name));
        // What follows the last summary of the tasks above it may be one that the reader does not know.
        let is_whole = task == 0 || summaries.last().is_none_or(|&(last, _)| last == self.tasks.len() - 1);
        let flag = (is_whole && self.other_role_of_first().is_none()).then(|| self.flag(&left_out));
        Err(Problem::new(format!("{name} {what}")).at(self.rows[task], self.columns.name.unwrap_or(0)).settled_by(flag))
    }

    /// The last task, if the only gap in the table is before it.
    fn set_apart(&self) -> Option<usize> {
        let mut gaps = (1..self.rows.len()).filter(|&task| self.rows[task] > self.rows[task - 1] + 1);
        gaps.next().filter(|&task| task == self.rows.len() - 1)
    }

    /// The tasks that are named as summaries, or lack a name where most have one, with what they may be.
    fn suspects(&self) -> Vec<(usize, Vec<Statistic>)> {
        let mut meanings = HashMap::<_, Vec<_>>::new();
        for (statistic, list) in SUMMARIES {
            list.split(' ').for_each(|word| meanings.entry(word).or_default().push(statistic));
        }
        let most_are_named = self.names.iter().filter(|name| name.is_empty()).count() * 2 <= self.names.len();
        let statistics = |name: &str| match name {
            "" if most_are_named => vec![Statistic::Sum],
            "∑" => vec![Statistic::Sum],
            _ => {
                let (said, others): (Vec<_>, Vec<_>) =
                    words::words(name).into_iter().partition(|word| meanings.contains_key(&**word));
                // "Max time" and "North total" are summaries, but "max flow" is a task.
                let is_summary =
                    !said.is_empty() && (says_total(name) || others.iter().all(|word| words::is_generic(word)));
                said.iter().filter(|_| is_summary).flat_map(|word| &meanings[&**word]).copied().collect()
            }
        };
        self.names.iter().map(|name| statistics(name)).enumerate().filter(|(_, said)| !said.is_empty()).collect()
    }

    /// The option that reads all tasks but these.
    fn flag(&self, left_out: &[usize]) -> String {
        let left_out: Vec<_> = left_out.iter().map(|&task| self.rows[task]).collect();
        let rows = Selection::without(self.rows[0], self.rows[self.rows.len() - 1], &left_out);
        format!("--{}s{}", self.machines_in.task_line(), rows.map_or(String::new(), |rows| format!(" {rows}")))
    }

    /// The suspects whose times are what their names say: of all ordinary tasks, of all tasks above or
    /// below, or of the group up to the next suspect on either side.
    fn summaries(&self, suspects: &[(usize, Vec<Statistic>)]) -> Vec<(usize, Statistic)> {
        let times = Machine::BOTH.map(|machine| Vec::from_iter(self.tasks.iter().map(|task| float(task, machine))));
        let is_ordinary = |task: &usize| suspects.binary_search_by_key(task, |suspect| suspect.0).is_err();
        let of = |tasks: Vec<usize>| {
            (tasks.len(), times.each_ref().map(|times| statistics_of(tasks.iter().map(|&task| times[task]).collect())))
        };
        let group = |tasks: Range<usize>| of(tasks.collect());
        let count = self.tasks.len();
        let ordinary = of((0..count).filter(is_ordinary).collect());
        let summary = |(at, (task, statistics)): (usize, &(usize, Vec<Statistic>))| {
            let (before, after) = (at.checked_sub(1).map(|at| suspects[at].0), suspects.get(at + 1).map(|next| next.0));
            let mut groups = vec![group(before.map_or(0, |before| before + 1)..*task)];
            groups.push(group(task + 1..after.unwrap_or(count)));
            groups.extend(after.is_none().then(|| group(0..*task)));
            groups.extend(before.is_none().then(|| group(task + 1..count)));
            // A task may well repeat its neighbour.
            let name = &self.names[*task];
            let least = if says_total(name) || (count == 2 && !name.is_empty()) { 1 } else { 2 };
            let fits = |statistic: Statistic, (size, values): &(usize, [[f64; 5]; 2])| {
                let error = |machine: usize| (values[machine][statistic as usize] / times[machine][*task] - 1.0).abs();
                *size >= least && error(0) < ROUNDING && error(1) < ROUNDING
            };
            let holds = |statistic: &&Statistic| groups.iter().chain([&ordinary]).any(|group| fits(**statistic, group));
            statistics.iter().find(holds).map(|&statistic| (*task, statistic))
        };
        suspects.iter().enumerate().filter_map(summary).collect()
    }

    /// What the first task may be instead.
    fn other_role_of_first(&self) -> Option<&'static str> {
        let below = self.tasks.len() as u64 - 1;
        let may_head = below > 0 && self.parts.header.is_none();
        let has_corner = self.names.first().is_some_and(|name| name.is_empty() || words::is_corner(name));
        match self.columns.times.map(|column| whole(self.parts.body[0].cell(column))) {
            [Some(2), Some(count)] | [Some(count), Some(2)] if count == below && count > 1 && self.names.is_empty() => {
                Some("the size of the table")
            }
            [Some(first), Some(second)] if may_head && (has_corner || [first, second] == [1, 2]) => Some("a header"),
            _ => None,
        }
    }

    fn notes(&self, named_as_summary: Option<usize>) -> Vec<String> {
        let (line, count) = (self.machines_in.task_line(), self.tasks.len());
        let note = |task: usize, what: &str| {
            format!("{line} {} is read as a task; if it is {what}, pass {}", self.rows[task], self.flag(&[task]))
        };
        let mut notes = Vec::from_iter(self.other_role_of_first().map(|role| note(0, role)));
        let total = named_as_summary.or([count - 1, 0].into_iter().find(|&task| self.adds_up(task)));
        notes.extend(total.map(|task| note(task, "a total")));
        let column = self.columns.times[0];
        if self.names.is_empty() && count > 2 && counts_from(self.parts.cells(column)).is_some() {
            let line = self.machines_in.machine_line();
            notes.push(format!("{line} {} is read as times, though it counts up by one as labels do", column + 1));
        }
        notes
    }

    /// Whether both of the task's times are the sums of all others, of which there are several.
    fn adds_up(&self, task: usize) -> bool {
        let is_sum = |machine| {
            let total = float(&self.tasks[task], machine);
            let others = self.tasks[..task].iter().chain(&self.tasks[task + 1..]);
            let mut shares = others.map(|other| float(other, machine) / total);
            let left = shares.try_fold(1.0, |left, share| Some(left - share).filter(|&left| left > -ROUNDING));
            left.is_some_and(|left| left < ROUNDING)
        };
        self.tasks.len() > 2 && Machine::BOTH.into_iter().all(is_sum)
    }
}

fn says_total(name: &str) -> bool {
    let name = name.to_lowercase();
    ["total", "summe", "ergebnis"].iter().any(|word| name.contains(word))
}

fn float(task: &Task, machine: Machine) -> f64 {
    task.time(machine).to_f64().unwrap_or(f64::NAN)
}

/// Each [`Statistic`] of some times, in the order of its variants.
fn statistics_of(mut times: Vec<f64>) -> [f64; 5] {
    times.sort_by(f64::total_cmp);
    let Some(last) = times.len().checked_sub(1) else { return [f64::NAN; 5] };
    let (sum, median) = (times.iter().sum::<f64>(), times[last / 2].midpoint(times[last.div_ceil(2)]));
    [sum, sum / times.len() as f64, median, times[0], times[last]]
}
