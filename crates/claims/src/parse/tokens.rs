//! Splits a claim into tokens, in one pass that drops its layout.

use super::layout::{Gap, split_at_closing, strip_layout};
use super::symbol::{Symbol, split_symbol};
use crate::Misread;

/// A symbol, and what the grammar must know of the layout before it so as to join nothing wrongly.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub symbol: Symbol<'a>,
    /// The byte at which it starts.
    pub offset: usize,
    pub gap: Gap,
    /// The most tokens in a pair of dropped braces that closes just before it.
    pub braced_before: usize,
}

/// A brace that is still open.
enum Brace {
    Numerator,
    OtherArgument,
    Layout { offset: usize, tokens_before: usize },
}

struct Splitter<'a> {
    text: &'a str,
    rest: &'a str,
    tokens: Vec<Token<'a>>,
    gap: Gap,
    braced_before: usize,
    braces: Vec<Brace>,
    follows_numerator: bool,
    awaits_file: bool,
}

/// The tokens up to the end or the first unknown symbol, which is the last of them.
pub(super) fn split(text: &str) -> Result<Vec<Token<'_>>, Misread> {
    let is_latex = text.contains(['\\', '$']);
    let mut splitter = Splitter::new(text);
    while !splitter.is_done() {
        splitter.skip_layout(is_latex);
        splitter.read_symbol()?;
    }
    Ok(splitter.tokens)
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            rest: text,
            tokens: Vec::new(),
            gap: Gap::None,
            braced_before: 0,
            braces: Vec::new(),
            follows_numerator: false,
            awaits_file: false,
        }
    }

    fn is_done(&self) -> bool {
        matches!(self.symbol_back(1), Some(Symbol::End | Symbol::Unknown))
    }

    fn symbol_back(&self, steps: usize) -> Option<Symbol<'a>> {
        self.tokens.len().checked_sub(steps).map(|index| self.tokens[index].symbol)
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn skip_layout(&mut self, is_latex: bool) {
        while let Some((gap, rest)) = strip_layout(self.rest, is_latex) {
            self.gap = self.gap.and(gap);
            self.rest = rest;
        }
    }

    fn read_symbol(&mut self) -> Result<(), Misread> {
        let offset = self.offset();
        let (symbol, rest) = split_symbol(self.rest);
        self.rest = rest;
        match symbol {
            Symbol::OpenBrace => self.open_brace(offset),
            Symbol::CloseBrace => self.close_brace(offset)?,
            Symbol::OpenRound if self.awaits_file => self.read_file(offset)?,
            Symbol::End => self.end(offset)?,
            _ => self.push(symbol, offset),
        }
        self.awaits_file |= symbol == Symbol::Ratio;
        Ok(())
    }

    fn push(&mut self, symbol: Symbol<'a>, offset: usize) {
        self.follows_numerator = matches!(symbol, Symbol::Digit(..)) && self.symbol_back(1) == Some(Symbol::Fraction);
        self.tokens.push(Token { symbol, offset, gap: self.gap, braced_before: self.braced_before });
        self.gap = Gap::None;
        self.braced_before = 0;
    }

    /// Braces say where an argument ends, and otherwise print nothing.
    fn open_brace(&mut self, offset: usize) {
        let brace = match self.symbol_back(1) {
            Some(Symbol::Fraction) => Brace::Numerator,
            Some(Symbol::Underscore | Symbol::Caret) => Brace::OtherArgument,
            _ if self.follows_numerator => Brace::OtherArgument,
            _ => Brace::Layout { offset, tokens_before: self.tokens.len() },
        };
        match brace {
            Brace::Layout { .. } => self.gap = self.gap.and(Gap::Markup),
            _ => self.push(Symbol::OpenBrace, offset),
        }
        self.braces.push(brace);
    }

    fn close_brace(&mut self, offset: usize) -> Result<(), Misread> {
        match self.braces.pop().ok_or_else(|| Misread::at(self.text, offset, "this } has no opening {"))? {
            Brace::Layout { tokens_before, .. } => {
                self.gap = self.gap.and(Gap::Markup);
                self.braced_before = self.braced_before.max(self.tokens.len() - tokens_before);
            }
            argument => {
                self.push(Symbol::CloseBrace, offset);
                self.follows_numerator = matches!(argument, Brace::Numerator);
            }
        }
        Ok(())
    }

    /// Nothing in a file's name is layout. It may hold pairs of brackets itself.
    fn read_file(&mut self, offset: usize) -> Result<(), Misread> {
        let error = |why| Misread::at(self.text, self.offset(), why);
        let (inside, rest) =
            split_at_closing(self.rest, ['(', ')']).ok_or_else(|| error("this name has no closing )"))?;
        let name = inside.trim_matches(|edge: char| edge.is_whitespace() || edge == '"' || edge == '\'');
        if name.is_empty() {
            return Err(error("expected the name of a mechanism file"));
        }
        self.push(Symbol::File(name), offset);
        self.rest = rest;
        self.awaits_file = false;
        Ok(())
    }

    /// An open brace shows that the claim was cut short. The grammar finds those of arguments.
    fn end(&mut self, offset: usize) -> Result<(), Misread> {
        if let Some(&Brace::Layout { offset, .. }) = self.braces.last() {
            return Err(Misread::at(self.text, offset, "this { has no closing }"));
        }
        self.push(Symbol::End, offset);
        Ok(())
    }
}
