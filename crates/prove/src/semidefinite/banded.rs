//! A Cholesky factor of the inequalities' part of the Newton matrix, when that is block tridiagonal but for a border.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::reborrow::{IntoConst, Reborrow, ReborrowMut};
use faer::{Accum, Col, Mat, MatMut, MatRef, Par, Side};

use crate::dense::add_square;
use crate::{Prover, affine::Affine};

/// So many bands have enough rows for a matrix product to run at full speed, and take well under a second.
const BANDS_AT_ONCE: usize = 5;

/// The rows of a symmetric matrix or of its factor that belong to one band.
struct Band {
    unknowns: Range<usize>,
    /// The columns of the band before.
    before: Mat<f64>,
    /// Its own columns. Only the lower triangle counts.
    own: Mat<f64>,
    /// The border's columns. The factor has the border last, and this is the transpose of its rows.
    border: Mat<f64>,
}

pub(super) struct Banded {
    bands: Vec<Band>,
    /// The border's own rows and columns.
    corner: Mat<f64>,
}

impl Banded {
    /// Factors the sum of each inequality's slopes times their transpose, times its root squared, with the share
    /// `ridge` added to the diagonal. The border is the unknowns before `starts[0]`, and the last start is their end.
    ///
    /// `None` if the sum is singular to rounding, or the search must stop.
    pub fn new(
        inequalities: &[Affine],
        roots: &Col<f64>,
        starts: &[usize],
        ridge: f64,
        prover: Prover,
    ) -> Option<Self> {
        prover.poll().ok()?;
        let mut matrix = Self::zero(starts);
        let band_of =
            Vec::from_iter((0..starts[starts.len() - 1]).map(|k| starts.partition_point(|&start| start <= k)));
        for (inequality, root) in inequalities.iter().zip(roots.iter()) {
            for (row, first) in inequality.terms() {
                for (column, second) in inequality.terms().filter(|&(column, _)| column <= row) {
                    let share = if row == column { 1.0 + ridge } else { 1.0 };
                    *matrix.entry([row, column], [band_of[row], band_of[column]]) +=
                        share * root * root * first * second;
                }
            }
        }
        matrix.factored(prover)
    }

    fn zero(starts: &[usize]) -> Self {
        let band = |k: usize| {
            let (size, before) = (starts[k + 1] - starts[k], starts[k] - starts[k.saturating_sub(1)]);
            let [before, own, border] = [before, size, starts[0]].map(|columns| Mat::zeros(size, columns));
            Band { unknowns: starts[k]..starts[k + 1], before, own, border }
        };
        Self { bands: (0..starts.len() - 1).map(band).collect(), corner: Mat::zeros(starts[0], starts[0]) }
    }

    /// Bands count from 1 here, after the border.
    fn entry(&mut self, [row, column]: [usize; 2], [row_band, column_band]: [usize; 2]) -> &mut f64 {
        if row_band == 0 {
            return &mut self.corner[(row, column)];
        }
        let Band { unknowns, before, own, border } = &mut self.bands[row_band - 1];
        let (row, first_before) = (row - unknowns.start, unknowns.start - before.ncols());
        match column_band {
            0 => &mut border[(row, column)],
            _ if column_band == row_band => &mut own[(row, column - unknowns.start)],
            _ => &mut before[(row, column - first_before)],
        }
    }

    fn factored(mut self, prover: Prover) -> Option<Self> {
        let factor = |matrix: &Mat<f64>| Some(matrix.llt(Side::Lower).ok()?.L().to_owned());
        let mut last: Option<&Band> = None;
        for band in &mut self.bands {
            prover.poll().ok()?;
            if let Some(last) = last {
                solve_lower_triangular_in_place(last.own.as_ref(), band.before.as_mut().transpose_mut(), Par::Seq);
                subtract(band.own.as_mut(), band.before.as_ref(), band.before.transpose());
                subtract(band.border.as_mut(), band.before.as_ref(), last.border.as_ref());
            }
            band.own = factor(&band.own)?;
            solve_lower_triangular_in_place(band.own.as_ref(), band.border.as_mut(), Par::Seq);
            subtract(self.corner.as_mut(), band.border.transpose(), band.border.as_ref());
            last = Some(band);
        }
        self.corner = factor(&self.corner)?;
        Some(self)
    }

    pub fn solve(&self, mut right: Col<f64>) -> Col<f64> {
        let (mut border, mut rest) = right.as_mat_mut().split_at_row_mut(self.corner.nrows());
        forward(&self.bands, &mut Mat::zeros(0, 1), rest.rb_mut(), border.rb_mut());
        solve_lower_triangular_in_place(self.corner.as_ref(), border.rb_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.corner.transpose(), border.rb_mut(), Par::Seq);
        for band in self.bands.iter().rev() {
            let start = rest.nrows() - band.unknowns.len();
            let (earlier, mut own) = rest.split_at_row_mut(start);
            rest = earlier;
            subtract(own.rb_mut(), band.border.as_ref(), border.rb());
            solve_upper_triangular_in_place(band.own.transpose(), own.rb_mut(), Par::Seq);
            let before = rest.rb_mut().subrows_mut(start - band.before.ncols(), band.before.ncols());
            subtract(before, band.before.transpose(), own.rb());
        }
        right
    }

    /// The lower triangle of B' S^-1 B, unless the search must stop. S is the factored matrix, and `columns` gives
    /// the columns of B' for some unknowns: all of it would take too much memory.
    pub fn inverse_between(&self, columns: impl Fn(Range<usize>) -> Mat<f64>, prover: Prover) -> Option<Mat<f64>> {
        let mut border = columns(0..self.corner.nrows());
        let (mut sum, mut last) = (Mat::zeros(border.nrows(), border.nrows()), Mat::zeros(0, border.nrows()));
        for bands in self.bands.chunks(BANDS_AT_ONCE) {
            let mut part = columns(bands[0].unknowns.start..bands[bands.len() - 1].unknowns.end);
            forward(bands, &mut last, part.as_mut().transpose_mut(), border.as_mut().transpose_mut());
            add_square(sum.as_mut(), part.as_ref(), prover)?;
        }
        solve_lower_triangular_in_place(self.corner.as_ref(), border.as_mut().transpose_mut(), Par::Seq);
        add_square(sum.as_mut(), border.as_ref(), prover)?;
        Some(sum)
    }
}

/// Forward substitution in the `rows` of some consecutive bands. `last` is the result for the band before them,
/// and becomes that for the last of them.
fn forward(bands: &[Band], last: &mut Mat<f64>, mut rows: MatMut<f64>, mut border: MatMut<f64>) {
    let mut before = last.as_ref();
    for band in bands {
        let (mut own, later) = rows.split_at_row_mut(band.unknowns.len());
        subtract(own.rb_mut(), band.before.as_ref(), before);
        solve_lower_triangular_in_place(band.own.as_ref(), own.rb_mut(), Par::Seq);
        subtract(border.rb_mut(), band.border.transpose(), own.rb());
        (before, rows) = (own.into_const(), later);
    }
    *last = before.to_owned();
}

fn subtract(from: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(from, Accum::Add, left, right, -1.0, Par::Seq);
}
