//! Brute force from the definitions in SPEC.md. It allocates tasks and adds up loads, and shares
//! neither code nor the formula for phi with the checker.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use truthbound_check::{
    Certificate, Cuts, DualMultipliers, Exact, Lattice, LatticeWeight, Mixture, Node, Proof, Side, StepCdf,
    SumOfSquares, Tasks, Weight,
};

use crate::support::{Q, q};

/// A ratio of times, or the limit as the ratio rises to it.
#[derive(Clone, Debug)]
pub struct Point {
    pub at: Q,
    pub from_left: bool,
}

pub fn point(at: Q) -> Point {
    Point { at, from_left: false }
}

#[derive(Clone, Debug)]
pub struct Task {
    pub ratio: Point,
    pub time_on_second: Q,
}

impl Task {
    fn added_to(&self, [first, second]: &[Q; 2], to_second: bool) -> [Q; 2] {
        match to_second {
            true => [first.clone(), second + &self.time_on_second],
            false => [first + &self.ratio.at * &self.time_on_second, second.clone()],
        }
    }
}

/// The tasks (1, 1/x) and (y, 1).
fn two_tasks(x: &Point, y: &Point) -> [Task; 2] {
    [Task { ratio: x.clone(), time_on_second: x.at.recip() }, Task { ratio: y.clone(), time_on_second: Q::one() }]
}

fn makespan(tasks: &[Task], to_second: impl Fn(usize) -> bool) -> Q {
    let add = |loads: [Q; 2], (j, task): (usize, &Task)| task.added_to(&loads, to_second(j));
    tasks.iter().enumerate().fold([Q::zero(), Q::zero()], add).into_iter().max().unwrap()
}

pub fn optimum(tasks: &[Task]) -> Q {
    (0..1 << tasks.len()).map(|set| makespan(tasks, |j| set >> j & 1 == 1)).min().unwrap()
}

/// Where a threshold lies: uniform in x above 1 and in 1/x below, or at one point.
#[derive(Clone)]
pub struct Cell(Q, Q);

impl Cell {
    /// The probability that the threshold is at most the ratio, which gives the task to machine 2.
    fn at_most(&self, Point { at, from_left }: &Point) -> Q {
        let Self(from, to) = self;
        if at > to || (at == to && (from < to || !from_left)) {
            Q::one()
        } else if at <= from {
            Q::zero()
        } else if *from >= Q::one() {
            (at - from) / (to - from)
        } else {
            (from.recip() - at.recip()) / (from.recip() - to.recip())
        }
    }
}

/// Cells with their shares, from which each task draws.
pub struct Urn {
    weight: Q,
    shares: Vec<(Cell, Q)>,
    replaces: bool,
}

impl Urn {
    /// Adds the probability of each allocation, as the set of tasks on machine 2, to `law`.
    fn deal(&self, tasks: &[Task], law: &mut [Q]) {
        let mut states = BTreeMap::from([((0, vec![0; self.shares.len()]), self.weight.clone())]);
        let size: Q = self.shares.iter().map(|(_, share)| share).sum();
        for (j, task) in tasks.iter().enumerate() {
            let (mut next, left) = (BTreeMap::new(), &size - BigInt::from(if self.replaces { 0 } else { j }));
            for (c, (cell, share)) in self.shares.iter().enumerate() {
                let at_most = cell.at_most(&task.ratio);
                let outcomes = [(0, Q::one() - &at_most), (1 << j, at_most)];
                for ((set, drawn), reached) in &states {
                    let (chance, mut drawn) = (reached * (share - BigInt::from(drawn[c])) / &left, drawn.clone());
                    drawn[c] += u8::from(!self.replaces);
                    for (bit, part) in outcomes.iter().filter(|(_, part)| !part.is_zero() && !chance.is_zero()) {
                        *next.entry((set | bit, drawn.clone())).or_insert_with(Q::zero) += &chance * part;
                    }
                }
            }
            states = next;
        }
        states.into_iter().for_each(|((set, _), chance): ((usize, _), _)| law[set] += chance);
    }
}

pub enum Mechanism {
    Urns(Vec<Urn>),
    /// The cells of z_1 with their masses, and z_2 = 1 / z_1.
    Reciprocal(Vec<(Cell, Q)>),
}

