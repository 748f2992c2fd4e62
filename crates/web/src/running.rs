//! Running a mechanism.

use std::str::FromStr;

use serde::Deserialize;
use serde_json::json;
use truthbound_check::Limits;
use truthbound_display::Run;
use truthbound_input::times::{self, Layout, MachinesIn, Mark};
use truthbound_mechanism::{Machine, Mechanism};

use crate::{Answer, Session, message};

/// The table on the page has so many tasks, and the CSV file has them all.
const SHOWN_TASKS: usize = 200;

/// The options are as they are typed after the flags of `allocate`, and empty if they are not given.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    id: u32,
    in_expectation: bool,
    times: String,
    seed: String,
    header: String,
    machines_in: String,
    columns: String,
    rows: String,
    decimal: String,
}

fn option<T: FromStr<Err: ToString>>(flag: &str, text: &str) -> Result<Option<T>, String> {
    let parsed = Some(text.trim()).filter(|text| !text.is_empty()).map(T::from_str).transpose();
    parsed.map_err(|error| format!("--{flag}: {}", error.to_string()))
}

fn choice<T>(text: &str, choices: [(&str, T); 2]) -> Option<T> {
    choices.into_iter().find(|(name, _)| *name == text).map(|(_, choice)| choice)
}

impl Session {
    pub(crate) fn allocate(&self, request: &Request) -> Answer {
        let seed =
            request.seed.trim().parse().map_err(|_| "the seed must be a whole number from 0 up, and below 2^64")?;
        let layout = Layout {
            header: option("header", &request.header)?,
            machines_in: choice(&request.machines_in, [("columns", MachinesIn::Columns), ("rows", MachinesIn::Rows)]),
            columns: option("columns", &request.columns)?,
            rows: option("rows", &request.rows)?,
            decimal: choice(&request.decimal, [("point", Mark::Point), ("comma", Mark::Comma)]),
        };
        let reading = times::parse(&request.times, &layout).map_err(message)?;
        let mechanism = Mechanism::of(self.proved(request.id)?, Limits::default()).map_err(message)?;
        let mechanism = if request.in_expectation { mechanism.in_expectation() } else { mechanism };
        let schedule = mechanism.allocate(&reading.times.tasks, seed).map_err(message)?;
        let run = Run { mechanism: &mechanism, seed, times: &reading.times, schedule: &schedule };
        let ([[_, first], [_, second]], count) =
            (Machine::BOTH.map(|machine| schedule.total_payment(machine)), reading.times.tasks.len());
        Ok(json!({
            "source": reading.source,
            "notes": reading.notes,
            "count": count,
            "headings": Run::HEADINGS,
            "rows": Vec::from_iter((0..count.min(SHOWN_TASKS)).map(|index| run.row(index))),
            "summary": run.summary([&first, &second]),
            "csv": run.csv(),
        }))
    }
}
