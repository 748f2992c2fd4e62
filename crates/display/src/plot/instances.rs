//! A lower bound: its weighted instances.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use truthbound_check::{Claim, Class, Exact, Weight};

use super::{Area, Axis, DARK_BLUE, Drawn, INK, chart, claim_heading, float, heaviest_first, label, weight_text};

const LARGEST_RADIUS: f64 = 34.0;
/// A light instance can still be seen.
const LEAST_RADIUS: f64 = 3.0;

pub fn draw(area: &Area, claim: &Claim, grid: &[Exact], weights: &[Weight]) -> Drawn {
    let instance = |([x, y], weight): ([usize; 2], f64)| ((float(&grid[x]), float(&grid[y])), weight);
    let instances: Vec<_> =
        heaviest_first(weights.iter().map(|w| ([w.x, w.y], &w.weight))).into_iter().map(instance).collect();
    let heaviest = instances[0].1;
    let radius = |weight: f64| (LARGEST_RADIUS * (weight / heaviest).sqrt()).max(LEAST_RADIUS).round() as u32;

    let (left, key) = claim_heading(area, claim, Class::ScaleFree)?.split_horizontally(1020);
    let ratios = Axis::of_ratios(instances.iter().flat_map(|((x, y), _)| [*x, *y]));
    let mut chart =
        chart(&left, (ratios.clone(), "x, for the task (1, 1/x)"), (ratios.clone(), "y, for the task (y, 1)"))?;
    let diagonal = [(ratios.at(0.0), ratios.at(1.0)), (ratios.at(1.0), ratios.at(0.0))];
    chart.draw_series(DashedLineSeries::new(diagonal, 12, 10, INK.stroke_width(2)))?;
    chart.draw_series(instances.iter().flat_map(|&(at, weight)| disc(at, radius(weight))))?;

    label(&key, "weight, by area", (6, 44))?;
    for (weight, y) in [(heaviest, 120), (heaviest / 4.0, 200), (heaviest / 25.0, 260)] {
        disc((44, y), radius(weight)).iter().try_for_each(|circle| key.draw(circle))?;
        label(&key, &weight_text(weight), (96, y))?;
    }
    key.draw(&DashedPathElement::new([(10, 340), (78, 340)], 12, 10, INK.stroke_width(2)))?;
    label(&key, "xy = 1", (96, 340))
}

fn disc<Coordinate: Copy>(at: Coordinate, radius: u32) -> [Circle<Coordinate, u32>; 2] {
    [Circle::new(at, radius, DARK_BLUE.mix(0.35).filled()), Circle::new(at, radius, DARK_BLUE.stroke_width(2))]
}
