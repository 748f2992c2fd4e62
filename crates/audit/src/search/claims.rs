//! Searches for certificates, cheap ones first, and only while a claim is undecided.

use std::time::Duration;

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Checked, Claim, Exact, Side, Tasks};
use truthbound_claims::{
    Enclosure, Inequality, Listed, MechanismClass, Method, Ratio, Statement, Verdict, is_stronger,
};
use truthbound_prove::{Goal, Grid, Prover, Reporter, Route, Status};

use super::methods;
use crate::{Error, folder::Keeper};

/// Every claim gets a search this coarse before any gets a finer one.
const FIRST_GAP: f64 = 1e-3;
/// How long the search may go on after a refutation, to tell whether the figure misses by less than its last place.
const TIME_FOR_ROUNDING: Duration = Duration::from_secs(5);

/// The searches that could decide claims.
pub struct Searches<'a, 'b> {
    /// Each ratio of which claims speak, with those claims.
    claims: Vec<(Ratio, Vec<&'a Statement>)>,
    keeper: &'a mut Keeper<'b>,
    reporter: &'a Reporter<'a>,
    /// A few hundred bytes each, and made in a moment. They decide all claims that are far off.
    openers: Vec<Checked>,
    aim: Aim,
    /// The routes that more time would not help.
    ended: Vec<(Route, Status)>,
}

/// What the routes are wanted for at present.
enum Aim {
    /// A first enclosure of each open claim's ratio. It is shown for the claim, even if it cannot decide it.
    Enclosures,
    /// A bound that decides a claim.
    Verdicts,
    /// By how much this refuted figure misses.
    Rounding(Ratio, Box<Inequality>),
}

impl<'a, 'b> Searches<'a, 'b> {
    pub fn new(listed: &'a [Listed], keeper: &'a mut Keeper<'b>, reporter: &'a Reporter<'a>) -> Self {
        let mut claims = Vec::from_iter(listed.iter().filter_map(|listed| Some((listed.ratio()?, &listed.statement))));
        claims.sort_by_key(|(ratio, _)| (ratio.mechanisms(), ratio.tasks));
        let on_one_ratio =
            |claims: &[(Ratio, &'a Statement)]| (claims[0].0, claims.iter().map(|claim| claim.1).collect());
        let claims = claims.chunk_by(|a, b| a.0 == b.0).map(on_one_ratio).collect();
        Self { claims, keeper, reporter, openers: Vec::new(), aim: Aim::Enclosures, ended: Vec::new() }
    }

    pub fn run(&mut self) -> Result<(), Error> {
        if self.any_open(|_| true, |_, _, _| true) {
            self.openers = openers()?;
        }
        self.use_openers(|statement, Certificate { claim, .. }, _| {
            statement.inequalities().iter().any(|part| part.verdict_by(claim.side, &claim.bound) != Verdict::Open)
        })?;
        let mut coarse = self.routes(FIRST_GAP);
        coarse.retain(|route| !matches!(route, Route::Lattices { .. }));
        self.take_turns(Aim::Enclosures, &coarse, self.reporter)?;
        let (slow, quick): (Vec<_>, Vec<_>) =
            self.routes(0.0).into_iter().partition(|route| matches!(route, Route::Lattices { are_slow: true, .. }));
        // The slow lattices get the time that the others leave.
        for routes in [quick, slow] {
            self.take_turns(Aim::Verdicts, &routes, self.reporter)?;
        }
        // A search that is stopped early may have no bound on one side, or a worse one than an opener's.
        self.use_openers(|_, Certificate { claim, .. }, known| {
            known.bound(claim.side).is_none_or(|bound| is_stronger(claim, &Claim { bound: bound.clone(), ..*claim }))
        })?;
        self.settle_rounding()
    }

    /// Why a claim about this ratio is still open.
    pub fn ending(&self, ratio: Ratio) -> Option<Status> {
        let routes = Route::all_to(ratio, 0.0);
        self.reporter.stop().or_else(|| routes.into_iter().rev().find_map(|route| self.ending_of(route).cloned()))
    }

    fn ending_of(&self, route: Route) -> Option<&Status> {
        self.ended.iter().find(|(ended, _)| is_same_search(*ended, route)).map(|(_, status)| status)
    }

    fn routes(&self, gap: f64) -> Vec<Route> {
        let mut routes = Vec::from_iter(self.claims.iter().flat_map(|(ratio, _)| Route::all_to(*ratio, gap)));
        let is_slow = |route: &Route| matches!(route, Route::Lattices { are_slow: true, .. });
        routes.sort_by_key(|route| (route.ratio().mechanisms(), route.ratio().tasks, is_slow(route)));
        routes.dedup();
        routes
    }

    /// Whether one of the chosen ratios has an open claim that passes the test.
    fn any_open(&self, chosen: impl Fn(Ratio) -> bool, test: impl Fn(Ratio, &Statement, &Enclosure) -> bool) -> bool {
        self.claims.iter().filter(|(ratio, _)| chosen(*ratio)).any(|(ratio, statements)| {
            let known = self.keeper.evidence.enclosure(*ratio);
            statements.iter().any(|claim| claim.verdict(&known) == Verdict::Open && test(*ratio, claim, &known))
        })
    }

    fn use_openers(&mut self, helps: impl Fn(&Statement, &Certificate, &Enclosure) -> bool) -> Result<(), Error> {
        for opener in &self.openers {
            if self.any_open(|ratio| ratio.origin_in(opener).is_some(), |_, claim, known| helps(claim, opener, known)) {
                self.keeper.keep("", opener)?;
            }
        }
        Ok(())
    }

    fn take_turns(&mut self, aim: Aim, routes: &[Route], turn: &Reporter) -> Result<(), Error> {
        self.aim = aim;
        let endings = Prover::new(turn).with_limits(self.keeper.limits).take_turns(routes, self)?;
        // A route that has met a gap could go on to a smaller one.
        let could_go_on = |status: &Status| {
            status.is_cut_short() || (*status == Status::Solved && !matches!(self.aim, Aim::Verdicts))
        };
        let ended = Vec::from_iter(endings.into_iter().filter(|(_, status)| !could_go_on(status)));
        self.ended.extend(ended);
        Ok(())
    }

    /// Narrows the enclosures of figures that are refuted by less than their last place.
    fn settle_rounding(&mut self) -> Result<(), Error> {
        let turn = self.reporter.within(TIME_FOR_ROUNDING);
        for (ratio, statements) in self.claims.clone() {
            for part in statements.iter().flat_map(|statement| statement.inequalities()) {
                let tenth = part.figure.unit().and_then(|unit| unit.to_f64()).unwrap_or(0.0) / 10.0;
                // Only one search from both sides closes in on a ratio.
                if let [route] = Route::all_to(ratio, 0.0)[..]
                    && route.bounds(ratio, Side::Lower)
                    && turn.stop().is_none()
                {
                    let routes = Route::all_to(ratio, tenth.max(route.default_gap() / 10.0));
                    self.take_turns(Aim::Rounding(ratio, part.into()), &routes, &turn)?;
                }
            }
        }
        Ok(())
    }
}

impl Goal for Searches<'_, '_> {
    type Error = Error;

    /// A search that went on from a worse mechanism than the opener would start on poor knots.
    fn known(&self) -> Vec<Certificate> {
        let is_poor =
            |known: &Checked| self.openers.first().is_some_and(|opener| known.claim.bound >= opener.claim.bound);
        self.keeper.evidence.all().filter(|known| !is_poor(known)).map(|known| (**known).clone()).collect()
    }

    fn wants(&self, route: Route) -> bool {
        let is_served = |ratio| Route::all_to(ratio, 0.0).into_iter().any(|own| is_same_search(own, route));
        let could_decide = |ratio, statement: &Statement, known: &Enclosure| {
            let reach = self.keeper.evidence.enclosure(route.ratio());
            statement.inequalities().iter().filter(|part| part.verdict(known) == Verdict::Open).any(|part| {
                let figure = part.figure.value();
                (route.bounds(ratio, Side::Lower) && reach.upper.as_ref().is_none_or(|upper| upper >= figure))
                    || (route.bounds(ratio, Side::Upper) && reach.lower.as_ref().is_none_or(|lower| lower <= figure))
            })
        };
        self.reporter.stop().is_none()
            && match &self.aim {
                Aim::Enclosures => self.any_open(is_served, |_, _, _| true),
                Aim::Verdicts => self.ending_of(route).is_none() && self.any_open(is_served, could_decide),
                Aim::Rounding(ratio, part) => part.slip_is_unsettled(&self.keeper.evidence.enclosure(*ratio)),
            }
    }

    fn keep(&mut self, new: &Checked) -> Result<(), Error> {
        self.reporter.note(format_args!("proved {} ({})", new.class().statement(&new.claim), new.proof.kind()));
        self.keeper.keep("", new).map(drop)
    }

    /// The other claims are still worth a report.
    fn after_failure(&self, error: truthbound_prove::Error) -> Result<Status, Error> {
        Ok(error.into_status()?)
    }
}

/// Whether two routes differ at most in their gap.
fn is_same_search(first: Route, second: Route) -> bool {
    first == second || (first.ratio() == second.ratio() && !matches!(first, Route::Lattices { .. }))
}

/// A lower bound on I_any that takes a moment, and is above the published 1.5852.
pub fn rough_cuts() -> Result<Checked, Error> {
    let above = (20..=33).map(|twentieths| Exact::ratio(twentieths, 20));
    let grid = Grid::new(above.flat_map(|point| [point.recip().into(), point]))?;
    Ok(Prover::new(&()).cuts_bound(&grid)?.best)
}

/// A lower bound that is refuted for any number of tasks may be a published one on independent thresholds. If rough
/// cuts show that it holds there, they are kept, so that the report says so.
pub fn try_independent_thresholds(listed: &[Listed], keeper: &mut Keeper) -> Result<(), Error> {
    let on_i = keeper.evidence.enclosure(MechanismClass::IndependentThresholds.ratio(Tasks::Any));
    let is_suspect = |one: &&Listed| {
        let ratio = one.ratio().filter(|ratio| ratio.tasks == Tasks::Any && ratio.is_on_r_or_u());
        let is_refuted = |ratio| one.statement.verdict(&keeper.evidence.enclosure(ratio)) == Verdict::Refuted;
        ratio.is_some_and(is_refuted) && one.statement.verdict(&on_i) == Verdict::Open
    };
    let suspects = Vec::from_iter(listed.iter().filter(is_suspect));
    if !suspects.is_empty() {
        let cuts = rough_cuts()?;
        let with_cuts = Enclosure { lower: Some(cuts.claim.bound.clone()), ..on_i };
        if suspects.iter().any(|one| one.statement.verdict(&with_cuts) == Verdict::Holds) {
            keeper.keep("", &cuts)?;
        }
    }
    Ok(())
}

/// An upper bound for any number of tasks, and then a lower bound for two. They carry to nearly every ratio.
fn openers() -> Result<Vec<Checked>, Error> {
    let independent = Method::Reconstructed { a: Exact::ratio(1715, 1000), b: Exact::ratio(76, 100) };
    Ok(vec![
        methods::run(&independent, Tasks::Any, &())?.0,
        methods::run(&Method::Uniform { k: 10 }, Tasks::Count(2), &())?.0,
    ])
}
