//! A function that the user wrote, as a value, with the calls that it remembers.

use super::cell::FunctionDefinition;
use super::raised::RaisedNotes;
use super::value::{Kind, Object, Value};
use crate::error::{Error, Result};
use crate::export::block::Block;
use crate::quantity::function::Operator;
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Call, CallArgument, ColumnId, FunctionHead, Quantity};
use foldhash::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An argument is looked into for this many steps of its working.
const MOST_STEPS: usize = 48;

/// It is made anew whenever a cell that it reads changes, so what it remembers is never stale.
pub(crate) struct Function {
    /// The cell that defines it.
    pub(super) cell: usize,
    pub(super) head: Arc<FunctionHead>,
    text: String,
    remembered: Mutex<HashMap<CallKey, Remembered>>,
    /// Those that its calls raised, which a remembered call raises again.
    pub(super) notes: RaisedNotes,
}

struct Remembered {
    result: Value,
    /// An identity in the key lasts only while its owner is alive.
    _arguments: Vec<Value>,
}

impl Object for Function {
    fn what(&self) -> &'static str {
        "a function"
    }

    fn shown(&self) -> Vec<Block> {
        vec![Block::Text(self.text.clone())]
    }
}

impl Value {
    pub(crate) fn is_function(&self) -> bool {
        self.object::<Function>().is_some()
    }
}

impl Function {
    pub(super) fn new(cell: usize, name: &str, definition: &FunctionDefinition) -> Self {
        let parameters = definition.parameters.clone();
        let head = Arc::new(FunctionHead { name: name.to_owned(), parameters });
        let text = definition.text.clone();
        Self { cell, head, text, remembered: Mutex::default(), notes: RaisedNotes::default() }
    }

    pub(crate) fn name(&self) -> &str {
        &self.head.name
    }

    pub(crate) fn parameters(&self) -> &[String] {
        &self.head.parameters
    }

    /// The statement that defines it.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn recall(&self, key: &CallKey) -> Option<Value> {
        self.calls().get(key).map(|call| call.result.clone())
    }

    pub(super) fn remember(&self, key: CallKey, arguments: Vec<Value>, result: Value) {
        self.calls().insert(key, Remembered { result, _arguments: arguments });
    }

    /// Frees the memory of its calls, if there are more than this.
    pub(super) fn forget_beyond(&self, most: usize) {
        let mut calls = self.calls();
        if calls.len() > most {
            calls.clear();
        }
    }

    fn calls(&self) -> MutexGuard<'_, HashMap<CallKey, Remembered>> {
        self.remembered.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A call with these arguments, as the working shows it.
    pub(super) fn call_with(&self, arguments: &[Value]) -> Call {
        let shown = |value: &Value| match (value.number(), value.object::<Function>()) {
            (Some(number), _) => CallArgument::Number(number.clone()),
            (_, Some(function)) => CallArgument::Other(function.name().to_owned()),
            _ => CallArgument::Other(value.in_brief()),
        };
        Call { function: self.head.clone(), arguments: arguments.iter().map(shown).collect() }
    }
}

/// For each parameter of the function `name`, the place of its argument in a call. `names` are
/// those with which the arguments were given.
pub(super) fn match_arguments(
    name: &str,
    parameters: &[String],
    names: &[Option<String>],
) -> Result<Vec<usize>> {
    let signature = || format!("{name}({})", parameters.join(", "));
    let mut places = vec![None; parameters.len()];
    for (place, given_as) in names.iter().enumerate() {
        let parameter = match given_as {
            Some(given) => parameters.iter().position(|known| known == given).ok_or_else(|| {
                Error::unknown(&format!("argument of `{name}` named"), given, parameters)
            })?,
            None if place < parameters.len() => place,
            None => {
                let (signature, wanted, found) = (signature(), parameters.len(), names.len());
                let message = format!("too many arguments for {signature}: {found}, not {wanted}");
                return Err(Error::invalid(message));
            }
        };
        if places[parameter].replace(place).is_some() {
            return Err(Error::invalid(format!("`{}` is given twice", parameters[parameter])));
        }
    }
    let missing =
        |parameter| Error::invalid(format!("`{parameter}` is missing from {}", signature()));
    places
        .into_iter()
        .zip(parameters)
        .map(|(place, name)| place.ok_or_else(|| missing(name)))
        .collect()
}

