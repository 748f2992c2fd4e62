//! The instances that the adversary may choose from, and the worst of them for a mechanism.

use truthbound_check::Exact;

use super::instances::Instance;
use super::placements::{Mechanism, PlacementSpace};
use crate::surface::{Peak, Surface, between, phi};
use crate::{Error, Prover};

/// An instance, the pair of cells or ratios that it was found in, and phi there.
pub(crate) struct Found {
    pub place: [usize; 2],
    pub phi: f64,
    pub instance: Instance,
}

/// A value that x or y may take: its level among the cells, and the time 1/x or y that it stands for.
#[derive(Clone, Copy)]
pub(crate) struct TaskRatio {
    pub level: usize,
    pub times: [f64; 2],
}

/// The instances that the adversary may choose from.
pub(crate) enum InstanceSet {
    /// All pairs of these ratios, for grids and step CDFs.
    Finite(Vec<TaskRatio>),
    /// All x and y, for a mixture on these knots.
    Plane(Vec<Exact>),
}

impl InstanceSet {
    /// The instances with phi above `floor`: on the plane, the worst of each pair of cells.
    ///
    /// Only the plane takes long enough to be stopped.
    pub fn above(
        &self,
        space: &PlacementSpace,
        mechanism: &Mechanism,
        floor: f64,
        prover: Prover,
    ) -> Result<Vec<Found>, Error> {
        let marginals = space.marginals(mechanism);
        match self {
            Self::Finite(ratios) => {
                let first = |a: usize| if space.mirrored { ratios.len() - 1 - a } else { 0 };
                let places = (0..ratios.len()).flat_map(|a| (first(a)..ratios.len()).map(move |b| [a, b]));
                let evaluate = |place: [usize; 2]| {
                    let [x, y] = place.map(|ratio| ratios[ratio]);
                    let (levels, times) = ([x.level, y.level], [x.times[0], y.times[1]]);
                    let phi = phi(times, levels.map(|level| marginals.cdf(level)), marginals.joint(x.level, y.level));
                    Found { place, phi, instance: Instance { levels: levels.map(|level| level as f64), times } }
                };
                Ok(places.map(evaluate).filter(|found| found.phi > floor).collect())
            }
            Self::Plane(knots) => peaks_above(&Surface::on_knots(knots, marginals), floor, space.mirrored, prover),
        }
    }
}

/// The worst instance of each pair of cells, where phi is above `floor`.
pub(crate) fn peaks_above(surface: &Surface, floor: f64, mirrored: bool, prover: Prover) -> Result<Vec<Found>, Error> {
    let found = |peak: Peak| {
        let level = |k: usize| between(surface.cells()[peak.cells[k]].levels.map(|l| l as f64), peak.coordinates[k]);
        let [x, y] = surface.point(&peak);
        let instance = Instance { levels: [level(0), level(1)], times: [x.recip(), y] };
        Found { place: peak.cells, phi: peak.phi, instance }
    };
    let mut all = Vec::new();
    for cell in 0..surface.cells().len() {
        prover.poll()?;
        all.extend(surface.peaks_with_x_in(cell, floor, mirrored).map(found));
    }
    Ok(all)
}

/// At most `most` instances that cover the hills of phi: their summits first, then their ridges.
pub(crate) fn summits_and_ridges(found: &[Found], most: usize) -> Vec<Instance> {
    let size = found.iter().flat_map(|found| found.place).max().unwrap_or(0) + 3;
    let mut heights = vec![f64::NEG_INFINITY; size * size];
    let index = |found: &Found| (found.place[0] + 1) * size + found.place[1] + 1;
    found.iter().for_each(|found| heights[index(found)] = found.phi);
    let ranked = |found| {
        let tops =
            |stride: usize| heights[index(found) - stride] < found.phi && heights[index(found) + stride] <= found.phi;
        let summit = [1, size - 1, size, size + 1].into_iter().all(tops);
        (tops(1) || tops(size)).then_some((summit, found))
    };
    let mut ranked: Vec<_> = found.iter().filter_map(ranked).collect();
    ranked.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.phi.total_cmp(&a.1.phi)));
    ranked.into_iter().take(most).map(|(_, found)| found.instance).collect()
}
