//! `truthbound explain`

use std::path::PathBuf;

use truthbound_display::explain::{Explanation, Length};
use truthbound_store::read_certificate;

use super::options::{Common, refused};
use crate::failure::{Exit, WRONG};
use crate::output::Console;

/// Say what a certificate's proof says, or why it is rejected
#[derive(clap::Args)]
#[command(after_help = "\
This is commentary: only `check` decides. The exit status is that of `check`.

Examples:
  truthbound explain certificates/best/n3-lower.json
  truthbound explain certificates/best/n3-lower.json --all --format markdown")]
pub struct Args {
    /// A certificate; - is standard input
    certificate: PathBuf,
    /// Show long tables in full, as --json always does
    #[arg(long)]
    all: bool,
    /// How to print the explanation
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let explained = read_certificate(&self.certificate, |bytes| Explanation::of_bytes(bytes, self.common.limits()));
        let explanation = explained.map_err(|error| refused(&self.certificate, &error))?;
        let length = if self.all { Length::All } else { Length::Short };
        match self.format {
            _ if self.common.json() => console.print_json(&explanation.json()),
            Format::Text => console.print(explanation.text(length)),
            Format::Markdown => console.print(explanation.markdown(length)),
        }?;
        if !self.common.json() && explanation.is_cut(length) {
            console.progress("--all shows every row");
        }
        Ok(if explanation.is_proved() { 0 } else { WRONG })
    }
}
