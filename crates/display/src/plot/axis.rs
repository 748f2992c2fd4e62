//! An axis with chosen ticks. plotters' own logarithmic axis has none between 1/2 and 2.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

#[derive(Clone)]
pub struct Axis {
    range: Range<f64>,
    logarithmic: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    pub fn with_ticks(range: Range<f64>, ticks: Vec<(f64, String)>) -> Self {
        Self { range, logarithmic: false, ticks }
    }

    pub fn linear(range: Range<f64>) -> Self {
        let values = RangedCoordf64::from(range.clone()).key_points(11);
        let step = values.windows(2).next().map_or(1.0, |pair| pair[1] - pair[0]);
        let places = (-step.log10() - 1e-6).ceil().max(0.0) as usize;
        let text = |value: f64| if range.end < 1e4 { format!("{value:.places$}") } else { format!("{value:.1e}") };
        Self::with_ticks(range.clone(), values.into_iter().map(|value| (value, text(value))).collect())
    }

    /// Ticks are the roundest numbers that leave room for each other.
    pub fn logarithmic(range: Range<f64>) -> Self {
        let mut axis = Self { range: range.clone(), logarithmic: true, ticks: Vec::new() };
        let mut exponents = Vec::from_iter(range.start.log10().floor() as i32..=range.end.log10() as i32);
        exponents.sort_by_key(|exponent| exponent.abs());
        let leads =
            if exponents.len() > 5 { &["1"][..] } else { &["1", "2", "5", "1.5", "3", "7", "8", "6", "4", "1.2"] };
        for scientific in leads.iter().flat_map(|lead| exponents.iter().map(move |power| format!("{lead}e{power}"))) {
            let value: f64 = scientific.parse().expect("it is written as a number");
            let has_room = axis.ticks.iter().all(|(tick, _)| (axis.part(*tick) - axis.part(value)).abs() > 0.085);
            if range.contains(&value) && has_room {
                let is_short = (0.01..1e4).contains(&value) && range.start > 1e-3;
                axis.ticks.push((value, if is_short { value.to_string() } else { scientific }));
            }
        }
        axis
    }

    /// An axis for ratios of times, symmetric about 1, with some room beyond these values.
    pub fn of_ratios(values: impl Iterator<Item = f64>) -> Self {
        let end = values.map(|value| value.max(value.recip())).fold(1.3, f64::max).powf(1.08) * 1.1;
        Self::logarithmic(end.recip()..end)
    }

    /// An axis with whole ticks, and some room beyond these values.
    pub fn of_integers(values: &[i32]) -> Self {
        let [least, most] = [values.iter().min(), values.iter().max()].map(|end| f64::from(*end.unwrap_or(&0)));
        let room = ((most - least) * 0.07).max(0.5);
        let whole = Self::linear(least - room..most + room).ticks.into_iter().map(|(value, _)| value);
        let whole = whole.filter(|value| (value - value.round()).abs() < 1e-6).map(|value| value.round() as i32);
        Self::with_ticks(least - room..most + room, whole.map(|value| (value.into(), value.to_string())).collect())
    }

    /// The value so far along the axis, from 0 to 1.
    pub fn at(&self, part: f64) -> f64 {
        let [start, end] = [self.range.start, self.range.end].map(|value| self.scaled(value));
        let scaled = start + (end - start) * part;
        if self.logarithmic { scaled.exp() } else { scaled }
    }

    /// How far along the axis a value is.
    pub fn part(&self, value: f64) -> f64 {
        let [start, end, value] = [self.range.start, self.range.end, value].map(|value| self.scaled(value));
        (value - start) / (end - start)
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.logarithmic { value.ln() } else { value }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        first + (self.part(*value) * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let wanted = !hint.weight().allow_light_points();
        self.ticks.iter().filter(|_| wanted).map(|(value, _)| *value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, text)| text.clone()).unwrap_or_default()
    }
}
