//! Cuts, against rules that differ between the places.

use truthbound_check::{Cut, CutPoint, Cuts, Error, Exact, Limit, Limits, Proof, Side, parse};

use crate::definition::{independent_cost, least_against_cuts, tuples};
use crate::random::Random;
use crate::support::*;

/// A few cuts in sixths, of which the last leaves nothing.
fn random_cuts(random: &mut Random) -> Cuts {
    let grid = [(2, 3), (1, 1), (3, 2)].map(|(above, below)| Exact::ratio(above, below)).to_vec();
    let (mut ranges, count) = ([[0, 6]; 3], random.between(1, 9));
    let cut = |k: usize| {
        let ([x, y], is_x, end) =
            ([0; 2].map(|_| random.between(0, 2)), random.between(0, 1) == 0, random.between(0, 1));
        let range = &mut ranges[if is_x { x } else { y }];
        range[end] = if k == count { range[1 - end] } else { random.between(range[0], range[1]) };
        let point = if is_x { CutPoint::X } else { CutPoint::Y };
        Cut { x, y, point, side: [Side::Lower, Side::Upper][end], value: Exact::ratio(range[end], 6) }
    };
    Cuts { grid, cuts: (1..=count).map(cut).collect() }
}

/// For every two rules in thirds, some instance of the cuts costs at least their bound.
#[test]
fn no_two_rules_beat_an_accepted_bound() {
    let (mut random, mut above_one) = (Random::new(0), 0);
    for _ in 0..4000 {
        let proof = random_cuts(&mut random);
        let bound = proof.best_bound(Limits::default()).unwrap();
        if *bound <= q(7, 6) {
            continue;
        }
        above_one += 1;
        let reaches = |cut: &Cut| -> Vec<bool> {
            let cost = |k: Vec<usize>| {
                let [p, q] = [k[0], k[1]].map(|thirds| q(thirds as i64, 3));
                independent_cost(&proof.grid[cut.x], &proof.grid[cut.y], [&p, &q])
            };
            tuples(4, 2).map(|k| cost(k) >= *bound).collect()
        };
        let tables = Vec::from_iter(proof.cuts.iter().map(|cut| (cut, reaches(cut))));
        for rules in tuples(4, 6) {
            let (first, second) = rules.split_at(3);
            let is_caught = |(cut, reaches): &(&Cut, Vec<bool>)| {
                reaches[first[cut.x] + 4 * second[cut.y]] || reaches[second[cut.x] + 4 * first[cut.y]]
            };
            assert!(tables.iter().any(is_caught), "{rules:?} beat {bound} on {proof:?}");
        }
    }
    assert!(above_one >= 20, "{above_one}");
}

/// One cut of a whole range has the corners at which both tasks' machines are certain.
#[test]
fn a_single_cut_proves_the_optimum_of_its_instance() {
    for (x, y) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let grid = vec![Exact::ratio(1, 2), Exact::ratio(2, 1)];
        let cut = Cut { x, y, point: CutPoint::Y, side: Side::Upper, value: Exact::ratio(0, 1) };
        let chances = tuples(2, 2).map(|k| [k[0], k[1]].map(|certain| q(certain as i64, 1)));
        let least = chances.map(|[p, q]| independent_cost(&grid[x], &grid[y], [&p, &q])).min().unwrap();
        assert_eq!(*Cuts { grid, cuts: vec![cut] }.best_bound(Limits::default()).unwrap(), least);
    }
}

#[test]
fn the_released_file_is_read_whole_and_rules_come_close_to_its_bound() {
    let certificate = checked(&fixtures("format-3")[0].1).unwrap();
    assert_eq!(parse(text_of(&certificate).as_bytes()).unwrap(), certificate);
    let Proof::Cuts(proof) = &certificate.proof else { panic!() };
    let least = least_against_cuts(proof).unwrap();
    assert!(least >= *certificate.claim.bound && least < &*certificate.claim.bound + q(1, 10), "{least}");
}

#[test]
fn the_work_is_counted_before_any_cut_is_made() {
    let Proof::Cuts(proof) = fixture("cuts-any").proof else { panic!() };
    let needed = |proof: &Cuts| {
        let works = Vec::from_iter((0..40).map(|power| 1u64 << power));
        works.partition_point(|&work| match proof.best_bound(Limits::with_max_work(work)) {
            Err(Error::PastLimit { limit, .. }) => limit == Limit::Work,
            _ => false,
        })
    };
    let longer = Cuts { cuts: proof.cuts.iter().cycle().take(3 * 16).cloned().collect(), ..proof.clone() };
    assert!(needed(&proof) > 10 && needed(&longer) == needed(&proof) + 4);
}
