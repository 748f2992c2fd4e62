//! A place among the tokens of a claim.

use super::ambiguity::ambiguity;
use super::symbol::Symbol;
use super::tokens::Token;
use crate::Misread;
use crate::misread::split_after;

/// The characters that a message quotes of what it found.
const MOST_QUOTED: usize = 12;

/// It never passes the last token.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    index: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token<'a>]) -> Self {
        Self { text, tokens, index: 0 }
    }

    pub fn token(self) -> Token<'a> {
        self.tokens[self.index]
    }

    pub fn symbol(self) -> Symbol<'a> {
        self.token().symbol
    }

    /// The symbols that were passed, the nearest first.
    pub fn passed(self) -> impl Iterator<Item = Symbol<'a>> {
        self.tokens[..self.index].iter().rev().map(|token| token.symbol)
    }

    /// The text from here on.
    pub fn rest(self) -> &'a str {
        &self.text[self.token().offset..]
    }

    /// The place of the token after this one.
    pub fn following(self) -> Self {
        Self { index: (self.index + 1).min(self.tokens.len() - 1), ..self }
    }

    pub fn advance(&mut self) {
        *self = self.following();
    }

    /// Passes over the symbol if it is there.
    pub fn eat(&mut self, symbol: Symbol) -> bool {
        let is_there = self.symbol() == symbol;
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn require(&mut self, symbol: Symbol, name: &str) -> Result<(), Misread> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(name)) }
    }

    pub fn error(self, why: impl Into<String>) -> Misread {
        Misread::at(self.text, self.token().offset, why)
    }

    /// An error in what was read from `start` to here, unless an ambiguity here cut that short.
    pub fn error_since(self, start: Self, why: impl Into<String>) -> Misread {
        ambiguity(self).unwrap_or_else(|| start.error(why))
    }

    pub fn expected(self, what: &str) -> Misread {
        let why = match split_after(self.rest(), MOST_QUOTED) {
            ("", _) => format!("expected {what}, but the claim ends"),
            (found, _) => format!("expected {what}, not {found:?}"),
        };
        self.error_since(self, why)
    }
}
