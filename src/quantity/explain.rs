//! The working behind a quantity, as data for the displays to set.

use super::node::Expr;
use super::{CallGrids, Format, Quantity, Schedule, Symbol, notation};
use std::collections::HashSet;

const MAX_STEPS: usize = 16;
const MAX_SCHEDULES: usize = 2;

/// The working behind a quantity: each step's formula, the numbers substituted, the method used,
/// and the schedule of payments.
#[derive(Clone)]
pub struct Explanation {
    /// The quantity itself, then the steps that it uses.
    pub(crate) steps: Vec<Step>,
    /// How many further steps there are.
    pub(crate) steps_left_out: usize,
    pub(crate) givens: Vec<Quantity>,
    pub(crate) schedules: Vec<Schedule>,
    pub(crate) notes: Vec<String>,
}

/// One line of working: symbol = formula = substituted = value.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) symbol: Option<Symbol>,
    /// `None` where it would only repeat the next part.
    pub(crate) formula: Option<Symbol>,
    pub(crate) substituted: Option<Symbol>,
    pub(crate) value: f64,
    pub(crate) format: Format,
    pub(crate) meaning: String,
    pub(crate) method: Option<String>,
}

impl Step {
    /// The first line of a quantity's working.
    pub(crate) fn of(quantity: &Quantity) -> Self {
        let label = quantity.label();
        let body = match quantity.core().expr() {
            Some(Expr::Named(inner, _)) => inner,
            Some(Expr::Cell(column, row)) => &column.cells()[*row],
            _ => quantity,
        };
        let symbol = quantity.symbol();
        let (formula, substituted) = (notation::symbolic(body), notation::substituted(body));
        let found_by = match (quantity.expr(), body.core().expr()) {
            (_, Some(Expr::Figure(how, _))) => Some(format!("found by {how}")),
            (Some(Expr::Solved(_)), _) => Some("found by solving its equation".to_owned()),
            _ => None,
        };
        Self {
            formula: (formula != substituted && Some(&formula) != symbol.as_ref())
                .then_some(formula),
            substituted: (substituted != notation::substituted(&quantity.value.into()))
                .then_some(substituted),
            symbol,
            value: quantity.value,
            format: quantity.format(),
            meaning: label.map(|label| label.meaning.clone()).unwrap_or_default(),
            method: label.and_then(|label| label.method.clone()).or(found_by),
        }
    }

    /// The parts of the line, to be joined by equals signs.
    pub(crate) fn sides(&self) -> Vec<Symbol> {
        let shown = self.format.show(self.value);
        let value = Symbol::spelled(shown.clone(), super::number::latex(&shown));
        [&self.symbol, &self.formula, &self.substituted]
            .into_iter()
            .flatten()
            .cloned()
            .chain([value])
            .collect()
    }
}

impl Quantity {
    /// The working: the formula, the numbers substituted, the method and the schedule behind it.
    pub fn explain(&self) -> Explanation {
        let mut explanation = Explanation {
            steps: vec![Step::of(self)],
            steps_left_out: 0,
            givens: Vec::new(),
            schedules: CallGrids::under([self]).grids,
            notes: self.notes(),
        };
        let mut seen = HashSet::new();
        // With each quantity, whether a step above it has supplied the schedule already.
        let mut pending = vec![(self, false)];
        while let Some((quantity, mut scheduled)) = pending.pop() {
            let quantity = quantity.core();
            let Some(expr) = quantity.expr().filter(|_| seen.insert(quantity.id())) else {
                continue;
            };
            let wants_schedule = !scheduled && explanation.schedules.len() < MAX_SCHEDULES;
            let mut below = quantity.operands();
            match expr {
                Expr::Named(_, label) => {
                    if quantity.id() != self.core().id() {
                        explanation.add_step(quantity);
                    }
                    if wants_schedule
                        && let Some(Some(schedule)) = label.schedule.as_ref().map(|lazy| &***lazy)
                    {
                        explanation.schedules.push(schedule.clone());
                        scheduled = true;
                    }
                }
                Expr::Total(schedule, _) if wants_schedule => {
                    explanation.schedules.push(schedule.clone())
                }
                Expr::Choose(parts) => {
                    let taken = if parts[0].value != 0.0 { 1 } else { 2 };
                    below = std::slice::from_ref(&parts[taken]);
                }
                Expr::Figure(..) => below = &[],
                _ => {}
            }
            pending.extend(below.iter().rev().map(|operand| (operand, scheduled)));
        }
        Quantity::walk([self], |quantity| {
            if matches!(quantity.expr(), Some(Expr::Given(_))) && quantity.id() != self.core().id()
            {
                explanation.givens.push(quantity.clone());
            }
            explanation.givens.len() < MAX_STEPS
        });
        explanation
    }
}

impl Explanation {
    fn add_step(&mut self, quantity: &Quantity) {
        if self.steps.len() == MAX_STEPS {
            self.steps_left_out += 1;
            return;
        }
        // The same quantity is often computed twice, and need not be explained twice.
        let step = Step::of(quantity);
        if !self.steps.iter().any(|known| known.symbol == step.symbol && known.value == step.value)
        {
            self.steps.push(step);
        } else if let Some(known) = self
            .steps
            .last_mut()
            .filter(|known| known.formula.is_none() && known.symbol == step.symbol)
        {
            *known = Step { format: known.format, ..step };
        }
    }
}
