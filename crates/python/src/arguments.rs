//! From what Python passes to the libraries' values.

use truthbound_check::{Exact, Limits};
use truthbound_claims::MechanismClass;
use truthbound_input::{ErrorKind, text};

use crate::errors::Failure;

/// A number, read as in a file. `name` says whose it is.
pub fn number(name: impl std::fmt::Display, text: &str) -> Result<Exact, Failure> {
    text::number(text.trim()).map_err(|error| Failure::from(error).in_argument(name))
}

/// The choice that has this name.
pub fn choice<T: Copy>(keyword: &str, name: &str, choices: &[(&str, T)]) -> Result<T, Failure> {
    let names = Vec::from_iter(choices.iter().map(|(name, _)| format!("{name:?}"))).join(", ");
    let found = choices.iter().find(|(known, _)| *known == name).map(|&(_, choice)| choice);
    found.ok_or_else(|| Failure::new(ErrorKind::Argument, format!("{keyword} must be one of {names}, not {name:?}")))
}

/// The same, among choices that a library lists with their help.
pub fn one_of<T: Copy>(keyword: &str, name: &str, named: &[(&str, T, &str)]) -> Result<T, Failure> {
    choice(keyword, name, &Vec::from_iter(named.iter().map(|&(name, choice, _)| (name, choice))))
}

/// The value of `class_`, which is one of these.
pub fn class(name: &str, classes: &[MechanismClass]) -> Result<MechanismClass, Failure> {
    choice("class_", name, &Vec::from_iter(classes.iter().map(|&class| (class.name(), class))))
}

pub fn limits(max_work: Option<u64>) -> Limits {
    max_work.map(Limits::with_max_work).unwrap_or_default()
}
