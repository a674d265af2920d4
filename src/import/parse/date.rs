//! Dates as text, as day numbers and as date cells.

use super::Words;
use crate::error::advice::DATE_ORDER;
use crate::error::{Error, Result};
use crate::import::Cell;
use jiff::civil::{Date, date};

/// How to read a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

impl std::str::FromStr for DateOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let (day, month) = (Self::DayFirst, Self::MonthFirst);
        super::choice(
            "date order",
            name,
            &[("dmy", day), ("mdy", month), ("day", day), ("month", month)],
        )
    }
}

impl DateOrder {
    /// The order that a cell proves, as `25/02/2024` does.
    fn shown_by(cell: &Cell) -> Option<Self> {
        match Written::read(cell.text()?)? {
            Written::Either { day_first: Some(_), month_first: None } => Some(Self::DayFirst),
            Written::Either { day_first: None, month_first: Some(_) } => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

/// What is known of the dates in a file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DateStyle {
    pub order: Option<DateOrder>,
    pub from_1904: bool,
}

impl DateStyle {
    /// Takes the order from the dates of a file, unless it is known, and says what was assumed.
    /// A text file does not say from when its day numbers count.
    pub(in crate::import) fn learn(
        &mut self,
        cells: &[&Cell],
        is_text: bool,
    ) -> Result<Option<String>> {
        let example = |order| cells.iter().find(|cell| DateOrder::shown_by(cell) == Some(order));
        let (order, first, proof) =
            match (self.order, example(DateOrder::DayFirst), example(DateOrder::MonthFirst)) {
                (None, Some(day), Some(month)) => {
                    return Err(Error::ambiguous(format!(
                        "`{day}` has the day first and `{month}` the month; correct them, or \
                         choose with {DATE_ORDER}"
                    )));
                }
                (None, Some(proof), None) => (DateOrder::DayFirst, "day", proof),
                (None, None, Some(proof)) => (DateOrder::MonthFirst, "month", proof),
                _ => {
                    let is_day_number =
                        |cell: &&Cell| matches!(cell, Cell::Number(number) if *number < 1e6);
                    let note = "dates given as day numbers are counted from 1900, as Excel does";
                    return Ok((is_text && cells.iter().any(is_day_number)).then(|| note.into()));
                }
            };
        self.order = Some(order);
        Ok(Some(format!("dates are read with the {first} first, as `{proof}` shows")))
    }
}

enum Written {
    Plain(Date),
    Either { day_first: Option<Date>, month_first: Option<Date> },
    ShortYear,
}

impl Written {
    fn read(text: &str) -> Option<Self> {
        // A time of day follows the date.
        let day = text
            .split_once(':')
            .map_or(text, |(day, _)| day.trim_end_matches(|c: char| c.is_ascii_digit()));
        let words = Words::of(day);
        let parts: Vec<&str> = words.iter().filter(|word| !FILLERS.contains(word)).collect();
        let [a, b, c] = parts[..] else { return None };
        let build = |year: &str, month: Option<i8>, day: &str| {
            Date::new(year.parse().ok()?, month?, day.parse().ok()?).ok()
        };
        let month = |word: &str| word.parse().ok().or_else(|| month_named(word));
        let is_year = |word: &str| word.len() == 4 && word.parse::<u16>().is_ok();
        if is_year(a) {
            build(a, month(b), c).map(Self::Plain)
        } else if !is_year(c) {
            (c.len() == 2 && month(a).or(month(b)).is_some()).then_some(Self::ShortYear)
        } else if month_named(a).is_some() {
            build(c, month(a), b).map(Self::Plain)
        } else if month_named(b).is_some() || day.contains('.') {
            build(c, month(b), a).map(Self::Plain)
        } else {
            Some(Self::Either {
                day_first: build(c, month(b), a),
                month_first: build(c, month(a), b),
            })
        }
    }
}

const FILLERS: [&str; 13] =
    ["t", "st", "nd", "rd", "th", "of", "de", "年", "月", "日", "년", "월", "일"];

fn month_named(word: &str) -> Option<i8> {
    const MONTHS: [&str; 12] = [
        "jan|ene|gen",
        "feb|fev",
        "mar|mrz|mrt",
        "apr|avr|abr",
        "may|mai|mag|mei",
        "jun|juin|giu",
        "jul|juil|lug",
        "aug|aou|ago",
        "sep|set",
        "oct|okt|out|ott",
        "nov",
        "dec|dez|dic",
    ];
    (1..)
        .zip(MONTHS)
        .find(|(_, starts)| starts.split('|').any(|start| word.starts_with(start)))
        .map(|(n, _)| n)
}

/// Whether this is a date that names its month, as `4 Mar 1950` does.
pub(in crate::import) fn is_date_in_words(text: &str) -> bool {
    text.len() < 40
        && text.contains(' ')
        && Words::of(text).iter().any(|word| month_named(word).is_some())
        && Written::read(text).is_some()
}

/// The date in a cell.
pub(crate) fn date_in(cell: &Cell, style: DateStyle) -> Result<Date> {
    let unexpected = || Error::invalid(cell.unexpected("a date such as 2024-12-31"));
    let text = match cell {
        Cell::Date(date) => return Ok(*date),
        Cell::Number(number) => return numbered(*number, style.from_1904).ok_or_else(unexpected),
        _ => cell.text().ok_or_else(unexpected)?,
    };
    if let Ok(number) = text.parse() {
        return numbered(number, style.from_1904).ok_or_else(unexpected);
    }
    match (Written::read(text).ok_or_else(unexpected)?, style.order) {
        (Written::Plain(date), _) => Ok(date),
        (Written::ShortYear, _) => Err(Error::ambiguous(format!(
            "`{text}` does not give its century; write the year in four digits"
        ))),
        (Written::Either { day_first: date, .. }, Some(DateOrder::DayFirst)) => {
            date.ok_or_else(|| Error::invalid(cell.unexpected("a date with the day first")))
        }
        (Written::Either { month_first: date, .. }, Some(DateOrder::MonthFirst)) => {
            date.ok_or_else(|| Error::invalid(cell.unexpected("a date with the month first")))
        }
        (Written::Either { day_first: Some(a), month_first: Some(b) }, None) if a != b => {
            Err(Error::ambiguous(format!(
                "`{text}` may be {a} or {b}; say which with {} or {}",
                DATE_ORDER.set_to("dmy", "DateOrder::DayFirst"),
                DATE_ORDER.set_to("mdy", "DateOrder::MonthFirst")
            )))
        }
        (Written::Either { day_first, month_first }, None) => {
            day_first.or(month_first).ok_or_else(unexpected)
        }
    }
}

/// A spreadsheet's day number, or digits such as 20241231. A number that could be a year alone is
/// neither.
fn numbered(number: f64, from_1904: bool) -> Option<Date> {
    let whole = number as i32;
    let epoch = match whole {
        18_000_101..=22_001_231 => {
            return Date::new(
                (whole / 10_000) as i16,
                (whole / 100 % 100) as i8,
                (whole % 100) as i8,
            )
            .ok();
        }
        ..=0 | 1880..=2100 | 110_000.. => return None,
        _ if from_1904 => date(1904, 1, 1),
        // Excel counts a 29 February 1900 that never was.
        60 => return None,
        ..60 => date(1899, 12, 31),
        _ => date(1899, 12, 30),
    };
    epoch.checked_add(jiff::Span::new().days(whole)).ok()
}

/// Reads a date such as `2024-12-31` or `31 Dec 2024`. `01/02/2024` needs an `order`.
///
/// # Errors
///
/// If the text is not a date in the given order, its year has only two digits, or it can be read in
/// two ways and there is no `order`.
pub fn parse_date(text: &str, order: Option<DateOrder>) -> Result<Date> {
    date_in(&text.into(), DateStyle { order, from_1904: false })
}
