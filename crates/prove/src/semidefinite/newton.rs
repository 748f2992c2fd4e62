//! The Newton equations of one step, reduced to the normal equations (the Schur complement).
//!
//! Write the slacks as S = C + A y for the unknowns y, the multipliers as Z, and the objective as c'y. In Nesterov and
//! Todd's scaling W, both W S and W^-T Z are one point V. A step that changes the products of the slacks and their
//! multipliers by D solves
//!
//! ```text
//! dS = A dy                        the slacks stay feasible
//! A' (Z + dZ) = c                  the multipliers become feasible
//! V o (W dS + W^-T dZ) = D         o is the symmetric product
//! ```
//!
//! Let G solve V o G = D. Eliminating dS and dZ leaves
//!
//! ```text
//! (A' W' W A) dy = A' (Z + W' G) - c.
//! ```
//!
//! `factored.rs` solves this by Cholesky factorisation, and `iterative.rs` by conjugate gradients.

use faer::Col;

use super::cone::Point;

/// The normal equations at an iterate. Their matrix takes a change of the unknowns to the squared length of the scaled
/// change of the slacks, and errors are measured in the same way.
pub(super) trait NormalEquations {
    /// With at most about this error. `None` if rounding has ruined it, or the search must stop.
    fn solve(&self, right: &Col<f64>, error: f64) -> Option<Col<f64>>;

    /// A short scaled change of the multipliers that changes their slopes by so much.
    fn multipliers_with_slopes(&self, slopes: &Col<f64>) -> Point;
}
