//! The bound that one window gives: its semidefinite relaxation is solved, rounded and checked.

use truthbound_check::{Certificate, Checked, Class, Exact, Lattice, LatticeWeight, Product, Proof, Side, Tasks};

use super::{relaxation::Relaxation, rounding, window::Window};
use crate::{Error, Outcome, Prover, family::require_tasks, semidefinite::MOST_UNKNOWNS, watch::Watch};

/// How closely a lattice's optimum is sought. The multipliers that should be 0 then round to 0.
const TOLERANCE: f64 = 1e-9;
/// A proof that is further from the optimum has stalled. Rounding alone costs a tenth of this.
const ACCURACY: f64 = 1e-5;
/// Decimal places of a lattice's proof. Each of its thousands of monomials loses about one in the last.
const PLACES: u32 = 10;

impl Prover<'_> {
    /// The best lower bound on U that a window of a lattice gives, checked. It is never below 1.
    ///
    /// ```
    /// use truthbound_check::{Class, Exact, Tasks};
    /// use truthbound_prove::{Prover, Window};
    ///
    /// let window = Window::new(Exact::ratio(4, 3), 2, 2)?;
    /// let certificate = Prover::new(&()).lattice_bound(Tasks::Any, &window)?.best;
    /// assert_eq!(certificate.class(), Class::TaskIndependent);
    /// assert_eq!(certificate.claim.bound.decimal(5, false), "1.54941");
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn lattice_bound(&self, tasks: Tasks, window: &Window) -> Result<Outcome<Certificate>, Error> {
        self.checked_lattice_bound(tasks, window).map(Outcome::unmarked)
    }

    pub(crate) fn checked_lattice_bound(&self, tasks: Tasks, window: &Window) -> Result<Outcome<Checked>, Error> {
        require_tasks(tasks)?;
        let (unknowns, most) = (window.unknowns(tasks), MOST_UNKNOWNS);
        if window.triples.is_some() && tasks == Tasks::Count(2) {
            return Err(Error::Request("instances of three tasks give no bound for 2 tasks".into()));
        } else if unknowns > most {
            return Err(Error::TooLarge(format!(
                "the lattice has about {unknowns} unknowns, past the limit of {most}"
            )));
        }
        match self.solve_window(tasks, window) {
            Err(Error::Stopped(status)) => Ok(Outcome { best: self.bound_of_one(tasks, window)?, status }),
            result => result,
        }
    }

    fn solve_window(&self, tasks: Tasks, window: &Window) -> Result<Outcome<Checked>, Error> {
        let relaxation = Relaxation::new(tasks, window, *self)?;
        let watch = Watch { class: Class::TaskIndependent, ..self.watch(tasks, Side::Lower, window.types().len()) };
        let program = &relaxation.program;
        let solution = program.solve(TOLERANCE, watch, |at| program.dual_bound(at))?;
        // The first iterates prove nothing, and are the slowest to round and to check.
        if program.dual_bound(&solution.iterate) < 1.0 {
            self.poll()?;
        }
        let proof = rounding::rounded(tasks, window, &relaxation, &solution.iterate, PLACES);
        let proof = proof.ok_or_else(Error::overflow)?;
        let best = match proof.best_bound(tasks, &self.limits)? {
            bound if bound < Exact::ratio(1, 1) => self.bound_of_one(tasks, window)?,
            bound => self.checked(tasks, Side::Lower, &bound, Proof::Lattice(proof))?,
        };
        Ok(Outcome { status: self.judge(&best, solution.unknowns[0], ACCURACY), best })
    }

    fn bound_of_one(&self, tasks: Tasks, window: &Window) -> Result<Checked, Error> {
        Ok(self.checked(tasks, Side::Lower, &Exact::ratio(1, 1), Proof::Lattice(proof_of_one(window)))?)
    }
}

/// Two equal tasks cost 1, and 1 more if either machine gets both.
fn proof_of_one(window: &Window) -> Lattice {
    let both_to = |facet| Product { facets: vec![facet; 2], multiplier: Exact::ratio(1, 1) };
    Lattice {
        class: Class::TaskIndependent,
        rho: window.rho.clone(),
        types: vec![[0, 0]],
        weights: vec![LatticeWeight { x: 0, y: 0, z: None, weight: Exact::ratio(1, 1) }],
        products: vec![both_to([Some(0), None]), both_to([None, Some(0)])],
        vectors: vec![vec![Exact::ratio(0, 1)]; 2],
    }
}
