//! Every root of a sum of exponentials, such as a present value as a function of the force of
//! interest.

use super::root;
use crate::error::{Result, ensure};

/// Beyond this force, the rate of interest is −100% or 10¹³ to the digits that are shown.
const LARGEST_FORCE: f64 = 30.0;
const MOST_SIGN_CHANGES: usize = 200;

/// The x at which Σ c e^(−x t) is 0, for terms (t, c) in order of t.
///
/// Multiplying by e^(x τ), with τ at a change of sign, and differentiating gives a sum with one
/// change fewer. Between the roots of that sum this one is monotone, so none of its roots is
/// missed.
pub(crate) fn exponential_roots(terms: &[(f64, f64)]) -> Result<Vec<f64>> {
    let largest = terms.iter().map(|(_, c)| c.abs()).fold(0.0, f64::max);
    let terms: Vec<(f64, f64)> =
        terms.iter().filter(|(_, c)| *c != 0.0).map(|(t, c)| (*t, c / largest)).collect();
    let changes: Vec<f64> = terms
        .windows(2)
        .filter(|w| (w[0].1 < 0.0) != (w[1].1 < 0.0))
        .map(|w| w[0].0.midpoint(w[1].0))
        .collect();
    ensure!(
        changes.len() <= MOST_SIGN_CHANGES,
        "the cash flows change sign {} times; the limit is {MOST_SIGN_CHANGES}",
        changes.len()
    );
    let Some(pivot) = changes.first() else { return Ok(Vec::new()) };
    let turns =
        exponential_roots(&terms.iter().map(|(t, c)| (*t, c * (pivot - t))).collect::<Vec<_>>())?;

    // The sum over the sum of its terms' sizes, which neither overflows nor changes sign.
    let relative = |x: f64| {
        let origin = if x < 0.0 { terms[terms.len() - 1].0 } else { terms[0].0 };
        let values = terms.iter().map(|(t, c)| c * (-x * (t - origin)).exp());
        let (sum, size) =
            values.fold((0.0, 0.0), |(sum, size), value: f64| (sum + value, size + value.abs()));
        sum / size
    };
    let sign = |x: f64| Some(relative(x)).filter(|y| y.abs() > 1e-14).map_or(0.0, f64::signum);
    let ends: Vec<f64> = [-LARGEST_FORCE].into_iter().chain(turns).chain([LARGEST_FORCE]).collect();
    let mut roots = Vec::new();
    for pair in ends.windows(2) {
        match (sign(pair[0]), sign(pair[1])) {
            (_, 0.0) => roots.push(pair[1]),
            (low, high) if low * high < 0.0 => {
                roots.push(root(|x| Ok(relative(x)), pair[0], pair[1])?)
            }
            _ => {}
        }
    }
    Ok(roots)
}
