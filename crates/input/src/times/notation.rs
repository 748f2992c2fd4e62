//! Decimal points, decimal commas, and the marks that group thousands.

use std::borrow::Cow;

use truthbound_check::Exact;

use super::problem::Problem;
use super::words::{is_unit, whole};
use crate::text::{BadNumber, parse_number, show::quoted};

/// A decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Marks that can only group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

impl Mark {
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    /// This mark, and the one that groups thousands beside it.
    fn characters(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }

    /// The cell with a decimal point and no grouping, if it can be read with this mark.
    fn plain(self, cell: &str) -> Option<Cow<'_, str>> {
        let (decimal, other) = self.characters();
        let groups = |c: char| c == other || (!c.is_ascii_digit() && SPACERS.contains(&c));
        if !cell.contains(groups) && cell.find(decimal) == cell.rfind(decimal) {
            let is_plain = self == Self::Point || !cell.contains(decimal);
            return Some(if is_plain { cell.into() } else { cell.replace(decimal, ".").into() });
        } else if let Some((above, below)) = cell.split_once('/').filter(|(_, below)| !below.contains('/')) {
            return Some(format!("{}/{}", self.plain(above.trim())?, self.plain(below.trim())?).into());
        }
        let (whole, rest) = cell.split_at(cell.find(decimal).unwrap_or(cell.len()));
        let mut parts = whole.trim_start_matches(['+', '-']).split(groups);
        let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let leads =
            parts.next().is_some_and(|part| (1..=3).contains(&part.len()) && !part.starts_with('0') && digits(part));
        let grouped = leads
            && parts.all(|part| part.len() == 3 && digits(part))
            && !rest.contains(groups)
            && rest.matches(decimal).count() < 2;
        grouped.then(|| (whole.replace(groups, "") + &rest.replace(decimal, ".")).into())
    }

    fn read(self, cell: &str) -> Result<Exact, BadNumber> {
        parse_number(&self.plain(cell).ok_or(BadNumber::Malformed)?)
    }
}

/// Whether the cell is written as a number, with either mark, whatever its value.
pub fn is_number(cell: &str) -> bool {
    Mark::BOTH.iter().any(|mark| mark.read(cell) != Err(BadNumber::Malformed))
}

/// Whether the cell is written as a length of time, such as `0:00:04` or `4 ms`, rather than as a number or a date.
pub fn is_duration(cell: &str) -> bool {
    let unit = cell.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    let is_clock = cell.contains(':') && !cell.contains(['-', '/']) && cell.matches('.').count() < 2;
    cell.starts_with(|c: char| c.is_ascii_digit()) && (is_clock || is_unit(unit))
}

/// `h:mm:ss` in seconds, which may have decimals. `4:05` could be hours or minutes, so it is not read.
fn clock(cell: &str) -> Option<Exact> {
    let (hours, rest) = cell.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let below_sixty = |text: &str| whole(text).filter(|&number| number < 60 && text.len() == 2);
    below_sixty(seconds.split(['.', ',']).next()?).filter(|_| !seconds.contains(['e', 'E', '/']))?;
    let whole_minutes = u128::from(whole(hours)?) * 60 + u128::from(below_sixty(minutes)?);
    Some((&*parse_number(&seconds.replace(',', ".")).ok()? + &*Exact::ratio(whole_minutes * 60, 1)).into())
}

/// How a file writes its numbers. Only a number such as 1,234 or 1.234 depends on the others.
pub struct Notation {
    given: Option<Mark>,
    /// The mark that goes with the file's delimiter.
    customary: Mark,
    /// For each mark, whether some number can be read only with it.
    needed: [bool; 2],
    /// For each mark, whether such a number also groups thousands with the other.
    grouped: [bool; 2],
}

impl Notation {
    pub fn new(given: Option<Mark>, delimiter: u8) -> Self {
        let customary = if delimiter == b';' { Mark::Comma } else { Mark::Point };
        Self { given, customary, needed: [false; 2], grouped: [false; 2] }
    }

    /// Learns from one time. All must be seen before the first is read.
    pub fn observe(&mut self, cell: &str) {
        let mark = match Mark::BOTH.map(|mark| mark.plain(cell).is_some()) {
            [true, false] => Mark::Point,
            [false, true] => Mark::Comma,
            _ => return,
        };
        self.needed[mark as usize] = true;
        self.grouped[mark as usize] |= cell.contains(mark.characters().1);
    }

    pub fn read(&self, cell: &str) -> Result<Exact, Problem> {
        if let Some(seconds) = clock(cell) {
            return Ok(seconds);
        }
        self.mark_of(cell)?.read(cell).map_err(|bad| match bad {
            BadNumber::Malformed if is_number(cell) => {
                Problem::new(format!("{} does not have the decimal mark that --decimal gives", quoted(cell)))
            }
            bad => Problem::of(bad.error(cell)),
        })
    }

    fn mark_of(&self, cell: &str) -> Result<Mark, Problem> {
        match (self.given, Mark::BOTH.map(|mark| mark.plain(cell))) {
            (Some(mark), _) => Ok(mark),
            (None, [Some(point), Some(comma)]) if point != comma => self.settled(cell).ok_or_else(|| {
                Problem::new(format!(
                    "{} is ambiguous: {point} with a decimal point, {comma} with a comma",
                    quoted(cell)
                ))
                .settled_by(["--decimal point", "--decimal comma"])
            }),
            (None, [point, _]) => Ok(if point.is_some() { Mark::Point } else { Mark::Comma }),
        }
    }

    /// The mark for a cell that can be read with both. Thousands are assumed only where the file shows them.
    fn settled(&self, cell: &str) -> Option<Mark> {
        let mark = match self.needed {
            [true, true] => return None,
            [true, false] => Mark::Point,
            [false, true] => Mark::Comma,
            [false, false] => self.customary,
        };
        (self.grouped[mark as usize] || !cell.contains(mark.characters().1)).then_some(mark)
    }
}
