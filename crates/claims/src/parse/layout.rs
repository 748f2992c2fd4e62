//! Text that only places or styles a claim, and what it means between two digits.
//!
//! Only what is known to say nothing is layout. An unknown command could be `\not` or `\overline`.

/// The layout between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    /// A character that shows neither in print nor in the source.
    Invisible,
    /// A brace, a size or a style, which shows only in the source.
    Markup,
    /// The space between words, which a PDF also puts between groups of digits.
    Space,
    /// A space as wide, which was put there to keep its two sides together.
    Tie,
    /// The narrow space that is meant for groups of digits.
    Thin,
    /// Something that no number goes on after, such as a new line, cell or formula.
    Break,
}

impl Gap {
    /// The gap that two make together. A repeated space is as wide as that between columns.
    pub fn and(self, next: Self) -> Self {
        if self == next && self >= Self::Space { Self::Break } else { self.max(next) }
    }
}

const THIN_SPACES: &str = ", : ; > ! thinspace medspace thickspace negthinspace negmedspace negthickspace";
const TIES: &str = "space nobreakspace enspace enskip";
const BREAKS: &str = "( ) [ ] quad qquad hfil hfill newline cr noindent nonumber notag qedhere";
const STYLES: &str = "displaystyle textstyle scriptstyle scriptscriptstyle ensuremath boxed num mbox hbox \
    text textrm textit textbf textsf texttt textup textsl textnormal emph operatorname \
    mathrm mathit mathbf mathsf mathtt mathnormal boldsymbol bm pmb rm it bf sf tt boldmath \
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge \
    mathord mathop mathbin mathrel mathopen mathclose mathpunct mathinner \
    limits nolimits strut mathstrut nobreak allowbreak relax /";
const SIZES: &str = "left middle right mleft mright \
    big bigl bigm bigr Big Bigl Bigm Bigr bigg biggl biggm biggr Bigg Biggl Biggm Biggr";
const WITH_UNPRINTED_ARGUMENT: &str = "hspace vspace mspace phantom hphantom vphantom label tag";
const WITH_COLOUR: &str = "color textcolor";
const WITH_LENGTH: &str = "kern mkern hskip mskip";
const UNITS: &str = "pt pc in bp cm mm dd cc sp em ex mu";
/// Environments that draw nothing, as `vmatrix` would draw bars.
const DISPLAYS: &str = "math displaymath equation eqnarray align aligned flalign gather gathered multline split";
const DISPLAYS_WITH_COLUMNS: &str = "alignat alignedat array";

/// The layout that the text starts with, if any, and what follows it. Braces are left to the caller.
pub(super) fn strip_layout(text: &str, is_latex: bool) -> Option<(Gap, &str)> {
    if let Some((name, rest)) = split_command(text) {
        return strip_command(name, rest);
    }
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let gap = match first {
        // Outside LaTeX, a tilde means "about".
        '~' if is_latex => Gap::Tie,
        // Some PDFs give a soft hyphen for a minus sign.
        '\u{ad}' if rest.trim_start().starts_with(char::is_numeric) => return None,
        _ => gap_of(first)?,
    };
    Some((gap, rest))
}

fn gap_of(character: char) -> Option<Gap> {
    Some(match character {
        '$' | '&' | '`' => Gap::Break,
        // The invisible operators of MathML stand between two numbers.
        '\u{2061}'..='\u{2064}' => Gap::Break,
        '\u{2004}'..='\u{200a}' | '\u{202f}' | '\u{205f}' => Gap::Thin,
        '\u{a0}' => Gap::Tie,
        ' ' | '\u{2000}' | '\u{2002}' => Gap::Space,
        _ if character.is_whitespace() => Gap::Break,
        // Joiners, hints for breaking lines, and variation selectors.
        '\u{ad}' | '\u{34f}' | '\u{180e}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => Gap::Invisible,
        '\u{fe00}'..='\u{fe0f}' => Gap::Invisible,
        // Marks of direction, except U+202E, which shows digits in reverse.
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202d}' | '\u{2066}'..='\u{2069}' => Gap::Invisible,
        _ => return None,
    })
}

