//! The best bounds in print, from a claims file. Nothing here checks them.

use std::path::Path;

use truthbound_check::{Exact, Side};
use truthbound_claims::{Claims, Ratio, Statement, Subject, strongest};
use truthbound_input::Error;

/// A bound as its source prints it.
#[derive(Clone, Debug)]
pub struct Published {
    /// Its digits.
    pub printed: String,
    /// Its value.
    pub value: Exact,
    /// The work that has it.
    pub source: String,
    ratio: Ratio,
    side: Side,
}

/// The bounds on best ratios that one paper prints or cites.
#[derive(Clone, Debug)]
pub struct Literature {
    /// The source of those that it does not cite.
    pub paper: String,
    bounds: Vec<Published>,
}

impl Literature {
    /// From this claims file, or else from Kuryatnikova and Vera, with Li for truthfulness in expectation.
    pub fn read(path: Option<&Path>) -> Result<Self, Error> {
        let claims = path.map_or_else(|| Ok(Claims::of_the_paper()), Claims::read)?;
        let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let paper = claims.paper.clone().unwrap_or(name.into());
        let listed = claims.listed.iter().map(|listed| {
            let source = listed.source.as_ref().filter(|_| listed.cited || claims.paper.is_none());
            (&listed.statement, source.unwrap_or(&paper))
        });
        let implied = claims
            .unchecked
            .iter()
            .filter(|item| !item.is_corrected)
            .filter_map(|item| Some((item.implies.as_ref()?, &item.source)));
        let others =
            if path.is_some() { Claims::default() } else { Claims::from_text(include_str!("published.toml"))? };
        let others = others.listed.iter().filter_map(|listed| Some((&listed.statement, listed.source.as_ref()?)));
        let bounds = Vec::from_iter(
            listed.chain(implied).chain(others).flat_map(|(statement, source)| bounds(statement, source)),
        );
        if bounds.is_empty() {
            return Err(Error::Malformed(format!("{:?} has no bound on R, U, E or I", path.unwrap_or(Path::new("")))));
        }
        Ok(Self { paper, bounds })
    }

    /// The best bound that applies. Of equal ones, the first in the file.
    ///
    /// A published bound on R is not credited with what only our theorems make of it.
    pub fn best_on(&self, ratio: Ratio, side: Side) -> Option<&Published> {
        let applies = |bound: &&Published| bound.side == side && bound.ratio.carries_by_definition(ratio, side);
        strongest(side, self.bounds.iter().filter(applies), |bound| &bound.value)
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
