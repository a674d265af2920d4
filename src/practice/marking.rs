//! Reading an answer, and deciding whether it is right.

use crate::error::{Error, Result};
use crate::import::{parse_number, parse_rate};
use crate::quantity::{Format, Quantity};
use std::fmt;

pub(super) const RULE: &str = "Give four significant figures or more. An answer is right if it is \
    within one unit of the fourth.";

const FIGURES: f64 = 4.0;
/// Keeps the last bits of a float from deciding a mark.
const SLACK: f64 = 1e-9;

/// The true answer to a part.
#[derive(Clone, Copy)]
pub(super) struct Truth {
    pub(super) value: f64,
    /// A bare 5 could then mean 5% or 500%.
    pub(super) is_rate: bool,
}

impl Truth {
    pub(super) fn of(answer: &Quantity) -> Self {
        Self { value: answer.value(), is_rate: answer.format() == Format::Percent }
    }

    /// One unit of the fourth significant figure, however small the answer is.
    pub(super) fn margin(self) -> f64 {
        10f64.powf((self.value.abs().log10() + SLACK).floor() + 1.0 - FIGURES)
    }

    pub(super) fn accepts(self, given: f64) -> bool {
        (given - self.value).abs() <= self.margin() * (1.0 + SLACK)
    }

    /// [`margin`](Self::margin) as a spreadsheet formula, for the answer in `cell`.
    pub(super) fn margin_formula(cell: &str) -> String {
        format!("IF({cell}=0,0,10^(INT(LOG10(ABS({cell}))+{SLACK:E})-{}))", FIGURES - 1.0)
    }

    /// [`accepts`](Self::accepts) as a spreadsheet formula of three cells.
    pub(super) fn accepts_formula(given: &str, truth: &str, margin: &str) -> String {
        format!("ABS({given}-{truth})<={margin}*(1+{SLACK:E})")
    }

    pub(super) fn read(self, text: &str) -> Result<f64> {
        let text = text.trim();
        let value = match text.split_once('/') {
            Some((above, below)) => {
                parse_number(above).and_then(|above| Ok(above / parse_number(below)?)).ok()
            }
            None if self.is_rate && parse_number(text).is_ok() => Some(parse_rate(text)?),
            None => parse_number(text).ok(),
        };
        let value = value.filter(|value| value.is_finite()).ok_or_else(|| {
            Error::invalid(format!("`{text}` is not a number such as 1,234.5, 4.5% or 1/55"))
        })?;
        // A comma separates thousands, as in the questions. But nobody loses a mark for a decimal
        // comma.
        match parse_number(&text.replace(',', ".")) {
            Ok(other) if text.contains(',') && self.accepts(other) && !self.accepts(value) => {
                Err(Error::ambiguous(format!(
                    "`{text}` could be {value} or {other}; write one of those"
                )))
            }
            _ => Ok(value),
        }
    }

    /// A number as this answer is shown. Money is not cut to cents, which could be under four
    /// figures.
    pub(super) fn show(self, value: f64) -> String {
        if self.is_rate { Format::Percent } else { Format::General }.show(value)
    }

    /// Whether a number in the text would be marked right, whatever its sign.
    pub(super) fn is_in(self, text: &str) -> bool {
        let words =
            text.split(|letter: char| !letter.is_alphanumeric() && !"_.,%".contains(letter));
        let mut numbers =
            words.filter_map(|word| parse_number(word.trim_end_matches(['.', ','])).ok());
        numbers.any(|number| self.accepts(number.copysign(self.value)))
    }
}

impl fmt::Display for Truth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.show(self.value))
    }
}
