//! Bounding phi on every pair of cells, for step CDFs and mixtures (SPEC.md, section 8).

use std::array::from_fn;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use crate::bernstein::{CORNERS, Corners, Subdivision, sum_of_products};
use crate::{Error, Exact, Limits, Witness, number::integers};

/// H at the levels 0..=top, where level 0 is below all thresholds and level top is above them.
pub(crate) struct Marginals {
    /// H(i, j) is `table[i][j] / denominator` for j <= i, and F(i) is H(top, i).
    pub table: Vec<Vec<BigInt>>,
    pub denominator: BigInt,
}

/// An interval on which F runs from one level to another, linearly in x above 1 and in 1/x below.
pub(crate) struct Cell {
    ends: [BigRational; 2],
    levels: [usize; 2],
    /// As y, the values of 1 and of y at the two ends, times a positive factor that makes both
    /// linear across the cell. As x, the same two are the values of 1/x and of 1.
    linear: [[BigInt; 2]; 2],
}

impl Cell {
    /// The cell must not have 1 strictly inside it unless its two levels are equal.
    pub fn between(from: &BigRational, to: &BigRational, levels: [usize; 2]) -> Self {
        let below_one = *to <= BigRational::one();
        let (varying, unit) = if below_one { integers([&from.recip(), &to.recip()]) } else { integers([from, to]) };
        let constant = [unit.clone(), unit];
        let linear = if below_one { [varying, constant] } else { [constant, varying] };
        Self { ends: [from.clone(), to.clone()], levels, linear }
    }

    /// The point at the fraction `s` of the way across.
    fn point(&self, s: &BigRational) -> BigRational {
        let coordinate = |x: &BigRational| if self.ends[1] <= BigRational::one() { x.recip() } else { x.clone() };
        let [from, to] = self.ends.each_ref().map(coordinate);
        coordinate(&(&from + (to - &from) * s))
    }
}

/// The given cells, which run from the first knot to the last, between the two massless tails.
pub(crate) fn with_tails(knots: &[Exact], top: usize, inner: impl Iterator<Item = Cell>) -> Vec<Cell> {
    let (first, last, two) = (&*knots[0], &*knots[knots.len() - 1], BigInt::from(2));
    let low = Cell::between(&(first / &two), first, [0, 0]);
    let high = Cell::between(last, &(last * two), [top, top]);
    [low].into_iter().chain(inner).chain([high]).collect()
}

/// Counts the work of `bound_phi` before the marginals are built. Those grow with equal knots too.
pub(crate) fn allow_cell_work(knots: usize, cells: &[Cell], bits: u64, limits: Limits) -> Result<(), Error> {
    let widest = cells.iter().flat_map(|cell| cell.linear.iter().flatten()).map(BigInt::bits).max();
    limits.allow_arithmetic(BigInt::from(knots + 1).pow(2) * 100, bits + 2 * widest.unwrap_or(0))
}

/// Proves that phi is at most the bound on every pair of cells.
pub(crate) fn bound_phi(cells: &[Cell], marginals: &Marginals, bound: &Exact, limits: Limits) -> Result<(), Error> {
    let mut subdivision = Subdivision { limits, halvings: 0 };
    for pair in cells.iter().flat_map(|x| cells.iter().map(move |y| Pair { x, y, marginals, bound })) {
        if !pair.clearly_within_bound()
            && let Some([s, t]) = pair.point_above_bound(&mut subdivision)?
        {
            return Err(pair.rejection(cells, &s, &t));
        }
    }
    Ok(())
}

struct Pair<'a> {
    x: &'a Cell,
    y: &'a Cell,
    marginals: &'a Marginals,
    bound: &'a Exact,
}

