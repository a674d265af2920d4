//! Mortality that falls with the calendar year.

use super::LifeTable;
use crate::error::{Result, ensure};
use crate::quantity::Quantity;

const LONGEST_PROJECTION: i64 = 500;

/// Yearly rates at which death rates fall: q(x, y) = q(x, y − 1) × (1 − rate(x, y)).
/// Outside its ages and years, a scale goes on with its nearest rate.
#[derive(Clone, Debug)]
pub struct Improvement {
    first_age: u32,
    first_year: i32,
    /// By age, and then by year.
    rates: Vec<Vec<Quantity>>,
}

impl Improvement {
    /// The same rate at every age and in every year.
    ///
    /// # Errors
    ///
    /// If the rate is not strictly between −1 and 1.
    pub fn constant(rate: impl Into<Quantity>) -> Result<Self> {
        Self::by_age(0, [rate])
    }

    /// A rate for each age, the same in every year.
    ///
    /// # Errors
    ///
    /// If there are no rates, or one is not strictly between −1 and 1.
    pub fn by_age(
        first_age: u32,
        rates: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        Self::by_age_and_year(first_age, 0, rates.into_iter().map(|rate| [rate]))
    }

    /// A row for each age, with a rate for each calendar year.
    ///
    /// # Errors
    ///
    /// If there are no rows, a row is empty, or a rate is not strictly between −1 and 1.
    pub fn by_age_and_year(
        first_age: u32,
        first_year: i32,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Quantity>>>,
    ) -> Result<Self> {
        let rates: Vec<Vec<Quantity>> =
            rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        ensure!(!rates.is_empty(), "a scale of improvement needs at least one rate");
        for (age, row) in (u64::from(first_age)..).zip(&rates) {
            ensure!(!row.is_empty(), "the scale of improvement has no rate at age {age}");
            for rate in row.iter().map(Quantity::value) {
                ensure!(
                    rate.abs() < 1.0,
                    "the improvement at age {age} is {rate}; it must lie between -1 and 1"
                );
            }
        }
        Ok(Self { first_age, first_year, rates })
    }

    /// What multiplies the death rate at an age from one calendar year to another.
    fn factor(&self, age: u32, from: i64, to: i64) -> Quantity {
        if to < from {
            return 1.0 / self.factor(age, to, from);
        }
        let Some(row) =
            self.rates.get(age.saturating_sub(self.first_age) as usize).or(self.rates.last())
        else {
            return 1.into();
        };
        let column = |year: i64| {
            ((year - i64::from(self.first_year)).max(0) as usize).min(row.len().saturating_sub(1))
        };
        let columns: Vec<usize> = (from + 1..=to).map(column).collect();
        columns
            .chunk_by(|a, b| a == b)
            .filter_map(|run| Some((1.0 - row.get(run[0])?).pow(run.len())))
            .product()
    }
}

impl LifeTable {
    /// The period table of a calendar year, when this table is that of `base_year`.
    ///
    /// # Errors
    ///
    /// If the year is more than 500 years from `base_year`.
    pub fn projected(&self, improvement: &Improvement, base_year: i32, year: i32) -> Result<Self> {
        self.improved(improvement, base_year, &format!("in {year}"), |_| year.into())
    }

    /// The table of those born in a year, who meet each age in a later calendar year.
    ///
    /// # Errors
    ///
    /// If the year of birth is more than 500 years from `base_year`.
    pub fn cohort(
        &self,
        improvement: &Improvement,
        base_year: i32,
        birth_year: i32,
    ) -> Result<Self> {
        self.improved(improvement, base_year, &format!("born {birth_year}"), |age| {
            i64::from(birth_year) + i64::from(age)
        })
    }

    fn improved(
        &self,
        improvement: &Improvement,
        base: i32,
        name: &str,
        year_at: impl Fn(u32) -> i64,
    ) -> Result<Self> {
        let year = year_at(0);
        ensure!(
            (year - i64::from(base)).abs() <= LONGEST_PROJECTION,
            "the year {year} is more than {LONGEST_PROJECTION} years from the table's {base}"
        );
        self.with_rates(self.map_rates(name, |age, q| match q.value() {
            1.0 => q,
            _ => (q * improvement.factor(age, base.into(), year_at(age))).min(1),
        }))
    }
}
