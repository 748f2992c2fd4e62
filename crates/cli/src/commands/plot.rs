//! `truthbound plot`

use std::path::PathBuf;

use truthbound_display::{Literature, Table, plot};

use super::options::{WorkLimit, path};
use crate::failure::{Exit, Failure};
use crate::output::{Console, destination, is_stream, require_distinct};

/// Draw a certificate, or a folder's bounds against the number of tasks
#[derive(clap::Args)]
#[command(after_help = "\
An upper bound shows F and phi with its worst points, and a lower bound its weighted instances.

Examples:
  truthbound plot examples/chen-du-zuluaga.json --out mechanism.svg
  truthbound plot certificates/best/n3-lower.json --out instances.svg
  truthbound plot certificates --out bounds.svg")]
pub struct Args {
    /// A certificate, or a folder of them; all are checked first; - is standard input
    path: PathBuf,
    /// Where to write the picture; - is standard output
    #[arg(long, value_name = "FILE.svg", value_parser = path())]
    out: PathBuf,
    /// For a folder, take the published bounds from this claims file [default: those of Kuryatnikova and Vera]
    #[arg(long, value_name = "CLAIMS", value_parser = path())]
    published: Option<PathBuf>,
    #[command(flatten)]
    work: WorkLimit,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        require_distinct(&self.path, &self.out)?;
        let is_svg = self.out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        if !is_svg && !is_stream(&self.out) {
            return Err(Failure::usage(format!("--out {:?} must end in .svg, the format that plot writes", self.out)));
        }
        let svg = match self.path.is_dir() && !is_stream(&self.path) {
            true => {
                let literature = Literature::read(self.published.as_deref())?;
                plot::of_bounds(&Table::new(&self.work.load_all(&[self.path], console)?, &literature)?)?
            }
            false if self.published.is_some() => {
                return Err(Failure::usage(format!("--published is for a folder, and {:?} is none", self.path)));
            }
            false => plot::of_certificate(&self.work.load(&self.path)?)?,
        };
        console.write_out(&self.out, &svg)?;
        console.progress(format_args!("wrote {}", destination(&self.out)));
        Ok(0)
    }
}
