//! The root of a function of one variable.

use crate::error::{Error, Result};
use roots::{Convergency, SearchError, find_root_brent};

struct LastDigit;

impl Convergency<f64> for LastDigit {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0 || y.is_nan()
    }
    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= 4.0 * f64::EPSILON * a.abs().max(b.abs()) + 1e-18
    }
    fn is_iteration_limit_reached(&mut self, iterations: usize) -> bool {
        iterations > 500
    }
}

/// Where `f` changes sign between `low` and `high`, by Brent's method. If `f` jumps, that is the
/// jump.
pub(crate) fn root(mut f: impl FnMut(f64) -> Result<f64>, low: f64, high: f64) -> Result<f64> {
    let mut failure = None;
    let mut best = (f64::INFINITY, f64::NAN);
    let observed = |x| {
        let defined = |y: f64| {
            if y.is_nan() {
                Err(Error::unsolved(format!("the equation is undefined at {x}")))
            } else {
                Ok(y)
            }
        };
        let y = f(x).and_then(defined).unwrap_or_else(|error| {
            failure.get_or_insert(error);
            f64::NAN
        });
        // The solver's own answer is its last point but one, which may not be its best.
        if y.abs() <= best.0 {
            best = (y.abs(), x);
        }
        y
    };
    let outcome = find_root_brent(low, high, observed, &mut LastDigit);
    match (failure, outcome) {
        (Some(error), _) => Err(error),
        (_, Ok(found)) => {
            Ok(if (best.1 - found).abs() <= 1e-6 * (high - low).abs() { best.1 } else { found })
        }
        (_, Err(SearchError::NoBracketing)) => Err(Error::unsolved(format!(
            "the equation has no solution between {low} and {high}, or more than one: it has the \
             same sign at both"
        ))),
        _ => Err(Error::unsolved(format!(
            "the search for a solution between {low} and {high} did not converge"
        ))),
    }
}
