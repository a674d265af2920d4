//! How often within a year.

use crate::error::{Result, ensure};
use crate::quantity::Symbol;
use serde::{Deserialize, Serialize};

/// More often than daily is better said as continuous.
const MOST_PER_YEAR: u32 = 366;

/// How often something happens within a year. A plain number m converts into this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Frequency {
    /// This many times.
    PerYear(u32),
    /// All the time: m = ∞.
    Continuous,
}

impl From<u32> for Frequency {
    fn from(m: u32) -> Self {
        Self::PerYear(m)
    }
}

impl Frequency {
    pub(crate) const YEARLY: Self = Self::PerYear(1);

    pub(crate) fn check(self, what: &str) -> Result<()> {
        if let Self::PerYear(m) = self {
            ensure!(
                (1..=MOST_PER_YEAR).contains(&m),
                "{what} is {m} a year; it must be from 1 to {MOST_PER_YEAR}"
            );
        }
        Ok(())
    }

    /// The length of one period, 1/m.
    pub(crate) fn period(self) -> f64 {
        if let Self::PerYear(m) = self { 1.0 / f64::from(m) } else { 0.0 }
    }

    /// m, or ∞.
    pub(crate) fn symbol(self) -> Symbol {
        if let Self::PerYear(m) = self {
            Symbol::number(m.into())
        } else {
            Symbol::spelled("∞", r"\infty")
        }
    }
}
