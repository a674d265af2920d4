//! A call's arguments, each read as the kind of value that the library wants.

use super::Function;
use crate::cells::value::{Described, Object};
use crate::cells::{Sheet, Value};
use crate::error::{Error, Result, ensure};
use crate::import::TableOptions;
use crate::interest::{Frequency, Interest};
use crate::quantity::{Quantity, Real};
use crate::survival::{Law, LifeTable, Lifetime, Mortality};
use crate::valuation::{Approximation, Basis, Life};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The words that an argument may be, each with what it stands for.
pub(super) type Choices<T, const N: usize> = [(&'static str, T); N];

pub(in crate::cells) struct Arguments<'a> {
    function: &'static Function,
    pub(in crate::cells) sheet: &'a Sheet,
    values: Vec<Option<Value>>,
    pub(super) rest: Vec<(Option<&'a str>, Value)>,
    /// The place of an argument that was a list where one value was wanted.
    unwanted_list: Rc<Cell<Option<usize>>>,
    /// The numbers that were read as plain ones, and so shape the result.
    pub(in crate::cells) settings: RefCell<Vec<Quantity>>,
}

/// What an argument can be read as.
pub(super) trait Argument: Sized {
    /// Whether a list is a value of this kind, and not several of them.
    const IS_LIST: bool = false;

    fn read(value: &Value, arguments: &Arguments) -> Result<Self>;
}

impl<'a> Arguments<'a> {
    pub(in crate::cells) fn new(
        function: &'static Function,
        sheet: &'a Sheet,
        values: Vec<Option<Value>>,
        rest: Vec<(Option<&'a str>, Value)>,
    ) -> Self {
        Self {
            function,
            sheet,
            values,
            rest,
            unwanted_list: Rc::default(),
            settings: RefCell::default(),
        }
    }

    pub(in crate::cells) fn at(&self, place: usize) -> Option<&Value> {
        self.values[place].as_ref()
    }

    pub(in crate::cells) fn replacing(&self, places: &[usize], values: &[Value]) -> Self {
        let mut all = self.values.clone();
        places.iter().zip(values).for_each(|(place, value)| all[*place] = Some(value.clone()));
        Self {
            unwanted_list: self.unwanted_list.clone(),
            ..Self::new(self.function, self.sheet, all, self.rest.clone())
        }
    }

    pub(in crate::cells) fn take_unwanted_list(&self) -> Option<usize> {
        self.unwanted_list.take()
    }

    /// The argument, if it was given.
    pub(super) fn maybe<T: Argument>(&self, name: &str) -> Result<Option<T>> {
        let Some(place) =
            self.function.parameters.iter().position(|parameter| parameter.name == name)
        else {
            return Ok(None);
        };
        let Some(value) = self.at(place) else { return Ok(None) };
        if value.items().is_some() && !T::IS_LIST {
            self.unwanted_list.set(Some(place));
        }
        let named = |error: Error| {
            if error.file().is_some() {
                error
            } else {
                Error::new(error.kind(), format!("`{name}`: {error}"))
            }
        };
        T::read(value, self).map(Some).map_err(named)
    }

    pub(super) fn get<T: Argument>(&self, name: &str) -> Result<T> {
        self.maybe(name)?.ok_or_else(|| Error::invalid(format!("`{name}` is missing")))
    }

    pub(super) fn number(&self, name: &str) -> Result<Quantity> {
        self.get(name)
    }

    pub(super) fn number_or(&self, name: &str, default: impl Into<Quantity>) -> Result<Quantity> {
        Ok(self.maybe(name)?.unwrap_or(default.into()))
    }

    pub(super) fn numbers(&self, name: &str) -> Result<Vec<Quantity>> {
        self.get(name)
    }

    pub(super) fn text(&self, name: &str) -> Result<String> {
        self.get(name)
    }

    /// The argument, if it is an object of this type.
    pub(super) fn if_is<T: Object + Clone>(&self, name: &str) -> Option<T> {
        self.maybe::<Value>(name).ok()??.object().cloned()
    }

    /// Applies a builder's method, if its argument was given.
    pub(super) fn with<B, T: Argument>(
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
    pub(super) fn choice<T: Clone>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(word) = self.maybe::<String>(name)? else { return Ok(None) };
        let found = choices
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(&word))
            .map(|(_, value)| Some(value.clone()));
        found.ok_or_else(|| Error::unknown(name, &word, choices.iter().map(|(known, _)| known)))
    }

    /// The further values, with the items of any list among them.
    pub(super) fn more<T: Argument>(&self) -> Result<Vec<T>> {
        let items = self
            .rest
            .iter()
            .flat_map(|(_, value)| value.items().unwrap_or(std::slice::from_ref(value)));
        items.map(|item| T::read(item, self)).collect()
    }

    /// The values under names of the user's.
    pub(super) fn named<T: Argument>(&self) -> Result<Vec<(&'a str, T)>> {
        self.rest
            .iter()
            .map(|(name, value)| Ok((name.unwrap_or(""), T::read(value, self)?)))
            .collect()
    }

    pub(super) fn basis(&self) -> Result<Basis> {
        let basis: Basis = self.get("basis")?;
        Ok(match (self.maybe::<Mortality>("table")?, self.maybe::<Interest>("interest")?) {
            (None, None) => basis,
            (Some(table), interest) => {
                let replaced =
                    Basis::new(table, interest.unwrap_or_else(|| basis.interest().clone()));
                basis
                    .table()
                    .map_or(replaced.clone(), |usual| replaced.fractional_ages(usual.assumption()))
            }
            (None, Some(interest)) => Basis::new(basis.mortality().clone(), interest),
        })
    }

    /// The life of the argument `x`, on the call's basis.
    pub(super) fn life(&self) -> Result<Life> {
        let basis = self.basis()?;
        let life = match self.if_is::<Lifetime>("x") {
            Some(lifetime) => lifetime.at_interest(basis.interest()),
            None => basis.life(self.number("x")?)?,
        };
        let life =
            self.maybe::<Quantity>("since")?.map_or(Ok(life.clone()), |since| life.since(since))?;
        let methods = [
            ("alpha_beta", Approximation::AlphaBeta),
            ("woolhouse2", Approximation::Woolhouse2),
            ("woolhouse3", Approximation::Woolhouse3),
            ("claims_acceleration", Approximation::ClaimsAcceleration),
        ];
        Ok(self.choice("method", &methods)?.map_or(life.clone(), |method| life.using(method)))
    }
}

impl Argument for Value {
    const IS_LIST: bool = true;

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
    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        let number = value.quantity()?;
        arguments.settings.borrow_mut().push(number.clone());
        Ok(number.value())
    }
}

impl Argument for u32 {
    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        let number = f64::read(value, arguments)?;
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

/// One value stands for a list of one.
impl<T: Argument> Argument for Vec<T> {
    const IS_LIST: bool = true;

    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        value
            .items()
            .unwrap_or(std::slice::from_ref(value))
            .iter()
            .map(|item| T::read(item, arguments))
            .collect()
    }
}

impl Argument for Frequency {
    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        match value.text() {
            Some(text) if text.eq_ignore_ascii_case("continuous") => Ok(Frequency::Continuous),
            Some(_) => Err(value.unexpected("a number or `continuous`")),
            None => u32::read(value, arguments).map(Frequency::PerYear),
        }
    }
}

