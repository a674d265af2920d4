//! Goal seek and minimisation.

use super::node::Expr;
use super::{Given, GivenKind, Quantity};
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
///
/// # Errors
///
/// If `equation` fails or is undefined where it is tried, has the same sign at both ends of the
/// range, or jumps past zero; or if the search does not converge.
pub fn solve(
    unknown: &str,
    range: RangeInclusive<f64>,
    equation: impl Fn(&Quantity) -> Result<Quantity>,
) -> Result<Quantity> {
    let (low, high) = range.into_inner();
    let residual = |x: f64| Ok(equation(&x.into())?.value());
    let value = numeric::root(residual, low, high)?;
    // A sign also changes at a pole or a jump, where the equation is not met.
    let near = |step: f64| {
        residual((value + step * (high - low)).clamp(low.min(high), high.max(low))).map(f64::abs)
    };
    if residual(value)?.abs() > 1e-3 * near(-1e-4)?.max(near(1e-4)?) {
        return Err(Error::unsolved(format!(
            "the equation jumps past zero at {unknown} = {value}, and is never met"
        )));
    }
    Quantity::root(unknown, value, equation)
}

/// The values at which a smooth `objective` is least, searched for from a named first guess for
/// each. In a workbook they are solved values, each with the objective's slope beside it as a live
/// check. An unknown for which the objective refuses negative values may end at 0.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let [a, b] = minimise([("a", 1.0), ("b", 1.0)], |[a, b]| {
///     Ok((a - 3).pow(2) + (a * b - 6).pow(2))
/// })?;
/// assert!((a.value() - 3.0).abs() < 1e-9 && (b.value() - 2.0).abs() < 1e-9);
/// # Ok::<(), lifesheet::Error>(())
/// ```
///
/// # Errors
///
/// If `objective` fails or is not finite at the first guesses, or no minimum is found.
pub fn minimise<const N: usize>(
    guesses: [(&str, f64); N],
    objective: impl Fn(&[Quantity; N]) -> Result<Quantity>,
) -> Result<[Quantity; N]> {
    let as_array = |values: &[Quantity]| std::array::from_fn(|index| values[index].clone());
    Ok(as_array(&minimise_over(&guesses, |values| objective(&as_array(values)))?))
}

/// [`minimise`], for any number of unknowns.
pub(crate) fn minimise_over(
    guesses: &[(&str, f64)],
    objective: impl Fn(&[Quantity]) -> Result<Quantity>,
) -> Result<Vec<Quantity>> {
    let start: Vec<f64> = guesses.iter().map(|(_, guess)| *guess).collect();
    let plain = |point: &[f64]| {
        Ok(objective(&point.iter().map(Into::into).collect::<Vec<_>>())?.finite()?.value())
    };
    let (best, steps) = numeric::minimum(plain, &start)?;
    let unknown = |((name, _), value): (&(&str, f64), &f64)| {
        Given::new((*name).to_owned(), GivenKind::Root).with_value(*value)
    };
    let unknowns: Vec<Quantity> = guesses.iter().zip(&best).map(unknown).collect();
    let solved = |index: usize| {
        let moved = |by: f64| {
            let mut point = unknowns.clone();
            point[index] += by;
            objective(&point)
        };
        let slope = match moved(-steps[index]).and_then(Quantity::finite) {
            Ok(below) => moved(steps[index])? - below,
            // On its limit, it is right for as long as the objective does not fall away from there.
            Err(_) => (moved(steps[index])? - moved(0.0)?).min(0),
        };
        Ok(Quantity::from_expr(best[index], Expr::Solved([unknowns[index].clone(), slope])))
    };
    (0..unknowns.len()).map(solved).collect()
}
