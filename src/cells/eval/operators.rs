//! What the operators do with each kind of value.

use super::lists::{each, range};
use super::value::{IntoValue, Object, Value};
use crate::cells::syntax::Operator;
use crate::contract::{Contract, StateContract};
use crate::error::{Error, Result};
use crate::quantity::Quantity;

/// Far more than any policy has, and few enough that doubling a contract again and again is
/// refused.
const MOST_STREAMS: usize = 1000;

pub(super) fn apply(operator: Operator, a: &Value, b: &Value) -> Result<Value> {
    if operator == Operator::Range {
        return range(&a.quantity()?, &b.quantity()?, &1.into());
    }
    if a.items().is_some() || b.items().is_some() {
        return each(&[a, b], |pair| apply(operator, &pair[0], &pair[1]));
    }
    let result = match (a.number(), b.number()) {
        (Some(a), Some(b)) => on_numbers(operator, a.clone(), b.clone()).map(IntoValue::into_value),
        _ => on_texts(operator, a, b)
            .or_else(|| on_contracts::<Contract>(operator, a, b))
            .or_else(|| on_contracts::<StateContract>(operator, a, b)),
    };
    result.unwrap_or_else(|| {
        let sign = operator.sign();
        Err(Error::invalid(format!("`{sign}` cannot join {} and {}", a.what(), b.what())))
    })
}

pub(super) fn negate(value: &Value) -> Result<Value> {
    match value.number() {
        Some(number) => Ok((-number).into()),
        None => apply(Operator::Multiply, &Quantity::from(-1).into(), value),
    }
}

fn on_numbers(operator: Operator, a: Quantity, b: Quantity) -> Option<Quantity> {
    // What the user typed stays in the working, where the library would fold it into one number.
    let a = if a.is_constant() && b.is_constant() { Quantity::literal(a.value()) } else { a };
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.pow(b),
        Operator::Less => a.is_below(b),
        Operator::AtMost => a.is_at_most(b),
        Operator::Greater => b.is_below(a),
        Operator::AtLeast => b.is_at_most(a),
        Operator::Equal => a.is_equal_to(b),
        Operator::NotEqual => 1.0 - a.is_equal_to(b),
        Operator::Range => return None,
    })
}

fn on_texts(operator: Operator, a: &Value, b: &Value) -> Option<Result<Value>> {
    let are_equal = a.text()?.to_lowercase() == b.text()?.to_lowercase();
    let holds = match operator {
        Operator::Equal => are_equal,
        Operator::NotEqual => !are_equal,
        _ => return None,
    };
    Some(Quantity::from(f64::from(holds)).into_value())
}

trait Payments:
    Object + Clone + std::ops::Add<Output = Self> + std::ops::Mul<Quantity, Output = Self>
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

fn on_contracts<T: Payments>(operator: Operator, a: &Value, b: &Value) -> Option<Result<Value>> {
    let contract = |value: &Value| value.object::<T>().cloned();
    let result = match (operator, contract(a), contract(b)) {
        (Operator::Add, Some(a), Some(b)) => a + b,
        (Operator::Subtract, Some(a), Some(b)) => a + b * Quantity::from(-1),
        (Operator::Multiply, Some(contract), None) => contract * b.number()?.clone(),
        (Operator::Multiply, None, Some(contract)) => contract * a.number()?.clone(),
        (Operator::Divide, Some(contract), None) => contract * (1.0 / b.number()?.clone()),
        _ => return None,
    };
    let too_many = || Error::invalid(format!("the contract has more than {MOST_STREAMS} parts"));
    Some(if result.streams() > MOST_STREAMS { Err(too_many()) } else { result.into_value() })
}
