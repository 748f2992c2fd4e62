//! How soon a search on the largest grids ends after its time limit.

use crate::measure::measure;
use crate::{LIMIT, TRUTHBOUND, heading, row};

pub fn on_largest_grids() {
    heading(&["with `--grid uniform:1000 --time-limit 5`", "takes"]);
    for flags in [
        "--tasks 2",
        "--tasks 3",
        "--tasks 30",
        "--tasks any",
        "--tasks any --side upper",
        "--tasks any --class independent-thresholds",
    ] {
        // A search that is cut short has the status 3.
        let line = format!("\"$0\" prove {flags} --grid uniform:1000 --time-limit 5 --out . || [ $? = 3 ]");
        row(&[&format!("`{flags}`"), &measure(&["sh", "-c", &line, TRUTHBOUND], LIMIT)]);
    }
}