/// The name of the LaTeX command that the text starts with, which is a word or one character, and what follows.
pub(super) fn split_command(text: &str) -> Option<(&str, &str)> {
    Some(split_word(text.strip_prefix('\\')?))
}

/// The ASCII letters that the text starts with, or else its first character, and what follows.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let first = text.chars().next().map_or(0, char::len_utf8);
    text.split_at(letters.max(first))
}

fn strip_command<'a>(name: &str, rest: &'a str) -> Option<(Gap, &'a str)> {
    Some(match name {
        "\\" => (Gap::Break, strip_row_options(rest)),
        "begin" | "end" => (Gap::Break, strip_display(rest, name == "begin")?),
        _ if name.starts_with(char::is_whitespace) || is_among(name, TIES) => (Gap::Tie, rest),
        _ if is_among(name, THIN_SPACES) => (Gap::Thin, rest),
        _ if is_among(name, BREAKS) => (Gap::Break, rest),
        _ if is_among(name, STYLES) => (Gap::Markup, rest),
        _ if is_among(name, SIZES) => (Gap::Markup, strip_empty_delimiter(rest)?),
        _ if is_among(name, WITH_COLOUR) => (Gap::Markup, split_argument(rest)?.1),
        _ if is_among(name, WITH_UNPRINTED_ARGUMENT) => (Gap::Break, split_argument(strip_star(rest))?.1),
        _ if is_among(name, WITH_LENGTH) => (Gap::Break, strip_length(rest)?),
        _ => return None,
    })
}

/// Whether the text starts with a command that sizes a delimiter.
pub(super) fn starts_with_size(text: &str) -> bool {
    split_command(text).is_some_and(|(name, _)| is_among(name, SIZES))
}

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

fn strip_star(text: &str) -> &str {
    text.strip_prefix('*').unwrap_or(text)
}

/// The point of `\left.` is not printed. In `\left.5` it could also be a decimal point.
fn strip_empty_delimiter(text: &str) -> Option<&str> {
    match text.strip_prefix('.') {
        Some(rest) if rest.starts_with(|next: char| next.is_ascii_digit()) => None,
        Some(rest) => Some(rest),
        None => Some(text),
    }
}

/// The end of `\\*[2pt]`. Brackets without a length may be an interval.
fn strip_row_options(text: &str) -> &str {
    let rest = strip_star(text);
    let after_length = rest.strip_prefix('[').and_then(strip_length);
    after_length.and_then(|rest| rest.trim_start().strip_prefix(']')).unwrap_or(rest)
}

/// A length such as `-1.5pt`.
fn strip_length(text: &str) -> Option<&str> {
    let unsigned = text.trim_start().trim_start_matches(['+', '-']);
    let after_number = unsigned.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
    let (unit, rest) = after_number.trim_start().split_at_checked(2)?;
    is_among(unit, UNITS).then_some(rest)
}

/// The arguments of `\begin` or `\end`.
fn strip_display(text: &str, begins: bool) -> Option<&str> {
    let (name, rest) = split_argument(text)?;
    let name = name.trim_end_matches('*');
    let has_columns = is_among(name, DISPLAYS_WITH_COLUMNS);
    if has_columns && begins {
        return split_argument(rest).map(|(_, rest)| rest);
    }
    (has_columns || is_among(name, DISPLAYS)).then_some(rest)
}

/// What is inside the braces that the text starts with, and what follows them.
fn split_argument(text: &str) -> Option<(&str, &str)> {
    split_at_closing(text.trim_start().strip_prefix('{')?, ['{', '}'])
}

/// The text before and after the bracket that closes an open one, past any inner pairs.
pub(super) fn split_at_closing(text: &str, [open, close]: [char; 2]) -> Option<(&str, &str)> {
    let mut depth = 1;
    text.split_once(|next| {
        depth += i32::from(next == open) - i32::from(next == close);
        depth == 0
    })
}
