//! Adaptive grids: ever finer sums of squares, each on a grid that is spaced by the weights of the last.

use truthbound_check::{Checked, Exact, Tasks};

use super::sum_of_squares::{FIRST_REACH, best_sum_of_squares};
use crate::rounding::{decimal, float};
use crate::upper::{Binding, first_knots};
use crate::{Error, Grid, Prover, surface::between, weighted::Weighted};

/// Of a round's tolerance. The weights space the next grid, and most round to 0 only when they are nearly optimal.
const TOLERANCE_SHARE: f64 = 0.01;
/// The points on each side of 1, before any are added for the mixture's cells. So few take a moment.
const FEWEST_POINTS: usize = 15;
/// What is added for each cell there. Its error is then a small part of the gap, and it takes less than the mixture.
const POINTS_PER_CELL: f64 = 0.5;
/// Points are spaced as if this much more weight lay on each unit of length, so that no stretch is left bare.
const LEAST_DENSITY: f64 = 0.01;
/// Decimal places of the points.
const GRID_PLACES: u32 = 4;

pub(crate) struct SquaresSearch {
    tasks: Tasks,
    grid: Grid,
    binding: Binding,
    /// How many of the grid's points were spaced by weight on each side of 1.
    spaced: usize,
}

impl SquaresSearch {
    /// The first knots give the reach, and the points beyond it.
    pub fn new(tasks: Tasks) -> Result<Self, Error> {
        Ok(Self { tasks, grid: Grid::new(first_knots())?, binding: Binding::of(&[]), spaced: 0 })
    }

    /// A bound to match a mixture with so many cells on each side of 1 and this tolerance. `None` if the last
    /// had points enough.
    pub fn keep_up_with(&mut self, cells: f64, tolerance: f64, prover: Prover) -> Result<Option<Checked>, Error> {
        let count = FEWEST_POINTS + (POINTS_PER_CELL * cells) as usize;
        let tolerance = tolerance * TOLERANCE_SHARE;
        if count <= self.spaced {
            return Ok(None);
        } else if self.spaced == 0 {
            // There are no weights yet. Half the points give them in a fifteenth of the time.
            let coarse = self.respace_and_solve(count / 2, tolerance, prover)?;
            if prover.must_stop() {
                return Ok(Some(coarse));
            }
        }
        self.respace_and_solve(count, tolerance, prover).map(Some)
    }

    fn respace_and_solve(&mut self, count: usize, tolerance: f64, prover: Prover) -> Result<Checked, Error> {
        (self.grid, self.spaced) = (spaced(&self.grid, &self.binding, count)?, count);
        let (certificate, adversary) = best_sum_of_squares(self.tasks, &self.grid, tolerance, prover)?.best;
        self.binding = Binding::of(&adversary);
        Ok(certificate)
    }
}

/// So many points from 1 up, where the weights are, with the far points of the last grid and all reciprocals.
///
/// A cell's error is about its weight times its width squared. The sum of those is least when the
/// points are as dense as the cube root of the weight.
fn spaced(last: &Grid, binding: &Binding, count: usize) -> Result<Grid, Error> {
    let ends = Vec::from_iter(last.upper_half().iter().map(float));
    let mut weights = vec![0.0; ends.len() - 1];
    for &Weighted { weight, item: point } in &binding.points {
        // Every point is an end, up to rounding. Its weight goes to both of its cells.
        let end = ends.partition_point(|&end| end < point * (1.0 - 1e-9));
        for cell in [end.saturating_sub(1), end] {
            weights[cell.min(ends.len() - 2)] += weight;
        }
    }
    let need = |(weight, cell): (&f64, &[f64])| {
        let width = cell[1] - cell[0];
        let near = cell[0] < FIRST_REACH;
        if near { ((weight + LEAST_DENSITY * width) * width * width).cbrt() } else { 0.0 }
    };
    let needs = Vec::from_iter(weights.iter().zip(ends.windows(2)).map(need));
    let each = needs.iter().sum::<f64>() / count as f64;

    let (mut points, mut before) = (vec![Exact::ratio(1, 1)], 0.0);
    for (need, cell) in needs.iter().zip(ends.windows(2)) {
        while points.len() < count && points.len() as f64 * each < before + need {
            let coordinate = (points.len() as f64 * each - before) / need;
            points.push(decimal(between([cell[0], cell[1]], coordinate), GRID_PLACES));
        }
        before += need;
    }
    let far = last.points().iter().filter(|point| float(point) >= FIRST_REACH);
    Grid::new(points.into_iter().chain(far.cloned()))?.with_reciprocals()
}
