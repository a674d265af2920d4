//! What a cell holds: a number, text, a list, or one of the library's own results.

use super::policy::AnyPolicy;
use crate::cells::syntax::is_name;
use crate::error::{Error, Result};
use crate::export::Book;
use crate::export::block::Block;
use crate::export::book::sealed::AddTo;
use crate::export::display::{Show, displayed};
use crate::quantity::notes::{NoteFinder, add_notes};
use crate::quantity::{Heading, Quantity, Schedule, grid_of_lists};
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
    Object(Arc<dyn Object>, Making),
}

/// How an object was made.
#[derive(Clone, Default)]
pub(super) struct Making {
    /// From how many others, each inside the next.
    pub(super) nesting: u32,
    /// Whether its formula named a table, a basis or a model, and did not just take the sheet's.
    pub(super) has_own_table: bool,
    /// The interest that its formula named, alone or in a basis.
    pub(super) own_interest: Option<Arc<Value>>,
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

    fn as_policy(&self) -> Option<&dyn AnyPolicy> {
        None
    }
}

/// How an error names the kind.
pub(crate) trait Described {
    const WHAT: &'static str;
}

/// Lets cells hold these types. `shown` ones have their own display, `saved` ones a place in a book
/// too, and a `policy` is all that and an [`AnyPolicy`].
macro_rules! objects {
    ($($($mode:ident)? : $object:ty = $what:literal;)*) => {$(
        impl $crate::cells::eval::Described for $object {
            const WHAT: &'static str = $what;
        }
        impl $crate::cells::eval::Object for $object {
            fn what(&self) -> &'static str {
                $what
            }
            $($crate::cells::eval::objects!(@$mode);)?
        }
    )*};
    (@shown) => {
        fn shown(&self) -> Vec<$crate::export::block::Block> {
            $crate::export::display::Show::blocks(self)
        }
    };
    (@saved) => {
        $crate::cells::eval::objects!(@shown);
        fn add_to(&self, book: $crate::export::Book) -> $crate::export::Book {
            book.with(self)
        }
    };
    (@policy) => {
        $crate::cells::eval::objects!(@saved);
        fn as_policy(&self) -> Option<&dyn $crate::cells::eval::AnyPolicy> {
            Some(self)
        }
    };
}
pub(crate) use objects;

displayed!(Value);

impl Value {
    /// The number, with its symbol and working.
    ///
    /// # Errors
    ///
    /// If the value is anything but a number.
    pub fn quantity(&self) -> Result<Quantity> {
        self.number().cloned().ok_or_else(|| self.unexpected("a number"))
    }

    pub(crate) fn number(&self) -> Option<&Quantity> {
        if let Kind::Number(number) = &self.0 { Some(number) } else { None }
    }

    pub(crate) fn object<T: Object>(&self) -> Option<&T> {
        let Kind::Object(object, _) = &self.0 else { return None };
        (object.as_ref() as &dyn Any).downcast_ref()
    }

    pub(crate) fn policy(&self) -> Option<&dyn AnyPolicy> {
        if let Kind::Object(object, _) = &self.0 { object.as_policy() } else { None }
    }

    /// How many objects it is made from, each inside the next.
    pub(super) fn nesting(&self) -> u32 {
        match &self.0 {
            Kind::Number(_) | Kind::Text(_) => 0,
            Kind::List(items) => items.iter().map(Value::nesting).max().unwrap_or(0),
            Kind::Object(_, making) => making.nesting,
        }
    }

    pub(crate) fn has_own_table(&self) -> bool {
        match &self.0 {
            Kind::Number(_) | Kind::Text(_) => false,
            Kind::List(items) => items.iter().any(Value::has_own_table),
            Kind::Object(_, making) => making.has_own_table,
        }
    }

    pub(crate) fn own_interest(&self) -> Option<&Arc<Value>> {
        match &self.0 {
            Kind::Number(_) | Kind::Text(_) => None,
            Kind::List(items) => items.iter().find_map(Value::own_interest),
            Kind::Object(_, making) => making.own_interest.as_ref(),
        }
    }

