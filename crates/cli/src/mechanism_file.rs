//! The mechanism file: a distribution of thresholds, written by hand in TOML.

mod cdf;
mod entry;
mod mixture;

use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Limit, Mixture, Node, Tasks};

use crate::{failure::Failure, text::show::exact};
use cdf::{Graph, Piece};
use entry::{Document, Entry};
use mixture::{Draws, Recipe};

/// A mechanism, in the form that its certificate takes.
pub enum Described {
    Mixture(Tasks, Mixture),
    /// Two tasks with z_2 = 1/z_1, and the graph of F from 1 up.
    Reciprocal(Vec<Node>),
}

/// An error names the line and column.
pub fn parse(text: &str) -> Result<Described, Failure> {
    let document = Document::parse(text)?;
    let file = document.root();
    let kinds = "\"independent\", \"reciprocal\" or \"mixture\"";
    let kind = file.get("kind").ok_or_else(|| file.error(format!("the key `kind` is missing; it is {kinds}")))?;
    let tasks = file.get("tasks").map(|entry| tasks(&entry).map(|tasks| (tasks, entry))).transpose()?;
    match kind.text() {
        Some("independent") => {
            file.require_only(&["kind", "tasks", "symmetric", "cdf"])?;
            let recipe = Recipe { weight: BigRational::one(), draws: Draws::Independent(Graph::read(&file)?.pieces()) };
            mixture::build(Tasks::Any, &[recipe]).map(|mixture| Described::Mixture(Tasks::Any, mixture))
        }
        Some("reciprocal") => {
            file.require_only(&["kind", "tasks", "symmetric", "cdf"])?;
            match tasks {
                Some((tasks, entry)) if tasks != Tasks::Count(2) => Err(entry.error("z_2 = 1/z_1 is for 2 tasks")),
                _ => Graph::read_symmetric(&file).map(Described::Reciprocal),
            }
        }
        Some("mixture") => {
            file.require_only(&["kind", "tasks", "component"])?;
            read_mixture(&file, tasks.map(|(tasks, _)| tasks))
        }
        _ => Err(kind.error(format!("kind must be {kinds}"))),
    }
}

fn tasks(entry: &Entry) -> Result<Tasks, Failure> {
    match entry.text() {
        Some("any") => Ok(Tasks::Any),
        _ => match entry.count() {
            Ok(count @ 2..) => Ok(Tasks::Count(count)),
            Err(past) if past.status() == 3 => Err(past),
            _ => Err(entry.error("tasks must be a whole number from 2 up, or \"any\"")),
        },
    }
}

fn read_mixture(file: &Entry, mut tasks: Option<Tasks>) -> Result<Described, Failure> {
    let components = file.require("component")?.list()?;
    let mut recipes = Vec::new();
    for component in &components {
        let entry = component.require("weight")?;
        let weight = entry.number()?;
        if weight.is_negative() {
            return Err(entry.error(format!("the weight {} is negative", exact(&weight))));
        }
        let draws = match component.get("thresholds") {
            Some(thresholds) => {
                component.require_only(&["weight", "thresholds", "counts"])?;
                Draws::Dealt(read_dealt(&thresholds, component.get("counts"), &mut tasks)?)
            }
            None if component.get("cdf").is_none() => {
                return Err(component.error("a component needs `thresholds` or `cdf`"));
            }
            None => {
                component.require_only(&["weight", "symmetric", "cdf"])?;
                Draws::Independent(Graph::read(component)?.pieces())
            }
        };
        recipes.push(Recipe { weight, draws });
    }
    let total: BigRational = recipes.iter().map(|recipe| &recipe.weight).sum();
    if !total.is_one() {
        let last = components.last().and_then(|component| component.get("weight")).unwrap_or(file.clone());
        return Err(last.error(format!("the weights add up to {}, not 1; write a third as \"1/3\"", exact(&total))));
    }
    // Independent draws have the same ratio for every number of tasks.
    let is_dealt = recipes.iter().any(|recipe| matches!(recipe.draws, Draws::Dealt(_)));
    let tasks = tasks.filter(|_| is_dealt).unwrap_or(Tasks::Any);
    mixture::build(tasks, &recipes).map(|mixture| Described::Mixture(tasks, mixture))
}

/// A component's thresholds with their counts. The first such component sets `tasks` if nothing has.
fn read_dealt(
    thresholds: &Entry,
    counts: Option<Entry>,
    tasks: &mut Option<Tasks>,
) -> Result<Vec<(Piece, usize)>, Failure> {
    let pieces: Vec<_> = thresholds.list()?.iter().map(Piece::read).collect::<Result<_, _>>()?;
    let copies = match &counts {
        Some(counts) => counts.list()?.iter().map(Entry::count).collect::<Result<_, _>>()?,
        None => vec![1; pieces.len()],
    };
    let place = counts.as_ref().unwrap_or(thresholds);
    if copies.len() != pieces.len() {
        return Err(place.error(format!("there are {} counts for {} thresholds", copies.len(), pieces.len())));
    }
    let total = copies.iter().fold(0, |total: usize, count| total.saturating_add(*count));
    if total as u64 > Limit::Tasks.most() {
        return Err(place.past_limit(Limit::Tasks.most(), "tasks"));
    }
    match *tasks.get_or_insert(Tasks::Count(total.max(2))) {
        Tasks::Count(wanted) if wanted == total => Ok(pieces.into_iter().zip(copies).collect()),
        Tasks::Count(wanted) => {
            Err(place.error(format!("{wanted} tasks need {wanted} thresholds, but this gives {total}")))
        }
        Tasks::Any => {
            Err(thresholds.error("a list of thresholds is for a fixed number of tasks; for \"any\", give a `cdf`"))
        }
    }
}
