//! The arguments that say how a file is read, which `table`, `policies` and `study` share.

use crate::cells::eval::{Argument, Arguments, Value};
use crate::error::{Error, Result};
use crate::import::{Date, DateOrder, parse_date};
use std::str::FromStr;

/// Text, or a number that stands for its digits, as in `sheet=2024`.
pub(super) struct Word(pub(super) String);

impl Argument for Word {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        match value.number() {
            Some(_) => f64::read(value, call).map(|number| Self(number.to_string())),
            None => String::read(value, call).map(Self),
        }
    }
}

pub(super) fn word(call: &Arguments, name: &str) -> Result<Option<String>> {
    Ok(call.maybe::<Word>(name)?.map(|word| word.0))
}

pub(super) fn parsed<T: FromStr<Err = Error>>(call: &Arguments, name: &str) -> Result<Option<T>> {
    word(call, name)?.map(|word| word.parse().map_err(|error| of(name, &error))).transpose()
}

pub(super) fn date(call: &Arguments, name: &str, order: Option<DateOrder>) -> Result<Option<Date>> {
    let Some(value) = call.maybe::<Value>(name)? else { return Ok(None) };
    // Without its quotes, 2024-12-31 is a subtraction.
    let text = value.text().ok_or_else(|| value.unexpected("a date in quotes, as \"2024-12-31\""));
    text.and_then(|text| parse_date(text, order)).map(Some).map_err(|error| of(name, &error))
}

/// The argument `columns`: our name of each column, with the file's header for it.
pub(super) fn columns(call: &Arguments) -> Result<Vec<(String, String)>> {
    let pair = |text: &String| match text.split_once('=') {
        Some((ours, theirs)) => Ok((ours.trim().to_owned(), theirs.trim().to_owned())),
        None => Err(Error::invalid(format!(
            "`columns`: expected our name and the file's header, as in \"birth_date=Born on\", \
             found \"{text}\""
        ))),
    };
    call.maybe::<Vec<String>>("columns")?.iter().flatten().map(pair).collect()
}

fn of(name: &str, error: &Error) -> Error {
    Error::new(error.kind(), format!("`{name}`: {error}"))
}
