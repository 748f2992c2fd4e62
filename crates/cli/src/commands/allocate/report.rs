//! A schedule as a table or as JSON, written a block of tasks at a time.

mod layout;

use std::cell::Cell;
use std::io::{self, BufWriter, Write};

use rayon::prelude::*;
use serde::ser::{Serialize, SerializeSeq, Serializer};
use serde_json::{Value, json};
use truthbound_display::Run;
use truthbound_input::text::show::{DIGITS, exact};
use truthbound_mechanism::{Assignment, Machine};
use unicode_width::UnicodeWidthStr;

use crate::commands::running::{class_of, optimum_json};
use layout::Layout;

/// The tasks that are formatted together, on all cores.
const BLOCK: usize = 8192;
/// A longer name pushes its own row aside, rather than widening all of them.
const WIDEST_NAME: usize = 40;

pub struct Report<'a>(pub Run<'a>);

impl Report<'_> {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let widths = (0..self.0.times.tasks.len()).into_par_iter().map(|index| self.0.label(index).width());
        let width = widths.max().unwrap_or(0).clamp("task".len(), WIDEST_NAME);
        // The indent keeps a task's name from passing for one of the lines below the table.
        let line = |[name, machine, time, threshold, payment]: [&str; 5]| {
            let padding = width.saturating_sub(name.width());
            format!("  {name}{:padding$}  {machine:7}  {time:14}  {threshold:14}  {payment}\n", "")
        };
        out.write_all(line(Run::HEADINGS).as_bytes())?;
        let mut lines = self.tasks(|index| line(self.0.row(index).each_ref().map(String::as_str)));
        lines.try_for_each(|line| out.write_all(line.as_bytes()))?;
        let [(_, [_, first]), (_, [_, second])] = self.total_payments();
        writeln!(out, "\n{}", self.0.summary([&first, &second]).join("\n"))?;
        writeln!(out, "Numbers are rounded up to {DIGITS} digits; --json gives them exactly.")
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let machines = self.total_payments().map(|(machine, [least, most])| {
            json!({
                "machine": machine.number(),
                "name": self.0.heading(machine),
                "tasks": self.0.schedule.won_by(machine).count(),
                "load": exact(self.0.schedule.load(machine)),
                "paid": {"at_least": exact(&least), "at_most": exact(&most)},
            })
        });
        let is_in_task = Cell::new(false);
        let document = Document {
            claim: json!(self.0.mechanism.claim()),
            class: class_of(self.0.mechanism),
            guarantee: exact(&self.0.mechanism.guarantee(self.0.schedule.optimum())),
            machines,
            makespan: exact(self.0.schedule.makespan()),
            optimum_enclosure: optimum_json(self.0.schedule.optimum()),
            seed: self.0.seed.to_string(),
            schedule: Entries { report: self, is_in_task: &is_in_task },
        };
        // The serializer's many small writes are cheaper before the call through `dyn`.
        let mut out = BufWriter::new(out);
        document.serialize(&mut serde_json::Serializer::with_formatter(&mut out, Layout::new(&is_in_task)))?;
        writeln!(out)?;
        out.flush()
    }

    /// What `describe` makes of each task, in order. Only one block of them is held at a time.
    fn tasks<T: Send>(&self, describe: impl Fn(usize) -> T + Sync) -> impl Iterator<Item = T> {
        let count = self.0.times.tasks.len();
        (0..count).step_by(BLOCK).flat_map(move |start| {
            let block = (start..count.min(start + BLOCK)).into_par_iter();
            block.map(&describe).collect::<Vec<_>>()
        })
    }

    fn total_payments(&self) -> [(Machine, [num_rational::BigRational; 2]); 2] {
        let total = |machine| (machine, self.0.schedule.total_payment(machine));
        rayon::join(|| total(Machine::First), || total(Machine::Second)).into()
    }
}

#[derive(serde::Serialize)]
struct Document<'a> {
    claim: Value,
    class: &'static str,
    guarantee: String,
    machines: [Value; 2],
    makespan: String,
    optimum_enclosure: Value,
    seed: String,
    schedule: Entries<'a>,
}

/// The schedule, which is worked out as it is written.
struct Entries<'a> {
    report: &'a Report<'a>,
    is_in_task: &'a Cell<bool>,
}

#[derive(serde::Serialize)]
struct Entry<'a> {
    task: usize,
    name: Option<&'a str>,
    machine: u8,
    time: String,
    threshold: String,
    payment: String,
}

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (names, schedule) = (&self.report.0.times.names, self.report.0.schedule);
        let mut entries = self.report.tasks(|index| {
            let Assignment { machine, time, threshold, payment, .. } = schedule.assignment(index);
            let [time, threshold, payment] = [time, threshold, payment].map(|number| exact(&number));
            let name = names.get(index).map(|name| &**name);
            Entry { task: index + 1, name, machine: machine.number(), time, threshold, payment }
        });
        let mut list = serializer.serialize_seq(None)?;
        self.is_in_task.set(true);
        entries.try_for_each(|entry| list.serialize_element(&entry))?;
        self.is_in_task.set(false);
        list.end()
    }
}
