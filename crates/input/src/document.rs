//! TOML values that know their place in the file, and whose numbers are read exactly.

use std::fmt::Display;
use std::ops::Range;

use num_traits::{Signed, ToPrimitive};
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use truthbound_check::{Exact, Limit};

use crate::text::{parse_number, require_at_most, show::inert, show::quoted};
use crate::{Error, foreign};

/// Each value has one of these marks. The mechanism of the largest certificate needs fewer.
const MOST_MARKS: usize = 2_500_000;

/// A TOML text that has been parsed.
pub struct Document<'a> {
    source: &'a str,
    root: Spanned<DeValue<'a>>,
    places: Places,
}

/// How an error names the place of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Places {
    /// As `line 3, column 7`, for a file that a user wrote.
    ByLine,
    /// As `cdf[2][0]`, for a text that a program wrote from a user's values.
    ByKey,
}

impl<'a> Document<'a> {
    /// An error names the line and the column, and quotes the line.
    pub fn parse(source: &'a str) -> Result<Self, Error> {
        let marks = source.bytes().filter(|byte| b",=[{".contains(byte)).count();
        require_at_most(marks, MOST_MARKS, "commas, brackets and equals signs in a TOML file")?;
        let table = DeTable::parse(source).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let breaks = source.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            let line = source.split('\n').nth(breaks).and_then(|line| line.split('#').next()).unwrap_or_default();
            let hint = match line.split('"').step_by(2).any(|unquoted| unquoted.contains('/')) {
                true => "; a fraction needs quotes, as in \"4/3\"",
                false => "",
            };
            // The line is quoted because a pasted no-break space cannot be seen in an editor.
            let (place, line) = (place(source, span), quoted(line.trim_matches([' ', '\t'])));
            let why = format!("{place}: not valid TOML in {line}: {}{hint}", inert(error.message()));
            foreign::named_in(Error::Malformed(why), source)
        })?;
        Ok(Self { source, root: Spanned::new(0..0, DeValue::Table(table.into_inner())), places: Places::ByLine })
    }

    pub(crate) fn with_places(self, places: Places) -> Self {
        Self { places, ..self }
    }

    /// The table that holds all the rest.
    pub fn root(&self) -> Entry<'_> {
        Entry { source: self.source, value: &self.root, root: (self.places == Places::ByKey).then_some(&self.root) }
    }
}

fn place(source: &str, span: Range<usize>) -> String {
    let before = &source[..source.floor_char_boundary(span.start)];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    format!("line {}, column {}", before.matches('\n').count() + 1, column + 1)
}

/// Such as `.cdf[2]`, if the value is within the other.
fn keys_to(value: &Spanned<DeValue>, within: &Spanned<DeValue>) -> Option<String> {
    let below = |step: String, inner| keys_to(value, inner).map(|rest| step + &rest);
    match within.get_ref() {
        _ if std::ptr::addr_eq(value, within) => Some(String::new()),
        DeValue::Array(items) => items.iter().enumerate().find_map(|(index, item)| below(format!("[{index}]"), item)),
        DeValue::Table(table) => table.iter().find_map(|(key, item)| below(format!(".{}", inert(key.get_ref())), item)),
        _ => None,
    }
}

/// A value in a [`Document`]. Each of its errors starts with its line and column.
#[derive(Clone)]
pub struct Entry<'a> {
    source: &'a str,
    value: &'a Spanned<DeValue<'a>>,
    /// The whole document, if places are named by their keys.
    root: Option<&'a Spanned<DeValue<'a>>>,
}

impl<'a> Entry<'a> {
    /// The error that what stands here is malformed.
    pub fn error(&self, what: impl Display) -> Error {
        Error::Malformed(what.to_string()).at(self.place())
    }

    /// Such as `line 3, column 7`.
    pub(crate) fn place(&self) -> String {
        match self.root.and_then(|root| keys_to(self.value, root)) {
            Some(keys) => keys.strip_prefix('.').unwrap_or("the mechanism").into(),
            None => place(self.source, self.value.span()),
        }
    }

