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
    match rows(code) {
        Ok(csv) => Ok(Some(csv)),
        // Names and headings may have brackets of their own.
        Err(_) if closes_early => Ok(None),
        Err(why) => Err(Error::Malformed(why + "; only a whole matrix of numbers can be pasted, so save it as CSV")),
    }
}

/// A row is an innermost list. In a single list, it ends at a semicolon or with the line.
fn rows(code: &str) -> Result<String, String> {
    let tokens = literal::tokens(code)?;
    let is_nested = tokens.iter().any(|token| token.depth > 1);
    let (mut rows, mut row, mut line) = (Vec::new(), Vec::new(), 0);
    // The lists that hold rows, and the fewest that have been open since the last number.
    let (mut groups, mut shallowest) = (0, 0);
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
            groups += usize::from(shallowest + 1 < token.depth);
            shallowest = token.depth;
        }
        (line, shallowest) = (token.line, shallowest.min(token.depth));
    }
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err("the rows differ in length".into());
    }
    if (2..rows.len()).contains(&groups) {
        return Err("the rows hold lists, and not numbers".into());
    }
    Ok(rows.iter().map(|row| row.join(",") + "\n").collect())
}
