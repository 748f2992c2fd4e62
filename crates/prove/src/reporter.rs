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

    /// The same clock, with a time limit that comes after so much longer at the latest.
    pub fn within(&self, time: Duration) -> Self {
        let time_limit = self.time_limit.into_iter().chain([self.elapsed().saturating_add(time)]).min();
        Self { time_limit, last_report: Mutex::new(Instant::now()), ..*self }
    }

    /// The same clock, with one of so many equal shares of the time that is left.
    pub fn share(&self, shares: usize) -> Self {
        let share =
            |limit: Duration| limit.saturating_sub(self.elapsed()) / shares.try_into().unwrap_or(u32::MAX).max(1);
        self.within(self.time_limit.map_or(Duration::MAX, share))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_has_its_share_of_the_time_and_never_more_than_is_left() {
        let day = Duration::from_secs(24 * 3600);
        let hours = |turn: Reporter| turn.deadline().map(|end| (end - turn.started).as_secs() / 3600);
        let (limited, unlimited) = (Reporter::new(&(), Some(day)), Reporter::new(&(), None));
        assert_eq!([1, 3, 24].map(|shares| hours(limited.share(shares))), [Some(24), Some(8), Some(1)]);
        assert_eq!([day / 2, day * 2].map(|time| hours(limited.within(time))), [Some(12), Some(24)]);
        assert_eq!([hours(unlimited.share(3)), hours(unlimited.within(day))], [None, Some(24)]);
    }
}
