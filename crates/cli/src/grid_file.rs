//! The value of `--grid`: `uniform:K`, or a file of points.

use std::path::Path;

use num_traits::Signed;
use truthbound_check::Exact;
use truthbound_prove::Grid;

use crate::{failure::Failure, text};

pub fn read(argument: &Path) -> Result<Grid, Failure> {
    let Some(k) = argument.to_str().and_then(|text| text.strip_prefix("uniform:")) else {
        let points = points(&text::read(argument)?).map_err(|why| Failure::usage(format!("{argument:?}: {why}")))?;
        return Grid::new(points).map_err(|error| Failure::new(error.exit_status(), format!("{argument:?}: {error}")));
    };
    let k = k.parse().map_err(|_| Failure::usage(format!("in uniform:K, K must be a whole number, not {k:?}")))?;
    Ok(Grid::uniform(k)?)
}

/// Numbers between white space, commas or semicolons. `# ` starts a comment, and quotes and
/// brackets are passed over, so that a list from a certificate or a program can be pasted.
fn points(text: &str) -> Result<Vec<Exact>, String> {
    let mut points = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        // The space tells a comment from a spreadsheet's #N/A.
        let line = line.split("# ").next().unwrap_or_default().trim_end_matches('#');
        let words = line.split(|c: char| c.is_whitespace() || ";[]\"'".contains(c));
        for word in words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()) {
            // With points or fractions in it, the commas can only be separators.
            if word.contains(',') && !word.contains(['.', '/']) {
                let advice = "write a decimal with a point, and put a space after a comma between points";
                return Err(format!("line {number}: {} is ambiguous: {advice}", text::show::quoted(word)));
            }
            for part in word.split(',').filter(|part| !part.is_empty()) {
                let point = text::number(part).map_err(|why| format!("line {number}: {why}"))?;
                if !point.is_positive() {
                    return Err(format!("line {number}: the grid point {point} is not positive"));
                }
                points.push(point);
            }
        }
    }
    Ok(points)
}