impl Pair<'_> {
    /// At a corner, for the branch with 1/x and the one with y: phi's coefficients of 1, 1/x and
    /// y, times the marginals' denominator.
    fn branch(&self, takes_y: bool, (i, j): (usize, usize)) -> [BigInt; 3] {
        let Marginals { table, denominator: one } = self.marginals;
        let (a, b, cdf) = (self.x.levels[i], self.y.levels[j], &table[table.len() - 1]);
        let (fx, fy, h) = (&cdf[a], &cdf[b], &table[a.max(b)][a.min(b)]);
        let constant = one - fx + h;
        if takes_y { [constant, h.clone(), one - fy] } else { [constant.clone(), fx.clone(), constant - fy] }
    }

    /// What 1, 1/x and y become at a corner, under the cells' positive factors.
    fn monomials(&self, (i, j): (usize, usize)) -> [BigInt; 3] {
        let ([inverse_x, one_x], [one_y, y]) = (&self.x.linear, &self.y.linear);
        [&one_x[i] * &one_y[j], &inverse_x[i] * &one_y[j], &one_x[i] * &y[j]]
    }

    /// No makespan in the pair exceeds that at the least x and the greatest y. Tries those with
    /// each corner's probabilities, which settles most pairs and is exact if F is constant on both cells.
    fn clearly_within_bound(&self) -> bool {
        let monomials = self.monomials((0, 1));
        let takes_y = monomials[2] > monomials[1];
        let most = &monomials[0] * &self.marginals.denominator * self.bound.numer();
        let distinct = |cell: &Cell, end: usize| end == 0 || cell.levels[0] != cell.levels[1];
        let corners = CORNERS.into_iter().filter(|&(i, j)| distinct(self.x, i) && distinct(self.y, j));
        corners.map(|corner| self.branch(takes_y, corner)).all(|coefficients| {
            let phi: BigInt = coefficients.into_iter().zip(&monomials).map(|(c, m)| c * m).sum();
            phi * self.bound.denom() <= most
        })
    }

    /// Where, in the cells' coordinates, a branch of phi exceeds the bound, if anywhere.
    fn point_above_bound(&self, subdivision: &mut Subdivision) -> Result<Option<[BigRational; 2]>, Error> {
        let [one, inverse_x, y] = at_corners(|corner| self.monomials(corner));
        let most = self.bound.numer() * &self.marginals.denominator;
        for takes_y in [false, true] {
            let [of_one, of_inverse_x, of_y] = at_corners(|corner| {
                let [a, b, c] = self.branch(takes_y, corner).map(|c| c * self.bound.denom());
                [&most - a, -b, -c]
            });
            let slack = sum_of_products(&[(of_one, &one), (of_inverse_x, &inverse_x), (of_y, &y)]);
            if let Some(point) = subdivision.negative_point(&slack, 0)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// Names the point and works out phi there.
    fn rejection(&self, cells: &[Cell], s: &BigRational, t: &BigRational) -> Error {
        let (x, y, one) = (self.x.point(s), self.y.point(t), BigRational::one());
        let takes_y = &x * &y > one;
        let (across, up) = ([&one - s, s.clone()], [&one - t, t.clone()]);
        let share = |(i, j): (usize, usize)| {
            let [a, b, c] = self.branch(takes_y, (i, j));
            (x.recip() * b + &y * c + a) * &across[i] * &up[j] / &self.marginals.denominator
        };
        let phi: BigRational = CORNERS.into_iter().map(share).sum();
        let [[a, b], [c, d]] = [self.x, self.y].map(|cell| cell.ends.clone().map(Exact::from));
        // At a cell's upper end, F's own value is the one with which the next cell starts.
        let cdf = &self.marginals.table[self.marginals.table.len() - 1];
        let jumps = |cell: &Cell, at: &BigRational| {
            *at == cell.ends[1]
                && cells.iter().any(|next| next.ends[0] == *at && cdf[next.levels[0]] != cdf[cell.levels[1]])
        };
        let (x_from_left, y_from_left) = (jumps(self.x, &x), jumps(self.y, &y));
        let (x, y) = (Exact::from(x), Exact::from(y));
        let place = format!("x = {x}, y = {y} in [{a}, {b}] x [{c}, {d}]");
        Witness { x, y, x_from_left, y_from_left }.rejects(place, self.bound, phi.into())
    }
}

/// Three bilinear functions from their values at each corner.
fn at_corners(values: impl Fn((usize, usize)) -> [BigInt; 3]) -> [Corners; 3] {
    let mut values = CORNERS.map(values);
    from_fn(|k| from_fn(|i| from_fn(|j| std::mem::take(&mut values[2 * i + j][k]))))
}
