//! Numbers written as text, in the style of any country.

use crate::error::advice::DECIMAL;
use crate::error::{Error, Result};
use crate::import::Cell;

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl std::str::FromStr for Decimal {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        super::choice("decimal mark", name, &[("point", Self::Point), ("comma", Self::Comma)])
    }
}

impl Decimal {
    /// The mark shown by most of the cells that can be read in only one way.
    pub(in crate::import) fn shown_by<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<Self> {
        let lead: i64 = cells
            .filter_map(|cell| Numeral::read(cell.text()?))
            .map(|numeral| i64::from(numeral.point.is_some()) - i64::from(numeral.comma.is_some()))
            .sum();
        (lead != 0).then_some(if lead > 0 { Self::Point } else { Self::Comma })
    }
}

/// What a text is worth under each decimal mark. At least one reading exists.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numeral {
    pub point: Option<f64>,
    pub comma: Option<f64>,
    /// It carried `%` or `‰`, which the readings allow for.
    pub is_scaled: bool,
}

impl Numeral {
    pub(crate) fn read(text: &str) -> Option<Self> {
        let text = text.trim();
        // Most text is a plain decimal, which with other than three places can be read in one way
        // only.
        if let Some((whole, fraction)) = text.split_once('.')
            && !matches!(fraction.len(), 0 | 3)
            && text.len() <= 64
            && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return Some(Self { point: Some(text.parse().ok()?), comma: None, is_scaled: false });
        }
        let is_wide = |c: char| ('！'..='９').contains(&c);
        if !text.is_ascii() && text.contains(is_wide) {
            let narrow =
                |c: char| if is_wide(c) { char::from((c as u32 - 0xFEE0) as u8) } else { c };
            return Self::read(&text.chars().map(narrow).collect::<String>());
        }
        if !text.bytes().any(|byte| byte.is_ascii_digit()) || text.len() > 64 {
            return None;
        }
        // Spreadsheets keep a number as text with `'1` or `="1"`.
        let quoted = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let text = quoted.unwrap_or(text).trim_start_matches('\'');
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let (text, power) = match bracketed.unwrap_or(text) {
            text if text.ends_with('%') => (&text[..text.len() - 1], -2),
            text if text.ends_with('‰') => (text.trim_end_matches('‰'), -3),
            text => (text, 0),
        };
        let (minus_before, text) = signed(text);
        let (minus_after, text) = signed(without_currency(text));
        let text = [",-", ".-", ",–", ".–"]
            .iter()
            .find_map(|tail| text.strip_suffix(tail))
            .unwrap_or(text);
        let (digits, exponent) = match text.split_once(['e', 'E']) {
            Some((digits, exponent)) => (digits, i32::from(exponent.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let sign = if bracketed.is_some() || minus_before || minus_after { -1.0 } else { 1.0 };
        let value = |decimal, group| {
            unsigned(digits, decimal, group, exponent + power).map(|value| sign * value)
        };
        let point = value('.', ',').or_else(|| value('·', ','));
        let comma = value(',', '.');
        (point.is_some() || comma.is_some()).then_some(Self { point, comma, is_scaled: power != 0 })
    }

    /// The value, unless there are two and no `mark` to choose between them.
    pub(crate) fn value(self, mark: Option<Decimal>) -> Option<f64> {
        match (self.point, self.comma, mark) {
            (Some(point), Some(comma), None) if point != comma => None,
            (_, Some(comma), Some(Decimal::Comma)) => Some(comma),
            (point, comma, _) => point.or(comma),
        }
    }

    /// The reading in which a doubtful mark separates thousands.
    pub(crate) fn larger(self) -> f64 {
        let readings = [self.point, self.comma].into_iter().flatten();
        readings.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default()
    }
}

fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn without_currency(text: &str) -> &str {
    const CODES: &str = "US$|R$|A$|C$|HK$|NZ$|S$|USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|ZAR|BRL|\
        MXN|SEK|NOK|DKK|PLN|CZK|HUF|KRW|SGD|HKD|Rs.|Rs|Fr.|kr.|kr|zł|Kč|円|元|원";
    let is_sign = |c: char| {
        matches!(c, '$' | '£' | '¥' | '￥' | '¤' | '\u{20a0}'..='\u{20bf}') || c.is_whitespace()
    };
    let bare = text.starts_with(|c: char| c.is_ascii_digit())
        && text.ends_with(|c: char| c.is_ascii_digit());
    if bare {
        return text;
    }
    let coded = CODES
        .split('|')
        .find_map(|code| text.strip_prefix(code).or_else(|| text.strip_suffix(code)));
    coded.unwrap_or(text).trim_matches(is_sign)
}

/// Digits with an optional fraction, and thousands in groups of three, or in the Indian way.
fn unsigned(text: &str, decimal: char, group: char, exponent: i32) -> Option<f64> {
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_space = |c: char| matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}');
    let is_plain = all_digits(whole) && all_digits(fraction);
    if is_plain && decimal == '.' && exponent == 0 {
        return text.parse().ok();
    }
    if text.ends_with(decimal) && decimal != '.' {
        return None;
    }
    let groups: Vec<&str> =
        whole.split(|c| c == group || c == '\'' || c == '’' || is_space(c)).collect();
    let well_grouped = match groups[..] {
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3].iter().any(|size| middle.iter().all(|group| group.len() == *size))
        }
        _ => true,
    };
    // Printed tables space long fractions too: 0.001 234.
    let parts: Vec<&str> = fraction.split(is_space).collect();
    let well_spaced = parts.iter().rev().skip(1).all(|part| part.len() == 3);
    if !(well_grouped && well_spaced && groups.iter().chain(&parts).all(|part| all_digits(part))) {
        return None;
    }
    format!("{}.{}e{exponent}", groups.concat(), parts.concat())
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// `value` times a power of ten, moving the decimal point so that 0.35 per 1,000 is exactly
/// 0.00035.
pub(crate) fn shift(value: f64, power: i32) -> f64 {
    if power == 0 { value } else { format!("{value}e{power}").parse().unwrap_or(value) }
}

