//! A table with notes, as text, Markdown and HTML.

mod latex;

use std::ops::Add;
use std::path::{Path, PathBuf};

use truthbound_claims::Statement;
use truthbound_input::text::show::inert;
use unicode_width::UnicodeWidthStr;

use crate::markup::{self, Rendered};

/// A part of a phrase, as yet in no format.
#[derive(Clone)]
pub enum Piece {
    Words(String),
    /// A command, or other text to be typed.
    Code(String),
    Path(PathBuf),
    Math(Box<Statement>),
}

#[derive(Clone, Default)]
pub struct Phrase(pub Vec<Piece>);

/// Plain words.
pub fn words(text: impl ToString) -> Phrase {
    Phrase(vec![Piece::Words(text.to_string())])
}

impl Phrase {
    pub fn math(statement: &Statement) -> Self {
        Self(vec![Piece::Math(statement.clone().into())])
    }

    pub fn code(text: &str) -> Self {
        Self(vec![Piece::Code(text.into())])
    }

    pub fn path(path: &Path) -> Self {
        Self(vec![Piece::Path(path.into())])
    }

    pub fn text(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Words(text) | Piece::Code(text) => inert(text),
            Piece::Path(path) => format!("{path:?}"),
            Piece::Math(statement) => inert(&statement.to_string()),
        };
        self.0.iter().map(piece).collect()
    }

    /// For a format that sets all but words as code.
    fn marked_up(&self, words: fn(&str) -> String, code: fn(&str) -> String) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Words(text) => words(text),
            Piece::Code(text) => code(text),
            Piece::Path(path) => code(&path.to_string_lossy()),
            Piece::Math(statement) => code(&statement.to_string()),
        };
        self.0.iter().map(piece).collect()
    }
}

impl Add for Phrase {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for piece in other.0 {
            match (self.0.last_mut(), piece) {
                (Some(Piece::Words(last)), Piece::Words(next)) => last.push_str(&next),
                (_, piece) => self.0.push(piece),
            }
        }
        self
    }
}

impl Add<&str> for Phrase {
    type Output = Self;

    fn add(self, text: &str) -> Self {
        self + words(text)
    }
}

pub struct Page {
    /// The first row is the headings.
    pub rows: Vec<Vec<Phrase>>,
    pub notes: Vec<Phrase>,
}

impl Page {
    /// Drops each column that has only its heading.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.rows[0].len()).rev() {
            if self.rows[1..].iter().all(|row| row[column].text().is_empty()) {
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    /// The width of each column's widest cell, as text.
    pub fn widths(&self) -> Vec<usize> {
        let widest = |column: usize| self.rows.iter().map(|row| row[column].text().width()).max().unwrap_or(0);
        (0..self.rows[0].len()).map(widest).collect()
    }

    pub fn text(&self) -> String {
        let widths = self.widths();
        let pad = |(cell, width): (String, &usize)| format!("{cell}{}", " ".repeat(width + 2 - cell.width()));
        let line = |row: &Vec<Phrase>| String::from_iter(row.iter().map(Phrase::text).zip(&widths).map(pad));
        let rows = self.rows.iter().map(|row| line(row).trim_end().to_string());
        Vec::from_iter(rows.chain([String::new()]).chain(self.notes.iter().map(Phrase::text))).join("\n")
    }

    pub fn markdown(&self) -> String {
        let written = |phrase: &Phrase| phrase.marked_up(markup::markdown, markup::markdown_code);
        let cell = |cell: &Phrase| format!("| {} ", written(cell).replace('|', r"\|"));
        let mut lines = Vec::from_iter(self.rows.iter().map(|row| String::from_iter(row.iter().map(cell)) + "|"));
        lines.insert(1, "|---".repeat(self.rows[0].len()) + "|");
        lines.push(String::new());
        lines.extend(self.notes.iter().map(|note| format!("- {}", written(note))));
        lines.join("\n")
    }

    pub fn latex(&self) -> Rendered {
        latex::render(self)
    }

    pub fn html(&self) -> String {
        let written =
            |phrase: &Phrase| phrase.marked_up(markup::html, |code| format!("<code>{}</code>", markup::html(code)));
        let row = |tag: &str, cells: &[Phrase]| {
            let cell = |cell: &Phrase| format!("<{tag} style=\"text-align: left\">{}</{tag}>", written(cell));
            format!("<tr>{}</tr>\n", String::from_iter(cells.iter().map(cell)))
        };
        let (head, body) =
            (row("th", &self.rows[0]), String::from_iter(self.rows[1..].iter().map(|cells| row("td", cells))));
        let notes = String::from_iter(self.notes.iter().map(|note| format!("<li>{}</li>\n", written(note))));
        let notes = if notes.is_empty() { notes } else { format!("\n<ul>\n{notes}</ul>") };
        format!("<table>\n<thead>\n{head}</thead>\n<tbody>\n{body}</tbody>\n</table>{notes}")
    }
}
