//! TOML values that know their place in the file, and whose numbers are read exactly.

use std::fmt::Display;
use std::ops::Range;

use num_traits::{Signed, ToPrimitive};
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use truthbound_check::{Exact, Limit};

use crate::failure::{Failure, PAST_LIMIT, Status, USAGE};
use crate::text::{parse_number, show::inert, show::quoted};

pub struct Document<'a> {
    source: &'a str,
    root: Spanned<DeValue<'a>>,
}

impl<'a> Document<'a> {
    pub fn parse(source: &'a str) -> Result<Self, Failure> {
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
            Failure::usage(format!("{place}: not valid TOML in {line}: {}{hint}", inert(error.message())))
        })?;
        Ok(Self { source, root: Spanned::new(0..0, DeValue::Table(table.into_inner())) })
    }

    pub fn root(&self) -> Entry<'_> {
        Entry { source: self.source, value: &self.root }
    }
}

fn place(source: &str, span: Range<usize>) -> String {
    let before = &source[..source.floor_char_boundary(span.start)];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    format!("line {}, column {}", before.matches('\n').count() + 1, column + 1)
}

#[derive(Clone)]
pub struct Entry<'a> {
    source: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Entry<'a> {
    pub fn error(&self, what: impl Display) -> Failure {
        self.failure(USAGE, what)
    }

    /// A library refused what stands here.
    pub fn refusal(&self, error: &impl Status) -> Failure {
        self.failure(error.status(), error)
    }

    pub fn failure(&self, status: u8, what: impl Display) -> Failure {
        Failure::new(status, format!("{}: {what}", place(self.source, self.value.span())))
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get_ref().get(key).map(|value| Self { value, ..*self })
    }

    pub fn require(&self, key: &str) -> Result<Self, Failure> {
        self.get(key).ok_or_else(|| self.error(format!("the key `{key}` is missing")))
    }

    /// A misspelt key must not be passed over.
    pub fn require_only(&self, keys: &[&str]) -> Result<(), Failure> {
        let mut present = self.value.get_ref().as_table().into_iter().flat_map(DeTable::keys);
        let Some(key) = present.find(|key| !keys.contains(&key.get_ref().as_ref())) else { return Ok(()) };
        let (place, key, keys) = (place(self.source, key.span()), quoted(key.get_ref()), keys.join(", "));
        Err(Failure::usage(format!("{place}: the key {key} does not belong here; the keys are {keys}")))
    }

    pub fn is_list(&self) -> bool {
        self.value.get_ref().is_array()
    }

    pub fn list(&self) -> Result<Vec<Self>, Failure> {
        let items = self.value.get_ref().as_array();
        let items = items.ok_or_else(|| self.error("expected a list in [ ], or tables headed [[component]]"))?;
        Ok(items.iter().map(|value| Self { value, ..*self }).collect())
    }

    /// A list of two items, whose form is shown if it is not one.
    pub fn pair(&self, form: &str) -> Result<[Self; 2], Failure> {
        let items = self.list().ok().and_then(|items| items.try_into().ok());
        items.ok_or_else(|| self.error(format!("expected a pair {form}, with a point as the decimal mark")))
    }

    pub fn text(&self) -> Option<&str> {
        self.value.get_ref().as_str()
    }

    pub fn boolean(&self) -> Result<bool, Failure> {
        self.value.get_ref().as_bool().ok_or_else(|| self.error("expected true or false, without quotes"))
    }

    /// A TOML number is read from its digits, so that 0.1 is one tenth and not the nearest float.
    pub fn number(&self) -> Result<Exact, Failure> {
        let digits = match self.value.get_ref() {
            DeValue::String(text) => text.trim().to_string(),
            DeValue::Integer(_) | DeValue::Float(_) => self.source[self.value.span()].replace('_', ""),
            _ => return Err(self.error("expected a number, such as 1.25 or \"4/3\"")),
        };
        parse_number(&digits).map_err(|why| self.failure(why.exit_status(), format!("{} {why}", quoted(&digits))))
    }

    /// A number of tasks or of thresholds.
    pub fn count(&self) -> Result<usize, Failure> {
        let number = self.number()?;
        if !number.is_integer() || number.is_negative() {
            return Err(self.error("expected a whole number that is not negative"));
        }
        let within = number.to_usize().filter(|&count| count as u64 <= Limit::Tasks.most());
        within.ok_or_else(|| self.failure(PAST_LIMIT, format!("past the limit of {} tasks", Limit::Tasks.most())))
    }
}
