//! Each figure in an explanation is computed again from the definitions.

// The checker's brute force, of which this uses a part.
#[allow(dead_code)]
#[path = "../checker/definition.rs"]
mod definition;
#[allow(dead_code)]
#[path = "../checker/support.rs"]
mod support;

mod proved;
mod rejected;

use definition::{Task, point};
use truthbound_check::Limits;
use truthbound_display::explain::{Explanation, Times};

fn explained(text: &str) -> Explanation {
    Explanation::of_bytes(text.as_bytes(), Limits::default()).unwrap()
}

fn tasks(times: &[Times]) -> Vec<Task> {
    times.iter().map(|[first, second]| Task { ratio: point(first / second), time_on_second: second.clone() }).collect()
}
