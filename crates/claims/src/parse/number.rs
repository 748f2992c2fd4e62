//! The grammar of a number.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use truthbound_check::{Exact, Limit};

use super::cursor::Cursor;
use super::digits::{self, Place};
use super::layout::Gap;
use super::symbol::Script::{self, Plain, Raised};
use super::symbol::Symbol;
use crate::{Figure, Misread};

const MOST_EXPONENT: i32 = 100;
const TEN: &str = "10";

pub(super) fn is_at_figure(cursor: Cursor) -> bool {
    is_at_sign(cursor) || matches!(cursor.symbol(), Symbol::Digit(Plain, _) | Symbol::Point | Symbol::Fraction)
}

fn is_at_sign(cursor: Cursor) -> bool {
    matches!(cursor.symbol(), Symbol::Plus(Plain) | Symbol::Minus(Plain))
}

/// A sign, and then a decimal, a fraction, or a decimal times a power of ten.
pub(super) fn figure(cursor: &mut Cursor) -> Result<Figure, Misread> {
    let negative = eat_sign(cursor, Plain);
    let Figure { value, printed, places } = unsigned(cursor)?;
    Ok(match negative {
        true => Figure { value: (-&*value).into(), printed: format!("-{printed}"), places },
        false => Figure { value, printed, places },
    })
}

/// Passes over a sign if there is one, and says whether it is a minus.
fn eat_sign(cursor: &mut Cursor, script: Script) -> bool {
    !cursor.eat(Symbol::Plus(script)) && cursor.eat(Symbol::Minus(script))
}

fn unsigned(cursor: &mut Cursor) -> Result<Figure, Misread> {
    if cursor.eat(Symbol::Fraction) {
        let above = argument(cursor)?;
        return over(cursor, above, argument);
    }
    let start = *cursor;
    let first = decimal(cursor)?;
    match cursor.symbol() {
        Symbol::Exponent | Symbol::Best(_)
            if cursor.rest().starts_with(['e', 'E']) && cursor.token().gap <= Gap::Markup =>
        {
            with_exponent(cursor, first)
        }
        Symbol::Slash => with_slash(cursor, start, first),
        Symbol::Times => times_power(cursor, first),
        _ if first.printed == TEN && is_at_power(*cursor) => {
            Ok(scaled(Figure::exact(Exact::ratio(1, 1)), power(cursor)?))
        }
        _ => Ok(first),
    }
}

fn decimal(cursor: &mut Cursor) -> Result<Figure, Misread> {
    let start = *cursor;
    let whole = digits::grouped(cursor, Place::BeforePoint);
    let (places, printed) = if is_at_decimal_point(*cursor, !whole.is_empty()) {
        cursor.advance();
        let fraction = digits::grouped(cursor, Place::AfterPoint);
        (fraction.len(), format!("{whole:0>1}.{fraction}"))
    } else if whole.is_empty() {
        return Err(start.expected("a number such as 1.5077, 25/16 or 1e-6"));
    } else {
        (0, whole)
    };
    if printed == TEN && is_at_sign(*cursor) && matches!(cursor.following().symbol(), Symbol::Digit(..)) {
        return Err(cursor.error("this could be a power of ten that lost its superscript; write one as 10^-6"));
    }
    let too_long = |_| start.error(format!("a number has at most {} digits in a row", Limit::Digits.most()));
    Ok(Figure { value: printed.parse().map_err(too_long)?, printed, places: Some(places) })
}

/// A point that does not touch its digits ends a sentence.
fn is_at_decimal_point(cursor: Cursor, follows_digits: bool) -> bool {
    let (point, next) = (cursor.token(), cursor.following().token());
    let touches_left = !follows_digits || point.gap <= Gap::Markup;
    let touches_right = matches!(next.symbol, Symbol::Digit(Plain, _)) && next.gap <= Gap::Markup;
    point.symbol == Symbol::Point && touches_left && touches_right
}

/// The argument of a LaTeX command: a decimal in braces, or one digit.
fn argument(cursor: &mut Cursor) -> Result<Figure, Misread> {
    if let Symbol::Digit(Plain, digit) = cursor.symbol()
        && let Some(value) = digit.to_digit(10)
    {
        cursor.advance();
        return Ok(Figure::exact(Exact::ratio(value, 1)));
    }
    cursor.require(Symbol::OpenBrace, "{")?;
    let inside = decimal(cursor)?;
    cursor.require(Symbol::CloseBrace, "}")?;
    Ok(inside)
}

