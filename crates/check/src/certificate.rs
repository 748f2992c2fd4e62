//! The envelope: a claim and its proof (SPEC.md, section 3).

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser::SerializeStruct};

use crate::{Condition, Error, Exact, Limit};
use crate::{Cuts, DualMultipliers, Lattice, Mixture, PiecewiseRational, StepCdf, SumOfSquares};

/// The formats, oldest first. A certificate has the oldest that knows both its class and its kind.
pub(crate) const FORMATS: [&str; 3] = ["truthbound/1", "truthbound/2", "truthbound/3"];

/// A claim with its proof. Holding one proves nothing until [`verify`](crate::verify) accepts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// What is claimed.
    pub claim: Claim,
    /// Why it is true.
    pub proof: Proof,
}

impl Certificate {
    /// The mechanisms of which the claim speaks.
    pub fn class(&self) -> Class {
        match &self.proof {
            Proof::Lattice(proof) => proof.class,
            Proof::Cuts(_) => Class::IndependentThresholds,
            _ => Class::ScaleFree,
        }
    }

    pub(crate) fn kind_does_not_fit(&self, class: Class) -> Error {
        Condition::KindFitsClaim.fails(format!("kind {}", self.proof.kind()), class.statement(&self.claim), None)
    }
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut file = serializer.serialize_struct("Certificate", 3)?;
        file.serialize_field("format", self.proof.format(self.class()))?;
        file.serialize_field("claim", &WrittenClaim::of(&self.claim, self.class()))?;
        file.serialize_field("proof", &self.proof)?;
        file.end()
    }
}

/// `R_tasks >= bound` or `R_tasks <= bound`. [`Certificate::class`] may put U or I in the place of R.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// The number of tasks.
    pub tasks: Tasks,
    /// The side from which the ratio is bounded.
    pub side: Side,
    /// The bound itself.
    pub bound: Exact,
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Class::ScaleFree.statement(self))
    }
}

/// A claim as a file has it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenClaim {
    pub tasks: Tasks,
    pub side: Side,
    pub bound: Exact,
    #[serde(default, deserialize_with = "written_class", skip_serializing_if = "Class::is_unwritten")]
    pub class: Class,
}

impl WrittenClaim {
    pub fn of(claim: &Claim, class: Class) -> Self {
        Self { tasks: claim.tasks, side: claim.side, bound: claim.bound.clone(), class }
    }
}

/// A class of randomized monotone, task-independent mechanisms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Class {
    /// Those that are scale-free too, with the best ratio R. A claim without `class` speaks of them.
    #[default]
    ScaleFree,
    /// All of them, with the best ratio U.
    TaskIndependent,
    /// Threshold mechanisms whose thresholds are independent of each other, with the best ratio I.
    IndependentThresholds,
}

impl Class {
    /// The claim about this class, such as `U_any >= 1.549`.
    pub fn statement(self, Claim { tasks, side, bound }: &Claim) -> String {
        let ratio = match self {
            Self::ScaleFree => 'R',
            Self::TaskIndependent => 'U',
            Self::IndependentThresholds => 'I',
        };
        format!("{ratio}_{tasks} {} {bound}", if *side == Side::Lower { ">=" } else { "<=" })
    }

    /// The mechanisms of which a bound for this class speaks.
    pub fn scope(self, side: Side) -> &'static str {
        match (self, side) {
            (Self::ScaleFree, _) | (Self::TaskIndependent, Side::Upper) => side.scope(),
            (Self::TaskIndependent, Side::Lower) => "for monotone, task-independent mechanisms",
            (Self::IndependentThresholds, Side::Lower) => "for mechanisms with independent thresholds",
            (Self::IndependentThresholds, Side::Upper) => "by an explicit mechanism with independent thresholds",
        }
    }

    fn is_unwritten(&self) -> bool {
        *self == Self::ScaleFree
    }
}

