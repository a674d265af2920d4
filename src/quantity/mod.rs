//! Numbers that know how they were made, and the schedules and charts built from them.
//!
//! Arithmetic on quantities builds one expression tree, which has three readings: its value,
//! its notation ([`Quantity::explain`]) and its spreadsheet formula.

mod arithmetic;
mod calls;
mod chart;
mod closure;
mod column;
mod computed;
mod diagram;
mod explain;
pub(crate) mod formula;
pub(crate) mod function;
mod given;
mod label;
mod long_sum;
pub(crate) mod node;
mod notation;
pub(crate) mod notes;
pub(crate) mod number;
mod real;
mod schedule;
mod solve;
pub(crate) mod summary;
pub(crate) mod symbol;
#[cfg(test)]
mod tests;

pub(crate) use calls::{Call, CallArgument, CallGrids, FunctionHead, grid_of_lists};
pub use chart::Chart;
pub(crate) use chart::Mark;
pub(crate) use closure::Closure;
pub(crate) use column::{Column, ColumnId, Group, Heading};
pub use diagram::Diagram;
pub use explain::Explanation;
pub(crate) use explain::Step;
pub use given::given;
pub(crate) use given::{Domain, Given, GivenKind, Requirement};
pub(crate) use label::{Engine, Label};
pub use number::Format;
pub(crate) use real::{Real, traced};
pub use schedule::Schedule;
pub(crate) use solve::minimise_over;
pub use solve::{minimise, solve};
pub use symbol::Symbol;

use crate::error::{Error, Result, ensure};
use node::{Expr, Node};
use std::fmt;
use std::sync::Arc;

/// A number, its actuarial symbol and its working.
///
/// Quantities add, subtract, multiply and divide with each other and with plain numbers.
/// Write `&quantity` to keep one for later; cloning is cheap too.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let i = given("i", 0.05);
/// let d = (&i / (1.0 + &i)).named("d");
/// assert_eq!(d.to_string(), "d = 0.047619048");
/// ```
#[derive(Clone)]
pub struct Quantity {
    value: f64,
    /// `None` for a plain number, which so costs no allocation.
    node: Option<Arc<Node>>,
}

impl Quantity {
    /// The number alone. What is computed from it no longer shows its working.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The symbol, if the quantity has one.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.core().expr()? {
            Expr::Given(given) => Some(given.symbol()),
            Expr::Named(_, label) => Some(label.symbol.clone()),
            Expr::Cell(column, row) => Some(column.symbol_at(*row)),
            Expr::Lookup(column, key) => Some(column.symbol_at(column.row_of(key.value)?)),
            _ => None,
        }
    }

    /// The quantity itself, if it is a finite number.
    ///
    /// # Errors
    ///
    /// If it is infinite or undefined. The error shows the step at which that began.
    pub fn finite(self) -> Result<Self> {
        if self.value.is_finite() {
            return Ok(self);
        }
        let mut step = self.core();
        while let Some(inner) = step.operands().iter().find(|inner| !inner.value.is_finite()) {
            step = inner.core();
        }
        Err(Error::invalid(format!("{} is not a finite number", notation::substituted(step).text)))
    }

    /// Checks that this is a length of time.
    #[inline]
    pub(crate) fn check_years(&self, what: &str) -> Result<()> {
        let years = self.value;
        ensure!(
            years >= 0.0 && years.is_finite(),
            "{what} is {years}; it must be a finite number of years, 0 or more"
        );
        Ok(())
    }

    /// The value as it is shown, in the quantity's own format.
    pub(crate) fn shown(&self) -> String {
        self.format().show(self.value)
    }

    pub(crate) fn format(&self) -> Format {
        match self.core().expr() {
            Some(Expr::Given(given)) => given.format,
            Some(Expr::Named(_, label)) => label.format,
            _ => Format::General,
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(symbol) = self.symbol() {
            write!(f, "{symbol} = ")?;
        }
        match (self.clone().finite(), f.precision()) {
            (Err(error), _) => write!(f, "undefined: {error}"),
            (Ok(_), Some(decimals)) => write!(f, "{:.decimals$}", self.value),
            (Ok(_), None) => f.write_str(&self.shown()),
        }
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<f64> for Quantity {
    fn from(value: f64) -> Self {
        Self { value, node: None }
    }
}

macro_rules! from_plain_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Quantity {
            fn from(value: $number) -> Self {
                Self::from(value as f64)
            }
        }
        impl From<&$number> for Quantity {
            fn from(value: &$number) -> Self {
                Self::from(*value)
            }
        }
    )*};
}
from_plain_numbers!(i32, i64, u32, usize);

impl From<&f64> for Quantity {
    fn from(value: &f64) -> Self {
        Self::from(*value)
    }
}

impl From<&Quantity> for Quantity {
    fn from(quantity: &Quantity) -> Self {
        quantity.clone()
    }
}

/// Only the value is stored; the working is not.
impl serde::Serialize for Quantity {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.value)
    }
}

impl<'de> serde::Deserialize<'de> for Quantity {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer).map(Self::from)
    }
}
