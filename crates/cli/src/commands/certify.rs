//! `truthbound certify`

use std::path::{Path, PathBuf};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use serde_json::json;
use truthbound_check::{Certificate, Exact, Limits, check_file, parse, verify};
use truthbound_input::mechanism_file::{self, Described};
use truthbound_input::text::{self, show::exact, show::rounded_down, show::rounded_up};
use truthbound_mechanism::{Mechanism, Task};
use truthbound_prove::{Certified, certify_mirrored, certify_mixture};
use truthbound_store::{Proved, Stored, to_json};

use super::Json;
use crate::blame::blame;
use crate::failure::{Failure, Outcome};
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
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    output: Json,
}

impl Args {
    pub fn run(self, console: Console) -> Outcome {
        require_distinct(&self.mechanism, &self.out)?;
        if self.output.json && is_stream(&self.out) {
            return Err(Failure::usage("--json and --out - would both write to standard output"));
        }
        let in_file = |failure: Failure| Failure::new(failure.status(), format!("{:?}: {failure}", self.mechanism));
        let text = text::read(&self.mechanism)?;
        if text::is_certificate(&text) {
            let advice = "`check` checks it, and `export --format toml` writes its mechanism";
            return Err(in_file(Failure::usage(format!("this is a certificate already; {advice}"))));
        }
        let certified = match mechanism_file::parse(&text).map_err(|error| error.in_file(&self.mechanism))? {
            Described::Mixture(tasks, mixture) => certify_mixture(tasks, mixture),
            Described::Reciprocal(nodes) => certify_mirrored(nodes),
        };
        let Certified { certificate, worst: [x, y], .. } = certified.map_err(|error| in_file(blame(&text, &error)))?;
        let certificate = with_round_bound(certificate);

        // What is checked and run is the text as it will be read back, with the limits on files.
        let contents = to_json(&certificate);
        let instance = [[BigRational::one(), x.recip()], [(*y).clone(), BigRational::one()]];
        let evaluate = || {
            let tasks: Vec<_> =
                instance.iter().map(|[first, second]| Task::new(first, second)).collect::<Result<_, _>>()?;
            Mechanism::new(&parse(contents.as_bytes())?, Limits::default())?.evaluate(&tasks)
        };
        let reached = evaluate().map_err(|error| in_file(blame(&text, &error)))?.ratio;
        let loss = loss_in_replacing(&self.out, &certificate);
        console.write_out(&self.out, &contents)?;
        loss.inspect(|loss| console.warn(format_args!("warning: {loss}")));

        let (claim, instance) = (&certificate.claim, instance.map(|times| times.map(|time| exact(&time))));
        if is_stream(&self.out) {
            console.progress(format_args!("proved {claim} {}", claim.side.scope()));
        } else if self.output.json {
            let path = self.out.to_string_lossy();
            let worst = json!({"times": instance, "ratio": exact(&reached)});
            console.print_json(&json!({"certificate": path, "claim": claim, "worst_instance": worst}))?;
        } else {
            console.stream(|out| {
                writeln!(out, "# proved {:?}: {claim} {}", self.out, claim.side.scope())?;
                writeln!(out, "# The mechanism's ratio is at most {}", rounded_up(&claim.bound))?;
                writeln!(out, "# On these two tasks it is at least {}", rounded_down(&reached))?;
                writeln!(out, "machine 1,machine 2")?;
                instance.iter().try_for_each(|times| writeln!(out, "{}", times.join(",")))
            })?;
        }
        Ok(0)
    }
}

/// What is lost if the file holds a proved claim that does not follow from the new one.
fn loss_in_replacing(path: &Path, new: &Certificate) -> Option<String> {
    // Reading a pipe would wait for ever.
    let old = (!is_stream(path) && path.is_file()).then(|| check_file(path, Limits::default()).ok())??;
    let [old, new] = [old, new.clone()].map(|certificate| Proved::from(&Stored { certificate, path: path.into() }));
    match (new.implies(&old), old.implies(&new)) {
        (true, _) => None,
        (_, true) => Some(format!("replaced a stronger certificate: {path:?} proved {old}, and now proves {new}")),
        _ => Some(format!("replaced a certificate: {path:?} proved {old}, which does not follow from {new}")),
    }
}

/// Drops the bound's slack where the checker allows it, so that a ratio of 7/4 is claimed as 1.75.
fn with_round_bound(certificate: Certificate) -> Certificate {
    let (bound, billion) = (&*certificate.claim.bound, BigInt::from(1_000_000_000));
    let mut round = certificate.clone();
    round.claim.bound = Exact::ratio((bound * &billion).to_integer(), billion.clone());
    let is_near = (bound - &*round.claim.bound) * billion < *Exact::ratio(1, 10);
    if is_near && verify(&round, Limits::default()).is_ok() { round } else { certificate }
}
