//! Lists of numbers as programs print them, with the language's own decoration taken off.

use std::borrow::Cow;

use crate::text::show::quoted;

/// Calls that only hold their arguments. Any other, such as `sqrt` or `linspace`, computes something.
const LISTS: [&str; 10] = ["array", "asarray", "index", "matrix", "tensor", "list", "tuple", "c", "vec!", "vector"];
/// Types of number, without their sizes.
const SCALARS: [&str; 10] = ["float", "int", "uint", "double", "decimal", "mpf", "bigfloat", "integer", "real", "any"];
const FRACTIONS: [&str; 4] = ["fraction", "rational", "mpq", "qq"];

pub enum Kind<'a> {
    /// What should be a number.
    Word(Cow<'a, str>),
    /// A bracket or a semicolon.
    Break,
}

pub struct Token<'a> {
    pub kind: Kind<'a>,
    /// From 1.
    pub line: usize,
    /// How many lists are open around it.
    pub depth: usize,
    /// Nothing but a comma parts it from the word before, so the two may be one number.
    pub is_glued: bool,
    /// It is directly in round brackets that are in other brackets.
    pub is_in_tuple: bool,
}

/// Whether the text is how a program shows that it has left some numbers out.
pub fn is_ellipsis(text: &str) -> bool {
    matches!(text, "..." | ".." | "…" | "⋮" | "⋯" | "⋱")
}

pub const ELIDED: &str = "stands for numbers that were left out; write them all to a file, rather than printing them";

/// Quotes are passed over, and so are one leading `name =` and numpy's `dtype=`.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, String> {
    let is_separator = |c: char| c.is_whitespace() || ",;\"'[](){}=".contains(c);
    let mut open: Vec<Bracket> = Vec::new();
    // A JSON object with one key is a named value too.
    let object = text.trim_end().strip_suffix('}').filter(|text| text.contains("\":"));
    let text = object.and_then(|text| text.trim_start_matches(' ').strip_prefix('{')).unwrap_or(text);
    let (mut tokens, mut rest, mut line, mut depth) = (Vec::new(), without_name(text), 1, 0);
    line += text[..text.len() - rest.len()].matches('\n').count();
    let (mut is_glued, mut name) = (false, "");
    while let Some(first) = rest.chars().next() {
        let length = if is_separator(first) { first.len_utf8() } else { rest.find(is_separator).unwrap_or(rest.len()) };
        let (piece, mut after) = rest.split_at(length);
        let is_in_tuple = open.last() == Some(&Bracket::Tuple);
        let mut push = |kind| tokens.push(Token { kind, line, depth, is_glued, is_in_tuple });
        let refuse = |text: &str, why: &str| Err(format!("line {line}: {} {why}", quoted(text)));
        match first {
            '\n' => line += 1,
            '[' | '(' | '{' => {
                let wraps_a_list = !name.is_empty() && first == '(' && after.trim_start().starts_with('[');
                let bracket = match first {
                    '(' if wraps_a_list || is_type(name, &SCALARS) => Bracket::Wrapper,
                    '(' if name.is_empty() && depth > 0 => Bracket::Tuple,
                    _ => Bracket::List,
                };
                if bracket != Bracket::Wrapper {
                    push(Kind::Break);
                    depth += 1;
                }
                open.push(bracket);
                name = "";
            }
            ']' | ')' | '}' => {
                if open.pop().is_some_and(|bracket| bracket != Bracket::Wrapper) {
                    push(Kind::Break);
                    depth -= 1;
                }
            }
            ';' => push(Kind::Break),
            '=' => return refuse("=", "starts a second value"),
            _ if is_separator(first) => {}
            _ if is_ellipsis(piece) => return refuse(piece, ELIDED),
            _ if piece == "dtype" && after.starts_with('=') => after = &after[after.find(')').unwrap_or(after.len())..],
            _ if is_type(piece, &FRACTIONS) && after.starts_with('(') => {
                let Some((inside, beyond)) = after[1..].split_once(')').filter(|(inside, _)| inside.len() < 1000)
                else {
                    return refuse(piece, "is not closed");
                };
                let parts: Vec<_> = inside.split(',').map(|part| part.trim().trim_matches(['\'', '"'])).collect();
                push(Kind::Word(parts.join("/").into()));
                (after, line) = (beyond, line + inside.matches('\n').count());
            }
            _ if after.starts_with(['(', '[', '{'])
                && [&LISTS[..], &SCALARS, &FRACTIONS].iter().any(|names| is_type(piece, names)) =>
            {
                // Julia's `Rational{Int64}[`.
                if let Some((_, list)) = after.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
                    after = list;
                }
                name = piece;
            }
            _ if after.starts_with('(') => return refuse(piece, "is a call, which is not worked out"),
            _ => push(Kind::Word(plain(piece))),
        }
        is_glued = first == ',' && text[..text.len() - rest.len()].ends_with(|c| !is_separator(c));
        rest = after;
    }
    if open.is_empty() { Ok(tokens) } else { Err("a bracket is never closed, so the end may be missing".into()) }
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    List,
    Tuple,
    /// The brackets of `float(1)` or `array([1])`, which add no level.
    Wrapper,
}

/// Whether this is one of the names, in any module and of any size, as `np.float64` is `float`.
fn is_type(text: &str, names: &[&str]) -> bool {
    let name = text.rsplit('.').next().unwrap_or(text).trim_end_matches(|c: char| c.is_ascii_digit());
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// The text after `x =`, `x <-` or `"x":`, if a list or a new line follows.
fn without_name(text: &str) -> &str {
    let start = text.trim_start().trim_start_matches('"');
    let after = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '.');
    let value = ["=", "<-", ":"].iter().find_map(|sign| after.trim_start_matches([' ', '"']).strip_prefix(sign));
    let is_list = |value: &&str| {
        let value = value.trim_start_matches(' ');
        value.starts_with(['[', '(', '{', '\n']) || value.starts_with(char::is_alphabetic)
    };
    value.filter(|_| start.starts_with(char::is_alphabetic)).filter(is_list).unwrap_or(text)
}

/// Julia's `0.5f0` and R's `2L`, as ordinary numbers.
fn plain(word: &str) -> Cow<'_, str> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    match word.split_once('f').filter(|(left, right)| is_digits(left) && is_digits(right.trim_start_matches('-'))) {
        Some((mantissa, exponent)) if mantissa.contains('.') => format!("{mantissa}e{exponent}").into(),
        _ => word.strip_suffix('L').filter(|digits| is_digits(digits)).unwrap_or(word).into(),
    }
}
