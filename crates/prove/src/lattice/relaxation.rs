//! The semidefinite relaxation of all task-independent mechanisms on a window.

use faer::Col;
use truthbound_check::Tasks;

use super::means::Means;
use super::window::{Facet, OfTypes, Type, Window, classes};
use crate::semidefinite::{Block, Program};
use crate::{Error, Prover, affine::Affine, family::one_in, rounding::float};

pub(super) struct Relaxation {
    /// Its first inequalities say that each instance costs at most unknown 0, and the next that no
    /// product is negative. Its matrix holds the moments of 1 and of X at each type.
    pub program: Program,
    pub instances: Vec<Vec<Type>>,
    pub products: Vec<Vec<Facet>>,
    /// The last inequalities come in twos, which keep a mean at one place between the shares at these slants.
    pub ranges: Vec<[i32; 2]>,
    /// Whether each instance and product stands for its mirror image too.
    pub mirrored: bool,
}

impl Relaxation {
    pub fn new(tasks: Tasks, window: &Window, prover: Prover) -> Result<Self, Error> {
        // The checker's bounds on the means at one place are not symmetric.
        let mirrored = tasks == Tasks::Any;
        let instances =
            Vec::from_iter(window.by_tasks().flat_map(|(count, own)| classes(own.types(), count, mirrored)));
        let products =
            Vec::from_iter(window.by_tasks().flat_map(|(count, own)| classes(own.facets(), count, mirrored)));
        let mut means = Means::new(window, &instances, mirrored);

        let mut inequalities = Vec::new();
        for instance in &instances {
            prover.poll()?;
            let mut slack = Affine::unknown(0);
            for (outcome, ratio) in makespan_ratios(float(&window.rho), instance).into_iter().enumerate() {
                let gets = |(k, &task): (usize, &Type)| [[Some(task), None], [None, Some(task)]][outcome >> k & 1];
                slack = slack.plus(-ratio, &means.of_product(&Vec::from_iter(instance.iter().enumerate().map(gets))));
                means.start[0] = means.start[0].max(ratio + 1.0);
            }
            inequalities.push(slack);
        }
        for facets in &products {
            prover.poll()?;
            inequalities.push(means.of_product(facets));
        }
        inequalities.append(&mut means.bounds);

        let factors = Vec::from_iter([None].into_iter().chain(window.types().into_iter().map(Some)));
        let mut matrix = Vec::new();
        for &first in &factors {
            prover.poll()?;
            matrix.push(factors.iter().map(|&second| means.of_shares(first, second, one_in(tasks))).collect());
        }
        let mut block = Block::new(&matrix, means.start.len());
        if mirrored {
            let image = |factor: &Option<Type>| Some(window.index((*factor)?.mirrored())? + 1);
            block = block.with_mirror(factors.iter().map(|factor| image(factor).unwrap_or(0)).collect());
        }
        let program = Program { inequalities, blocks: vec![block], start: Col::from_iter(means.start), stencil: None };
        Ok(Self { program, instances, products, ranges: means.ranges, mirrored })
    }
}

/// Makespan over optimum. In outcome c, machine 2 gets task k if bit k of c is set.
fn makespan_ratios(rho: f64, instance: &[Type]) -> Vec<f64> {
    // Times are counted from the longest down, because a large rho's powers overflow.
    let top = instance.iter().flatten().copied().max().unwrap_or(0);
    let load = |outcome: usize, machine: usize| -> f64 {
        let own = instance.iter().enumerate().filter(|(k, _)| outcome >> k & 1 == machine);
        own.map(|(_, task)| rho.powi(task[machine] - top)).sum()
    };
    let makespans = Vec::from_iter((0..1 << instance.len()).map(|outcome| load(outcome, 0).max(load(outcome, 1))));
    let optimum = makespans.iter().copied().fold(f64::INFINITY, f64::min);
    makespans.iter().map(|makespan| makespan / optimum).collect()
}
