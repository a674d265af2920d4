//! Adaptive Gauss-Legendre quadrature.

use crate::error::{Error, Result};
use gauss_quad::GaussLegendre;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

const RELATIVE_TOLERANCE: f64 = 1e-13;
/// What is still accepted once halving has run out, as it does on a noisy or singular integrand.
const WORST_RELATIVE_ERROR: f64 = 1e-10;
const MAX_HALVINGS: usize = 2000;

/// The nodes, in ascending order, and the weights of the rule with this many points on 0 to 1.
pub(crate) fn gauss_legendre(points: usize) -> Vec<(f64, f64)> {
    let rule = GaussLegendre::new(NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN));
    let mut pairs: Vec<_> =
        rule.iter().map(|(node, weight)| ((node + 1.0) / 2.0, weight / 2.0)).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs
}

struct Panel {
    from: f64,
    to: f64,
    halves: [f64; 2],
    error: f64,
}

/// The integral of `f` from `from` to `to`. The ends are never evaluated.
pub(crate) fn integrate(f: impl FnMut(f64) -> f64, from: f64, to: f64) -> Result<f64> {
    integrate_within(f, from, to, 0.0)
}

/// The same, as part of a total of size `scale`, beside which a small integral needs few digits.
pub(crate) fn integrate_within(
    mut f: impl FnMut(f64) -> f64,
    from: f64,
    to: f64,
    scale: f64,
) -> Result<f64> {
    static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(8));
    if from == to {
        return Ok(0.0);
    }
    let mut rule =
        |a: f64, b: f64| (b - a) * RULE.iter().map(|(x, w)| w * f(a + (b - a) * x)).sum::<f64>();
    let whole = rule(from, to);
    let mut panel = |from: f64, to: f64, whole: f64| {
        let middle = from.midpoint(to);
        let halves = [rule(from, middle), rule(middle, to)];
        Panel { from, to, halves, error: (halves[0] + halves[1] - whole).abs() }
    };
    let mut panels = vec![panel(from, to, whole)];
    loop {
        let halves = || panels.iter().flat_map(|panel| panel.halves);
        let size = scale + halves().map(f64::abs).sum::<f64>();
        let error: f64 = panels.iter().map(|panel| panel.error).sum();
        let worst = (0..panels.len())
            .max_by(|a, b| panels[*a].error.total_cmp(&panels[*b].error))
            .unwrap_or(0);
        let Panel { from: a, to: b, halves: [left, right], .. } = panels[worst];
        let exhausted = panels.len() > MAX_HALVINGS
            || (b - a).abs() < 1e3 * f64::EPSILON * a.abs().max(b.abs());
        if error.is_finite()
            && error <= size * if exhausted { WORST_RELATIVE_ERROR } else { RELATIVE_TOLERANCE }
        {
            return Ok(halves().sum());
        }
        if exhausted || !error.is_finite() {
            return Err(Error::unsolved(format!(
                "the integral from {from} to {to} does not converge: its integrand is undefined or \
                 too irregular near {}",
                a.midpoint(b)
            )));
        }
        panels[worst] = panel(a, a.midpoint(b), left);
        panels.push(panel(a.midpoint(b), b, right));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn smooth_and_singular_integrands_are_right_and_undefined_ones_refused() {
        assert!((integrate(f64::exp, 0.0, 10.0).unwrap() / 10f64.exp_m1() - 1.0).abs() < 1e-14);
        assert!((integrate(|x| x.powf(-0.5), 0.0, 1.0).unwrap() - 2.0).abs() < 1e-11);
        assert!(integrate(|x| 1.0 / x, 0.0, 1.0).is_err());
        assert!(integrate(f64::ln, -1.0, 1.0).is_err());
    }
}
