//! A candidate: a mixture of few components in floating point, with knots that can move.

use crate::rounding::apportion;

/// A component. In a mirrored candidate it stands for itself and its mirror image, which share its weight.
#[derive(Clone)]
pub(super) struct Shape {
    pub weight: f64,
    /// The part of the thresholds in each cell. They sum to 1.
    pub shares: Vec<f64>,
}

impl Shape {
    pub fn is_own_mirror(&self) -> bool {
        self.shares.iter().eq(self.shares.iter().rev())
    }
}

#[derive(Clone)]
pub(super) struct Candidate {
    /// How many thresholds a component deals out. `None` is for independent draws.
    pub dealt: Option<usize>,
    /// Whether every share is a whole number of the dealt thresholds, and so cannot be moved gradually.
    pub whole: bool,
    /// Whether the mixture is symmetric under z -> 1/z.
    pub mirrored: bool,
    /// The number of cells below 1.
    pub below: usize,
    /// The cells' lengths, in 1/z below 1 and in z above.
    pub widths: Vec<f64>,
    pub shapes: Vec<Shape>,
    /// For each cell, its part of the points where phi was highest when the last descent ended.
    pub binding: Vec<f64>,
}

impl Candidate {
    pub fn cells(&self) -> usize {
        self.widths.len()
    }

    /// The number of tasks, if shares are whole.
    pub fn whole_tasks(&self) -> Option<usize> {
        self.dealt.filter(|_| self.whole)
    }

    /// The number of components that the certificate would list.
    pub fn components(&self) -> usize {
        self.shapes.iter().map(|shape| if self.mirrored && !shape.is_own_mirror() { 2 } else { 1 }).sum()
    }

    /// The larger of z and 1/z at each knot.
    pub fn reaches(&self) -> Vec<f64> {
        let mut reaches = vec![1.0; self.cells() + 1];
        (0..self.below).rev().for_each(|cell| reaches[cell] = reaches[cell + 1] + self.widths[cell]);
        (self.below..self.cells()).for_each(|cell| reaches[cell + 1] = reaches[cell] + self.widths[cell]);
        reaches
    }

    /// For each cell, about how far phi bulges across it: its probability times its width.
    pub fn bulges(&self) -> Vec<f64> {
        let mass = |cell: usize| self.shapes.iter().map(|shape| shape.weight * shape.shares[cell]).sum::<f64>();
        let mut bulges = Vec::from_iter(self.widths.iter().enumerate().map(|(cell, width)| width * mass(cell)));
        if self.mirrored {
            symmetrise(&mut bulges);
        }
        bulges
    }

    /// For each cell, about what its bulge adds to the ratio.
    pub fn losses(&self) -> Vec<f64> {
        self.bulges().into_iter().zip(&self.binding).map(|(bulge, binding)| bulge * binding).collect()
    }

    /// The a and b with which two thresholds of a component lie in cells c and d with probability
    /// a p_c p_d, less b p_c if c = d: the first one drawn cannot be drawn again.
    pub fn pair_factors(&self) -> [f64; 2] {
        self.dealt.map_or([1.0, 0.0], |n| [n as f64 / (n - 1) as f64, 1.0 / (n - 1) as f64])
    }

    /// Makes the weights, and the shares of each shape, sum to 1.
    pub fn normalise(&mut self) {
        let total: f64 = self.shapes.iter().map(|shape| shape.weight).sum();
        for Shape { weight, shares } in &mut self.shapes {
            *weight /= total;
            if !self.whole {
                let sum: f64 = shares.iter().sum();
                shares.iter_mut().for_each(|share| *share /= sum);
            }
        }
    }

    /// Drops all but so many shapes.
    pub fn keep_heaviest(&mut self, count: usize) {
        self.shapes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        self.shapes.truncate(count);
        self.normalise();
    }

    /// A shape's shares as whole numbers that sum to `total`. Its own mirror image stays so if `total` is even.
    pub fn counts(&self, shape: &Shape, total: u64) -> Vec<u64> {
        if !(self.mirrored && shape.is_own_mirror() && total.is_multiple_of(2)) {
            return apportion(&shape.shares, total);
        }
        let half = apportion(&shape.shares[..self.below], total / 2);
        half.iter().chain(half.iter().rev()).copied().collect()
    }

