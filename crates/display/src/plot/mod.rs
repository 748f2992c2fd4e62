//! Pictures of certificates and of folders, as SVG.
//!
//! Only numbers from checked certificates are drawn: no text from a file reaches a picture. Colours
//! differ in lightness and series in shape, so that everything survives printing in grey.

mod axis;
mod cuts;
mod instances;
mod lattice;
mod mechanism;
mod overview;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use truthbound_check::{Checked, Claim, Class, Exact, Proof, Side, Tasks};
use truthbound_claims::Ratio;
use truthbound_mechanism::Surface;

use crate::{Error, Table};
use axis::Axis;
use overview::Overview;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

const INK: RGBColor = RGBColor(20, 20, 20);
const GRID: RGBColor = RGBColor(228, 228, 228);
const DARK_BLUE: RGBColor = RGBColor(0, 68, 136);
const FONT_SIZE: u32 = 36;
/// The height of the title and the line under it.
const HEADING: u32 = 120;
/// A semidefinite solver leaves dust on every instance. Below this share of the heaviest, it is not drawn.
const DUST: f64 = 1e-5;

/// An upper bound's mechanism, or a lower bound's weighted instances or cuts.
pub fn of_certificate(certificate: &Checked) -> Result<String, Error> {
    let claim = &certificate.claim;
    match (&certificate.proof, Surface::of(certificate)) {
        (_, Some(surface)) => render((1900, 950), |area| mechanism::draw(area, claim, &surface)),
        (Proof::DualMultipliers(proof), _) => {
            render((1300, 1100), |area| instances::draw(area, claim, &proof.grid, &proof.weights))
        }
        (Proof::SumOfSquares(proof), _) => {
            render((1300, 1100), |area| instances::draw(area, claim, &proof.grid, &proof.weights))
        }
        (Proof::Lattice(proof), _) => render((1340, 1100), |area| lattice::draw(area, claim, proof)),
        (Proof::Cuts(proof), _) => render((1400, 1000), |area| cuts::draw(area, claim, proof)),
        (proof, None) => Err(Error::NoPicture(proof.kind())),
    }
}

/// The bounds of a table against the number of tasks.
pub fn of_bounds(table: &Table) -> Result<String, Error> {
    let overview = Overview::of(table);
    render((overview.width(), 920), |area| overview.draw(area))
}

/// plotters places everything on whole pixels, so a picture is drawn large and shown at half size.
fn render((width, height): (u32, u32), draw: impl FnOnce(&Area) -> Drawn) -> Result<String, Error> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
    let drawn = area.fill(&WHITE).and_then(|()| draw(&area)).and_then(|()| area.present());
    drawn.map_err(|error| Error::Drawing(error.to_string()))?;
    drop(area);
    let size = |divisor| format!(r#"width="{}" height="{}""#, width / divisor, height / divisor);
    Ok(svg.replacen(&size(1), &size(2), 1))
}

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

/// Text that starts at a point and is centred on it vertically.
fn label(area: &Area, text: &str, at: (i32, i32)) -> Drawn {
    area.draw_text(text, &font(FONT_SIZE).pos(Pos::new(HPos::Left, VPos::Center)), at)
}

/// Writes a title and a line under it, and returns the area below them.
fn heading<'a>(area: &Area<'a>, title: &str, subtitle: &str) -> Drawn<Area<'a>> {
    let (top, rest) = area.split_vertically(HEADING);
    let (middle, centred) = (top.dim_in_pixel().0 as i32 / 2, Pos::new(HPos::Center, VPos::Center));
    top.draw_text(title, &font(44).pos(centred), (middle, 42))?;
    top.draw_text(subtitle, &font(FONT_SIZE).pos(centred), (middle, 90))?;
    Ok(rest)
}

/// The claim, rounded outward, and the mechanisms of which it speaks.
fn claim_heading<'a>(area: &Area<'a>, claim: &Claim, class: Class) -> Drawn<Area<'a>> {
    let is_upper = claim.side == Side::Upper;
    let bound = claim.bound.decimal(9, is_upper);
    let tasks = if let Tasks::Count(n) = claim.tasks { format!("{n} tasks") } else { "any number of tasks".into() };
    let (side, bound) = (if is_upper { "Upper" } else { "Lower" }, bound.trim_end_matches('0').trim_end_matches('.'));
    heading(area, &format!("{side} bound {bound} for {tasks}"), Ratio::new(class, claim.tasks).scope(claim.side))
}

/// An empty chart with its grid and labelled axes.
fn chart<'a, 'b>(area: &'a Area<'b>, (x, x_name): (Axis, &str), (y, y_name): (Axis, &str)) -> Drawn<Chart<'a, 'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(24).x_label_area_size(96).y_label_area_size(130);
    let mut chart = builder.build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x_name).y_desc(y_name).label_style(font(FONT_SIZE - 2)).axis_desc_style(font(FONT_SIZE));
    mesh.axis_style(INK.stroke_width(2)).bold_line_style(GRID.stroke_width(2)).light_line_style(TRANSPARENT);
    mesh.set_all_tick_mark_size(8).draw()?;
    Ok(chart)
}

/// The instances to draw, with their weights. The heaviest is first, so that light ones go on top.
fn heaviest_first<'a, T>(weights: impl Iterator<Item = (T, &'a Exact)>) -> Vec<(T, f64)> {
    let mut instances = Vec::from_iter(weights.map(|(instance, weight)| (instance, float(weight))));
    instances.sort_by(|a, b| b.1.total_cmp(&a.1));
    let heaviest = instances[0].1;
    instances.retain(|(_, weight)| *weight >= DUST * heaviest);
    instances
}

/// A weight to two significant digits.
fn weight_text(weight: f64) -> String {
    format!("{weight:.*}", (1.0 - weight.log10().floor()) as usize)
}

fn float(value: &BigRational) -> f64 {
    value.to_f64().expect("the checker's limit on digits keeps numbers within range")
}
