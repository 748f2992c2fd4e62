//! Which digits belong to one number.
//!
//! Digits that do not are left unread. The grammar never takes two numbers in a row, so it refuses them.

use super::cursor::Cursor;
use super::layout::Gap;
use super::symbol::{Script, Symbol};

/// Where digits stand, which decides how they may be grouped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    BeforePoint,
    AfterPoint,
    /// A whole number that is alone in its braces.
    Braced,
}

/// The next digits that nothing visible parts.
pub(super) fn run(cursor: &mut Cursor, script: Script) -> String {
    let mut digits = String::new();
    while let Symbol::Digit(found, digit) = cursor.symbol()
        && found == script
        && (digits.is_empty() || cursor.token().gap <= Gap::Invisible)
    {
        digits.push(digit);
        cursor.advance();
    }
    digits
}

/// The next digits, with all their groups if spaces part them as they part a long number.
pub(super) fn grouped(cursor: &mut Cursor, place: Place) -> String {
    let mut groups = vec![run(cursor, Script::Plain)];
    let mut ahead = *cursor;
    let mut weakest_gap = Gap::Thin;
    while matches!(ahead.symbol(), Symbol::Digit(Script::Plain, _))
        && matches!(ahead.token().gap, Gap::Space | Gap::Tie | Gap::Thin)
    {
        weakest_gap = weakest_gap.min(ahead.token().gap);
        groups.push(run(&mut ahead, Script::Plain));
    }
    let is_regular = match place {
        Place::AfterPoint => is_regular_after_point(&groups),
        Place::BeforePoint | Place::Braced => is_regular_before_point(&groups),
    };
    if is_regular && (place == Place::Braced || is_past_chance(&groups, weakest_gap)) {
        *cursor = ahead;
        return groups.concat();
    }
    groups.swap_remove(0)
}

/// Threes, of which the first may be short.
fn is_regular_before_point(groups: &[String]) -> bool {
    let (first, others) = (&groups[0], &groups[1..]);
    first.len() <= 3 && !first.starts_with('0') && others.iter().all(|group| group.len() == 3)
}

/// Threes or fives, of which the last may be short, or have four digits as the SI allows.
fn is_regular_after_point(groups: &[String]) -> bool {
    let size = groups[0].len();
    let (others, last) = groups.split_at(groups.len() - 1);
    matches!(size, 3 | 5) && last[0].len() <= size.max(4) && others.iter().all(|group| group.len() == size)
}

/// `1.506 4` may end in a footnote, and `1.506 100` in the next column. So wide spaces need a pattern that repeats.
fn is_past_chance(groups: &[String], weakest_gap: Gap) -> bool {
    match (weakest_gap, groups) {
        (Gap::Space, [_, _]) => false,
        (Gap::Tie, [first, second]) => first.len() == second.len(),
        _ => true,
    }
}
