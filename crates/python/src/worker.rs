//! Runs a job without the GIL, shows what it says, and leaves it on Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use truthbound_input::ErrorKind;
use truthbound_store::Observer;

use crate::errors::Failure;

const BETWEEN_LOOKS: Duration = Duration::from_millis(30);
/// How long Ctrl-C waits for the last certificates. A job that needs longer saves them after the call has ended.
const GRACE: Duration = Duration::from_millis(600);
/// As much as a main thread has. Comparing long fractions recurses.
const STACK_BYTES: usize = 8 << 20;

/// The function in `truthbound._talk` that shows a line, and the line.
type Line = (&'static str, String);

struct Relay {
    lines: Sender<Line>,
    quiet: bool,
    must_stop: Arc<AtomicBool>,
}

impl Observer for Relay {
    fn progress(&self, line: &str) {
        if !self.quiet {
            drop(self.lines.send(("progress", line.into())));
        }
    }

    fn warn(&self, line: &str) {
        drop(self.lines.send(("warn", line.into())));
    }

    fn wants_to_stop(&self) -> bool {
        self.must_stop.load(Relaxed)
    }
}

/// Runs a job that says nothing.
pub fn run<T: Send + 'static>(py: Python, job: impl FnOnce() -> Result<T, Failure> + Send + 'static) -> PyResult<T> {
    observed(py, true, |_| job())
}

/// Runs a search. It has a pool of threads of its own, since a process that Python forks has lost its parent's.
pub fn search<T: Send + 'static>(
    py: Python,
    quiet: bool,
    job: impl FnOnce(&dyn Observer) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    observed(py, quiet, |relay| {
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
        pool.map_err(|error| Failure::new(ErrorKind::Internal, error))?.install(|| job(relay))
    })
}

/// Runs a job that may speak, and that needs no pool of threads.
pub fn observed<T: Send + 'static>(
    py: Python,
    quiet: bool,
    job: impl FnOnce(&dyn Observer) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let ((lines, mut heard), must_stop) = (channel(), Arc::new(AtomicBool::new(false)));
    let relay = Relay { lines, quiet, must_stop: Arc::clone(&must_stop) };
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || job(&relay))?;
    if let Err(raised) = listen(py, &mut heard) {
        must_stop.store(true, Relaxed);
        let end = Instant::now() + GRACE;
        py.detach(move || while heard.recv_timeout(end.saturating_duration_since(Instant::now())).is_ok() {});
        return Err(raised);
    }
    let ended = py.detach(|| worker.join()).unwrap_or_else(|panic| {
        let why = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::new(ErrorKind::Internal, format!("this is a bug in truthbound: {}", why.unwrap_or("a panic"))))
    });
    ended.map_err(|failure| failure.raise(py))
}

/// Shows each line until the job has ended, or Python raises an exception.
fn listen(py: Python, heard: &mut Receiver<Line>) -> PyResult<()> {
    loop {
        let waiting = &mut *heard;
        match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
            Ok((function, line)) => drop(py.import("truthbound._talk")?.call_method1(function, (line,))?),
            Err(RecvTimeoutError::Timeout) => (),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        py.check_signals()?;
    }
}
