//! `truthbound table`

use std::path::PathBuf;

use super::WorkLimit;
use crate::failure::{Failure, Outcome};
use crate::{output::Console, proved, table::Table};

/// Check certificates, then list the best bounds beside the published ones
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound table certificates
  truthbound table run-1 run-2 --format latex > bounds.tex")]
pub struct Args {
    /// Folders or certificates. Their bounds are merged, using R_n <= R_(n+1)
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// How to print the table
    #[arg(long, default_value = "markdown")]
    format: Format,
    /// Print the table as JSON, with exact numbers
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    work: WorkLimit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Markdown,
    Latex,
    Csv,
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        let proved = proved::check_all(&self.paths, self.work.limits(), console)?;
        let table = Table::new(&proved)?;
        match self.format {
            _ if self.json => console.print_json(&table.json()),
            Format::Markdown => console.print(table.markdown()),
            Format::Latex => console.print(table.latex()),
            Format::Csv => console.print(table.csv().map_err(Failure::usage)?),
        }?;
        Ok(0)
    }
}
