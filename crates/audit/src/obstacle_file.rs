//! The file that proves a figure out of the reach of the paper's family of CDFs.

use std::path::{Path, PathBuf};

use truthbound_claims::{Obstacle, WeightedInstance};
use truthbound_input::document::{Document, Entry};

use crate::Error;

/// It does not end in `.json`, so `check` passes over it.
pub const NAME: &str = "not-reached.toml";
const FORMAT: &str = "truthbound-not-reached/1";

/// A verified proof that no CDF of a family reaches a figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The proof.
    pub obstacle: Obstacle,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
}

pub fn to_toml(Obstacle { k, bound, instances }: &Obstacle) -> String {
    let row = |WeightedInstance { weight, times: [u, y] }: &WeightedInstance| format!("  [{weight}, {u}, {y}],\n");
    format!(
        "# No piecewise rational CDF on the uniform grid of this k has a ratio below the bound.\n\
         # An instance [weight, u, y] is the two tasks (1, u) and (y, 1). Each decimal is exact.\n\
         format = \"{FORMAT}\"\nk = {k}\nbound = {bound}\ninstances = [\n{}]\n",
        String::from_iter(instances.iter().map(row))
    )
}

/// Verifies the text of a file.
pub fn check(path: &Path, text: &str) -> Result<Verified, Error> {
    let obstacle = parse(text).map_err(|error| error.in_file(path))?;
    obstacle.verify().map_err(|flaw| Error::WrongObstacle(path.into(), flaw))?;
    Ok(Verified { obstacle, path: Some(path.into()) })
}

fn parse(text: &str) -> Result<Obstacle, truthbound_input::Error> {
    let document = Document::parse(text)?;
    let file = document.root();
    file.require_only(&["format", "k", "bound", "instances"])?;
    file.require("format")?.require_format(FORMAT)?;
    let instance = |row: &Entry| match &row.list().unwrap_or_default()[..] {
        [weight, u, y] => Ok(WeightedInstance { weight: weight.number()?, times: [u.number()?, y.number()?] }),
        _ => Err(row.error("expected [weight, u, y]")),
    };
    let instances = file.require("instances")?.list()?.iter().map(instance).collect::<Result<_, _>>()?;
    Ok(Obstacle { k: file.require("k")?.count()?, bound: file.require("bound")?.number()?, instances })
}
