//! What a request found, and whether that is all that it asked for.

use truthbound_check::{Checked, Exact, Proof, Tasks};
use truthbound_store::gap_text;

use super::Request;
use crate::Status;

const RELAXED: &str = "the lower bound is that of a relaxation, a sum of squares, since the grid has too many boxes to \
                       enumerate; a grid of fewer points may give more";

/// The strongest bounds of a run and its folder, and how the run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The certificate of the lower bound, if that was wanted. Its own claim may be about a ratio that
    /// carries to [`Request::ratio`].
    pub lower: Option<Checked>,
    /// The certificate of the upper bound, if that was wanted.
    pub upper: Option<Checked>,
    /// The distance between the strongest bounds, wanted or not.
    pub gap: Option<Exact>,
    /// How the search ended.
    pub status: Status,
    /// Whether all that was asked for is proved. The default gap was not asked for.
    pub is_complete: bool,
    /// What the user should be told of the ending, if anything.
    pub remark: Option<String>,
}

impl Found {
    /// `unsolved` names what was given, a grid or a lattice, if the search ended short of its optimum.
    pub(super) fn new(
        request: &Request,
        [lower, upper]: [Option<Checked>; 2],
        gap: Option<Exact>,
        status: Status,
        unsolved: Option<&str>,
    ) -> Self {
        let reached = gap.as_ref().map_or(String::new(), |gap| format!(" with a gap of {}", gap_text(gap)));
        let goes_on = status == Status::OutOfTime && request.components.is_none() && request.out.is_some();
        let (is_complete, detail) = match (&request.gap, &status, unsolved) {
            (Some(asked), ..) if gap.as_ref().is_some_and(|gap| gap <= asked) => (true, None),
            (Some(asked), ..) => (false, Some(format!(", above the {} asked for", gap_text(asked)))),
            (None, Status::Solved, _) => (true, None),
            (None, _, Some(given)) => (false, Some(format!(", before the best bounds on the {given}"))),
            (None, Status::Interrupted, None) => (false, Some(String::new())),
            (None, _, None) => (true, Some(if goes_on { "; another run goes on from here" } else { "" }.into())),
        };
        let remark = detail.map(|detail| format!("{status}{reached}{detail}"));
        let is_relaxed =
            |lower: &Checked| matches!(lower.proof, Proof::SumOfSquares(_)) && lower.claim.tasks != Tasks::Any;
        let is_relaxed = request.grid.is_some() && lower.as_ref().is_some_and(is_relaxed);
        let remark = remark.or_else(|| is_relaxed.then(|| RELAXED.into()));
        let lacks_lower = request.side.is_none() && !request.ratio().can_be_bounded_below();
        let remark =
            remark.or_else(|| lacks_lower.then(|| format!("nothing gives a lower bound on {}", request.ratio())));
        Self { lower, upper, gap, status, is_complete, remark }
    }
}
