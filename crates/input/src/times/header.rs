//! Step 1: which rows are titles, the header, and the body of the table.

use super::notation::is_number;
use super::rows::{MAX_COLUMNS, Row, SAMPLE_ROWS, Table};
use super::words::{self, counts_from, heads_names, is_heading, whole};
use super::{layout::Header, problem::Problem, selection::Selection};

/// The top of a table.
pub struct Parts {
    /// The rows above the body that are not the header.
    pub titles: Vec<Row>,
    /// Each heading is in the column that it heads.
    pub header: Option<Row>,
    /// The first rows of the body: at least one.
    pub body: Vec<Row>,
}

impl Parts {
    pub fn find(table: &Table, given: Option<Header>, chosen: Option<&Selection>) -> Result<Self, Problem> {
        let start = match (chosen, given) {
            (Some(chosen), Some(Header::InRow(number))) if number >= chosen.least() => {
                return Err(Problem::new("--header must be above the rows that --rows gives"));
            }
            (Some(chosen), _) => chosen.least(),
            (None, Some(Header::InRow(number))) => number.saturating_add(1),
            (None, _) => 0,
        };
        let mut rows: Vec<_> = table.rows().take_while(|row| row.number < start).take(SAMPLE_ROWS).collect();
        let above = rows.len();
        rows.extend(table.rows_from(start, chosen).take(SAMPLE_ROWS));
        rows.iter().try_for_each(|row| table.require_whole(row))?;

        let at = match given {
            None => guess(&rows, chosen.map(|_| above), table.delimiter)?,
            Some(Header::InRow(number)) => rows.iter().position(|row| row.number == number),
            Some(Header::Absent) => None,
        };
        let first = match at {
            _ if chosen.is_some() => above,
            Some(at) => at + 1 + rows[at + 1..].iter().take_while(|row| is_subheading(row)).count(),
            None if start > 0 => above,
            None => count_titles(&rows),
        };
        let body = rows.split_off(first);
        if body.is_empty() {
            let among = if chosen.is_some() { " among those chosen" } else { "" };
            return Err(Problem::new(format!("there are no tasks{among}; each row needs two times, as in 3,1.5")));
        }
        let header = match (at.map(|at| rows.remove(at)), given) {
            (Some(header), _) => Some(header),
            (None, Some(Header::InRow(number))) => {
                let header = table.remarks_above(start).find(|row| row.number == number);
                Some(header.ok_or_else(|| Problem::new(format!("--header gives row {number}, which is empty")))?)
            }
            (None, None) => table.remarks_above(body[0].number).filter(|row| describes(row, &body)).last(),
            (None, Some(Header::Absent)) => None,
        };
        rows.retain(|row| header.as_ref().is_none_or(|header| header.number != row.number));
        let header = header.map(|row| if lacks_corner(&row, &body, table.delimiter) { row.shifted() } else { row });
        Ok(Self { titles: rows, header, body })
    }

    pub fn heading(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body.iter().map(move |row| row.cell(column))
    }

    /// The two columns whose headings differ only in a 1 and a 2, unless there is a third.
    pub fn numbered_pair(&self, columns: &[usize]) -> Option<[usize; 2]> {
        let headed = |text: String| columns.iter().copied().find(|&at| self.heading(at).eq_ignore_ascii_case(&text));
        let mut pairs = columns.iter().filter(|&&first| self.heading(first).contains('1')).filter_map(|&first| {
            let sibling = |digit| headed(self.heading(first).replacen('1', digit, 1));
            let second = sibling("2")?;
            (sibling("3").is_none() && sibling("0").is_none()).then_some([first, second])
        });
        pairs.next().filter(|_| pairs.next().is_none())
    }
}

/// The place of the header among the rows. `body` is that of the first task, if the user gave it.
fn guess(rows: &[Row], body: Option<usize>, delimiter: u8) -> Result<Option<usize>, Problem> {
    let first_whole = rows.iter().position(|row| row.numbers() >= 2).unwrap_or(rows.len());
    let worded = last_row_of_words(&rows[..body.unwrap_or(first_whole)]);
    let is_open = first_whole < body.unwrap_or(rows.len()) && worded.is_none_or(|at| at < first_whole);
    let is_numbered = is_open && numbers_the_columns(&rows[first_whole..], worded.map(|at| &rows[at]), delimiter)?;
    Ok(if is_numbered { Some(first_whole) } else { worded })
}

fn is_worded(row: &Row) -> bool {
    row.filled().count() >= 2 && row.filled().all(|(_, cell)| is_heading(cell))
}

fn last_row_of_words(rows: &[Row]) -> Option<usize> {
    let is_header = |at: &usize| is_worded(&rows[*at]) && !(*at > 0 && is_subheading(&rows[*at]));
    let last = (0..rows.len()).rfind(is_header).or(rows.iter().rposition(is_worded))?;
    // Of two rows of words with one shape, the later is a broken task unless it is plainly the header.
    let is_plain = |cell: &str| heads_names(cell) || cell.contains('2') || cell.to_lowercase().contains("machine");
    let same_shape = |row: &Row| is_worded(row) && row.filled().count() == rows[last].filled().count();
    let earlier = rows[..last].iter().position(same_shape);
    Some(earlier.filter(|_| !rows[last].filled().any(|(_, cell)| is_plain(cell))).unwrap_or(last))
}

