//! Independent jobs on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{sync::OnceLock, thread};

/// More threads would multiply the memory that the limits allow for.
const MAX_THREADS: usize = 8;

/// `(0..count).map(job)`, collected in that order whatever the number of threads.
pub(crate) fn map_in_parallel<T: Send + Sync>(count: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let results: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        while let i = next.fetch_add(1, Ordering::Relaxed)
            && i < count
        {
            results[i].get_or_init(|| job(i));
        }
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            // If a thread cannot start, the others do its share.
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
    results.into_iter().enumerate().map(|(i, result)| result.into_inner().unwrap_or_else(|| job(i))).collect()
}
