//! The ratio of a given mechanism, under a monitor. `truthbound_mechanism::certify` does the work.

use truthbound_check::{Certificate, Checked, Exact, Mixture, Node, Tasks};
use truthbound_input::Error as InputError;
use truthbound_mechanism::certify::{self, Certifier};

use crate::{Error, Prover, Rated, Status};

/// A mechanism's checked upper bound, and an instance that shows it to be nearly tight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// The certificate, which the checker has accepted.
    pub certificate: Certificate,
    /// A point (x, y), at no knot, where phi is within 1e-9 of the bound.
    pub worst: [Exact; 2],
}

impl Prover<'_> {
    /// Bounds the ratio of a mixture to within 1e-9, or gives [`Error::Stopped`].
    ///
    /// Nearly all the time goes to the exact checker, and grows with the square of the knots. It cannot be
    /// interrupted, so after a stop it finishes its pass on a thread of its own.
    ///
    /// ```
    /// use truthbound_check::{Component, Exact, Mixture, Tasks};
    /// use truthbound_prove::Prover;
    ///
    /// // Nisan and Ronen: each threshold is 3/4 or 4/3, by a fair coin.
    /// let (low, high, half) = (Exact::ratio(3, 4), Exact::ratio(4, 3), Exact::ratio(1, 2));
    /// let knots = vec![low.clone(), low, Exact::ratio(1, 1), high.clone(), high];
    /// let coins = Component { weight: Exact::ratio(1, 1), shares: vec![(0, half.clone()), (3, half)] };
    /// let certified = Prover::new(&()).certify_mixture(Tasks::Any, Mixture { knots, components: vec![coins] })?;
    /// assert_eq!(certified.certificate.claim.bound.decimal(9, false), "1.750000000");
    /// # Ok::<(), truthbound_prove::Error>(())
    /// ```
    pub fn certify_mixture(&self, tasks: Tasks, mixture: Mixture) -> Result<Certified, Error> {
        self.certify(move |certifier| certifier.mixture(tasks, mixture))
    }

    /// As [`certify_mixture`](Self::certify_mixture), for the two-task mechanism with z_2 = 1/z_1 and this CDF.
    pub fn certify_mirrored(&self, nodes: Vec<Node>) -> Result<Certified, Error> {
        self.certify(move |certifier| certifier.mirrored(nodes))
    }

    /// As [`truthbound_input::rate`], but a stop does not wait for the checker.
    pub fn rate(&self, text: &str) -> Result<Rated, InputError> {
        let text = text.to_owned();
        let rated = self.on_worker(move |prover| {
            let rated = truthbound_input::rate(&text, prover.limits, &|| prover.must_stop());
            prover.poll().map(|()| rated)
        });
        rated.map_err(|error| InputError::PastLimit(error.to_string()))?
    }

    fn certify(
        &self,
        job: impl FnOnce(Certifier) -> Result<(Checked, [Exact; 2]), certify::Error> + Send + 'static,
    ) -> Result<Certified, Error> {
        self.on_worker(move |prover| {
            match job(Certifier { limits: prover.limits, check: Checked::new, should_stop: &|| prover.must_stop() }) {
                Ok((upper, worst)) => Ok(Certified { certificate: (*upper).clone(), worst }),
                Err(certify::Error::Stopped) => Err(Error::Stopped(prover.stop().unwrap_or(Status::Interrupted))),
                Err(error) => Err(error.into()),
            }
        })
    }
}

/// [`Prover::certify_mixture`] within the default limits, and without a monitor.
pub fn certify_mixture(tasks: Tasks, mixture: Mixture) -> Result<Certified, Error> {
    Prover::new(&()).certify_mixture(tasks, mixture)
}

/// [`Prover::certify_mirrored`] within the default limits, and without a monitor.
pub fn certify_mirrored(nodes: Vec<Node>) -> Result<Certified, Error> {
    Prover::new(&()).certify_mirrored(nodes)
}
