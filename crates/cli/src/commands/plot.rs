//! `truthbound plot`

use std::path::PathBuf;

use super::WorkLimit;
use crate::failure::{Failure, Outcome};
use crate::output::{Console, require_distinct, write_atomically};
use crate::{plot, proved};

/// Draw a certificate, or a folder's bounds against the number of tasks
#[derive(clap::Args)]
#[command(after_help = "\
An upper bound shows F and phi with its worst points, and a lower bound its weighted instances.

Examples:
  truthbound plot examples/chen-du-zuluaga.json --out mechanism.svg
  truthbound plot certificates/best/n3-lower.json --out instances.svg
  truthbound plot certificates --out bounds.svg")]
pub struct Args {
    /// A certificate, or a folder of them; all are checked first
    path: PathBuf,
    /// Where to write the picture
    #[arg(long, value_name = "FILE.svg")]
    out: PathBuf,
    #[command(flatten)]
    work: WorkLimit,
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        require_distinct(&self.path, &self.out)?;
        if !self.out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::usage(format!("--out {:?} must end in .svg, the format that plot writes", self.out)));
        }
        let svg = match self.path.is_dir() {
            true => plot::of_bounds(&proved::check_all(&[self.path], self.work.limits(), console)?)?,
            false => plot::of_certificate(&self.work.load(&self.path)?)?,
        };
        write_atomically(&self.out, svg.as_bytes())?;
        console.progress(format_args!("wrote {:?}", self.out));
        Ok(0)
    }
}
