//! `truthbound export`

use std::path::PathBuf;

use truthbound_check::{Certificate, Proof, Tasks};

use super::WorkLimit;
use crate::export::{Format, export};
use crate::failure::{Failure, Outcome};
use crate::output::{Console, require_distinct, write_atomically};

/// Write a lower bound's LP, or its proof, for other people's tools
#[derive(clap::Args)]
#[command(after_help = "Examples:
  truthbound export lower.json --format vipr --out lower.vipr && viprchk lower.vipr
  truthbound export lower.json --format lp --out lower.lp && esolver -L -O lower.sol lower.lp")]
pub struct Args {
    /// A dual-multipliers certificate, which is checked first
    certificate: PathBuf,
    /// What to write
    #[arg(long)]
    format: Format,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    work: WorkLimit,
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        let (path, out) = (&self.certificate, &self.out);
        require_distinct(path, out)?;
        let Certificate { claim, proof } = self.work.load(path)?;
        let (Proof::DualMultipliers(multipliers), Tasks::Count(tasks)) = (&proof, claim.tasks) else {
            let kind = proof.kind();
            return Err(Failure::usage(format!("{path:?} is a {kind} proof; only dual-multipliers can be exported")));
        };
        let (text, size) = export(multipliers, tasks, &claim.bound, self.format)?;
        write_atomically(out, &text)?;
        console.progress(format_args!("wrote {out:?}, with {size}: {claim} {}", claim.side.scope()));
        Ok(0)
    }
}
