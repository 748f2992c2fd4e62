//! The searches that a request asks for.

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Checked, Class, Exact, Side, Tasks};
use truthbound_claims::{Ratio, best_on, is_stronger};
use truthbound_store::{Observer, Store};

use super::{Coverage, Found, Request, RequestError, Solver};
use crate::{DEFAULT_INDEPENDENT_GAP, Goal, Grid, Prover, Reporter, Route, Status, Window, default_gap};

pub(super) struct Run<'a> {
    request: &'a Request,
    reporter: &'a Reporter<'a>,
    prover: Prover<'a>,
    /// One for each ratio under which a certificate may be written. None without a folder.
    stores: Vec<Store>,
    /// What is in no store: all without a folder, and else what is not wanted but may count for the gap or help a route.
    unwritten: Vec<Checked>,
}

impl<'a> Run<'a> {
    pub fn open(request: &'a Request, reporter: &'a Reporter) -> Result<Self, RequestError> {
        let mut ratios = vec![request.ratio()];
        if request.coverage() == Coverage::Truthful {
            ratios.push(if request.tasks == Tasks::Any { Tasks::Any } else { Tasks::Count(2) }.into());
        }
        let open = |out, ratio| match request.components {
            Some(components) => Store::open_short(out, ratio, components, request.limits),
            None => Store::open(out, ratio, request.limits),
        };
        let stores = request.out.iter().flat_map(|out| ratios.iter().map(move |&ratio| open(out, ratio)));
        let prover = Prover::new(reporter).with_limits(request.limits);
        Ok(Self { request, reporter, prover, stores: stores.collect::<Result<_, _>>()?, unwritten: Vec::new() })
    }

    /// Solves what is given, and then refines what is left to the prover.
    pub fn search(mut self) -> Result<Found, RequestError> {
        let request = self.request;
        if let Some(components) = request.components {
            let short = self.prover.checked_short_mixture(request.searched_tasks(), components)?;
            self.record(&short.best)?;
            return Ok(self.found(short.status, None));
        }
        let on_grid = request.grid.as_ref().map_or(Ok(Status::Solved), |grid| self.on_grid(grid))?;
        let on_lattice = request.lattice.as_ref().map_or(Ok(Status::Solved), |window| self.on_lattice(window))?;
        let mut given = [("grid", on_grid), ("lattice", on_lattice)].into_iter();
        let (unsolved, given) = given.find(|(_, status)| *status != Status::Solved).unzip();
        let status = match &request.gap {
            Some(gap) => self.refine_to(gap)?,
            None => given.unwrap_or(Status::Solved).and(self.refine_by_default()?),
        };
        Ok(self.found(status, unsolved))
    }

    fn found(&self, status: Status, unsolved: Option<&str>) -> Found {
        let wanted =
            [Side::Lower, Side::Upper].map(|side| self.best(side).filter(|_| self.request.wants(side)).cloned());
        Found::new(self.request, wanted, self.gap(), status, unsolved)
    }

    fn on_grid(&mut self, grid: &Grid) -> Result<Status, RequestError> {
        self.reporter.progress(&match grid.points() {
            [first, .., last] => format!("read {} grid points, from {first} to {last}", grid.points().len()),
            only => format!("read 1 grid point, {}", only[0]),
        });
        let (request, mut status, mut lower_grid) = (self.request, Status::Solved, grid.clone());
        let tasks = request.searched_tasks();
        if request.is_independent() {
            return self.on_grid_for_independent(grid);
        } else if request.wants(Side::Upper) || request.binding_grid {
            let upper = self.prover.checked_upper_bound(tasks, request.family(), grid)?;
            let (certificate, binding_grid) = upper.best;
            self.record(&certificate)?;
            status = upper.status;
            if request.binding_grid {
                lower_grid = binding_grid;
            }
        }
        if request.wants(Side::Lower) && request.seeks_lower_on_grids() {
            let lower = match request.solver {
                Solver::Generation => self.prover.checked_lower_bound(tasks, &lower_grid)?,
                Solver::Direct => self.prover.checked_direct_lower_bound(tasks, &lower_grid)?,
            };
            self.record(&lower.best)?;
            status = status.and(lower.status);
        }
        Ok(status)
    }

    fn on_grid_for_independent(&mut self, grid: &Grid) -> Result<Status, RequestError> {
        let mut status = Status::Solved;
        for (side, shares) in
            [(Side::Lower, 2), (Side::Upper, 1)].into_iter().filter(|(side, _)| self.request.wants(*side))
        {
            let turn = self.reporter.share(if self.request.side.is_some() { 1 } else { shares });
            let prover = Prover::new(&turn).with_limits(self.request.limits);
            let outcome = if side == Side::Lower { prover.cuts_bound(grid) } else { prover.independent_bound(grid) }?;
            self.record(&outcome.best)?;
            status = status.and(outcome.status);
        }
        Ok(status)
    }

    fn on_lattice(&mut self, window: &Window) -> Result<Status, RequestError> {
        let lower = self.prover.checked_lattice_bound(self.request.tasks, window)?;
        self.record(&lower.best)?;
        Ok(lower.status)
    }

