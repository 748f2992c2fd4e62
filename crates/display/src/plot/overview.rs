//! A folder: its best bounds against the number of tasks, beside the published ones.

use num_traits::Signed;
use plotters::prelude::*;
use truthbound_check::{Exact, Side};
use truthbound_claims::{ByClass, MechanismClass, Ratio};

use super::{Area, Axis, Chart, DARK_BLUE, Drawn, FONT_SIZE, INK, chart, float, font, heading, label};
use crate::Table;

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];
const PUBLISHED: RGBColor = RGBColor(195, 195, 195);
const LOWER: RGBColor = RGBColor(221, 110, 20);
/// The width of a picture of R alone, and the most numbers of tasks that fit along its axes.
const WIDTH: u32 = 2040;
const MAX_LABELS: usize = 14;
/// What each further class adds to the width.
const CLASS_WIDTH: u32 = 300;
/// The space between the columns of two classes, in columns.
const BREAK: f64 = 0.5;

/// What is known of one ratio. Each pair is a lower and an upper bound.
struct Column {
    position: f64,
    ratio: Ratio,
    checked: [Option<Exact>; 2],
    published: [Option<Exact>; 2],
}

pub struct Overview {
    /// Those of each class in turn.
    columns: Vec<Column>,
    /// Each class that has columns, and where they start along the axis.
    classes: Vec<(MechanismClass, f64)>,
}

impl Overview {
    pub fn of(table: &Table) -> Self {
        let (mut columns, mut classes) = (Vec::new(), Vec::new());
        for (class, rows) in table.classes() {
            let first = columns.len() as f64 + BREAK * classes.len() as f64;
            classes.push((class, first - (1.0 + BREAK) / 2.0));
            columns.extend(rows.iter().enumerate().map(|(index, row)| Column {
                position: first + index as f64,
                ratio: row.ratio,
                checked: row.bounds.each_ref().map(|bound| Some(bound.as_ref()?.claim.bound.clone())),
                published: row.published.each_ref().map(|published| Some(published.as_ref()?.value.clone())),
            }));
        }
        Self { columns, classes }
    }

    pub fn width(&self) -> u32 {
        WIDTH + CLASS_WIDTH * self.classes.len().saturating_sub(1) as u32
    }

    pub fn draw(&self, area: &Area) -> Drawn {
        let among = |&(class, _): &(MechanismClass, f64)| {
            let mechanisms = class.pick(ByClass {
                scale_free: "monotone, task-independent, scale-free mechanisms",
                truthful: "all universally truthful ones",
                in_expectation: "those truthful in expectation",
                independent_thresholds: "those with independent thresholds",
            });
            format!("{}_n among {mechanisms}", class.letter())
        };
        let names = Vec::from_iter(self.classes.iter().map(|(class, _)| format!("{}_n", class.letter())));
        let (names, classes) = match &names[..] {
            [others @ .., last] if !others.is_empty() => {
                (format!("{} and {last}", others.join(", ")), Vec::from_iter(self.classes.iter().map(among)).join("; "))
            }
            [only] if only != "R_n" => (only.clone(), "among mechanisms with independent thresholds".into()),
            _ => ("R_n".into(), "among randomized monotone, task-independent, scale-free mechanisms".into()),
        };
        let title = format!("{names}, the best approximation ratio for n tasks on two selfish machines");
        let body = heading(area, &title, &classes)?;
        let (key, charts) = body.split_vertically(64);
        let (left, right) = charts.split_horizontally(self.width() / 2);
        draw_key(&key.margin(0, 0, 50 + (self.width() - WIDTH) / 2, 0))?;
        self.draw_bounds(&left)?;
        self.draw_gaps(&right)
    }

    /// An empty chart against the number of tasks, with a line between the classes.
    fn chart<'a, 'b>(&self, area: &'a Area<'b>, values: Axis, name: &str) -> Drawn<Chart<'a, 'b>> {
        let step = self.columns.len().div_ceil(MAX_LABELS + 2 * self.classes.len().saturating_sub(1));
        let classes = self.columns.chunk_by(|a, b| a.ratio.mechanisms() == b.ratio.mechanisms());
        let labelled = classes.flat_map(|columns| columns.iter().rev().step_by(step));
        let ticks = labelled.map(|column| (column.position, column.ratio.tasks.to_string())).collect();
        let end = self.columns.last().map_or(0.0, |column| column.position) + 0.6;
        let (bottom, top) = (values.at(0.0), values.at(1.0));
        let mut chart = chart(area, (Axis::with_ticks(-0.6..end, ticks), "number of tasks"), (values, name))?;
        for (index, &(class, start)) in self.classes.iter().enumerate().filter(|_| self.classes.len() > 1) {
            // The first class is named at its right end, and each other at its left.
            let (border, shift) = if index == 0 { (self.classes[1].1, -80) } else { (start, 6) };
            chart.draw_series([PathElement::new([(border, bottom), (border, top)], INK.stroke_width(2))])?;
            let name = Text::new(format!("{}_n", class.letter()), (shift, -22), font(FONT_SIZE));
            chart.draw_series([EmptyElement::at((border, top)) + name])?;
        }
        Ok(chart)
    }

