//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use truthbound_check::{Checked, Limit, Limits, Side};
use truthbound_claims::MechanismClass;
use truthbound_input::Classified;
use truthbound_store::{checked_at, checked_in, warn_of_unchecked};

use crate::failure::{Failure, USAGE};
use crate::output::{Console, is_stream};

/// The options of every command that checks certificates and prints a result.
#[derive(clap::Args, Clone, Copy)]
pub struct Common {
    #[command(flatten)]
    output: Json,
    #[command(flatten)]
    pub work: WorkLimit,
}

impl Common {
    pub fn json(self) -> bool {
        self.output.json
    }

    pub fn limits(self) -> Limits {
        self.work.limits()
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct Json {
    /// Print the result as JSON, with exact numbers
    #[arg(long)]
    pub json: bool,
}

#[derive(clap::Args, Clone, Copy)]
pub struct WorkLimit {
    /// Raise or lower the checker's work limit
    #[arg(long, value_name = "STEPS", default_value_t = Limit::Work.most())]
    max_work: u64,
    #[arg(from_global)]
    quiet: bool,
}

impl WorkLimit {
    pub fn limits(self) -> Limits {
        Limits::with_max_work(self.max_work).with_notices(!self.quiet)
    }

    /// The certificate in a file, or for `-` on standard input, once the checker has accepted it.
    pub fn load(self, path: &Path) -> Result<Checked, Failure> {
        checked_in(path, self.limits()).map_err(|error| refused(path, &error))
    }

    /// All the certificates at or below the paths.
    pub fn load_all(self, paths: &[PathBuf], console: Console) -> Result<Vec<Checked>, Failure> {
        warn_of_unchecked(paths, &console);
        Ok(checked_at(paths, self.limits())?)
    }
}

/// A mechanism file is easily taken for its certificate.
pub fn refused(path: &Path, error: &impl Classified) -> Failure {
    let failure = Failure::in_file(path, error);
    match failure.status() == USAGE && path.is_file() && path.extension().is_some_and(|ending| ending == "toml") {
        true => failure.with_advice("`truthbound certify` makes a certificate of a mechanism in TOML"),
        false => failure,
    }
}

/// The value of an option for which a library lists each choice, with its name and its help.
pub fn one_of<T: Copy + Send + Sync>(
    named: &'static [(&'static str, T, &'static str)],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(named.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help)));
    names.try_map(move |given| named.iter().find(|(name, ..)| *name == given).map(|choice| choice.1).ok_or(given))
}

/// The value of a `--class`, which is one of these.
pub fn class(classes: &'static [MechanismClass]) -> impl TypedValueParser<Value = MechanismClass> {
    let value = |class: &MechanismClass| {
        PossibleValue::new(class.name()).help(format!("{}: {}", class.letter(), class.scope(Side::Lower)))
    };
    PossibleValuesParser::new(classes.iter().map(value)).try_map(|name| MechanismClass::named(&name).ok_or(name))
}

/// The value of an option that names a file. A shell leaves the tilde of `--out=~/proofs` as it is.
pub fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.to_string_lossy().split_once('/') {
        _ if let Ok(below) = path.strip_prefix("~") => {
            std::env::home_dir().map(|home| home.join(below)).ok_or("there is no home folder for ~ to stand for")
        }
        Some((first, _)) if first.starts_with('~') && !Path::new(first).exists() => {
            Err("write another user's home folder out, or ./~NAME for a folder of that name")
        }
        _ => Ok(path.clone()),
    })
}

/// The value of an `--out` that names a folder.
pub fn folder() -> impl TypedValueParser<Value = PathBuf> {
    path().try_map(|path| match is_stream(&path) {
        true => Err("a folder cannot go to standard output; write ./- for a folder of that name"),
        false => Ok(path),
    })
}

/// The value of a `--time-limit`.
pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, from 0 up".into())
}
