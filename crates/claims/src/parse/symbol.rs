//! The symbols of a claim, in each of their spellings.

use truthbound_check::Side;

use super::layout::{split_command, split_word};
use crate::MechanismClass;

/// The height at which a digit or a sign is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Script {
    Plain,
    Raised,
    Lowered,
}

/// What a token stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol<'a> {
    /// It is held as ASCII, whatever its script.
    Digit(Script, char),
    Plus(Script),
    Minus(Script),
    Point,
    Comma,
    Semicolon,
    Times,
    Slash,
    Fraction,
    /// The `e` of `1e-6`. A capital is the letter of a class, which a number takes for this.
    Exponent,
    Caret,
    Underscore,
    /// `side` is that from which it bounds what is on its left.
    Relation {
        side: Side,
        strict: bool,
    },
    Equals,
    About,
    In,
    Bar,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    /// Only the braces of an argument are symbols. Others are layout.
    OpenBrace,
    CloseBrace,
    Best(MechanismClass),
    Any,
    /// The letter n, in place of a number of tasks.
    SomeCount,
    Ratio,
    /// The name of a file, as it is written.
    File(&'a str),
    Unknown,
    End,
}

const DIGITS: [(Script, &str); 3] =
    [(Script::Plain, "0123456789"), (Script::Raised, "⁰¹²³⁴⁵⁶⁷⁸⁹"), (Script::Lowered, "₀₁₂₃₄₅₆₇₈₉")];

/// The symbol that the text starts with, and what follows it.
pub(super) fn split_symbol(text: &str) -> (Symbol<'static>, &str) {
    let (_, rest) = split_command(text).unwrap_or_else(|| split_word(text));
    let spelling = &text[..text.len() - rest.len()];
    (digit(spelling).unwrap_or_else(|| spelled(spelling)), rest)
}

fn digit(spelling: &str) -> Option<Symbol<'static>> {
    DIGITS.into_iter().find_map(|(script, ten)| {
        let (_, ascii) = ten.chars().zip('0'..='9').find(|&(digit, _)| spelling.starts_with(digit))?;
        Some(Symbol::Digit(script, ascii))
    })
}

fn spelled(spelling: &str) -> Symbol<'static> {
    match spelling {
        "+" => Symbol::Plus(Script::Plain),
        "⁺" => Symbol::Plus(Script::Raised),
        "-" | "\u{2212}" | "\u{2010}" | "\u{2011}" | "\u{2012}" | "\u{2013}" => Symbol::Minus(Script::Plain),
        "⁻" => Symbol::Minus(Script::Raised),
        "." => Symbol::Point,
        "," => Symbol::Comma,
        ";" => Symbol::Semicolon,
        "*" | "∗" | "×" | "·" | "⋅" | r"\times" | r"\cdot" => Symbol::Times,
        "/" | "\u{2044}" | "\u{2215}" => Symbol::Slash,
        r"\frac" | r"\tfrac" | r"\dfrac" | r"\sfrac" | r"\nicefrac" => Symbol::Fraction,
        "e" => Symbol::Exponent,
        "^" => Symbol::Caret,
        "_" => Symbol::Underscore,
        "≤" | "⩽" | "≦" | r"\le" | r"\leq" | r"\leqslant" | r"\leqq" => relation(Side::Upper, false),
        "≥" | "⩾" | "≧" | r"\ge" | r"\geq" | r"\geqslant" | r"\geqq" => relation(Side::Lower, false),
        "<" | r"\lt" => relation(Side::Upper, true),
        ">" | r"\gt" => relation(Side::Lower, true),
        "=" => Symbol::Equals,
        "≈" | r"\approx" => Symbol::About,
        "in" | "∈" | r"\in" => Symbol::In,
        "|" | "∣" | r"\vert" | r"\lvert" | r"\rvert" | r"\mid" => Symbol::Bar,
        "(" => Symbol::OpenRound,
        ")" => Symbol::CloseRound,
        "[" | r"\lbrack" => Symbol::OpenSquare,
        "]" | r"\rbrack" => Symbol::CloseSquare,
        "{" => Symbol::OpenBrace,
        "}" => Symbol::CloseBrace,
        "any" | "Any" | "ANY" | "∞" | r"\infty" => Symbol::Any,
        "n" | "𝑛" | "ₙ" => Symbol::SomeCount,
        "ratio" => Symbol::Ratio,
        "" => Symbol::End,
        _ => class_of_letter(spelling).map_or(Symbol::Unknown, Symbol::Best),
    }
}

/// Text from a PDF may have the letter in Unicode's mathematical italics.
fn class_of_letter(spelling: &str) -> Option<MechanismClass> {
    let italic = |letter: char| ('𝐴'..='𝑍').nth(letter as usize - 'A' as usize);
    let is_written = |letter: char| spelling.chars().eq([letter]) || spelling.chars().eq(italic(letter));
    MechanismClass::ALL.iter().copied().find(|class| is_written(class.letter()))
}

fn relation(side: Side, strict: bool) -> Symbol<'static> {
    Symbol::Relation { side, strict }
}
