//! A lattice proof: each weighted instance as a line between its two tasks, or a triangle between its three.
//!
//! The axes show exponents, since the times themselves can be past the range of floating point.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use truthbound_check::{Claim, Exact, Lattice};

use super::{Area, Axis, DARK_BLUE, Drawn, INK, chart, claim_heading, float, heaviest_first, label, weight_text};

const TRIPLE: RGBColor = RGBColor(221, 110, 20);
const WIDEST_LINE: f64 = 30.0;
/// A light instance can still be seen.
const THINNEST_LINE: f64 = 2.0;
/// Two equal tasks are a ring round their dot.
const RING_RADIUS: u32 = 28;
const TASK_RADIUS: u32 = 6;

pub fn draw(area: &Area, claim: &Claim, proof: &Lattice) -> Drawn {
    let instances = heaviest_first(proof.weights.iter().map(|instance| (instance.tasks(), &instance.weight)));
    let heaviest = instances[0].1;
    let stroke = |tasks: usize, weight: f64| {
        let colour = if tasks == 2 { DARK_BLUE } else { TRIPLE };
        colour.mix(0.4).stroke_width((WIDEST_LINE * weight / heaviest).max(THINNEST_LINE).round() as u32)
    };
    let mut tasks = Vec::from_iter(instances.iter().flat_map(|(own, _)| own.iter().map(|&index| proof.types[index])));
    tasks.sort_unstable();
    tasks.dedup();
    let point = |[i, j]: [i32; 2]| (f64::from(i), f64::from(j));

    let (left, key) = claim_heading(area, claim, proof.class)?.split_horizontally(1020);
    let exponents = Axis::of_integers(tasks.as_flattened());
    let names = ["i, for the time ρ^i on machine 1", "j, for the time ρ^j on machine 2"];
    let mut chart = chart(&left, (exponents.clone(), names[0]), (exponents.clone(), names[1]))?;
    let diagonal = [0.0, 1.0].map(|part| (exponents.at(part), exponents.at(part)));
    chart.draw_series(DashedLineSeries::new(diagonal, 12, 10, INK.stroke_width(2)))?;
    for (own, weight) in &instances {
        let style = stroke(own.len(), *weight);
        let mut corners = Vec::new();
        for corner in own.iter().map(|&index| point(proof.types[index])) {
            match corners.contains(&corner) {
                true => _ = chart.draw_series([Circle::new(corner, RING_RADIUS, style)])?,
                false => corners.push(corner),
            }
        }
        corners.extend((corners.len() == 3).then_some(corners[0]));
        chart.draw_series((corners.len() > 1).then(|| PathElement::new(corners, style)))?;
    }
    chart.draw_series(tasks.into_iter().map(|task| Circle::new(point(task), TASK_RADIUS, INK.filled())))?;

    label(&key, &rho_text(&proof.rho), (6, 44))?;
    key.draw(&Circle::new((44, 120), TASK_RADIUS, INK.filled()))?;
    label(&key, "a task", (96, 120))?;
    label(&key, "weight,", (6, 200))?;
    label(&key, "by width", (6, 240))?;
    for (weight, y) in [(heaviest, 304), (heaviest / 3.0, 360), (heaviest / 10.0, 410)] {
        key.draw(&PathElement::new([(10, y), (78, y)], stroke(2, weight)))?;
        label(&key, &weight_text(weight), (96, y))?;
    }
    key.draw(&Circle::new((44, 490), RING_RADIUS, stroke(2, heaviest / 5.0)))?;
    label(&key, "a task twice", (96, 490))?;
    key.draw(&DashedPathElement::new([(10, 570), (78, 570)], 12, 10, INK.stroke_width(2)))?;
    if instances.iter().any(|(own, _)| own.len() == 3) {
        key.draw(&PathElement::new([(14, 670), (74, 670), (44, 620), (14, 670)], stroke(3, heaviest / 5.0)))?;
        label(&key, "three tasks", (96, 650))?;
    }
    label(&key, "equal times", (96, 570))
}

/// Exact where that fits in the key. Otherwise its excess over 1, which may be tiny, is rounded.
fn rho_text(rho: &Exact) -> String {
    match rho.to_string() {
        exact if exact.len() <= 10 => format!("ρ = {exact}"),
        _ => format!("ρ ≈ 1 + {:.2e}", float(&(&**rho - &*Exact::ratio(1, 1)))),
    }
}
