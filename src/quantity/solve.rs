//! Goal seek.

use super::Quantity;
use crate::error::{Error, Result};
use crate::numeric;
use std::ops::RangeInclusive;

/// The value of the unknown, within the range, at which `equation` is zero. In a workbook it is a
/// solved value with the equation beside it as a live check.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let doubling = solve("i", 0.0..=1.0, |i| Ok((1 + i).pow(10) - 2))?;
/// assert!((doubling.value() - 0.0717734625362931).abs() < 1e-15);
/// # Ok::<(), lifesheet::Error>(())
/// ```
pub fn solve(
    unknown: &str,
    range: RangeInclusive<f64>,
    equation: impl Fn(&Quantity) -> Result<Quantity>,
) -> Result<Quantity> {
    let (low, high) = range.into_inner();
    let residual = |x: f64| Ok(equation(&x.into())?.value());
    let value = numeric::root(residual, low, high)?;
    // A sign also changes at a pole or a jump, where the equation is not met.
    let near =
        |step: f64| residual((value + step * (high - low)).clamp(low.min(high), high.max(low))).map(f64::abs);
    if residual(value)?.abs() > 1e-3 * near(-1e-4)?.max(near(1e-4)?) {
        return Err(Error::unsolved(format!(
            "the equation jumps past zero at {unknown} = {value}, and is never met"
        )));
    }
    Quantity::root(unknown, value, equation)
}