/// Equal for two calls only if one result serves both, in a workbook too. So an input and a plain
/// number differ, whatever their values.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct CallKey(Vec<KeyPart>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum KeyPart {
    Number(u64),
    /// Its two operands follow.
    Operator(u8),
    Node(NodeId),
    /// The cell of a column at a row.
    Row(ColumnId, usize),
    Text(Arc<str>),
    Object(usize),
    /// So many items follow.
    List(usize),
    Missing,
}

impl CallKey {
    /// Adds an argument that counts by its value alone.
    pub(super) fn add_number(&mut self, value: f64) {
        self.0.push(KeyPart::Number((value + 0.0).to_bits()));
    }

    /// Adds an argument that counts by what it is made from.
    pub(super) fn add(&mut self, argument: &Value) {
        match &argument.0 {
            Kind::Number(number) => self.add_working(number, self.0.len() + MOST_STEPS),
            Kind::Text(text) => self.0.push(KeyPart::Text(text.clone())),
            Kind::List(items) => self.0.push(KeyPart::Object(Arc::as_ptr(items).addr())),
            Kind::Object(object, _) => self.0.push(KeyPart::Object(Arc::as_ptr(object).addr())),
        }
    }

    /// The same, but a list counts by its items.
    pub(super) fn add_whole(&mut self, argument: Option<&Value>) {
        match argument {
            None => self.0.push(KeyPart::Missing),
            Some(list) if let Some(items) = list.items() => {
                self.0.push(KeyPart::List(items.len()));
                items.iter().for_each(|item| self.add_whole(Some(item)));
            }
            Some(other) => self.add(other),
        }
    }

    fn add_working(&mut self, number: &Quantity, longest: usize) {
        match (number.id(), number.expr()) {
            (_, Some(Expr::Binary(operator, operands))) if self.0.len() < longest => {
                self.0.push(KeyPart::Operator(*operator as u8));
                operands.iter().for_each(|operand| self.add_working(operand, longest));
            }
            (_, Some(Expr::Cell(column, row))) => self.0.push(KeyPart::Row(column.id(), *row)),
            (Some(id), _) => self.0.push(KeyPart::Node(id)),
            (None, _) => self.add_number(number.value()),
        }
    }
}

/// How much of a number could change in a workbook.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Dependence {
    /// It is made from typed numbers alone.
    None,
    /// It is right only while some input stays as it is, as is an item of `0..n`.
    OnSettings,
    OnInputs,
}

pub(super) fn dependence(number: &Quantity) -> Dependence {
    let mut found = Dependence::None;
    let mut pending = vec![number];
    for _ in 0..MOST_STEPS {
        let Some(step) = pending.pop() else { return found };
        match step.expr() {
            None | Some(Expr::Literal) => {}
            Some(Expr::Binary(..) | Expr::Negate(_) | Expr::Call(..) | Expr::Choose(_)) => {
                pending.extend(step.operands());
            }
            Some(Expr::Requires(requires)) => {
                let [inner, setting] = &requires.0;
                if !matches!(setting.expr(), Some(Expr::Literal)) {
                    found = Dependence::OnSettings;
                }
                pending.push(inner);
            }
            _ => break,
        }
    }
    Dependence::OnInputs
}

/// The value of a time. Twelve steps of 1/12 reach the next whole number, despite their rounding.
pub(super) fn stepped_value(time: &Quantity) -> f64 {
    let value = time.value();
    let Some(Expr::Binary(Operator::Add | Operator::Subtract, [from, step])) = time.expr() else {
        return value;
    };
    let slack = 1e-8 * from.value().abs().min(step.value().abs()).min(1.0);
    if (value - value.round()).abs() <= slack { value.round() } else { value }
}
