//! The best bounds in print, from a claims file. Nothing here checks them.

use std::path::Path;

use truthbound_check::{Exact, Side};
use truthbound_claims::{Statement, Subject};
use truthbound_store::Ratio;

use crate::{claims_file::Claims, failure::Failure};

/// A bound as its source prints it.
#[derive(Clone)]
pub struct Published {
    pub printed: String,
    pub value: Exact,
    pub source: String,
    ratio: Ratio,
    side: Side,
}

/// The bounds on R and U that one paper prints or cites.
pub struct Literature {
    /// The source of those that it does not cite.
    pub paper: String,
    bounds: Vec<Published>,
}

impl Literature {
    /// From this claims file, or else from Kuryatnikova and Vera.
    pub fn read(path: Option<&Path>) -> Result<Self, Failure> {
        let claims = path.map_or_else(|| Ok(Claims::of_the_paper()), Claims::read)?;
        let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let paper = claims.paper.clone().unwrap_or(name.into());
        let listed = claims.listed.iter().map(|listed| {
            let source = listed.source.as_ref().filter(|_| listed.cited || claims.paper.is_none());
            (&listed.statement, source.unwrap_or(&paper))
        });
        let implied = claims.unchecked.iter().filter_map(|item| Some((item.implies.as_ref()?, &item.source)));
        let bounds = Vec::from_iter(listed.chain(implied).flat_map(|(statement, source)| bounds(statement, source)));
        if bounds.is_empty() {
            return Err(Failure::usage(format!("{:?} has no bound on R or U", path.unwrap_or(Path::new("")))));
        }
        Ok(Self { paper, bounds })
    }

    /// The best bound that applies, using U_n <= R_n <= R_(n+1). Of equal ones, the first in the file.
    pub fn best_on(&self, ratio: Ratio, side: Side) -> Option<&Published> {
        let applying = self.bounds.iter().filter(|bound| bound.side == side && bound.ratio.carries_to(ratio, side));
        match side {
            Side::Lower => applying.rev().max_by_key(|bound| &bound.value),
            Side::Upper => applying.min_by_key(|bound| &bound.value),
        }
    }
}

fn bounds(statement: &Statement, source: &str) -> Vec<Published> {
    let Subject::Best(ratio) = statement.subject else { return Vec::new() };
    let bounds = statement.inequalities().into_iter().map(|part| {
        let (value, side) = (part.figure.value().clone(), part.side);
        // In a column of decimals, 25/16 reads better as 1.5625.
        let printed = if part.figure.places().is_some() { part.figure.printed().into() } else { value.to_string() };
        Published { printed, value, source: source.into(), ratio, side }
    });
    bounds.collect()
}
