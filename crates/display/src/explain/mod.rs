//! What a proof says, in the words of the problem.
//!
//! An explanation is commentary. Only the checker decides whether a claim is proved.
//!
//! ```
//! use truthbound_display::explain::{Contents, Explanation, Length};
//!
//! let explanation = Explanation::of_bytes(br#"{
//!   "format": "truthbound/1",
//!   "claim": {"tasks": 2, "side": "lower", "bound": "1"},
//!   "proof": {"kind": "dual-multipliers", "grid": ["2"], "weights": [{"x": 0, "y": 0, "weight": "1"}]}
//! }"#, Default::default())?;
//! let Contents::Adversary(adversary) = &explanation.contents else { panic!() };
//! assert_eq!(adversary.placements[0].mean, 1.5);
//! assert!(explanation.text(Length::Short).starts_with("Proved: R_2 >= 1"));
//! # Ok::<(), truthbound_check::Error>(())
//! ```

mod adversary;
mod counterexample;
mod cuts;
mod data;
mod document;
mod mechanism;
mod placements;
mod wording;

use std::ops::RangeInclusive;

use num_rational::BigRational;
use truthbound_check::{Checked, Claim, Error, Limits, Proof, Side, Tasks, parse};
use truthbound_claims::{MechanismClass, Ratio, Rule};

pub use adversary::{Adversary, Instance, instances};
pub use counterexample::Counterexample;
pub use cuts::Step;
pub use document::Length;
pub use mechanism::{Drawing, Outcome};
pub use placements::{Group, Placement};

/// A task's times on machines 1 and 2.
pub type Times = [BigRational; 2];

/// What a certificate says, or why it is rejected.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// What the file claims. `None` if it was rejected for a claim that its kind of proof cannot make.
    pub claimed: Option<Claimed>,
    /// What is in the proof.
    pub contents: Contents,
    /// The other ratios that the bound carries to. None if it is rejected.
    pub carries: Vec<Carried>,
}

/// A claim, with what it is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claimed {
    /// The ratio.
    pub ratio: Ratio,
    /// The bound and its side.
    pub claim: Claim,
    /// The kind of proof.
    pub kind: &'static str,
}

/// What is in a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Contents {
    /// A lower bound from weighted instances.
    Adversary(Adversary),
    /// A lower bound from cuts, in their order.
    Cuts(Vec<Step>),
    /// An upper bound.
    Mechanism(Drawing),
    /// The checker rejects the proof.
    Rejected(Box<Counterexample>),
}

/// The ratios of one class on which a bound holds too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Carried {
    /// The class.
    pub class: MechanismClass,
    /// The numbers of tasks, of which `any` is the greatest.
    pub tasks: RangeInclusive<Tasks>,
    /// The theorem in `formal/` that proves it.
    pub theorem: &'static str,
}

impl Explanation {
    /// Checks the bytes of a certificate file, and explains the proof or its rejection.
    ///
    /// A file that is malformed or past a limit has no proof to explain, and gives the checker's error.
    pub fn of_bytes(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        match Checked::from_bytes(bytes, limits) {
            Ok(checked) => Self::of(&checked, limits),
            Err(Error::Rejected(rejection)) => {
                let certificate = parse(bytes).ok();
                let counterexample = Counterexample::of(certificate.as_ref(), *rejection, limits);
                let claimed = certificate.as_ref().map(Claimed::of);
                Ok(Self { claimed, contents: Contents::Rejected(counterexample.into()), carries: Vec::new() })
            }
            Err(error) => Err(error),
        }
    }

    /// Explains a certificate that the checker has accepted. The limits bind the further work.
    pub fn of(checked: &Checked, limits: Limits) -> Result<Self, Error> {
        let contents = match (&checked.proof, checked.claim.side) {
            (Proof::Cuts(proof), _) => Contents::Cuts(cuts::steps(proof)),
            (_, Side::Lower) => Contents::Adversary(Adversary::of(checked, limits)),
            (_, Side::Upper) => Contents::Mechanism(Drawing::of(checked, limits)?),
        };
        Ok(Self { claimed: Some(Claimed::of(checked)), contents, carries: carries(checked) })
    }

    /// Whether the checker accepts the certificate.
    pub fn is_proved(&self) -> bool {
        !matches!(self.contents, Contents::Rejected(_))
    }
}

impl Claimed {
    fn of(certificate: &truthbound_check::Certificate) -> Self {
        Self { ratio: Ratio::of(certificate), claim: certificate.claim.clone(), kind: certificate.proof.kind() }
    }
}

/// Each rule that says something which the claim, and the rules before it, do not.
fn carries(checked: &Checked) -> Vec<Carried> {
    let (own, tasks) = (Ratio::of(checked).mechanisms(), checked.claim.tasks);
    let mut found = vec![Carried { class: own, tasks: tasks..=tasks, theorem: "" }];
    for from in [own, Ratio::strongest_of(checked).mechanisms()] {
        for rule in Rule::ALL.iter().filter(|rule| (rule.side, rule.from) == (checked.claim.side, from)) {
            let Some(reach) = rule.tasks.reach(tasks) else { continue };
            let covers = |known: &Carried| known.tasks.contains(reach.start()) && known.tasks.contains(reach.end());
            if !found.iter().any(|known| known.class == rule.to && covers(known)) {
                found.push(Carried { class: rule.to, tasks: reach, theorem: rule.theorem });
            }
        }
    }
    found.split_off(1)
}
