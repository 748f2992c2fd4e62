//! An upper bound: F, and a heat map of phi with its worst points.

use std::collections::HashSet;

use plotters::prelude::*;
use truthbound_check::{Claim, Class};
use truthbound_mechanism::Surface;

use super::{Area, Axis, DARK_BLUE, Drawn, INK, chart, claim_heading, label};

/// Samples of phi along each side of the heat map.
const SAMPLES: usize = 220;
/// Where the colours change, as parts of the way from phi's supremum down to 1. A good mechanism keeps
/// phi close to its supremum over a wide region, so the steps are finer there.
const STEPS: [f64; 8] = [0.8, 0.6, 0.4, 0.2, 0.1, 0.04, 0.01, 0.002];
/// How close to the supremum phi is at a marked point.
const WORST_WITHIN: f64 = 1e-6;
/// Of the worst points in one of so many squares to a side, one is marked.
const MARKS: f64 = 45.0;

pub fn draw(area: &Area, claim: &Claim, surface: &Surface) -> Drawn {
    let (left, right) = claim_heading(area, claim, Class::ScaleFree)?.split_horizontally(760);
    let (middle, key) = right.split_horizontally(870);
    let ratios = Axis::of_ratios(surface.knots().iter().copied());
    draw_cdf(&left, &ratios, surface)?;

    let worst = surface.worst_points(WORST_WITHIN);
    // A worst point may be a limit at a jump, so phi is taken on all sides of it.
    let near = |&[x, y]: &[f64; 2]| {
        [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
            .map(|[s, t]| surface.phi(x * (1.0 + s * 1e-12), y * (1.0 + t * 1e-12)))
    };
    let top = worst.iter().flat_map(near).fold(1.5, f64::max);
    let edges = STEPS.map(|step| ((top - step * (top - 1.0)) * 1000.0).floor() / 1000.0);
    draw_phi(&middle, &ratios, surface, &edges, &worst)?;
    draw_key(&key, &edges)
}

fn draw_cdf(area: &Area, ratios: &Axis, surface: &Surface) -> Drawn {
    let mut chart = chart(area, (ratios.clone(), "x"), (Axis::linear(-0.02..1.02), "F(x) = P(threshold ≤ x)"))?;
    let both_sides = surface.knots().iter().flat_map(|knot| [knot * (1.0 - 1e-12), *knot]);
    let mut points: Vec<_> = (0..=40).map(|i| ratios.at(f64::from(i) / 40.0)).chain(both_sides).collect();
    points.sort_by(f64::total_cmp);
    let graph: Vec<_> = points.into_iter().map(|x| (x, surface.cdf(x))).collect();
    chart.draw_series([PathElement::new(graph, DARK_BLUE.stroke_width(4))]).map(drop)
}

fn draw_phi(area: &Area, ratios: &Axis, surface: &Surface, edges: &[f64], worst: &[[f64; 2]]) -> Drawn {
    let mut chart =
        chart(area, (ratios.clone(), "x, for the task (1, 1/x)"), (ratios.clone(), "y, for the task (y, 1)"))?;
    let at = |sample: f64| ratios.at((sample / SAMPLES as f64).min(1.0));
    for row in (0..SAMPLES).map(|row| row as f64) {
        let band = |column: f64| edges.partition_point(|edge| *edge <= surface.phi(at(column + 0.5), at(row + 0.5)));
        let bands: Vec<_> = (0..SAMPLES).map(|column| (column as f64, band(column as f64))).collect();
        // One rectangle for each run of a colour. They overlap, so that no seam shows between them.
        chart.draw_series(bands.chunk_by(|a, b| a.1 == b.1).map(|run| {
            let (start, band) = run[0];
            Rectangle::new(
                [(at(start), at(row)), (at(start + run.len() as f64 + 1.0), at(row + 2.0))],
                colour(band).filled(),
            )
        }))?;
    }
    // Beyond the knots phi is largest towards them, so a point out there is shown at the edge.
    let shown = worst.iter().map(|point| point.map(|value| ratios.part(value).clamp(0.01, 0.99)));
    let mut taken = HashSet::new();
    let apart = shown.filter(|parts| taken.insert(parts.map(|part| (part * MARKS) as u32)));
    chart.draw_series(apart.flat_map(|[x, y]| worst_mark((ratios.at(x), ratios.at(y))))).map(drop)
}

fn draw_key(area: &Area, edges: &[f64]) -> Drawn {
    let (left, bottom, height) = (6, 590, 54);
    label(area, "φ(x, y), the", (left, 36))?;
    label(area, "mean makespan", (left, 72))?;
    for band in 0..=edges.len() {
        let base = bottom - height * band as i32;
        area.draw(&Rectangle::new([(left, base - height), (left + 50, base)], colour(band).filled()))?;
        if let Some(edge) = edges.get(band) {
            let text = if *edge < 1e4 { format!("{edge:.3}") } else { format!("{edge:.3e}") };
            label(area, &text, (left + 64, base - height))?;
        }
    }
    worst_mark((left + 25, bottom + 55)).iter().try_for_each(|circle| area.draw(circle))?;
    label(area, "worst points", (left + 64, bottom + 55))?;
    label(area, &format!("(within {WORST_WITHIN:e})"), (left + 64, bottom + 92))
}

fn colour(band: usize) -> RGBColor {
    ViridisRGB::get_color(band as f64 / STEPS.len() as f64)
}

/// A dark dot in a white ring, which shows on every colour.
fn worst_mark<Coordinate: Copy>(at: Coordinate) -> [Circle<Coordinate, u32>; 2] {
    [Circle::new(at, 8, WHITE.filled()), Circle::new(at, 6, INK.filled())]
}