impl Mechanism {
    /// `None` unless the proof describes a distribution of thresholds for the claimed tasks.
    pub fn of(Certificate { claim, proof }: &Certificate) -> Option<Self> {
        let mechanism = match (proof, claim.tasks) {
            (Proof::Mixture(mixture), tasks) => Self::Urns(mixture_urns(mixture, tasks)?),
            (Proof::StepCdf(cdf), Tasks::Count(n)) => Self::Urns(step_urns(cdf, n)?),
            (Proof::PiecewiseRational(cdf), Tasks::Count(2)) => Self::Reciprocal(mirrored_cells(&cdf.nodes)?),
            _ => return None,
        };
        let masses: Vec<&Q> = match &mechanism {
            Self::Urns(urns) => urns.iter().map(|urn| &urn.weight).collect(),
            Self::Reciprocal(cells) => cells.iter().map(|(_, mass)| mass).collect(),
        };
        let is_cell = |Cell(from, to): &Cell| from.is_positive() && from <= to && (*from >= q(1, 1) || *to <= q(1, 1));
        (sums_to(&masses, 1) && mechanism.cells().into_iter().all(is_cell)).then_some(mechanism)
    }

    fn cells(&self) -> Vec<&Cell> {
        match self {
            Self::Urns(urns) => urns.iter().flat_map(|urn| &urn.shares).map(|(cell, _)| cell).collect(),
            Self::Reciprocal(cells) => cells.iter().map(|(cell, _)| cell).collect(),
        }
    }

    pub fn expected_makespan(&self, tasks: &[Task]) -> Q {
        let mut law = vec![Q::zero(); 1 << tasks.len()];
        match self {
            Self::Urns(urns) => urns.iter().for_each(|urn| urn.deal(tasks, &mut law)),
            Self::Reciprocal(cells) => {
                let cdf = |ratio: &Point| cells.iter().map(|(cell, mass)| cell.at_most(ratio) * mass).sum::<Q>();
                // Machine 2 gets the first task below one quantile of z_1, and the second above another.
                let Point { at: y, from_left } = &tasks[1].ratio;
                let (below, above) = (cdf(&tasks[0].ratio), cdf(&Point { at: y.recip(), from_left: !from_left }));
                let (low, high) = ((&below).min(&above), (&below).max(&above));
                law = vec![high - &below, low.clone(), Q::one() - high, &below - low];
            }
        }
        let possible = law.iter().enumerate().filter(|(_, chance)| !chance.is_zero());
        possible.map(|(set, chance)| chance * makespan(tasks, |j| set >> j & 1 == 1)).sum()
    }

    pub fn phi(&self, x: &Point, y: &Point) -> Q {
        self.expected_makespan(&two_tasks(x, y))
    }

    /// The greatest phi over both sides of each knot, the cuts of each cell into `parts`, and far tails.
    pub fn sampled_supremum(&self, parts: i64) -> Q {
        let mut samples = vec![(q(1, 1000), false), (q(1000, 1), false)];
        for Cell(from, to) in self.cells() {
            samples.extend((0..=parts).map(|k| (from + (to - from) * q(k, parts), false)));
            samples.push((from.clone(), from == to));
        }
        samples.sort();
        samples.dedup();
        let points: Vec<_> = samples.into_iter().map(|(at, from_left)| Point { at, from_left }).collect();
        points.iter().flat_map(|x| points.iter().map(move |y| self.phi(x, y))).max().unwrap()
    }
}

fn sums_to(parts: &[&Q], total: usize) -> bool {
    !parts.iter().any(|part| part.is_negative()) && parts.iter().copied().sum::<Q>() == BigInt::from(total).into()
}

fn mixture_urns(Mixture { knots, components }: &Mixture, tasks: Tasks) -> Option<Vec<Urn>> {
    let cell = |c: usize| Some(Cell(Q::clone(knots.get(c)?), Q::clone(knots.get(c + 1)?)));
    let mut urns = Vec::new();
    for component in components {
        let sizes: Vec<&Q> = component.shares.iter().map(|(_, share)| &**share).collect();
        let fits = match tasks {
            Tasks::Count(n) => sums_to(&sizes, n) && sizes.iter().all(|size| size.is_integer()),
            Tasks::Any => sums_to(&sizes, 1),
        };
        let shares = component.shares.iter().map(|(c, share)| Some((cell(*c)?, Q::clone(share))));
        let shares = shares.collect::<Option<_>>().filter(|_| fits)?;
        urns.push(Urn { weight: Q::clone(&component.weight), shares, replaces: tasks == Tasks::Any });
    }
    Some(urns)
}