    /// The value of a key, if this is a table that has it.
    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get_ref().get(key).map(|value| Self { value, ..*self })
    }

    /// As [`get`](Self::get), for a key that must be there.
    pub fn require(&self, key: &str) -> Result<Self, Error> {
        self.get(key).ok_or_else(|| self.error(format!("the key `{key}` is missing")))
    }

    /// Refuses any other key, since a misspelt one must not be passed over.
    pub fn require_only(&self, keys: &[&str]) -> Result<(), Error> {
        let mut present = self.value.get_ref().as_table().into_iter().flat_map(DeTable::keys);
        let Some(key) = present.find(|key| !keys.contains(&key.get_ref().as_ref())) else { return Ok(()) };
        let place = if self.root.is_some() { self.place() } else { place(self.source, key.span()) };
        let (key, keys) = (quoted(key.get_ref()), keys.join(", "));
        Err(Error::Malformed(format!("{place}: the key {key} does not belong here; the keys are {keys}")))
    }

    pub(crate) fn is_list(&self) -> bool {
        self.value.get_ref().is_array()
    }

    /// The items of a list, or of an array of tables.
    pub fn list(&self) -> Result<Vec<Self>, Error> {
        let items = self.value.get_ref().as_array();
        let items = items.ok_or_else(|| self.error("expected a list in [ ], or tables headed [[component]]"))?;
        Ok(items.iter().map(|value| Self { value, ..*self }).collect())
    }

    /// A list of two items, whose form is shown if it is not one.
    pub(crate) fn pair(&self, form: &str) -> Result<[Self; 2], Error> {
        let items = self.list().ok().and_then(|items| items.try_into().ok());
        items.ok_or_else(|| self.error(format!("expected a pair {form}, with a point as the decimal mark")))
    }

    /// The string, if this is one.
    pub fn text(&self) -> Option<&str> {
        self.value.get_ref().as_str()
    }

    /// Refuses a value of the key `format` other than this.
    pub fn require_format(&self, expected: &str) -> Result<(), Error> {
        if self.text() == Some(expected) { Ok(()) } else { Err(self.error(format!("format must be \"{expected}\""))) }
    }

    /// What stands here as the file has it, with its quotes and escapes.
    pub fn written(&self) -> &str {
        &self.source[self.value.span()]
    }

    /// Every string at or within this entry.
    pub fn strings(&self) -> Vec<Self> {
        let within = |value| Self { value, ..*self }.strings();
        match self.value.get_ref() {
            DeValue::String(_) => vec![self.clone()],
            DeValue::Array(items) => items.iter().flat_map(within).collect(),
            DeValue::Table(table) => table.values().flat_map(within).collect(),
            _ => Vec::new(),
        }
    }

    /// `true` or `false`.
    pub fn boolean(&self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.error("expected true or false, without quotes"))
    }

    /// A number, bare or in quotes. It is read from its digits, so 0.1 is one tenth and not the nearest float.
    pub fn number(&self) -> Result<Exact, Error> {
        let digits = match self.value.get_ref() {
            DeValue::String(text) => text.trim().to_string(),
            DeValue::Integer(_) | DeValue::Float(_) => self.source[self.value.span()].replace('_', ""),
            _ => return Err(self.error("expected a number, such as 1.25 or \"4/3\"")),
        };
        parse_number(&digits).map_err(|why| why.error(&digits).at(self.place()))
    }

    /// A number of tasks or of thresholds.
    pub fn count(&self) -> Result<usize, Error> {
        let number = self.number()?;
        if !number.is_integer() || number.is_negative() {
            return Err(self.error("expected a whole number that is not negative"));
        }
        let within = number.to_usize().filter(|&count| count as u64 <= Limit::Tasks.most());
        within.ok_or_else(|| {
            Error::PastLimit(format!("past the limit of {} tasks", Limit::Tasks.most())).at(self.place())
        })
    }
}
