//! The semidefinite relaxation of all mechanisms on a mirrored grid.
//!
//! Let X_i be the share of the thresholds that are below level i, less 1/2, and let X_0 be 1. F and H are linear in
//! the moments E[X_i X_j], whose matrix is positive semidefinite. The mirror image turns X_i into -X_(m+1-i), so one
//! unknown serves two moments, and the matrix splits into a block that is even and one that is odd.

use faer::{Col, Mat};
use truthbound_check::Tasks;

use crate::semidefinite::{Block, Program, Stencil};
use crate::surface::{Marginals, phi_coefficients};
use crate::{affine::Affine, family::one_in, game::Instance};

pub(super) struct Relaxation {
    /// Its first inequalities say that phi on each instance is at most unknown 0.
    pub program: Program,
    pub instances: Vec<Instance>,
    /// For each block, its coordinates of a threshold in each cell. A cell is a column.
    pub features: Vec<Mat<f64>>,
    moments: Moments,
}

impl Relaxation {
    /// `times` holds 1/x and x for each grid point x.
    pub fn new(tasks: Tasks, times: &[[f64; 2]]) -> Self {
        let moments = Moments::new(tasks, times.len());
        let (top, mut inequalities, mut instances) = (times.len() + 1, Vec::new(), Vec::new());
        let mut start = moments.start.clone();
        for (i, j) in (1..top).flat_map(|i| (top - i..top).map(move |j| (i, j))) {
            let times = [times[i - 1][0], times[j - 1][1]];
            let [constant, of_x, of_y, of_both] = phi_coefficients(times);
            let slack = Affine::constant(-constant).plus(1.0, &Affine::unknown(0));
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

        let coordinates = even_and_odd(top);
        let blocks = coordinates.iter().map(|coordinates| moments.block(coordinates)).collect();
        let features = Vec::from_iter(coordinates.iter().map(|coordinates| features(coordinates, top)));
        let stencil = moments.stencil(features.clone());
        let program = Program { inequalities, blocks, start: Col::from_iter(start), stencil: Some(stencil) };
        Self { program, instances, features, moments }
    }

    /// F and H where the unknowns have these values.
    pub fn marginals(&self, unknowns: &Col<f64>) -> Marginals {
        Marginals::from_fn(self.moments.matrix.len(), |i, j| self.moments.joint(i, j).value(unknowns))
    }
}

/// A sum of some X_i, as each one's factor and level.
type Coordinate = Vec<(f64, usize)>;

/// The coordinates that the mirror image keeps, and those whose sign it changes.
fn even_and_odd(top: usize) -> [Vec<Coordinate>; 2] {
    let with_image = |sign: f64| move |level: usize| vec![(0.5, level), (0.5 * sign, top - level)];
    let even = [vec![(1.0, 0)]].into_iter().chain((1..top.div_ceil(2)).map(with_image(-1.0)));
    [even.collect(), (1..=top / 2).map(with_image(1.0)).collect()]
}

/// These coordinates, if all thresholds lie in one cell. A cell is a column.
fn features(coordinates: &[Coordinate], cells: usize) -> Mat<f64> {
    let at = |level: usize, cell: usize| if level == 0 { 1.0 } else { f64::from(cell < level) - 0.5 };
    let feature = |k: usize, cell: usize| coordinates[k].iter().map(|&(factor, level)| factor * at(level, cell)).sum();
    Mat::from_fn(coordinates.len(), cells, feature)
}

/// A moment when the shares are spread so widely that any two thresholds may meet in a cell.
fn dirichlet_moment(i: usize, j: usize, cells: usize) -> f64 {
    let [low, high] = [i, j].map(|level| level as f64 / cells as f64);
    if i == 0 { high - 0.5 } else { (low - 0.5) * (high - 0.5) + 0.5 * low * (1.0 - high) }
}

struct Moments {
    tasks: Tasks,
    matrix: Vec<Vec<Affine>>,
    /// A strictly feasible value of each unknown.
    start: Vec<f64>,
    /// Where the unknowns of each level begin, and where the last end.
    level_starts: Vec<usize>,
}

impl Moments {
    /// The objective and the means E[X_j] come first. Then each level j has the moments with the levels i that are at
    /// most j and its image. No inequality joins those of levels that are not neighbours.
    fn new(tasks: Tasks, points: usize) -> Self {
        let top = points + 1;
        let matrix = vec![vec![Affine::default(); top]; top];
        let mut moments = Self { tasks, matrix, start: vec![0.0], level_starts: Vec::new() };
        moments.matrix[0][0] = Affine::constant(1.0);
        for j in 1..top.div_ceil(2) {
            moments.add_unknown([0, j], [0, top - j], -1.0);
        }
        for j in 1..top {
            moments.level_starts.push(moments.start.len());
            (1..=j.min(top - j)).for_each(|i| moments.add_unknown([i, j], [top - j, top - i], 1.0));
        }
        moments.level_starts.push(moments.start.len());
        moments
    }

