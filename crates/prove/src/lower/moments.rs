//! The semidefinite relaxation of all mechanisms on a mirrored grid.
//!
//! Let X_i be the share of the thresholds that are below level i, less 1/2. F and H are linear in
//! the moments E[X_i] and E[X_i X_j], and the moment matrix of (1, X_1, ..., X_m) is positive
//! semidefinite. The mirror image turns X_i into -X_(m+1-i), so one unknown serves both.

use faer::{Col, Mat};
use truthbound_check::Tasks;

use super::semidefinite::{Affine, Program};
use crate::game::Instance;
use crate::surface::phi_coefficients;

pub(super) struct Relaxation {
    /// Its first inequalities say that phi on each instance is at most unknown 0.
    pub program: Program,
    pub instances: Vec<Instance>,
    /// Strictly feasible unknowns.
    pub start: Col<f64>,
}

impl Relaxation {
    pub fn new(tasks: Tasks, points: &[f64]) -> Self {
        let moments = Moments::new(tasks, points.len());
        let (top, mut inequalities, mut instances) = (points.len() + 1, Vec::new(), Vec::new());
        let mut start = Col::from_iter(moments.entries.iter().map(|entries| dirichlet_moment(entries.first(), top)));
        for (i, j) in (1..top).flat_map(|i| (top - i..top).map(move |j| (i, j))) {
            let times = [points[i - 1].recip(), points[j - 1]];
            let [constant, of_x, of_y, of_both] = phi_coefficients(times);
            let slack = Affine { constant: -constant, terms: vec![(0, 1.0)] };
            let slack = slack.plus(-of_x, &moments.cdf(i)).plus(-of_y, &moments.cdf(j));
            inequalities.push(slack.plus(-of_both, &moments.joint(i, j)));
            instances.push(Instance { levels: [i as f64, j as f64], times });
            start[0] = start[0].max(1.0 + times[0].max(times[1]));
        }
        // No pair of cells has negative mass.
        for (a, b) in (0..top).flat_map(|a| (a.max(top - 1 - a)..top).map(move |b| (a, b))) {
            let corners = [(1.0, a, b), (-1.0, a + 1, b), (-1.0, a, b + 1), (1.0, a + 1, b + 1)];
            let add = |mass: Affine, (sign, i, j)| mass.plus(sign, &moments.joint(i, j));
            inequalities.push(corners.into_iter().fold(Affine::default(), add));
        }
        let constant = Mat::from_fn(top, top, |i, j| f64::from(i + j == 0));
        Self { program: Program { inequalities, constant, entries: moments.entries }, instances, start }
    }
}

/// The coordinates of a threshold in this cell: 1, and for each level whether it is below, less 1/2.
pub(super) fn features(cell: usize, points: usize) -> Col<f64> {
    Col::from_fn(points + 1, |level| if level == 0 { 1.0 } else { f64::from(cell < level) - 0.5 })
}

/// 1 / n, which is 0 for any number of tasks.
pub(super) fn one_in(tasks: Tasks) -> f64 {
    if let Tasks::Count(n) = tasks { (n as f64).recip() } else { 0.0 }
}

/// A moment when the shares are spread so widely that any two thresholds may meet in a cell.
fn dirichlet_moment(entry: Option<&(usize, usize, f64)>, cells: usize) -> f64 {
    let Some(&(i, j, _)) = entry else { return 0.0 };
    let [low, high] = [i, j].map(|level| level as f64 / cells as f64);
    if i == 0 { high - 0.5 } else { (low - 0.5) * (high - 0.5) + 0.5 * low * (1.0 - high) }
}

struct Moments {
    tasks: Tasks,
    /// The entries of the moment matrix.
    table: Vec<Vec<Affine>>,
    /// For each unknown, its places in that matrix.
    entries: Vec<Vec<(usize, usize, f64)>>,
}

impl Moments {
    fn new(tasks: Tasks, points: usize) -> Self {
        let top = points + 1;
        let (mut table, mut entries) = (vec![vec![Affine::default(); top]; top], vec![Vec::new()]);
        for (i, j) in (0..top).flat_map(|i| (i.max(1)..top).map(move |j| (i, j))) {
            let (image, sign) = if i == 0 { ((0, top - j), -1.0) } else { ((top - j, top - i), 1.0) };
            if image < (i, j) || (image == (i, j) && sign < 0.0) {
                continue;
            }
            let mut places = Vec::new();
            for (a, b, sign) in [(i, j, 1.0), (j, i, 1.0), (image.0, image.1, sign), (image.1, image.0, sign)] {
                if table[a][b].terms.is_empty() {
                    table[a][b].terms.push((entries.len(), sign));
                    places.push((a, b, sign));
                }
            }
            entries.push(places);
        }
        Self { tasks, table, entries }
    }

    fn cdf(&self, level: usize) -> Affine {
        match level {
            0 => Affine::default(),
            _ if level == self.table.len() => Affine { constant: 1.0, terms: Vec::new() },
            _ => Affine { constant: 0.5, terms: Vec::new() }.plus(1.0, &self.table[0][level]),
        }
    }

    fn joint(&self, i: usize, j: usize) -> Affine {
        let lower = self.cdf(i.min(j));
        if i.min(j) == 0 || i.max(j) == self.table.len() {
            return lower;
        }
        let product = Affine { constant: -0.25, terms: Vec::new() }.plus(1.0, &self.table[i][j]);
        let product = product.plus(0.5, &self.cdf(i)).plus(0.5, &self.cdf(j));
        // The product of shares also counts each threshold with itself.
        let own = one_in(self.tasks);
        Affine::default().plus((1.0 - own).recip(), &product).plus(-own / (1.0 - own), &lower)
    }
}
