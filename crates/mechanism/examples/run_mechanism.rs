//! Checks an upper bound's certificate, and schedules three tasks by its mechanism.

use std::path::PathBuf;

use truthbound_check::{Checked, Exact, Limits};
use truthbound_mechanism::{Mechanism, Task};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("give a certificate, such as examples/lu-yu.json")?);
    let mechanism = Mechanism::of(&Checked::from_file(&path, Limits::default())?, Limits::default())?;

    let mut tasks = Vec::new();
    for [first, second] in [["4", "5"], ["7.5", "6"], ["2", "9"]] {
        tasks.push(Task::new(&*first.parse::<Exact>()?, &*second.parse::<Exact>()?)?);
    }
    // The bound holds on average over seeds, so a real run draws its seed at random.
    let schedule = mechanism.allocate(&tasks, 1)?;
    for (index, assignment) in schedule.assignments().enumerate() {
        println!(
            "task {} goes to {} for {}",
            index + 1,
            assignment.machine,
            Exact::from(assignment.payment).decimal(4, true)
        );
    }
    println!("makespan {}; on average {} times the optimum", schedule.makespan(), mechanism.evaluate(&tasks)?.ratio);
    Ok(())
}
