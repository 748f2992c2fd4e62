//! Shows an observer how a search is going, and ends it at a time limit or when the observer wants.

use std::fmt::Display;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use truthbound_check::Class;
use truthbound_store::{Observer, Ratio, side_name};

use crate::{Monitor, Progress, Prover, Status};

const BETWEEN_REPORTS: Duration = Duration::from_secs(2);

/// The [`Monitor`] of one call's searches, which speaks to an [`Observer`]. Its clock starts when it is made.
pub struct Reporter<'a> {
    observer: &'a dyn Observer,
    started: Instant,
    time_limit: Option<Duration>,
    last_report: Mutex<Instant>,
}

impl<'a> Reporter<'a> {
    /// Starts the clock.
    pub fn new(observer: &'a dyn Observer, time_limit: Option<Duration>) -> Self {
        let started = Instant::now();
        Self { observer, started, time_limit, last_report: Mutex::new(started) }
    }

    /// Gives a line of progress with the time so far.
    pub fn note(&self, line: impl Display) {
        self.observer.progress(&format!("[{:6.1} s] {line}", self.elapsed().as_secs_f64()));
    }

    /// The time so far.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Why searching must end now, if it must.
    pub fn stop(&self) -> Option<Status> {
        Prover::new(self).stop()
    }
}

impl Monitor for Reporter<'_> {
    fn report(&self, Progress { tasks, class, side, knots, between: [low, high], .. }: Progress) {
        if let Ok(mut last) = self.last_report.try_lock()
            && last.elapsed() >= BETWEEN_REPORTS
        {
            *last = Instant::now();
            let (side, ratio) = (side_name(side), Ratio::new(class, tasks));
            let unit = if class == Class::ScaleFree { "knots" } else { "types" };
            self.note(format_args!("  seeking the {side} bound on {ratio}, {knots} {unit}: {low:.9} to {high:.9}"));
        }
    }

    fn should_stop(&self) -> bool {
        self.observer.wants_to_stop()
    }

    fn deadline(&self) -> Option<Instant> {
        self.started.checked_add(self.time_limit?)
    }
}

/// The same observer, but it wants to stop at the time limit too.
impl Observer for Reporter<'_> {
    fn progress(&self, line: &str) {
        self.observer.progress(line);
    }

    fn warn(&self, line: &str) {
        self.observer.warn(line);
    }

    fn wants_to_stop(&self) -> bool {
        self.stop().is_some()
    }
}
