//! The checker's threads: one for each core, and one that watches the time.

use std::sync::{Mutex, OnceLock, mpsc};
use std::{iter, thread, time::Duration};

/// More threads would multiply the memory that the limits allow for.
const MAX_THREADS: usize = 8;

/// A check that has run for this long is worth a notice.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);

/// The result of the job for each item, in their order whatever the number of threads.
pub(super) fn map_in_parallel<I: Sync, T: Send + Sync>(items: Vec<I>, job: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let results: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
    let queue = Mutex::new(items.iter().zip(&results));
    let next = || queue.lock().ok()?.next();
    let work = || iter::from_fn(next).for_each(|(item, result)| drop(result.set(job(item))));
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    thread::scope(|scope| {
        for _ in 1..threads.min(items.len()) {
            // If a thread cannot start, the others do its share.
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
    results.into_iter().zip(&items).map(|(result, item)| result.into_inner().unwrap_or_else(|| job(item))).collect()
}

/// Runs the job, and gives the notice once if it is still running when patience ends.
pub(super) fn noticing_delay<T>(patience: Duration, notice: impl FnOnce() + Send, job: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        // The sender is dropped when the job ends, which ends the wait.
        let (_running, end) = mpsc::channel::<()>();
        let watch = move || (end.recv_timeout(patience) == Err(mpsc::RecvTimeoutError::Timeout)).then(notice);
        drop(thread::Builder::new().spawn_scoped(scope, watch));
        job()
    })
}
