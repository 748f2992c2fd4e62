//! Proving a polynomial of degree (2, 2) non-negative on the unit square (SPEC.md, section 8).

use std::array::from_fn;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::{Error, Limit, Limits};

/// Bernstein coefficients, up to a common positive factor. The polynomial is a weighted average
/// of them, and equals the corner ones at the corners.
pub(crate) type Patch = [[BigInt; 3]; 3];

/// A bilinear function, by its values at the corners.
pub(crate) type Corners = [[BigInt; 2]; 2];

/// The sum of the products of pairs of bilinear functions.
pub(crate) fn sum_of_products(products: &[(Corners, &Corners)]) -> Patch {
    let mut patch = Patch::default();
    for (left, right) in products {
        for (i, j) in CORNERS {
            for (k, l) in CORNERS {
                patch[i + k][j + l] += &left[i][j] * &right[k][l];
            }
        }
    }
    // A middle coefficient is the mean of two products, so double the outer ones instead.
    from_fn(|i| from_fn(|j| &patch[i][j] << (usize::from(i != 1) + usize::from(j != 1))))
}

pub(crate) const CORNERS: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

/// Subdivision, with the count of halvings over a whole certificate.
pub(crate) struct Subdivision {
    pub limits: Limits,
    pub halvings: u64,
}

impl Subdivision {
    /// A point of the unit square where the polynomial is negative, or `None` if there is none.
    pub fn negative_point(&mut self, patch: &Patch, depth: u64) -> Result<Option<[BigRational; 2]>, Error> {
        if !patch.iter().flatten().any(Signed::is_negative) {
            return Ok(None);
        }
        if let Some(&(i, j)) = CORNERS.iter().find(|(i, j)| patch[2 * i][2 * j].is_negative()) {
            return Ok(Some([i, j].map(|end| BigInt::from(end).into())));
        }
        Limit::SubdivisionDepth.allow(depth + 1)?;
        self.halvings += 1;
        self.limits.allow_halvings(self.halvings)?;

        // Halve the direction that bends more, so that a flat direction is never split.
        let transposed = from_fn(|i| from_fn(|j| patch[j][i].clone()));
        let turned = bend(&transposed) > bend(patch);
        for (side, half) in halves(if turned { &transposed } else { patch }).iter().enumerate() {
            if let Some([s, t]) = self.negative_point(half, depth + 1)? {
                let t = (t + BigInt::from(side)) / BigInt::from(2);
                return Ok(Some(if turned { [t, s] } else { [s, t] }));
            }
        }
        Ok(None)
    }
}

/// The largest second difference along the second coordinate.
fn bend(patch: &Patch) -> BigInt {
    patch.iter().map(|[a, b, c]| (a + c - (b << 1u8)).abs()).fold(BigInt::zero(), Ord::max)
}

/// The two halves along the second coordinate, by de Casteljau's rule, times 4.
fn halves(patch: &Patch) -> [Patch; 2] {
    let rows = patch.each_ref();
    [
        rows.map(|[a, b, c]| [a << 2u8, (a + b) << 1u8, a + (b << 1u8) + c]),
        rows.map(|[a, b, c]| [a + (b << 1u8) + c, (b + c) << 1u8, c << 2u8]),
    ]
}
