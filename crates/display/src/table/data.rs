//! A table for programs.
//!
//! Every row of the CSV and of the JSON's `rows` speaks of R. Bounds on U stand apart from them.

use serde_json::{Value, json};
use truthbound_check::{Checked, Class, Side};
use truthbound_claims::{Ratio, gap_text, side_name};

use super::{Row, SIDES, Table, outward};
use crate::{Published, markup};

/// Starts the name of each JSON key and CSV column that speaks of U. It is the class in a certificate on U.
const U_PREFIX: &str = "task_independent_";
/// The columns that name the certificate behind a lower bound on U.
const ORIGIN: [&str; 2] = ["lower_proved_as", "lower_path"];

impl Table {
    /// One row for each number of tasks, with U in further columns.
    pub fn csv(&self) -> String {
        let of_side = |side: Side| {
            ["{}_proved_for", "{}_scope", "published_{}", "published_{}_source"]
                .map(|name| name.replace("{}", side_name(side)))
        };
        let names = [&["lower", "upper", "gap"].map(String::from)[..], &SIDES.map(of_side).concat()].concat();
        let on_u = self.rows_of(Class::TaskIndependent);
        let u_names = names.iter().map(String::as_str).chain(ORIGIN).filter(|_| !on_u.is_empty());
        let u_names = Vec::from_iter(u_names.map(|name| format!("{U_PREFIX}{name}")));

        let mut records = vec![[&["tasks".into()][..], &names, &u_names].concat()];
        for row in self.rows_of(Class::ScaleFree) {
            let on_u = on_u.iter().find(|on_u| on_u.ratio.tasks == row.ratio.tasks);
            let mut u_fields = on_u.map_or(Vec::new(), |on_u| [on_u.fields(), on_u.origin()].concat());
            u_fields.resize(u_names.len(), String::new());
            records.push([vec![row.ratio.tasks.to_string()], row.fields(), u_fields].concat());
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        let written =
            records.iter().try_for_each(|record| writer.write_record(record)).and_then(|()| Ok(writer.flush()?));
        written.expect("records of one length can be written to memory");
        String::from_utf8_lossy(writer.get_ref()).trim_end().into()
    }

    /// The rows with exact numbers, as `docs/proving.md` describes them.
    pub fn json(&self) -> Value {
        let rows = |class| Vec::from_iter(self.rows_of(class).into_iter().map(Row::json));
        let (mut report, on_u) = (json!({"rows": rows(Class::ScaleFree)}), rows(Class::TaskIndependent));
        if !on_u.is_empty() {
            report[format!("{U_PREFIX}rows")] = on_u.into();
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
            let scope = match self.ratio.class {
                Class::ScaleFree => own.class.scope(claim.side),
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