fn written_class<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Class, D::Error> {
    match String::deserialize(deserializer)?.as_str() {
        "task-independent" => Ok(Class::TaskIndependent),
        "independent-thresholds" => Ok(Class::IndependentThresholds),
        _ => Err(de::Error::custom("class must be \"task-independent\" or \"independent-thresholds\", or left out")),
    }
}

/// A number of tasks. `Any` is the supremum over all numbers, and sorts last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tasks {
    /// This many tasks, at least two.
    Count(usize),
    /// Any number of tasks.
    Any,
}

impl Tasks {
    pub(crate) fn validate(self) -> Result<(), Error> {
        match self {
            Self::Count(n @ 0..2) => Err(Error::Malformed(format!("tasks is {n}, below 2"))),
            Self::Count(n) => Limit::Tasks.allow(n),
            Self::Any => Ok(()),
        }
    }
}

impl fmt::Display for Tasks {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(n) => n.fmt(out),
            Self::Any => out.pad("any"),
        }
    }
}

impl Serialize for Tasks {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(n) => n.serialize(serializer),
            Self::Any => serializer.serialize_str("any"),
        }
    }
}

impl<'de> Deserialize<'de> for Tasks {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TasksVisitor)
    }
}

struct TasksVisitor;

impl de::Visitor<'_> for TasksVisitor {
    type Value = Tasks;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a number of tasks from 2 up, or \"any\"")
    }

    fn visit_u64<E: de::Error>(self, n: u64) -> Result<Tasks, E> {
        // On a 32-bit machine too, a huge number is past the limit on tasks.
        Ok(Tasks::Count(n.try_into().unwrap_or(usize::MAX)))
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Tasks, E> {
        (word == "any").then_some(Tasks::Any).ok_or_else(|| E::invalid_value(de::Unexpected::Str(word), &self))
    }
}

/// The side of a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
// Through a string, because serde would also take {"lower": null} for a unit variant.
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Side {
    /// No mechanism of the class does better.
    Lower,
    /// The mechanism in the proof does at least this well.
    Upper,
}

impl Side {
    /// The mechanisms of which a bound on R from this side speaks. See also [`Class::scope`].
    pub fn scope(self) -> &'static str {
        match self {
            Self::Lower => "for monotone, task-independent, scale-free mechanisms",
            Self::Upper => "by an explicit universally truthful mechanism",
        }
    }
}

impl TryFrom<String> for Side {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.as_str() {
            "lower" => Ok(Self::Lower),
            "upper" => Ok(Self::Upper),
            _ => Err("side must be \"lower\" or \"upper\""),
        }
    }
}

/// One of the kinds of proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Proof {
    /// A lower bound for a number of tasks, by enumeration.
    DualMultipliers(DualMultipliers),
    /// A lower bound for many tasks, or any number.
    SumOfSquares(SumOfSquares),
    /// An upper bound for a number of tasks, with thresholds on a grid.
    StepCdf(StepCdf),
    /// An upper bound for a number of tasks, or any number.
    Mixture(Mixture),
    /// An upper bound for two tasks.
    PiecewiseRational(PiecewiseRational),
    /// A lower bound that does not assume scale-freeness.
    Lattice(Lattice),
    /// A lower bound for independent thresholds.
    Cuts(Cuts),
}

impl Proof {
    /// The value of `kind` in a file.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::DualMultipliers(_) => "dual-multipliers",
            Self::SumOfSquares(_) => "sum-of-squares",
            Self::StepCdf(_) => "step-cdf",
            Self::Mixture(_) => "mixture",
            Self::PiecewiseRational(_) => "piecewise-rational",
            Self::Lattice(_) => "lattice",
            Self::Cuts(_) => "cuts",
        }
    }

    /// The oldest format that can hold this proof under a claim about the class.
    pub(crate) fn format(&self, class: Class) -> &'static str {
        let [first, second, third] = FORMATS;
        match (class, self) {
            (Class::IndependentThresholds, _) | (_, Self::Cuts(_)) => third,
            (Class::TaskIndependent, _) | (_, Self::Lattice(_)) => second,
            (Class::ScaleFree, _) => first,
        }
    }
}
