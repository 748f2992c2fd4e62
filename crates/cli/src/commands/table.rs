//! `truthbound table`

use std::path::PathBuf;

use truthbound_display::{Literature, Table, latex_macros};

use super::options::{Common, path};
use crate::{failure::Exit, output::Console};

/// Check certificates, then list the best bounds beside the published ones
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound table certificates
  truthbound table run-1 run-2 --format latex > bounds.tex
  truthbound table certificates --format latex-macros > digits.tex")]
pub struct Args {
    /// Folders or certificates. Their bounds are merged, and carried to each ratio that they bound
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// Take the published bounds from this claims file [default: those of Kuryatnikova and Vera]
    #[arg(long, value_name = "CLAIMS", value_parser = path())]
    published: Option<PathBuf>,
    /// How to print the table
    #[arg(long, default_value = "markdown", conflicts_with = "json")]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Markdown,
    Latex,
    /// A file to \input, which defines \tbLower[PLACES]{CLASS}{TASKS} and \tbUpper
    LatexMacros,
    Csv,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let literature = Literature::read(self.published.as_deref())?;
        let certificates = self.common.work.load_all(&self.paths, console)?;
        let table = Table::new(&certificates, &literature)?;
        match self.format {
            _ if self.common.json() => console.print_json(&table.json()),
            Format::Markdown => console.print(table.markdown()),
            Format::Latex => console.print_rendered(table.latex()),
            Format::LatexMacros => console.print(latex_macros(&certificates)),
            Format::Csv => console.print(table.csv()),
        }?;
        Ok(0)
    }
}
