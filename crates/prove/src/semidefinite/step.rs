//! One step of the interior-point method: Mehrotra's predictor and corrector, and then Gondzio's correctors.

use faer::Col;

use super::{cone::Point, iterate::Iterate, newton::NormalEquations, program::Program, scaling::Scaling};
use super::{factored::Factored, iterative::Iterative, preconditioner::Preconditioner};
use crate::Prover;

/// How far a step goes towards the boundary. The cone is curved, so this is less than in a game.
const STEP_SHARE: f64 = 0.9;
/// A step aims at no less than this share of the gap. A bolder one ends too near the boundary.
const LEAST_CENTRING: f64 = 0.05;
/// Two centring correctors save a quarter of the steps, and more save no time.
const MOST_CORRECTORS: usize = 2;
/// Each tries to make the step this much longer.
const WANTED_GAIN: f64 = 0.3;
/// It leaves alone the products that are within this factor of the centre.
const CENTRAL_SPREAD: f64 = 3.0;
/// A direction's error, in mean products. Projecting a larger one away can take a multiplier to 0, and so block the step.
const DIRECTION_ERROR: f64 = 2.0;
/// The same for the predictor, which only chooses the centre.
const PREDICTOR_ERROR: f64 = 300.0;
/// A second projection takes away the first one's rounding, which near the optimum would cost 1e-7.
const PROJECTIONS: usize = 2;

/// The changes of the slacks and the multipliers are in the scaling's coordinates.
#[derive(Clone)]
struct Direction {
    unknowns: Col<f64>,
    slacks: Point,
    multipliers: Point,
}

struct Step<'a> {
    program: &'a Program,
    at: &'a Iterate,
    scaling: &'a Scaling,
    newton: &'a dyn NormalEquations,
}

impl Program {
    /// The next iterate, or `None` once rounding or the monitor has ended the progress.
    pub(super) fn step(&self, at: &Iterate, prover: Prover) -> Option<Iterate> {
        let scaling = &Scaling::new(&at.slacks, &at.multipliers)?;
        let newton: &dyn NormalEquations = match &self.stencil {
            None => &Factored::new(self, scaling, prover)?,
            Some(stencil) => {
                let preconditioner = Preconditioner::new(self, stencil, at, scaling, prover)?;
                &Iterative { program: self, scaling, preconditioner, prover }
            }
        };
        let step = Step { program: self, at, scaling, newton };
        let (direction, centre) = step.predicted_and_corrected()?;
        let direction = step.lengthened(direction, centre)?;
        step.taken(&(0..PROJECTIONS).fold(direction, |direction, _| step.projected(direction)))
    }
}

