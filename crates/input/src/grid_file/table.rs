//! Telling points from the numbers that label or count them.

use num_traits::{One, Zero};
use truthbound_check::Exact;

use super::lines::{Cell, Lines};
use crate::{preview, text::parse_number};

/// Headings of a column of labels.
const LABELS: [&str; 11] = ["", "i", "j", "k", "n", "id", "index", "row", "no", "nr", "name"];
const REMEDY: &str = "keep only the points, and put them on one line";
const ROWS_SHOWN: usize = 3;

/// The cells that should be points.
pub fn without_labels(mut lines: Lines) -> Result<Vec<Cell>, String> {
    remove_columns_of_words(&mut lines);
    let Lines { headings, mut rows, marks_labels } = lines;
    let Some(top) = rows.first() else { return Ok(Vec::new()) };
    let (line, width, height) = (top[0].line, top.len(), rows.len());
    let ambiguous = |what: &str| {
        let shown = rows.iter().take(ROWS_SHOWN).map(|row| row.iter().map(|cell| &*cell.text).collect());
        Err(format!("line {line}: it is ambiguous {what}; {REMEDY}{}", preview::of_columns(&Vec::from_iter(shown))))
    };
    let all: Vec<_> = rows.iter().flatten().collect();
    let column = |at: usize| -> Vec<_> { rows.iter().map(|row| &row[at]).collect() };
    let is_table = width > 1 && rows.iter().all(|row| row.len() == width);
    // Numbers that rise all the way are a list that is only laid out as a table.
    let may_count = is_table && height > 1 && !rises(&all);

    // No point is 0, so what counts from 0 is labels.
    let is_index = |cells: &[&Cell]| may_count && counts_from(cells).is_some_and(|start| start.is_zero());
    let heads_labels = headings.len() == width && LABELS.contains(&headings[0].to_lowercase().trim_end_matches('.'));
    let is_marked = marks_labels && headings.len() < width;
    let is_labelled = is_table && (heads_labels || is_marked || is_index(&column(0)));
    let columns = width - usize::from(is_labelled);
    if is_table && columns > 1 && height > 1 && (is_labelled || headings.len() > 1) {
        return ambiguous(&format!("which of {columns} columns holds the points"));
    } else if is_labelled {
        return Ok(rows.into_iter().flat_map(|row| row.into_iter().skip(1)).collect());
    } else if height == 2 && width > 2 && is_index(&all[..width]) {
        return Ok(rows.remove(1));
    }

    // pandas heads a column with 0, and then writes the point 1 as 1.0.
    if headings == ["0"] && !all.iter().all(|cell| cell.text.contains(['.', 'e'])) {
        return Err("the grid point 0 is not positive; delete it, also if it is a heading".into());
    }
    let counts = |cells: &[&Cell], others: &[&Cell]| counts_from(cells).is_some() && !are_reciprocal(cells, others);
    if may_count && (counts(&column(0), &column(1)) || (width == 2 && height > 2 && counts(&column(1), &column(0)))) {
        return ambiguous("whether a column holds row numbers or points");
    } else if may_count && height == 2 && width > 2 && counts(&all[..width], &all[width..]) {
        return ambiguous("whether these are column numbers or points");
    } else if width == 1
        && all.len() > 3
        && all[0].text == (all.len() - 1).to_string()
        && rises(&all[1..])
        && !rises(&all)
    {
        return ambiguous(&format!("whether {} is a point or their number", all[0].text));
    }
    Ok(rows.into_iter().flatten().collect())
}

/// Names or remarks, under a heading of their own.
fn remove_columns_of_words(Lines { headings, rows, .. }: &mut Lines) {
    if rows.len() < 2 || rows.iter().any(|row| row.len() != headings.len()) {
        return;
    }
    for column in (0..headings.len()).rev() {
        if headings.len() > 1 && rows.iter().all(|row| row[column].text.starts_with(char::is_alphabetic)) {
            headings.remove(column);
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
}

fn values(cells: &[&Cell]) -> Option<Vec<Exact>> {
    cells.iter().map(|cell| parse_number(&cell.text).ok()).collect()
}

/// Where the cells start, if they are whole numbers that go up by one.
fn counts_from(cells: &[&Cell]) -> Option<Exact> {
    let values = values(cells)?;
    let counts = values.windows(2).all(|pair| (&*pair[1] - &*pair[0]).is_one());
    values.into_iter().next().filter(|first| counts && first.is_integer())
}

fn rises(cells: &[&Cell]) -> bool {
    values(cells).is_some_and(|values| values.is_sorted_by(|left, right| left < right))
}

/// Nearly, since someone may have typed 0.333.
fn are_reciprocal(cells: &[&Cell], others: &[&Cell]) -> bool {
    let is_near =
        |(z, other): (&Exact, &Exact)| (&**z * &**other * &*Exact::ratio(100, 1)).round() == *Exact::ratio(100, 1);
    values(cells).zip(values(others)).is_some_and(|(cells, others)| cells.iter().zip(&others).all(is_near))
}
