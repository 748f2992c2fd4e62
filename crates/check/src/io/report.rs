//! Verdicts as text, as JSON and as an exit status (SPEC.md, section 14).

use std::fmt;
use std::io::{self, Write};

use serde_json::{Value, json};

use crate::{Error, Verdict, certificate::WrittenClaim};

impl Verdict {
    /// `proved`, `rejected`, `unreadable`, `malformed` or `past-limit`.
    pub fn word(&self) -> &'static str {
        match &self.outcome {
            Ok(_) => "proved",
            Err(Error::Rejected(_)) => "rejected",
            Err(Error::Unreadable(_)) => "unreadable",
            Err(Error::Malformed(_)) => "malformed",
            Err(Error::PastLimit { .. }) => "past-limit",
        }
    }

    /// The claim that is proved, or else the reason.
    pub fn says(&self) -> String {
        match &self.outcome {
            Ok(claim) => format!("{} {}", self.class.statement(claim), self.class.scope(claim.side)),
            Err(error) => error.to_string(),
        }
    }

    fn to_json(&self) -> Value {
        let mut entry = json!({ "path": self.path.to_string_lossy(), "verdict": self.word() });
        match &self.outcome {
            Ok(claim) => {
                entry["claim"] = json!(WrittenClaim::of(claim, self.class));
                entry["scope"] = json!(self.class.scope(claim.side));
            }
            Err(error) => entry["reason"] = json!(error.to_string()),
        }
        if let Err(Error::Rejected(rejection)) = &self.outcome {
            entry["rejection"] = json!(rejection);
        }
        entry
    }
}

/// One line that starts with the verdict. The path is quoted and escaped, so it cannot forge one.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {:?}: {}", self.word(), self.path, self.says())
    }
}

/// 0 if there are verdicts and all are proved. Else the lowest status among the failures.
pub fn exit_status(verdicts: &[Verdict]) -> u8 {
    let failures = verdicts.iter().filter_map(|verdict| verdict.outcome.as_ref().err());
    failures.map(Error::exit_status).min().unwrap_or(if verdicts.is_empty() { 2 } else { 0 })
}

/// Indented JSON in printable ASCII, in which no character can act on a terminal.
pub fn ascii_json(value: &Value) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..0x7F) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("{value:#}").encode_utf16().map(escape).collect()
}

/// Prints the verdicts and returns the exit status. `quiet` leaves out the lines of proved files.
pub fn print(verdicts: &[Verdict], as_json: bool, quiet: bool) -> u8 {
    let status = exit_status(verdicts);
    let written = if as_json {
        let files: Vec<_> = verdicts.iter().map(Verdict::to_json).collect();
        writeln!(io::stdout(), "{}", ascii_json(&json!({ "proved": status == 0, "files": files })))
    } else {
        verdicts.iter().try_for_each(|verdict| match &verdict.outcome {
            Ok(_) if quiet => Ok(()),
            Ok(_) | Err(Error::Rejected(_)) => writeln!(io::stdout(), "{verdict}"),
            Err(_) => writeln!(io::stderr(), "{verdict}"),
        })
    };
    match written {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe && status == 0 => {
            drop(writeln!(io::stderr(), "error: cannot write the verdicts: {error}"));
            2
        }
        _ => status,
    }
}
