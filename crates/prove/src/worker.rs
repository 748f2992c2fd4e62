//! A thread for work that cannot look at the monitor: HiGHS's solves, and the exact checker.
//!
//! The caller looks at the monitor while it waits. If it must stop, it leaves the work to end alone.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Error, Monitor, Prover};

/// Too short for a person to notice, and too long to cost anything.
const BETWEEN_POLLS: Duration = Duration::from_millis(10);
/// As much as a main thread has. Comparing long fractions recurses.
const STACK_BYTES: usize = 8 << 20;

type Job<State> = Box<dyn FnOnce(&mut State) + Send>;

/// A thread with a state of its own, which never leaves it: HiGHS's models cannot change threads.
pub(crate) struct Worker<State> {
    jobs: Sender<Job<State>>,
}

impl<State: Default + 'static> Worker<State> {
    /// The thread ends when the worker has been dropped and its last job is done.
    pub fn new() -> Result<Self, Error> {
        let (jobs, queue) = channel::<Job<State>>();
        let work = move || {
            let mut state = State::default();
            queue.into_iter().for_each(|job| job(&mut state));
        };
        match thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
            Ok(_) => Ok(Self { jobs }),
            Err(error) => Err(Error::Solver(format!("its thread did not start: {error}"))),
        }
    }

    /// The job's result, unless the prover must stop first. The job gets a prover that then must stop too.
    pub fn run<T: Send + 'static>(
        &self,
        prover: Prover,
        job: impl FnOnce(&mut State, Prover) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        prover.poll()?;
        let relay = Arc::new(Relay { deadline: prover.monitor.deadline(), abandoned: AtomicBool::new(false) });
        let (Prover { limits, extra_places, .. }, monitor) = (prover, Arc::clone(&relay));
        let (answer, answered) = channel();
        let job = move |state: &mut State| {
            // Nobody may be listening any more.
            _ = answer.send(job(state, Prover { monitor: &*monitor, limits, extra_places }));
        };
        self.jobs.send(Box::new(job)).expect("no earlier job has panicked");
        loop {
            match answered.recv_timeout(BETWEEN_POLLS) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => {
                    prover.poll().inspect_err(|_| relay.abandoned.store(true, Relaxed))?
                }
                Err(RecvTimeoutError::Disconnected) => panic!("a job has panicked"),
            }
        }
    }
}

impl Prover<'_> {
    /// Runs one job on a [`Worker`] of its own.
    pub(crate) fn on_worker<T: Send + 'static>(
        self,
        job: impl FnOnce(Prover) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        Worker::new()?.run(self, |(), prover| job(prover))
    }
}

/// Stands in for the caller's monitor, which a job may outlive.
struct Relay {
    deadline: Option<Instant>,
    abandoned: AtomicBool,
}

impl Monitor for Relay {
    fn should_stop(&self) -> bool {
        self.abandoned.load(Relaxed)
    }

    fn deadline(&self) -> Option<Instant> {
        self.deadline
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Status, monitor::StopAfter};

    #[test]
    fn a_job_that_is_still_at_work_is_left_behind_and_told_so() {
        let ((release, released), (tell, told)) = (channel(), channel());
        let result = Prover::new(&StopAfter::polls(3)).on_worker(move |prover| {
            released.recv().unwrap();
            tell.send(prover.must_stop()).unwrap();
            Ok(())
        });
        assert_eq!(result, Err(Error::Stopped(Status::Interrupted)));
        release.send(()).unwrap();
        assert!(told.recv().unwrap());
    }

    #[test]
    #[should_panic = "a job has panicked"]
    fn a_panic_reaches_the_caller() {
        _ = Prover::new(&()).on_worker::<()>(|_| panic!("a bug"));
    }
}
