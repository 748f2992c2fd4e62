//! Users' text in each format that truthbound writes. It stays text: nothing in it is run, or read as markup.

mod latex;

use truthbound_input::text::show::inert;

pub use latex::Latex;
pub(crate) use latex::{CHUNK, LAST_RESORT};

/// A document, and what could not be written as it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rendered {
    /// The document.
    pub text: String,
    /// What the user should be told of it, if anything.
    pub warning: Option<String>,
}

impl From<String> for Rendered {
    fn from(text: String) -> Self {
        Self { text, warning: None }
    }
}

/// Text for Markdown, wherever in a line it stands. In a table's cell, each `|` must be escaped after this.
pub fn markdown(text: &str) -> String {
    let text = inert(text);
    // Only a line's first word can start a block, and each such word ends in a mark: `1.`, `-`, `===`.
    let first_word = text.split_whitespace().next().unwrap_or_default();
    let starts_block = first_word.trim_start_matches(|c: char| c.is_ascii_digit()).chars().all(|c| ".)-+=".contains(c));
    let mut block_mark = if starts_block { first_word.find(|c: char| !c.is_ascii_digit()) } else { None }
        .map(|at| at + text.len() - text.trim_start().len());
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        // GitHub would make a link of an address, with the backslashes in it.
        let starts_link = text[at..].starts_with("://") || (c == '.' && text[..at].ends_with("www"));
        if r"\`*_[]<>&~$#".contains(c) || starts_link || block_mark.take_if(|mark| *mark == at).is_some() {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Text for Markdown, in the font of code.
pub fn markdown_code(text: &str) -> String {
    let text = inert(text);
    let ticks = "`".repeat(text.matches('`').count() + 1);
    // One space is dropped from each end, if both have one.
    let space = if ticks.len() > 1 || text.starts_with(' ') { " " } else { "" };
    format!("{ticks}{space}{text}{space}{ticks}")
}

/// Text for a field of a CSV file. An apostrophe keeps a spreadsheet from taking it for a formula.
pub fn csv(text: &str) -> String {
    let text = inert(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{text}") } else { text }
}

/// Text for HTML. A notebook would take what stands between two dollar signs for a formula.
pub fn html(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        '$' | '\\' => format!("<span>{c}</span>"),
        _ => c.into(),
    };
    inert(text).chars().map(escape).collect()
}