impl Step<'_> {
    /// The direction, and the product of a slack and its multiplier at which it aims.
    fn predicted_and_corrected(&self) -> Option<(Direction, f64)> {
        let middle = &self.scaling.middle;
        let zero = middle.filled(0.0, 0.0);
        let unknowns = Col::zeros(self.at.unknowns.nrows());
        let still = Direction { unknowns, slacks: zero.clone(), multipliers: zero.clone() };
        let guess = self.corrected(still, &zero.plus(-1.0, &middle.times(middle)), PREDICTOR_ERROR)?;

        let [slacks, multipliers] = self.reached(&guess, self.lengths(&guess, 1.0)?);
        let shrink = slacks.dot(&multipliers) / middle.dot(middle);
        let centre = shrink.powi(2).clamp(LEAST_CENTRING, 1.0) * self.program.mean_product(self.at);
        let central = middle.filled(centre, centre * self.program.block_weight());
        let change = central.plus(-1.0, &guess.slacks.times(&guess.multipliers));
        Some((self.corrected(guess, &change, DIRECTION_ERROR)?, centre))
    }

    /// Centres the direction again and again, while that allows a longer step.
    fn lengthened(&self, mut direction: Direction, centre: f64) -> Option<Direction> {
        let mut lengths = self.lengths(&direction, STEP_SHARE)?;
        for _ in 0..MOST_CORRECTORS {
            if lengths.iter().all(|&length| length >= STEP_SHARE) {
                break;
            }
            let centred = self.centred(&direction, lengths, centre)?;
            let longer = self.lengths(&centred, STEP_SHARE)?;
            if longer.iter().sum::<f64>() <= lengths.iter().sum() {
                break;
            }
            (direction, lengths) = (centred, longer);
        }
        Some(direction)
    }

    /// Pulls in the products that a longer step would leave far from the centre.
    fn centred(&self, direction: &Direction, lengths: [f64; 2], centre: f64) -> Option<Direction> {
        let [slacks, multipliers] = self.reached(direction, lengths.map(|length| (length + WANTED_GAIN).min(1.0)));
        let towards = |centre: f64| {
            let [low, high] = [centre / CENTRAL_SPREAD, centre * CENTRAL_SPREAD];
            move |product: f64| (product.max(low).min(high) - product).max(-high)
        };
        let change = slacks.times(&multipliers).map(towards(centre), towards(centre * self.program.block_weight()))?;
        self.corrected(direction.clone(), &change, DIRECTION_ERROR)
    }

    /// Adds the Newton direction that changes the products of the slacks and their multipliers by so much.
    fn corrected(&self, mut direction: Direction, change: &Point, error: f64) -> Option<Direction> {
        direction.multipliers = direction.multipliers.plus(1.0, &self.scaling.over_middle(change));
        let unknowns =
            self.newton.solve(&self.dual_residual(&direction), error * self.program.mean_product(self.at))?;
        let slacks = self.scaling.scaled_slacks(&self.program.change(&unknowns));
        Some(Direction {
            unknowns: direction.unknowns + unknowns,
            slacks: direction.slacks.plus(1.0, &slacks),
            multipliers: direction.multipliers.plus(-1.0, &slacks),
        })
    }

    /// Projects onto feasible multipliers. The equations are not solved exactly, and infeasible multipliers prove far less than they seem to.
    fn projected(&self, direction: Direction) -> Direction {
        let excess = self.newton.multipliers_with_slopes(&self.dual_residual(&direction));
        Direction { multipliers: direction.multipliers.plus(-1.0, &excess), ..direction }
    }

    /// That of the multipliers after a full step.
    fn dual_residual(&self, direction: &Direction) -> Col<f64> {
        let change = self.scaling.unscaled_multipliers(&direction.multipliers);
        self.program.dual_residual(&self.at.multipliers.plus(1.0, &change))
    }

    /// For the slacks and for the multipliers: a full step, or this share of the way to the boundary.
    fn lengths(&self, direction: &Direction, share: f64) -> Option<[f64; 2]> {
        let rooms = [self.scaling.room(&direction.slacks)?, self.scaling.room(&direction.multipliers)?];
        Some(rooms.map(|room| (share * room).min(1.0)))
    }

    /// The scaled slacks and multipliers after a step.
    fn reached(&self, direction: &Direction, [primal, dual]: [f64; 2]) -> [Point; 2] {
        [self.scaling.middle.plus(primal, &direction.slacks), self.scaling.middle.plus(dual, &direction.multipliers)]
    }

    fn taken(&self, direction: &Direction) -> Option<Iterate> {
        let (Self { program, at, scaling, .. }, [primal, dual]) = (self, self.lengths(direction, STEP_SHARE)?);
        let mut multipliers = at.multipliers.plus(dual, &scaling.unscaled_multipliers(&direction.multipliers));
        for (block, multiplier) in program.blocks.iter().zip(&mut multipliers.matrices) {
            *multiplier = block.symmetrised(multiplier);
        }
        Some(Iterate {
            unknowns: &at.unknowns + primal * &direction.unknowns,
            slacks: at.slacks.plus(primal, &program.change(&direction.unknowns)),
            multipliers,
        })
    }
}
