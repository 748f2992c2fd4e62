//! How soon a search on the largest grids ends after its time limit.

use crate::measure::measure;
use crate::{LIMIT, TRUTHBOUND, heading, row};

pub fn on_largest_grids() {
    heading(&["`prove --time-limit 5`", "takes"]);
    for flags in [
        "--tasks 2 --grid uniform:1000",
        "--tasks 3 --grid uniform:1000",
        "--tasks 30 --grid uniform:650",
        "--tasks any --grid uniform:650",
        "--tasks any --side upper --grid uniform:1000",
        "--tasks any --class independent-thresholds --grid uniform:1000",
    ] {
        // A search that is cut short has the status 3.
        let line = format!("\"$0\" prove {flags} --time-limit 5 --out . || [ $? = 3 ]");
        row(&[&format!("`{flags}`"), &measure(&["sh", "-c", &line, TRUTHBOUND], LIMIT)]);
    }
}
