//! One run of a mechanism, in words and as CSV.

use num_rational::BigRational;
use truthbound_input::text::show::{inert, rounded_down, rounded_up};
use truthbound_input::times::Times;
use truthbound_mechanism::{Assignment, Machine, Mechanism, Optimum, Schedule};

use crate::markup;

/// A schedule, with what it was made from.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// The mechanism.
    pub mechanism: &'a Mechanism,
    /// The seed of its draw.
    pub seed: u64,
    /// The tasks, with their names.
    pub times: &'a Times,
    /// Its schedule for them.
    pub schedule: &'a Schedule<'a>,
}

impl Run<'_> {
    /// The headings of a table with a [`row`](Self::row) for each task.
    pub const HEADINGS: [&'static str; 5] = ["task", "machine", "time", "threshold", "payment"];

    /// The task's name, or else its number.
    pub fn label(&self, index: usize) -> String {
        self.times
            .names
            .get(index)
            .filter(|name| !name.is_empty())
            .map_or_else(|| (index + 1).to_string(), |name| inert(name))
    }

    /// What becomes of a task, with its numbers rounded up.
    pub fn row(&self, index: usize) -> [String; 5] {
        let Assignment { machine, time, threshold, payment, .. } = self.schedule.assignment(index);
        [
            self.label(index),
            machine.number().to_string(),
            rounded_up(&time),
            rounded_up(&threshold),
            rounded_up(&payment),
        ]
    }

    /// What the header of the times calls a machine.
    pub fn heading(&self, machine: Machine) -> Option<&str> {
        self.times.machines.as_ref().map(|headings| headings[usize::from(machine.number() - 1)].as_str())
    }

    /// The lines below the table. The sums of the payments are given, since a caller may add them up side by side.
    pub fn summary(&self, paid: [&BigRational; 2]) -> Vec<String> {
        let of_machine = |(machine, paid): (Machine, &BigRational)| {
            let (count, load) = (self.schedule.won_by(machine).count(), rounded_up(self.schedule.load(machine)));
            let heading = self.heading(machine).filter(|heading| !heading.eq_ignore_ascii_case(&machine.to_string()));
            let heading = heading.map_or(String::new(), |heading| format!(" ({heading:?})"));
            let plural = if count == 1 { "" } else { "s" };
            format!("{machine}{heading}: {count} task{plural}, load {load}, paid {}", rounded_up(paid))
        };
        let (mut lines, optimum) =
            (Vec::from_iter(Machine::BOTH.into_iter().zip(paid).map(of_machine)), self.schedule.optimum());
        let guarantee = rounded_up(&self.mechanism.guarantee(optimum));
        lines.extend([
            format!("makespan: {}", rounded_up(self.schedule.makespan())),
            format!("optimum: {}", optimum_text(optimum)),
            format!("seed: {}", self.seed),
            format!("On average over seeds, the makespan is at most {guarantee} times the optimum."),
        ]);
        if !self.mechanism.is_universally_truthful() {
            lines.push(
                "The truth is each machine's best bid only on average over seeds. One seed may reward a lie.".into(),
            );
        }
        lines
    }

    /// The table for a spreadsheet, in which no name is a formula.
    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let rows = (0..self.times.tasks.len()).map(|index| self.row(index).map(|cell| markup::csv(&cell)));
        for row in [Self::HEADINGS.map(String::from)].into_iter().chain(rows) {
            writer.write_record(row).expect("a vector takes every write");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("a vector takes every write")).into()
    }
}

/// The optimum, or the two numbers that enclose it.
pub fn optimum_text(Optimum { at_least, at_most, .. }: &Optimum) -> String {
    match at_least == at_most {
        true => rounded_up(at_most),
        false => format!("between {} and {}", rounded_down(at_least), rounded_up(at_most)),
    }
}