impl Argument for Interest {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        if let Some(interest) = value.object::<Interest>() {
            return Ok(interest.clone());
        }
        let rate = value.quantity().map_err(|_| value.unexpected("a rate such as 5%"))?;
        let plain = rate.value();
        let is_percent = rate.format() == crate::quantity::Format::Percent;
        ensure!(
            plain < 1.0 || is_percent,
            "a rate of {plain} is ambiguous; write {plain}% or {}",
            plain / 100.0
        );
        Interest::effective(rate)
    }
}

impl Argument for Mortality {
    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        match value.object::<Law>() {
            Some(law) => Ok(law.into()),
            None => LifeTable::read(value, arguments).map(Into::into),
        }
    }
}

impl Argument for LifeTable {
    fn read(value: &Value, arguments: &Arguments) -> Result<Self> {
        match (value.object::<LifeTable>(), value.text()) {
            (Some(table), _) => Ok(table.clone()),
            (_, Some(name)) => arguments.sheet.files.table(name, &TableOptions::default()),
            _ => Err(value.unexpected("a table, or its name or file in quotes")),
        }
    }
}

/// An object that is read only as itself.
pub(super) trait Plain: Object + Described + Clone {}

impl<T: Plain> Argument for T {
    fn read(value: &Value, _: &Arguments) -> Result<Self> {
        value.object().cloned().ok_or_else(|| value.unexpected(T::WHAT))
    }
}

/// As [`objects!`](crate::cells::value::objects), for types that are read only as themselves.
macro_rules! plain_objects {
    ($($($mode:ident)? : $object:ty = $what:literal;)*) => {
        $crate::cells::value::objects!($($($mode)? : $object = $what;)*);
        $(impl $crate::cells::registry::arguments::Plain for $object {})*
    };
}
pub(super) use plain_objects;