    /// What the reader must know to trust it, such as how a short table was closed.
    pub fn notes(&self) -> Vec<String> {
        self.notes_by(&mut NoteFinder::default())
    }

    pub(crate) fn notes_by<'a>(&'a self, finder: &mut NoteFinder<'a>) -> Vec<String> {
        let mut notes = Vec::new();
        match &self.0 {
            Kind::Text(_) => {}
            Kind::Number(number) => notes = finder.notes_of([number]),
            Kind::List(items) => {
                items.iter().for_each(|item| add_notes(&mut notes, &item.notes_by(finder)));
            }
            _ if let Some(grid) = self.object::<Schedule>() => notes = grid.notes_by(finder),
            _ if let Some(policy) = self.policy() => notes = policy.premium().notes(),
            Kind::Object(object, _) => {
                let note = |block| if let Block::Note(note) = block { Some(note) } else { None };
                notes = object.shown().into_iter().filter_map(note).collect();
            }
        }
        notes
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
            Kind::Object(object, _) => object.what().to_owned(),
        }
    }

    pub(crate) fn unexpected(&self, expected: &str) -> Error {
        Error::invalid(format!("expected {expected}, found {}", self.what()))
    }

    /// A list of numbers as a grid. Calls of a function stand by their argument, and so do several
    /// lists of them; other numbers stand by their position.
    pub(crate) fn as_grid(&self) -> Option<Schedule> {
        let Some(numbers) = self.numbers() else {
            let lists: Option<Vec<_>> = self.items()?.iter().map(Value::numbers).collect();
            return grid_of_lists(&lists?);
        };
        grid_of_lists(std::slice::from_ref(&numbers)).or_else(|| {
            let grid = Schedule::new("List").column("position", 1..=numbers.len());
            Some(grid.column("value", numbers))
        })
    }

    /// The same under the list's name. The columns of a function's calls keep their headers.
    pub(crate) fn as_grid_named(&self, name: &str) -> Option<Schedule> {
        let mut named = Schedule::new(name);
        for column in self.as_grid()?.columns() {
            let heading = column.heading();
            let is_nameless = heading.name == "value" && is_name(name);
            let heading = if is_nameless {
                Heading::new(name).format(heading.format)
            } else {
                heading.clone()
            };
            named = named.with(heading, column.cells().to_vec());
        }
        Some(named)
    }

    /// Those of a list or a grid, or the number itself.
    pub(crate) fn all_numbers(&self) -> Vec<&Quantity> {
        match (self.items(), self.object::<Schedule>()) {
            (Some(items), _) => items.iter().flat_map(Value::all_numbers).collect(),
            (_, Some(grid)) => grid.columns().iter().flat_map(|column| column.cells()).collect(),
            _ => self.number().into_iter().collect(),
        }
    }

    fn numbers(&self) -> Option<Vec<Quantity>> {
        self.items()?.iter().map(|item| item.number().cloned()).collect()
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
            Kind::List(items) => match self.as_grid() {
                Some(grid) => grid.blocks(),
                None => items.iter().take(100).flat_map(Value::blocks).collect(),
            },
            Kind::Object(object, _) => object.shown(),
        }
    }
}

impl AddTo for Value {
    fn add_to(&self, book: Book) -> Book {
        match &self.0 {
            Kind::Number(number) => book.with(number),
            Kind::Text(_) => book,
            Kind::List(items) => match self.as_grid() {
                Some(grid) => book.with(&grid),
                None => book.with(&items[..]),
            },
            Kind::Object(object, _) => object.add_to(book),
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

/// What a built-in function may return.
pub(crate) trait IntoValue {
    fn into_value(self) -> Result<Value>;
}

impl<T: Object> IntoValue for T {
    fn into_value(self) -> Result<Value> {
        Ok(Value(Kind::Object(Arc::new(self), Making::default())))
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
