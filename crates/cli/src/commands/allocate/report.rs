//! A schedule as a table or as JSON, written a block of tasks at a time.

use std::io::{self, Write};

use rayon::prelude::*;
use serde_json::json;
use truthbound_check::{Claim, report::ascii_json};
use truthbound_mechanism::{Assignment, Machine, Schedule};
use unicode_width::UnicodeWidthStr;

use crate::text::show::{DIGITS, exact, inert, rounded_up};
use crate::times::Times;

/// The tasks that are formatted together, on all cores.
const BLOCK: usize = 8192;
/// A longer name pushes its own row aside, rather than widening all of them.
const WIDEST_NAME: usize = 40;

pub struct Report<'a> {
    pub claim: &'a Claim,
    pub seed: u64,
    pub times: &'a Times,
    pub schedule: &'a Schedule<'a>,
}

impl Report<'_> {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let label = |index: usize| match self.times.names.get(index).filter(|name| !name.is_empty()) {
            Some(name) => inert(name),
            None => (index + 1).to_string(),
        };
        let widths = (0..self.times.tasks.len()).into_par_iter().map(|index| label(index).width());
        let width = widths.max().unwrap_or(0).clamp("task".len(), WIDEST_NAME);
        // The indent keeps a task's name from passing for one of the lines below the table.
        let line = |name: &str, machine: &str, [time, threshold, payment]: [&str; 3]| {
            let padding = width.saturating_sub(name.width());
            format!("  {name}{:padding$}  {machine:7}  {time:14}  {threshold:14}  {payment}\n", "")
        };
        out.write_all(line("task", "machine", ["time", "threshold", "payment"]).as_bytes())?;
        self.write_tasks(out, |index, Assignment { machine, time, threshold, payment, .. }| {
            let numbers = [time, threshold, payment].map(|number| rounded_up(&number));
            line(&label(index), &machine.number().to_string(), numbers.each_ref().map(String::as_str))
        })?;
        writeln!(out)?;
        for (machine, [_, paid]) in self.total_payments() {
            let (count, load) = (self.schedule.won_by(machine).count(), rounded_up(self.schedule.load(machine)));
            let heading = self.heading(machine).filter(|heading| !heading.eq_ignore_ascii_case(&machine.to_string()));
            let heading = heading.map_or(String::new(), |heading| format!(" ({heading:?})"));
            let plural = if count == 1 { "" } else { "s" };
            writeln!(out, "{machine}{heading}: {count} task{plural}, load {load}, paid {}", rounded_up(&paid))?;
        }
        writeln!(out, "makespan: {}", rounded_up(self.schedule.makespan()))?;
        writeln!(out, "seed: {}", self.seed)?;
        writeln!(
            out,
            "On average over seeds, the makespan is at most {} times the optimum.",
            rounded_up(&self.claim.bound)
        )?;
        writeln!(out, "Numbers are rounded up to {DIGITS} digits; --json gives them exactly.")
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let machines = self.total_payments().map(|(machine, [least, most])| {
            json!({
                "machine": machine.number(),
                "name": self.heading(machine),
                "tasks": self.schedule.won_by(machine).count(),
                "load": exact(self.schedule.load(machine)),
                "paid": {"at_least": exact(&least), "at_most": exact(&most)},
            })
        });
        let (seed, makespan) = (self.seed.to_string(), exact(self.schedule.makespan()));
        let summary =
            ascii_json(&json!({"claim": self.claim, "seed": seed, "makespan": makespan, "machines": machines}));
        // The schedule is streamed into the same object, one task a line.
        write!(out, "{},\n  \"schedule\": [", summary.trim_end_matches('}').trim_end())?;
        self.write_tasks(out, |index, Assignment { machine, time, threshold, payment, .. }| {
            let (comma, task, machine) = (if index == 0 { "" } else { "," }, index + 1, machine.number());
            let name = ascii_json(&json!(self.times.names.get(index)));
            let [time, threshold, payment] = [time, threshold, payment].map(|number| exact(&number));
            format!(
                "{comma}\n    {{\"task\": {task}, \"name\": {name}, \"machine\": {machine}, \"time\": \"{time}\", \
                 \"threshold\": \"{threshold}\", \"payment\": \"{payment}\"}}"
            )
        })?;
        writeln!(out, "\n  ]\n}}")
    }

    fn write_tasks(&self, out: &mut dyn Write, line: impl Fn(usize, Assignment) -> String + Sync) -> io::Result<()> {
        let count = self.times.tasks.len();
        (0..count).step_by(BLOCK).try_for_each(|start| {
            let block = (start..count.min(start + BLOCK)).into_par_iter();
            let text: String = block.map(|index| line(index, self.schedule.assignment(index))).collect();
            out.write_all(text.as_bytes())
        })
    }

    fn total_payments(&self) -> [(Machine, [num_rational::BigRational; 2]); 2] {
        let total = |machine| (machine, self.schedule.total_payment(machine));
        rayon::join(|| total(Machine::First), || total(Machine::Second)).into()
    }

    fn heading(&self, machine: Machine) -> Option<&str> {
        self.times.machines.as_ref().map(|headings| headings[usize::from(machine.number() - 1)].as_str())
    }
}
