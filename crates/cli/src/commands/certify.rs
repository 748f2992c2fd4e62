//! `truthbound certify`

use std::path::{Path, PathBuf};

use serde_json::json;
use truthbound_check::{Checked, Limits};
use truthbound_input::text::{self, show::exact, show::rounded_down, show::rounded_up};
use truthbound_mechanism::Rated;
use truthbound_store::{implies, to_json};

use super::options::{Json, path};
use crate::failure::{Exit, Failure};
use crate::output::{Console, is_stream, require_distinct};

/// Prove the ratio of a mechanism that you wrote, and find its worst instance
#[derive(clap::Args)]
#[command(after_help = "\
The result is a times file: comments with the bounds, then two tasks that come within 1e-9 of them.

Examples:
  truthbound certify examples/lu-yu.toml --out lu-yu.json
  truthbound certify examples/lu-yu.toml --out lu-yu.json > worst.csv
  truthbound ratio lu-yu.json worst.csv

A mechanism file:
  kind = \"independent\"
  symmetric = true                     # F(x) = 1 - F(1/x) below 1
  cdf = [[1, 0.5], [\"3/2\", 0.9], [2, 1]]  # points [x, F(x)]; repeat an x for a jump")]
pub struct Args {
    /// The mechanism, in TOML; - is standard input
    mechanism: PathBuf,
    /// Where to write the certificate; - is standard output, in place of the result
    #[arg(long, value_name = "FILE", value_parser = path())]
    out: PathBuf,
    #[command(flatten)]
    output: Json,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        require_distinct(&self.mechanism, &self.out)?;
        if self.output.json && is_stream(&self.out) {
            return Err(Failure::usage("--json and --out - would both write to standard output"));
        }
        let rated = truthbound_input::rate(&text::read(&self.mechanism)?, Limits::default(), &|| false);
        let Rated { upper, worst, .. } = rated.map_err(|error| error.in_file(&self.mechanism))?;
        let mut loss = None;
        console.write_after_look(&self.out, &to_json(&upper), || loss = loss_in_replacing(&self.out, &upper))?;
        loss.inspect(|loss| console.warn(format_args!("warning: {loss}")));

        let claim = &upper.claim;
        if is_stream(&self.out) {
            console.progress(format_args!("proved {claim} {}", claim.side.scope()));
        } else if self.output.json {
            let path = self.out.to_string_lossy();
            let worst = json!({"times": worst.written(), "ratio": exact(&worst.ratio)});
            console.print_json(&json!({"certificate": path, "claim": claim, "worst_instance": worst}))?;
        } else {
            console.stream(|out| {
                writeln!(out, "# proved {:?}: {claim} {}", self.out, claim.side.scope())?;
                writeln!(out, "# The mechanism's ratio is at most {}", rounded_up(&claim.bound))?;
                writeln!(out, "# On these two tasks it is at least {}", rounded_down(&worst.ratio))?;
                write!(out, "{}", worst.to_csv())
            })?;
        }
        Ok(0)
    }
}

/// What is lost if the file holds a proved claim that does not follow from the new one.
fn loss_in_replacing(path: &Path, new: &Checked) -> Option<String> {
    // Reading a pipe would wait for ever.
    let old = path.is_file().then(|| Checked::from_file(path, Limits::default()).ok())??;
    let [was, is] = [&old, new].map(|checked| checked.class().statement(&checked.claim));
    match (implies(new, &old), implies(&old, new)) {
        (true, _) => None,
        (_, true) => Some(format!("replaced a stronger certificate: {path:?} proved {was}, and now proves {is}")),
        _ => Some(format!("replaced a certificate: {path:?} proved {was}, which does not follow from {is}")),
    }
}
