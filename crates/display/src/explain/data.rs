//! An explanation as JSON. Exact numbers are strings, and no list is cut.

use serde_json::{Value, json};
use truthbound_check::Tasks;
use truthbound_claims::side_name;
use truthbound_mechanism::exact_text;

use super::{Carried, Contents, Explanation, Group, Instance, Outcome, Placement, Step, Times};

fn times(times: &[Times]) -> Value {
    json!(Vec::from_iter(times.iter().map(|task| task.each_ref().map(exact_text))))
}

fn tasks(tasks: Tasks) -> Value {
    if let Tasks::Count(count) = tasks { json!(count) } else { json!("any") }
}

fn list<T>(items: &[T], item: impl Fn(&T) -> Value) -> Value {
    items.iter().map(item).collect()
}

impl Explanation {
    /// What `explain --json` prints.
    pub fn json(&self) -> Value {
        let group = |one: &Group| json!({"above": one.above, "at_most": one.at_most, "share": one.share});
        let mut json = match &self.contents {
            Contents::Adversary(adversary) => json!({
                "instances": list(&adversary.instances, |one: &Instance| json!({"times": times(&one.times), "weight": one.weight})),
                "placements": list(&adversary.placements, |one: &Placement| json!({"groups": list(&one.groups, group), "mean": one.mean})),
                "first_is_best": adversary.first_is_best,
            }),
            Contents::Cuts(steps) => json!({
                "cuts": list(steps, |one: &Step| json!({"times": times(&one.times), "at": one.at, "side": side_name(one.side), "value": one.value})),
            }),
            Contents::Mechanism(drawing) => json!({
                "components": drawing.components,
                "cdf": drawing.cdf,
                "worst_instances": list(&drawing.worst, |one: &Outcome| json!({
                    "times": times(&one.times),
                    "expected_makespan": exact_text(&one.expected_makespan),
                    "optimum": exact_text(&one.optimum),
                    "ratio": exact_text(&one.ratio()),
                })),
            }),
            Contents::Rejected(counterexample) => json!({
                "reason": counterexample.reason,
                "times": counterexample.times.as_ref().map(|pair| times(pair)),
                "rejection": counterexample.rejection,
            }),
        };
        json["verdict"] = json!(if self.is_proved() { "proved" } else { "rejected" });
        json["claim"] = json!(self.claimed.as_ref().map(|claimed| json!({
            "subject": claimed.ratio.to_string(),
            "tasks": tasks(claimed.claim.tasks),
            "side": side_name(claimed.claim.side),
            "bound": claimed.claim.bound,
        })));
        json["kind"] = json!(self.claimed.as_ref().map(|claimed| claimed.kind));
        json["carries_to"] = list(&self.carries, |one: &Carried| {
            json!({
                "class": one.class.name(),
                "fewest_tasks": tasks(*one.tasks.start()),
                "most_tasks": tasks(*one.tasks.end()),
                "theorem": one.theorem,
            })
        });
        json
    }
}
