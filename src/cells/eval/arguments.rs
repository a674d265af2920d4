//! The arguments of a built-in function, each read as the kind of value that the library wants.
//!
//! A call that leaves a written argument unread is refused, so no function can ignore one.

use super::cell::{Definition, within};
use super::evaluator::Evaluator;
use super::expr::{BuiltinCall, Expr};
use super::function::Function;
use super::rule::Rule;
use super::scope::Scope;
use super::shared::Shared;
use super::signature::{Places, Signature};
use super::value::{Described, Object, Value};
use crate::cells::files::Files;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Real};
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// The words that an argument may be, each with what it stands for.
pub(crate) type Choices<T, const N: usize> = [(&'static str, T); N];

pub(crate) struct Arguments<'a> {
    call: &'a BuiltinCall,
    signature: &'static Signature,
    evaluator: &'a dyn Evaluator,
    /// One for each parameter. Only a parameter that takes a list has one here.
    values: &'a [Option<Value>],
    further: &'a [(Option<&'a str>, Value)],
    read: Cell<Places>,
    /// The numbers that were read as plain ones, and so shape the result.
    pub(crate) settings: RefCell<Vec<Quantity>>,
}

/// What an argument can be read as.
pub(crate) trait Argument: Sized {
    /// Whether it is read from a list, which the signature must then say.
    const IS_LIST: bool = false;

    fn read(value: &Value, call: &Arguments) -> Result<Self>;
}

impl<'a> Arguments<'a> {
    pub(super) fn new(
        call: &'a BuiltinCall,
        evaluator: &'a dyn Evaluator,
        values: &'a [Option<Value>],
        further: &'a [(Option<&'a str>, Value)],
    ) -> Self {
        let (read, settings) = Default::default();
        Self { call, signature: call.signature, evaluator, values, further, read, settings }
    }

    /// The name of the function.
    pub(crate) fn function(&self) -> &'static str {
        self.signature.name
    }

    pub(crate) fn shared(&self) -> &'a Shared {
        &self.scope().context.shared
    }

    pub(crate) fn scope(&self) -> Scope<'a> {
        self.evaluator.scope()
    }

    pub(crate) fn files(&self) -> &'a Files {
        &self.scope().context.files
    }

    /// The argument as it was given, if it was.
    pub(crate) fn value(&self, name: &str) -> Option<&'a Value> {
        let place = self.signature.place_of(name)?;
        self.read.set(self.read.get().with(place));
        self.values[place].as_ref()
    }

    /// Whether the formula itself gives the argument.
    pub(crate) fn is_written(&self, name: &str) -> bool {
        self.signature.place_of(name).is_some_and(|place| self.call.written.contains(place))
    }

    /// Whether the argument is a cell that the user has not defined.
    pub(crate) fn is_default(&self, name: &str) -> bool {
        let Some(Expr::Cell(place)) = self.call.argument(name) else { return false };
        let cell = self.scope().cell(*place);
        cell.defined_at == 0 || matches!(cell.definition, Definition::Settled)
    }

    /// Whether the call, or the user's function in which it stands, says which mortality to use.
    pub(crate) fn states_a_table(&self) -> bool {
        let is_from_function = !matches!(self.call.argument("basis"), None | Some(Expr::Cell(_)));
        is_from_function || ["table", "basis", "model"].iter().any(|name| self.is_written(name))
    }

    /// Whether the result rests on other mortality than the sheet's.
    pub(super) fn gives_own_table(&self) -> bool {
        self.states_a_table() || self.written_values().any(Value::has_own_table)
    }

    /// The interest that the formula names, here or in the making of an argument.
    pub(super) fn own_interest(&self) -> Option<Arc<Value>> {
        match self.signature.place_of("interest") {
            Some(place) if self.call.written.contains(place) => {
                self.values[place].clone().map(Arc::new)
            }
            _ => self.written_values().find_map(Value::own_interest).cloned(),
        }
    }

    fn written_values(&self) -> impl Iterator<Item = &Value> {
        let written = (0..self.values.len()).filter(|place| self.call.written.contains(*place));
        let further = self.further.iter().map(|(_, value)| value);
        written.filter_map(|place| self.values[place].as_ref()).chain(further)
    }

    /// Raises a note, which goes with the result wherever that is shown.
    pub(crate) fn note(&self, note: String) {
        self.scope().context.notes.raise(&[note]);
    }

    /// Accepts an argument that cannot change the result, with a note that says why.
    pub(crate) fn does_not_matter(&self, name: &str, reason: &str) {
        if self.value(name).is_some() && self.is_written(name) {
            self.note(format!("`{name}` has no effect on `{}` here: {reason}.", self.function()));
        }
    }

    pub(super) fn refuse_unread(&self) -> Result<()> {
        let is_unread = |place: &usize| !self.read.get().contains(*place);
        let mut written = (0..self.values.len()).filter(|place| self.call.written.contains(*place));
        let Some(unread) = written.find(is_unread) else { return Ok(()) };
        let name = self.signature.parameters[unread].name;
        let first = self.values.iter().zip(&self.signature.parameters).next();
        let case = match first {
            Some((Some(value), first)) if unread > 0 => {
                format!("when `{}` is {}", first.name, value.what())
            }
            _ => "with the other arguments".to_owned(),
        };
        Err(Error::invalid(format!("`{name}` has no meaning {case}; leave it out")))
    }

    /// The argument, if it was given.
    pub(crate) fn maybe<T: Argument>(&self, name: &str) -> Result<Option<T>> {
        let takes_list = |place: usize| self.signature.parameters[place].takes_list;
        debug_assert!(
            !T::IS_LIST || self.signature.place_of(name).is_none_or(takes_list),
            "write [{name}] in the signature of `{}`",
            self.signature.name
        );
        let read =
            |value| T::read(value, self).map_err(|error| within(&format!("`{name}`"), error));
        self.value(name).map(read).transpose()
    }

    pub(crate) fn get<T: Argument>(&self, name: &str) -> Result<T> {
        self.maybe(name)?.ok_or_else(|| Error::invalid(format!("`{name}` is missing")))
    }

    pub(crate) fn number(&self, name: &str) -> Result<Quantity> {
        self.get(name)
    }

    pub(crate) fn number_or(&self, name: &str, default: impl Into<Quantity>) -> Result<Quantity> {
        Ok(self.maybe(name)?.unwrap_or(default.into()))
    }

    pub(crate) fn numbers(&self, name: &str) -> Result<Vec<Quantity>> {
        self.get(name)
    }

    pub(crate) fn text(&self, name: &str) -> Result<String> {
        self.get(name)
    }

    /// The argument, if it is an object of this type.
    pub(crate) fn if_is<T: Object + Clone>(&self, name: &str) -> Option<T> {
        self.value(name)?.object().cloned()
    }

    /// Applies a builder's method, if its argument was given.
    pub(crate) fn with<B, T: Argument>(
        &self,
        built: B,
        name: &str,
        method: impl FnOnce(B, T) -> B,
    ) -> Result<B> {
        Ok(match self.maybe(name)? {
            Some(value) => method(built, value),
            None => built,
        })
    }

    /// One of some words, in any letter case.
    pub(crate) fn choice<T: Clone>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(word) = self.maybe::<String>(name)? else { return Ok(None) };
        match choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(&word)) {
            Some((_, value)) => Ok(Some(value.clone())),
            None => Err(Error::unknown(name, &word, choices.iter().map(|(known, _)| known))),
        }
    }

    /// The further values, with the items of any list among them.
    pub(crate) fn more<T: Argument>(&self) -> Result<Vec<T>> {
        let items = self.further.iter().flat_map(|(_, value)| as_list(value));
        items.map(|item| T::read(item, self)).collect()
    }

    /// The values under names of the user's.
    pub(crate) fn named<T: Argument>(&self) -> Result<Vec<(&'a str, T)>> {
        let read = |(name, value): &(Option<&'a str>, Value)| {
            Ok((name.unwrap_or(""), T::read(value, self)?))
        };
        self.further.iter().map(read).collect()
    }
}

