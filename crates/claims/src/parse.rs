//! The grammar of a claim. It reads tokens, from which the layout has been dropped.

mod cursor;
mod digits;
mod layout;
mod number;
mod symbol;
mod tokens;

use std::str::FromStr;

use truthbound_check::{Side, Tasks};

use self::cursor::{Cursor, ambiguity};
use self::digits::Place;
use self::layout::Gap;
use self::number::{figure, is_at_figure};
use self::symbol::{Script, Symbol};
use crate::statement::Form;
use crate::{Inequality, Misread, Statement, Subject};

/// The most characters in the text of a claim, with its layout.
///
/// It leaves room for the longest numbers beside a path of 32,767 characters, the most that Windows allows.
pub const MOST_CLAIM_CHARACTERS: usize = 40_000;

const MINUS: Symbol = Symbol::Minus(Script::Plain);

impl FromStr for Statement {
    type Err = Misread;

    fn from_str(text: &str) -> Result<Self, Misread> {
        if let Some((offset, _)) = text.char_indices().nth(MOST_CLAIM_CHARACTERS) {
            return Err(Misread::at(text, offset, format!("a claim has at most {MOST_CLAIM_CHARACTERS} characters")));
        }
        let tokens = tokens::split(text)?;
        let mut cursor = Cursor::new(text, &tokens);
        let statement = if cursor.eat(Symbol::Bar) {
            distance(&mut cursor)
        } else if is_at_figure(cursor) {
            figure_first(&mut cursor)
        } else {
            subject_first(&mut cursor)
        }?;
        end(cursor).map(|()| statement)
    }
}

/// `R_3 <= 1.6`, or `R_3 in [1.5, 1.6]`.
fn subject_first(cursor: &mut Cursor) -> Result<Statement, Misread> {
    let subject = subject(cursor)?;
    match cursor.eat(Symbol::In) {
        true => Ok(Statement { subject, form: interval(cursor)? }),
        false => Ok(Statement::one_sided(subject, bound(cursor)?)),
    }
}

fn interval(cursor: &mut Cursor) -> Result<Form, Misread> {
    let strict = cursor.eat(Symbol::OpenRound);
    if !strict {
        cursor.require(Symbol::OpenSquare, "[")?;
    }
    let lower = Inequality { side: Side::Lower, strict, figure: figure(cursor)? };
    let comma = *cursor;
    cursor.require(Symbol::Comma, ",")?;
    let figure = figure(cursor)?;
    // A second separator shows that the first may have been a decimal comma.
    if matches!(cursor.symbol(), Symbol::Comma | Symbol::Semicolon)
        && lower.figure.places().is_none()
        && let Some(error) = ambiguity(comma)
    {
        return Err(error);
    }
    let strict = cursor.eat(Symbol::CloseRound);
    if !strict {
        cursor.require(Symbol::CloseSquare, "]")?;
    }
    Ok(Form::Between([lower, Inequality { side: Side::Upper, strict, figure }]))
}

/// `1.5 <= R_3`, and perhaps a second bound.
fn figure_first(cursor: &mut Cursor) -> Result<Statement, Misread> {
    let figure = figure(cursor)?;
    let (side, strict) = relation(cursor)?;
    let first = Inequality { side: if side == Side::Lower { Side::Upper } else { Side::Lower }, strict, figure };
    let subject = subject(cursor)?;
    if !matches!(cursor.symbol(), Symbol::Relation { .. }) {
        return Ok(Statement::one_sided(subject, first));
    }
    let (start, second) = (*cursor, bound(cursor)?);
    let form = match (first.side, second.side) {
        (Side::Lower, Side::Upper) => Form::Between([first, second]),
        (Side::Upper, Side::Lower) => Form::Between([second, first]),
        _ => return Err(start.error("both signs of a chain must point the same way")),
    };
    Ok(Statement { subject, form })
}

