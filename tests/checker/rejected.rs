//! Wrong proofs are refused, and for the right reason.

use std::collections::BTreeMap;

use truthbound_check::{Condition, Error, Exact, Limits, Proof, Tasks};

use crate::definition::sorted_tuples;
use crate::random::step_cdf;
use crate::support::*;

#[test]
fn each_edit_in_the_reject_tables_is_refused_for_its_reason() {
    for (text, status, reason) in rejected_edits() {
        assert_refused(&text, status, &reason);
    }
}

#[test]
fn each_box_alone_with_a_negative_volume_is_found() {
    for (knots, tasks) in [(4, 2), (3, 3), (3, 4), (2, 5)] {
        let boxes = sorted_tuples(knots, tasks);
        let grid: Vec<_> = (1..=knots).map(|k| Exact::ratio(k, 2)).collect();
        for (b, wrong) in boxes.iter().enumerate() {
            let other = boxes[(b + 1) % boxes.len()].clone();
            let weights =
                BTreeMap::from([(wrong.clone(), q(-1, 1_000_000_000)), (other, q(1_000_000_001, 1_000_000_000))]);
            let proof = step_cdf(grid.clone(), tasks, &weights);
            let boxes = proof.boxes(tasks, Limits::default());
            let found = rejection(&certificate(Tasks::Count(tasks), q(100, 1), Proof::StepCdf(proof))).unwrap();
            assert_eq!(boxes, Err(Error::Rejected(found.clone().into())));
            assert_eq!((found.condition, found.place), (Condition::BoxVolume, format!("box {wrong:?}")));
        }
    }
}

#[test]
fn each_vector_alone_is_held_against_itself() {
    let text = fixture_text("sum-of-squares-any");
    for cell in 0..6 {
        let long = edit(&text, &[(&format!("/proof/vectors/{cell}/1"), "\"10\"")]);
        assert_refused(&long, 1, &format!("PairCost fails at cells [{cell}, {cell}]"));
    }
}

#[test]
fn no_proof_gives_a_figure_for_one_task() {
    let (one, limits) = (Tasks::Count(1), Limits::default());
    for name in ["dual-multipliers-2", "sum-of-squares-20", "step-cdf-2", "lattice-30"] {
        let error = match fixture(name).proof {
            Proof::DualMultipliers(proof) => proof.cheapest_box_below(1, &Exact::ratio(2, 1), limits).err(),
            Proof::SumOfSquares(proof) => proof.cheapest_pair(one, limits).err(),
            Proof::StepCdf(proof) => proof.boxes(1, limits).err(),
            Proof::Lattice(proof) => proof.best_bound(one, &limits).err(),
            _ => None,
        };
        assert_eq!(error, Some(Error::Malformed("tasks is 1, below 2".into())), "{name}");
    }
}
