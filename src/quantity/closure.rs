//! Functions that the user writes.

use super::function::{self, Function, Operator};
use super::node::Expr;
use super::{Quantity, Real};
use crate::numeric::integrate;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// A user's function of one quantity. Written on quantities, it exports as a live formula, and the
/// givens that it captures are known.
#[derive(Clone)]
pub(crate) struct Closure(Arc<dyn Fn(&Quantity) -> Quantity + Send + Sync>, Arc<Integrals>);

/// The integrals between neighbouring knots that have been needed so far, by the first knot's bits.
type Integrals = Mutex<HashMap<u64, f64>>;

/// Knots are the whole numbers up to this, where a function written in pieces may jump, and then
/// doublings.
const LAST_WHOLE_KNOT: f64 = 256.0;
/// Past this integrated force, what is left is 0 in floating point.
const FATAL_INTEGRAL: f64 = 750.0;

impl std::fmt::Debug for Closure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a function")
    }
}

impl Closure {
    pub(crate) fn new<T: Into<Quantity>>(
        f: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |argument| f(argument).into()), Arc::default())
    }

    pub(crate) fn at<R: Real>(&self, argument: &R) -> R {
        let argument = argument.quantity();
        let result = (self.0)(&argument);
        // A plain number may have been computed from the argument's value, out of our sight.
        R::of(&if result.is_constant() { result.shaped_by(&argument) } else { result })
    }

    /// The integral of a force between two points that are not negative; NaN if it has none.
    pub(crate) fn integral(&self, from: f64, to: f64) -> f64 {
        let piece = |from, to| integrate(|x| self.at(&x), from, to).unwrap_or(f64::NAN);
        let knot_after = |x: f64| {
            if x < LAST_WHOLE_KNOT { x.floor() + 1.0 } else { (x.log2().floor() + 1.0).exp2() }
        };
        let mut known = self.1.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut start, mut total) = (from, 0.0);
        while knot_after(start) <= to && total < FATAL_INTEGRAL {
            let end = knot_after(start);
            let is_knot = start == start.floor() && (start != from || start < LAST_WHOLE_KNOT);
            let part = match known.get(&start.to_bits()).filter(|_| is_knot) {
                Some(part) => *part,
                None => piece(start, end),
            };
            // A piece that was interrupted may succeed next time.
            if is_knot && !part.is_nan() {
                known.insert(start.to_bits(), part);
            }
            total += part;
            if total.is_nan() {
                return total;
            }
            start = end;
        }
        if total < FATAL_INTEGRAL { total + piece(start, to) } else { total }
    }

    /// The derivative: exact, by the chain rule, unless the function leaves quantities for plain
    /// numbers.
    pub(crate) fn slope_at(&self, x: f64) -> f64 {
        let variable = Quantity::literal(x);
        let step = 1e-4 * x.abs().clamp(1e-3, 10.0);
        let at = |steps: f64| self.at(&(x + steps * step));
        let estimate = (8.0 * (at(1.0) - at(-1.0)) - (at(2.0) - at(-2.0))) / (12.0 * step);
        let is_seen_whole = |exact: &f64| *exact != 0.0 || estimate == 0.0 || estimate.is_nan();
        slope(&(self.0)(&variable), &variable, 0).filter(is_seen_whole).unwrap_or(estimate)
    }
}

fn slope(quantity: &Quantity, variable: &Quantity, depth: usize) -> Option<f64> {
    let quantity = quantity.core();
    if quantity.id() == variable.id() {
        return Some(1.0);
    }
    let of = |inner: &Quantity| if depth < 24 { slope(inner, variable, depth + 1) } else { None };
    let value = quantity.value();
    Some(match quantity.expr() {
        None | Some(Expr::Literal | Expr::Given(_) | Expr::Cell(..)) => 0.0,
        // A call may have taken a copy of the variable, which the chain rule would miss.
        Some(Expr::Named(_, label)) if label.call.is_some() => return None,
        Some(Expr::Named(inner, _)) => of(inner)?,
        Some(Expr::Negate(inner)) => -of(inner)?,
        Some(Expr::Choose(parts)) => of(&parts[if parts[0].value() != 0.0 { 1 } else { 2 }])?,
        Some(Expr::Binary(operator, [a, b])) => {
            match (operator, a.value(), of(a)?, b.value(), of(b)?) {
                (Operator::Add, _, da, _, db) => da + db,
                (Operator::Subtract, _, da, _, db) => da - db,
                (Operator::Multiply, a, da, b, db) => da * b + a * db,
                (Operator::Divide, _, da, b, db) => (da - value * db) / b,
                (Operator::Power, a, da, b, 0.0) => b * a.powf(b - 1.0) * da,
                (Operator::Power, a, da, b, db) => value * (db * a.ln() + b * da / a),
                _ => 0.0,
            }
        }
        Some(Expr::Call(called, arguments)) => {
            let is = |known: Function| known.text == called.text;
            let (x, dx) = (arguments[0].value(), of(&arguments[0])?);
            match () {
                () if is(function::EXP) => value * dx,
                () if is(function::LN) => dx / x,
                () if is(function::SQRT) => dx / (2.0 * value),
                () if is(function::MIN) || is(function::MAX) => {
                    if value == x {
                        dx
                    } else {
                        of(&arguments[1])?
                    }
                }
                () => return None,
            }
        }
        _ => return None,
    })
}
