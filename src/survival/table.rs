//! Life tables, ultimate or select.

use super::{FractionalAges, TableColumns};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Quantity, Schedule};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// No table runs longer, and the keys of select rows rely on it.
pub(super) const OLDEST_AGE: u32 = 500;
const RADIX: f64 = 100_000.0;

/// Yearly death rates by whole age, and for a select table by age at selection too.
///
/// The rates are never altered. If they stop before one of them is 1, the first age without a
/// rate gets q = 1, and every result that depends on this carries a note.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let table = LifeTable::from_rates(60, [0.1, 0.2, 0.5])?;
/// assert!((table.lifetime(60)?.p(2)?.value() - 0.72).abs() < 1e-15);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct LifeTable {
    shared: Arc<(Rates, OnceLock<TableColumns>)>,
    fractional_ages: FractionalAges,
}

/// A table as it was published.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Rates {
    pub(crate) name: String,
    pub(crate) radix: f64,
    pub(crate) first_age: u32,
    pub(crate) ultimate: Vec<Quantity>,
    pub(crate) first_select_age: u32,
    /// A row for each age at selection, by year since; none in an ultimate table.
    pub(crate) select: Vec<Vec<Quantity>>,
    /// Whether the caller has opted in to rates below 0.
    pub(crate) allows_negative: bool,
    /// What puts the rates in doubt, and so goes with every result on them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
}

impl LifeTable {
    /// A table from the death rates q at consecutive ages.
    ///
    /// # Errors
    ///
    /// If there are no rates, one is outside 0 to 1, or the table reaches age 500.
    pub fn from_rates(
        first_age: u32,
        rates: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        Self::new(Rates::ultimate(first_age, rates.into_iter().map(Into::into).collect()))
    }

    /// A table from the one-year survival probabilities p at consecutive ages.
    ///
    /// # Errors
    ///
    /// If there are no probabilities, one is outside 0 to 1, or the table reaches age 500.
    pub fn from_survival_rates(
        first_age: u32,
        rates: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        let mut deaths = Vec::new();
        for (age, p) in (u64::from(first_age)..).zip(rates.into_iter().map(Into::into)) {
            ensure!(
                (0.0..=1.0).contains(&p.value()),
                "p at age {age} is {}; it must lie from 0 to 1",
                p.value()
            );
            deaths.push(1.0 - p);
        }
        Self::from_rates(first_age, deaths)
    }

    /// A table from the survivors l at consecutive ages. Those of the last age all die in its year.
    ///
    /// # Errors
    ///
    /// If there are fewer than two ages, the first has no lives, the survivors rise or are
    /// negative, or the rates reach age 500.
    pub fn from_survivors(
        first_age: u32,
        survivors: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        let survivors: Vec<Quantity> = survivors.into_iter().map(Into::into).collect();
        let radix = survivors.first().map_or(0.0, Quantity::value);
        ensure!(
            radix > 0.0 && radix.is_finite(),
            "l at age {first_age} is {radix}; a table must start with some lives"
        );
        let mut rates = Vec::new();
        for (age, pair) in (u64::from(first_age) + 1..).zip(survivors.windows(2)) {
            let (before, after) = (pair[0].value(), pair[1].value());
            ensure!(
                (0.0..=before).contains(&after),
                "l at age {age} is {after}; it must lie from 0 to {before}, the survivors a year \
                 before"
            );
            if before > 0.0 {
                rates.push((&pair[0] - &pair[1]) / &pair[0]);
            }
        }
        Self::new(Rates { radix, ..Rates::ultimate(first_age, rates) })
    }

    /// A select table. Each row holds the death rates, year by year, of lives selected at one age;
    /// where a row ends, the ultimate rates take over. An empty row is an age without selection.
    ///
    /// # Errors
    ///
    /// If every row is empty, a rate is outside 0 to 1, or the select rates run to age 499 or
    /// beyond.
    pub fn select(
        first_select_age: u32,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Quantity>>>,
        ultimate: LifeTable,
    ) -> Result<Self> {
        let select: Vec<Vec<Quantity>> =
            rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        ensure!(
            select.iter().any(|row| !row.is_empty()),
            "a select table needs at least one select rate"
        );
        ultimate.with_rates(Rates { first_select_age, select, ..ultimate.published().clone() })
    }

    pub(crate) fn new(rates: Rates) -> Result<Self> {
        rates.check()?;
        Ok(Self::unchecked(rates))
    }

    pub(crate) fn unchecked(rates: Rates) -> Self {
        Self {
            shared: Arc::new((rates, OnceLock::new())),
            fractional_ages: FractionalAges::Uniform,
        }
    }

    /// Other rates, with this table's assumption between whole ages.
    pub(crate) fn with_rates(&self, rates: Rates) -> Result<Self> {
        Ok(Self::new(rates)?.fractional_ages(self.fractional_ages))
    }

    /// New rates, each from its attained age and the cell that holds this table's rate.
    pub(super) fn map_rates(
        &self,
        suffix: &str,
        rate: impl Fn(u32, Quantity) -> Quantity,
    ) -> Rates {
        let (rates, columns) = (self.published(), &self.columns().published);
        let cell = |column: &Column, row: usize, q: &Quantity| match column.values().get(row) {
            Some(value) if *value == q.value() => column.cell(row),
            _ => q.clone(),
        };
        let ultimate = rates.ultimate.iter().enumerate().map(|(row, q)| {
            rate(rates.first_age + row as u32, cell(&columns[columns.len() - 1], row, q))
        });
        let select = rates.select.iter().enumerate().map(|(row, years)| {
            let age = |year: usize| rates.first_select_age + (row + year) as u32;
            years
                .iter()
                .enumerate()
                .map(|(year, q)| rate(age(year), cell(&columns[1 + year], row, q)))
                .collect()
        });
        let name = if rates.name.ends_with(suffix) {
            rates.name.clone()
        } else {
            format!("{} {suffix}", rates.name)
        };
        Rates { name, ultimate: ultimate.collect(), select: select.collect(), ..rates.clone() }
    }

