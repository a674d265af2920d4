//! A chart's axis: its range, its round ticks and their labels.

use crate::quantity::number;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) ticks: Vec<f64>,
    is_logarithmic: bool,
}

/// The least and the greatest value, moved apart if they are too close to draw.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) =
        if low > high { (0.0, 1.0) } else { (low.clamp(-1e300, 1e300), high.clamp(-1e300, 1e300)) };
    let size = low.abs().max(high.abs());
    match size {
        _ if size < 1e-290 => (0.0, 1.0),
        _ if high - low <= size * 1e-7 => (low - size / 10.0, high + size / 10.0),
        _ => (low, high),
    }
}

/// One, two or five times a power of ten, for about `count` steps.
fn round_step(span: f64, count: f64) -> f64 {
    let power = 10f64.powf((span / count).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .find(|multiple| multiple * power * count >= span * 0.999)
        .unwrap_or(10.0)
        * power
}

impl Axis {
    /// An axis that spans just the values, and `margin` beyond them.
    pub(super) fn tight(values: impl Iterator<Item = f64> + Clone, margin: f64) -> Self {
        let (low, high) = extent(values.clone());
        let is_whole = values.into_iter().all(|value| value.fract() == 0.0) && high - low >= 1.0;
        let step = round_step(high - low, 10.0).max(if is_whole { 1.0 } else { 0.0 });
        Self::linear(low - margin, high + margin, step)
    }

    /// An axis that ends on round numbers, and starts at zero unless that would flatten the curve.
    pub(super) fn rounded(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = extent(values);
        let low = if low > 0.0 && low < high / 3.0 { 0.0 } else { low };
        let step = round_step(high - low, 7.0);
        Self::linear((low / step + 1e-6).floor() * step, (high / step - 1e-6).ceil() * step, step)
    }

    fn linear(low: f64, high: f64, step: f64) -> Self {
        let multiples = (low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64;
        Self {
            low,
            high,
            ticks: multiples.map(|n| n as f64 * step).collect(),
            is_logarithmic: false,
        }
    }

    /// An axis of powers of ten around positive values.
    pub(super) fn logarithmic(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = extent(values.map(f64::log10));
        let low = ((low + 1e-9).floor() as i32).clamp(-300, 299);
        let high = ((high - 1e-9).ceil() as i32).clamp(low + 1, 300);
        let ticks =
            (low..=high).rev().step_by(((high - low) as usize).div_ceil(8)).map(|n| 10f64.powi(n));
        Self {
            low: 10f64.powi(low),
            high: 10f64.powi(high),
            ticks: ticks.collect(),
            is_logarithmic: true,
        }
    }

    pub(super) fn label(value: f64, as_percent: bool) -> String {
        let label =
            if as_percent { number::general(value * 100.0) + "%" } else { number::general(value) };
        label.replace('-', "−")
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let scaled = |value: f64| if self.is_logarithmic { value.ln() } else { value };
        let part = (scaled(*value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low));
        from + (part.clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}
