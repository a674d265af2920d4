//! What a built-in function may ask of whatever calls it.

use super::cell::Outcome;
use super::expr::Expr;
use super::function::Function;
use super::rule::Rule;
use super::scope::Scope;
use crate::error::Result;

pub(crate) trait Evaluator {
    fn scope(&self) -> Scope<'_>;

    /// The value of a formula that stands in the call, on these cells.
    fn evaluate_in(&self, scope: Scope, formula: &Expr) -> Outcome;

    /// The value of a cell's own formula, on these cells.
    fn calculate_in(&self, scope: Scope, cell: usize) -> Outcome;

    fn rule(&self, function: &Function) -> Result<Rule>;

    fn evaluate(&self, formula: &Expr) -> Outcome {
        self.evaluate_in(self.scope(), formula)
    }
}