    fn draw_bounds(&self, area: &Area) -> Drawn {
        let columns = &self.columns;
        let values = columns.iter().flat_map(|column| column.checked.iter().chain(&column.published).flatten());
        let (least, most) = extent(values.map(|value| float(value)));
        let room = ((most - least) * 0.06).max(1e-3);
        let mut chart = self.chart(area, Axis::linear(least - room..most + room), "ratio")?;
        let half_width = (0.025 * columns.len() as f64).min(0.32);
        // A range too narrow to see keeps the thickness of a line.
        let thickness = (most - least + 2.0 * room) / 400.0;
        let with_range = columns.iter().filter(|column| column.published.iter().any(Option::is_some));
        chart.draw_series(with_range.map(|Column { position, published: [lower, upper], .. }| {
            // With nothing published on a side, the range is open there.
            let bottom = lower.as_ref().map_or(least - room, |lower| float(lower) - thickness);
            let top = upper.as_ref().map_or(most + room, |upper| float(upper) + thickness);
            Rectangle::new([(position - half_width, bottom), (position + half_width, top)], PUBLISHED.filled())
        }))?;
        for (index, side) in SIDES.into_iter().enumerate() {
            let points =
                columns.iter().filter_map(|column| Some((column.position, float(column.checked[index].as_ref()?))));
            chart.draw_series(points.map(|at| EmptyElement::at(at) + Polygon::new(mark(side), colour(side))))?;
        }
        Ok(())
    }

    fn draw_gaps(&self, area: &Area) -> Drawn {
        let columns = &self.columns;
        let gap = |column: &Column, [lower, upper]: &[Option<Exact>; 2]| {
            Some(&**upper.as_ref()? - &**lower.as_ref()?)
                .filter(Signed::is_positive)
                .map(|gap| (column.position, float(&gap)))
        };
        let published: Vec<_> = columns.iter().filter_map(|column| gap(column, &column.published)).collect();
        let checked: Vec<_> = columns.iter().filter_map(|column| gap(column, &column.checked)).collect();
        let (least, most) = extent(published.iter().chain(&checked).map(|(_, gap)| *gap));
        // With one side missing from both, there is no gap to draw.
        let gaps = Axis::logarithmic(if least <= most { least / 4.0..most * 4.0 } else { 1e-3..1.0 });
        let mut chart = self.chart(area, gaps, "gap: upper less lower bound")?;
        let square = |at| EmptyElement::at(at) + Rectangle::new([(-11, -11), (11, 11)], PUBLISHED.filled());
        chart.draw_series(published.into_iter().map(square))?;
        chart.draw_series(checked.into_iter().map(|at| Circle::new(at, 10, DARK_BLUE.filled()))).map(drop)
    }
}

fn draw_key(area: &Area) -> Drawn {
    let y = 38;
    area.draw(&Rectangle::new([(170, y - 14), (198, y + 14)], PUBLISHED.filled()))?;
    label(area, "published range", (214, y))?;
    area.draw(&Polygon::new(mark(Side::Upper).map(|(dx, dy)| (526 + dx, y + dy)), colour(Side::Upper)))?;
    label(area, "checked upper bound", (560, y))?;
    area.draw(&Polygon::new(mark(Side::Lower).map(|(dx, dy)| (926 + dx, y + dy)), colour(Side::Lower)))?;
    label(area, "checked lower bound", (960, y))?;
    area.draw(&Rectangle::new([(1310, y - 11), (1332, y + 11)], PUBLISHED.filled()))?;
    label(area, "published gap", (1348, y))?;
    area.draw(&Circle::new((1620, y), 10, DARK_BLUE.filled()))?;
    label(area, "checked gap", (1646, y))
}

/// A thin bar that is centred on its bound. The upper one is shorter, so both show where the bounds meet.
fn mark(side: Side) -> [(i32, i32); 4] {
    let (dx, dy) = if side == Side::Upper { (10, 3) } else { (22, 3) };
    [(-dx, -dy), (dx, -dy), (dx, dy), (-dx, dy)]
}

fn colour(side: Side) -> ShapeStyle {
    if side == Side::Upper { DARK_BLUE.filled() } else { LOWER.filled() }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| (least.min(value), most.max(value)))
}
