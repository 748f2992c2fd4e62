//! Bounds on U, from ever larger lattices.

use truthbound_check::{Certificate, Class, Proof, Side, Tasks};

use super::window::Window;
use crate::{Error, Family, Prover, Status, bounds::Bounds, default_gap};

/// The lattices that refinement solves, as rho and [R, W] or [R, W, T]. Few tasks need rho^R to reach 2. Three tasks
/// gain most where two times add up to a third: 1.324718 is just above the root of rho^3 = rho + 1, and did best of
/// fifteen values that were tried.
const LATTICES: &[(&str, &[u32])] =
    &[("1.5", &[2, 2]), ("1.21", &[4, 4]), ("1.123", &[6, 6]), ("1.324718", &[3, 7, 1]), ("1.324718", &[2, 7, 2])];
/// A lattice with more unknowns takes over ten seconds, so it waits until a gap asks for it.
const QUICK_UNKNOWNS: usize = 2100;
/// An upper bound on R is first sought within this, which takes a moment and may be enough.
pub(crate) const ROUGH_GAP: f64 = 1e-2;

impl Prover<'_> {
    /// Proves lower bounds on U on ever larger lattices, as far as those that take seconds.
    ///
    /// `known` and `keep` are as for [`enclose`](Self::enclose).
    pub fn refine_lattices<E: From<Error>>(
        &self,
        tasks: Tasks,
        known: &[Certificate],
        keep: impl FnMut(&Certificate) -> Result<(), E>,
    ) -> Result<Status, E> {
        LatticeRounds::new(*self, tasks, f64::NEG_INFINITY, known, keep)?.solve_windows(true)
    }

    /// As [`enclose`](Self::enclose), for U. The upper bound is one on R, since U_n <= R_n.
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
        let mut rounds = LatticeRounds::new(*self, tasks, gap, known, keep)?;
        rounds.solve_windows(true)?;
        // A scale-free lower bound tells how far the upper one could still fall.
        let mut known = known.to_vec();
        for scale_free_gap in [ROUGH_GAP, default_gap(tasks)] {
            if rounds.is_open() && rounds.stop().is_none() {
                self.enclose(tasks, family, scale_free_gap, &known.clone(), |certificate| {
                    known.push(certificate.clone());
                    rounds.offer(certificate)
                })?;
            }
        }
        match rounds.stop() {
            Some(status) if rounds.is_open() => Ok(status),
            _ => rounds.solve_windows(false),
        }
    }
}

struct LatticeRounds<'a, Keep> {
    prover: Prover<'a>,
    tasks: Tasks,
    gap: f64,
    bounds: Bounds,
    /// Those still to be solved, the largest first.
    windows: Vec<Window>,
    keep: Keep,
}

impl<'a, E: From<Error>, Keep: FnMut(&Certificate) -> Result<(), E>> LatticeRounds<'a, Keep> {
    fn new(prover: Prover<'a>, tasks: Tasks, gap: f64, known: &[Certificate], keep: Keep) -> Result<Self, Error> {
        let mut windows = Vec::new();
        for &(rho, sizes) in LATTICES.iter().rev() {
            let window = Window::new(rho.parse()?, sizes[0], sizes[1])?;
            match sizes.get(2) {
                Some(&slant) if tasks > Tasks::Count(2) => windows.push(window.with_triples(slant)?),
                Some(_) => (),
                None => windows.push(window),
            }
        }
        let mut bounds = Bounds::default();
        for certificate in known.iter().filter(|known| known.claim.tasks == tasks && bounds_u(known)) {
            bounds.improve(certificate);
            if let Proof::Lattice(proof) = &certificate.proof
                && let Some(own) = windows.iter().position(|w| w.rho == proof.rho && w.types() == proof.types)
            {
                // It may have been cut short, and a quick one is worth solving again.
                windows.truncate(own + usize::from(is_quick(&windows[own], tasks)));
            }
        }
        Ok(Self { prover, tasks, gap, bounds, windows, keep })
    }

    fn offer(&mut self, certificate: &Certificate) -> Result<(), E> {
        if bounds_u(certificate) && self.bounds.improve(certificate) { (self.keep)(certificate) } else { Ok(()) }
    }

    fn is_open(&self) -> bool {
        self.bounds.gap() > self.gap
    }

    /// Why it must end now. It never must before both sides are bounded.
    fn stop(&self) -> Option<Status> {
        self.prover.stop().filter(|_| self.bounds.gap().is_finite())
    }

    /// Goes on until the gap is met, or no window is left of the quick ones, or of all.
    fn solve_windows(&mut self, quick_only: bool) -> Result<Status, E> {
        let mut last = Status::Solved;
        while self.is_open() {
            let Some(window) = self.windows.pop_if(|window| !quick_only || is_quick(window, self.tasks)) else {
                let largest = Status::Stalled("no lattice that it knows of gives more".into());
                return Ok(if quick_only { last } else { last.and(largest) });
            };
            if let Some(status) = self.prover.stop().filter(|_| self.bounds.has_lower()) {
                self.windows.push(window);
                return Ok(status);
            }
            match self.prover.lattice_bound(self.tasks, &window) {
                Ok(outcome) => {
                    self.offer(&outcome.best)?;
                    last = outcome.status;
                }
                Err(error) if self.bounds.has_lower() => return Ok(error.into_status()?),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(Status::Solved)
    }
}

fn is_quick(window: &Window, tasks: Tasks) -> bool {
    window.unknowns(tasks) <= QUICK_UNKNOWNS
}

/// A scale-free lower bound says nothing of U.
fn bounds_u(certificate: &Certificate) -> bool {
    certificate.claim.side == Side::Upper || certificate.class() == Class::TaskIndependent
}
