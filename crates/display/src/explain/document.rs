//! An explanation as text, Markdown and HTML.

use truthbound_check::{Error, Side, Tasks};
use truthbound_mechanism::exact_text;

use super::wording::{interval, ratios, short, size, tasks};
use super::{Adversary, Carried, Claimed, Contents, Counterexample, Drawing, Explanation, Step, Times};
use crate::markup;
use crate::page::{Page, words};

const SHORT_ROWS: usize = 10;
const LINE_WIDTH: usize = 100;

/// How much of a long table is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// Its first rows.
    Short,
    /// All of it.
    All,
}

enum Block {
    Paragraph(String),
    /// The first row is the headings.
    Table(Vec<Vec<String>>),
    TimesFile(String),
}

use Block::{Paragraph, Table, TimesFile};

fn table<const N: usize>(headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> Block {
    Table([headings.map(String::from)].into_iter().chain(rows).map(Vec::from).collect())
}

fn page(rows: &[Vec<String>]) -> Page {
    Page { rows: rows.iter().map(|row| row.iter().map(words).collect()).collect(), notes: Vec::new() }
}

impl Explanation {
    /// If it has a times file, the rest is comments, so that the whole is one.
    pub fn text(&self, length: Length) -> String {
        let blocks = self.blocks(length);
        let mark = if blocks.iter().any(|block| matches!(block, TimesFile(_))) { "# " } else { "" };
        let written = blocks.iter().map(|block| match block {
            Paragraph(text) => wrapped(&words(text).text(), mark),
            Table(rows) => page(rows).text().trim_end().into(),
            TimesFile(text) => text.clone(),
        });
        Vec::from_iter(written).join(if mark.is_empty() { "\n\n" } else { "\n" })
    }

    /// For a report or a web page that takes Markdown.
    pub fn markdown(&self, length: Length) -> String {
        let written = self.blocks(length).into_iter().map(|block| match block {
            Paragraph(text) => markup::markdown(&text),
            Table(rows) => page(&rows).markdown().trim_end().into(),
            TimesFile(text) => format!("```csv\n{text}\n```"),
        });
        Vec::from_iter(written).join("\n\n")
    }

    /// Paragraphs and tables, with no page around them.
    pub fn html(&self, length: Length) -> String {
        let written = self.blocks(length).into_iter().map(|block| match block {
            Paragraph(text) => format!("<p>{}</p>", markup::html(&text)),
            Table(rows) => page(&rows).html(),
            TimesFile(text) => format!("<pre>{text}</pre>"),
        });
        Vec::from_iter(written).join("\n")
    }

    /// Whether a table of this length leaves rows out.
    pub fn is_cut(&self, length: Length) -> bool {
        let rows = match &self.contents {
            Contents::Adversary(adversary) => adversary.instances.len(),
            Contents::Cuts(steps) => steps.len(),
            Contents::Mechanism(_) | Contents::Rejected(_) => 0,
        };
        length == Length::Short && rows > SHORT_ROWS
    }

    fn blocks(&self, length: Length) -> Vec<Block> {
        let most = if length == Length::All { usize::MAX } else { SHORT_ROWS };
        let (claimed, mut blocks) = match (&self.contents, &self.claimed) {
            (Contents::Rejected(counterexample), claimed) => return rejected(claimed.as_ref(), counterexample),
            (_, None) => return Vec::new(),
            (Contents::Adversary(adversary), Some(claimed)) => (claimed, of_adversary(claimed, adversary, most)),
            (Contents::Cuts(steps), Some(claimed)) => (claimed, of_cuts(claimed, steps, most)),
            (Contents::Mechanism(drawing), Some(claimed)) => (claimed, of_mechanism(claimed, drawing)),
        };
        let Claimed { ratio, claim, kind } = claimed;
        let statement = ratio.bounded(claim.side, &claim.bound);
        blocks.insert(
            0,
            Paragraph(format!("Proved: {statement} {}. The proof is of the kind {kind}.", ratio.scope(claim.side))),
        );
        blocks.extend(carried(claim.side, &self.carries));
        blocks
    }
}

fn wrapped(text: &str, mark: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = format!("{mark}{word}"),
            Some(line) if line.len() + word.len() < LINE_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{mark}{word}")),
        }
    }
    lines.join("\n")
}

