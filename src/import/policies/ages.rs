//! Ages and durations from dates.

use crate::error::{Error, Result};
use crate::import::parse::choice;
use jiff::civil::Date;

/// How a date of birth becomes an age at issue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgeRule {
    /// The age last birthday.
    #[default]
    Last,
    /// The age nearest birthday: the next one from six months after the last.
    Nearest,
    /// The age next birthday.
    Next,
    /// The age with its fraction.
    Exact,
}

impl std::str::FromStr for AgeRule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let rules = [
            ("last", Self::Last),
            ("nearest", Self::Nearest),
            ("next", Self::Next),
            ("exact", Self::Exact),
        ];
        let name = name.to_lowercase();
        choice("age rule", name.trim().trim_end_matches("birthday"), &rules)
    }
}

impl AgeRule {
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Last => "age last birthday",
            Self::Nearest => "age nearest birthday",
            Self::Next => "age next birthday",
            Self::Exact => "exact age",
        }
    }

    pub(super) fn age(self, born: Date, on: Date) -> f64 {
        let exact = years_between(born, on);
        match self {
            Self::Last => exact.floor(),
            Self::Nearest => {
                exact.floor() + f64::from(on >= months_after(born, 12 * exact as i32 + 6))
            }
            Self::Next => exact.floor() + 1.0,
            Self::Exact => exact,
        }
    }
}

/// A day that the month lacks becomes its last day, so 29 February has its anniversaries on the
/// 28th.
pub(super) fn months_after(date: Date, months: i32) -> Date {
    jiff::Span::new().try_months(months).map_or(Date::MAX, |span| date.saturating_add(span))
}

/// Whole years by anniversaries, and then the days since the last as a part of that year.
pub(in crate::import) fn years_between(from: Date, to: Date) -> f64 {
    let anniversary = |years| months_after(from, 12 * years);
    let years = i32::from(to.year()) - i32::from(from.year());
    let years = years - i32::from(anniversary(years) > to);
    let days_to = |date: Date| date.duration_since(anniversary(years)).as_secs_f64();
    f64::from(years) + days_to(to) / days_to(anniversary(years + 1)).max(1.0)
}