    /// The nearest candidate that deals out `tasks` whole thresholds.
    pub fn with_whole_shares(&self, tasks: usize) -> Self {
        // An odd number of thresholds cannot be their own mirror image.
        if tasks % 2 == 1 && self.mirrored && self.shapes.iter().any(Shape::is_own_mirror) {
            return self.unfolded().with_whole_shares(tasks);
        }
        let shape = |shape: &Shape| Shape { weight: shape.weight, shares: parts(&self.counts(shape, tasks as u64)) };
        Self { dealt: Some(tasks), whole: true, shapes: self.shapes.iter().map(shape).collect(), ..self.clone() }
    }

    /// Halves a cell, and its mirror image. `halve` shares out a share between the halves.
    pub fn split(&mut self, cell: usize, mut halve: impl FnMut(f64) -> [f64; 2]) {
        let image = self.cells() - 1 - cell;
        let cells = if self.mirrored { vec![cell.max(image), cell.min(image)] } else { vec![cell] };
        for shape in &mut self.shapes {
            let stays_own_mirror = self.mirrored && shape.is_own_mirror();
            let mut halves = [0.0; 2];
            for (k, &cell) in cells.iter().enumerate() {
                halves = if k == 1 && stays_own_mirror { [halves[1], halves[0]] } else { halve(shape.shares[cell]) };
                shape.shares.splice(cell..=cell, halves);
            }
        }
        for cell in cells {
            for values in [&mut self.widths, &mut self.binding] {
                values.splice(cell..=cell, [values[cell] / 2.0; 2]);
            }
            self.below += usize::from(cell < self.below);
        }
    }

    /// The mean square of what the components' CDFs would change by at an inner knot, if it were taken away.
    pub fn bend(&self, knot: usize) -> f64 {
        let (lower, upper) = (self.widths[knot - 1], self.widths[knot]);
        let square = |[below, above]: [f64; 2]| ((below * upper - above * lower) / (lower + upper + 1e-300)).powi(2);
        let image = self.cells() - knot;
        let bend = |Shape { weight, shares }: &Shape| {
            let own = [shares[knot - 1], shares[knot]];
            weight * (square(own) + square(if self.mirrored { [shares[image], shares[image - 1]] } else { own })) / 2.0
        };
        self.shapes.iter().map(bend).sum()
    }

    /// The knots that can be taken away: all but the first, the last and 1.
    pub fn inner_knots(&self) -> Vec<usize> {
        (1..self.cells()).filter(|&knot| knot != self.below).collect()
    }

    pub fn straightest_knot(&self) -> Option<usize> {
        self.inner_knots().into_iter().min_by(|&a, &b| self.bend(a).total_cmp(&self.bend(b)))
    }

    /// Joins the two cells at an inner knot other than 1, and their mirror images.
    pub fn join(&mut self, knot: usize) {
        let image = self.cells() - knot;
        for knot in if self.mirrored { vec![knot.max(image), knot.min(image)] } else { vec![knot] } {
            for values in
                self.shapes.iter_mut().map(|shape| &mut shape.shares).chain([&mut self.widths, &mut self.binding])
            {
                values[knot - 1] += values.remove(knot);
            }
            self.below -= usize::from(knot < self.below);
        }
        self.recount();
    }

    /// Clears whole shares of the errors of adding them, which would hide that a shape is its own mirror image.
    pub fn recount(&mut self) {
        if let Some(tasks) = self.whole_tasks() {
            let shares = self.shapes.iter_mut().flat_map(|shape| &mut shape.shares);
            shares.for_each(|share| *share = (*share * tasks as f64).round() / tasks as f64);
        }
    }

    /// The same mixture, with each mirror image as a shape of its own.
    pub fn unfolded(&self) -> Self {
        let mut shapes = Vec::new();
        for shape in &self.shapes {
            if self.mirrored && !shape.is_own_mirror() {
                let (weight, image) = (shape.weight / 2.0, shape.shares.iter().rev().copied().collect());
                shapes.extend([Shape { weight, shares: shape.shares.clone() }, Shape { weight, shares: image }]);
            } else {
                shapes.push(shape.clone());
            }
        }
        Self { mirrored: false, shapes, ..self.clone() }
    }
}

/// Counts as parts of their sum.
pub(super) fn parts(counts: &[u64]) -> Vec<f64> {
    let total = counts.iter().sum::<u64>() as f64;
    counts.iter().map(|&count| count as f64 / total).collect()
}

/// Averages a list with its reverse.
pub(super) fn symmetrise(values: &mut [f64]) {
    let (front, back) = values.split_at_mut(values.len() / 2);
    for (first, second) in front.iter_mut().zip(back.iter_mut().rev()) {
        *first = (*first + *second) / 2.0;
        *second = *first;
    }
}
