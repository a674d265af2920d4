//! A table as it was found in a file: plain data.

use super::Expansion;
use super::series::Point;
use crate::error::{Error, Result};
use crate::import::Sex;
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TableKind {
    /// A rate of death for each age.
    Life,
    /// Rates by age at selection and policy year, and ultimate rates.
    Select,
    /// Probabilities of death over intervals of several years.
    Abridged,
    /// The rates of those born in one year.
    Generational,
    /// Yearly rates by which mortality falls.
    Improvement,
    /// Rates of leaving by one cause among several.
    Decrement,
    /// Other figures of an XTbML file, as it gives them: factors, costs.
    Other,
}

impl fmt::Display for TableKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// How a file prints its rates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Scale {
    /// As they are.
    Plain,
    /// Per this many, a power of ten: 100 is per cent.
    Per(u32),
    /// Not at all: they follow from numbers of survivors.
    Survivors,
}

impl Scale {
    pub(super) fn of(power: i32) -> Self {
        if power <= 0 { Self::Plain } else { Self::Per(10_u32.saturating_pow(power as u32)) }
    }

    pub(super) fn power(self) -> i32 {
        if let Self::Per(base) = self { base.max(1).ilog10() as i32 } else { 0 }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = self.power() as usize;
        match self {
            Self::Plain => f.pad("plain"),
            Self::Survivors => f.pad("survivors"),
            Self::Per(100) => f.pad("per cent"),
            Self::Per(_) => {
                f.pad(&format!("per 1{}{}", "0".repeat(power % 3), ",000".repeat(power / 3)))
            }
        }
    }
}

impl std::str::FromStr for Scale {
    type Err = Error;

    /// Reads `1`, `100`, `1000` and so on.
    fn from_str(text: &str) -> Result<Self> {
        let base = crate::import::parse_number(text).ok();
        let power = (0..=6).find(|power| base == Some(10_f64.powi(*power)));
        power.map(Self::of).ok_or_else(|| {
            Error::invalid(format!("expected a scale of 1, 100, 1000 or 100000, found `{text}`"))
        })
    }
}

/// One rate of a table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rate {
    /// The first age of the interval; with a `duration`, the age at selection. `None` in a table by
    /// duration alone.
    pub age: Option<u32>,
    /// The policy year, counted from 1. An ultimate rate has none.
    pub duration: Option<u32>,
    /// The calendar year, or in a generational table the year of birth.
    pub year: Option<i32>,
    /// A plain probability, over the whole interval in an abridged table, or a rate of improvement.
    pub value: f64,
}

/// One table of a file, with the file's own ages only.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FoundTable {
    /// Unique within the file, and made of its own words.
    pub name: String,
    /// `None` in a file without sheets.
    pub sheet: Option<String>,
    /// The cells that hold it, such as `A4:B104`; empty in an XTbML file.
    pub range: String,
    /// What it holds.
    pub kind: TableKind,
    /// How the file prints it.
    pub scale: Scale,
    /// Whose it is, if the headers, the titles or the sheet's name tell.
    pub sex: Option<Sex>,
    /// Every guess that was made in reading it.
    pub notes: Vec<String>,
    /// What an XTbML file or its export says about it, as names and values.
    pub metadata: Vec<(String, String)>,
    /// The rates, by age.
    pub rates: Vec<Rate>,
    /// The column that the rates follow from, kept for its radix.
    #[serde(skip)]
    pub(super) survivors: Vec<f64>,
    #[serde(skip)]
    pub(super) expansion: Expansion,
}

impl FoundTable {
    pub(super) fn new(kind: TableKind, rates: Vec<Rate>) -> Self {
        Self {
            name: String::new(),
            sheet: None,
            range: String::new(),
            kind,
            scale: Scale::Plain,
            sex: None,
            notes: Vec::new(),
            metadata: Vec::new(),
            rates,
            survivors: Vec::new(),
            expansion: Expansion::default(),
        }
    }

    /// Whether it gives the chance of death, and so can be a life table.
    pub fn is_mortality(&self) -> bool {
        matches!(
            self.kind,
            TableKind::Life | TableKind::Select | TableKind::Abridged | TableKind::Generational
        )
    }

    /// The first and the last age that have a rate.
    pub fn ages(&self) -> Option<(u32, u32)> {
        let ages = || self.rates.iter().filter_map(|rate| rate.age);
        ages().min().zip(ages().max())
    }

    /// How a table of mortality ends, in words.
    pub fn ending(&self) -> Option<String> {
        let rates = self.single_ages();
        let is_whole = rates.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1);
        let (age, last) = rates.last().filter(|_| self.is_mortality() && is_whole)?;
        Some(match rates.iter().find(|(_, rate)| *rate == 1.0) {
            Some((age, _)) => format!("q = 1 at {age}"),
            None => format!("q = {} at {age}; closed at {}", (last * 1e6).round() / 1e6, age + 1),
        })
    }

    /// The rates that have no duration, at single ages.
    pub(crate) fn single_ages(&self) -> Vec<Point> {
        let by_age = self.rates.iter().filter(|rate| rate.duration.is_none());
        let points: Vec<Point> = by_age.filter_map(|rate| Some((rate.age?, rate.value))).collect();
        if self.kind != TableKind::Abridged {
            return points;
        }
        // The last interval is as wide as the one before it.
        let usual = if let [.., a, b] = points[..] { b.0.saturating_sub(a.0).max(5) } else { 5 };
        let mut rates = Vec::new();
        for (index, (start, q)) in points.iter().enumerate() {
            let years = points
                .get(index + 1)
                .map_or(if *q == 1.0 { 1 } else { usual }, |next| next.0.saturating_sub(*start));
            rates.extend(
                (0..years).map(|year| (start + year, self.expansion.rate(*q, years, year))),
            );
        }
        rates
    }
}
