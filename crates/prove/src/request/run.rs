//! The searches that a request asks for.

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Checked, Class, Exact, Side, Tasks};
use truthbound_store::{Observer, Ratio, Store, best_on, is_stronger};

use super::{Coverage, Found, Request, RequestError, Solver};
use crate::lattice::ROUGH_GAP;
use crate::{Error, Family, Grid, Prover, Reporter, Status, Window, default_gap};

pub(super) struct Run<'a> {
    request: &'a Request,
    reporter: &'a Reporter<'a>,
    prover: Prover<'a>,
    /// One for each ratio under which a certificate may be written. None without a folder.
    stores: Vec<Store>,
    /// What is in no store: all without a folder, and else the side that is not wanted, which counts for the gap.
    unwritten: Vec<Checked>,
}

/// A refinement that gives one of the bounds, or both.
#[derive(Clone, Copy)]
enum Route {
    /// A lower bound on R_2 is one on every U_n, and for few tasks no lattice gives as much.
    TwoTasks,
    /// The lattices that take seconds.
    Lattices,
    /// R for the request's own tasks, to within this gap.
    Own(f64),
}

/// Why a search ended before the prover would have ended it.
enum Halt {
    GapIsMet,
    Failed(RequestError),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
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
            let short = self.prover.short_mixture(request.tasks, components)?;
            self.keep(&short.best)?;
            return Ok(self.found(short.status, None));
        }
        let on_grid = request.grid.as_ref().map_or(Ok(Status::Solved), |grid| self.on_grid(grid))?;
        let on_lattice = request.lattice.as_ref().map_or(Ok(Status::Solved), |window| self.on_lattice(window))?;
        let mut given = [("grid", on_grid), ("lattice", on_lattice)].into_iter();
        let (unsolved, given) = given.find(|(_, status)| *status != Status::Solved).unzip();
        let refined = match &request.gap {
            Some(gap) => self.refine_to(gap),
            None => self.refine_by_default().map(|status| given.unwrap_or(Status::Solved).and(status)),
        };
        match refined {
            Ok(status) => Ok(self.found(status, unsolved)),
            Err(Halt::GapIsMet) => Ok(self.found(Status::Solved, unsolved)),
            Err(Halt::Failed(error)) => Err(error),
        }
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
        if request.wants(Side::Upper) || request.binding_grid {
            let upper = self.prover.upper_bound(request.tasks, request.family(), grid)?;
            self.keep(&upper.best.certificate)?;
            status = upper.status;
            if request.binding_grid {
                lower_grid = upper.best.binding_grid;
            }
        }
        if request.wants(Side::Lower) && request.seeks_lower_on_grids() {
            let lower = match request.solver {
                Solver::Generation => self.prover.lower_bound(request.tasks, &lower_grid)?,
                Solver::Direct => self.prover.direct_lower_bound(request.tasks, &lower_grid)?,
            };
            self.keep(&lower.best)?;
            status = status.and(lower.status);
        }
        Ok(status)
    }

    fn on_lattice(&mut self, window: &Window) -> Result<Status, RequestError> {
        let lower = self.prover.lattice_bound(self.request.tasks, window)?;
        self.keep(&lower.best)?;
        Ok(lower.status)
    }

    fn refine_to(&mut self, gap: &Exact) -> Result<Status, Halt> {
        let (request, prover) = (self.request, self.prover);
        // A hair less, so that rounding to a float cannot end the search too early.
        let gap = gap.to_f64().unwrap_or(f64::MAX).min(f64::MAX) * (1.0 - 1e-12);
        if request.takes_lower_from(request.tasks.into()) {
            return self.follow(Route::Own(gap), self.reporter);
        }
        self.halt_if_gap_is_met()?;
        // Without a time limit, no route can leave another without its turn.
        let is_timed = request.time_limit.is_some();
        let routes = [
            (request.coverage() == Coverage::Truthful).then_some(Route::TwoTasks),
            is_timed.then_some(Route::Lattices),
            (is_timed && self.best(Side::Upper).is_none()).then_some(Route::Own(ROUGH_GAP.max(gap))),
        ];
        self.take_turns(routes.into_iter().flatten().collect())?;
        prover.enclose_task_independent(request.tasks, request.family(), gap, &self.known(), |new| self.refined(new))
    }

    /// Refines the sides for which nothing is given, as far as is quick.
    fn refine_by_default(&mut self) -> Result<Status, Halt> {
        let request = self.request;
        let on_u = request.wants(Side::Lower) && request.lattice.is_none() && !request.seeks_lower_on_grids();
        let on_r = request.grid.is_none() && (request.seeks_lower_on_grids() || request.wants(Side::Upper));
        let routes = [
            (on_u && request.coverage() == Coverage::Truthful).then_some(Route::TwoTasks),
            on_u.then_some(Route::Lattices),
            on_r.then_some(Route::Own(default_gap(request.tasks))),
        ];
        self.take_turns(routes.into_iter().flatten().collect())
    }

    /// Gives each route an equal share of the time that is left, and again while there is some.
    fn take_turns(&mut self, mut routes: Vec<Route>) -> Result<Status, Halt> {
        let mut status = Status::Solved;
        while !routes.is_empty() {
            let mut unfinished = Vec::new();
            for (done, &route) in routes.iter().enumerate() {
                match self.follow(route, &self.reporter.share(routes.len() - done))? {
                    Status::OutOfTime => unfinished.push(route),
                    ending => status = status.and(ending),
                }
            }
            if let Some(stop) = self.reporter.stop().filter(|_| !unfinished.is_empty()) {
                return Ok(status.and(stop));
            }
            routes = unfinished;
        }
        Ok(status)
    }

    fn follow(&mut self, route: Route, turn: &Reporter) -> Result<Status, Halt> {
        let (request, two, known) = (self.request, Tasks::Count(2), self.known());
        let (prover, keep) = (Prover::new(turn).with_limits(request.limits), |new: &Certificate| self.refined(new));
        match route {
            Route::TwoTasks => prover.enclose(two, Family::best_for(two), default_gap(two), &known, keep),
            Route::Lattices => prover.refine_lattices(request.tasks, &known, keep),
            Route::Own(gap) => prover.enclose(request.tasks, request.family(), gap, &known, keep),
        }
    }

    /// Keeps what refinement has found. The prover sees only its own route, and another may have given more.
    fn refined(&mut self, new: &Certificate) -> Result<(), Halt> {
        let from_elsewhere = self.best(new.claim.side).filter(|best| Ratio::of(best) != Ratio::of(new));
        if from_elsewhere.is_none_or(|best| is_stronger(&new.claim, &best.claim)) {
            self.keep(new).map_err(Halt::Failed)?;
        }
        self.halt_if_gap_is_met()
    }

    fn halt_if_gap_is_met(&self) -> Result<(), Halt> {
        let is_met = self.gap().zip(self.request.gap.as_ref()).is_some_and(|(gap, asked)| gap <= *asked);
        if is_met { Err(Halt::GapIsMet) } else { Ok(()) }
    }

    fn keep(&mut self, certificate: &Certificate) -> Result<(), RequestError> {
        // A search for one side of U proves bounds on R on the way, of which not all carry.
        if !self.counts(certificate) {
            return Ok(());
        }
        let checked = Checked::new(certificate.clone(), self.request.limits).map_err(Error::from)?;
        let class =
            if self.request.coverage() == Coverage::TaskIndependent { Class::TaskIndependent } else { checked.class() };
        let proved = format!("proved {} ({})", class.statement(&checked.claim), checked.proof.kind());
        let is_wanted = self.request.wants(checked.claim.side);
        match self.stores.iter_mut().find(|store| is_wanted && store.keeps(&checked)) {
            None => self.unwritten.push(checked),
            Some(store) => {
                if store.keep(&checked, self.reporter)?.is_none() {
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
            Side::Upper => certificate.claim.tasks == self.request.tasks,
        }
    }

    fn all(&self) -> impl Iterator<Item = &Checked> {
        self.stores.iter().flat_map(Store::held).chain(&self.unwritten)
    }

    fn known(&self) -> Vec<Certificate> {
        self.all().map(|checked| (**checked).clone()).collect()
    }

    fn best(&self, side: Side) -> Option<&Checked> {
        best_on(self.all().filter(|checked| self.counts(checked)), self.request.ratio(), side)
    }

    fn gap(&self) -> Option<Exact> {
        Some((&*self.best(Side::Upper)?.claim.bound - &*self.best(Side::Lower)?.claim.bound).into())
    }
}
