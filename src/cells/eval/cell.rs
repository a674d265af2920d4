//! One cell: how it is defined, and its value or why it has none.

use super::expr::Expr;
use super::value::Value;
use crate::error::Error;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Cell {
    /// For a formula without a name, its text.
    pub(crate) name: Arc<str>,
    pub(crate) is_named: bool,
    pub(crate) definition: Definition,
    /// When it was last defined; 0 for the defaults.
    pub(crate) defined_at: usize,
    /// When the user first defined it.
    pub(crate) first_defined_at: usize,
    /// Its last statement.
    pub(crate) typed: Arc<str>,
    pub(super) reads: Arc<[usize]>,
    /// Whether it is a function that calls itself, directly or through others.
    pub(super) is_recursive: bool,
    pub(crate) value: Outcome,
    /// Those that the calls behind its value raised, in other cells too.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone)]
pub(crate) enum Definition {
    /// Some formula reads it, but nothing defines it yet.
    Undefined,
    /// The host set its value, or its text has a fault.
    Settled,
    Formula(Arc<Expr>),
    /// It happens when it is entered, and never because another cell changes.
    Action(Arc<Expr>),
    Function(Arc<FunctionDefinition>),
}

impl Definition {
    pub(crate) fn formula(&self) -> Option<&Expr> {
        match self {
            Self::Undefined | Self::Settled => None,
            Self::Formula(formula) | Self::Action(formula) => Some(formula),
            Self::Function(function) => Some(&function.body),
        }
    }
}

pub(crate) struct FunctionDefinition {
    /// The whole statement.
    pub(super) text: String,
    pub(crate) parameters: Vec<String>,
    /// For each parameter, whether a recursion would step through it, as through a time or an age.
    pub(super) is_stepped: Vec<bool>,
    pub(crate) body: Expr,
}

pub(crate) type Outcome = Result<Value, Failure>;

/// Why a formula has no value.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) error: Error,
    /// The cell that failed first, if it is another.
    pub(crate) origin: Option<usize>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, origin: None }
    }
}

impl Failure {
    /// Says in what it arose, unless that was another cell.
    pub(super) fn within(self, place: &str) -> Self {
        if self.origin.is_some() { self } else { within(place, self.error).into() }
    }
}

/// Says in what an error arose, unless it names a file and so has its place already.
pub(super) fn within(place: &str, error: Error) -> Error {
    match error.file() {
        Some(_) => error,
        None => Error::new(error.kind(), format!("{place}: {error}")),
    }
}

impl Cell {
    /// The cell at this place, before anything defines it.
    pub(super) fn undefined(place: usize, name: Arc<str>) -> Self {
        let error = Error::invalid(format!("there is no cell `{name}`"));
        Self {
            is_named: !name.starts_with('='),
            name,
            definition: Definition::Undefined,
            defined_at: 0,
            first_defined_at: 0,
            typed: Arc::default(),
            reads: Arc::default(),
            is_recursive: false,
            value: Err(Failure { error, origin: Some(place) }),
            notes: Vec::new(),
        }
    }

    pub(crate) fn is_defined(&self) -> bool {
        !matches!(self.definition, Definition::Undefined)
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self.definition, Definition::Function(_))
    }
}
