//! What follows a refusal: flags that have been tried, or else what each column holds.

use truthbound_mechanism::{Machine, Task};

use super::{layout::Layout, problem::Problem, reading, rows::Row, rows::Table};
use crate::{Error, preview, text::show::exact};

/// How many tasks are shown, and how many rows from the top and from the refused one.
const SHOWN: usize = 3;
const OPTIONS: &str = "--columns, --rows, --header, --machines-in and --decimal say how to read the table";

/// The flags are shown only if each reads the table, since one that is left alone would pass for the right one.
pub fn explain(problem: Problem, table: &Table, layout: &Layout) -> Error {
    let tried: Option<String> = problem.flags.iter().map(|flag| outcome(flag, table, layout)).collect();
    let hint = tried.filter(|lines| !lines.is_empty()).or_else(|| contents(table, &problem)).unwrap_or_default();
    Error::from(problem).reworded(|what| what + &hint)
}

fn outcome(flag: &str, table: &Table, layout: &Layout) -> Option<String> {
    let tasks = reading::read(table, &layout.with(flag)?).ok()?.times.tasks;
    let pair = |task: &Task| format!("({})", Machine::BOTH.map(|machine| exact(&task.time(machine))).join(", "));
    let more = if tasks.len() > SHOWN { format!(" and {} more", tasks.len() - SHOWN) } else { String::new() };
    Some(format!("\n  {flag} reads {}{more}", Vec::from_iter(tasks.iter().take(SHOWN).map(pair)).join(", ")))
}

fn contents(table: &Table, problem: &Problem) -> Option<String> {
    let mut rows: Vec<_> = table.rows().take(SHOWN).collect();
    let (last, refused) = (rows.last()?.number, problem.place.map_or(0, |[row, _]| row));
    rows.extend(table.rows_from(refused, None).take(SHOWN).filter(|row| row.number > last));
    let numbers = Vec::from_iter(rows.iter().map(|row| row.number.to_string())).join(", ");
    let columns = preview::of_columns(&Vec::from_iter(rows.iter().map(Row::cells)));
    Some(format!("\n  {OPTIONS}. In row{} {numbers}:{columns}", if rows.len() == 1 { "" } else { "s" }))
}
