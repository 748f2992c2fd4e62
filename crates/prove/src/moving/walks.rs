//! Multistart with successive halving: many random starts, of which fewer and fewer go on, by jumps and descents, at
//! ever finer resolutions.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::descent::{Descent, GoOn};
use super::jumps::{Jumps, LEAST_PART, Room, lift};
use super::start::{FIRST_RESOLUTIONS, random_candidate};
use super::{candidate::Candidate, soft_maximum::Resolution};

/// A side of 1 has at least this many cells.
const LEAST_CELLS: f64 = 7.0;
/// It has this many more, times the root of the number of components. The knots then cost less than having so few
/// components does.
const CELLS_BY_ROOT: f64 = 4.2;
/// Random starts. For any number of tasks they end within 1e-4 of each other, but whole shares vary far more.
const STARTS: usize = 16;
/// A start's shares are not whole, and are for at least so many tasks. With fewer, it would gain much by giving pairs
/// of cells negative probabilities.
const FEWEST_RELAXED_TASKS: usize = 8;
/// The walks that go on in each round. Two remain to the end, for a second core.
pub(super) const WALKS_BY_ROUND: [usize; 4] = [8, 4, 2, 2];
/// Each round's resolution while shares are not whole. At a coarser one, knots go where they are not needed.
const RESOLUTIONS: [Resolution; 4] =
    [Resolution::new(1e4, 64), Resolution::new(3e4, 96), Resolution::new(1e5, 144), Resolution::new(2e5, 192)];
/// The same for whole shares, whose jumps are so large that a coarser resolution recovers from them sooner.
const WHOLE_RESOLUTIONS: [Resolution; 4] =
    [Resolution::new(3e3, 48), Resolution::new(1e4, 64), Resolution::new(3e4, 96), Resolution::new(1e5, 144)];
/// In each round, shares are whole for fewer tasks than this. The more tasks, the less rounding costs, and the less
/// jumps of one threshold can mend.
const WHOLE_BELOW: [usize; 4] = [30, 100, 1000, usize::MAX];
/// Multiplications in a round for each component. A core does about two billion in a second.
const WORK_FOR_ANY_TASKS: usize = 200_000_000;
/// Whole shares need more jumps.
const WORK_FOR_WHOLE_SHARES: usize = 600_000_000;
/// More components get no more work, and fewer starts in proportion, which keeps a run to about a minute.
const DEAREST_COMPONENTS: usize = 32;
/// Each round takes away this share of the knots, and puts them where they are needed.
const REGRIDDED_SHARE: f64 = 0.35;

/// One start, and where it has got to. It shares nothing with the others, so threads cannot change the result.
struct Walk<'a> {
    candidate: Candidate,
    value: f64,
    jumps: Jumps,
    descent: Descent<'a>,
}

pub(super) struct Walks<'a> {
    /// The best comes first.
    walks: Vec<Walk<'a>>,
    tasks: Option<usize>,
    /// For each round, shared among its walks.
    work: usize,
}

impl<'a> Walks<'a> {
    /// `tasks` is `None` for any number.
    pub fn new(tasks: Option<usize>, components: usize, go_on: GoOn<'a>) -> Self {
        let room = Room { components, cells: 2 * (LEAST_CELLS + CELLS_BY_ROOT * (components as f64).sqrt()) as usize };
        let start = |index: usize| Walk::start(tasks, room, index, go_on);
        let paid_for = components.min(DEAREST_COMPONENTS);
        let walks = (0..STARTS * paid_for / components).into_par_iter().map(start).collect();
        let each = if tasks.is_some() { WORK_FOR_WHOLE_SHARES } else { WORK_FOR_ANY_TASKS };
        let mut search = Self { walks, tasks, work: each * paid_for };
        search.rank();
        search
    }

    /// Lets the best walks go on, for the round of this number.
    pub fn round(&mut self, round: usize) {
        let whole = self.tasks.filter(|&tasks| tasks < WHOLE_BELOW[round]);
        let resolutions = if whole.is_some() { WHOLE_RESOLUTIONS } else { RESOLUTIONS };
        let walks = WALKS_BY_ROUND[round].min(self.walks.len());
        self.walks.truncate(walks);
        self.walks.par_iter_mut().for_each(|walk| {
            if let Some(tasks) = whole {
                walk.candidate = walk.candidate.with_whole_shares(tasks);
            }
            walk.go_on(resolutions[round], self.work / walks);
        });
        self.rank();
    }

    fn rank(&mut self) {
        self.walks.sort_by(|a, b| a.value.total_cmp(&b.value));
    }

    pub fn best(&self) -> Candidate {
        let candidate = &self.walks[0].candidate;
        self.tasks.map_or_else(|| candidate.clone(), |tasks| candidate.with_whole_shares(tasks))
    }
}

impl<'a> Walk<'a> {
    fn start(tasks: Option<usize>, room: Room, index: usize, go_on: GoOn<'a>) -> Self {
        let (mut random, mut descent) = (ChaCha8Rng::seed_from_u64(index as u64), Descent::new(go_on));
        let few_tasks = tasks.filter(|&tasks| tasks < WHOLE_BELOW[0]);
        let per_side = match few_tasks {
            Some(tasks) => random.random_range(2..=room.cells / 2).min(tasks * room.components),
            None => room.cells / 3,
        };
        let mut candidate = random_candidate(per_side, room.components, &mut random);
        candidate.dealt = tasks.map(|tasks| tasks.max(FEWEST_RELAXED_TASKS));

        // At a coarse resolution, moving knots would crowd together to have fewer samples where phi is high.
        let [coarsest, coarse, fine] = FIRST_RESOLUTIONS;
        descent.knots_move = false;
        descent.settle(&mut candidate, coarse);
        descent.knots_move = true;
        let mut value = descent.settle(&mut candidate, fine);
        if let Some(tasks) = few_tasks {
            // A few whole thresholds often do better lopsided, so half the starts give up the symmetry.
            candidate = if index % 2 == 1 { candidate.unfolded() } else { candidate }.with_whole_shares(tasks);
            descent.settle(&mut candidate, coarsest);
            value = descent.settle(&mut candidate, fine);
        }
        Self { candidate, value, jumps: Jumps { room, random }, descent }
    }

    /// Jumps and descends until the work is spent, and keeps what is better.
    fn go_on(&mut self, resolution: Resolution, work: usize) {
        let Self { candidate, value, jumps, descent } = self;
        let end = descent.work + work;
        if !candidate.whole {
            jumps.regrid(candidate, REGRIDDED_SHARE);
        }
        lift(candidate, LEAST_PART);
        *value = descent.settle(candidate, resolution);
        let mut by_pair = descent.slopes(candidate, resolution).by_pair;
        while descent.work < end && !descent.stopped {
            let mut trial = jumps.near(candidate, &by_pair);
            let reached = descent.race(&mut trial, resolution, *value);
            if reached < *value && trial.components() <= jumps.room.components {
                (by_pair, *candidate, *value) = (descent.slopes(&trial, resolution).by_pair, trial, reached);
            }
        }
    }
}
