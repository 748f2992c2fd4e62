//! Cutting a grid file into a heading and rows of cells, without comments and what programs print around numbers.

use crate::literal::{self, Kind, Token};
use crate::text::{parse_number, show::quoted};

pub struct Cell {
    pub text: String,
    pub line: usize,
}

pub struct Lines {
    /// The headings of the columns, if the first line has any.
    pub headings: Vec<String>,
    /// The cells of each line that has some.
    pub rows: Vec<Vec<Cell>>,
    /// R or pandas printed this with a label before each row: the heading is set in, or the labels are
    /// quoted, or the last line is that of a Series.
    pub marks_labels: bool,
}

/// Words that stand for a number, and so are no heading.
const VALUES: [&str; 11] = ["nan", "na", "n/a", "null", "none", "missing", "inf", "infinity", "pi", "π", "e"];

pub fn read(text: &str) -> Result<Lines, String> {
    let mut lines: Vec<_> = text.lines().map(|line| without_comment(line).trim()).collect();
    let is_series = match lines.iter_mut().rfind(|line| !line.is_empty()) {
        Some(last) if last.contains("dtype: ") => !std::mem::take(last).is_empty(),
        _ => false,
    };
    remove_r_indices(&mut lines)?;
    lines.iter_mut().filter(|line| is_announcement(line)).for_each(|line| *line = "");
    remove_titles(&mut lines);
    let (mut headings, mut has_commas, mut marks_labels) = (Vec::new(), false, is_series);
    let mut filled = lines.iter_mut().zip(text.lines()).filter(|(line, _)| !line.is_empty());
    if let (Some((first, untrimmed)), Some((second, below))) = (filled.next(), filled.next()) {
        headings = as_headings(first, second).unwrap_or_default();
        if !headings.is_empty() {
            has_commas = first.contains(',') && !first.contains([';', '\t']);
            let is_set_in =
                untrimmed.starts_with([' ', '\t']) && (!below.starts_with(' ') || untrimmed.len() == below.len());
            marks_labels |= is_set_in || (second.starts_with('"') && !second.ends_with('"'));
            *first = "";
        }
    }
    let text = lines.join("\n");
    let tokens = literal::tokens(&text)?;
    if !has_commas {
        require_clear_commas(&tokens)?;
    }
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for Token { kind, line, is_in_tuple, .. } in tokens {
        let Kind::Word(word) = kind else { continue };
        if is_in_tuple {
            return Err(format!("line {line}: a list of tuples is ambiguous; list the points alone, as in [1/2, 1]"));
        }
        let cell = Cell { text: word.into(), line };
        match rows.last_mut().filter(|row| row[0].line == line) {
            Some(row) => row.push(cell),
            None => rows.push(vec![cell]),
        }
    }
    Ok(Lines { headings, rows, marks_labels })
}

/// `#` starts a comment unless it is a spreadsheet's error, such as `#N/A` or `#DIV/0!`. So does a leading `%`.
fn without_comment(line: &str) -> &str {
    let is_error = |at: usize| {
        let word = line[at + 1..].split([' ', '\t', ',', ';', '"']).next().unwrap_or_default();
        !word.contains(char::is_lowercase)
            && word.contains(char::is_uppercase)
            && (word.ends_with(['!', '?']) || word.contains('/') || word == "NV")
    };
    let start = line.find('#').filter(|&at| !is_error(at)).unwrap_or(line.len());
    if line.trim_start().starts_with('%') { "" } else { &line[..start] }
}

/// Julia's `3-element Vector{Float64}:`, and MATLAB's `Columns 1 through 7`.
fn is_announcement(line: &str) -> bool {
    let is_whole = |word: &str| word.parse::<u64>().is_ok();
    match line.trim_end_matches(':').split_whitespace().collect::<Vec<_>>()[..] {
        ["Column", only] => is_whole(only),
        ["Columns", first, "through" | "and", last] => is_whole(first) && is_whole(last),
        [size, _, ..] => line.ends_with(':') && (size.ends_with("-element") || size.contains('×')),
        _ => false,
    }
}

/// Excel's `sep=;`, and lines of words at the top that a blank line parts from a heading.
fn remove_titles(lines: &mut [&str]) {
    let is_blank = |line: &str| line.trim_matches([',', ';']).is_empty();
    if let Some(first) = lines.first_mut().filter(|line| line.starts_with("sep=") && line.len() <= 5) {
        *first = "";
    }
    let top = lines.iter().take_while(|line| is_blank(line) || as_headings(line, "").is_some()).count();
    let heading = lines[..top].iter().rposition(|line| !is_blank(line)).unwrap_or(0);
    if heading > 0 && is_blank(lines[heading - 1]) {
        lines[..heading].fill("");
    }
}

