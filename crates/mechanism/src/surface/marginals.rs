//! F and H at the boundaries of cells.

use truthbound_check::Tasks;

/// Cells, each with a component's share of it.
pub type Shares = Vec<(usize, f64)>;

/// H at pairs of levels. Level i lies above cells 0..i, so the top level is above them all.
pub struct Marginals {
    table: Vec<Vec<f64>>,
}

impl Marginals {
    /// From H(i, j) for j <= i <= top.
    pub fn from_fn(top: usize, joint: impl Fn(usize, usize) -> f64) -> Self {
        Self { table: (0..=top).map(|i| (0..=top).map(|j| joint(i.max(j), i.min(j))).collect()).collect() }
    }

    /// From weighted components, whose shares are counts for n tasks and in any unit for `Any`.
    pub fn of_mixture(tasks: Tasks, cells: usize, components: impl Iterator<Item = (f64, Shares)>) -> Self {
        let mut table = vec![vec![0.0; cells + 1]; cells + 1];
        // Of n thresholds, the first one drawn cannot be drawn again.
        let taken = f64::from(tasks != Tasks::Any);
        for (weight, shares) in components {
            let size: f64 = shares.iter().map(|(_, share)| share).sum();
            let weight = weight / (size * (size - taken));
            for &(a, first) in &shares {
                table[a + 1][a + 1] -= weight * first * taken;
                shares.iter().for_each(|&(b, second)| table[a + 1][b + 1] += weight * first * second);
            }
        }
        for i in 1..=cells {
            let (done, rest) = table.split_at_mut(i);
            let mut row_sum = 0.0;
            for (entry, above) in rest[0].iter_mut().zip(&done[i - 1]) {
                row_sum += *entry;
                *entry = above + row_sum;
            }
        }
        Self { table }
    }

    #[inline]
    pub fn cdf(&self, level: usize) -> f64 {
        self.table[self.table.len() - 1][level]
    }

    #[inline]
    pub fn joint(&self, first: usize, second: usize) -> f64 {
        self.table[first][second]
    }
}

/// The expected makespan on the tasks (1, u) and (y, 1), from F(x), F(y) and H(x, y).
#[inline]
pub fn phi([u, y]: [f64; 2], [fx, fy]: [f64; 2], joint: f64) -> f64 {
    (1.0 - fx - fy + joint) * (1.0 + y) + (fx - joint) * u.max(y) + (fy - joint) + joint * (1.0 + u)
}

/// `phi` as a constant and the coefficients of F(x), F(y) and H(x, y).
#[inline]
pub fn phi_coefficients([u, y]: [f64; 2]) -> [f64; 4] {
    [1.0 + y, (u - y).max(0.0) - 1.0, -y, 1.0 + u.min(y)]
}
