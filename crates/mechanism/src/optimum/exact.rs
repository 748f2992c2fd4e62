//! The optimum of a few tasks, by Horowitz and Sahni's meeting in the middle.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arithmetic::{integers, quotient};
use crate::{Machine, Task};

/// The two loads of a schedule of some tasks, and the bit mask of those on machine 2.
type Loads = (BigInt, BigInt, u32);

pub fn best_schedule(tasks: &[Task]) -> (Vec<Machine>, BigRational) {
    let times = Vec::from_iter(tasks.iter().flat_map(|task| Machine::BOTH.map(|machine| task.time(machine))));
    let (times, unit) = integers(times.iter());
    let half = tasks.len() / 2;
    let (left, right) = (undominated(&times, 0..half), undominated(&times, half..tasks.len()));
    // Along a list, machine 1's load rises and machine 2's falls. The best partner is where the two totals cross.
    let with_best_partner = |(first, second, mask): &Loads| {
        let crossing = right.partition_point(|other| first + &other.0 < second + &other.1);
        let near = right[crossing.saturating_sub(1)..].iter().take(2);
        near.map(|other| ((first + &other.0).max(second + &other.1), mask | other.2)).min()
    };
    let (least, mask) = left.iter().filter_map(with_best_partner).min().expect("there is a schedule");
    (Vec::from_iter((0..tasks.len()).map(|task| Machine::BOTH[(mask >> task & 1) as usize])), quotient(least, unit))
}

/// The schedules of these tasks that no other beats on both machines, by machine 1's load.
fn undominated(times: &[BigInt], tasks: std::ops::Range<usize>) -> Vec<Loads> {
    let mut all = vec![(BigInt::ZERO, BigInt::ZERO, 0)];
    for task in tasks {
        let on_first =
            Vec::from_iter(all.iter().map(|(first, second, mask)| (first + &times[2 * task], second.clone(), *mask)));
        for (_, second, mask) in &mut all {
            *second += &times[2 * task + 1];
            *mask |= 1 << task;
        }
        all.extend(on_first);
        all.sort();
        all.dedup_by(|later, earlier| later.1 >= earlier.1);
    }
    all
}
