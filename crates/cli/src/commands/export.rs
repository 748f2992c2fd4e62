//! `truthbound export`

use std::path::PathBuf;

use truthbound_check::{Certificate, Class, Exact, Limits, Proof};
use truthbound_export::{Error, Exported, Format, export, to_coq, to_coq_truthful, to_latex, to_toml, truthful_claim};
use truthbound_input::mechanism_file;
use truthbound_store::Ratio;

use super::WorkLimit;
use crate::failure::{Exit, Failure};
use crate::output::{Console, destination, require_distinct};

type Writer = fn(&Certificate, Limits) -> Result<String, Error>;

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
    #[arg(long)]
    format: FormatName,
    /// For coq: write the strongest theorem about this class that follows, in place of the claim itself
    #[arg(long)]
    class: Option<ClassName>,
    /// The file to write; - is standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    work: WorkLimit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ClassName {
    /// All universally truthful mechanisms
    Truthful,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    /// The LP with a proof of the bound, for viprchk
    Vipr,
    /// The LP in CPLEX LP format, for exact solvers
    Lp,
    /// The LP in free MPS format, for exact solvers
    Mps,
    /// CPLEX LP for floating-point solvers: the LP in the boxes' masses, rounded to doubles
    FloatLp,
    /// The same in free MPS format
    FloatMps,
    /// The claim as a theorem in Coq, with its proof
    Coq,
    /// An upper bound's mechanism, as a file for certify
    Toml,
    /// An upper bound's mechanism, as a table for a paper
    Latex,
}

/// A solver's tolerance on a mass is multiplied by the longest time.
fn has_far_point(certificate: &Certificate) -> bool {
    let near = Exact::ratio(1, 10_000)..=Exact::ratio(10_000, 1);
    matches!(&certificate.proof, Proof::DualMultipliers(proof) if !proof.grid.iter().all(|point| near.contains(point)))
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let (path, out) = (&self.certificate, &self.out);
        require_distinct(path, out)?;
        if self.class.is_some() && !matches!(self.format, FormatName::Coq) {
            return Err(Failure::usage("--class is for --format coq, since no other format holds a theorem"));
        }
        let certificate = self.work.load(path)?;
        let format = match self.format {
            FormatName::Vipr => Format::Vipr,
            FormatName::Lp => Format::Lp,
            FormatName::Mps => Format::Mps,
            FormatName::FloatLp => Format::FloatLp,
            FormatName::FloatMps => Format::FloatMps,
            FormatName::Coq if self.class.is_some() => return self.write_truthful(&certificate, console),
            FormatName::Coq => return self.write_whole(&certificate, to_coq, "theorem", console),
            FormatName::Toml => return self.write_whole(&certificate, to_toml, "mechanism of", console),
            FormatName::Latex => return self.write_whole(&certificate, to_latex, "mechanism of", console),
        };
        let Exported { text, size, has_huge_coefficient, .. } =
            export(&certificate, format, self.work.limits()).map_err(|error| Failure::in_file(path, &error))?;
        console.write_out(out, &text)?;
        let claim = &certificate.claim;
        console.progress(format_args!("wrote {}, with {size}: {claim} {}", destination(out), claim.side.scope()));
        if has_huge_coefficient && format != Format::Vipr {
            let advice = match format {
                Format::Lp => "--format float-lp is made for them",
                Format::Mps => "--format float-mps is made for them",
                _ => "a grid point is too far from 1",
            };
            console.progress(format_args!("note: floating-point solvers refuse coefficients from 1e15 up; {advice}"));
        } else if matches!(format, Format::FloatLp | Format::FloatMps) && has_far_point(&certificate) {
            console.progress("note: a grid point is beyond 1e4 or 1e-4, so a floating-point optimum may be far off");
        }
        Ok(0)
    }

    fn write_truthful(&self, certificate: &Certificate, console: Console) -> Exit {
        let text = to_coq_truthful(certificate, self.work.limits());
        console.write_out(&self.out, &text.map_err(|error| Failure::in_file(&self.certificate, &error))?)?;
        let (class, claim, own) = (Class::TaskIndependent, truthful_claim(certificate), Ratio::of(certificate));
        let (statement, ratio) = (class.statement(&claim), Ratio::new(class, claim.tasks));
        console.progress(format_args!(
            "wrote {}, with the theorem {statement} {}",
            destination(&self.out),
            ratio.scope(claim.side)
        ));
        if own.tasks != claim.tasks {
            let why = "only a lower bound on R_2 carries to U for a given number of tasks";
            console
                .progress(format_args!("note: no bound on {} follows from {own}: {why}", Ratio::new(class, own.tasks)));
        }
        Ok(0)
    }

    /// Writes a format that is no LP. `what` leads up to the claim.
    fn write_whole(&self, certificate: &Certificate, write: Writer, what: &str, console: Console) -> Exit {
        let text =
            write(certificate, self.work.limits()).map_err(|error| Failure::in_file(&self.certificate, &error))?;
        console.write_out(&self.out, &text)?;
        let (class, claim) = (certificate.class(), &certificate.claim);
        let (statement, scope) = (class.statement(claim), class.scope(claim.side));
        console.progress(format_args!("wrote {}, with the {what} {statement} {scope}", destination(&self.out)));
        // A step CDF within the limits can be a mixture beyond them: each of its knots counts twice there.
        if matches!(self.format, FormatName::Toml)
            && let Err(refusal) = mechanism_file::parse(&text)
        {
            console.warn(format_args!("warning: the file is whole, but certify will refuse it: {refusal}"));
        }
        Ok(0)
    }
}