fn rejected(claimed: Option<&Claimed>, Counterexample { reason, times, rejection }: &Counterexample) -> Vec<Block> {
    let what =
        claimed.map_or("its claim".into(), |Claimed { ratio, claim, .. }| ratio.bounded(claim.side, &claim.bound));
    let mut blocks = vec![
        Paragraph(format!("Rejected: this file does not prove {what}. Another proof still might.")),
        Paragraph(reason.clone()),
        Paragraph(format!("In the words of SPEC.md: {}", Error::Rejected(rejection.clone().into()))),
    ];
    let row = |task: &Times| format!("\n{}", task.each_ref().map(exact_text).join(","));
    blocks.extend(
        times
            .as_ref()
            .map(|times| TimesFile(format!("machine 1,machine 2{}", String::from_iter(times.iter().map(row))))),
    );
    blocks
}

const TASKS: &str = "tasks, each as (time on machine 1, time on machine 2)";
const THRESHOLD_RULE: &str =
    "A task goes to machine 1 if its time there, over its time on machine 2, is below its threshold.";

fn of_adversary(Claimed { claim, kind, .. }: &Claimed, adversary: &Adversary, most: usize) -> Vec<Block> {
    let Adversary { instances, placements, first_is_best } = adversary;
    let (is_lattice, count) = (*kind == "lattice", instances.len());
    let scaled =
        if is_lattice { " It multiplies all their times by one random power of the lattice's step." } else { "" };
    let mut blocks = vec![Paragraph(format!(
        "An adversary draws an instance from this table by its weight, and puts its tasks in random places.{scaled} \
         Any other tasks are negligibly short."
    ))];
    let weight = |one: &super::Instance| one.weight.as_deref().map(short).unwrap_or_default();
    blocks.push(table(["weight", TASKS], instances.iter().take(most).map(|one| [weight(one), tasks(&one.times)])));
    if count > most {
        let rest: f64 = instances[most..]
            .iter()
            .filter_map(|one| one.weight.as_ref())
            .map(truthbound_mechanism::floating::float)
            .sum();
        blocks.push(Paragraph(format!(
            "These are the heaviest {most} of {count}. The others weigh about {rest:.6} together."
        )));
    }

    let cost = if is_lattice { "mean makespan over the optimum" } else { "mean makespan" };
    if !placements.is_empty() {
        let found = match first_is_best {
            true => "No placement of the thresholds does better against the adversary than the first of these.",
            false => "These placements of thresholds are the best that a short search finds against the adversary.",
        };
        blocks.push(Paragraph(format!("{THRESHOLD_RULE} {found}")));
        let rows = placements.iter().flat_map(|placement| {
            let mean = |index: usize| if index == 0 { format!("{:.9}", placement.mean) } else { String::new() };
            placement
                .groups
                .iter()
                .enumerate()
                .map(move |(index, group)| [mean(index), size(group, claim.tasks), interval(group)])
        });
        blocks.push(table(
            [cost, if claim.tasks == Tasks::Any { "share of thresholds" } else { "thresholds" }, "lie"],
            rows,
        ));
    }

    let limit =
        if claim.tasks == Tasks::Any { ", less an amount that vanishes as the number of tasks grows" } else { "" };
    let checked = match *kind {
        "lattice" => {
            "A sum of squares shows that every deterministic monotone, task-independent mechanism, with or without thresholds,"
        }
        "sum-of-squares" => {
            "Every deterministic mechanism of the class is such a placement, and a sum of squares shows that each"
        }
        _ => "Every deterministic mechanism of the class is such a placement, and the checker has found that each",
    };
    let optimum = if is_lattice { "" } else { ", whose optimum is at most 1" };
    blocks.push(Paragraph(format!(
        "Why that is enough: {checked} has a {cost} of at least {}{limit}. A randomized mechanism is a random choice among \
         those, so it does as badly on at least one instance{optimum}.",
        claim.bound
    )));
    blocks
}

