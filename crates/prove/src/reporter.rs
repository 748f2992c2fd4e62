//! Shows how a long search is going, and ends it at the time limit or on an interrupt.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use truthbound_check::Class;
use truthbound_prove::{Monitor, Progress};
use truthbound_store::side_name;

use crate::{interrupt, output::Console};

const BETWEEN_REPORTS: Duration = Duration::from_secs(2);

pub struct Reporter {
    console: Console,
    started: Instant,
    time_limit: Option<Duration>,
    last_report: Mutex<Instant>,
}

impl Reporter {
    pub fn new(console: Console, time_limit: Option<Duration>) -> Self {
        let started = Instant::now();
        Self { console, started, time_limit, last_report: Mutex::new(started) }
    }

    /// Shows a line of progress with the time so far.
    pub fn note(&self, line: impl std::fmt::Display) {
        self.console.progress(format_args!("[{:6.1} s] {line}", self.started.elapsed().as_secs_f64()));
    }
}

impl Monitor for Reporter {
    fn report(&self, Progress { tasks, class, side, knots, between: [low, high], .. }: Progress) {
        if let Ok(mut last) = self.last_report.try_lock()
            && last.elapsed() >= BETWEEN_REPORTS
        {
            *last = Instant::now();
            let side = side_name(side);
            let (ratio, unit) = if class == Class::ScaleFree { ('R', "knots") } else { ('U', "types") };
            self.note(format_args!(
                "  seeking the {side} bound on {ratio}_{tasks}, {knots} {unit}: {low:.9} to {high:.9}"
            ));
        }
    }

    fn should_stop(&self) -> bool {
        interrupt::has_come()
    }

    fn deadline(&self) -> Option<Instant> {
        self.started.checked_add(self.time_limit?)
    }
}
