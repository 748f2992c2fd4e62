//! From the text of a mechanism file to its certificate and its worst instance.

use std::fmt::Display;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use truthbound_check::{Certificate, Checked, Exact};
use truthbound_input::Error as InputError;
use truthbound_input::mechanism_file::{self, Cause, Described};
use truthbound_input::text::{is_certificate, show::exact};
use truthbound_mechanism::{Error as MechanismError, Mechanism, Task};
use truthbound_store::to_json;

use crate::{Certified, Error, Prover};

/// Two tasks, and a mechanism's exact ratio on them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Each task's times on machines 1 and 2.
    pub times: [[BigRational; 2]; 2],
    /// The expected makespan over the optimum.
    pub ratio: Exact,
}

impl Instance {
    /// The tasks (1, 1/x) and (y, 1).
    pub fn at(mechanism: &Mechanism, [x, y]: [&BigRational; 2]) -> Result<Self, MechanismError> {
        let times = [[BigRational::one(), x.recip()], [y.clone(), BigRational::one()]];
        let tasks: Vec<_> = times.iter().map(|[first, second]| Task::new(first, second)).collect::<Result<_, _>>()?;
        Ok(Self { ratio: mechanism.evaluate(&tasks)?.ratio.into(), times })
    }

    /// The times as exact text.
    pub fn written(&self) -> [[String; 2]; 2] {
        self.times.each_ref().map(|task| task.each_ref().map(exact))
    }

    /// A times file.
    pub fn to_csv(&self) -> String {
        self.written().iter().fold("machine 1,machine 2\n".into(), |text, task| text + &task.join(",") + "\n")
    }
}

/// A mechanism whose ratio is enclosed to within 1e-9.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rated {
    /// The bound from above.
    pub upper: Checked,
    /// The bound from below.
    pub worst: Instance,
    /// The mechanism, ready to run.
    pub mechanism: Mechanism,
}

impl Prover<'_> {
    /// Encloses the ratio of the mechanism in a TOML text. An error names the line and column to look at.
    ///
    /// ```
    /// let text = "kind = 'reciprocal'\ncdf = [[1, 0.5], [2, 1]]";
    /// let rated = truthbound_prove::Prover::new(&()).rate(text)?;
    /// assert_eq!(rated.upper.claim.to_string(), "R_2 <= 1.53125");
    /// assert_eq!(rated.worst.ratio.decimal(8, false), "1.53124999");
    /// # Ok::<(), truthbound_input::Error>(())
    /// ```
    pub fn rate(&self, text: &str) -> Result<Rated, InputError> {
        if is_certificate(text) {
            let advice = "`check` checks it, and `export --format toml` writes its mechanism";
            return Err(InputError::Malformed(format!("this is a certificate already; {advice}")));
        }
        let certified = match mechanism_file::parse(text)? {
            Described::Mixture(tasks, mixture) => self.certify_mixture(tasks, mixture),
            Described::Reciprocal(nodes) => self.certify_mirrored(nodes),
        };
        let Certified { certificate, worst: [x, y] } = certified.map_err(|error| {
            let cause = match &error {
                Error::Stopped(_) => return InputError::PastLimit(error.to_string()),
                Error::Checker(error) => error.into(),
                _ => Cause::FarThreshold,
            };
            blamed(text, cause, &error, error.is_past_limit())
        })?;
        self.run_at(&certificate, [&x, &y]).map_err(|error| {
            use truthbound_check::Error::PastLimit;
            let is_limit =
                matches!(error, MechanismError::Unproved(PastLimit { .. }) | MechanismError::PastDenominatorLimit);
            blamed(text, Cause::from(&error), &error, is_limit)
        })
    }

    fn run_at(&self, certificate: &Certificate, point: [&BigRational; 2]) -> Result<Rated, MechanismError> {
        // What is checked and run is the text as it will be read back, with the limits on files.
        let as_written = |certificate: &Certificate| Checked::from_bytes(to_json(certificate).as_bytes(), self.limits);
        let round = with_round_bound(certificate).and_then(|round| as_written(&round).ok());
        let upper = round.map_or_else(|| as_written(certificate), Ok)?;
        let mechanism = Mechanism::of(&upper, self.limits)?;
        Ok(Rated { worst: Instance::at(&mechanism, point)?, upper, mechanism })
    }
}

/// Without the bound's slack, if that is all that keeps it from nine places: 7/4 is to be claimed as 1.75.
fn with_round_bound(certificate: &Certificate) -> Option<Certificate> {
    let (bound, billion) = (&*certificate.claim.bound, BigInt::from(1_000_000_000));
    let mut round = certificate.clone();
    round.claim.bound = Exact::ratio((bound * &billion).to_integer(), billion.clone());
    ((bound - &*round.claim.bound) * billion < *Exact::ratio(1, 10)).then_some(round)
}

fn blamed(text: &str, cause: Cause, error: &impl Display, is_limit: bool) -> InputError {
    let message = mechanism_file::blame(text, cause, error);
    if is_limit || cause == Cause::MisjudgedRatio {
        InputError::PastLimit(message)
    } else {
        InputError::Malformed(message)
    }
}
