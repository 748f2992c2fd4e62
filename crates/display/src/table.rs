//! The best checked bounds beside the published ones, in each output format.
//!
//! Every row of the CSV and of the JSON's `rows` speaks of R. Bounds on U stand apart from them.

use std::collections::BTreeSet;

use num_traits::Signed;
use serde_json::{Value, json};
use truthbound_check::{Class, Exact, Side, Tasks};
use truthbound_store::{Proved, Ratio, best, side_name, task_counts};

use crate::audit::report::{Format, escaped};
use crate::published::{Literature, Published};
use crate::{failure::Failure, gap::gap_text};

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];
const FEWEST_PLACES: usize = 6;
const MOST_PLACES: usize = 12;
/// For bounds so close that the usual places would not tell them apart.
const CLOSEST_PLACES: usize = 14;
/// Starts the name of each JSON key and CSV column that speaks of U.
const U_PREFIX: &str = "task_independent_";

/// The ratios that the claims give reason to show: R for each number of tasks that a claim names, and
/// then U for each that a claim on U names.
pub fn shown_ratios(proved: &[Proved]) -> Vec<Ratio> {
    let on_u = proved.iter().filter(|proved| proved.class == Class::TaskIndependent);
    let counts: BTreeSet<Tasks> = on_u.map(|proved| proved.claim.tasks).collect();
    let u = counts.into_iter().map(|tasks| Ratio::new(Class::TaskIndependent, tasks));
    task_counts(proved).into_iter().map(Ratio::from).chain(u).collect()
}

pub struct Table<'a> {
    on_r: Vec<Row<'a>>,
    on_u: Vec<Row<'a>>,
    /// The source of the published bounds that name no other.
    paper: &'a str,
}

