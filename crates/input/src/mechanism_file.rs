//! The mechanism file: a distribution of thresholds, written by hand in TOML.

mod blame;

use truthbound_check::{Exact, Limit, Mixture, Node, Tasks};
use truthbound_mechanism::description::{self, Cdf, Draws, Fault, Part, Piece, Recipe, build_mixture};

use crate::Error;
use crate::document::{Document, Entry, Places};
use crate::text::{require_at_most, show::quoted};
pub(crate) use blame::blame_with;
pub use blame::{Cause, blame};

/// No certificate can hold more: a component takes three of its brackets.
const MOST_COMPONENTS: usize = Limit::Brackets.most() as usize / 3;

/// A mechanism, in the form that its certificate takes.
#[derive(Clone, Debug)]
pub enum Described {
    /// A mixture, and the number of tasks that it serves.
    Mixture(Tasks, Mixture),
    /// Two tasks with z_2 = 1/z_1, and the graph of F from 1 up.
    Reciprocal(Vec<Node>),
}

/// The mechanism in a TOML text. An error names the line and column.
pub fn parse(text: &str) -> Result<Described, Error> {
    parse_with(text, Places::ByLine)
}

pub(crate) fn parse_with(text: &str, places: Places) -> Result<Described, Error> {
    // Each component has one weight.
    require_at_most(text.matches("weight").count(), MOST_COMPONENTS, "components")?;
    let document = Document::parse(text)?.with_places(places);
    let file = document.root();
    let kinds = "\"independent\", \"reciprocal\" or \"mixture\"";
    let kind = file.get("kind").ok_or_else(|| file.error(format!("the key `kind` is missing; it is {kinds}")))?;
    let tasks = file.get("tasks").map(|entry| tasks(&entry).map(|tasks| (tasks, entry))).transpose()?;
    match kind.text() {
        Some("independent") => {
            file.require_only(&["kind", "tasks", "symmetric", "cdf"])?;
            let recipe = Recipe::new(Exact::ratio(1, 1), Draws::Independent(read_cdf(&file)?));
            let cdf = file.require("cdf")?;
            let (tasks, mixture) = build_mixture(None, &[recipe]).map_err(|error| refusal(&cdf, &error))?;
            Ok(Described::Mixture(tasks, mixture))
        }
        Some("reciprocal") => {
            file.require_only(&["kind", "tasks", "symmetric", "cdf"])?;
            match tasks {
                Some((tasks, entry)) if tasks != Tasks::Count(2) => Err(entry.error("z_2 = 1/z_1 is for 2 tasks")),
                _ => read_nodes(&file).map(Described::Reciprocal),
            }
        }
        Some("mixture") => {
            file.require_only(&["kind", "tasks", "component"])?;
            read_mixture(&file, tasks.map(|(tasks, _)| tasks))
        }
        Some(other) => Err(kind.error(format!("kind must be {kinds}, not {}", quoted(other)))),
        None => Err(kind.error(format!("kind must be {kinds}"))),
    }
}

fn tasks(entry: &Entry) -> Result<Tasks, Error> {
    match entry.text() {
        Some("any") => Ok(Tasks::Any),
        _ => match entry.count() {
            Ok(count @ 2..) => Ok(Tasks::Count(count)),
            Err(past @ Error::PastLimit(_)) => Err(past),
            _ => Err(entry.error("tasks must be a whole number from 2 up, or \"any\"")),
        },
    }
}

fn read_mixture(file: &Entry, tasks: Option<Tasks>) -> Result<Described, Error> {
    let listed = file.require("component")?;
    let components = listed.list()?;
    let recipes: Vec<_> = components.iter().map(read_recipe).collect::<Result<_, _>>()?;
    let (tasks, mixture) = build_mixture(tasks, &recipes).map_err(|error| {
        let first_of = |index: usize, keys: &[&str]| keys.iter().find_map(|key| components[index].get(key));
        let entry = match (error.part, &*error.fault) {
            (Part::Weight(index), _) => first_of(index, &["weight"]),
            (Part::Draws(index), Fault::ThresholdCount { .. } | Fault::TooManyTasks) => {
                first_of(index, &["counts", "thresholds"])
            }
            (Part::Draws(index), _) => first_of(index, &["thresholds", "cdf"]),
            _ => None,
        };
        let entry = entry.unwrap_or(listed);
        match *error.fault {
            Fault::WeightsSum(_) => entry.error(format!("{error}; write a third as \"1/3\"")),
            Fault::DealtToAnyNumber => entry.error(format!("{error}; for \"any\", give a `cdf`")),
            _ => refusal(&entry, &error),
        }
    })?;
    Ok(Described::Mixture(tasks, mixture))
}

