//! A matrix in brackets, as Python, numpy, Julia, MATLAB and Mathematica print one.

use crate::Error;
use crate::literal::{self, Kind};
use crate::text::{BadNumber, parse_number, show::quoted};

/// The matrix as CSV, or none if the text is not in brackets.
pub fn as_csv(text: &str) -> Result<Option<String>, Error> {
    if !text.trim_end().trim_end_matches(';').ends_with([']', ')', '}']) {
        return Ok(None);
    }
    let code =
        String::from_iter(text.split_inclusive('\n').map(|line| if line.starts_with('#') { "\n" } else { line }));
    let code = code.trim_end().trim_end_matches(';');
    let Some(open) = code.find(['[', '(', '{']) else { return Ok(None) };
    let before = code[..open].rsplit(['=', '-']).next().unwrap_or_default().trim();
    if code[..open].trim().contains([',', ';', '\t']) || before.contains(char::is_whitespace) {
        return Ok(None);
    }
    let mut depth = 0;
    let closes_early = code[open..code.len() - 1].chars().any(|c| {
        depth += i64::from("[({".contains(c)) - i64::from("])}".contains(c));
        depth == 0
    });
    let why = match rows(code) {
        Ok(Rows { csv, are_grouped: false }) => return Ok(Some(csv)),
        Ok(_) => "the rows hold lists, and not numbers".into(),
        // Names and headings may have brackets of their own.
        Err(_) if closes_early => return Ok(None),
        Err(why) => why,
    };
    Err(Error::Malformed(why + "; only a whole matrix of numbers can be pasted, so save it as CSV"))
}

struct Rows {
    csv: String,
    /// They come in several groups, as when each task is a list of pairs.
    are_grouped: bool,
}

/// A row is an innermost list. In a single list, it ends at a semicolon or with the line.
fn rows(code: &str) -> Result<Rows, String> {
    let tokens = literal::tokens(code)?;
    let is_nested = tokens.iter().any(|token| token.depth > 1);
    let (mut rows, mut row, mut line) = (Vec::new(), Vec::new(), 0);
    // What holds rows: a list, or outside all lists a line. Since the last number, no fewer lists have been open.
    let (mut groups, mut shallowest, mut line_of_number) = (0, 0, 0);
    for token in &tokens {
        let is_word = matches!(token.kind, Kind::Word(_));
        if !row.is_empty() && (!is_word || (!is_nested && token.line != line)) {
            rows.push(std::mem::take(&mut row));
        }
        if let Kind::Word(word) = &token.kind {
            if token.depth == 0 || parse_number(word) == Err(BadNumber::Malformed) {
                return Err(format!("line {}: {} is not a number in a matrix", token.line, quoted(word)));
            }
            row.push(&**word);
            groups += usize::from(shallowest + 1 < token.depth || (shallowest == 0 && line_of_number < token.line));
            (shallowest, line_of_number) = (token.depth, token.line);
        }
        (line, shallowest) = (token.line, shallowest.min(token.depth));
    }
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err("the rows differ in length".into());
    }
    let csv = rows.iter().map(|row| row.join(",") + "\n").collect();
    Ok(Rows { csv, are_grouped: (2..rows.len()).contains(&groups) })
}
