//! Names the cause where reading stopped at something that has two meanings.

use super::cursor::Cursor;
use super::layout::{Gap, starts_with_size};
use super::symbol::{Script, Symbol};
use crate::Misread;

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
