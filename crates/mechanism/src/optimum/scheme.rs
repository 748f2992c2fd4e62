//! An approximation scheme for any number of tasks: dynamic programming with trimming, and bounds from the relaxation.
//!
//! The long tasks are placed one by one, the longest first. A state is a pair of loads. It is dropped once the
//! relaxation shows that it cannot beat the best schedule by the tolerance. Rounding the relaxation costs at most the
//! next task's shorter time, so no state outlives the long tasks, of which there are at most a few thousand.
//!
//! States whose loads on machine 1 are close are merged into one that is at least as good as each, so the bound stays
//! true. If that loses too much, all is done again with narrower merges.

use std::cmp::Reverse;

use super::fractional::Relaxation;
use crate::Machine;

/// The schedule is within one part in this many of the bound. That leaves room below 0.1% for the rounding of times.
const TOLERANCE: u128 = 1100;
/// Each new attempt merges states that are this many times closer.
const NARROWING: u128 = 4;

#[derive(Clone, Copy)]
struct State {
    /// No more than those of any schedule that it stands for.
    loads: [u128; 2],
    /// Machine 1's load in the one schedule that is remembered. Machine 2's is as in `loads`.
    true_first: u128,
    /// Twice the index of the state that it came from, plus 1 if the last task went to machine 2.
    link: u32,
}

/// A schedule: a state at some depth, and how many places of the order go to machine 1 among the tasks that are left.
#[derive(Clone, Copy)]
struct Best {
    makespan: u128,
    depth: usize,
    link: u32,
    places: usize,
}

/// The machine of each task, and a number that no makespan is below.
pub fn good_schedule(times: &[[u64; 2]]) -> (Vec<Machine>, u128) {
    // A task that rounds to nothing has no ratio, and may stand anywhere.
    let key = |[first, second]: [u64; 2]| [u128::from(first), u128::from(second.max(u64::from(first == 0)))];
    let mut order = Vec::from_iter(times.iter().copied().zip(0usize..));
    order.sort_unstable_by(|&(a, i), &(b, j)| (key(a)[0] * key(b)[1], i).cmp(&(key(b)[0] * key(a)[1], j)));
    let sorted = Vec::from_iter(order.iter().map(|&(time, _)| time));

    let relaxation = Relaxation::new(&sorted);
    let allowed = relaxation.complete([0, 0]).at_least / TOLERANCE;
    let shorter = |place: usize| u128::from(sorted[place][0].min(sorted[place][1]));
    let mut long = Vec::from_iter((0..sorted.len()).filter(|&place| shorter(place) > allowed / 2));
    long.sort_by_key(|&place| Reverse(shorter(place)));

    // This ends: once all merges together lose less than half of what is allowed, no state is left.
    let mut width = allowed;
    let (by_place, at_least) = loop {
        width = (width / NARROWING).max(1);
        if let Some(found) = attempt(relaxation.clone(), &sorted, &long, width) {
            break found;
        }
    };
    let mut machines = by_place.clone();
    order.iter().zip(by_place).for_each(|(&(_, task), machine)| machines[task] = machine);
    (machines, at_least)
}

/// The same by places in the order, unless merging states that are `width` apart loses too much.
fn attempt(
    mut relaxation: Relaxation,
    times: &[[u64; 2]],
    long: &[usize],
    width: u128,
) -> Option<(Vec<Machine>, u128)> {
    let mut states = vec![State { loads: [0, 0], true_first: 0, link: 0 }];
    let (mut best, mut at_least) = (Best { makespan: u128::MAX, depth: 0, link: 0, places: 0 }, u128::MAX);
    let mut links = Vec::new();
    for depth in 0.. {
        let bounds = Vec::from_iter(states.iter().map(|state| {
            let completion = relaxation.complete(state.loads);
            for (places, [first, second]) in completion.rounded {
                let makespan = (first + state.true_first - state.loads[0]).max(second);
                if makespan < best.makespan {
                    best = Best { makespan, depth, link: state.link, places };
                }
            }
            completion.at_least
        }));
        let is_open = |bound: u128| bound + bound / TOLERANCE < best.makespan;
        at_least = bounds.iter().copied().filter(|&bound| !is_open(bound)).fold(at_least, u128::min);
        states = states.into_iter().zip(bounds).filter(|&(_, bound)| is_open(bound)).map(|(state, _)| state).collect();
        if states.is_empty() {
            break;
        }
        let place = *long.get(depth)?;
        links.push(Vec::from_iter(states.iter().map(|state| state.link)));
        relaxation.take_out(place);
        states = with_task(&states, times[place].map(u128::from), width);
    }

    let mut machines = Vec::from_iter((0..times.len()).map(|place| Machine::BOTH[usize::from(place >= best.places)]));
    let mut link = best.link as usize;
    for depth in (0..best.depth).rev() {
        machines[long[depth]] = Machine::BOTH[link % 2];
        link = links[depth][link / 2] as usize;
    }
    Some((machines, at_least))
}

/// Puts the task on each machine in turn. Machine 1's load rises along the states, and machine 2's falls.
fn with_task(states: &[State], [first, second]: [u128; 2], width: u128) -> Vec<State> {
    let extended = |machine: u32, [more, other]: [u128; 2]| {
        states.iter().zip(0u32..).map(move |(state, index)| State {
            loads: [state.loads[0] + more, state.loads[1] + other],
            true_first: state.true_first + more,
            link: 2 * index + machine,
        })
    };
    let mut next = Vec::from_iter(extended(0, [first, 0]).chain(extended(1, [0, second])));
    next.sort_by_key(|state| state.loads);
    next.dedup_by(|later, earlier| {
        let (is_beaten, is_close) = (later.loads[1] >= earlier.loads[1], later.loads[0] - earlier.loads[0] < width);
        if is_close && !is_beaten {
            *earlier = State { loads: [earlier.loads[0], later.loads[1]], ..*later };
        }
        is_beaten || is_close
    });
    next
}
