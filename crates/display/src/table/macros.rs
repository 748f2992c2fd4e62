//! LaTeX macros that give each bound's digits, rounded outward.

use std::collections::BTreeSet;

use truthbound_check::{Checked, Tasks};
use truthbound_claims::{MechanismClass, best_on, side_name};

use super::{SIDES, outward};

const MOST_PLACES: usize = 15;

/// The commands expand fully, so they also work in a plot's coordinates. Names with spaces cannot clash with a paper's.
const COMMANDS: &str = r"% Written by truthbound table --format latex-macros. Do not edit it: write it again.
% \tbLower[4]{R}{3} is the best checked lower bound on R_3, rounded down to 4 places, and \tbUpper rounds up.
% The class is R, U, E or I, the tasks are a number or any, and the places are from 0 to 15.
\DeclareExpandableDocumentCommand\tbLower{O{4}mm}{\tbBound{lower}{#2}{#3}{#1}}
\DeclareExpandableDocumentCommand\tbUpper{O{4}mm}{\tbBound{upper}{#2}{#3}{#1}}
\def\tbBound#1#2#3#4{\ifcsname tb #1 #2 any\endcsname
  \csname tb #1 #2 \ifcsname tb is #3\endcsname any\else count\fi\endcsname{#3}{#4}\else\tbMissing{#1}{#2}{#3}\fi}
\expandafter\def\csname tb is any\endcsname{}
\def\tbMissing#1#2#3{\PackageError{truthbound}{No certificate bounds #2_#3 from the #1 side}{Prove the bound, and write the macros again.}}
\def\tbTooPrecise#1{\PackageError{truthbound}{A bound has from 0 to 15 places, and not #1}{}}";

/// A file to `\input`, which defines `\tbLower` and `\tbUpper` for every class and number of tasks.
///
/// A bound that no certificate gives is an error in LaTeX.
pub fn latex_macros(certificates: &[Checked]) -> String {
    // The best bound changes only at a certificate's number of tasks, or just after it.
    let count = |checked: &Checked| if let Tasks::Count(count) = checked.claim.tasks { Some(count) } else { None };
    let starts =
        BTreeSet::from_iter(certificates.iter().filter_map(count).flat_map(|count| [count, count + 1]).chain([2]));
    let (mut lines, mut used) = (vec![COMMANDS.to_string()], Vec::new());
    for (&class, side) in MechanismClass::ALL.iter().flat_map(|class| SIDES.map(|side| (class, side))) {
        let key = format!("{} {}", side_name(side), class.letter());
        let missing = format!(r"\tbMissing{{{}}}{{{}}}{{#1}}", side_name(side), class.letter());
        let mut digits = |tasks| {
            best_on(certificates, class.ratio(tasks), side).map_or(missing.clone(), |best| {
                format!(r"\csname tb digits {}\endcsname{{#2}}", index_in(&mut used, best))
            })
        };
        lines.push(definition(&format!("{key} any"), "#1#2", &digits(Tasks::Any)));
        let (mut body, mut current) = (String::new(), missing.clone());
        for &start in &starts {
            let next = digits(Tasks::Count(start));
            if next != current {
                body += &format!("%\n  \\ifnum#1<{start} {}\\else", std::mem::replace(&mut current, next));
            }
        }
        let ends = r"\fi".repeat(body.matches(r"\ifnum").count());
        lines.push(definition(&format!("{key} count"), "#1#2", &format!("{body}{current}{ends}")));
    }
    for (index, checked) in used.into_iter().enumerate() {
        let roundings = Vec::from_iter((0..=MOST_PLACES).map(|places| outward(checked, places))).join(r"\or ");
        lines.push(format!("% {}", checked.class().statement(&checked.claim)));
        lines.push(definition(
            &format!("digits {index}"),
            "#1",
            &format!(r"\ifcase\numexpr#1\relax {roundings}\else\tbTooPrecise{{#1}}\fi"),
        ));
    }
    lines.join("\n")
}

fn definition(name: &str, parameters: &str, body: &str) -> String {
    format!(r"\expandafter\def\csname tb {name}\endcsname{parameters}{{{body}}}")
}

fn index_in<'a>(used: &mut Vec<&'a Checked>, checked: &'a Checked) -> usize {
    used.iter().position(|other| std::ptr::eq(*other, checked)).unwrap_or_else(|| {
        used.push(checked);
        used.len() - 1
    })
}
