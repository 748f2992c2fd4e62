//! `truthbound completions`

use clap_complete::{Shell, generate};

use crate::{failure::Exit, output::Console};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(truthbound completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, console: Console, mut whole: clap::Command) -> Exit {
        // Through memory, because the generator panics on a closed pipe.
        let mut script = Vec::new();
        generate(self.shell, &mut whole, "truthbound", &mut script);
        console.stream(|out| out.write_all(&script)).map(|()| 0)
    }
}