/// R starts a line with `[4]` or `[4,]`, heads a matrix with `[,1]`, and an item of a list with `[[1]]`.
fn remove_r_indices(lines: &mut [&str]) -> Result<(), String> {
    fn indexed(line: &str) -> Option<(usize, bool, &str)> {
        let (index, rest) = line.strip_prefix('[')?.split_once("] ")?;
        let is_values = !rest.trim_start().starts_with(['[', ',', ';']);
        Some((index.trim_end_matches(',').parse().ok().filter(|_| is_values)?, index.ends_with(','), rest))
    }
    let (is_r, mut next) = (lines.iter().any(|line| indexed(line).is_some()), 1);
    for (line, number) in lines.iter_mut().zip(1..).filter(|_| is_r) {
        if let Some((index, is_matrix, values)) = indexed(line) {
            if !is_matrix && index != 1 && index != next {
                return Err(format!(
                    "line {number}: R's index [{index}] should be [{next}], so some points are missing"
                ));
            }
            (*line, next) = (values, index.saturating_add(values.split_whitespace().count()));
        } else if line.starts_with("[,") || (line.starts_with("[[") && line.ends_with("]]")) {
            *line = "";
        }
    }
    Ok(())
}

/// The line's cells, if they are words, or the numbers from 0 that pandas gives to columns without names.
fn as_headings(line: &str, next: &str) -> Option<Vec<String>> {
    let cells: Vec<_> = match ['\t', ';', ','].into_iter().find(|&delimiter| line.contains(delimiter)) {
        Some(delimiter) => line.trim_end_matches(delimiter).split(delimiter).collect(),
        None if next.contains(char::is_whitespace) => line.split_whitespace().collect(),
        None => vec![line],
    };
    let cells: Vec<_> = cells.into_iter().map(|cell| cell.trim().trim_matches('"')).collect();
    let is_word = |cell: &str| {
        // Neither a mistyped number, as O.5 is, nor code.
        let has_a_number = cell.split(|c: char| !c.is_alphanumeric()).any(|part| parse_number(part).is_ok());
        cell.starts_with(char::is_alphabetic)
            && !has_a_number
            && !cell.ends_with(['[', '(', '{', '='])
            && !VALUES.contains(&cell.to_lowercase().as_str())
    };
    let are_headings = match cells[..] {
        ["", "0"] => true,
        ["0"] => next.contains('.') || next.contains(char::is_whitespace),
        ["0", "1", "2", ..] if line.contains(',') && next.contains('.') => {
            cells.iter().zip(0..).all(|(cell, count)| cell.parse() == Ok::<u64, _>(count))
        }
        ["", ref rest @ ..] | ref rest => !rest.is_empty() && rest.iter().all(|cell| is_word(cell)),
    };
    are_headings.then(|| cells.into_iter().map(String::from).collect())
}

/// `1,5` and `1,250.5` may each be one number or two.
fn require_clear_commas(tokens: &[Token]) -> Result<(), String> {
    let runs: Vec<_> = tokens.chunk_by(|_, next| next.is_glued && matches!(next.kind, Kind::Word(_))).collect();
    let words = |run: &[Token]| -> Vec<String> {
        run.iter()
            .filter_map(|token| if let Kind::Word(word) = &token.kind { Some(word.to_string()) } else { None })
            .collect()
    };
    let runs: Vec<_> =
        runs.into_iter().map(|run| (&run[0], words(run))).filter(|(_, words)| !words.is_empty()).collect();
    let is_grouped = |words: &[String]| {
        let digits = |word: &str| word.bytes().take_while(u8::is_ascii_digit).count();
        let (last, whole) = words.split_last().expect("a run has a word");
        whole.iter().all(|word| digits(word) == word.len() && word.len() <= 3)
            && words[1..].iter().all(|word| digits(word) == 3)
            && last.contains('.')
    };
    let only_groups = runs.iter().all(|(_, words)| words.len() == 1 || is_grouped(words));
    for (first, words) in runs.iter().filter(|(_, words)| words.len() > 1) {
        let text = words.join(",");
        // With points or fractions among them, or alone in brackets, the commas are separators.
        let separates = text.contains(['.', '/']) || (first.depth > 0 && runs.len() == 1);
        if !separates || (only_groups && first.depth == 0) {
            let advice = "write a decimal with a point and no other mark, and put a space after a comma between points";
            return Err(format!("line {}: {} is ambiguous: {advice}", first.line, quoted(&text)));
        }
    }
    Ok(())
}
