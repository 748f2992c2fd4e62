//! `truthbound prove`, in a build without the solvers.

use std::ffi::OsString;

use crate::failure::{Exit, Failure};
use crate::output::Console;

/// Prove a lower and an upper bound; not in this build, which has no solver
#[derive(clap::Args)]
pub struct Args {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    ignored: Vec<OsString>,
}

impl Args {
    pub fn run(self, _: Console) -> Exit {
        Err(Failure::usage(
            "prove needs the solvers, and this build has none; build truthbound with its default feature, search",
        ))
    }
}
