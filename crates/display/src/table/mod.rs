//! The best checked bounds beside the published ones.

mod data;
mod document;
mod macros;

use std::collections::BTreeSet;
use std::path::Path;

use num_traits::Signed;
use truthbound_check::{Checked, Exact, Side, Tasks};
use truthbound_claims::{ByClass, MechanismClass, Ratio, best_on};

use crate::{Error, Literature, Published};
pub use macros::latex_macros;

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];
const MOST_PLACES: usize = 12;
/// For bounds so close that the usual places would not tell them apart.
const CLOSEST_PLACES: usize = 14;

/// The best bounds on each ratio that some certificates give reason to show.
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<Row>,
    /// The source of the published bounds that name no other.
    paper: String,
}

/// What is known of one ratio. Each pair is a lower and an upper bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The ratio.
    pub ratio: Ratio,
    /// The best certificates, whose own claims may be about ratios that carry to this one.
    pub bounds: [Option<Checked>; 2],
    /// The distance between their bounds.
    pub gap: Option<Exact>,
    /// The best published bounds.
    pub published: [Option<Published>; 2],
}

impl Table {
    /// R for each number of tasks that a certificate names. The other classes have a row where a certificate is close
    /// to them: U for two tasks, any number, and each that a claim on U names; E_any with a certificate for two tasks;
    /// and I_any with one on independent thresholds.
    pub fn new(certificates: &[Checked], literature: &Literature) -> Result<Self, Error> {
        let mut rows = Vec::new();
        for &class in MechanismClass::ALL {
            for tasks in BTreeSet::from_iter(certificates.iter().filter_map(|checked| row_for(class, checked))) {
                rows.push(Row::new(certificates, literature, class.ratio(tasks))?);
            }
        }
        Ok(Self { rows, paper: literature.paper.clone() })
    }

    /// Those of R, and then those of U.
    pub fn rows(&self) -> &[Row] {
        &self.rows[..self.rows.partition_point(|row| row.ratio.is_on_r_or_u())]
    }

    /// Those of every class, in the order of [`MechanismClass::ALL`].
    pub fn all_rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows of each class that has any.
    pub(crate) fn classes(&self) -> impl Iterator<Item = (MechanismClass, &[Row])> {
        let classes = self.rows.chunk_by(|a, b| a.ratio.mechanisms() == b.ratio.mechanisms());
        classes.map(|rows| (rows[0].ratio.mechanisms(), rows))
    }
}

/// The number of tasks for which a certificate gives the class a row, if it does.
fn row_for(class: MechanismClass, checked: &Checked) -> Option<Tasks> {
    let (own, tasks) = (Ratio::of(checked), checked.claim.tasks);
    class.pick(ByClass {
        scale_free: own.is_on_r_or_u().then_some(tasks),
        truthful: (own.is_on_r_or_u() && own.least_u_above().tasks == tasks).then_some(tasks),
        in_expectation: (tasks == Tasks::Count(2)).then_some(Tasks::Any),
        independent_thresholds: (Ratio::strongest_of(checked).mechanisms() == class).then_some(Tasks::Any),
    })
}

impl Row {
    fn new(certificates: &[Checked], literature: &Literature, ratio: Ratio) -> Result<Self, Error> {
        let bounds = SIDES.map(|side| best_on(certificates, ratio, side).cloned());
        let gap = match &bounds {
            [Some(lower), Some(upper)] => {
                Some(gap([lower, upper].map(|checked| (&checked.claim.bound, checked.path())))?)
            }
            _ => None,
        };
        Ok(Self { ratio, bounds, gap, published: SIDES.map(|side| literature.best_on(ratio, side).cloned()) })
    }

    fn most_places(&self) -> usize {
        let is_close = |gap: &Exact| gap.is_positive() && *gap < Exact::ratio(1, 10u64.pow(MOST_PLACES as u32));
        if self.gap.as_ref().is_some_and(is_close) { CLOSEST_PLACES } else { MOST_PLACES }
    }
}

fn outward(checked: &Checked, places: usize) -> String {
    checked.claim.bound.decimal(places, checked.claim.side == Side::Upper)
}

/// The distance from a lower bound to an upper one, each with its file.
fn gap([(lower, lower_file), (upper, upper_file)]: [(&Exact, Option<&Path>); 2]) -> Result<Exact, Error> {
    let [first, second] = [lower_file, upper_file].map(|file| file.unwrap_or("-".as_ref()).into());
    if lower <= upper { Ok((&**upper - &**lower).into()) } else { Err(Error::Contradiction(first, second)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lower_bound_above_an_upper_one_is_refused() {
        let (less, more) = ((&Exact::ratio(3, 2), Some(Path::new("a"))), (&Exact::ratio(8, 5), Some(Path::new("b"))));
        assert_eq!(gap([less, more]), Ok(Exact::ratio(1, 10)));
        assert_eq!(gap([more, less]), Err(Error::Contradiction("b".into(), "a".into())));
    }
}
