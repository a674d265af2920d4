//! Goal seek, data tables and minimisation.

use super::data_table::data_table;
use crate::cells::eval::{
    BuiltinCall, Evaluator, Expr, IntoValue, LibraryBuilder, Outcome, Scope, Trial, Value,
};
use crate::error::{Error, Result};
use crate::quantity::{Quantity, minimise_over, number, solve};

const MOST_UNKNOWNS: usize = 12;

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("goal_seek(formula, target, by, [between]?)")
        .gives(
            "The value of the cell `by` at which the formula meets the target. The cell itself \
             does not change",
        )
        .example("goal_seek(premium, 30, by=interest)")
        .what_if(goal_seek);
    library
        .add("data_table(formula, name=...)")
        .gives("The formula for each listed value of up to three cells. The first list of numbers runs \
             down; the others, which may hold tables, run across")
        .example("data_table(premium, x=30..35, interest=[3%, 5%])")
        .what_if(data_table);
    library
        .add("minimise(formula, [by])")
        .gives(
            "The value of a cell, or of each of a list of cells, at which a smooth formula is least",
        )
        .example("minimise((x - 45)^2, by=x)")
        .what_if(minimise);
}

/// The cell, or the list of cells, that the argument `by` names.
fn unknowns(call: &BuiltinCall) -> Result<Vec<usize>> {
    let cell = |formula: &Expr| match formula {
        Expr::Cell(cell) => Ok(*cell),
        _ => Err(Error::invalid("`by` must name cells")),
    };
    match call.required("by")? {
        Expr::List(items) => items.iter().map(cell).collect(),
        one => Ok(vec![cell(one)?]),
    }
}

fn goal_seek(evaluator: &dyn Evaluator, call: &BuiltinCall) -> Outcome {
    let [cell] = unknowns(call)?[..] else {
        return Err(Error::invalid("`by` must name one cell").into());
    };
    let scope = evaluator.scope();
    let trial = Trial::for_search(evaluator, call.required("formula")?, vec![cell])?;
    let start = scope.read(cell)?.quantity()?;
    let target = evaluator.evaluate(call.required("target")?)?.quantity()?;
    let gap = |x: &Quantity| Ok(trial.at(std::slice::from_ref(x))? - &target);
    let (low, high) = match call.argument("between") {
        Some(ends) => pair(&evaluator.evaluate(ends)?)?,
        None => bracket(scope, start.value(), |x| Ok(gap(&x.into())?.value()))?,
    };
    let name = trial.names()[0];
    let root =
        if low == high { Quantity::root(name, low, gap) } else { solve(name, low..=high, gap) };
    Ok(root?.shown_as(start.format()).into_value()?)
}

fn pair(ends: &Value) -> Result<(f64, f64)> {
    match ends.items() {
        Some([low, high]) => Ok((low.quantity()?.value(), high.quantity()?.value())),
        _ => Err(ends.unexpected("`between` as [low, high]")),
    }
}

/// A search in one direction from a first guess.
struct Side {
    /// The furthest point at which the formula had a value.
    reached: f64,
    step: f64,
    has_failed: bool,
}

/// The nearest stretch from `start` over which `gap` changes sign, found by widening both ways in
/// turn.
fn bracket(scope: Scope, start: f64, gap: impl Fn(f64) -> Result<f64>) -> Result<(f64, f64)> {
    let at_start = gap(start)?;
    if at_start == 0.0 {
        return Ok((start, start));
    }
    let first_step = if start == 0.0 { 0.01 } else { start.abs() / 16.0 };
    let mut sides =
        [first_step, -first_step].map(|step| Side { reached: start, step, has_failed: false });
    for _ in 0..60 {
        for side in &mut sides {
            scope.context.check_interrupt()?;
            let next = side.reached + side.step;
            match gap(next) {
                Ok(value) if value * at_start <= 0.0 => {
                    return Ok((side.reached.min(next), side.reached.max(next)));
                }
                Ok(_) => side.reached = next,
                Err(_) => side.has_failed = true,
            }
            side.step *= if side.has_failed { 0.5 } else { 2.0 };
        }
    }
    let [high, low] = sides.map(|side| number::general(side.reached));
    Err(Error::unsolved(format!(
        "the target is not reached between {low} and {high}; give `between=[low, high]` to search \
         elsewhere"
    )))
}

fn minimise(evaluator: &dyn Evaluator, call: &BuiltinCall) -> Outcome {
    let scope = evaluator.scope();
    let trial = Trial::for_search(evaluator, call.required("formula")?, unknowns(call)?)?;
    if !(1..=MOST_UNKNOWNS).contains(&trial.varied().len()) {
        let message = format!("`by` must name from 1 to {MOST_UNKNOWNS} cells");
        return Err(Error::invalid(message).into());
    }
    let mut guesses = Vec::new();
    for (name, cell) in trial.names().into_iter().zip(trial.varied()) {
        guesses.push((name, scope.read(*cell)?.quantity()?.value()));
    }
    let best = minimise_over(&guesses, |values| trial.at(values));
    scope.context.check_interrupt()?;
    let mut best = best?;
    Ok(match call.required("by")? {
        Expr::List(_) => best.into_iter().collect(),
        _ => best.swap_remove(0).into(),
    })
}
