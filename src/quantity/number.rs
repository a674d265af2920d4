//! Numbers as people read them.

use serde::{Deserialize, Serialize};

/// How a number is shown. Its value is never rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Format {
    /// Eight significant digits, without trailing zeros.
    #[default]
    General,
    /// Two decimals.
    Money,
    /// As a percentage.
    Percent,
    /// This many decimals.
    Decimals(u8),
}

impl Format {
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            _ if !value.is_finite() => value.to_string(),
            Format::General => general(value),
            Format::Money => fixed(value, 2),
            Format::Percent => general(value * 100.0) + "%",
            Format::Decimals(decimals) => fixed(value, decimals.into()),
        }
    }
}

const SIGNIFICANT_DIGITS: i32 = 8;

/// A number in the [`Format::General`] form.
pub(crate) fn general(value: f64) -> String {
    let trimmed = |text: &str| text.trim_end_matches('0').trim_end_matches('.').to_owned();
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !(-6..15).contains(&magnitude) {
        let scientific = format!("{value:.*e}", SIGNIFICANT_DIGITS as usize - 1);
        let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        return format!("{}e{exponent}", trimmed(digits));
    }
    trimmed(&fixed(value, (SIGNIFICANT_DIGITS - 1 - magnitude).max(2) as usize))
}

/// A number to so many decimals, with its thousands separated.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole_digits = digits.find('.').unwrap_or(digits.len());
    let is_negative = value < 0.0 && digits.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    let mut text = String::from(if is_negative { "-" } else { "" });
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && position < whole_digits && (whole_digits - position).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Turns a number as shown into LaTeX.
pub(crate) fn latex(shown: &str) -> String {
    let shown = shown.replace(',', "{,}").replace('%', r"\%");
    match shown.split_once('e') {
        Some((digits, exponent)) => format!(r"{digits} \times 10^{{{exponent}}}"),
        None => shown,
    }
}
