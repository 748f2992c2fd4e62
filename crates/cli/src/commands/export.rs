//! `truthbound export`

use std::path::PathBuf;

use truthbound_claims::MechanismClass;
use truthbound_export::{Target, Written, write};

use super::options::{WorkLimit, class, one_of, path};
use crate::failure::{Exit, Failure};
use crate::output::{Console, destination, require_distinct};

/// Write a certificate as a theorem in Coq, its mechanism as TOML or LaTeX, or its LP for other solvers
#[derive(clap::Args)]
#[command(after_help = "Examples:
  truthbound export upper.json --format coq --out upper.v && scripts/formal upper.v
  truthbound export lower.json --format coq --class truthful --out lower.v
  truthbound export upper.json --format toml --out upper.toml && truthbound certify upper.toml --out again.json
  truthbound export upper.json --format latex --out table.tex
  truthbound export lower.json --format vipr --out lower.vipr && viprchk lower.vipr
  truthbound export lower.json --format lp --out lower.lp && esolver -L -O lower.sol lower.lp
  truthbound export lower.json --format float-mps --out lower.mps && highs --solver ipm lower.mps")]
pub struct Args {
    /// A certificate, or - for standard input. It is checked first; a mechanism needs an upper bound, and an LP dual multipliers
    certificate: PathBuf,
    /// What to write
    #[arg(long, value_parser = one_of(Target::NAMED))]
    format: Target,
    /// For coq: write the strongest theorem about this class that follows, in place of the claim itself
    #[arg(long, value_parser = class(MechanismClass::ALL))]
    class: Option<MechanismClass>,
    /// The file to write; - is standard output
    #[arg(long, value_name = "FILE", value_parser = path())]
    out: PathBuf,
    #[command(flatten)]
    work: WorkLimit,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let (path, out) = (&self.certificate, &self.out);
        require_distinct(path, out)?;
        let target = self.format.about(self.class)?;
        let written = write(&self.work.load(path)?, target, self.work.limits());
        let Written { text, contents, note, warning, .. } = written.map_err(|error| Failure::in_file(path, &error))?;
        console.write_out(out, &text)?;
        console.progress(format_args!("wrote {}, with {contents}", destination(out)));
        note.inspect(|note| console.progress(format_args!("note: {note}")));
        warning.inspect(|warning| console.warn(format_args!("warning: {warning}")));
        Ok(0)
    }
}