/// What stands between a header and its table: a ruled line, a row of units, or the name of pandas' index.
fn is_subheading(row: &Row) -> bool {
    let is_rule = |cell: &str| cell.chars().count() >= 3 && cell.chars().all(|c| "-=_:+|─".contains(c));
    match row.filled().map(|(_, cell)| cell).collect::<Vec<_>>()[..] {
        ref cells if cells.iter().all(|cell| is_rule(cell)) => true,
        [only] => heads_names(only),
        [first, ref others @ ..] => words::is_unit(first) && others.iter().all(|&cell| cell == first),
        [] => false,
    }
}

/// Whether the first of these rows, which holds numbers, is a header such as `id,1,2` or pandas' `0,1`.
fn numbers_the_columns(rows: &[Row], above: Option<&Row>, delimiter: u8) -> Result<bool, Problem> {
    let (row, below) = (&rows[0], &rows[1..]);
    let below = &below[below.iter().take_while(|row| is_subheading(row)).count()..];
    let cells: Vec<_> = row.filled().collect();
    let (corner, rest) = cells.split_at(cells.iter().take_while(|(_, cell)| !is_number(cell)).count());
    let (numbers, after) = rest.split_at(rest.iter().take_while(|(_, cell)| whole(cell).is_some()).count());
    let &[(left, first), (right, second), ..] = numbers else { return Ok(false) };
    let is_headed = |above: &Row| {
        let [left, right] = [left, right].map(|column| above.cell(column));
        !left.is_empty() && !right.is_empty() && left != right
    };
    if above.is_some_and(is_headed) || !after.iter().all(|(_, cell)| is_heading(cell)) {
        return Ok(false);
    }
    let counts_down = |column| counts_from(below.iter().map(|row| row.cell(column)));
    let has_corner = match corner {
        [] if left > 0 => !below.is_empty() && below.iter().all(|row| !row.cell(left - 1).is_empty()),
        [] => lacks_corner(row, below, delimiter),
        &[(column, _)] if below.len() >= 2 && matches!(counts_down(column), Some(0 | 1)) => true,
        _ => corner.iter().all(|(_, cell)| words::is_corner(cell)),
    };
    // A program that writes 4.0 would have written 1.0 too.
    let times = || below.iter().flat_map(|row| [row.cell(left), row.cell(right)]);
    let stands_out = times().all(|time| time.contains('.')) && times().any(|time| time.ends_with(".0"));
    let refuse = || {
        let problem = Problem::new("it is ambiguous whether this is the header or a task").at(row.number, left);
        Err(problem.settled_by([format!("--header {}", row.number), "--header none".into()]))
    };
    match counts_from(numbers.iter().map(|&(_, cell)| cell)) {
        // No time is 0, but row 0 of an index may hold the times 1 and 2.
        Some(0) if !has_corner => Ok(corner.is_empty() && (numbers.len() == 2 || counts_down(left) != Some(1))),
        Some(1) if !has_corner && stands_out && above.is_none() && numbers.len() == 2 => refuse(),
        Some(0 | 1) => Ok(has_corner),
        _ if (first, second, numbers.len()) == ("2", "1", 2) => Ok(has_corner),
        _ if has_corner && !below.is_empty() && first != second && first.len() > 1 && second.len() > 1 => refuse(),
        _ => Ok(false),
    }
}

/// Whether the header has no cell over the rows' labels, as R and pandas print a table.
fn lacks_corner(header: &Row, body: &[Row], delimiter: u8) -> bool {
    let labels = || body.iter().map(|row| row.cell(0));
    let is_text = labels().all(|label| !is_number(label));
    // A cell too many may also be a decimal comma, or a last column without a heading.
    let is_a_label = match delimiter {
        _ if is_text && heads_names(header.cell(0)) && body.iter().all(|row| is_number(row.cell(1))) => false,
        _ if body.iter().all(|row| row.starts_quoted) => true,
        b',' => false,
        b' ' if header.is_indented => true,
        _ => matches!(counts_from(labels()), Some(0 | 1)) || (is_text && header.end() == 2),
    };
    is_a_label && !body.is_empty() && body.iter().all(|row| row.end() == header.end() + 1)
}

/// Whether a comment or a title is a header, as numpy writes one: it has a heading for each column,
/// and says which are the machines or the names. Other comments are only remarks.
fn describes(remark: &Row, body: &[Row]) -> bool {
    let cells: Vec<_> = remark.filled().map(|(_, cell)| cell).collect();
    let has_machines = || cells.iter().any(|one| cells.iter().any(|other| words::are_first_and_second(one, other)));
    let has_names = || match body[0].numbers() {
        ..=2 => cells.len() == 2 && words::words(cells[0]).iter().any(|word| word.ends_with("id")),
        _ => true,
    };
    cells.len() <= MAX_COLUMNS
        && is_worded(remark)
        && (has_machines() || (heads_names(cells[0]) && has_names()))
        && body.iter().map(Row::end).max() == Some(remark.end())
}

/// The titles at the top of a table that has no header.
fn count_titles(rows: &[Row]) -> usize {
    // With names, "a,," is as much a task without times as a padded title.
    let has_names = rows.iter().find(|row| row.numbers() >= 2).is_some_and(|row| row.filled().count() > 2);
    let is_title = |row: &&Row| {
        let is_alone = row.filled().count() == 1 && is_heading(row.first_cell()) && !(has_names && row.width() > 1);
        // As Julia and MATLAB announce a matrix.
        let announces = row.numbers() == 0 && row.filled().last().is_some_and(|(_, cell)| cell.ends_with([':', '=']));
        is_alone || announces
    };
    rows.iter().take_while(is_title).count()
}
