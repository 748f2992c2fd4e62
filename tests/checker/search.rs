//! The search over boxes against brute force, on any supermodular matrix (SPEC.md, section 6).

#[path = "../../crates/check/src/cheapest_box.rs"]
mod cheapest_box;

use cheapest_box::cheapest_box;
use rand::Rng;

use crate::definition::sorted_tuples;
use crate::random::Random;

/// A box costs a few squares of sums less their targets, so that boxes far apart compete, and some
/// noise. Small steps make many boxes tie, and one large step makes the search change ends.
fn matrix(random: &mut Random, cells: usize, tasks: usize) -> Vec<Vec<i128>> {
    let (others, most) = (i128::try_from(tasks - 1).unwrap(), [1, 3, 1000][random.between(0, 2)]);
    let mut cost = vec![vec![0; cells]; cells];
    for _ in 0..random.between(1, 3) {
        let mut steps = Vec::from_iter((0..cells).map(|_| random.0.random_range(0..=most)));
        steps[random.between(0, cells - 1)] *= [1, 1, 50][random.between(0, 2)];
        let size = Vec::from_iter((1..=cells).map(|end| steps[..end].iter().sum::<i128>()));
        let target: i128 = (0..tasks).map(|_| size[random.between(0, cells - 1)]).sum();
        let own = Vec::from_iter(size.iter().map(|s| s * (s - 2 * target) + random.0.random_range(0..most)));
        for (a, b) in (0..cells).flat_map(|a| (0..cells).map(move |b| (a, b))) {
            cost[a][b] += 2 * others * size[a] * size[b] + own[a] + own[b];
        }
    }
    cost
}

#[test]
fn the_search_finds_the_first_cheapest_box() {
    // Over 32 cells, different windows share a slot among the finished searches.
    for (tasks, cells) in [(2, 1), (9, 2), (2, 50), (3, 40), (4, 20), (5, 12), (6, 9), (8, 7), (14, 5), (30, 3)] {
        let boxes = sorted_tuples(cells, tasks);
        for seed in 0..100 {
            let cost = matrix(&mut Random::new(seed), cells, tasks);
            let sum = |b: &Vec<usize>| (1..tasks).map(|k| b[..k].iter().map(|&a| cost[a][b[k]]).sum::<i128>()).sum();
            let (least, first): (i128, _) = boxes.iter().map(|b| (sum(b), b)).min().unwrap();
            assert_eq!(cheapest_box(&cost, tasks, least), None, "{tasks} tasks, seed {seed}");
            for ceiling in [least + 1, i128::MAX] {
                assert_eq!(
                    cheapest_box(&cost, tasks, ceiling),
                    Some((least, first.clone())),
                    "{tasks} tasks, seed {seed}"
                );
            }
        }
    }
}

#[test]
#[should_panic = "supermodular"]
fn the_search_gives_no_answer_for_another_matrix() {
    cheapest_box(&[vec![0, 1], vec![1, 1]], 2, 0);
}

#[test]
#[should_panic = "supermodular"]
fn one_wrong_entry_is_enough_for_that() {
    cheapest_box(&[vec![0, 0, 0], vec![0, 0, 0], vec![0, 0, -1]], 2, 0);
}
