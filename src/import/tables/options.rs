//! What a file of tables may leave unsaid.

use super::Scale;
use crate::error::advice::EXPAND;
use crate::error::{Error, Result};
use crate::import::parse::{Decimal, choice};

/// Says how to read a file that can be read in more than one way.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Which table: its name, some words of it, `male` or `female`, or its number in the list.
    pub pick: Option<String>,
    /// What the rows of a select grid are.
    pub select_by: Option<SelectBy>,
    /// The scale in which the rates are printed, such as per 1,000.
    pub scale: Option<Scale>,
    /// The decimal mark of numbers stored as text.
    pub decimal: Option<Decimal>,
    /// How an abridged table becomes one of single ages.
    pub expand: Expansion,
}

impl TableOptions {
    /// Chooses a table.
    pub fn pick(self, name: impl Into<String>) -> Self {
        Self { pick: Some(name.into()), ..self }
    }

    /// Says what the rows of a select grid are.
    pub fn select_by(self, by: SelectBy) -> Self {
        Self { select_by: Some(by), ..self }
    }
}

/// What the age of a row in a select grid is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SelectBy {
    /// The age at selection: a row follows one life.
    Issue,
    /// The attained age: a life moves down the diagonal.
    Attained,
}

impl std::str::FromStr for SelectBy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choice("kind of age", name, &[("issue", Self::Issue), ("attained", Self::Attained)])
    }
}

/// How the probability of death over several years is shared among them. Each keeps the survivors
/// at the table's own ages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expansion {
    /// The same rate in each year of an interval.
    #[default]
    ConstantForce,
    /// The same number of deaths in each year of an interval.
    Uniform,
}

impl Expansion {
    /// The rate in `year`, counted from 0, of an interval of `years` whose probability of death is
    /// `q`.
    pub(super) fn rate(self, q: f64, years: u32, year: u32) -> f64 {
        match self {
            _ if years == 1 => q,
            Self::ConstantForce => -((-q).ln_1p() / f64::from(years)).exp_m1(),
            Self::Uniform => q / (f64::from(years) - f64::from(year) * q),
        }
    }

    pub(super) fn note(self) -> String {
        let method =
            if self == Self::ConstantForce { "a constant force" } else { "uniform deaths" };
        format!(
            "for valuation it is expanded to single ages with {method} in each interval; {EXPAND} \
             changes that"
        )
    }
}

impl std::str::FromStr for Expansion {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choice(
            "method",
            name,
            &[("constant_force", Self::ConstantForce), ("uniform", Self::Uniform)],
        )
    }
}
