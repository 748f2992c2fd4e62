//! A candidate to start from.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::candidate::{Candidate, Shape, symmetrise};
use super::soft_maximum::Resolution;

/// The last knot of a start. Every good short mixture ends near it.
const FIRST_REACH: f64 = 2.1;
/// The resolutions of a start, from the coarsest up. Coarse ones see the whole landscape, and converge in few steps.
pub(super) const FIRST_RESOLUTIONS: [Resolution; 3] =
    [Resolution::new(300.0, 48), Resolution::new(1e3, 48), Resolution::new(3e3, 48)];

/// Pairs of mirror images on even knots, and if one place is left, a component that is its own.
pub(super) fn random_candidate(per_side: usize, components: usize, random: &mut ChaCha8Rng) -> Candidate {
    let shape = |number: usize| {
        let taper = |cell: usize| 1.1 - ((cell as f64 + 0.5) / per_side as f64 - 1.0).abs();
        let mut shares = Vec::from_iter((0..2 * per_side).map(|cell| random.random::<f64>().powi(2) * taper(cell)));
        if 2 * number + 1 == components {
            symmetrise(&mut shares);
        }
        Shape { weight: 1.0, shares }
    };
    let shapes = (0..components.div_ceil(2)).map(shape).collect();
    let widths = vec![(FIRST_REACH - 1.0) / per_side as f64; 2 * per_side];
    let binding = vec![0.0; 2 * per_side];
    let mut candidate =
        Candidate { dealt: None, whole: false, mirrored: true, below: per_side, widths, shapes, binding };
    candidate.normalise();
    candidate
}