    /// The same table under another name.
    pub fn named(self, name: &str) -> Self {
        Self::unchecked(Rates { name: name.to_owned(), ..self.published().clone() })
            .fractional_ages(self.fractional_ages)
    }

    /// The same table, with notes for every result on it.
    pub(crate) fn noting(self, notes: &[String]) -> Self {
        if notes.is_empty() {
            return self;
        }
        let mut rates = self.published().clone();
        rates.notes.retain(|known| !notes.contains(known));
        rates.notes.extend_from_slice(notes);
        Self::unchecked(rates).fractional_ages(self.fractional_ages)
    }

    /// The same table with another assumption between whole ages than uniform deaths.
    pub fn fractional_ages(self, fractional_ages: FractionalAges) -> Self {
        Self { fractional_ages, ..self }
    }

    /// The ultimate rates alone.
    pub fn ultimate(&self) -> Self {
        if !self.is_select() {
            return self.clone();
        }
        let rates = Rates {
            name: format!("{} ultimate", self.name()),
            select: Vec::new(),
            ..self.published().clone()
        };
        Self::unchecked(rates).fractional_ages(self.fractional_ages)
    }

    /// The table's name.
    pub fn name(&self) -> &str {
        &self.published().name
    }

    /// Whether the rates depend on the time since selection.
    pub fn is_select(&self) -> bool {
        !self.published().select.is_empty()
    }

    /// The first and the last age at which a life can start: for a select table, be selected.
    pub fn ages(&self) -> std::ops::RangeInclusive<u32> {
        self.columns().starting_ages()
    }

    /// The rates by age: with the survivors for an ultimate table, by year since selection for a
    /// select one.
    pub fn schedule(&self) -> Schedule {
        let notes = self.published().notes.iter().cloned().chain(self.closing_note());
        notes.fold(self.columns().schedule(), |schedule, note| schedule.note(&note))
    }

    /// How the table was closed, if its ultimate rates stop before one of them is 1.
    pub(crate) fn closing_note(&self) -> Option<String> {
        let rates = self.published();
        let is_open = rates.ultimate.iter().all(|q| q.value() < 1.0);
        is_open.then(|| self.note_of_closing_at(rates.first_age + rates.ultimate.len() as u32))
    }

    pub(super) fn note_of_closing_at(&self, age: u32) -> String {
        format!(
            "Table `{}` has no rate for age {age}, so it was closed there with q = 1.",
            self.name()
        )
    }

    /// Whether the two tables have the same rates at the same ages.
    pub(crate) fn has_rates_of(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.columns().published, &other.columns().published);
        let bits = |columns: &[Column]| -> Vec<u64> {
            columns.iter().flat_map(Column::values).map(|value| value.to_bits()).collect()
        };
        bits(ours) == bits(theirs)
    }

    pub(crate) fn assumption(&self) -> FractionalAges {
        self.fractional_ages
    }

    pub(crate) fn published(&self) -> &Rates {
        &self.shared.0
    }

    #[inline]
    pub(crate) fn columns(&self) -> &TableColumns {
        self.shared.1.get_or_init(|| TableColumns::new(self.published()))
    }
}

impl Rates {
    pub(crate) fn ultimate(first_age: u32, ultimate: Vec<Quantity>) -> Self {
        Self {
            name: "table".to_owned(),
            radix: RADIX,
            first_age,
            ultimate,
            first_select_age: 0,
            allows_negative: false,
            notes: Vec::new(),
            select: Vec::new(),
        }
    }

    pub(crate) fn select_period(&self) -> usize {
        self.select.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn check(&self) -> Result<()> {
        ensure!(!self.ultimate.is_empty(), "a life table needs at least one rate");
        ensure!(
            self.radix > 0.0 && self.radix.is_finite(),
            "the radix is {}; it must be above 0",
            self.radix
        );
        let last_select_age =
            self.first_select_age as usize + self.select.len() + self.select_period();
        let end = last_select_age.max(self.first_age as usize + self.ultimate.len());
        ensure!(
            end <= OLDEST_AGE as usize,
            "the table runs to age {}; the limit is {OLDEST_AGE}",
            end - 1
        );
        let is_probability = |q: &Quantity| {
            (if self.allows_negative { f64::MIN } else { 0.0 }..=1.0).contains(&q.value())
        };
        for (age, q) in (self.first_age..).zip(&self.ultimate) {
            ensure!(is_probability(q), "q at age {age} is {}; it must lie from 0 to 1", q.value());
        }
        for (age, row) in (self.first_select_age..).zip(&self.select) {
            for (years, q) in row.iter().enumerate() {
                ensure!(
                    is_probability(q),
                    "q at age [{age}]+{years} is {}; it must lie from 0 to 1",
                    q.value()
                );
            }
        }
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    rates: Rates,
    fractional_ages: FractionalAges,
}

impl From<LifeTable> for Stored {
    fn from(table: LifeTable) -> Self {
        Self { rates: table.published().clone(), fractional_ages: table.fractional_ages }
    }
}

impl TryFrom<Stored> for LifeTable {
    type Error = Error;
    fn try_from(stored: Stored) -> Result<Self> {
        Ok(Self::new(stored.rates)?.fractional_ages(stored.fractional_ages))
    }
}
