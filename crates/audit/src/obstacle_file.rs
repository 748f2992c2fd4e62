//! The file that proves a figure out of the reach of the paper's family of CDFs.

use std::path::{Path, PathBuf};

use truthbound_check::Exact;
use truthbound_claims::{Figure, Obstacle, WeightedInstance};
use truthbound_input::document::{Document, Entry};
use truthbound_input::text;
use truthbound_prove::{Grid, Monitor, Prover};

use crate::Error;

/// It does not end in `.json`, so `check` passes over it.
pub const NAME: &str = "not-reached.toml";
const FORMAT: &str = "truthbound-not-reached/1";
/// As in a certificate's claim.
const PLACES: usize = 12;

/// A verified proof that no CDF of a family reaches a figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The proof.
    pub obstacle: Obstacle,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
}

/// The best obstacle on the uniform grid, from nothing.
pub fn find(k: usize, monitor: &dyn Monitor) -> Result<Option<Verified>, Error> {
    let instances = Prover::new(monitor).worst_instances(&Grid::uniform(k)?)?.best;
    let mut obstacle = Obstacle { k, bound: Exact::ratio(0, 1), instances };
    // A search that is cut short may have no weights yet.
    let Ok(least) = obstacle.least_average() else { return Ok(None) };
    obstacle.bound = Figure::rounded(&least, PLACES, false).value().clone();
    Ok(obstacle.verify().is_ok().then_some(Verified { obstacle, path: None }))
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

/// Reads and verifies a file.
pub fn check(path: &Path) -> Result<Verified, Error> {
    let obstacle = parse(&text::read(path)?).map_err(|error| error.in_file(path))?;
    obstacle.verify().map_err(|flaw| Error::WrongObstacle(path.into(), flaw))?;
    Ok(Verified { obstacle, path: Some(path.into()) })
}

fn parse(text: &str) -> Result<Obstacle, truthbound_input::Error> {
    let document = Document::parse(text)?;
    let file = document.root();
    file.require_only(&["format", "k", "bound", "instances"])?;
    let format = file.require("format")?;
    if format.text() != Some(FORMAT) {
        return Err(format.error(format!("format must be \"{FORMAT}\"")));
    }
    let instance = |row: &Entry| match &row.list().unwrap_or_default()[..] {
        [weight, u, y] => Ok(WeightedInstance { weight: weight.number()?, times: [u.number()?, y.number()?] }),
        _ => Err(row.error("expected [weight, u, y]")),
    };
    let instances = file.require("instances")?.list()?.iter().map(instance).collect::<Result<_, _>>()?;
    Ok(Obstacle { k: file.require("k")?.count()?, bound: file.require("bound")?.number()?, instances })
}