/// Whether the text is a usual mark for a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    const MARKS: [&str; 13] =
        ["na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "x", "n.d.", "nd", "[x]", "[z]"];
    text.chars().all(|c| {
        matches!(c, '-' | '–' | '—' | '−' | '‐' | '－' | '.' | '…' | ':' | '*' | '/' | '·' | '_')
    }) || MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// The number in a cell. `mark` decides how to read text such as `1,234`.
pub(crate) fn number_in(cell: &Cell, mark: Option<Decimal>) -> Result<f64> {
    if let Cell::Number(number) = cell {
        return Ok(*number);
    }
    let numeral = cell
        .text()
        .and_then(Numeral::read)
        .ok_or_else(|| Error::invalid(cell.unexpected("a number")))?;
    numeral.value(mark).ok_or_else(|| {
        let [point, comma] = [numeral.point, numeral.comma].map(Option::unwrap_or_default);
        Error::ambiguous(format!(
            "`{}` is {point} with a decimal point and {comma} with a decimal comma; \
             say which with {} or {}",
            cell.label(),
            DECIMAL.set_to("point", "Decimal::Point"),
            DECIMAL.set_to("comma", "Decimal::Comma")
        ))
    })
}

/// The rate in a cell: `5%` or 0.05.
pub(crate) fn rate_in(cell: &Cell) -> Result<f64> {
    let numeral = cell.text().and_then(Numeral::read);
    let rate = match (cell, numeral) {
        (Cell::Number(rate), _) => *rate,
        // No rate has thousands, so `2,375%` has one reading.
        (_, Some(Numeral { point: Some(a), comma: Some(b), .. })) => {
            if a.abs() < b.abs() {
                a
            } else {
                b
            }
        }
        (_, Some(numeral)) => numeral.larger(),
        _ => return Err(Error::invalid(cell.unexpected("a rate such as 5% or 0.05"))),
    };
    if rate.abs() >= 1.0 && !numeral.is_some_and(|numeral| numeral.is_scaled) {
        let fraction = shift(rate, -2);
        return Err(Error::ambiguous(format!(
            "a rate of `{rate}` is ambiguous; write `{rate}%` or `{fraction}`"
        )));
    }
    Ok(rate)
}

/// Reads a rate written as `5%` or `0.05`. A bare `5` is refused as ambiguous.
///
/// ```
/// assert_eq!(lifesheet::import::parse_rate("4.5%")?, 0.045);
/// assert!(lifesheet::import::parse_rate("5").is_err());
/// # Ok::<(), lifesheet::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not a number, or its size is 1 or more and it has no `%` or `‰`.
pub fn parse_rate(text: &str) -> Result<f64> {
    rate_in(&text.into())
}

/// Reads a number, with any currency sign and thousands separators. `1,234` is over a thousand.
///
/// # Errors
///
/// If the text is not a finite number.
pub fn parse_number(text: &str) -> Result<f64> {
    number_in(&text.into(), Some(Decimal::Point))
}
