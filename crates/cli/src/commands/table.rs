//! `truthbound table`

use crate::failure::{Failure, Outcome};
use crate::output::Console;

#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self, _console: Console) -> Outcome {
        Err(Failure::usage("not built yet"))
    }
}