/// Every sorted tuple of indices below `end`, in the order of a step CDF's table.
pub fn sorted_tuples(end: usize, length: usize) -> Vec<Vec<usize>> {
    let ending_in = |last| sorted_tuples(last + 1, length - 1).into_iter().map(move |t| [t, vec![last]].concat());
    if length == 0 { vec![Vec::new()] } else { (0..end).flat_map(ending_in).collect() }
}

/// Every tuple of indices below `end`.
pub fn tuples(end: usize, length: u32) -> impl Iterator<Item = Vec<usize>> {
    (0..end.pow(length)).map(move |code| (0..length).map(|place| code / end.pow(place) % end).collect())
}

pub fn sorted(tuple: &[usize]) -> Vec<usize> {
    let mut tuple = tuple.to_vec();
    tuple.sort_unstable();
    tuple
}

/// Recovers each tuple's mass as its CDF less the masses of the tuples below it.
fn step_urns(StepCdf { knots, table }: &StepCdf, tasks: usize) -> Option<Vec<Urn>> {
    let cdf: BTreeMap<_, _> = sorted_tuples(knots.len(), tasks).into_iter().zip(table.iter().flatten()).collect();
    let (mut masses, mut weights) = (Vec::<(Vec<usize>, Q)>::new(), BTreeMap::new());
    for tuple in tuples(knots.len(), tasks.try_into().ok()?) {
        let below = masses.iter().filter(|(other, _)| other.iter().zip(&tuple).all(|(a, b)| a <= b));
        let mass = &***cdf.get(&sorted(&tuple))? - below.map(|(_, mass)| mass).sum::<Q>();
        if !mass.is_zero() {
            *weights.entry(sorted(&tuple)).or_insert_with(Q::zero) += &mass;
            masses.push((tuple, mass));
        }
    }
    let share = |run: &[usize]| {
        let knot = Q::clone(&knots[run[0]]);
        (Cell(knot.clone(), knot), BigInt::from(run.len()).into())
    };
    let urn = |(tuple, weight): (Vec<usize>, Q)| Urn {
        weight,
        shares: tuple.chunk_by(|a, b| a == b).map(share).collect(),
        replaces: false,
    };
    knots.is_sorted().then(|| weights.into_iter().map(urn).collect())
}

fn mirrored_cells(nodes: &[Node]) -> Option<Vec<(Cell, Q)>> {
    let first = nodes.first().filter(|first| first.knot.is_one())?;
    let mut cells = vec![(Cell(Q::one(), Q::one()), &*first.cdf * q(2, 1) - Q::one())];
    for (from, to) in nodes.iter().zip(&nodes[1..]) {
        let mass = Some(&*to.cdf - &*from.cdf).filter(|_| to.knot.is_positive())?;
        cells.push((Cell(Q::clone(&from.knot), Q::clone(&to.knot)), mass.clone()));
        cells.push((Cell(to.knot.recip(), from.knot.recip()), mass));
    }
    Some(cells)
}

/// Whether machine 1 gets a task with the times (rho^i, rho^j).
pub type Rule = Box<dyn Fn([i32; 2]) -> bool>;

/// The makespan over the optimum, when each type is allocated by its rule.
pub fn lattice_ratio(rho: &Q, input: &[([i32; 2], &Rule)]) -> Q {
    let task = |&([i, j], _): &([i32; 2], _)| Task { ratio: point(rho.pow(i - j)), time_on_second: rho.pow(j) };
    let tasks = Vec::from_iter(input.iter().map(task));
    makespan(&tasks, |place| !input[place].1(input[place].0)) / optimum(&tasks)
}

