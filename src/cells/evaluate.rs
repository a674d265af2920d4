//! The value of a formula.

use super::operators::{apply, each, list};
use super::parser::{Call, Formula};
use super::registry::{Arguments, Body};
use super::sheet::{Failure, State};
use super::value::Kind;
use super::{Sheet, Value};
use crate::error::Error;
use crate::quantity::{Format, Given, GivenKind, Quantity};
use std::collections::HashMap;
use std::sync::atomic::Ordering;

pub(super) type Outcome = Result<Value, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, origin: None }
    }
}

/// A sheet, with some of its cells holding other values for the sake of a what-if.
pub(super) struct Scope<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) supposed: HashMap<usize, Outcome>,
    /// How many what-ifs this one is inside.
    pub(super) depth: usize,
}

impl<'a> Scope<'a> {
    pub(super) fn of(sheet: &'a Sheet) -> Self {
        Self { sheet, supposed: HashMap::new(), depth: 0 }
    }

    /// The value of a cell's formula, under the cell's name.
    pub(super) fn calculate(&self, cell: usize) -> Outcome {
        let cell = &self.sheet.cells[cell];
        let State::Formula(formula) = &cell.state else { return cell.value.clone() };
        let value = match formula {
            Formula::Call(call) if call.function.is_action && self.depth == 0 => self.call(call)?,
            _ => self.evaluate(formula)?,
        };
        Ok(match (formula, &value.0) {
            _ if !cell.is_named => value,
            (Formula::Number { value, is_percent }, _) => {
                let format = if *is_percent { Format::Percent } else { Format::General };
                let letter = (cell.name == "interest").then_some("i");
                Given { format, letter, ..Given::new(cell.name.clone(), GivenKind::Input) }
                    .with_value(*value)
                    .into()
            }
            (_, Kind::Number(number)) => number.named(&cell.name).into(),
            _ => value,
        })
    }

    pub(super) fn read(&self, cell: usize) -> Outcome {
        let value = self.supposed.get(&cell).unwrap_or(&self.sheet.cells[cell].value);
        value
            .clone()
            .map_err(|failure| Failure { origin: failure.origin.or(Some(cell)), ..failure })
    }

    pub(super) fn evaluate(&self, formula: &Formula) -> Outcome {
        self.check_interrupt()?;
        Ok(match formula {
            Formula::Number { value, .. } => Quantity::from(value).into(),
            Formula::Text(text) => text.as_str().into(),
            Formula::Cell(cell) => self.read(*cell)?,
            Formula::List(items) => list(
                items
                    .iter()
                    .map(|item| self.evaluate(item))
                    .collect::<Result<Vec<_>, _>>()?
                    .into_iter()
                    .map(Ok),
            )?,
            Formula::Chain(first, rest) => {
                let mut value = self.evaluate(first)?;
                for (sign, operand) in rest {
                    value = apply(sign, &value, &self.evaluate(operand)?)?;
                }
                value
            }
            Formula::Negative(inner) => match self.evaluate(inner)? {
                Value(Kind::Number(number)) => (-number).into(),
                other => apply("*", &Quantity::from(-1).into(), &other)?,
            },
            Formula::Call(call) if call.function.is_action => {
                return Err(Error::invalid(format!(
                    "`{}` must stand alone, and not inside a formula",
                    call.function.name
                ))
                .into());
            }
            Formula::Call(call) => self.call(call)?,
        })
    }

    pub(super) fn check_interrupt(&self) -> crate::Result<()> {
        if self.sheet.interrupted.load(Ordering::Relaxed) {
            Err(Error::invalid("the calculation was interrupted"))
        } else {
            Ok(())
        }
    }

    fn call(&self, call: &Call) -> Outcome {
        let named = |error: Error| match error.file() {
            Some(_) => error,
            None => Error::new(error.kind(), format!("{}: {error}", call.function.name)),
        };
        let body = match call.function.body {
            Body::Values(body) => body,
            Body::Formulas(body) => {
                let named = |failure: Failure| {
                    if failure.origin.is_some() { failure } else { named(failure.error).into() }
                };
                return body(self, call).map_err(named);
            }
        };
        let value = |formula: &Formula, parameter: &str| match formula {
            // Without its sign, a rate of 100% or more would be refused as ambiguous.
            Formula::Number { value, is_percent: true }
                if *value >= 1.0 && ["interest", "hurdle"].contains(&parameter) =>
            {
                Ok(Quantity::from(value).named("i").shown_as(Format::Percent).into())
            }
            _ => self.evaluate(formula),
        };
        let values =
            call.arguments.iter().zip(&call.function.parameters).map(|(argument, parameter)| {
                argument.as_ref().map(|formula| value(formula, parameter.name)).transpose()
            });
        let rest =
            call.rest.iter().map(|(name, formula)| Ok((name.as_deref(), self.evaluate(formula)?)));
        let arguments = Arguments::new(
            call.function,
            self.sheet,
            values.collect::<Result<_, _>>()?,
            rest.collect::<Result<_, Failure>>()?,
        );
        Ok(self.over_lists(body, arguments, Vec::new()).map_err(named)?)
    }

    /// A function that is given a list where it wants a number is called on each item, as in Excel.
    fn over_lists(
        &self,
        body: fn(&Arguments) -> crate::Result<Value>,
        arguments: Arguments,
        mut lists: Vec<usize>,
    ) -> crate::Result<Value> {
        loop {
            let outcome = match &lists[..] {
                [] => shaped(body, &arguments),
                _ => each(
                    &lists.iter().filter_map(|place| arguments.at(*place)).collect::<Vec<_>>(),
                    |items| {
                        self.check_interrupt()?;
                        shaped(body, &arguments.replacing(&lists, items))
                    },
                ),
            };
            match arguments.take_unwanted_list() {
                Some(place) if outcome.is_err() && !lists.contains(&place) => lists.push(place),
                _ => return outcome,
            }
        }
    }
}

/// Calls a function, and records in its result the numbers that it took as plain ones.
fn shaped(
    body: fn(&Arguments) -> crate::Result<Value>,
    arguments: &Arguments,
) -> crate::Result<Value> {
    let value = body(arguments)?;
    let settings: Vec<Quantity> =
        arguments.settings.take().into_iter().filter(|setting| !setting.is_constant()).collect();
    if settings.is_empty() {
        return Ok(value);
    }
    Ok(match value.quantity() {
        Ok(number) => settings.iter().fold(number, Quantity::shaped_by).into(),
        Err(_) => {
            arguments.sheet.fix(settings);
            value
        }
    })
}
