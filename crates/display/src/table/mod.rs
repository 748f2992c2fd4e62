//! The best checked bounds beside the published ones.

mod data;
mod document;

use std::collections::BTreeSet;
use std::path::Path;

use num_traits::Signed;
use truthbound_check::{Checked, Class, Exact, Side, Tasks};
use truthbound_claims::{Ratio, best_on};

use crate::{Error, Literature, Published};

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
    /// R for each number of tasks that a certificate names, and then U for those that have bounds of their
    /// own: two tasks, any number, and each that a claim on U names.
    pub fn new(certificates: &[Checked], literature: &Literature) -> Result<Self, Error> {
        let on_r = BTreeSet::from_iter(certificates.iter().map(|checked| checked.claim.tasks));
        let own_u =
            |checked: &Checked| Some(Ratio::of(checked).least_u_above().tasks).filter(|&u| u == checked.claim.tasks);
        let on_u = BTreeSet::<Tasks>::from_iter(certificates.iter().filter_map(own_u));
        let ratios =
            on_r.into_iter().map(Ratio::from).chain(on_u.into_iter().map(|u| Ratio::new(Class::TaskIndependent, u)));
        let rows = ratios.map(|ratio| Row::new(certificates, literature, ratio)).collect::<Result<_, _>>()?;
        Ok(Self { rows, paper: literature.paper.clone() })
    }

    /// Those of R, and then those of U.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn rows_of(&self, class: Class) -> Vec<&Row> {
        self.rows.iter().filter(|row| row.ratio.class == class).collect()
    }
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