/// The least mean ratio of some mechanisms, or `None` unless the weights are a distribution of instances that fit.
///
/// Each deals out two of six rules that repeat after two scales, of which the last two are not scale-free.
/// For any number of tasks, it does so in sixths.
fn least_on_lattice(Lattice { rho, types, weights, .. }: &Lattice, tasks: Tasks) -> Option<Q> {
    let (places, taken) = if let Tasks::Count(n) = tasks { (i64::try_from(n).ok()?, 1) } else { (6, 0) };
    let own = |w: &LatticeWeight| w.tasks().iter().map(|&t| types.get(t).copied()).collect::<Option<Vec<_>>>();
    let instances: Vec<_> = weights.iter().map(|w| Some((own(w)?, &*w.weight))).collect::<Option<_>>()?;
    let fit = instances.iter().all(|(own, _)| Tasks::Count(own.len()) <= tasks);
    (fit && **rho > Q::one() && sums_to(&Vec::from_iter(instances.iter().map(|i| i.1)), 1)).then_some(())?;
    let rule = |[even, odd]: [i32; 2]| -> Rule { Box::new(move |[i, j]| i - j < if j % 2 == 0 { even } else { odd }) };
    let rules = [[-1, -1], [0, 0], [1, 1], [2, 2], [0, 1], [1, 0]].map(rule);
    let least_with = |two: [&Rule; 2]| {
        // Bit k of `dealt` tells which rule task k meets. Outcomes are merged by their numbers of tasks and of bits.
        let mut costs = BTreeMap::<(usize, usize), Q>::new();
        for (own, weight) in &instances {
            for (dealt, m) in (0..1usize << own.len()).flat_map(|dealt| [(dealt, 0), (dealt, 1)]) {
                let input =
                    Vec::from_iter(own.iter().enumerate().map(|(k, t)| (t.map(|e| e + m), two[dealt >> k & 1])));
                let key = (own.len(), dealt.count_ones().try_into().unwrap());
                *costs.entry(key).or_default() += lattice_ratio(rho, &input) * *weight / q(2, 1);
            }
        }
        let ways = |from: i64, count: usize| (0..).take(count).map(|k: i64| from - k * taken).product::<i64>();
        let chance =
            |second, (size, bits)| q(ways(second, bits) * ways(places - second, size - bits), ways(places, size));
        (0..=places).map(|second| costs.iter().map(|(&key, cost)| chance(second, key) * cost).sum::<Q>()).min()
    };
    (0..6).flat_map(|a| (0..a).map(move |b| (a, b))).filter_map(|(a, b)| least_with([&rules[a], &rules[b]])).min()
}

/// The mean makespan of weighted instances, for each pair of thresholds that behave differently.
pub struct Costs {
    numerators: Vec<Vec<BigInt>>,
    denominator: BigInt,
}

impl Costs {
    /// `None` unless the weights are a distribution of instances with positive times.
    pub fn of(grid: &[Exact], weights: &[Weight]) -> Option<Self> {
        let ratio = |i: usize| grid.get(i).filter(|at| at.is_positive()).map(|at| point(Q::clone(at)));
        let instance = |w: &Weight| Some((two_tasks(&ratio(w.x)?, &ratio(w.y)?), Q::clone(&w.weight)));
        let instances: Vec<_> = weights.iter().map(instance).collect::<Option<_>>()?;
        sums_to(&Vec::from_iter(instances.iter().map(|(_, weight)| weight)), 1).then_some(())?;
        let mut thresholds: Vec<Q> = grid.iter().map(|at| Q::clone(at)).collect();
        thresholds.push(thresholds.iter().max()? + Q::one());
        let cost = |z: [&Q; 2]| -> Q {
            instances.iter().map(|(tasks, weight)| makespan(tasks, |j| tasks[j].ratio.at >= *z[j]) * weight).sum()
        };
        Some(Self::between(&thresholds, cost))
    }

    fn between<T>(choices: &[T], cost: impl Fn([&T; 2]) -> Q) -> Self {
        let costs: Vec<Vec<Q>> = choices.iter().map(|a| choices.iter().map(|b| cost([a, b])).collect()).collect();
        let denominator = costs.iter().flatten().fold(BigInt::one(), |common, cost| common.lcm(cost.denom()));
        let row = |row: &Vec<Q>| row.iter().map(|cost| (cost * &denominator).to_integer()).collect();
        Self { numerators: costs.iter().map(row).collect(), denominator }
    }

    /// The sum over the places of the instance's two tasks, which may coincide if `replaces`.
    fn total(&self, cells: &[usize], replaces: bool) -> BigInt {
        let places = (0..cells.len()).flat_map(|i| (0..cells.len()).map(move |j| (i, j)));
        places.filter(|(i, j)| replaces || i != j).map(|(i, j)| &self.numerators[cells[i]][cells[j]]).sum()
    }

    pub fn mean(&self, cells: &[usize]) -> Q {
        Q::new(self.total(cells, false), &self.denominator * cells.len() * (cells.len() - 1))
    }

