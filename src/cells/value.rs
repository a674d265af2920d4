//! What a cell holds: a number, text, a list, or one of the library's own results.

use crate::error::{Error, Result};
use crate::export::Book;
use crate::export::book::sealed::AddTo;
use crate::export::display::{Block, Show, displayed};
use crate::quantity::{Quantity, Schedule};
use crate::survival::LifeTable;
use std::any::Any;
use std::sync::Arc;

/// The value of a cell.
#[derive(Clone)]
pub struct Value(pub(super) Kind);

#[derive(Clone)]
pub(super) enum Kind {
    Number(Quantity),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Object(Arc<dyn Object>),
}

/// A result of the library that a cell can hold.
pub(crate) trait Object: Any + Send + Sync {
    fn what(&self) -> &'static str;

    fn shown(&self) -> Vec<Block> {
        vec![Block::Text(format!("This is {}.", self.what()))]
    }

    fn add_to(&self, book: Book) -> Book {
        book
    }
}

/// How an error names the kind.
pub(crate) trait Described {
    const WHAT: &'static str;
}

/// Lets cells hold these types. `shown` ones have their own display, and `saved` ones a place in a book too.
macro_rules! objects {
    ($($($mode:ident)? : $object:ty = $what:literal;)*) => {$(
        impl $crate::cells::value::Described for $object {
            const WHAT: &'static str = $what;
        }
        impl $crate::cells::value::Object for $object {
            fn what(&self) -> &'static str {
                $what
            }
            $($crate::cells::value::objects!(@$mode);)?
        }
    )*};
    (@shown) => {
        fn shown(&self) -> Vec<$crate::export::display::Block> {
            $crate::export::display::Show::blocks(self)
        }
    };
    (@saved) => {
        $crate::cells::value::objects!(@shown);
        fn add_to(&self, book: $crate::export::Book) -> $crate::export::Book {
            book.with(self)
        }
    };
}
pub(super) use objects;

displayed!(Value);

impl Value {
    /// The number, with its symbol and working; an error if the value is anything else.
    pub fn quantity(&self) -> Result<Quantity> {
        if let Kind::Number(number) = &self.0 {
            Ok(number.clone())
        } else {
            Err(self.unexpected("a number"))
        }
    }

    pub(crate) fn object<T: Object>(&self) -> Option<&T> {
        let Kind::Object(object) = &self.0 else { return None };
        (object.as_ref() as &dyn Any).downcast_ref()
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.0 { Some(text) } else { None }
    }

    pub(crate) fn items(&self) -> Option<&[Value]> {
        if let Kind::List(items) = &self.0 { Some(items) } else { None }
    }

    pub(crate) fn of_table(table: LifeTable) -> Result<Self> {
        table.into_value()
    }

    pub(crate) fn is_table(&self) -> bool {
        self.object::<LifeTable>().is_some()
    }

    /// A number or text as it is shown, and anything else by its kind.
    pub(crate) fn in_brief(&self) -> String {
        match &self.0 {
            Kind::Number(number) => number.shown(),
            Kind::Text(text) => text.to_string(),
            _ => self.what(),
        }
    }

    /// What kind of value it is, in words.
    pub(crate) fn what(&self) -> String {
        match &self.0 {
            Kind::Number(number) => format!("the number {}", number.shown()),
            Kind::Text(text) => {
                format!("the text \"{}\"", text.chars().take(60).collect::<String>())
            }
            Kind::List(items) => format!("a list of {}", items.len()),
            Kind::Object(object) => object.what().to_owned(),
        }
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        Error::invalid(format!("expected {expected}, found {}", self.what()))
    }

    /// A list of numbers as a grid.
    pub(crate) fn as_schedule(&self, title: &str) -> Option<Schedule> {
        let numbers =
            self.items()?.iter().map(|item| item.quantity().ok()).collect::<Option<Vec<_>>>()?;
        Some(Schedule::new(title).column("position", 1..=numbers.len()).column("value", numbers))
    }
}

/// A number, text or a list as itself; a grid as its columns by name; anything else as its text.
impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (&self.0, self.object::<Schedule>()) {
            (Kind::Number(number), _) => number.serialize(serializer),
            (Kind::Text(text), _) => serializer.serialize_str(text),
            (Kind::List(items), _) => serializer.collect_seq(items.iter()),
            (_, Some(grid)) => serializer.collect_map(
                grid.columns().iter().map(|column| (&column.heading().name, column.values())),
            ),
            _ => serializer.collect_str(self),
        }
    }
}

impl Show for Value {
    fn blocks(&self) -> Vec<Block> {
        match &self.0 {
            Kind::Number(number) => number.blocks(),
            Kind::Text(text) => vec![Block::Text(text.to_string())],
            Kind::List(items) => match self.as_schedule("List") {
                Some(grid) => grid.blocks(),
                None => items.iter().take(100).flat_map(Value::blocks).collect(),
            },
            Kind::Object(object) => object.shown(),
        }
    }
}

impl AddTo for Value {
    fn add_to(&self, book: Book) -> Book {
        match &self.0 {
            Kind::Number(number) => book.with(number),
            Kind::Text(_) => book,
            Kind::List(items) => match self.as_schedule("List") {
                Some(grid) => book.with(&grid),
                None => book.with(&items[..]),
            },
            Kind::Object(object) => object.add_to(book),
        }
    }
}

impl From<Quantity> for Value {
    fn from(number: Quantity) -> Self {
        Self(Kind::Number(number))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self(Kind::Text(text.into()))
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Kind::List(items.into_iter().map(Into::into).collect()))
    }
}

/// What a function of the registry may return.
pub(crate) trait IntoValue {
    fn into_value(self) -> Result<Value>;
}

impl<T: Object> IntoValue for T {
    fn into_value(self) -> Result<Value> {
        Ok(Value(Kind::Object(Arc::new(self))))
    }
}

impl<T: IntoValue> IntoValue for Result<T> {
    fn into_value(self) -> Result<Value> {
        self?.into_value()
    }
}

impl IntoValue for Quantity {
    fn into_value(self) -> Result<Value> {
        self.finite().map(Value::from)
    }
}

impl<const N: usize> IntoValue for [Quantity; N] {
    fn into_value(self) -> Result<Value> {
        self.into_iter().map(Quantity::finite).collect()
    }
}

impl IntoValue for Value {
    fn into_value(self) -> Result<Value> {
        Ok(self)
    }
}
