//! `truthbound audit`

use std::path::PathBuf;
use std::time::Duration;

use truthbound_audit::{Claims, Format, Options, audit, audit_paper};
use truthbound_claims::{Statement, Verdict};

use super::options::{Common, folder, parse_seconds, path};
use crate::failure::{Exit, Failure, PAST_LIMIT, WRONG};
use crate::{interrupt, output::Console};

/// Say whether claimed bounds hold; without claims, those of Kuryatnikova and Vera
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  truthbound audit --claim \"U_any >= 1.577\" --claim \"ratio(mine.toml) < 1.58\"
  truthbound audit claims.toml --out proofs --format markdown > report.md
  truthbound audit proofs/claims.toml --certificates proofs
  truthbound audit

A claims file:
  [[claim]]
  source = \"Theorem 2\"
  statement = '1.53 \\le R_{5} < 1.54'

U_n is the best ratio on n tasks of all universally truthful mechanisms, and R_n that of the
monotone, task-independent, scale-free ones.

A claim holds (status 0), is refuted (1), or is still open (3). Refuted outranks open.

Without claims, the paper's three tables and the bounds on R that it cites are derived.
\"reached\" says whether the source's own method gives each. The status is then 0 if all
hold, 3 if the time limit or a signal cut that short, and else 1.")]
pub struct Args {
    /// A claims file, in TOML; - is standard input
    #[arg(value_name = "CLAIMS")]
    file: Option<PathBuf>,
    /// A claim about U_n, U_any, R_n, R_any or ratio(FILE); may be repeated
    #[arg(long, value_name = "CLAIM", allow_hyphen_values = true)]
    claim: Vec<String>,
    /// Check the certificates below this folder, and solve nothing
    #[arg(long, value_name = "DIR", value_parser = path())]
    certificates: Option<PathBuf>,
    /// Keep below this folder all that is needed to repeat the audit without solving
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: Option<PathBuf>,
    /// Stop searching after this long, for all claims together [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    #[arg(conflicts_with = "certificates")]
    time_limit: Option<Duration>,
    /// How to print the report
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: FormatName,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    Text,
    Markdown,
    Latex,
}

impl Args {
    pub fn run(self, console: Console) -> Exit {
        let claims = (self.file.is_some() || !self.claim.is_empty()).then(|| self.claims()).transpose()?;
        // Without a search or a folder, a signal has nothing to save.
        if self.certificates.is_none() || self.out.is_some() {
            interrupt::catch(console);
        }
        let mut options = Options::default();
        (options.certificates, options.out) = (self.certificates, self.out);
        (options.time_limit, options.limits) = (self.time_limit, self.common.limits());
        let report = match &claims {
            Some(claims) => audit(claims, &options, &console)?,
            None => audit_paper(&options, &console)?,
        };
        match self.format {
            _ if self.common.json() => console.print_json(&report.json()),
            FormatName::Text => console.print_rendered(report.render(Format::Text)),
            FormatName::Markdown => console.print_rendered(report.render(Format::Markdown)),
            FormatName::Latex => console.print_rendered(report.render(Format::Latex)),
        }?;
        Ok(match report.verdict() {
            Verdict::Holds => 0,
            Verdict::Open if claims.is_some() || report.is_cut_short() => PAST_LIMIT,
            _ => WRONG,
        })
    }

    fn claims(&self) -> Result<Claims, Failure> {
        let mut claims = match &self.file {
            Some(path) if path.is_dir() => {
                let file = path.join("claims.toml");
                return Err(Failure::usage(format!("{path:?} is a folder; try {file:?} --certificates {path:?}")));
            }
            Some(path) if !path.exists() && path.to_string_lossy().parse::<Statement>().is_ok() => {
                return Err(Failure::usage(format!("there is no file {path:?}; a claim goes after --claim")));
            }
            Some(path) => Claims::read(path)?,
            None => Claims::default(),
        };
        for text in &self.claim {
            claims.add(text).map_err(|why| Failure::usage(format!("in --claim, {why}")))?;
        }
        Ok(claims)
    }
}