    /// The least mean makespan of any thresholds. For any number of tasks it is a value no lower:
    /// the least over the proportions of cells that are multiples of 1/6.
    pub fn least_mean(&self, tasks: Tasks) -> Q {
        let (n, pairs) = if let Tasks::Count(n) = tasks { (n, n * (n - 1)) } else { (6, 36) };
        let boxes = sorted_tuples(self.numerators.len(), n);
        let least = boxes.iter().map(|cells| self.total(cells, tasks == Tasks::Any)).min().unwrap();
        Q::new(least, &self.denominator * pairs)
    }
}

/// The expected makespan of the tasks (1, 1/x) and (y, 1), if machine 2 gets them independently with these chances.
pub fn independent_cost(x: &Q, y: &Q, chances: [&Q; 2]) -> Q {
    let tasks = two_tasks(&point(x.clone()), &point(y.clone()));
    let chance = |set: usize, j: usize| if set >> j & 1 == 1 { chances[j].clone() } else { Q::one() - chances[j] };
    (0..4).map(|set| chance(set, 0) * chance(set, 1) * makespan(&tasks, |j| set >> j & 1 == 1)).sum()
}

/// The least, over some pairs of rules for two places, of the greatest cost of an instance that the cuts name.
///
/// Each rule gives each grid point a chance of its own: a cut's value there, or a quarter. A descent that changes one
/// chance at a time starts from each constant rule. So the two places' rules differ, and need not rise.
pub fn least_against_cuts(Cuts { grid, cuts }: &Cuts) -> Option<Q> {
    let at = |i: usize| grid.get(i).filter(|at| at.is_positive()).map(|at| Q::clone(at));
    let instances: BTreeMap<_, _> =
        cuts.iter().map(|cut| Some(((cut.x, cut.y), [at(cut.x)?, at(cut.y)?]))).collect::<Option<_>>()?;
    let worst = |rules: &[Vec<Q>; 2]| {
        let placed = instances.iter().flat_map(|instance| [(instance, 0), (instance, 1)]);
        let cost = |((&(i, j), [x, y]), first): ((_, &[Q; 2]), usize)| {
            let [p, q]: [&Vec<Q>; 2] = [&rules[first], &rules[1 - first]];
            independent_cost(x, y, [p.get(i).unwrap(), q.get(j).unwrap()])
        };
        let mut costs = Vec::from_iter(placed.map(cost));
        costs.sort_by(|a, b| b.cmp(a));
        costs
    };
    let values = cuts.iter().map(|cut| Q::clone(&cut.value)).filter(|value| (q(0, 1)..=q(1, 1)).contains(value));
    let chances = std::collections::BTreeSet::from_iter(values.chain((0..=4).map(|k| q(k, 4))));
    let descend = |start: i64| {
        let mut rules = [start, 2].map(|k| vec![q(k, 4); grid.len()]);
        for (place, i) in (0..3).flat_map(|_| 0..grid.len()).flat_map(|i| [(0, i), (1, i)]) {
            let with = |chance: &&Q| {
                let mut rules = rules.clone();
                rules[place][i] = Q::clone(chance);
                worst(&rules)
            };
            rules[place][i] = chances.iter().min_by_key(with)?.clone();
        }
        worst(&rules).into_iter().next()
    };
    (0..=4).filter_map(descend).min()
}

/// Whether brute force bears the claim out: over all thresholds, or over sampled rules or instances.
pub fn is_true(certificate: &Certificate) -> bool {
    let (tasks, bound) = (certificate.claim.tasks, &*certificate.claim.bound);
    match (&certificate.proof, certificate.claim.side) {
        (
            Proof::DualMultipliers(DualMultipliers { grid, weights })
            | Proof::SumOfSquares(SumOfSquares { grid, weights, .. }),
            Side::Lower,
        ) => Costs::of(grid, weights).is_some_and(|costs| costs.least_mean(tasks) >= *bound),
        (Proof::Lattice(proof), Side::Lower) => least_on_lattice(proof, tasks).is_some_and(|least| least >= *bound),
        (Proof::Cuts(proof), Side::Lower) => least_against_cuts(proof).is_some_and(|least| least >= *bound),
        (_, Side::Upper) => Mechanism::of(certificate).is_some_and(|mechanism| mechanism.sampled_supremum(2) <= *bound),
        _ => false,
    }
}
