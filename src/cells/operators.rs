//! What the operators do with each kind of value.

use super::value::{IntoValue, Value};
use crate::contract::{Contract, StateContract};
use crate::error::{Error, Result, ensure};
use crate::quantity::function::Operator;
use crate::quantity::{Quantity, Real};

pub(super) const LONGEST_LIST: usize = 10_000;
/// Far more than any policy has, and few enough that doubling a contract again and again is refused.
const MOST_STREAMS: usize = 1000;

pub(super) fn apply(sign: &str, a: &Value, b: &Value) -> Result<Value> {
    if sign == ".." {
        return range(&a.quantity()?, &b.quantity()?, &1.into());
    }
    if a.items().is_some() || b.items().is_some() {
        return each(&[a, b], |pair| apply(sign, &pair[0], &pair[1]));
    }
    if let (Ok(a), Ok(b)) = (number(a), number(b)) {
        return arithmetic(sign, a, b).into_value();
    }
    if let (Some(a), Some(b), "=" | "==" | "<>" | "!=") = (a.text(), b.text(), sign) {
        return Quantity::from(f64::from(
            (a.to_lowercase() == b.to_lowercase()) == sign.starts_with('='),
        ))
        .into_value();
    }
    let result =
        on_contracts::<Contract>(sign, a, b).or_else(|| on_contracts::<StateContract>(sign, a, b));
    result.unwrap_or_else(|| {
        Err(Error::invalid(format!("`{sign}` cannot join {} and {}", a.what(), b.what())))
    })
}

fn number(value: &Value) -> Result<Quantity, ()> {
    if let super::value::Kind::Number(number) = &value.0 { Ok(number.clone()) } else { Err(()) }
}

fn arithmetic(sign: &str, a: Quantity, b: Quantity) -> Quantity {
    // What the user typed stays in the working, where the library would fold it into one number.
    let a = if a.is_constant() && b.is_constant() { Quantity::literal(a.value()) } else { a };
    match sign {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => Quantity::binary(Operator::Power, a, b),
        "<" => a.is_below(b),
        "<=" => a.is_at_most(b),
        ">" => b.is_below(a),
        ">=" => b.is_at_most(a),
        "<>" | "!=" => 1.0 - a.is_equal_to(b),
        _ => a.is_equal_to(b),
    }
}

trait Payments:
    super::value::Object + Clone + std::ops::Add<Output = Self> + std::ops::Mul<Quantity, Output = Self>
{
    fn streams(&self) -> usize;
}

impl Payments for Contract {
    fn streams(&self) -> usize {
        self.streams.len()
    }
}

impl Payments for StateContract {
    fn streams(&self) -> usize {
        self.streams.len()
    }
}

fn on_contracts<T: Payments>(sign: &str, a: &Value, b: &Value) -> Option<Result<Value>> {
    let contract = |value: &Value| value.object::<T>().cloned();
    let result = match (sign, contract(a), contract(b)) {
        ("+", Some(a), Some(b)) => a + b,
        ("-", Some(a), Some(b)) => a + b * Quantity::from(-1),
        ("*", Some(contract), None) => contract * number(b).ok()?,
        ("*", None, Some(contract)) => contract * number(a).ok()?,
        ("/", Some(contract), None) => contract * (1.0 / number(b).ok()?),
        _ => return None,
    };
    let too_many = || Error::invalid(format!("the contract has more than {MOST_STREAMS} parts"));
    Some(if result.streams() > MOST_STREAMS { Err(too_many()) } else { result.into_value() })
}

/// Calls `f` on the items at each position of the lists among `values`, with the other values as they are.
pub(super) fn each(
    values: &[&Value],
    mut f: impl FnMut(&[Value]) -> Result<Value>,
) -> Result<Value> {
    let mut lengths = values.iter().filter_map(|value| Some(value.items()?.len()));
    let length = lengths.next().unwrap_or(0);
    if let Some(other) = lengths.find(|other| *other != length) {
        return Err(Error::invalid(format!("one list has {length} items and another {other}")));
    }
    let at = |position: usize| {
        values
            .iter()
            .map(|value| value.items().map_or(*value, |items| &items[position]).clone())
            .collect::<Vec<_>>()
    };
    list((0..length).map(|position| f(&at(position))))
}

/// A list, within the limits: at most a list of lists, and so many items in all.
pub(super) fn list(items: impl Iterator<Item = Result<Value>>) -> Result<Value> {
    let mut count = 0;
    let checked = |item: Result<Value>| {
        let item = item?;
        count += item.items().map_or(1, <[Value]>::len);
        ensure!(count <= LONGEST_LIST, "a list holds at most {LONGEST_LIST} items");
        ensure!(
            item.items().unwrap_or_default().iter().all(|inner| inner.items().is_none()),
            "lists go only two deep"
        );
        Ok(item)
    };
    items.map(checked).collect()
}

/// From one number to another, both included.
pub(super) fn range(from: &Quantity, to: &Quantity, step: &Quantity) -> Result<Value> {
    let steps = (to.value() - from.value()) / step.value() + 1e-9;
    ensure!(
        steps >= 0.0,
        "steps of {} do not lead from {} to {}",
        step.value(),
        from.value(),
        to.value()
    );
    ensure!(steps < LONGEST_LIST as f64, "a list holds at most {LONGEST_LIST} items");
    // Rounding to 15 digits makes the third step of 0.1 just 0.3.
    let item = |index: usize| {
        let value = from.value() + index as f64 * step.value();
        let value =
            if value.is_whole() { value } else { format!("{value:.14e}").parse().unwrap_or(value) };
        Quantity::from(value).shaped_by(from).shaped_by(to).shaped_by(step)
    };
    Ok((0..=steps as usize).map(item).collect())
}
