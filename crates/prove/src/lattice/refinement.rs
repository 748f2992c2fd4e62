//! Lower bounds on U, from ever larger lattices.

use truthbound_check::{Certificate, Checked, Class, Proof, Tasks};

use super::window::Window;
use crate::{Error, Prover, Status, best_claims::BestClaims};

/// The lattices that refinement solves, as rho and [R, W] or [R, W, T]. Few tasks need rho^R to reach 2. Three tasks
/// gain most where two times add up to a third: 1.324718 is just above the root of rho^3 = rho + 1, and did best of
/// fifteen values that were tried.
const LATTICES: &[(&str, &[u32])] =
    &[("1.5", &[2, 2]), ("1.21", &[4, 4]), ("1.123", &[6, 6]), ("1.324718", &[3, 7, 1]), ("1.324718", &[2, 7, 2])];
/// A lattice with more unknowns takes over ten seconds, so it waits until a gap asks for it.
const QUICK_UNKNOWNS: usize = 2100;

impl Prover<'_> {
    /// Proves lower bounds on U on ever larger lattices, as far as those that take seconds.
    ///
    /// `known` and `keep` are as for [`enclose`](Self::enclose).
    pub fn refine_lattices<E: From<Error>>(
        &self,
        tasks: Tasks,
        known: &[Certificate],
        mut keep: impl FnMut(&Certificate) -> Result<(), E>,
    ) -> Result<Status, E> {
        self.solve_lattices(tasks, false, known, |checked| keep(checked))
    }

    /// Solves the lattices that take seconds, or else the slow ones. A stop never ends it before it has a bound.
    pub(crate) fn solve_lattices<E: From<Error>>(
        &self,
        tasks: Tasks,
        are_slow: bool,
        known: &[Certificate],
        mut keep: impl FnMut(&Checked) -> Result<(), E>,
    ) -> Result<Status, E> {
        let (mut windows, mut bounds) = (windows_for(tasks)?, BestClaims::default());
        let is_slow = |window: &Window| window.unknowns(tasks) > QUICK_UNKNOWNS;
        for known in known.iter().filter(|known| known.claim.tasks == tasks && known.class() == Class::TaskIndependent)
        {
            bounds.improve(known);
            if let Proof::Lattice(proof) = &known.proof
                && let Some(own) = windows.iter().position(|w| w.rho == proof.rho && w.types() == proof.types)
            {
                // It may have been cut short, and a quick one is worth solving again.
                windows.drain(..own + usize::from(is_slow(&windows[own])));
            }
        }
        let mut last = Status::Solved;
        for window in windows.iter().filter(|window| is_slow(window) == are_slow) {
            if let Some(status) = self.stop().filter(|_| bounds.has_lower()) {
                return Ok(status);
            }
            let outcome = match self.checked_lattice_bound(tasks, window) {
                Err(error) if bounds.has_lower() => return Ok(error.into_status()?),
                outcome => outcome?,
            };
            if bounds.improve(&outcome.best) {
                keep(&outcome.best)?;
            }
            last = outcome.status;
        }
        Ok(if are_slow { last.and(Status::Stalled("no lattice that it knows of gives more".into())) } else { last })
    }
}

/// The smallest first.
fn windows_for(tasks: Tasks) -> Result<Vec<Window>, Error> {
    let window = |&(rho, sizes): &(&str, &[u32])| {
        let window = Window::new(rho.parse()?, sizes[0], sizes[1])?;
        sizes.get(2).into_iter().try_fold(window, |window, &slant| window.with_triples(slant))
    };
    LATTICES.iter().filter(|(_, sizes)| sizes.len() == 2 || tasks > Tasks::Count(2)).map(window).collect()
}
