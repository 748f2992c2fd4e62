//! A table for programs.
//!
//! Every row of the CSV and of the JSON's `rows` speaks of R. Each other class has columns and a key of its own.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use truthbound_check::{Checked, Side};
use truthbound_claims::{ByClass, MechanismClass, Ratio, gap_text, side_name};

use super::{Row, SIDES, Table, outward};
use crate::{Published, markup};

/// The columns that name the certificate behind a lower bound, for each class but R.
const ORIGIN: [&str; 2] = ["lower_proved_as", "lower_path"];

/// What starts the name of each JSON key and CSV column that speaks of a class.
fn prefix(class: MechanismClass) -> &'static str {
    class.pick(ByClass {
        scale_free: "",
        // The class in a certificate on U.
        truthful: "task_independent_",
        in_expectation: "in_expectation_",
        independent_thresholds: "independent_thresholds_",
    })
}

impl Table {
    /// One row for each number of tasks that a certificate names, with each class after R in further columns.
    pub fn csv(&self) -> String {
        let of_side = |side: Side| {
            ["{}_proved_for", "{}_scope", "published_{}", "published_{}_source"]
                .map(|name| name.replace("{}", side_name(side)))
        };
        let names = [&["lower", "upper", "gap"].map(String::from)[..], &SIDES.map(of_side).concat()].concat();
        // A row for E alone would be a new row in the table of a folder that an earlier release wrote.
        let named = self.all_rows().iter().filter(|row| row.ratio.mechanisms() != MechanismClass::InExpectation);
        let counts = BTreeSet::from_iter(named.map(|row| row.ratio.tasks));
        let mut records = vec![vec!["tasks".to_string()]];
        records.extend(counts.iter().map(|tasks| vec![tasks.to_string()]));
        for &class in MechanismClass::ALL {
            let (is_r, of_class) = (class == MechanismClass::ScaleFree, |row: &&Row| row.ratio.mechanisms() == class);
            let row_at = |&tasks| self.all_rows().iter().filter(of_class).find(|row| row.ratio.tasks == tasks);
            if is_r || counts.iter().any(|tasks| row_at(tasks).is_some()) {
                let own_names = names.iter().map(String::as_str).chain(ORIGIN.into_iter().filter(|_| !is_r));
                records[0].extend(own_names.map(|name| format!("{}{name}", prefix(class))));
                let width = records[0].len();
                for (record, row) in records[1..].iter_mut().zip(counts.iter().map(row_at)) {
                    record.extend(row.into_iter().flat_map(|row| [row.fields(), row.origin()].concat()));
                    record.resize(width, String::new());
                }
            }
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        let written =
            records.iter().try_for_each(|record| writer.write_record(record)).and_then(|()| Ok(writer.flush()?));
        written.expect("records of one length can be written to memory");
        String::from_utf8_lossy(writer.get_ref()).trim_end().into()
    }

    /// The rows with exact numbers, as `docs/proving.md` describes them.
    pub fn json(&self) -> Value {
        let mut report = json!({"rows": []});
        for (class, rows) in self.classes() {
            report[format!("{}rows", prefix(class))] = rows.iter().map(Row::json).collect();
        }
        report
    }
}

impl Row {
    /// The fields of the CSV, after the number of tasks.
    fn fields(&self) -> Vec<String> {
        let of_side = |k: usize| {
            let proved_for = self.bounds[k].as_ref().map(|checked| checked.claim.tasks.to_string()).unwrap_or_default();
            let (printed, source) = self.published[k].as_ref().map_or(("", ""), |p| (&p.printed, &p.source));
            [proved_for, self.ratio.scope(SIDES[k]).into(), printed.into(), markup::csv(source)]
        };
        let [lower, upper] = self
            .bounds
            .each_ref()
            .map(|bound| bound.as_ref().map(|b| outward(b, self.most_places())).unwrap_or_default());
        let gap = self.gap.as_ref().map(gap_text).unwrap_or_default();
        [lower, upper, gap].into_iter().chain(of_side(0)).chain(of_side(1)).collect()
    }

    fn origin(&self) -> Vec<String> {
        let Some(lower) = &self.bounds[0] else { return Vec::new() };
        vec![Ratio::of(lower).to_string(), markup::csv(&lower.path().unwrap_or("".as_ref()).to_string_lossy())]
    }

    fn json(&self) -> Value {
        let bound = |checked: &Checked| {
            let (claim, own) = (&checked.claim, Ratio::of(checked));
            let scope = match self.ratio.mechanisms() {
                MechanismClass::ScaleFree => checked.class().scope(claim.side),
                _ => self.ratio.scope(claim.side),
            };
            json!({"bound": claim.bound, "proved_for": claim.tasks, "proved_as": own.to_string(), "scope": scope,
                   "path": checked.path().map(|path| path.to_string_lossy())})
        };
        let [lower, upper] = self.bounds.each_ref().map(|checked| checked.as_ref().map(bound));
        let cited = |published: &Published| json!({"bound": published.printed, "source": published.source});
        let [published_lower, published_upper] = self.published.each_ref().map(|p| p.as_ref().map(cited));
        json!({"tasks": self.ratio.tasks, "lower": lower, "upper": upper, "gap": self.gap,
               "published_lower": published_lower, "published_upper": published_upper})
    }
}
