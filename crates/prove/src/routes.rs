//! The searches that bound each ratio.

use truthbound_check::{Certificate, Checked, Class, Limit, Side, Tasks};
use truthbound_claims::{ByClass, MechanismClass, Ratio, is_past_limit};

use crate::{
    DEFAULT_INDEPENDENT_GAP, Error, Family, Goal, Prover, Status, best_claims::BestClaims, default_gap, independent,
};

/// An upper bound on R is first sought within this, which takes a moment and may be enough.
const ROUGH_GAP: f64 = 1e-2;

/// A search that refines bounds by itself, and can go on from those that it gave before.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Route {
    /// Both bounds on R for so many `tasks`, until they are `gap` apart, with mechanisms of this `family`.
    Grids { tasks: Tasks, family: Family, gap: f64 },
    /// Lower bounds on U for so many `tasks`, from the lattices that take seconds, or from those that `are_slow`.
    Lattices { tasks: Tasks, are_slow: bool },
    /// Both bounds on I_any, until they are `gap` apart.
    Independent { gap: f64 },
}

impl Route {
    /// Both bounds on R, with the best family.
    pub fn grids(tasks: Tasks, gap: f64) -> Self {
        Self::Grids { tasks, family: Family::best_for(tasks), gap }
    }

    /// The routes whose bounds carry to a ratio, the quickest first. Each goes on until its own bounds are `gap` apart.
    pub fn all_to(ratio: Ratio, gap: f64) -> Vec<Self> {
        // Past the limit on tasks, any number stands in from above, and the limit from below.
        let most = Tasks::Count(Limit::Tasks.most() as usize);
        let [below, above] = if is_past_limit(ratio.tasks) { [most, Tasks::Any] } else { [ratio.tasks; 2] };
        let [two_tasks, from_below, from_above] = [Tasks::Count(2), below, above].map(|tasks| Self::grids(tasks, gap));
        let [quick, slow] = [false, true].map(|are_slow| Self::Lattices { tasks: below, are_slow });
        let mut routes = ratio.mechanisms().pick(ByClass {
            scale_free: vec![from_above, from_below],
            truthful: match Ratio::from(below).carries_to(ratio, Side::Lower) {
                true => vec![from_above, from_below],
                false => vec![two_tasks, from_above, quick, slow],
            },
            in_expectation: vec![two_tasks],
            independent_thresholds: match ratio.tasks {
                Tasks::Any => vec![Self::Independent { gap }],
                Tasks::Count(_) => vec![Self::Independent { gap }, from_below],
            },
        });
        routes.dedup();
        routes
    }

    /// A gap that it reaches well within a minute.
    pub fn default_gap(self) -> f64 {
        if matches!(self, Self::Independent { .. }) { DEFAULT_INDEPENDENT_GAP } else { default_gap(self.ratio().tasks) }
    }

    /// The ratio that it bounds.
    pub fn ratio(self) -> Ratio {
        match self {
            Self::Grids { tasks, .. } => tasks.into(),
            Self::Lattices { tasks, .. } => MechanismClass::Truthful.ratio(tasks),
            Self::Independent { .. } => independent::ratio(),
        }
    }

    /// Whether it gives bounds from that side which carry to the ratio.
    pub fn bounds(self, ratio: Ratio, side: Side) -> bool {
        (side == Side::Lower || !matches!(self, Self::Lattices { .. })) && self.ratio().carries_to(ratio, side)
    }

    pub(crate) fn follow<E: From<Error>>(
        self,
        prover: Prover,
        known: &[Certificate],
        keep: impl FnMut(&Checked) -> Result<(), E>,
    ) -> Result<Status, E> {
        match self {
            Self::Grids { tasks, family, gap } => prover.refine_grids(tasks, family, gap, known, keep),
            Self::Lattices { tasks, are_slow } => prover.solve_lattices(tasks, are_slow, known, keep),
            Self::Independent { gap } => prover.refine_independent(gap, known, keep),
        }
    }
}

impl Prover<'_> {
    /// As [`enclose`](Self::enclose), for U, with lower bounds from lattices alone. The upper bound is one on R, since
    /// U_n <= R_n.
    ///
    /// For many tasks, the two sides stay about 0.02 apart.
    pub fn enclose_task_independent<E: From<Error>>(
        &self,
        tasks: Tasks,
        family: Family,
        gap: f64,
        known: &[Certificate],
        keep: impl FnMut(&Certificate) -> Result<(), E>,
    ) -> Result<Status, E> {
        family.require_fit(tasks)?;
        let mut goal = LatticeGap { gap, known: known.to_vec(), bounds: BestClaims::default(), keep };
        let given = known.iter().filter(|known| known.claim.tasks == tasks && counts_for_lattices(known));
        given.for_each(|known| _ = goal.bounds.improve(known));
        self.close_in_on_u(tasks, family, None, &mut goal)
    }

    /// Bounds U_n by lattices from below and by R_n from above, with the cheap searches first. `first` goes before all.
    pub(crate) fn close_in_on_u<G: Goal>(
        &self,
        tasks: Tasks,
        family: Family,
        first: Option<Route>,
        goal: &mut G,
    ) -> Result<Status, G::Error> {
        let [rough, close] = [ROUGH_GAP, default_gap(tasks)].map(|gap| Route::Grids { tasks, family, gap });
        let [quick, slow] = [false, true].map(|are_slow| Route::Lattices { tasks, are_slow });
        let mut last = Status::Solved;
        for stage in [Vec::from_iter(first.into_iter().chain([quick, rough])), vec![close], vec![slow]] {
            last = self.take_turns(&stage, goal)?.pop().map_or(last, |(_, status)| status);
            match self.stop() {
                _ if !goal.wants(slow) => return Ok(Status::Solved),
                Some(stop) => return Ok(stop),
                None => (),
            }
        }
        Ok(last)
    }
}

/// A gap between a lattice's bound and an upper bound.
struct LatticeGap<Keep> {
    gap: f64,
    known: Vec<Certificate>,
    bounds: BestClaims,
    keep: Keep,
}

/// Some lower bounds on R carry to U too, but this gap was asked of the lattices.
fn counts_for_lattices(certificate: &Certificate) -> bool {
    certificate.claim.side == Side::Upper || certificate.class() == Class::TaskIndependent
}

impl<E: From<Error>, Keep: FnMut(&Certificate) -> Result<(), E>> Goal for LatticeGap<Keep> {
    type Error = E;

    fn known(&self) -> Vec<Certificate> {
        self.known.clone()
    }

    fn wants(&self, _: Route) -> bool {
        self.bounds.gap() > self.gap
    }

    fn keep(&mut self, new: &Checked) -> Result<(), E> {
        self.known.push((**new).clone());
        if counts_for_lattices(new) && self.bounds.improve(new) { (self.keep)(new) } else { Ok(()) }
    }
}
