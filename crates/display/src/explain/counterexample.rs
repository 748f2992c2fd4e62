//! Why a proof is rejected, in the words of the problem.

use truthbound_check::{Certificate, Checked, Condition, Exact, Limits, PiecewiseRational, Proof, Rejection, Witness};
use truthbound_mechanism::{Mechanism, floating::float};

use super::Times;
use super::adversary::{Adversary, two_tasks};
use super::mechanism::{Outcome, around};
use super::placements::Game;
use super::wording::{apart_from, placed, short};

/// Why the checker rejects a proof. The claim may still be true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The reason, in a few sentences.
    pub reason: String,
    /// The two tasks of which the reason speaks, if it speaks of one instance.
    pub times: Option<[Times; 2]>,
    /// The checker's own account.
    pub rejection: Rejection,
}

impl Counterexample {
    /// There is no certificate if it was rejected as it was read.
    pub(super) fn of(certificate: Option<&Certificate>, rejection: Rejection, limits: Limits) -> Self {
        let of_bound = certificate.and_then(|certificate| against_bound(certificate, &rejection, limits));
        let (reason, times) = of_bound.unwrap_or_else(|| (of_form(&rejection), None));
        // A number that is cut short may end a sentence.
        Self { reason: reason.replace("....", "..."), times, rejection }
    }
}

/// The numbers in the checker's name for a place, such as `cells [9, 9, 9]`.
fn numbers_in<T: std::str::FromStr>(place: &str) -> Vec<T> {
    place.split([' ', ',', '[', ']']).filter_map(|word| word.parse().ok()).collect()
}

/// For the conditions that a well-formed proof fails because its bound is too strong.
fn against_bound(
    certificate: &Certificate,
    rejection: &Rejection,
    limits: Limits,
) -> Option<(String, Option<[Times; 2]>)> {
    let (Certificate { claim, proof }, derived) = (certificate, rejection.derived.as_ref()?);
    let (bound, found) = (&claim.bound, apart_from(derived, &claim.bound));
    Some(match (rejection.condition, proof) {
        (Condition::BoxCost, Proof::DualMultipliers(dual)) => {
            let placement = Game::of(proof, claim.tasks).placement_in(&dual.grid, &numbers_in(&rejection.place));
            let with = placed(&placement, claim.tasks);
            (
                format!(
                    "With {with}, the mean makespan on the proof's instances is {found}. That is below the claimed bound {bound}."
                ),
                None,
            )
        }
        (Condition::PairCost | Condition::LeastRest, _) => {
            let shown = format!(
                "The proof's sum of squares shows only that no mechanism does better than {found} on its instances. \
                 That is below the claimed bound {bound}."
            );
            let beats = |mean: f64| mean < float(bound) - 1e-9;
            let best = Adversary::of(certificate, limits).placements.into_iter().next().filter(|best| beats(best.mean));
            let beaten = best.map(|best| {
                let mean = apart_from(&truthbound_mechanism::floating::decimal(best.mean, 12), bound);
                format!(
                    " No proof on these instances can reach it: with {}, the mean is about {mean}.",
                    placed(&best, claim.tasks)
                )
            });
            (shown + &beaten.unwrap_or_default(), None)
        }
        (Condition::CutCost, Proof::Cuts(cuts)) => {
            let (index, [_, p, q]) = (
                *numbers_in::<usize>(&rejection.place).first()?,
                numbers_in::<Exact>(&rejection.place).try_into().ok()?,
            );
            let reason = format!(
                "The cut at cuts[{index}] rules out too much. If machine 2 gets the two tasks below independently, with the \
                 chances {p} and {q}, the expected makespan is {found}. That is below the claimed bound {bound}."
            );
            (reason, Some(two_tasks(&cuts.grid[cuts.cuts[index].x], &cuts.grid[cuts.cuts[index].y])))
        }
        (Condition::PhiAtMostBound, _) => {
            let witness = rejection.witness.as_ref()?;
            let Some(outcome) = bad_instance(certificate, witness, limits) else {
                let reason = format!(
                    "On the two tasks below, or on tasks as close to them as one likes, the mechanism's expected makespan comes \
                     to {found}, and the optimum is at most 1. So its ratio is above the claimed bound {bound}."
                );
                return Some((reason, Some(two_tasks(&witness.x, &witness.y))));
            };
            let (ratio, optimum) = (apart_from(&outcome.ratio(), bound), short(&outcome.optimum));
            let reason = format!(
                "On the two tasks below, the optimum is {optimum}, and the mechanism's expected makespan is {ratio} times that. \
                 That is above the claimed bound {bound}."
            );
            (reason, Some(outcome.times))
        }
        _ => return None,
    })
}

