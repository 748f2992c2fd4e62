//! Every number that tunes a search, with its reason.
//!
//! None of them bears on soundness: a bad value gives a weaker bound or a slower search.

use truthbound_check::Tasks;

use crate::game::Effort;

/// Declares the struct and its one value together, so that each reason stands beside its number.
macro_rules! settings {
    ($($(#[$reason:meta])+ $name:ident: $kind:ty = $value:expr,)+) => {
        pub(crate) struct Settings {
            $($(#[$reason])+ pub $name: $kind,)+
        }

        pub(crate) const SETTINGS: Settings = Settings { $($name: $value,)+ };
    };
}

settings! {
    // On a given grid.

    /// How closely the optimum is sought. HiGHS's tolerances allow little more.
    grid_tolerance: f64 = 2e-11,
    /// A linear program that ends with a wider bracket has stalled.
    linear_accuracy: f64 = 1e-8,
    /// The same for a semidefinite program, whose Newton systems lose more digits.
    semidefinite_accuracy: f64 = 1e-7,
    /// Lower bounds count a longer task as this long, and upper bounds leave knots beyond it unused.
    /// A good mechanism has under 1e-4 of its mass out there, and larger coefficients drown the rest.
    longest_time: f64 = 1e4,
    /// No useful dual multipliers weight fewer points. If even these have too many boxes, none are sought.
    few_weighted_points: usize = 14,
    /// A sum of squares first leaves out the points beyond this. On fine grids, none beyond 1.65 has had weight.
    first_squares_reach: f64 = 1.7,
    /// If one does, the reach grows by this, which about doubles the time.
    squares_reach_growth: f64 = 1.15,

    // Refinement.

    /// The first knots above 1, in tenths. No good mechanism has a threshold much above 2.2.
    first_knot_tenths: [usize; 2] = [10, 25],
    /// The first uniform grid of a step CDF: a coarser one has no knot near 4/3.
    first_step_grid: usize = 4,
    /// About what the first knots cost, so that solving them more closely would be wasted.
    first_tolerance: f64 = 4e-4,
    /// However wide a gap is asked for, a mixture is sought this closely. Rounding drops this much weight.
    loosest_tolerance: f64 = 1e-2,
    /// Floating point holds the interior-point methods to about this.
    last_tolerance: f64 = 1e-10,
    /// For two tasks, a narrower gap takes extra places, because the usual tolerances would fill it.
    close_gap: f64 = 1e-11,
    /// With more, the tolerances would be below the rounding error of phi.
    extra_places: u32 = 2,
    /// Halving the cells quarters their error, so each round divides the tolerance by this.
    tolerance_per_round: f64 = 4.0,
    /// A round cuts the gap to a quarter, and its solver may add a third of that.
    tolerance_per_gap: f64 = 1.0 / 12.0,
    /// A sum of squares' weights space its next grid, and most round to 0 only when they are nearly optimal.
    squares_tolerance_share: f64 = 0.01,
    /// The same for dual multipliers, whose grid moves by gains that are a small part of the gap.
    boxes_tolerance_share: f64 = 0.05,
    /// The same for what a mixture may lose by having fewer components.
    thinning_tolerance_share: f64 = 0.25,
    /// Dual multipliers sit out a round if they last gained less than this share of what the upper bound just has.
    worthwhile_gain_share: f64 = 0.15,
    /// A cell is halved if its error is at least this share of the largest, which halving would quarter.
    halved_error_share: f64 = 1.0 / 6.0,
    /// With more tasks, a sum of squares loses less than boxes on a coarse grid do, and knots that move
    /// do better than halved cells.
    few_tasks: Tasks = Tasks::Count(15),
    /// Up to so many tasks, generation wins back what whole thresholds cost a design.
    most_polished_tasks: Tasks = Tasks::Count(100),
    /// With fewer cells on each side of 1, the next round gains as much, and sooner.
    fewest_polished_cells: usize = 42,
    /// How closely generation then goes, times those cells squared: under a quarter of what their widths cost.
    polish_tolerance: f64 = 0.012,
    /// A polished mixture is as good as a grown one with so many times its cells.
    polished_cell_worth: f64 = 2.0,
    /// Above this many tasks, the boxes of a useful grid cannot be enumerated.
    most_enumerated_tasks: usize = 20,
    /// Above this many tasks, the simplex method's generation crawls on step CDFs.
    most_step_tasks: usize = 20,
    /// The boxes that the first round may enumerate: a moment's work.
    first_boxes: f64 = 1e7,
    /// Each round may enumerate this many times more, as its upper bound takes that much longer.
    boxes_per_round: f64 = 8.0,
    /// A resumed run may at once enumerate this many boxes, divided by its gap.
    boxes_by_gap: f64 = 1e5,
    /// The points of a sum of squares on each side of 1, over the root of the mixture's cells there.
    /// Its error is then a small part of the gap, and it takes about as long as the mixture.
    squares_points_by_root: f64 = 5.6,
    /// With more on each side, its Newton system would pass `most_unknowns`.
    most_squares_points: usize = 104,
    /// Points are spaced as if this much more weight lay on each unit of length, so that no stretch is left bare.
    squares_least_density: f64 = 0.01,
    /// Decimal places of those points.
    squares_grid_places: u32 = 4,

    // Lattices.

    /// The lattices that refinement solves, as rho and [R, W] or [R, W, T]. Few tasks need rho^R to reach 2.
    /// Three tasks gain most where two times add up to a third: 1.324718 is just above the root of
    /// rho^3 = rho + 1, and did best of fifteen values that were tried.
    lattices: &'static [(&'static str, &'static [u32])] = &[
        ("1.5", &[2, 2]),
        ("1.21", &[4, 4]),
        ("1.123", &[6, 6]),
        ("1.324718", &[3, 7, 1]),
        ("1.324718", &[2, 7, 2]),
    ],
    /// A lattice with more unknowns takes over ten seconds, so it waits until a gap asks for it.
    quick_lattice_unknowns: usize = 2100,
    /// How closely a lattice's optimum is sought. The multipliers that should be 0 then round to 0.
    lattice_tolerance: f64 = 1e-9,
    /// A lattice's proof that is further from the optimum has stalled. Rounding alone costs a tenth of this.
    lattice_accuracy: f64 = 1e-5,
    /// Decimal places of a lattice's proof. Each of its thousands of monomials loses about one in the last.
    lattice_places: u32 = 10,

    // Binding points.

    /// As in section 5.3 of the paper, but only above 1, so that reciprocals stay exact.
    binding_places: u32 = 8,
    /// Clustering takes time in the square of this.
    most_clustered_points: usize = 1500,
    /// Fewer binding points give a bound that is not worth having, and more gain nothing measurable.
    binding_points: [usize; 2] = [13, 161],
    /// A sum of squares on so many binding points takes seconds.
    squares_binding_points: usize = 81,
    /// How often refinement moves the binding points before it certifies them. Later moves gain little.
    grid_moves: usize = 12,
    /// The most moves times points. On a fine grid a move takes many seconds, and has less to gain.
    most_point_moves: usize = 1100,
    /// A point's first and longest move, as shares of the distance to its nearer neighbour.
    strides: [f64; 2] = [0.05, 0.3],
    /// What a stride is multiplied by if its slope keeps its sign, and if it turns. One of each shortens it.
    stride_factors: [f64; 2] = [1.25, 0.6],
    /// After such a move, the game keeps the moves with this much of an even share. Light ones are soon needed.
    carried_share: f64 = 0.001,

    // Row and column generation.

    /// For any number of tasks, a placement deals out so many equal parts: shares of five decimals.
    parts: usize = 100_000,
    /// With so few ratios, generation from nothing is quick.
    few_ratios: usize = 12,
    /// A coarse grid only has to show roughly where the players play.
    coarse_tolerance: f64 = 1e-2,
    /// How far from optimal the starting strategies are taken to be: about what a coarser game leaves.
    first_distance: f64 = 0.01,
    /// The present adversary's shares in the blends that are priced: one cautious and one bold.
    blends: [f64; 2] = [0.1, 0.5],
    /// With fewer replies to the blends, the present adversary is priced too.
    few_replies: usize = 20,
    /// A local search that is cut short stays near its start, which gives more varied replies.
    varied_search: Effort = Effort { sweeps: 2, shaken_starts: 200 },
    /// Nearly every local search ends within these sweeps. Fewer starts miss boxes.
    thorough_search: Effort = Effort { sweeps: 12, shaken_starts: 200 },
    /// A round of the simplex method is so cheap that more would take most of the time. Its last is thorough.
    light_search: Effort = Effort { sweeps: 12, shaken_starts: 10 },
    /// The fewest moves that a round may add for each player, so that small games grow quickly.
    least_batch: usize = 20,
    /// The most moves that a player keeps when pruned, which bounds the memory.
    most_moves: usize = 4000,
    /// The most placements that central strategies keep for each cell, with few tasks and with many. They keep no
    /// more than there are tasks: a step takes time in the cube of their number, and loses digits as they crowd.
    kept_placements_per_cell: [usize; 2] = [10, 20],
    /// So few placements cost little, in a step or in a file, and are neither pruned nor thinned.
    few_placements: usize = 500,
    /// Counted on the most placements, however few the tasks. With 0.4, the game for three tasks finds the same
    /// instances again and again.
    kept_instances_per_placement: usize = 2,
    /// The share of the placements that each try at thinning keeps. The first failure ends it.
    thinned_share: f64 = 0.7,
    /// A move counts as played if it has this much of an even share. Central strategies give all a sliver.
    played_share: f64 = 0.02,
    /// How closely the cutting planes go. Two tasks have the best conditioned LP.
    cutting_tolerance: f64 = 5e-12,

    // Short mixtures. A focus is the soft maximum's sharpness, and its number of samples along each axis.

    /// No more components are used. So many take a minute, and for any number of tasks come within 1e-4 of the best.
    short_most_components: usize = 160,
    /// A side of 1 has this many cells, and this many times the root of the number of components. The
    /// knots then cost less than having so few components does.
    short_cells_per_side: [f64; 2] = [7.0, 4.2],
    /// The last knot of a start. Every good short mixture ends near it.
    short_first_reach: f64 = 2.1,
    /// Random starts. For any number of tasks they end within 1e-4 of each other, but whole shares vary far more.
    short_starts: usize = 16,
    /// The foci of a start, from the bluntest up. Blunt ones see the whole landscape, and converge in few steps.
    short_first_foci: [(f64, usize); 3] = [(300.0, 48), (1e3, 48), (3e3, 48)],
    /// A start's shares are not whole, and are for at least so many tasks. With fewer, it would gain much by
    /// giving pairs of cells negative probabilities.
    short_fewest_relaxed_tasks: usize = 8,
    /// The walks that go on in each round. Two remain to the end, for a second core.
    short_walks: [usize; 4] = [8, 4, 2, 2],
    /// Each round's focus while shares are not whole. At a blunter one, knots go where they are not needed.
    short_foci: [(f64, usize); 4] = [(1e4, 64), (3e4, 96), (1e5, 144), (2e5, 192)],
    /// The same for whole shares, whose jumps are so large that a blunter focus recovers from them sooner.
    short_whole_foci: [(f64, usize); 4] = [(3e3, 48), (1e4, 64), (3e4, 96), (1e5, 144)],
    /// In each round, shares are whole for fewer tasks than this. The more tasks, the less rounding costs,
    /// and the less jumps of one threshold can mend.
    short_whole_below: [usize; 4] = [30, 100, 1000, usize::MAX],
    /// The last foci. The soft maximum's optimum is then within about 3e-6 of the supremum's.
    short_last_foci: [(f64, usize); 2] = [(3e5, 256), (1e6, 384)],
    /// Multiplications in a round for each component: for any number of tasks, and for whole shares, which
    /// need more jumps. A core does about two billion in a second.
    short_work_per_component: [usize; 2] = [200_000_000, 600_000_000],
    /// More components get no more work, and fewer starts in proportion, which keeps a run to about a minute.
    short_dearest_components: usize = 32,
    /// What an evaluation's allocations cost, in multiplications. They matter for the smallest designs.
    short_overhead: usize = 5000,
    /// A sample whose weight in the soft maximum is below exp(-this) is skipped. Most are.
    short_faintest_exponent: f64 = 16.0,
    /// Widths are measured in this. At 1, knots move too boldly beside shares, and descent takes twice as long.
    short_width_unit: f64 = 0.1,
    /// No step takes a variable beyond this. They start near 1, and a width of 1e5 is of no use.
    short_largest_root: f64 = 1e3,
    /// The steps that L-BFGS remembers. More converge in fewer steps, but no sooner.
    short_remembered_steps: usize = 24,
    /// A longer descent gains less than a jump would.
    short_most_steps: usize = 600,
    /// A large design needs longer: one step for so many of its variables.
    short_variables_per_step: usize = 6,
    /// A descent is judged by what it gained in so many steps. Single steps vary too much.
    short_recent_steps: usize = 10,
    /// It has settled if that gain, times the sharpness, is below this: far less than the softness costs.
    short_settled: f64 = 1e-3,
    /// It is given up if it would need more than so many such gains to beat its rival. Most jumps fail.
    short_patience: f64 = 5.0,
    /// The chance that a jump brings in a new component. It is the only way for a dead one to come back.
    short_new_shape_chance: f64 = 0.3,
    /// The chance that it changes the knots, if shares are whole. The other jumps then move thresholds.
    short_new_knot_chance: f64 = 0.2,
    /// The chance that such a change only takes a knot away. Thresholds that share a cell often do better.
    short_fewer_knots_chance: f64 = 0.3,
    /// The chance that a new component of whole shares is its own mirror image, as the best for two tasks are.
    short_own_mirror_chance: f64 = 0.25,
    /// Each round takes away this share of the knots, and puts them where they are needed.
    short_regridded_share: f64 = 0.35,
    /// A new component is put together from at most so many parts. Descent does the rest.
    short_reply_parts: usize = 24,
    /// After a jump, no width, weight or share is less. Descent can raise one from here within a few steps.
    short_least_part: f64 = 1e-4,
    /// In the end, smaller weights and shares are dropped. They are what is left of that lift.
    short_dust: f64 = 3e-4,
    /// What fewer knots and digits may add to the ratio, times the root of the number of components. It is a
    /// small part of what having so few components adds.
    short_allowance: f64 = 6e-5,
    /// The multiplications after which no more knots are taken away. Each costs a whole polish.
    short_pruning_work: usize = 30_000_000_000,
    /// The fewest and the most decimal places that are tried. The most cost under 1e-6.
    short_places: [u32; 2] = [2, 7],

    /// From so many cells on, a matrix product is faster than a loop over the shares.
    short_dense_cells: usize = 64,

    // Growing mixtures, for many tasks. What is said per cell is for each cell on one side of 1.

    /// The cells on each side of 1 in the first round. They come within 1e-3, in a moment.
    first_cells_per_side: usize = 12,
    /// Each round has this many times more, which halves their error. Skipping rounds ends in worse designs.
    cells_per_round: f64 = 1.4,
    /// A round with more would take hours.
    most_cells_per_side: usize = 320,
    /// A stored mixture whose last knot is outside this is a worse start than a random one.
    resumed_reach: std::ops::Range<f64> = 1.6..10.0,
    /// Shapes, each a component and its mirror image. With 1.5 or 2.5, the ratio differs by under 1e-5.
    grown_shapes_per_cell: usize = 2,
    /// A round's sharpness per cell squared, and its samples per cell. Twice as sharp, descents end higher.
    grown_focus: (f64, usize) = (25.0, 4),
    /// The shares of that sharpness in a round's descents.
    grown_sharpness_shares: [f64; 3] = [0.15, 0.39, 1.0],
    /// The last descent is this many times sharper, with these samples per cell, so that no bulge hides.
    grown_last_focus: (f64, usize) = (8.0, 7),
    /// The steps of a descent. About half of them settle sooner.
    grown_steps_per_cell: usize = 20,
    /// Each round takes away this share of the knots, and puts them where they are needed.
    grown_regridded_share: f64 = 0.3,
    /// Before a descent, no share is below this over the sharpness: about what the soft maximum can see.
    grown_lift: f64 = 5.0,
    /// A shape with less of an even share of the weight gives its place to half of the heaviest.
    grown_dead_share: f64 = 0.03,
    /// In the end, weights and shares are dropped that have less of an even share. They are left from the lift.
    grown_dust: [f64; 2] = [0.003, 0.01],
    /// Decimal places of the knots, whose rounding the last descent makes up for.
    grown_knot_places: u32 = 4,
    /// What fewer digits may add to the ratio, times the cells squared: a fiftieth of the cells' own error.
    grown_allowance: f64 = 0.003,
    /// With more tasks, rounding costs less, so there are fewer whole shapes and passes, by the root.
    dealt_dearest_tasks: usize = 100,
    /// Whole shapes. For 20 tasks, more passes gain more than more shapes do, and keep the file small.
    dealt_shapes_per_cell: f64 = 12.0,
    /// How often new shapes are brought in.
    dealt_passes_per_cell: f64 = 0.9,
    /// The steps of the descent after each time. Many short ones do better than few long ones.
    dealt_steps: usize = 110,
    /// The first of them has this share of the round's sharpness, and the last has all.
    dealt_first_sharpness_share: f64 = 0.3,
    /// The share of the shapes that a pass may replace. A tenth does as well.
    dealt_fresh_share: f64 = 0.2,
    /// Their weight together, times the sharpness. At 3000, they undo the descents before.
    dealt_fresh_weight: f64 = 60.0,

    // The solvers.

    /// The LPs are written in (phi - 3/2) times this, which gains digits on HiGHS's tolerances.
    lp_scale: f64 = 256.0,
    /// HiGHS's feasibility tolerances. It allows a tenth of this, but then fails more often.
    lp_tolerance: f64 = 1e-9,
    /// A larger game goes to HiGHS, whose pivots do not touch every entry.
    most_tableau_entries: usize = 100_000,
    /// A tableau's strategies must be this close: as close as HiGHS's tolerances hold its own.
    tableau_accuracy: f64 = 4e-12,
    /// A tableau's weights and prices may be this far below 0, which is about their rounding error.
    tableau_slack: f64 = 1e-13,
    /// A smaller pivot is likely a rounded 0.
    least_pivot: f64 = 1e-9,
    /// A tableau that needs more pivots for each of its moves is cycling.
    pivots_per_move: usize = 4,
    /// A warm start that needs more interior-point steps has jammed.
    most_game_steps: usize = 40,
    /// A warm start nearer than this to the boundary jams.
    least_distance: f64 = 1e-5,
    /// A game's Newton matrix gets this share of its diagonal added, for each of its rows. Nearly equal moves make
    /// it singular to rounding, and with a twentieth of this, factors of 3,000 rows still blow up.
    ridge_per_row: f64 = 7e-16,
    /// The payoffs are shifted until the value is known to be at least this, which keeps it positive.
    least_value: f64 = 0.05,
    /// How far a step goes towards the boundary in a game. Going further loses centrality.
    game_step_share: f64 = 0.95,
    /// The same in a semidefinite program, whose cone is curved.
    semidefinite_step_share: f64 = 0.9,
    /// Three times what a semidefinite program usually takes.
    most_semidefinite_steps: usize = 150,
    /// The dense Newton system of a semidefinite program then takes 1.3 GB.
    most_unknowns: usize = 12_800,

    // Rounding.

    /// Decimal places of a claim: a little below the solvers' precision.
    claim_places: u32 = 12,
    /// Weights are multiples of one over this, so that rounding them all costs less than the claim's last place.
    weight_units: u64 = 100_000_000_000_000,
    /// A mixture's weights have this many places more than its tolerance. Rounding thousands costs a hundredth of it.
    spare_weight_places: u32 = 4,
    /// The table of a step CDF has many entries, so its weights are shorter.
    step_weight_units: u64 = 1_000_000_000_000,
    /// The most decimal places of a vector's entries, which keeps their products within the solver's precision.
    vector_places: u32 = 11,
    /// Decimal places of a piecewise rational CDF: one more than a claim.
    cdf_places: u32 = 13,
    /// Samples across a cell that tell its local maxima apart.
    samples: usize = 4,
    /// The same for a user's mechanism, which may have wide cells with several maxima each.
    samples_of_given: usize = 64,
}
