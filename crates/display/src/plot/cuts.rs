//! A proof by cuts: what is left of the range of F at each grid point, before the last cut takes one range whole.

use plotters::prelude::*;
use truthbound_check::{Claim, Class, Cut, CutPoint, Cuts, Side};

use super::{Area, Axis, DARK_BLUE, Drawn, chart, claim_heading, float, label};

const CUT_OFF: RGBColor = RGBColor(195, 195, 195);
const EMPTIED: RGBColor = RGBColor(221, 110, 20);

pub fn draw(area: &Area, claim: &Claim, Cuts { grid, cuts }: &Cuts) -> Drawn {
    let point_of = |cut: &Cut| if cut.point == CutPoint::X { cut.x } else { cut.y };
    let (last, earlier) = cuts.split_last().expect("the checker requires a cut");
    let mut ranges = vec![[0.0, 1.0]; grid.len()];
    earlier.iter().for_each(|cut| ranges[point_of(cut)][usize::from(cut.side == Side::Upper)] = float(&cut.value));
    let points = Vec::from_iter(grid.iter().map(|point| float(point)));

    let (left, key) = claim_heading(area, claim, Class::IndependentThresholds)?.split_horizontally(1020);
    let ratios = (Axis::of_ratios(points.iter().copied()), "x, a task's ratio of times");
    let mut chart = chart(&left, ratios, (Axis::linear(-0.03..1.03), "F(x), the chance that machine 2 gets it"))?;
    let line = |x: f64, [low, high]: [f64; 2], style: ShapeStyle| PathElement::new([(x, low), (x, high)], style);
    let end = |at| EmptyElement::at(at) + Rectangle::new([(-12, -3), (12, 3)], DARK_BLUE.filled());
    chart.draw_series(points.iter().map(|&x| line(x, [0.0, 1.0], CUT_OFF.stroke_width(3))))?;
    chart.draw_series(points.iter().zip(&ranges).map(|(&x, &range)| line(x, range, DARK_BLUE.stroke_width(7))))?;
    chart.draw_series(points.iter().zip(&ranges).flat_map(|(&x, range)| range.map(|value| end((x, value)))))?;
    let [low, high] = ranges[point_of(last)];
    chart.draw_series([Circle::new((points[point_of(last)], low.midpoint(high)), 24, EMPTIED.stroke_width(5))])?;

    key.draw(&PathElement::new([(34, 24), (34, 74)], CUT_OFF.stroke_width(3)))?;
    key.draw(&Rectangle::new([(22, 126), (46, 132)], DARK_BLUE.filled()))?;
    key.draw(&Circle::new((34, 210), 24, EMPTIED.stroke_width(5)))?;
    [("cut off", 50), ("what is left", 130), ("the last cut", 210)]
        .iter()
        .try_for_each(|&(text, y)| label(&key, text, (76, y)))
}
