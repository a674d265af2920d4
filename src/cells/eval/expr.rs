//! A formula whose names have been looked up.

use super::signature::{Places, Signature};
use crate::cells::syntax::Operator;
use crate::error::{Error, Result};
use std::sync::Arc;

pub(crate) enum Expr {
    Number {
        value: f64,
        is_percent: bool,
    },
    /// A rate of interest of 100% or more. Without its sign it would be refused as ambiguous.
    HighRate(f64),
    Text(Arc<str>),
    /// A cell, by its place in the sheet.
    Cell(usize),
    /// An argument of the function that is being defined, by its place.
    Parameter(usize),
    List(Vec<Expr>),
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Negative(Box<Expr>),
    /// The condition, the value if it holds, and the value if not.
    If(Box<[Expr; 3]>),
    Builtin(Box<BuiltinCall>),
    Function(Box<FunctionCall>),
}

pub(crate) struct BuiltinCall {
    /// Its place in the library.
    pub(super) builtin: usize,
    pub(super) signature: &'static Signature,
    /// One for each parameter.
    pub(super) arguments: Vec<Option<Expr>>,
    /// Those that the formula gives. A cell stands in for any other.
    pub(super) written: Places,
    pub(crate) further: Vec<FurtherArgument>,
}

/// What a function takes beyond its parameters.
pub(crate) struct FurtherArgument {
    pub(super) name: Option<String>,
    /// The cell of that name, if the function is one that varies cells.
    pub(crate) cell: Option<usize>,
    pub(crate) formula: Expr,
}

/// A call of a function that the user wrote.
pub(crate) struct FunctionCall {
    pub(super) name: String,
    /// The cell or the parameter that holds it.
    pub(super) function: Expr,
    pub(super) arguments: Vec<Expr>,
    /// The name with which each argument was given, if any.
    pub(super) names: Vec<Option<String>>,
}

impl BuiltinCall {
    /// The formula that is given for a parameter.
    pub(crate) fn argument(&self, name: &str) -> Option<&Expr> {
        self.arguments[self.signature.place_of(name)?].as_ref()
    }

    pub(crate) fn required(&self, name: &str) -> Result<&Expr> {
        self.argument(name).ok_or_else(|| Error::invalid(format!("`{name}` is missing")))
    }

    /// Whether the result involves no money, and so no interest.
    pub(crate) fn is_about_survival(&self) -> bool {
        self.signature.is_about_survival
    }

    /// The formulas of all its arguments, in order.
    pub(super) fn formulas(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let further = self.further.iter().map(|argument| &argument.formula);
        self.arguments.iter().flatten().chain(further)
    }
}

impl Expr {
    /// This formula and every one inside it.
    pub(crate) fn parts(&self) -> Vec<&Expr> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(part) = parts.get(next).copied() {
            next += 1;
            match part {
                Expr::Number { .. } | Expr::HighRate(_) | Expr::Text(_) => {}
                Expr::Cell(_) | Expr::Parameter(_) => {}
                Expr::List(items) => parts.extend(items),
                Expr::Chain(first, rest) => {
                    parts.push(first);
                    parts.extend(rest.iter().map(|(_, operand)| operand));
                }
                Expr::Negative(inner) => parts.push(inner),
                Expr::If(choice) => parts.extend(&**choice),
                Expr::Builtin(call) => parts.extend(call.formulas()),
                Expr::Function(call) => {
                    parts.push(&call.function);
                    parts.extend(&call.arguments);
                }
            }
        }
        parts
    }

    /// The cells that it reads, each once.
    pub(crate) fn cells(&self) -> Vec<usize> {
        let cell = |part: &Expr| if let Expr::Cell(cell) = part { Some(*cell) } else { None };
        let mut cells: Vec<usize> = self.parts().into_iter().filter_map(cell).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
