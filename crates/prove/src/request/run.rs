//! The searches that `prove`'s flags ask for.

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Class, Exact, Side};
use truthbound_prove::{Grid, Prover, Status, Window, default_gap};
use truthbound_store::Store;

use super::{Args, report::Ending};
use crate::{failure::Failure, output::Console, progress::Reporter};

pub struct Run<'a> {
    args: &'a Args,
    console: Console,
    reporter: &'a Reporter,
    prover: Prover<'a>,
    pub store: Store,
    /// With --side, the other side may be proved on the way. It counts for the gap, unwritten.
    known: Vec<Certificate>,
}

impl<'a> Run<'a> {
    pub fn new(args: &'a Args, console: Console, reporter: &'a Reporter, store: Store) -> Self {
        let prover = Prover::new(reporter).with_limits(args.common.limits());
        Self { args, console, reporter, prover, known: store.certificates(), store }
    }

    /// Solves what is given, and then refines what is left to the prover.
    pub fn search(&mut self, grid: Option<&Grid>, window: Option<&Window>) -> Result<Ending, Failure> {
        if let Some(components) = self.args.components {
            let short = self.prover.short_mixture(self.args.tasks, components)?;
            self.keep(&short.best)?;
            return Ok(Ending { status: short.status, unsolved: None, gap: self.gap() });
        }
        let on_grid = grid.map_or(Ok(Status::Solved), |grid| self.on_grid(grid))?;
        let on_lattice = window.map_or(Ok(Status::Solved), |window| self.on_lattice(window))?;
        let mut given = [("grid", on_grid), ("lattice", on_lattice)].into_iter();
        let (unsolved, given) = given.find(|(_, status)| *status != Status::Solved).unzip();
        let status = match &self.args.gap {
            Some(gap) => self.refine_to(gap)?,
            None => given.unwrap_or(Status::Solved).and(self.refine_by_default()?),
        };
        Ok(Ending { status, unsolved, gap: self.gap() })
    }

    fn on_grid(&mut self, grid: &Grid) -> Result<Status, Failure> {
        self.console.progress(match grid.points() {
            [first, .., last] => format!("read {} grid points, from {first} to {last}", grid.points().len()),
            only => format!("read 1 grid point, {}", only[0]),
        });
        let (args, mut status, mut lower_grid) = (self.args, Status::Solved, grid.clone());
        if self.writes(Side::Upper) || args.binding_grid {
            let upper = self.prover.upper_bound(args.tasks, args.family(), grid)?;
            self.keep(&upper.best.certificate)?;
            status = upper.status;
            if args.binding_grid {
                lower_grid = upper.best.binding_grid;
            }
        }
        if self.writes(Side::Lower) && args.class() == Class::ScaleFree {
            let lower = self.prover.lower_bound(args.tasks, &lower_grid)?;
            self.keep(&lower.best)?;
            status = status.and(lower.status);
        }
        Ok(status)
    }

    fn on_lattice(&mut self, window: &Window) -> Result<Status, Failure> {
        let lower = self.prover.lattice_bound(self.args.tasks, window)?;
        self.keep(&lower.best)?;
        Ok(lower.status)
    }

    fn refine_to(&mut self, gap: &Exact) -> Result<Status, Failure> {
        let (args, prover, known) = (self.args, self.prover, self.known.clone());
        // A hair less, so that rounding to a float cannot end the search too early.
        let gap = gap.to_f64().unwrap_or(f64::MAX).min(f64::MAX) * (1.0 - 1e-12);
        match args.class() {
            Class::ScaleFree => prover.enclose(args.tasks, args.family(), gap, &known, |new| self.keep(new)),
            _ => prover.enclose_task_independent(args.tasks, args.family(), gap, &known, |new| self.keep(new)),
        }
    }

    /// Refines the sides for which nothing is given, as far as is quick.
    fn refine_by_default(&mut self) -> Result<Status, Failure> {
        let (args, prover, known) = (self.args, self.prover, self.known.clone());
        let (scale_free, mut status) = (args.class() == Class::ScaleFree, Status::Solved);
        if !scale_free && self.writes(Side::Lower) && args.lattice.is_none() {
            status = prover.refine_lattices(args.tasks, &known, |new| self.keep(new))?;
        }
        if args.grid.is_none() && (scale_free || self.writes(Side::Upper)) {
            let gap = default_gap(args.tasks);
            status = status.and(prover.enclose(args.tasks, args.family(), gap, &known, |new| self.keep(new))?);
        }
        Ok(status)
    }

    fn writes(&self, side: Side) -> bool {
        self.args.sides().contains(&side)
    }

    fn keep(&mut self, certificate: &Certificate) -> Result<(), Failure> {
        let (class, side) = (self.args.class(), certificate.claim.side);
        // The search for an upper bound on U proves scale-free lower bounds, which say nothing of U.
        if side == Side::Lower && certificate.class() != class {
            return Ok(());
        }
        let proved = format!("proved {} ({})", class.statement(&certificate.claim), certificate.proof.kind());
        if !self.writes(side) || self.store.offer(certificate)? {
            self.reporter.note(proved);
        } else {
            self.console.warn(proved + ", but the folder has as strong a bound; that stays");
        }
        self.known.push(certificate.clone());
        Ok(())
    }

    fn gap(&self) -> Option<Exact> {
        let bounds = |side: Side| self.known.iter().filter(move |c| c.claim.side == side).map(|c| &c.claim.bound);
        Some((&**bounds(Side::Upper).min()? - &**bounds(Side::Lower).max()?).into())
    }
}
