//! A table with notes, as text, Markdown and LaTeX.

use std::ops::Add;
use std::path::Path;

use truthbound_claims::Statement;
use truthbound_input::text::show::inert;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Markdown,
    Latex,
}

/// A phrase in each of the formats.
#[derive(Clone, Default)]
pub struct Phrase([String; 3]);

impl Phrase {
    pub fn math(statement: &Statement) -> Self {
        let text = inert(&statement.to_string());
        Self([text.clone(), code_span(&text), format!("${}$", statement.latex(|name| latex(&inert(name))))])
    }

    /// A command, or other text to be typed.
    pub fn code(text: &str) -> Self {
        let text = inert(text);
        Self([text.clone(), code_span(&text), format!(r"\texttt{{{}}}", latex(&text))])
    }

    pub fn path(path: &Path) -> Self {
        let Self([_, markdown, latex]) = Self::code(&path.to_string_lossy());
        Self([format!("{path:?}"), markdown, latex])
    }

    fn as_in(&self, format: Format) -> &str {
        &self.0[format as usize]
    }
}

/// Plain words.
pub fn words(text: impl ToString) -> Phrase {
    let text = inert(&text.to_string());
    let escaped = |c: char| [r"\`*_[]<>&~$#".contains(c).then_some('\\'), Some(c)].into_iter().flatten();
    let (markdown, latex) = (text.chars().flat_map(escaped).collect(), latex(&text));
    Phrase([text, markdown, latex])
}

/// Plain words, as they are written in a format.
pub fn escaped(text: &str, format: Format) -> String {
    words(text).as_in(format).into()
}

impl Add for Phrase {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| own.push_str(&other));
        self
    }
}

impl Add<&str> for Phrase {
    type Output = Self;

    fn add(self, text: &str) -> Self {
        self + words(text)
    }
}

fn code_span(text: &str) -> String {
    let ticks = "`".repeat(text.matches('`').count() + 1);
    let space = if ticks.len() > 1 { " " } else { "" };
    format!("{ticks}{space}{text}{space}{ticks}")
}

fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
        // After \\ or \item these would start an option, and two hyphens would make a dash.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '≤' => r"$\le$".into(),
        '≥' => r"$\ge$".into(),
        _ => c.into(),
    };
    String::from_iter(text.chars().map(escape)).replace("--", "-{}-")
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
            if self.rows[1..].iter().all(|row| row[column].as_in(Format::Text).is_empty()) {
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    pub fn render(&self, format: Format) -> String {
        let rows = self.rows.iter().map(|row| Vec::from_iter(row.iter().map(|cell| cell.as_in(format))));
        let (rows, columns) = (Vec::from_iter(rows), self.rows[0].len());
        let notes = self.notes.iter().map(|note| note.as_in(format));
        let mut lines = Vec::new();
        match format {
            Format::Text => {
                let widths =
                    Vec::from_iter((0..columns).map(|k| rows.iter().map(|row| row[k].width()).max().unwrap_or(0)));
                let pad = |(cell, width): (&&str, &usize)| cell.to_string() + &" ".repeat(width + 2 - cell.width());
                lines.extend(
                    rows.iter().map(|row| String::from_iter(row.iter().zip(&widths).map(pad)).trim_end().into()),
                );
                lines.extend([""].into_iter().chain(notes).map(String::from));
            }
            Format::Markdown => {
                let cell = |cell: &&str| format!("| {} ", cell.replace('|', r"\|"));
                lines.extend(rows.iter().map(|row| String::from_iter(row.iter().map(cell)) + "|"));
                lines.insert(1, "|---".repeat(columns) + "|");
                lines.extend([String::new()].into_iter().chain(notes.map(|note| format!("- {note}"))));
            }
            Format::Latex => {
                lines.push(format!(r"\sbox0{{\begin{{tabular}}{{{}}}", "l".repeat(columns)));
                lines.extend(rows.iter().map(|row| row.join(" & ") + r" \\"));
                lines.insert(2, r"\hline".into());
                lines.push(
                    r"\end{tabular}}% With graphicx loaded, a table that is too wide is shrunk to the line.".into(),
                );
                lines.push(
                    r"\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi"
                        .into(),
                );
                lines.extend([r"\noindent\usebox0", "", r"\begin{itemize}"].map(String::from));
                lines.extend(notes.map(|note| format!(r"\item {note}")).chain([r"\end{itemize}".into()]));
            }
        }
        lines.join("\n")
    }
}
