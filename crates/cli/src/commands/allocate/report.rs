//! A schedule as a table or as JSON, written a block of tasks at a time.

mod layout;

use std::cell::Cell;
use std::io::{self, BufWriter, Write};

use rayon::prelude::*;
use serde::ser::{Serialize, SerializeSeq, Serializer};
use serde_json::{Value, json};
use truthbound_input::text::show::{DIGITS, exact, inert, rounded_up};
use truthbound_input::times::Times;
use truthbound_mechanism::{Assignment, Machine, Mechanism, Schedule};
use unicode_width::UnicodeWidthStr;

use crate::commands::running::{class_of, optimum_json, optimum_text};
use layout::Layout;

/// The tasks that are formatted together, on all cores.
const BLOCK: usize = 8192;
/// A longer name pushes its own row aside, rather than widening all of them.
const WIDEST_NAME: usize = 40;

pub struct Report<'a> {
    pub mechanism: &'a Mechanism,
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
        let mut lines = self.tasks(|index, Assignment { machine, time, threshold, payment, .. }| {
            let numbers = [time, threshold, payment].map(|number| rounded_up(&number));
            line(&label(index), &machine.number().to_string(), numbers.each_ref().map(String::as_str))
        });
        lines.try_for_each(|line| out.write_all(line.as_bytes()))?;
        writeln!(out)?;
        for (machine, [_, paid]) in self.total_payments() {
            let (count, load) = (self.schedule.won_by(machine).count(), rounded_up(self.schedule.load(machine)));
            let heading = self.heading(machine).filter(|heading| !heading.eq_ignore_ascii_case(&machine.to_string()));
            let heading = heading.map_or(String::new(), |heading| format!(" ({heading:?})"));
            let plural = if count == 1 { "" } else { "s" };
            writeln!(out, "{machine}{heading}: {count} task{plural}, load {load}, paid {}", rounded_up(&paid))?;
        }
        writeln!(out, "makespan: {}", rounded_up(self.schedule.makespan()))?;
        let optimum = self.schedule.optimum();
        writeln!(out, "optimum: {}", optimum_text(optimum))?;
        writeln!(out, "seed: {}", self.seed)?;
        writeln!(
            out,
            "On average over seeds, the makespan is at most {} times the optimum.",
            rounded_up(&self.mechanism.guarantee(optimum))
        )?;
        if !self.mechanism.is_universally_truthful() {
            writeln!(
                out,
                "The truth is each machine's best bid only on average over seeds. One seed may reward a lie."
            )?;
        }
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
        let is_in_task = Cell::new(false);
        let document = Document {
            claim: json!(self.mechanism.claim()),
            class: class_of(self.mechanism),
            guarantee: exact(&self.mechanism.guarantee(self.schedule.optimum())),
            machines,
            makespan: exact(self.schedule.makespan()),
            optimum_enclosure: optimum_json(self.schedule.optimum()),
            seed: self.seed.to_string(),
            schedule: Entries { report: self, is_in_task: &is_in_task },
        };
        // The serializer's many small writes are cheaper before the call through `dyn`.
        let mut out = BufWriter::new(out);
        document.serialize(&mut serde_json::Serializer::with_formatter(&mut out, Layout::new(&is_in_task)))?;
        writeln!(out)?;
        out.flush()
    }

    /// What `describe` makes of each task, in order. Only one block of them is held at a time.
    fn tasks<T: Send>(&self, describe: impl Fn(usize, Assignment) -> T + Sync) -> impl Iterator<Item = T> {
        let count = self.times.tasks.len();
        (0..count).step_by(BLOCK).flat_map(move |start| {
            let block = (start..count.min(start + BLOCK)).into_par_iter();
            block.map(|index| describe(index, self.schedule.assignment(index))).collect::<Vec<_>>()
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
        let names = &self.report.times.names;
        let mut entries = self.report.tasks(|index, Assignment { machine, time, threshold, payment, .. }| {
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
