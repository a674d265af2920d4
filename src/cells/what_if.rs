//! Goal seek, data tables and minimisation: a formula, with other values in some of the cells that it reads.

use super::Value;
use super::evaluate::{Outcome, Scope};
use super::operators::LONGEST_LIST;
use super::parser::{Call, Formula};
use super::sheet::Failure;
use super::value::IntoValue;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Format, Quantity, Schedule, minimise_over, solve};

const DEEPEST: usize = 2;

/// A formula as a function of some cells.
struct Trial<'a> {
    scope: &'a Scope<'a>,
    formula: &'a Formula,
    varied: Vec<usize>,
    /// The cells between those and the formula, in the order of calculation.
    between: Vec<usize>,
}

impl<'a> Trial<'a> {
    fn new(scope: &'a Scope, call: &'a Call, varied: Vec<usize>) -> Result<Self> {
        ensure!(scope.depth < DEEPEST, "what-ifs are nested more than {DEEPEST} deep");
        let (sheet, formula) = (
            scope.sheet,
            call.arguments[0].as_ref().ok_or_else(|| Error::invalid("the formula is missing"))?,
        );
        let before = sheet.in_order_before(&formula.cells());
        if let Some(idle) = varied.iter().find(|cell| !before.contains(cell)) {
            return Err(Error::invalid(format!(
                "the formula does not depend on `{}`",
                sheet.cells[*idle].name
            )));
        }
        let mut moved: std::collections::HashSet<usize> = varied.iter().copied().collect();
        let moves = |cell: &usize| {
            sheet.cells[*cell].reads.iter().any(|read| moved.contains(read)) && moved.insert(*cell)
        };
        Ok(Self { scope, formula, between: before.into_iter().filter(moves).collect(), varied })
    }

    fn at(&self, values: &[Quantity]) -> Result<Quantity> {
        let mut scope = Scope {
            sheet: self.scope.sheet,
            supposed: self.scope.supposed.clone(),
            depth: self.scope.depth + 1,
        };
        scope.supposed.extend(
            self.varied.iter().zip(values).map(|(cell, value)| (*cell, Ok(value.clone().into()))),
        );
        for cell in &self.between {
            let value = scope.calculate(*cell);
            scope.supposed.insert(*cell, value);
        }
        let settings = || {
            self.varied
                .iter()
                .zip(values)
                .map(|(cell, value)| format!("{} = {}", self.name(*cell), value.shown()))
                .collect::<Vec<_>>()
        };
        let value = scope
            .evaluate(self.formula)
            .map_err(|failure| failure.error)
            .and_then(|value| value.quantity());
        value.map_err(|error| {
            Error::new(error.kind(), format!("with {}: {error}", settings().join(" and ")))
        })
    }

    fn name(&self, cell: usize) -> &'a str {
        &self.scope.sheet.cells[cell].name
    }

    /// The formula's name, if it is a cell.
    fn title(&self) -> &'a str {
        if let Formula::Cell(cell) = self.formula { self.name(*cell) } else { "value" }
    }
}

/// The cell, or the list of cells, that an argument names.
fn cells_named(argument: Option<&Formula>) -> Result<Vec<usize>> {
    let cell = |formula: &Formula| {
        if let Formula::Cell(cell) = formula {
            Ok(*cell)
        } else {
            Err(Error::invalid("`by` must name cells"))
        }
    };
    match argument {
        Some(Formula::List(items)) => items.iter().map(cell).collect(),
        other => other.into_iter().map(cell).collect(),
    }
}

pub(super) fn goal_seek(scope: &Scope, call: &Call) -> Outcome {
    let argument = |place: usize| {
        call.arguments[place].as_ref().map(|formula| scope.evaluate(formula)).transpose()
    };
    let [cell] = cells_named(call.arguments[2].as_ref())?[..] else {
        return Err(Error::invalid("`by` must name one cell").into());
    };
    let (trial, start) = (Trial::new(scope, call, vec![cell])?, scope.read(cell)?.quantity()?);
    let target = argument(1)?.map_or(Ok(0.into()), |target| target.quantity())?;
    let gap = |x: &Quantity| Ok(trial.at(std::slice::from_ref(x))? - &target);
    let (low, high) = match argument(3)? {
        Some(ends) => match ends.items() {
            Some([low, high]) => (low.quantity()?.value(), high.quantity()?.value()),
            _ => return Err(ends.unexpected("`between` as [low, high]").into()),
        },
        None => bracket(scope, start.value(), |x| Ok(gap(&x.into())?.value()))?,
    };
    let root = if low == high {
        Quantity::root(trial.name(cell), low, gap)
    } else {
        solve(trial.name(cell), low..=high, gap)
    };
    Ok(root?.shown_as(start.format()).into_value()?)
}