/// The witness may be a limit that no instance attains. This is an instance near it that beats the bound.
fn bad_instance(certificate: &Certificate, witness: &Witness, limits: Limits) -> Option<Outcome> {
    // Only a checked mechanism can be run, so the same one is checked with a bound that it cannot fail.
    let mut weaker = certificate.clone();
    weaker.claim.bound = Exact::ratio(10, 1).pow(300).into();
    if let Proof::PiecewiseRational(proof) = &mut weaker.proof {
        *proof = PiecewiseRational::from_nodes(proof.nodes.clone(), limits).ok()?.0;
    }
    let mechanism = Mechanism::of(&Checked::new(weaker, limits).ok()?, limits).ok()?;
    let points =
        [1, 2, 4, 6, 9, 12, 16, 24, 48, 96].into_iter().flat_map(|places| around([&witness.x, &witness.y], places));
    let mut outcomes = points.filter_map(|point| Outcome::at(&mechanism, &point));
    outcomes.find(|outcome| outcome.expected_makespan > certificate.claim.bound)
}

/// For the conditions that say what a proof must look like. A place such as `grid[3]` points into the file's proof.
fn of_form(Rejection { condition, place, claimed, derived, .. }: &Rejection) -> String {
    let found = derived.as_ref().map(Exact::to_string).unwrap_or_default();
    match condition {
        Condition::KindFitsClaim => {
            format!("A proof of the {place} cannot prove {claimed}. It is for another side, class or number of tasks.")
        }
        Condition::Length => format!("The list {place} must have the {claimed}, and has the length {found}."),
        Condition::KnotsPositive => format!("A ratio of times must be above 0, but {place} is {found}."),
        Condition::KnotsInOrder => {
            format!("The ratios of times must be listed in order, so {place} must be {claimed}. It is {found}.")
        }
        Condition::IndexInRange => {
            format!("The entry {place} refers to the index {found}, where there is nothing. It must be {claimed}.")
        }
        Condition::NoRepeats => format!("The entry {place} repeats an earlier one, where it must be {claimed}."),
        Condition::WeightsNonNegative => {
            format!("No weight, share or multiplier may be negative, but the one in {place} is {found}.")
        }
        Condition::WeightsSumToOne => {
            format!("The weights in the list {place} are probabilities, but they add up to {found} and not to 1.")
        }
        Condition::CdfBoundary => {
            format!("This is no distribution of thresholds: the value in {place} must be {claimed}, and is {found}.")
        }
        Condition::BoxVolume => {
            format!(
                "This is no distribution of thresholds: the table gives the knots of the {place} the negative probability {found}."
            )
        }
        Condition::CdfNonDecreasing => {
            format!(
                "This is no distribution of thresholds: F must never fall, so at {place} it must be {claimed}. It is {found}."
            )
        }
        Condition::CellOnOneSide => {
            format!(
                "A threshold is uniform in 1/x below 1 and in x above, so no cell may reach across 1. At {place} one reaches {found}."
            )
        }
        Condition::ComponentSize => format!(
            "A component must place one threshold for each task, or for any number of tasks shares that add up to 1. So {place} \
             must give {claimed}, and it gives {found}."
        ),
        Condition::KktWinner => format!(
            "For each two intervals of ratios, the proof must name the point where the expected makespan is greatest. It names \
             {claimed}, but the greatest is {found}, at {place}."
        ),
        Condition::RhoAboveOne => format!("The tasks' times are powers of rho, which must be above 1. It is {found}."),
        Condition::PlacesFit => {
            format!("The entry {place} speaks of {found} tasks at once. It may take {claimed} tasks.")
        }
        Condition::FacetInOrder => format!(
            "The product {place} assumes that machine 1 gets one task whenever it gets another: {claimed}. Monotonicity gives that \
             only if the first is no slower on machine 1, and no faster on machine 2."
        ),
        Condition::CutInRange => {
            format!(
                "The cut at {place} moves an end of a range to {found}, but the earlier cuts leave only the range {claimed}."
            )
        }
        Condition::NothingLeft => format!(
            "The cuts reach no contradiction. The last one, at {place}, must rule out {claimed}, but it stops at {found}."
        ),
        _ => format!("At {place}, the proof must give {claimed}, and it gives {found}."),
    }
}