struct Row<'a> {
    ratio: Ratio,
    /// The lower and the upper bound, perhaps proved for another ratio.
    bounds: [Option<&'a Proved>; 2],
    gap: Option<Exact>,
    published: [Option<&'a Published>; 2],
}

/// How a language for documents writes a table.
struct Markup {
    format: Format,
    /// Follows a bound that was proved for another number of tasks.
    mark: &'static str,
    formula: fn(&str) -> String,
    gap: fn(String) -> String,
    grid: fn(&[String], &[Vec<String>]) -> String,
}

const MARKDOWN: Markup = Markup {
    format: Format::Markdown,
    mark: "\\*",
    formula: str::to_string,
    gap: |gap| gap,
    grid: |headings, rows| {
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let body: String = rows.iter().map(|cells| line(cells)).collect();
        format!("{}{}|\n{body}", line(headings), "|---".repeat(headings.len()))
    },
};

const LATEX: Markup = Markup {
    format: Format::Latex,
    mark: "$^*$",
    formula: |formula| format!("${formula}$"),
    gap: |gap| match gap.split_once('e') {
        Some((digits, exponent)) => format!("${digits} \\times 10^{{{exponent}}}$"),
        None => gap,
    },
    grid: |headings, rows| {
        let line = |cells: &[String]| format!("{} \\\\\n", cells.join(" & "));
        let (head, body) = (line(headings), String::from_iter(rows.iter().map(|cells| line(cells))));
        format!("\\begin{{tabular}}{{rlllll}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n")
    },
};

impl<'a> Table<'a> {
    pub fn new(proved: &'a [Proved], literature: &'a Literature) -> Result<Self, Failure> {
        let rows = shown_ratios(proved).into_iter().map(|ratio| Row::new(proved, literature, ratio));
        let rows: Vec<_> = rows.collect::<Result<_, _>>()?;
        let (on_r, on_u) = rows.into_iter().partition(|row| row.ratio.class == Class::ScaleFree);
        Ok(Self { on_r, on_u, paper: &literature.paper })
    }

    pub fn markdown(&self) -> String {
        self.document(&MARKDOWN)
    }

    pub fn latex(&self) -> String {
        self.document(&LATEX)
    }

    /// The table of R and then, if it has rows, that of U.
    fn document(&self, markup: &Markup) -> String {
        let mut text = markup.table(self.paper, &self.on_r, Class::ScaleFree, ["lower", "upper"].map(String::from));
        if !self.on_u.is_empty() {
            let [u, r] = ["U_n", "R_n"].map(markup.formula);
            let headings = SIDES.map(|side| format!("{} on {u}", side_name(side)));
            text += &format!("\n\nWithout scale-freeness the best ratio is {u}, which is at most {r}.\n\n");
            text += &markup.table(self.paper, &self.on_u, Class::TaskIndependent, headings);
        }
        text
    }

    pub fn csv(&self) -> Result<String, csv::Error> {
        let of_side = |side: Side| {
            ["{}_proved_for", "{}_scope", "published_{}", "published_{}_source"]
                .map(|name| name.replace("{}", side_name(side)))
        };
        let names = [&["lower", "upper", "gap"].map(String::from)[..], &SIDES.map(of_side).concat()].concat();
        let u_names = if self.on_u.is_empty() { &[] } else { &names[..] };
        let u_names = Vec::from_iter(u_names.iter().map(|name| format!("{U_PREFIX}{name}")));

        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record([&["tasks".into()][..], &names, &u_names].concat())?;
        for row in &self.on_r {
            let on_u = self.on_u.iter().find(|on_u| on_u.ratio.tasks == row.ratio.tasks);
            let u_fields = on_u.map_or_else(|| vec![String::new(); u_names.len()], Row::fields);
            writer.write_record([vec![row.ratio.tasks.to_string()], row.fields(), u_fields].concat())?;
        }
        writer.flush()?;
        Ok(String::from_utf8_lossy(writer.get_ref()).trim_end().into())
    }

    pub fn json(&self) -> Value {
        let mut report = json!({"rows": Vec::from_iter(self.on_r.iter().map(Row::json))});
        if !self.on_u.is_empty() {
            report[format!("{U_PREFIX}rows")] = self.on_u.iter().map(Row::json).collect();
        }
        report
    }
}

impl Markup {
    /// The rows of one class, with notes under them.
    fn table(&self, paper: &str, rows: &[Row], class: Class, [lower, upper]: [String; 2]) -> String {
        let headings =
            [(self.formula)("n"), lower, upper, "gap".into(), "published lower".into(), "published upper".into()];
        let cells = Vec::from_iter(rows.iter().map(|row| row.cells(self)));
        format!("{}\n{}", (self.grid)(&headings, &cells), self.notes(paper, rows, class).join("\n"))
    }

    fn notes(&self, paper: &str, rows: &[Row], class: Class) -> Vec<String> {
        let mut notes = vec![
            format!("Lower bounds hold {}.", class.scope(Side::Lower)),
            format!("Each upper bound is reached {}.", class.scope(Side::Upper)),
        ];
        let inherits = |row: &Row| row.bounds.iter().flatten().any(|proved| proved.claim.tasks != row.ratio.tasks);
        if rows.iter().any(inherits) {
            let mark = self.mark;
            notes.push(format!("{mark} Proved for another number of tasks: the best ratio grows with that number."));
        }
        let mut cited = Vec::from_iter(rows.iter().flat_map(|row| row.published.iter().flatten()));
        cited.retain(|published| published.source != paper);
        cited.sort_by_key(|&published| (&published.value, &published.source));
        cited.dedup_by_key(|&mut published| (&published.value, &published.source));
        let others: String = cited.iter().map(|other| format!("; {}: {}", other.printed, other.source)).collect();
        notes.push(escaped(&format!("Published bounds: {paper}{others}."), self.format));
        notes
    }
}

impl<'a> Row<'a> {
    fn new(proved: &'a [Proved], literature: &'a Literature, ratio: Ratio) -> Result<Self, Failure> {
        let bounds = SIDES.map(|side| best(proved, ratio, side));
        let gap = match bounds {
            [Some(lower), Some(upper)] if lower.claim.bound > upper.claim.bound => {
                let (first, second) = (&lower.path, &upper.path);
                let message = format!("{first:?} and {second:?} contradict each other: the checker has a bug");
                return Err(Failure::new(1, message));
            }
            [Some(lower), Some(upper)] => Some((&*upper.claim.bound - &*lower.claim.bound).into()),
            _ => None,
        };
        Ok(Self { ratio, bounds, gap, published: SIDES.map(|side| literature.best_on(ratio, side)) })
    }

    fn most_places(&self) -> usize {
        let is_close = |gap: &Exact| gap.is_positive() && *gap < Exact::ratio(1, 10u64.pow(MOST_PLACES as u32));
        if self.gap.as_ref().is_some_and(is_close) { CLOSEST_PLACES } else { MOST_PLACES }
    }

    /// The cells of a document's table.
    fn cells(&self, markup: &Markup) -> Vec<String> {
        // Enough places to show two digits of the gap.
        let shows = |gap: &Exact, places: usize| gap.decimal(places - 1, false).contains(|c| ('1'..='9').contains(&c));
        let places = self.gap.as_ref().and_then(|gap| (FEWEST_PLACES..MOST_PLACES).find(|&places| shows(gap, places)));
        let bound = |proved: &Proved| {
            let mark = if proved.claim.tasks == self.ratio.tasks { "" } else { markup.mark };
            outward(proved, places.unwrap_or(self.most_places())) + mark
        };
        let [lower, upper] = self.bounds.map(|proved| proved.map_or("-".into(), bound));
        let gap = self.gap.as_ref().map_or("-".into(), |gap| (markup.gap)(gap_text(gap)));
        let published = self.published.iter().map(|published| published.map_or("-", |p| &p.printed).into());
        [self.ratio.tasks.to_string(), lower, upper, gap].into_iter().chain(published).collect()
    }

    /// The fields of the CSV, after the number of tasks.
    fn fields(&self) -> Vec<String> {
        let of_side = |k: usize| {
            let proved_for = self.bounds[k].map(|proved| proved.claim.tasks.to_string()).unwrap_or_default();
            let (printed, source) = self.published[k].map_or(("", ""), |p| (&p.printed, &p.source));
            [proved_for, self.ratio.class.scope(SIDES[k]).into(), printed.into(), source.into()]
        };
        let [lower, upper] = self.bounds.map(|bound| bound.map(|b| outward(b, self.most_places())).unwrap_or_default());
        let gap = self.gap.as_ref().map(gap_text).unwrap_or_default();
        [lower, upper, gap].into_iter().chain(of_side(0)).chain(of_side(1)).collect()
    }

    fn json(&self) -> Value {
        let bound = |Proved { claim, class, path, .. }: &Proved| {
            let (path, scope) = (path.to_string_lossy(), class.scope(claim.side));
            json!({"bound": claim.bound, "proved_for": claim.tasks, "path": path, "scope": scope})
        };
        let [lower, upper] = self.bounds.map(|proved| proved.map(bound));
        let cited = |published: &Published| json!({"bound": published.printed, "source": published.source});
        let [published_lower, published_upper] = self.published.map(|p| p.map(cited));
        json!({"tasks": self.ratio.tasks, "lower": lower, "upper": upper, "gap": self.gap,
               "published_lower": published_lower, "published_upper": published_upper})
    }
}

fn outward(Proved { claim, .. }: &Proved, places: usize) -> String {
    claim.bound.decimal(places, claim.side == Side::Upper)
}

#[cfg(test)]
mod tests {
    use truthbound_check::{Certificate, Claim, Mixture, Proof};
    use truthbound_store::Stored;

    use super::*;

    #[test]
    fn a_lower_bound_above_an_upper_one_for_more_tasks_is_refused() {
        let proved = |tasks, side, bound: &str| {
            let claim = Claim { tasks, side, bound: bound.parse().unwrap() };
            let proof = Proof::Mixture(Mixture { knots: Vec::new(), components: Vec::new() });
            Proved::from(&Stored { certificate: Certificate { claim, proof }, path: bound.into() })
        };
        let claims = [proved(Tasks::Count(3), Side::Lower, "1.6"), proved(Tasks::Any, Side::Upper, "1.59")];
        assert!(
            Table::new(&claims, &Literature::read(None).unwrap()).err().unwrap().to_string().contains("contradict")
        );
    }
}