/// `25/16`, at the slash. The numerator was read from `start`.
fn with_slash(cursor: &mut Cursor, start: Cursor, above: Figure) -> Result<Figure, Misread> {
    cursor.advance();
    let could_be_mixed = has_parted_digits(start) && !has_parted_digits(*cursor);
    let fraction = over(cursor, above, decimal)?;
    match could_be_mixed {
        true => Err(start.error("this could be one fraction, or a whole number and a fraction; join its digits")),
        false => Ok(fraction),
    }
}

/// Whether any layout stands among the digits that start here.
fn has_parted_digits(start: Cursor) -> bool {
    let places = std::iter::successors(Some(start), |place| Some(place.following()));
    let digits = places.take_while(|place| matches!(place.symbol(), Symbol::Digit(..)));
    digits.skip(1).any(|place| place.token().gap != Gap::None)
}

type Reader = fn(&mut Cursor) -> Result<Figure, Misread>;

fn over(cursor: &mut Cursor, above: Figure, read_below: Reader) -> Result<Figure, Misread> {
    let start = *cursor;
    let below = read_below(cursor)?;
    if below.value.is_zero() {
        return Err(cursor.error_since(start, "this fraction divides by zero"));
    }
    let printed = format!("{}/{}", above.printed, below.printed);
    Ok(Figure { value: (&*above.value / &*below.value).into(), printed, places: None })
}

/// `2e-6`, at the `e`.
fn with_exponent(cursor: &mut Cursor, digits: Figure) -> Result<Figure, Misread> {
    let letter = *cursor;
    cursor.advance();
    let is_spaced = |place: Cursor| place.token().gap >= Gap::Space;
    let looks_like_sum = is_at_sign(*cursor) && is_spaced(*cursor) && is_spaced(cursor.following());
    // Nobody writes 1e for Euler's number.
    if looks_like_sum && digits.printed != "1" {
        return Err(letter.error("this e could be Euler's number; write a power of ten as 2e-6 or 2*10^-6"));
    }
    Ok(scaled(digits, exponent(cursor, Plain)?))
}

/// `2*10^-6`, at the sign for times.
fn times_power(cursor: &mut Cursor, digits: Figure) -> Result<Figure, Misread> {
    cursor.advance();
    let start = *cursor;
    let is_power_of_ten = is_at_figure(start) && decimal(cursor)?.printed == TEN && is_at_power(*cursor);
    if !is_power_of_ten {
        return Err(start.expected("a power of ten, such as 10^-6"));
    }
    Ok(scaled(digits, power(cursor)?))
}

fn is_at_power(cursor: Cursor) -> bool {
    matches!(cursor.symbol(), Symbol::Caret | Symbol::Digit(Raised, _) | Symbol::Plus(Raised) | Symbol::Minus(Raised))
}

/// The exponent after a 10.
fn power(cursor: &mut Cursor) -> Result<i32, Misread> {
    if cursor.token().braced_before > TEN.len() {
        return Err(cursor.error("this could be a power of 10 or of all that is in the braces; write 2*10^-6"));
    }
    if !cursor.eat(Symbol::Caret) {
        return exponent(cursor, Raised);
    }
    let is_braced = cursor.eat(Symbol::OpenBrace);
    let is_bracketed = cursor.eat(Symbol::OpenRound);
    let exponent = exponent(cursor, Plain)?;
    if is_bracketed {
        cursor.require(Symbol::CloseRound, ")")?;
    }
    if is_braced {
        cursor.require(Symbol::CloseBrace, "}")?;
    }
    Ok(exponent)
}

fn exponent(cursor: &mut Cursor, script: Script) -> Result<i32, Misread> {
    let start = *cursor;
    let negative = eat_sign(cursor, script);
    match digits::run(cursor, script).parse() {
        Ok(size @ ..=MOST_EXPONENT) => Ok(if negative { -size } else { size }),
        _ => Err(start.expected(&format!("an exponent of at most {MOST_EXPONENT}, as in 10^-6"))),
    }
}

fn scaled(digits: Figure, exponent: i32) -> Figure {
    let value = &*digits.value * BigRational::from(BigInt::from(10)).pow(exponent);
    Figure { value: value.into(), printed: format!("{}e{exponent}", digits.printed), places: None }
}
