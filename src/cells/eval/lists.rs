//! Lists, and the one rule by which anything is applied to them.
//!
//! Where one value is wanted and a list is given, the result is a list with a result for each item.
//! Several lists go side by side, so they must be equally long.

use super::value::Value;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Real};

pub(crate) const LONGEST_LIST: usize = 10_000;

/// The length of the lists among `values`; `None` if there is none.
pub(super) fn common_length<'a>(
    values: impl IntoIterator<Item = &'a Value>,
) -> Result<Option<usize>> {
    let mut lengths = values.into_iter().filter_map(|value| Some(value.items()?.len()));
    let Some(length) = lengths.next() else { return Ok(None) };
    match lengths.find(|other| *other != length) {
        Some(other) => {
            Err(Error::invalid(format!("one list has {length} items and another {other}")))
        }
        None => Ok(Some(length)),
    }
}

/// A list's item at this position, or any other value as it is.
pub(super) fn item_at(value: &Value, position: usize) -> Value {
    value.items().map_or(value, |items| &items[position]).clone()
}

/// Calls `apply` for each position of the lists among `values`.
pub(super) fn each(
    values: &[&Value],
    mut apply: impl FnMut(&[Value]) -> Result<Value>,
) -> Result<Value> {
    let length = common_length(values.iter().copied())?.unwrap_or(0);
    list((0..length).map(|position| {
        let items: Vec<Value> = values.iter().map(|value| item_at(value, position)).collect();
        apply(&items)
    }))
}

/// A list, within the limits: at most a list of lists, and so many items in all.
pub(super) fn list(items: impl Iterator<Item = Result<Value>>) -> Result<Value> {
    let mut count = 0;
    let checked = |item: Result<Value>| {
        let item = item?;
        count += item.items().map_or(1, <[Value]>::len);
        ensure!(count <= LONGEST_LIST, "a list holds at most {LONGEST_LIST} items");
        let inner = item.items().unwrap_or_default();
        ensure!(inner.iter().all(|inner| inner.items().is_none()), "lists go only two deep");
        Ok(item)
    };
    items.map(checked).collect()
}

/// From one number to another, both included.
pub(crate) fn range(from: &Quantity, to: &Quantity, step: &Quantity) -> Result<Value> {
    let [first, last, stride] = [from, to, step].map(Quantity::value);
    let steps = (last - first) / stride + 1e-9;
    ensure!(steps >= 0.0, "steps of {stride} do not lead from {first} to {last}");
    ensure!(steps < LONGEST_LIST as f64, "a list holds at most {LONGEST_LIST} items");
    let item = |index: usize| {
        let mut value = first + index as f64 * stride;
        // Rounding to 15 digits makes the third step of 0.1 just 0.3.
        if !value.is_whole() {
            value = format!("{value:.14e}").parse().unwrap_or(value);
        }
        Quantity::from(value).shaped_by(from).shaped_by(to).shaped_by(step)
    };
    Ok((0..=steps as usize).map(item).collect())
}