/// `|R_2 - 1.506| < 1e-6`, after the first bar.
fn distance(cursor: &mut Cursor) -> Result<Statement, Misread> {
    let (subject, centre) = if is_at_figure(*cursor) {
        let centre = figure(cursor)?;
        cursor.require(MINUS, "-")?;
        (subject(cursor)?, centre)
    } else {
        let subject = subject(cursor)?;
        cursor.require(MINUS, "-")?;
        (subject, figure(cursor)?)
    };
    cursor.require(Symbol::Bar, "|")?;
    let (start, radius) = (*cursor, bound(cursor)?);
    match radius.side {
        Side::Upper => Ok(Statement { subject, form: Form::Near { centre, radius } }),
        Side::Lower => Err(start.error("a distance can be bounded only from above, with < or <=")),
    }
}

fn bound(cursor: &mut Cursor) -> Result<Inequality, Misread> {
    let (side, strict) = relation(cursor)?;
    Ok(Inequality { side, strict, figure: figure(cursor)? })
}

/// The side from which a relation bounds what is on its left, and whether it is strict.
fn relation(cursor: &mut Cursor) -> Result<(Side, bool), Misread> {
    let is_before_relation = matches!(cursor.following().symbol(), Symbol::Relation { .. });
    match cursor.symbol() {
        Symbol::Relation { side, strict } => {
            cursor.advance();
            let or_equal = strict && cursor.token().gap < Gap::Break && cursor.eat(Symbol::Equals);
            Ok((side, strict && !or_equal))
        }
        Symbol::Equals | Symbol::About if !is_before_relation => {
            Err(cursor.error("an equation cannot be audited; say how near, as in |R_2 - 1.506| < 1e-5"))
        }
        _ => Err(cursor.expected("<, <=, > or >=")),
    }
}

fn subject(cursor: &mut Cursor) -> Result<Subject, Misread> {
    if let Symbol::Best(class) = cursor.symbol() {
        cursor.advance();
        return Ok(Subject::Best(class.ratio(subscript(cursor)?)));
    }
    cursor.require(Symbol::Ratio, "R_3, R_any, U_any, ratio(FILE) or the like")?;
    let tasks = (cursor.symbol() == Symbol::Underscore).then(|| subscript(cursor)).transpose()?;
    let Symbol::File(name) = cursor.symbol() else {
        return Err(cursor.expected("the mechanism's file in brackets, as in ratio(mine.toml)"));
    };
    cursor.advance();
    Ok(Subject::Mechanism { tasks, file: name.into() })
}

/// Text from a PDF has lost its underscore.
fn subscript(cursor: &mut Cursor) -> Result<Tasks, Misread> {
    cursor.eat(Symbol::Underscore);
    let is_braced = cursor.eat(Symbol::OpenBrace);
    let tasks = if cursor.eat(Symbol::Any) { Tasks::Any } else { count(cursor, is_braced)? };
    if is_braced {
        cursor.require(Symbol::CloseBrace, "}")?;
    }
    Ok(tasks)
}

fn count(cursor: &mut Cursor, is_braced: bool) -> Result<Tasks, Misread> {
    let start = *cursor;
    let digits = match cursor.symbol() {
        // Without braces, nothing says that a second group is still in the subscript.
        Symbol::Digit(Script::Plain, _) if is_braced => digits::grouped(cursor, Place::Braced),
        Symbol::Digit(script @ (Script::Plain | Script::Lowered), _) => digits::run(cursor, script),
        Symbol::SomeCount => {
            return Err(start.error("give the number of tasks; an upper bound for every n is one on R_any"));
        }
        _ => return Err(start.expected("a number of tasks, or \"any\"")),
    };
    match digits.parse() {
        Ok(count @ 2..) => Ok(Tasks::Count(count)),
        Ok(_) => Err(cursor.error_since(start, "there must be at least 2 tasks")),
        Err(_) => Err(start.error(format!("there can be at most {} tasks, or \"any\"", usize::MAX))),
    }
}

/// A claim may end its sentence.
fn end(cursor: Cursor) -> Result<(), Misread> {
    let is_punctuation = matches!(cursor.symbol(), Symbol::Point | Symbol::Comma | Symbol::Semicolon);
    let last = if is_punctuation { cursor.following() } else { cursor };
    if last.symbol() == Symbol::End { Ok(()) } else { Err(cursor.expected("the end of the claim")) }
}
