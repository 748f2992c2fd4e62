//! A table for people, in Markdown and in LaTeX.

use truthbound_check::{Checked, Exact, Side};
use truthbound_claims::{ByClass, MechanismClass, gap_text, side_name};

use super::{MOST_PLACES, Row, SIDES, Table, outward};
use crate::markup::{self, Latex, Rendered};

const FEWEST_PLACES: usize = 6;
/// A `tabular` cannot break across pages, so a longer table is cut into several.
const ROWS_ON_A_PAGE: usize = 35;
/// A longer word in a note may be broken.
const LONGEST_WORD: usize = 40;

/// How a language for documents writes a table.
trait Markup {
    /// Follows a bound that was proved for another number of tasks.
    const MARK: &'static str;

    fn text(&mut self, text: &str) -> String;
    fn code(&mut self, text: &str) -> String;
    fn formula(formula: &str) -> String;
    fn gap(gap: String) -> String;
    /// The headings come as two lines, of which the first is mostly empty.
    fn grid(headings: &[Vec<String>; 2], rows: &[Vec<String>]) -> String;
}

struct Markdown;

impl Markup for Markdown {
    const MARK: &'static str = r"\*";

    fn text(&mut self, text: &str) -> String {
        markup::markdown(text)
    }

    fn code(&mut self, text: &str) -> String {
        markup::markdown_code(text)
    }

    fn formula(formula: &str) -> String {
        formula.into()
    }

    fn gap(gap: String) -> String {
        gap
    }

    fn grid([above, below]: &[Vec<String>; 2], rows: &[Vec<String>]) -> String {
        let headings = Vec::from_iter(above.iter().zip(below).map(|(a, b)| format!("{a} {b}").trim().to_string()));
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let body: String = rows.iter().map(|cells| line(cells)).collect();
        format!("{}{}|\n{body}", line(&headings), "|---".repeat(headings.len()))
    }
}

impl Markup for Latex {
    const MARK: &'static str = "$^*$";

    fn text(&mut self, text: &str) -> String {
        Latex::text(self, text, LONGEST_WORD)
    }

    fn code(&mut self, text: &str) -> String {
        Latex::code(self, text, LONGEST_WORD)
    }

    fn formula(formula: &str) -> String {
        match formula.split_once('_') {
            Some((letter, "any")) => format!(r"${letter}_{{\mathrm{{any}}}}$"),
            Some((letter, tasks)) if tasks.len() > 1 => format!("${letter}_{{{tasks}}}$"),
            _ => format!("${formula}$"),
        }
    }

    fn gap(gap: String) -> String {
        match gap.split_once('e') {
            Some((digits, exponent)) => format!("${digits} \\times 10^{{{exponent}}}$"),
            None => gap,
        }
    }

    /// Small type, and headings on two lines, let the longest bounds fit across the page of `article`.
    fn grid([above, below]: &[Vec<String>; 2], rows: &[Vec<String>]) -> String {
        let line = |cells: &[String]| format!("{} \\\\\n", cells.join(" & "));
        let start = r"\noindent{\footnotesize\setlength{\tabcolsep}{3pt}\begin{tabular}{rlllll}";
        let tabular = |rows: &[Vec<String>]| {
            let (head, body) = (line(above) + &line(below), String::from_iter(rows.iter().map(|cells| line(cells))));
            format!("{start}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}}}\n")
        };
        Vec::from_iter(rows.chunks(ROWS_ON_A_PAGE).map(tabular)).join("\n")
    }
}

impl Table {
    /// A table with notes for each class that has rows.
    pub fn markdown(&self) -> String {
        self.document(&mut Markdown)
    }

    /// The same for `\input`. It needs no package.
    pub fn latex(&self) -> Rendered {
        let mut latex = Latex::default();
        let text = self.document(&mut latex);
        latex.finish(text)
    }

    fn document<M: Markup>(&self, markup: &mut M) -> String {
        let [r, u, e, i] = ["R_n", "U_n", "E_n", "I_n"].map(M::formula);
        let mut parts = Vec::new();
        for (class, rows) in self.classes() {
            let introduction = class.pick(ByClass {
                scale_free: None,
                truthful: Some(format!(
                    "The best ratio of all universally truthful mechanisms is {u}, which is at most {r}."
                )),
                in_expectation: Some(format!(
                    "The best ratio of all mechanisms that are truthful in expectation is {e}, which is at most {u}."
                )),
                independent_thresholds: Some(format!(
                    "The best ratio of mechanisms with independent thresholds is {i}, which is at least {r}."
                )),
            });
            let on = introduction.as_ref().map(|_| format!(" on {}", M::formula(&format!("{}_n", class.letter()))));
            let headings = SIDES.map(|side| format!("{}{}", side_name(side), on.as_deref().unwrap_or_default()));
            parts.extend(introduction.into_iter().chain([self.table(rows, headings, markup)]));
        }
        if parts.is_empty() {
            self.table(&[], SIDES.map(|side| side_name(side).into()), markup)
        } else {
            parts.join("\n\n")
        }
    }

