//! A folder to run in, with the examples in it.

use std::fs;
use std::path::Path;

use num_rational::BigRational;
use num_traits::Signed;
use serde_json::Value;
use tempfile::TempDir;
use truthbound_check::Exact;

use super::{Run, repository, truthbound};

/// One instance, and the bound 1 that it proves.
pub const LOWER_BOUND: &str = r#"{
  "format": "truthbound/1",
  "claim": {"tasks": 2, "side": "lower", "bound": "1"},
  "proof": {"kind": "dual-multipliers", "grid": ["1"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
}"#;

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self(TempDir::new().unwrap());
        fs::create_dir(scratch.path().join("examples")).unwrap();
        for example in fs::read_dir(repository("examples")).unwrap().map(Result::unwrap) {
            fs::copy(example.path(), scratch.path().join("examples").join(example.file_name())).unwrap();
        }
        scratch
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path().join(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// The names in a folder below this one, in order. None if there is no such folder.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path().join(folder)).into_iter().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, arguments: &str) -> Run {
        truthbound(self.path(), arguments)
    }

    /// The output of a run with `--json` that succeeds.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --json")).succeeds().json()
    }
}

/// An exact number, of any length, as `--json` writes it.
pub fn number(text: &str) -> BigRational {
    text.parse().unwrap_or_else(|_| (*text.parse::<Exact>().unwrap()).clone())
}

pub fn exact(value: &Value) -> BigRational {
    number(value.as_str().unwrap())
}

#[track_caller]
pub fn assert_near(found: &BigRational, expected: &BigRational, within: &str) {
    assert!((found - expected).abs() <= number(within), "{found} is not within {within} of {expected}");
}
