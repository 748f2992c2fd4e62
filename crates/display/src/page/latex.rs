//! A table with notes as LaTeX, of which nothing runs off the page.
//!
//! A `tabular` cannot break across pages, and `longtable` is a package. So each row is a paragraph of boxes
//! in which the text wraps.

use unicode_width::UnicodeWidthStr;

use super::{Page, Phrase, Piece};
use crate::markup::{CHUNK, LAST_RESORT, Latex, Rendered};

/// The digits that fit across the page of `article` in the table's small type, and in that of the notes.
const LINE: usize = 80;
const NOTE_LINE: usize = 50;
const BETWEEN_COLUMNS: usize = 2;
/// A box cannot break either. A row of more lines is set as plain text.
const TALLEST_ROW: usize = 15;

pub fn render(page: &Page) -> Rendered {
    let (mut latex, widths) = (Latex::default(), fitted(page.widths()));
    let share = |digits: usize| format!(r"{:.4}\linewidth", digits as f64 / LINE as f64);
    let boxes = widths.iter().enumerate().map(|(k, &width)| format!(r"\reportcell{{{}}}{{#{}}}", share(width), k + 1));
    let mut lines = vec![
        r"\par\begingroup\footnotesize\raggedright".to_string(),
        r"\def\reportcell#1#2{\parbox[t]{#1}{\raggedright\strut\hspace{0pt}#2\strut}}".into(),
        format!(
            r"\def\reportrow{}{{\noindent\hbox{{{}}}\par}}",
            String::from_iter((1..=widths.len()).map(|k| format!("#{k}"))),
            Vec::from_iter(boxes).join(&format!(r"\hspace{{{}}}", share(BETWEEN_COLUMNS)))
        ),
    ];
    for (index, row) in page.rows.iter().enumerate() {
        let fits = row.iter().zip(&widths).all(|(cell, width)| cell.text().width() <= TALLEST_ROW * width);
        let cells = Vec::from_iter(row.iter().zip(&widths).map(|(cell, &width)| phrase(cell, width, &mut latex)));
        lines.push(match fits {
            true => format!(r"\reportrow{{{}}}", cells.join("}{")),
            false => format!(r"\noindent {}\par", cells.join(r"\quad ")),
        });
        lines.extend((index == 0).then(|| r"\nobreak\hrule\nobreak\smallskip".into()));
    }
    lines.extend([r"\endgroup", "", r"\begin{itemize}\raggedright"].map(String::from));
    lines.extend(page.notes.iter().map(|note| format!(r"\item {}", phrase(note, NOTE_LINE, &mut latex))));
    lines.push(r"\end{itemize}".into());
    latex.finish(lines.join("\n"))
}

/// Narrows the widest columns until all fit. Each has one digit to spare, for letters that are wider.
fn fitted(widths: Vec<usize>) -> Vec<usize> {
    let room = LINE - BETWEEN_COLUMNS * (widths.len() - 1);
    let within = |most: usize| Vec::from_iter(widths.iter().map(|width| most.min(width + 1)));
    (1..=room).rev().map(within).find(|widths| widths.iter().sum::<usize>() <= room).unwrap_or(widths)
}

/// The phrase, in which each word that is longer than the room may be broken.
fn phrase(Phrase(pieces): &Phrase, room: usize, latex: &mut Latex) -> String {
    let mut piece = |piece: &Piece| match piece {
        Piece::Words(text) => latex.text(text, room),
        Piece::Code(text) => latex.code(text, room),
        Piece::Path(path) => latex.code(&path.to_string_lossy(), room),
        Piece::Math(statement) => {
            // A file's name stands in a box, after `ratio(`. Each part that may start a line needs its own.
            let file = statement.subject.file().unwrap_or_default();
            let is_long = file.width() + "ratio()".len() > room;
            let name = latex.chunks(file, if is_long { 0 } else { room }, true);
            let name = name.join(&format!(r"}}}}{LAST_RESORT}\mbox{{\texttt{{"));
            format!("${}$", breakable_numbers(&statement.latex(|_| name.clone()), room))
        }
    };
    pieces.iter().map(&mut piece).collect()
}

fn breakable_numbers(math: &str, room: usize) -> String {
    let chars = Vec::from_iter(math.chars());
    let run = |run: &[char]| match run.len() + 2 > room.max(CHUNK + 2) {
        true => Vec::from_iter(run.chunks(CHUNK).map(String::from_iter)).join(LAST_RESORT),
        false => String::from_iter(run),
    };
    chars.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(run).collect()
}
