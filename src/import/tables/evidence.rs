//! What the numbers themselves say, in any language.

use super::series::Point;

/// A middling one-year rate at an age. Real tables lie within a few times of it at the old ages,
/// and scales differ by ten times or more.
fn typical_rate(age: u32) -> f64 {
    if age == 0 { 0.01 } else { (0.0004 + 0.000_03 * (0.095 * f64::from(age)).exp()).min(0.5) }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The power of ten by which the oldest third of the values exceeds human mortality over `years`.
pub(crate) fn level(points: &[Point], years: u32) -> Option<f64> {
    let living: Vec<&Point> = points.iter().filter(|(_, value)| *value > 0.0).collect();
    let typical = |age: u32| 1.0 - (1.0 - typical_rate(age + years / 2)).powi(years as i32);
    median(
        living[2 * living.len() / 3..]
            .iter()
            .map(|(age, value)| (value / typical(*age)).log10())
            .collect(),
    )
}

/// The yearly growth of the values over adult ages; about 0.09 for mortality.
pub(crate) fn growth(points: &[Point]) -> Option<f64> {
    let adult: Vec<&Point> =
        points.iter().filter(|(age, value)| (25..=100).contains(age) && *value > 0.0).collect();
    let half = adult.len() / 2;
    let slope = |(a, b): (&&Point, &&Point)| (b.1 / a.1).ln() / f64::from(b.0 - a.0).max(1.0);
    median(adult.iter().zip(&adult[half..]).take(half).map(slope).collect())
}

/// Whether the values rise as mortality does, and unlike numbers of deaths keep rising.
pub(crate) fn is_like_mortality(points: &[Point]) -> bool {
    let last = points.iter().rev().find(|(_, value)| *value > 0.0).map_or(0.0, |(_, value)| *value);
    let adult_peak =
        points.iter().filter(|(age, _)| *age >= 25).map(|(_, value)| *value).fold(0.0, f64::max);
    growth(points).is_some_and(|growth| (0.03..0.2).contains(&growth)) && last >= 0.5 * adult_peak
}

/// Small, and either negative somewhere or fading at the old ages.
pub(crate) fn is_like_improvement(points: &[Point]) -> bool {
    let fades = points.last().is_some_and(|(age, value)| *age >= 85 && *value <= 0.02)
        && largest(points) <= 0.1;
    let negatives = points.iter().filter(|(_, value)| *value < 0.0).count();
    largest(points) <= 0.25 && (negatives > 1 || fades) && !is_like_mortality(points)
}

pub(crate) fn largest(points: &[Point]) -> f64 {
    points.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max)
}

/// Survivors without the zeros before a cohort enters, and with at most one after it has died out.
pub(crate) fn living(points: &[Point]) -> &[Point] {
    let first = points.iter().position(|(_, value)| *value != 0.0).unwrap_or(points.len());
    let last = points.iter().rposition(|(_, value)| *value != 0.0).map_or(first, |last| last + 2);
    &points[first..last.min(points.len())]
}

/// Whether the values fall as survivors do. One rise is let through, to be named as a fault later.
pub(crate) fn falls(points: &[Point]) -> bool {
    let points = living(points);
    let rises = points.windows(2).filter(|pair| pair[1].1 > pair[0].1).count();
    matches!(points, [first, .., last] if last.1 < first.1 && last.1 >= 0.0)
        && rises <= usize::from(points.len() > 10)
}

/// Whether survivors start from a power of ten.
pub(crate) fn has_radix(points: &[Point]) -> bool {
    living(points)
        .first()
        .is_some_and(|(_, value)| (0..=9).any(|power| *value == 10_f64.powi(power)))
}

/// 1 − l(x+n)/l(x), at each age but the last.
pub(crate) fn rates_of(survivors: &[Point]) -> Vec<Point> {
    survivors
        .windows(2)
        .filter(|pair| pair[0].1 > 0.0)
        .map(|pair| (pair[0].0, (pair[0].1 - pair[1].1) / pair[0].1))
        .collect()
}

/// The place value of the last digit printed.
pub(crate) fn unit(points: &[Point]) -> f64 {
    let is_multiple = |unit: f64| {
        points.iter().all(|(_, value)| (value / unit - (value / unit).round()).abs() < 1e-4)
    };
    (0..10).map(|digits| 10_f64.powi(-digits)).find(|unit| is_multiple(*unit)).unwrap_or(1e-10)
}

pub(crate) fn value_at(points: &[Point], age: u32) -> Option<f64> {
    points.binary_search_by_key(&age, |(age, _)| *age).ok().map(|index| points[index].1)
}

/// How a column of rates fits a column of survivors.
#[derive(Clone, Copy)]
pub(crate) struct Agreement {
    /// The rates are printed times ten to this power.
    pub power: i32,
    /// The mean difference, as a share of what rounding allows.
    pub error: f64,
}

/// Tests q = 1 − l(x+n)/l(x) to within the rounding of both, which m and μ fail. Each column comes
/// with its [`unit`].
pub(crate) fn agreement(
    (rates, rate_unit): (&[Point], f64),
    (survivors, unit): (&[Point], f64),
) -> Option<Agreement> {
    let rows: Vec<(f64, f64, f64)> = survivors
        .windows(2)
        .filter(|pair| pair[0].1 > 0.0)
        .filter_map(|pair| {
            Some((value_at(rates, pair[0].0)?, 1.0 - pair[1].1 / pair[0].1, pair[0].1))
        })
        .collect();
    let ratio = median(
        rows.iter().filter(|row| row.0 > 0.0 && row.1 > 0.0).map(|row| row.0 / row.1).collect(),
    )?;
    let power = ratio.log10().round() as i32;
    if !(0..=6).contains(&power)
        || rows.len() < 2
        || (ratio.log10() - f64::from(power)).abs() > 0.05
    {
        return None;
    }
    let scale = 10_f64.powi(power);
    let allowed = |implied: f64, alive: f64| {
        (1.5 * unit / alive).min(0.1 * implied + 1e-4) + rate_unit / scale + 2e-4 * implied
    };
    let errors: Vec<f64> = rows
        .iter()
        .map(|(rate, implied, alive)| (rate / scale - implied).abs() / allowed(*implied, *alive))
        .collect();
    let error = errors.iter().map(|error| error.min(2.0)).sum::<f64>() / errors.len() as f64;
    (100 * errors.iter().filter(|error| **error <= 1.0).count() >= 88 * errors.len())
        .then_some(Agreement { power, error })
}

/// Whether `central` holds the central rates of `rates`: m = q / (1 − q/2), told apart at the old
/// ages.
pub(crate) fn is_central_of(central: &[Point], rates: &[Point]) -> bool {
    let old = rates.iter().filter(|(_, q)| (0.02..0.4).contains(q));
    let excess =
        old.filter_map(|(age, q)| Some((value_at(central, *age)? - q) / (q / (1.0 - q / 2.0) - q)));
    let excess: Vec<f64> = excess.collect();
    excess.len() >= 3
        && 10 * excess.iter().filter(|excess| (0.7..1.4).contains(*excess)).count()
            >= 8 * excess.len()
}
