//! A place among the tokens of a claim, and the error for reading that stops there.

use super::layout::{Gap, starts_with_size};
use super::symbol::{Script, Symbol};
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

const COMMA: &str = "write a number with a point as its decimal mark, and no comma";
const PARTED_DIGITS: &str = "these digits could be one number or two; join them, or put the missing sign between them";
const SIZED_POINT: &str =
    "the point after this command could be a decimal point or an empty delimiter; delete the command";
const SOFT_HYPHEN: &str = "this soft hyphen (U+00AD) could be a minus sign; write - or delete it";

/// The ambiguity at a token that the grammar could not take, if it has one.
pub(super) fn ambiguity(cursor: Cursor) -> Option<Misread> {
    let why = match cursor.symbol() {
        Symbol::Comma if is_within_number(cursor) => COMMA,
        Symbol::Digit(Script::Plain, _) if follows_digit(cursor) => PARTED_DIGITS,
        Symbol::Point if is_parted_point(cursor) => PARTED_DIGITS,
        Symbol::Unknown if cursor.rest().starts_with('\u{ad}') => SOFT_HYPHEN,
        Symbol::Unknown if starts_with_size(cursor.rest()) => SIZED_POINT,
        _ => return None,
    };
    Some(cursor.error(why))
}

fn is_digit(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Digit(..))
}

fn follows_digit(cursor: Cursor) -> bool {
    cursor.passed().find(|&symbol| symbol != Symbol::CloseBrace).is_some_and(is_digit)
}

/// LaTeX prints `1,5` as `1, 5`, so a space clears a comma only after a number that has its point.
fn is_within_number(comma: Cursor) -> bool {
    let next = comma.following().token();
    let follows_decimal = comma.passed().find(|&symbol| !is_digit(symbol)) == Some(Symbol::Point);
    is_digit(next.symbol) && !(follows_decimal && next.gap >= Gap::Space)
}

/// `1. 5` could be 1.5, or the end of a sentence and a footnote.
fn is_parted_point(point: Cursor) -> bool {
    let next = point.following().token();
    follows_digit(point) && is_digit(next.symbol) && point.token().gap.max(next.gap) >= Gap::Space
}
