//! Many random starts, of which fewer and fewer go on, by jumps and descents, at a sharper and sharper focus.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::descent::{Descent, GoOn};
use super::design::Design;
use super::jumps::{Jumps, Room, lift};
use super::soft_maximum::Focus;
use super::start::random_design;
use crate::settings::SETTINGS;

/// One start, and where it has got to. It shares nothing with the others, so threads cannot change the result.
struct Walk<'a> {
    design: Design,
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
        let [least_cells, cells_by_root] = SETTINGS.short_cells_per_side;
        let room = Room { components, cells: 2 * (least_cells + cells_by_root * (components as f64).sqrt()) as usize };
        let start = |index: usize| Walk::start(tasks, room, index, go_on);
        let paid_for = components.min(SETTINGS.short_dearest_components);
        let walks = (0..SETTINGS.short_starts * paid_for / components).into_par_iter().map(start).collect();
        let each = SETTINGS.short_work_per_component[usize::from(tasks.is_some())];
        let mut search = Self { walks, tasks, work: each * paid_for };
        search.rank();
        search
    }

    /// Lets the best walks go on, for the round of this number.
    pub fn round(&mut self, round: usize) {
        let whole = self.tasks.filter(|&tasks| tasks < SETTINGS.short_whole_below[round]);
        let foci = if whole.is_some() { SETTINGS.short_whole_foci } else { SETTINGS.short_foci };
        let walks = SETTINGS.short_walks[round].min(self.walks.len());
        self.walks.truncate(walks);
        self.walks.par_iter_mut().for_each(|walk| {
            if let Some(tasks) = whole {
                walk.design = walk.design.dealing(tasks);
            }
            walk.go_on(foci[round].into(), self.work / walks);
        });
        self.rank();
    }

    fn rank(&mut self) {
        self.walks.sort_by(|a, b| a.value.total_cmp(&b.value));
    }

    pub fn best(&self) -> Design {
        let design = &self.walks[0].design;
        self.tasks.map_or_else(|| design.clone(), |tasks| design.dealing(tasks))
    }
}

impl<'a> Walk<'a> {
    fn start(tasks: Option<usize>, room: Room, index: usize, go_on: GoOn<'a>) -> Self {
        let (mut random, mut descent) = (ChaCha8Rng::seed_from_u64(index as u64), Descent::new(go_on));
        let few_tasks = tasks.filter(|&tasks| tasks < SETTINGS.short_whole_below[0]);
        let per_side = match few_tasks {
            Some(tasks) => random.random_range(2..=room.cells / 2).min(tasks * room.components),
            None => room.cells / 3,
        };
        let mut design = random_design(per_side, room.components, &mut random);
        design.dealt = tasks.map(|tasks| tasks.max(SETTINGS.short_fewest_relaxed_tasks));

        // At a blunt focus, moving knots would crowd together to have fewer samples where phi is high.
        let [bluntest, blunt, sharp] = SETTINGS.short_first_foci.map(Focus::from);
        descent.knots_move = false;
        descent.settle(&mut design, blunt);
        descent.knots_move = true;
        let mut value = descent.settle(&mut design, sharp);
        if let Some(tasks) = few_tasks {
            // A few whole thresholds often do better lopsided, so half the starts give up the symmetry.
            design = if index % 2 == 1 { design.unfolded() } else { design }.dealing(tasks);
            descent.settle(&mut design, bluntest);
            value = descent.settle(&mut design, sharp);
        }
        Self { design, value, jumps: Jumps { room, random }, descent }
    }

    /// Jumps and descends until the work is spent, and keeps what is better.
    fn go_on(&mut self, focus: Focus, work: usize) {
        let Self { design, value, jumps, descent } = self;
        let end = descent.work + work;
        if !design.whole {
            jumps.regrid(design, SETTINGS.short_regridded_share);
        }
        lift(design, SETTINGS.short_least_part);
        *value = descent.settle(design, focus);
        let mut by_pair = descent.slopes(design, focus).by_pair;
        while descent.work < end && !descent.stopped {
            let mut trial = jumps.near(design, &by_pair);
            let reached = descent.race(&mut trial, focus, *value);
            if reached < *value && trial.components() <= jumps.room.components {
                (by_pair, *design, *value) = (descent.slopes(&trial, focus).by_pair, trial, reached);
            }
        }
    }
}
