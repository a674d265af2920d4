//! How far each given may move before a quantity that is computed from it leaves its bounds.

use crate::quantity::Quantity;
use crate::quantity::node::{Expr, NodeId};
use foldhash::HashMap;

/// Beyond this many steps the search is not tried.
const MOST_STEPS: usize = 400;
/// The ends of a range are multiples of this, so that they read well in a cell's message.
const GRAIN: f64 = 1e6;

/// The range of each given under `quantity` in which that stays within the bounds, while the other
/// givens stay as they are. What is read from a whole column counts as constant. `None` if the
/// quantity has too many steps.
pub(super) fn of_givens(
    quantity: &Quantity,
    min: f64,
    max: f64,
) -> Option<Vec<(NodeId, f64, f64)>> {
    let mut steps = Steps::default();
    steps.add(quantity, 0)?;
    let givens = steps
        .all
        .iter()
        .enumerate()
        .filter(|(_, (step, _))| matches!(step.expr(), Some(Expr::Given(_))));
    let range = |(place, (given, _)): (usize, &(&Quantity, _))| {
        // Where it is no number, the spreadsheet shows an error by itself.
        let breaks = |value: f64| {
            let result = steps.value_with(place, value);
            result < min || result > max
        };
        Some((given.id()?, end(given.value(), -1.0, breaks), end(given.value(), 1.0, breaks)))
    };
    Some(givens.filter_map(range).collect())
}

/// The last value in a direction from `start` that does not break the bounds.
fn end(start: f64, direction: f64, breaks: impl Fn(f64) -> bool) -> f64 {
    let mut further = (0..60).map(|doublings| start + direction * 2f64.powi(doublings) / GRAIN);
    let Some(mut outside) = further.find(|value| breaks(*value)) else {
        return direction * f64::INFINITY;
    };
    let mut inside = start;
    for _ in 0..60 {
        let middle = inside.midpoint(outside);
        if breaks(middle) { outside = middle } else { inside = middle }
    }
    let nearest = (inside * GRAIN).round();
    let rounded = [nearest, nearest - direction].map(|grains| grains / GRAIN + 0.0);
    rounded
        .into_iter()
        .find(|end| (end - start) * direction >= 0.0 && !breaks(*end))
        .unwrap_or(start)
}

/// The steps of a calculation, each after those that it reads and with their places.
#[derive(Default)]
struct Steps<'a> {
    all: Vec<(&'a Quantity, Vec<usize>)>,
    places: HashMap<NodeId, usize>,
}

impl<'a> Steps<'a> {
    fn add(&mut self, quantity: &'a Quantity, depth: usize) -> Option<usize> {
        let quantity = quantity.core();
        if let Some(place) = quantity.id().and_then(|id| self.places.get(&id)) {
            return Some(*place);
        }
        if self.all.len() + depth > MOST_STEPS {
            return None;
        }
        let read = match quantity.expr() {
            Some(Expr::Cell(column, row)) => std::slice::from_ref(&column.cells()[*row]),
            Some(
                Expr::Named(..)
                | Expr::Negate(_)
                | Expr::Binary(..)
                | Expr::Call(..)
                | Expr::Choose(_),
            ) => quantity.operands(),
            _ => &[],
        };
        let read =
            read.iter().map(|operand| self.add(operand, depth + 1)).collect::<Option<_>>()?;
        self.places.extend(quantity.id().map(|id| (id, self.all.len())));
        self.all.push((quantity, read));
        Some(self.all.len() - 1)
    }

    /// The result if the step at `changed` had another value.
    fn value_with(&self, changed: usize, value: f64) -> f64 {
        let mut values: Vec<f64> = Vec::with_capacity(self.all.len());
        for (place, (step, read)) in self.all.iter().enumerate() {
            let read: Vec<f64> = read.iter().map(|place| values[*place]).collect();
            values.push(match (step.expr(), &read[..]) {
                _ if place == changed => value,
                (Some(Expr::Negate(_)), [inner]) => -inner,
                (Some(Expr::Binary(operator, _)), [a, b]) => operator.apply(*a, *b),
                (Some(Expr::Call(function, _)), arguments) => (function.apply)(arguments),
                (Some(Expr::Choose(_)), [condition, if_so, if_not]) => {
                    *if *condition != 0.0 { if_so } else { if_not }
                }
                (_, [inner]) => *inner,
                _ => step.value(),
            });
        }
        values[values.len() - 1]
    }
}
