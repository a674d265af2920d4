//! Numbers, dates and words as people write them.

mod date;
mod number;
mod words;

pub(super) use date::is_date_in_words;
pub use date::{DateOrder, parse_date};
pub(crate) use date::{DateStyle, date_in};
pub use number::{Decimal, parse_number, parse_rate};
pub(super) use number::{Numeral, is_missing, shift};
pub(crate) use number::{number_in, rate_in};
pub(super) use words::Words;

use crate::error::{Error, Result};

/// Looks up an option's value by name, in any letter case and spacing.
pub(super) fn choice<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let wanted = Words::of(name);
    let found = choices.iter().find(|(known, _)| Words::of(known) == wanted);
    found
        .map(|(_, value)| *value)
        .ok_or_else(|| Error::unknown(what, name, choices.iter().map(|(known, _)| known)))
}