fn read_recipe(component: &Entry) -> Result<Recipe, Error> {
    let weight = component.require("weight")?.number()?;
    let draws = if let Some(thresholds) = component.get("thresholds") {
        component.require_only(&["weight", "thresholds", "counts"])?;
        Draws::Dealt(read_dealt(&thresholds, component.get("counts"))?)
    } else if component.get("cdf").is_some() {
        component.require_only(&["weight", "symmetric", "cdf"])?;
        Draws::Independent(read_cdf(component)?)
    } else {
        return Err(component.error("a component needs `thresholds` or `cdf`"));
    };
    Ok(Recipe::new(weight, draws))
}

/// A component's thresholds with their counts.
fn read_dealt(thresholds: &Entry, counts: Option<Entry>) -> Result<Vec<(Piece, usize)>, Error> {
    let pieces: Vec<_> = thresholds.list()?.iter().map(read_piece).collect::<Result<_, _>>()?;
    let Some(counts) = counts else { return Ok(pieces.into_iter().map(|piece| (piece, 1)).collect()) };
    let copies: Vec<_> = counts.list()?.iter().map(Entry::count).collect::<Result<_, _>>()?;
    if copies.len() != pieces.len() {
        return Err(counts.error(format!("there are {} counts for {} thresholds", copies.len(), pieces.len())));
    }
    Ok(pieces.into_iter().zip(copies).collect())
}

/// A number, or a pair of ends.
fn read_piece(entry: &Entry) -> Result<Piece, Error> {
    let ends = if entry.is_list() { entry.pair("[from, to]")? } else { [entry.clone(), entry.clone()] };
    Piece::new(&ends[0].number()?, &ends[1].number()?).map_err(|error| match error.part {
        Part::End(end) => refusal(&ends[end], &error),
        _ => refusal(entry, &error),
    })
}

/// From the keys `cdf` and `symmetric` of a table.
fn read_cdf(table: &Entry) -> Result<Cdf, Error> {
    let listed = table.require("cdf")?;
    let symmetric = table.get("symmetric").map(|entry| entry.boolean()).transpose()?;
    let cdf = read_points(&listed, if symmetric == Some(true) { Cdf::symmetric } else { Cdf::new })?;
    if symmetric.is_none() && listed.list()?[0].list()?[0].number()? >= Exact::ratio(1, 1) {
        let choice = "add symmetric = true for F(x) = 1 - F(1/x), or symmetric = false for F = 0";
        return Err(listed.error(format!("F is not given below 1; {choice}")));
    }
    Ok(cdf)
}

/// The half from 1 up of a graph that has to be symmetric.
fn read_nodes(table: &Entry) -> Result<Vec<Node>, Error> {
    if let Some(entry) = table.get("symmetric")
        && !entry.boolean()?
    {
        return Err(entry.error("z_2 = 1/z_1 needs F(x) = 1 - F(1/x), so that both tasks are treated alike"));
    }
    Ok(read_points(&table.require("cdf")?, Cdf::symmetric)?.nodes().expect("the CDF is symmetric"))
}

fn read_points(
    listed: &Entry,
    through: impl Fn(&[[Exact; 2]]) -> Result<Cdf, description::Error>,
) -> Result<Cdf, Error> {
    let entries = listed.list()?;
    let pairs: Vec<_> = entries.iter().map(|entry| entry.pair("[x, F(x)]")).collect::<Result<_, _>>()?;
    let points = pairs.iter().map(|[x, value]| Ok([x.number()?, value.number()?]));
    through(&points.collect::<Result<Vec<_>, Error>>()?).map_err(|error| match error.part {
        Part::Point(index) => refusal(&entries[index], &error),
        Part::X(index) => refusal(&pairs[index][0], &error),
        Part::Value(index) => refusal(&pairs[index][1], &error),
        _ => refusal(listed, &error),
    })
}

/// The mechanism's library refused what stands in this entry.
fn refusal(entry: &Entry, error: &description::Error) -> Error {
    if error.fault.is_past_limit() { Error::PastLimit(error.to_string()).at(entry.place()) } else { entry.error(error) }
}
