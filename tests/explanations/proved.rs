//! Proofs that the checker accepts.

use std::fs;

use num_traits::{One, ToPrimitive, Zero};
use truthbound_check::{Proof, Side, Tasks, parse};
use truthbound_claims::{MechanismClass, Ratio};
use truthbound_display::explain::{Contents, Instance, Length, Placement};

use crate::definition::{Costs, Mechanism, independent_cost, optimum, tuples};
use crate::support::*;
use crate::{explained, tasks};

/// The accept fixtures, a lattice with three tasks, and a mixture of two components.
fn texts() -> Vec<String> {
    let more = ["tests/fixtures/format-2/lattice-three-tasks.json", "certificates/short/any-upper-2-components.json"];
    fixtures("accept")
        .into_iter()
        .map(|(_, text)| text)
        .chain(more.map(|path| fs::read_to_string(repository(path)).unwrap()))
        .collect()
}

/// Each task meets a threshold of each group in turn. For a given number of tasks, no two meet the same one.
fn mean(instances: &[Instance], Placement { groups, .. }: &Placement, count: Tasks, is_over_optimum: bool) -> Q {
    let taken = if let Tasks::Count(n) = count { q(1, n as i64) } else { Q::zero() };
    let mut sum = Q::zero();
    for Instance { times, weight, .. } in instances {
        for met in tuples(groups.len(), times.len() as u32) {
            let (mut chance, mut loads) = (Q::one(), [Q::zero(), Q::zero()]);
            for (k, (&group, task)) in met.iter().zip(times).enumerate() {
                let before = q(met[..k].iter().filter(|&&other| other == group).count() as i64, 1);
                chance *= (&*groups[group].share - before * &taken) / (Q::one() - q(k as i64, 1) * &taken);
                let machine = usize::from(groups[group].at_most.as_ref().is_some_and(|z| &task[0] / &task[1] >= **z));
                loads[machine] += &task[machine];
            }
            let unit = if is_over_optimum { optimum(&tasks(times)) } else { Q::one() };
            sum += chance * loads.into_iter().max().unwrap() * &**weight.as_ref().unwrap() / unit;
        }
    }
    sum
}

#[test]
fn the_instances_and_the_placements_have_the_means_that_are_shown() {
    let mut seen = 0;
    for text in texts() {
        let (certificate, Contents::Adversary(adversary)) =
            (parse(text.as_bytes()).unwrap(), explained(&text).contents)
        else {
            continue;
        };
        let weights = Vec::from_iter(adversary.instances.iter().map(|one| Q::clone(one.weight.as_ref().unwrap())));
        assert!(weights.is_sorted_by(|a, b| a >= b) && weights.iter().sum::<Q>().is_one());
        let (count, is_lattice) = (certificate.claim.tasks, matches!(certificate.proof, Proof::Lattice(_)));
        let means =
            Vec::from_iter(adversary.placements.iter().map(|one| mean(&adversary.instances, one, count, is_lattice)));
        for (exact, placement) in means.iter().zip(&adversary.placements) {
            assert!((exact.to_f64().unwrap() - placement.mean).abs() < 1e-12, "{exact} {placement:?}");
            assert!(*exact >= *certificate.claim.bound && *exact >= &means[0] - q(1, 1_000_000_000));
        }
        assert!(means[0] < &*certificate.claim.bound + q(2, 100), "{}", certificate.claim);
        if let Proof::DualMultipliers(proof) = &certificate.proof {
            assert!(adversary.first_is_best);
            assert_eq!(means[0], Costs::of(&proof.grid, &proof.weights).unwrap().least_mean(count));
        }
        seen += 1;
    }
    assert_eq!(seen, 8);
}

#[test]
fn f_and_the_worst_instances_are_the_mechanisms_own() {
    let mut seen = 0;
    for text in texts() {
        let (certificate, Contents::Mechanism(drawing)) = (parse(text.as_bytes()).unwrap(), explained(&text).contents)
        else {
            continue;
        };
        let mechanism = Mechanism::of(&certificate).unwrap();
        for [x, value] in &drawing.cdf {
            // The second task is negligible, and the first takes x on machine 1 and 1 on machine 2.
            let (x, tiny) = (Q::clone(x), q(1, 1_000_000_000_000));
            let alone = mechanism.expected_makespan(&tasks(&[[x.clone(), Q::one()], [tiny.clone(), tiny.clone()]]));
            let from_f = &**value + (Q::one() - &**value) * &x;
            assert!(from_f <= alone && alone <= from_f + tiny, "{x}");
        }
        for outcome in &drawing.worst {
            let tasks = tasks(&outcome.times);
            assert_eq!(
                [&*outcome.expected_makespan, &*outcome.optimum],
                [&mechanism.expected_makespan(&tasks), &optimum(&tasks)]
            );
        }
        assert!(*drawing.worst[0].ratio() >= mechanism.sampled_supremum(2) - q(3, 1_000_000), "{}", certificate.claim);
        seen += 1;
    }
    assert_eq!(seen, 6);
}

/// SPEC.md derives these three steps by hand.
#[test]
fn cuts_are_read_as_in_the_specification() {
    let explanation = explained(&fixture_text("cuts-any"));
    let text = explanation.text(Length::Short);
    assert!(["F(2) > 0.75", "F(1) < 0.5", "F(1) > 0.5"].iter().all(|step| text.contains(step)), "{text}");
    let Contents::Cuts(steps) = explanation.contents else { panic!() };
    let [[_, u], [y, _]] = &steps[0].times;
    assert_eq!(independent_cost(&u.recip(), y, [&Q::zero(), &steps[0].value]), q(3, 2));
}

#[test]
fn it_lists_exactly_the_ratios_that_the_bound_carries_to() {
    for text in texts() {
        let (certificate, explanation) = (parse(text.as_bytes()).unwrap(), explained(&text));
        let counts = [2, 3, 4, 5, 20, 30, 31].map(Tasks::Count).into_iter().chain([Tasks::Any]);
        for ratio in counts.flat_map(|count| MechanismClass::ALL.iter().map(move |class| class.ratio(count))) {
            let is_listed = explanation
                .carries
                .iter()
                .any(|one| one.class == ratio.mechanisms() && one.tasks.contains(&ratio.tasks));
            assert_eq!(
                is_listed || ratio == Ratio::of(&certificate),
                ratio.origin_in(&certificate).is_some(),
                "{ratio}"
            );
        }
    }
}

#[test]
fn it_fits_two_screens_unless_all_is_asked_for() {
    for path in ["best/n10-lower", "best/n20-lower", "best/any-lower-independent-thresholds", "best/n3-upper"] {
        let explanation = explained(&fs::read_to_string(repository(&format!("certificates/{path}.json"))).unwrap());
        let [short, all] = [Length::Short, Length::All].map(|length| explanation.text(length).lines().count());
        let is_lower = explanation.claimed.as_ref().unwrap().claim.side == Side::Lower;
        assert!(short <= 80 && (all > short) == is_lower && explanation.is_cut(Length::Short) == is_lower, "{path}");
    }
}