    /// The rows of one class, with notes under them.
    fn table<M: Markup>(&self, rows: &[Row], [lower, upper]: [String; 2], markup: &mut M) -> String {
        let headings = [
            ["", "", "", "", "published", "published"].map(String::from).to_vec(),
            vec![M::formula("n"), lower, upper, "gap".into(), "lower".into(), "upper".into()],
        ];
        let cells = Vec::from_iter(rows.iter().map(|row| row.cells::<M>()));
        format!("{}\n{}", M::grid(&headings, &cells), self.notes(rows, markup).join("\n"))
    }

    fn notes<M: Markup>(&self, rows: &[Row], markup: &mut M) -> Vec<String> {
        let Some(ratio) = rows.first().map(|row| row.ratio) else { return Vec::new() };
        let mut notes = vec![
            format!("Lower bounds hold {}.", ratio.scope(Side::Lower)),
            format!("Each upper bound is reached {}.", ratio.scope(Side::Upper)),
        ];
        if rows.iter().any(|row| row.bounds.iter().flatten().any(|checked| row.is_marked(checked))) {
            notes.push(format!(
                "{} Proved for another number of tasks: the best ratio grows with that number.",
                M::MARK
            ));
        }
        notes.extend(rows.iter().flat_map(|row| SIDES.map(|side| row.carried_note(side, markup))).flatten());
        let mut cited = Vec::from_iter(rows.iter().flat_map(|row| row.published.iter().flatten()));
        cited.retain(|published| published.source != self.paper);
        cited.sort_by_key(|&published| (&published.value, &published.source));
        cited.dedup_by_key(|&mut published| (&published.value, &published.source));
        let others: String = cited.iter().map(|other| format!("; {}: {}", other.printed, other.source)).collect();
        let is_cited_only =
            !ratio.is_on_r_or_u() && cited.len() == rows.iter().flat_map(|row| row.published.iter().flatten()).count();
        match others.strip_prefix("; ").filter(|_| is_cited_only) {
            Some(others) => notes.push(markup.text(&format!("Published bounds: {others}."))),
            None => notes.push(markup.text(&format!("Published bounds: {}{others}.", self.paper))),
        }
        notes
    }
}

impl Row {
    fn cells<M: Markup>(&self) -> Vec<String> {
        // Enough places to show two digits of the gap.
        let shows = |gap: &Exact, places: usize| gap.decimal(places - 1, false).contains(|c| ('1'..='9').contains(&c));
        let places = self.gap.as_ref().and_then(|gap| (FEWEST_PLACES..MOST_PLACES).find(|&places| shows(gap, places)));
        let bound = |checked: &Checked| {
            let mark = if self.is_marked(checked) { M::MARK } else { "" };
            outward(checked, places.unwrap_or(self.most_places())) + mark
        };
        let [lower, upper] = self.bounds.each_ref().map(|checked| checked.as_ref().map_or("-".into(), bound));
        let gap = self.gap.as_ref().map_or("-".into(), |gap| M::gap(gap_text(gap)));
        let published = self.published.iter().map(|published| published.as_ref().map_or("-", |p| &p.printed).into());
        [self.ratio.tasks.to_string(), lower, upper, gap].into_iter().chain(published).collect()
    }

    /// Whether the bound was proved for another number of tasks. For E, a note says what carries it instead.
    fn is_marked(&self, checked: &Checked) -> bool {
        checked.claim.tasks != self.ratio.tasks && self.ratio.mechanisms() != MechanismClass::InExpectation
    }

    /// Names the certificate of a bound that only a theorem carries here.
    fn carried_note<M: Markup>(&self, side: Side, markup: &mut M) -> Option<String> {
        let checked = self.bounds[usize::from(side == Side::Upper)].as_ref()?;
        let origin = self.ratio.origin_in(checked).filter(|origin| !origin.carries_by_definition(self.ratio, side))?;
        let [to, from] = [self.ratio, origin].map(|ratio| M::formula(&ratio.to_string()));
        let file =
            checked.path().map_or(String::new(), |path| format!(", in {}", markup.code(&path.to_string_lossy())));
        Some(format!("The {} bound on {to} is carried from {from}{file}.", side_name(side)))
    }
}
