//! Ctrl-C and SIGTERM ask a search to stop. Only a second Ctrl-C ends the program at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use truthbound_store::Observer;

/// Signals this close together count as one: `timeout` sends one to the program, and one to its group.
const ONE_SIGNAL: Duration = Duration::from_millis(100);
const STOPPING: &str = "stopping: checking the best bounds so far";

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static TERMINATED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn has_come(observer: &dyn Observer) -> bool {
    static NOTICE: Once = Once::new();
    let is_terminated = TERMINATED.load(Ordering::Relaxed);
    if is_terminated {
        NOTICE.call_once(|| observer.warn(STOPPING));
    }
    is_terminated || INTERRUPTED.load(Ordering::Relaxed)
}

/// Catches the signals from now on.
pub fn catch(observer: impl Observer + Copy + Send + 'static) {
    // Schedulers repeat SIGTERM, and have SIGKILL for a run that takes too long.
    if let Err(error) = signal_hook::flag::register(SIGTERM, Arc::clone(&TERMINATED)) {
        observer.warn(&format!("warning: SIGTERM will not wait for the last certificates: {error}"));
    }
    let mut first = None;
    let on_ctrl_c = move || match first {
        None => {
            first = Some(Instant::now());
            observer.warn(&format!("{STOPPING}; press Ctrl-C again to quit at once"));
            INTERRUPTED.store(true, Ordering::Relaxed);
        }
        // This is what a shell reports for a program that the signal has killed.
        Some(first) if first.elapsed() > ONE_SIGNAL => std::process::exit(128 + SIGINT),
        Some(_) => (),
    };
    match ctrlc::try_set_handler(on_ctrl_c) {
        // A shell has its background jobs ignore Ctrl-C, and that is left as it is.
        Ok(()) | Err(ctrlc::Error::MultipleHandlers) => (),
        Err(error) => observer.warn(&format!("warning: Ctrl-C will not wait for the last certificates: {error}")),
    }
}
