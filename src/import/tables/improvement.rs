//! From a scale as found to one that projects a table.

use super::{FoundTable, TableKind};
use crate::error::{Error, Result, ensure};
use crate::survival::Improvement;
use std::collections::BTreeMap;

impl FoundTable {
    /// The scale of improvement that this table holds, by age or by age and calendar year.
    ///
    /// # Errors
    ///
    /// If the table is of another kind, misses an age or a year within its range, or has a rate
    /// that is not strictly between −1 and 1.
    pub fn improvement(&self) -> Result<Improvement> {
        let name = &self.name;
        ensure!(
            self.kind == TableKind::Improvement,
            "`{name}` is a {} table, not a scale of improvement",
            self.kind
        );
        let rates: BTreeMap<(u32, i32), f64> = self
            .rates
            .iter()
            .map(|rate| ((rate.age.unwrap_or(0), rate.year.unwrap_or(0)), rate.value))
            .collect();
        let span = |part: fn(&(u32, i32)) -> i64| {
            rates.keys().map(part).min().unwrap_or(0)..=rates.keys().map(part).max().unwrap_or(0)
        };
        let (ages, years) = (span(|(age, _)| (*age).into()), span(|(_, year)| (*year).into()));
        let rate = |age: i64, year: i64| {
            let gap = || Error::invalid(format!("`{name}` has no rate for age {age} in {year}"));
            rates.get(&(age as u32, year as i32)).ok_or_else(gap)
        };
        let rows = ages
            .clone()
            .map(|age| years.clone().map(|year| rate(age, year)).collect::<Result<Vec<_>>>());
        Improvement::by_age_and_year(
            *ages.start() as u32,
            *years.start() as i32,
            rows.collect::<Result<Vec<_>>>()?,
        )
    }
}
