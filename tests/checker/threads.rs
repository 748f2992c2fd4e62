//! The checker's threads. No test here depends on how long anything takes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{sync::mpsc, time::Duration};

#[path = "../../crates/check/src/io/threads.rs"]
mod implementation;

use implementation::{PATIENCE, map_in_parallel, noticing_delay};

#[test]
fn results_keep_the_order_of_their_items() {
    for count in [0, 1, 100] {
        assert_eq!(map_in_parallel((0..count).collect(), |i| 2 * i), Vec::from_iter((0..count).map(|i| 2 * i)));
    }
}

#[test]
fn a_job_that_outlasts_patience_gets_a_notice_while_it_runs() {
    let (sender, notices) = mpsc::channel();
    let heard = noticing_delay(Duration::ZERO, move || sender.send("slow").unwrap(), || Vec::from_iter(notices));
    assert_eq!(heard, ["slow"]);
}

#[test]
fn a_job_that_ends_first_gets_no_notice_and_is_not_held_up() {
    let noticed = AtomicBool::new(false);
    assert_eq!(noticing_delay(Duration::MAX, || noticed.store(true, Ordering::Relaxed), || 7), 7);
    assert!(!noticed.into_inner());
}

#[test]
fn patience_is_as_stated() {
    let spec = std::fs::read_to_string(crate::support::repository("SPEC.md")).unwrap();
    assert!(spec.contains(&format!("after {PATIENCE:?}`")));
}