    fn refine_to(&mut self, gap: &Exact) -> Result<Status, RequestError> {
        let (request, prover) = (self.request, self.prover);
        // A hair less, so that rounding to a float cannot end the search too early.
        let gap = gap.to_f64().unwrap_or(f64::MAX).min(f64::MAX) * (1.0 - 1e-12);
        match request.is_independent() || request.takes_lower_from(request.searched_tasks().into()) {
            true => self.follow(&[self.own_route(Some(gap))]),
            false => prover.close_in_on_u(request.tasks, request.family(), self.by_two_tasks(), self),
        }
    }

    /// Refines the sides for which nothing is given, as far as is quick.
    fn refine_by_default(&mut self) -> Result<Status, RequestError> {
        let (request, tasks) = (self.request, self.request.tasks);
        let on_u = request.wants(Side::Lower) && request.lattice.is_none() && !request.seeks_lower_on_grids();
        let on_r = request.grid.is_none() && (request.seeks_lower_on_grids() || request.wants(Side::Upper));
        let routes = [
            self.by_two_tasks().filter(|_| on_u),
            on_u.then_some(Route::Lattices { tasks, are_slow: false }),
            on_r.then_some(self.own_route(None)),
        ];
        self.follow(&Vec::from_iter(routes.into_iter().flatten()))
    }

    /// The route that gives the upper bound, to within this gap or its default.
    fn own_route(&self, gap: Option<f64>) -> Route {
        let (tasks, family) = (self.request.searched_tasks(), self.request.family());
        match self.request.is_independent() {
            true => Route::Independent { gap: gap.unwrap_or(DEFAULT_INDEPENDENT_GAP) },
            false => Route::Grids { tasks, family, gap: gap.unwrap_or(default_gap(tasks)) },
        }
    }

    /// A lower bound on R_2 is one on every U_n, and for few tasks no lattice gives as much.
    fn by_two_tasks(&self) -> Option<Route> {
        let two = Tasks::Count(2);
        self.request.takes_lower_from(two.into()).then(|| Route::grids(two, default_gap(two)))
    }

    fn follow(&mut self, routes: &[Route]) -> Result<Status, RequestError> {
        let prover = self.prover;
        Ok(prover.take_turns(routes, self)?.into_iter().fold(Status::Solved, |all, (_, status)| all.and(status)))
    }

    /// Writes a certificate to its store, and tells the user.
    fn record(&mut self, checked: &Checked) -> Result<(), RequestError> {
        // A search for one side of U proves bounds on R on the way, of which not all carry.
        if !self.counts(checked) {
            self.unwritten.push(checked.clone());
            return Ok(());
        }
        let class = match self.request.coverage() {
            Coverage::TaskIndependent => Class::TaskIndependent,
            Coverage::IndependentThresholds => Class::IndependentThresholds,
            Coverage::ScaleFree | Coverage::Truthful | Coverage::InExpectation => checked.class(),
        };
        let proved = format!("proved {} ({})", class.statement(&checked.claim), checked.proof.kind());
        let is_wanted = self.request.wants(checked.claim.side);
        match self.stores.iter_mut().find(|store| is_wanted && store.keeps(checked)) {
            None => self.unwritten.push(checked.clone()),
            Some(store) => {
                if store.keep(checked, self.reporter)?.is_none() {
                    self.reporter.warn(&(proved + ", but the folder has as strong a bound; that stays"));
                    return Ok(());
                }
            }
        }
        self.reporter.note(proved);
        Ok(())
    }

    fn counts(&self, certificate: &Certificate) -> bool {
        match certificate.claim.side {
            Side::Lower => self.request.takes_lower_from(Ratio::of(certificate)),
            Side::Upper => certificate.claim.tasks == self.request.searched_tasks(),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Checked> {
        self.stores.iter().flat_map(Store::held).chain(&self.unwritten)
    }

    fn best(&self, side: Side) -> Option<&Checked> {
        best_on(self.all().filter(|checked| self.counts(checked)), self.request.ratio(), side)
    }

    fn gap(&self) -> Option<Exact> {
        Some((&*self.best(Side::Upper)?.claim.bound - &*self.best(Side::Lower)?.claim.bound).into())
    }
}

impl Goal for Run<'_> {
    type Error = RequestError;

    fn known(&self) -> Vec<Certificate> {
        self.all().map(|checked| (**checked).clone()).collect()
    }

    fn wants(&self, _: Route) -> bool {
        self.gap().zip(self.request.gap.as_ref()).is_none_or(|(gap, asked)| gap > *asked)
    }

    /// A route sees only its own bounds, and another may have given more.
    fn keep(&mut self, new: &Checked) -> Result<(), RequestError> {
        let from_elsewhere = self.best(new.claim.side).filter(|best| Ratio::of(best) != Ratio::of(new));
        if from_elsewhere.is_some_and(|best| !is_stronger(&new.claim, &best.claim)) {
            self.unwritten.push(new.clone());
            return Ok(());
        }
        self.record(new)
    }
}