fn of_cuts(Claimed { claim, .. }: &Claimed, steps: &[Step], most: usize) -> Vec<Block> {
    let shows = |step: &Step| {
        format!("F({}) {} {}", short(&step.at), if step.side == Side::Lower { ">" } else { "<" }, short(&step.value))
    };
    let row = |(index, step): (usize, &Step)| [index.to_string(), tasks(&step.times), shows(step)];
    // The last cut is the point of it all, so it is always shown.
    let is_shown = |(index, _): &(usize, &Step)| index + 1 < most || index + 1 == steps.len();
    let mut blocks = vec![
        Paragraph(format!(
            "Suppose that a mechanism with independent thresholds had a ratio below {}. Let F(x) be its chance of giving machine 2 \
             a task whose time on machine 1 is x times its time on machine 2. Each cut is an instance that narrows F at one point: \
             with F beyond the new end, and within what the earlier cuts allow, the expected makespan would be at least the bound.",
            claim.bound
        )),
        table(["cut", TASKS, "shows"], steps.iter().enumerate().filter(is_shown).map(row)),
    ];
    blocks.extend(
        (steps.len() > most)
            .then(|| Paragraph(format!("These are the first {} of {} cuts, and the last.", most - 1, steps.len()))),
    );
    blocks.push(Paragraph(
        "Why that is enough: Each instance has an optimum of at most 1 and may stand in any two places, so each cut holds for every \
         task, whatever its distribution. The last cut leaves F no value at its point, so there is no such mechanism."
            .into(),
    ));
    blocks
}

fn of_mechanism(Claimed { claim, kind, .. }: &Claimed, Drawing { components, cdf, worst }: &Drawing) -> Vec<Block> {
    let n = claim.tasks;
    let draws = match (*kind, *components) {
        (_, Some(1)) if n == Tasks::Any => {
            "Each task draws its own threshold, independently, from the distribution F.".into()
        }
        (_, Some(count)) if n == Tasks::Any => format!(
            "The mechanism picks one of {count} distributions by its weight, once for all the tasks. Each task then draws its own \
             threshold from it, independently."
        ),
        (_, Some(count)) => format!(
            "The mechanism picks a list of {n} intervals by its weight, out of {count}. It deals the intervals to the tasks in random \
             order, and each task draws its threshold within its own."
        ),
        ("piecewise-rational", _) => {
            "The first task draws its threshold from the distribution F, and the second takes the reciprocal.".into()
        }
        _ => format!(
            "The mechanism draws the {n} thresholds together, from a joint distribution on a grid that treats all tasks alike."
        ),
    };
    let mut blocks = vec![
        Paragraph(format!("{draws} {THRESHOLD_RULE} F(x) is the chance that a task's threshold is at most x:")),
        table(["x", "F(x)"], cdf.iter().map(|point| point.each_ref().map(|value| short(value)))),
    ];
    if !worst.is_empty() {
        blocks.push(Paragraph("It is at its worst on these instances, or very near them:".into()));
        blocks.push(table(["ratio", TASKS], worst.iter().map(|one| [short(&one.ratio()), tasks(&one.times)])));
    }
    blocks.push(Paragraph(format!(
        "Why that is enough: No instance is worse for such a mechanism than the worst with the two tasks (1, 1/x) and (y, 1). The \
         checker has found that the expected makespan on those is at most {}, for all x and y.",
        claim.bound
    )));
    blocks
}

fn carried(side: Side, carries: &[Carried]) -> Vec<Block> {
    if carries.is_empty() {
        return vec![Paragraph("No rule carries this bound to another ratio.".into())];
    }
    let row = |one: &Carried| {
        [
            ratios(one.class, &one.tasks),
            one.class.scope(Side::Lower).trim_start_matches("for ").into(),
            one.theorem.into(),
        ]
    };
    let heading =
        format!("It is also {} bound on these ratios:", if side == Side::Lower { "a lower" } else { "an upper" });
    vec![Paragraph(heading), table(["ratio", "the best among", "by the theorem"], carries.iter().map(row))]
}