    /// It is the moment of two levels, and `sign` times that of their images.
    fn add_unknown(&mut self, levels: [usize; 2], images: [usize; 2], sign: f64) {
        for ([i, j], factor) in [(levels, 1.0), (images, sign)] {
            self.matrix[i][j] = Affine::default().plus(factor, &Affine::unknown(self.start.len()));
            self.matrix[j][i] = self.matrix[i][j].clone();
        }
        self.start.push(dirichlet_moment(levels[0], levels[1], self.matrix.len()));
    }

    /// The moments of these coordinates.
    fn block(&self, coordinates: &[Coordinate]) -> Block {
        let moment = |first: &Coordinate, second: &Coordinate| {
            let pairs = first.iter().flat_map(|own| second.iter().map(move |other| (own, other)));
            pairs.fold(Affine::default(), |sum, (&(a, i), &(b, j))| sum.plus(a * b, &self.matrix[i][j]))
        };
        let row = |first: &Coordinate| coordinates.iter().map(|second| moment(first, second)).collect();
        Block::new(&Vec::from_iter(coordinates.iter().map(row)), self.start.len())
    }

    /// Two cells have about the product of their masses, so that is what the inequalities measure a change against.
    /// The metrics that match are the blocks of a mechanism with the same F, whose thresholds all share a cell.
    fn stencil(&self, features: Vec<Mat<f64>>) -> Stencil {
        let masses = Vec::from_iter((0..self.matrix.len()).map(|cell| self.cdf(cell + 1).plus(-1.0, &self.cdf(cell))));
        let metrics = move |unknowns: &Col<f64>| {
            let masses: Col<f64> = masses.iter().map(|mass| mass.value(unknowns)).collect();
            features.iter().map(|features| features * masses.as_diagonal() * features.transpose()).collect()
        };
        Stencil { starts: self.level_starts.clone(), metrics: Box::new(metrics) }
    }

    fn cdf(&self, level: usize) -> Affine {
        match level {
            0 => Affine::default(),
            _ if level == self.matrix.len() => Affine::constant(1.0),
            _ => Affine::constant(0.5).plus(1.0, &self.matrix[0][level]),
        }
    }

    fn joint(&self, i: usize, j: usize) -> Affine {
        let lower = self.cdf(i.min(j));
        if i.min(j) == 0 || i.max(j) == self.matrix.len() {
            return lower;
        }
        let product = Affine::constant(-0.25).plus(1.0, &self.matrix[i][j]);
        let product = product.plus(0.5, &self.cdf(i)).plus(0.5, &self.cdf(j));
        // The product of shares also counts each threshold with itself.
        let own = one_in(self.tasks);
        Affine::default().plus((1.0 - own).recip(), &product).plus(-own / (1.0 - own), &lower)
    }
}