/// One value stands for a list of one.
fn as_list(value: &Value) -> &[Value] {
    value.items().unwrap_or(std::slice::from_ref(value))
}

impl Argument for Value {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        Ok(value.clone())
    }
}

impl Argument for Quantity {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        value.quantity()
    }
}

impl Argument for f64 {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        let number = value.quantity()?;
        call.settings.borrow_mut().push(number.clone());
        Ok(number.value())
    }
}

impl Argument for u32 {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        let number = f64::read(value, call)?;
        ensure!(
            number.is_whole() && (0.0..=f64::from(u32::MAX)).contains(&number),
            "expected a whole number, 0 or more, found {number}"
        );
        Ok(number as u32)
    }
}

impl Argument for String {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        value.text().map(str::to_owned).ok_or_else(|| value.unexpected("text in quotes"))
    }
}

impl<T: Argument> Argument for Vec<T> {
    const IS_LIST: bool = true;

    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        as_list(value).iter().map(|item| T::read(item, call)).collect()
    }
}

impl Argument for Rule {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        match value.object::<Function>() {
            Some(function) => call.evaluator.rule(function),
            None => Err(value.unexpected("the name of a function, such as f from f(t) := …")),
        }
    }
}

/// An object that is read only as itself.
pub(crate) trait Plain: Object + Described + Clone {}

impl<T: Plain> Argument for T {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        value.object().cloned().ok_or_else(|| value.unexpected(T::WHAT))
    }
}

/// As `objects!`, for types that are read only as themselves.
macro_rules! plain_objects {
    ($($($mode:ident)? : $object:ty = $what:literal;)*) => {
        $crate::cells::eval::objects!($($($mode)? : $object = $what;)*);
        $(impl $crate::cells::eval::Plain for $object {})*
    };
}
pub(crate) use plain_objects;