/// The nearest stretch from `start` over which `gap` changes sign, found by widening both ways in turn.
fn bracket(scope: &Scope, start: f64, gap: impl Fn(f64) -> Result<f64>) -> Result<(f64, f64)> {
    let at_start = gap(start)?;
    if at_start == 0.0 {
        return Ok((start, start));
    }
    let first_step = if start == 0.0 { 0.01 } else { start.abs() / 16.0 };
    // For each direction: the last good point, the next step, and whether the formula has failed that way.
    let mut sides = [(start, first_step, false), (start, -first_step, false)];
    for _ in 0..60 {
        for (from, step, has_failed) in &mut sides {
            scope.check_interrupt()?;
            match gap(*from + *step) {
                Ok(value) if value * at_start <= 0.0 => {
                    return Ok((from.min(*from + *step), from.max(*from + *step)));
                }
                Ok(_) => *from += *step,
                Err(_) => *has_failed = true,
            }
            *step *= if *has_failed { 0.5 } else { 2.0 };
        }
    }
    let [high, low] = sides.map(|(from, ..)| crate::quantity::number::general(from));
    Err(Error::unsolved(format!(
        "the target is not reached between {low} and {high}; give `between=[low, high]` to search elsewhere"
    )))
}

pub(super) fn minimise(scope: &Scope, call: &Call) -> Outcome {
    let trial = Trial::new(scope, call, cells_named(call.arguments[1].as_ref())?)?;
    if !(1..=12).contains(&trial.varied.len()) {
        return Err(Error::invalid("`by` must name from 1 to 12 cells").into());
    }
    let guess = |cell: &usize| Ok((trial.name(*cell), scope.read(*cell)?.quantity()?.value()));
    let best = minimise_over(
        &trial.varied.iter().map(guess).collect::<Result<Vec<_>, Failure>>()?,
        |values| trial.at(values),
    );
    scope.check_interrupt()?;
    Ok(match (best?, &call.arguments[1]) {
        (best, Some(Formula::List(_))) => best.into_iter().collect(),
        (mut best, _) => best.swap_remove(0).into(),
    })
}

pub(super) fn data_table(scope: &Scope, call: &Call) -> Outcome {
    let (mut varied, mut lists) = (Vec::new(), Vec::<Vec<Quantity>>::new());
    for (name, formula) in &call.rest {
        let values = scope.evaluate(formula)?;
        let items = values.items().ok_or_else(|| values.unexpected("a list, such as 30..60"))?;
        lists.push(items.iter().map(Value::quantity).collect::<Result<_>>()?);
        varied.extend(name.as_ref().and_then(|name| scope.sheet.places.get(name)));
    }
    Ok(grid(&Trial::new(scope, call, varied)?, &lists).into_value()?)
}

fn grid(trial: &Trial, lists: &[Vec<Quantity>]) -> Result<Schedule> {
    ensure!(
        (1..=2).contains(&lists.len()) && trial.varied.first() != trial.varied.get(1),
        "vary one cell or two, as in `x=30..60`"
    );
    let size: usize = lists.iter().map(Vec::len).product();
    ensure!(size <= LONGEST_LIST, "the table would have {size} cells; the limit is {LONGEST_LIST}");
    let format = |cell: usize| {
        trial
            .scope
            .read(cell)
            .ok()
            .and_then(|value| value.quantity().ok())
            .map_or(Format::General, |number| number.format())
    };
    let (down, names) =
        (trial.name(trial.varied[0]), trial.varied.iter().map(|cell| trial.name(*cell)));
    let table =
        Schedule::new(&format!("{} by {}", trial.title(), names.collect::<Vec<_>>().join(" and ")));
    let table = table.column_as(down, format(trial.varied[0]), &lists[0]);
    let Some(across) = lists.get(1) else {
        return table.computed(trial.title(), [down], |row| trial.at(&row));
    };
    across.iter().try_fold(table, |table, value| {
        let header = format!(
            "{} = {}",
            trial.name(trial.varied[1]),
            format(trial.varied[1]).show(value.value())
        );
        table.computed(&header, [down], |[key]| trial.at(&[key, value.clone()]))
    })
}

/// Only the branch that is taken must have a value. If both are numbers, the choice stays live in a workbook.
pub(super) fn choose(scope: &Scope, call: &Call) -> Outcome {
    let argument = |place: usize| {
        call.arguments[place]
            .as_ref()
            .map_or(Ok(Quantity::from(0).into()), |formula| scope.evaluate(formula))
    };
    let condition = argument(0)?.quantity()?;
    let holds = condition.value() != 0.0;
    let taken = argument(if holds { 1 } else { 2 })?;
    let other = || argument(if holds { 2 } else { 1 }).ok()?.quantity().ok();
    Ok(match taken.quantity() {
        Ok(taken) if !condition.is_constant() => match other() {
            Some(other) if holds => condition.choose(taken, other),
            Some(other) => condition.choose(other, taken),
            None => taken.shaped_by(&condition),
        }
        .into(),
        _ => taken,
    })
}
